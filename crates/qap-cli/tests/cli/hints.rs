//! Every option that a message about a file suggests must settle the matter when it is followed.

use std::io::Write;

use serde_json::Value;

use crate::sandbox::{Run, SMALL, Sandbox};

const FLOWS: &str = "solve --flows t --grid 3x4";
const LOCATIONS: &str = "solve --flows ring --locations t";
const FACILITIES: &str = "solve --flows ring --locations rooms --facilities t";
const MATCH: &str = "match t ring";

/// A command, its file `t`, and all the hints that it must print. Each hint comes with the number
/// of facilities that the problem has once it is followed.
type Case = (&'static str, &'static str, &'static [(&'static str, usize)]);

const CASES: &[Case] = &[
    (FLOWS, "from;to;n\nA;B;1.234", &[("--decimal-mark point", 2), ("--decimal-mark comma", 2)]),
    (FLOWS, "1,2,5\n2,3,4\n1,4,6", &[("--flows-shape list", 4), ("--flows-shape unnamed", 3)]),
    (
        FLOWS,
        "0,1,2\n3,4,5\n4,5,4\n5,3,1\n3,5,3",
        &[("--header flows:yes", 3), ("--header flows:no", 5)],
    ),
    (FLOWS, "6 5\n1 2\n2 3\n3 4\n4 5\n5 1", &[("--header flows:no", 6), ("--header flows:yes", 5)]),
    (FLOWS, "4 4 4\n0 1 5\n1 2 6\n2 3 7\n3 0 9", &[("--header flows:no", 5)]),
    (FLOWS, "who,whom\na,b\nb,c\nc,a\n", &[("--header flows:yes", 3)]),
    (FLOWS, "gene1,gene2\na,b\nb,c\nc,a\n", &[("--header flows:no", 5)]),
    (FLOWS, ",A,B,Total\nA,,1,9\nB,2,,\nTotal,,,", &[("--totals drop", 2), ("--totals keep", 3)]),
    (FLOWS, "from,B,C\nA,1,\nB,,2\nC,3,", &[("--flows-shape pivot", 3)]),
    (
        FLOWS,
        "0 10 20 30 40\n10 0 1 0 3\n20 1 0 5 0\n30 0 5 0 2\n40 3 0 2 0",
        &[("--flows-shape named", 4), ("--flows-shape unnamed", 5)],
    ),
    (
        FLOWS,
        "from,to,kg,kg\nA,B,1,2",
        &[("--flows-columns amount=kg", 2), ("--flows-columns amount=4", 2)],
    ),
    (
        FLOWS,
        "from,to,trips,price\nA,B,1,2",
        &[("--flows-columns amount=trips,unit-cost=price", 2), ("--flows-columns amount=trips", 2)],
    ),
    (
        FLOWS,
        "A B 1 7\nB C 2 9",
        &[("--flows-columns amount=3", 3), ("--flows-columns amount=4", 3)],
    ),
    (
        FLOWS,
        "A B 20250103\nB C 20250104\nC D 20250201\nD A 20250202",
        &[("--flows-shape unweighted", 4), ("--flows-columns amount=3", 4)],
    ),
    (FLOWS, "A B friend\nB C foe", &[("--flows-shape unweighted", 3)]),
    (FLOWS, "from,to,kind\nA,B,road\nB,C,rail", &[("--flows-shape unweighted", 3)]),
    (
        FLOWS,
        "Ann,knows,Bob\nBob,knows,Cy\nCy,likes,Ann",
        &[("--flows-columns from=1,to=3", 3), ("--flows-shape unweighted", 3)],
    ),
    (
        FLOWS,
        "part,op1,op2,qty\nP1,Saw,Mill,5\nP2,Mill,Pack,3",
        &[("--flows-columns from=2,to=3", 3), ("--flows-shape routes", 3)],
    ),
    (
        FLOWS,
        "cart,thing\nc1,Tea\nc1,Jam\nc2,Tea\nc2,Jam\nc3,Tea",
        &[("--flows-shape orders", 2), ("--flows-columns from=1,to=2", 7)],
    ),
    (
        FLOWS,
        "name,friends\nAnn,\"Bob, Cy\"\nBob,Cy\nCy,Ann",
        &[("--flows-shape adjacency", 3), ("--flows-shape list", 6)],
    ),
    (FLOWS, "a b c\nb c\nc a b d\nd", &[("--flows-shape adjacency", 4)]),
    (FLOWS, "a,{b},1\n{b},c,2\n", &[("--flows-shape list", 3)]),
    (FLOWS, "ab b\nb AB\nAB c", &[("--letter-case keep", 4), ("--letter-case ignore", 3)]),
    (FLOWS, "9 th\n8 he\n7 et\n6 te\n5 ht", &[("--flows-shape letter-pairs", 3)]),
    (FLOWS, "Lab,Desk,A\nDesk,WC,E\nWC,Lab,O", &[("--closeness", 3)]),
    (FLOWS, "a b {'kg': 3}", &[("--flows-columns amount=kg", 2)]),
    (
        MATCH,
        "from,to,kg,boxes\nA,B,1,2",
        &[("--columns first:amount=kg", 2), ("--columns first:amount=boxes", 2)],
    ),
    (MATCH, "1,2,5\n2,3,4\n1,3,6", &[("--shape first:list", 3), ("--shape first:unnamed", 3)]),
    (MATCH, "Lab,Desk,A\nDesk,WC,E\nWC,Lab,O", &[("--shape first:unweighted", 3)]),
    (
        "solve --flows numbered --distances numbered --start t",
        "Lp,Co,Gdzie\n1,2,3\n2,3,1\n3,1,2",
        &[
            ("--columns start:facility=1,location=2", 3),
            ("--columns start:facility=2,location=3", 3),
        ],
    ),
    (
        FLOWS,
        "from,to,year\nA,B,2001\nB,C,1999",
        &[("--flows-shape unweighted", 3), ("--flows-columns amount=year", 3)],
    ),
    (
        FLOWS,
        "from_site,from_dept,to_site,to_dept,trips\nN,A,S,B,1\nS,B,N,C,2",
        &[
            ("--flows-columns from=from_site,to=to_site", 2),
            ("--flows-columns from=from_dept,to=to_dept", 3),
        ],
    ),
    ("match ring ring --known t", "A,B,C\nB,C,A", &[("--columns known:first=1,second=2", 3)]),
    (
        "match ring ring --similarity t",
        "first,second,bits,length2\nA,B,3,4",
        &[("--columns similarity:amount=bits", 3), ("--columns similarity:amount=length2", 3)],
    ),
    (
        "solve --flows ring --grid 3 --unit-costs t",
        "from,to,day,night\nA,B,1,2\nB,C,1,2\nC,A,1,2",
        &[("--columns unit-costs:amount=day", 3), ("--columns unit-costs:amount=night", 3)],
    ),
    (
        "solve --flows ring --grid 3 --costs t",
        "facility,location,day,night\nA,c1,1,2",
        &[("--columns costs:amount=day", 3), ("--columns costs:amount=night", 3)],
    ),
    ("solve --flows ring --paths t", "P Q stairs\nQ R hall", &[("--shape paths:unweighted", 3)]),
    (
        LOCATIONS,
        "sala,ancho,largo\nP,4,5\nQ,6,9\nR,1,1",
        &[("--locations-columns x=ancho,y=largo", 3)],
    ),
    (LOCATIONS, "bay,0,1\nbay 1,1,0\nbay 2,3,2\nbay 3,5,5", &[("--header locations:no", 3)]),
    (
        LOCATIONS,
        "table,x,y,seats\nP,0,0,2\nQ,1,0,2\nR,2,0,2",
        &[("--locations-columns capacity=seats", 3)],
    ),
    (
        FACILITIES,
        "name,need\nA,5\nB,6\nC,7",
        &[("--facilities-columns area=need", 3), ("--facilities-columns name=name", 3)],
    ),
    (FACILITIES, "Dora\nA\nB\nC", &[("--header facilities:no", 4)]),
    // No column here could be a coordinate or an area, so none may be suggested.
    (LOCATIONS, "table,capacity\n1,8\n2,8", &[]),
    (FACILITIES, "name,width,depth\nA,5,1\nB,6,1\nC,7,1", &[("--facilities-columns name=name", 3)]),
    (
        FACILITIES,
        "name,team,desk\nA,red,1\nB,red,2\nC,blue,3",
        &[("--facilities-columns name=name", 3)],
    ),
];

