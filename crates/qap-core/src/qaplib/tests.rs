//! The forms of QAPLIB's files that are read, and the messages for those that are refused.

use super::*;
use crate::{Error, Instance, Matrix};

const BODY: &str = "0 1 2\n3 4 5\n6 7 -8\n\n9 10 11\n12 13 14\n15 16 17\n";

fn example() -> Instance {
    let flows = Matrix::from_rows(&[[0, 1, 2], [3, 4, 5], [6, 7, -8]]).unwrap();
    Instance::new(flows, Matrix::from_fn(3, 3, |i, j| (9 + 3 * i + j) as i64)).unwrap()
}

fn refusal(text: &str) -> String {
    parse_instance(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn every_spelling_gives_the_same_instance() {
    let clean = format!("3\n\n{BODY}");
    assert_eq!(format_instance(&example()).unwrap(), clean);
    let headers = ["3 578", "3 -14934 15812", "Hall 2, 1998\n3", "# 4\n% 5\n// 6\n3 # n", "3,,,"];
    let mut spellings = headers.map(|header| format!("{header}\n{BODY}")).to_vec();
    spellings.extend(["\r\n", "\r", " ", "\n\n# row\n"].map(|end| clean.replace('\n', end)));
    spellings.extend(["\t", ",", "; ", "\u{a0}", "\n"].map(|gap| clean.replace(' ', gap)));
    spellings.extend(
        ["+12", "\"12\"", "12.", "1.20e+01", "120e-1"].map(|word| clean.replace("12", word)),
    );
    spellings.extend([clean.replace('-', "\u{2212}"), format!("\u{feff}{clean}\u{1a}")]);
    for text in spellings {
        assert_eq!(parse_instance(text.as_bytes()), Ok(example()), "{text}");
    }
}

#[test]
fn a_file_that_is_short_or_long_is_never_shifted() {
    let numbers: Vec<&str> = BODY.split_whitespace().chain(["1"; 4]).collect();
    for header in ["3", "3 578", "3 578 578", "3 1 2 3"] {
        for count in (14..=22).filter(|&count| count != 18) {
            let message = refusal(&format!("{header}\n{}", numbers[..count].join(" ")));
            assert!(message.contains(&format!("need 18 numbers, but there are {count}")));
        }
    }
}

#[test]
fn a_last_line_may_hold_the_optimum_but_not_a_shifted_entry() {
    assert_eq!(parse_instance(format!("3\n{BODY}\n70\n").as_bytes()), Ok(example()));
    for text in [format!("3\n{BODY}\n17\n"), format!("3\n{} 70\n", BODY.trim_end())] {
        assert!(refusal(&text).contains("1 too many"), "{text}");
    }
}

#[test]
fn a_refusal_names_the_line_and_the_cause() {
    for (text, expected) in [
        ("", "no line of numbers"),
        ("0\n", "line 1: `0` cannot be the size"),
        ("\n2000000000\n1", "line 2: `2000000000` cannot be the size"),
        ("1\n5\nsix", "line 3: `six` is not a number"),
        ("1\n5\nNaN", "line 3: `NaN` is not a number"),
        ("1\n5 6\nEOF", "line 3: `EOF` is not a number"),
        ("1\n5 9223372036854775808", "does not fit 64 bits"),
        ("1\n4000000000 4000000000", "could overflow"),
        ("1 x\n5 6", "line 1 was taken for a title, because `x`"),
    ] {
        assert!(refusal(text).contains(expected), "{text}: {}", refusal(text));
    }
}

#[test]
fn integers_are_exact_and_decimals_are_never_rounded_to_them() {
    let instance = parse_instance(b"1\n9007199254740993.0 1e0").unwrap();
    assert_eq!(instance.cost(&[0]), Ok(9_007_199_254_740_993));
    for text in ["1\n2 0.5", "1\n2 1.00000000000000000001"] {
        assert!(matches!(parse_instance(text.as_bytes()), Err(Error::Decimal { line: 2, .. })));
    }
    let decimals = parse_decimals(b"1\n2 0.5").unwrap();
    assert_eq!((decimals.flows, decimals.distances), (vec![2.0], vec![0.5]));
}

#[test]
fn every_form_of_a_solution_is_read() {
    let cost = Some(Number::Integer(70));
    assert_eq!(format_solution(&[1, 2, 0], 70), "3 70\n2 3 1\n");
    for (text, stated_cost) in [
        ("3 70\n2 3 1\n", cost),
        ("3 70 2,3,\n1", cost),
        ("70\n1 2 0", cost),
        ("3\n70\n2\n3\n1", cost),
        ("3 7.5\n2 3 1", Some(Number::Decimal(7.5))),
        ("3\n2 3 1", None),
        ("[1, 2, 0]", None),
    ] {
        let expected = Solution { permutation: vec![1, 2, 0], stated_cost };
        assert_eq!(parse_solution(text.as_bytes(), &example()), Ok(expected), "{text}");
    }
}

#[test]
fn a_wrong_solution_is_refused() {
    let instance = Instance::new(Matrix::zeros(4, 4), Matrix::zeros(4, 4)).unwrap();
    for (text, expected) in [
        ("4 2\n1 3 4", "has 3 entries"),
        ("4 9\n1 2 3 4 5", "has 5 entries"),
        ("5 9\n1 2 3 4 5", "`5` is given as the size"),
        ("1 2 2 4", "facilities 2 and 3 are both on location 2"),
        ("1 2 3 7", "there are only 4"),
        ("1 2 3 -4", "`-4` is not the number of a location"),
        ("1 2 x 4", "`x` is not a number"),
    ] {
        let message = parse_solution(text.as_bytes(), &instance).unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}