/// The options in backticks in a text.
fn hints(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).filter(|quoted| quoted.starts_with("--")).collect()
}

fn check_case((command, file, expected): Case) -> Result<(), String> {
    let sandbox = Sandbox::new()
        .with("t", file)
        .with("ring", "from,to,amount\nA,B,1\nB,C,2\nC,A,3\n")
        .with("numbered", "from,to,amount\n1,2,1\n2,3,2\n3,1,3\n")
        .with("rooms", "name,x,y,area\nP,0,0,9\nQ,1,0,9\nR,2,0,9\nS,3,0,9\n");
    let run =
        |hint: &str| sandbox.run(&format!("{command} {hint} --max-iterations 5 --format json"));
    let first = run("").stderr;
    if first.is_empty() || hints(&first) != Vec::from_iter(expected.iter().map(|&(hint, _)| hint)) {
        return Err(format!("the message is: {first}"));
    }
    for &(hint, facilities) in expected {
        let Run { stdout, stderr, .. } = run(hint);
        let answer: Value =
            serde_json::from_str(&stdout).map_err(|_| format!("{hint}: {stderr}"))?;
        let count = answer["n"].as_u64().unwrap() as usize;
        let is_repeated = first.lines().any(|line| line.contains(hint) && stderr.contains(line));
        if count != facilities || is_repeated {
            return Err(format!("{hint} gives {count} facilities; {stderr}"));
        }
    }
    Ok(())
}

#[test]
fn every_hint_settles_its_message() {
    let faults =
        CASES.iter().filter_map(|&case| Some(format!("{:?}: {}", case.1, check_case(case).err()?)));
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_header_for_all_tables_spares_those_that_clearly_have_none() {
    let sandbox =
        Sandbox::new().with("headed", "who,whom\na,b\nb,c\n").with("bare", "p,q\nq,r\nr,p\n");
    let edges = |options: &str| {
        let run =
            sandbox.run(&format!("match headed bare {options} --max-iterations 5 --format json"));
        serde_json::from_str::<Value>(&run.stdout).unwrap()["overlap"]["edges"].to_string()
    };
    assert_eq!(edges("--header yes"), "[2,3]");
    assert_eq!(edges("--header second:yes --header first:no"), "[3,2]");
    assert!(sandbox.run("match headed bare --header known:yes").stderr.contains("no such table"));
}

#[test]
fn an_instance_may_be_packed_and_any_other_format_is_named() {
    let mut encoder = flate2::write::GzEncoder::new(vec![], flate2::Compression::fast());
    encoder.write_all(SMALL.as_bytes()).unwrap();
    let sandbox = Sandbox::new()
        .with("small.dat.gz", encoder.finish().unwrap())
        .with("a.mat", "MATLAB 5.0 MAT-file");
    let answer = sandbox.json("solve small.dat.gz");
    assert_eq!((&answer["instance"], &answer["cost"]), (&"small".into(), &28.into()));
    for command in ["solve a.mat", "eval small.dat.gz a.mat"] {
        assert!(sandbox.run(command).stderr.contains("it is a binary MATLAB file"), "{command}");
    }
}
