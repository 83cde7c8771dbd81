//! Lists of edges: their headers, the columns that are no amounts, and the signs of a misread.

use qap_formats::{EdgeList, Shape};

use crate::{assert_refused, csv, edges};

const RING: &str = "a>b=1 b>c=1 c>d=1 d>a=1";

fn warnings(text: &str) -> String {
    EdgeList::read(&csv(text)).unwrap().warnings.join("\n")
}

#[test]
fn a_list_without_amounts_counts_each_row_once() {
    for text in [
        "Calls in May\n\ntarget;source\nb;a\nc;b\nd;c\na;d\nCounted at noon",
        "node_1,node_2\na,b\nb,c\nc,d\nd,a",
        ",0,1\n0,a,b\n1,b,c\n2,c,d\n3,d,a",
        "from,to\na,b\nb,c\nfrom,to\nc,d\nd,a",
        "edge id,from,to,kind\n2,a,b,road\n3,b,c,rail\n7,c,d,road\n9,d,a,road",
        "from,to,created\na,b,1700000007\nb,c,1700000950\nc,d,1700003000\nd,a,1700009001",
        "from,to,date\na,b,2025-01-03\nb,c,2025-01-04\nc,d,2025-02-01\nd,a,2025-02-02",
        "from,to,year\na,b,2019\nb,c,2020\nc,d,2020\nd,a,2024",
        "from,to,PMID\na,b,13281374\nb,c,9281374\nc,d,23281371\nd,a,13281374",
        "From date,To date,Origin,Destination\n1 May,2 May,a,b\n1 May,2 May,b,c\n\
         3 May,4 May,c,d\n3 May,4 May,d,a",
        "From,To\nVon,Nach\na,b\nb,c\nc,d\nd,a",
        "4 4\na b\nb c\nc d\nd a",
        "a,knows,b\nb,knows,c\nc,likes,d\nd,knows,a",
    ] {
        assert_eq!(edges(&csv(text)), RING, "{text}");
    }
    assert_eq!(edges(&csv("a,b,7\nb,c,x\nc,d,\nd,a,9").shape(Shape::Unweighted)), RING);
    assert_eq!(edges(&csv("a,b\na,b\nb,c\nc,d\nd,a").header(true)), RING);
    for text in ["a: b\nb: c\nc: d\nd: a", "a -> b\nb -> c\nc -> d\nd -> a"] {
        assert_eq!(edges(&csv(text).shape(Shape::Adjacency)), RING, "{text}");
    }
    for text in ["a: b, c\nb: c\nc: a", "name,friends,age\na,b & c,7\nb,c,8\nc,a,7"] {
        assert_eq!(edges(&csv(text).shape(Shape::Adjacency)), "a>b=1 a>c=1 b>c=1 c>a=1", "{text}");
    }
    assert_eq!(
        edges(&csv("from,to\n#1 Press,b\nb,#1 Press\nb,c")),
        "#1 Press>b=1 b>#1 Press=1 b>c=1"
    );
    assert_refused(
        EdgeList::read(&csv("Desk,20\nLab,35\nStore,8\nHall,9\nYard,4")),
        &["no column of numbers"],
    );
    assert_refused(EdgeList::read(&csv("a,b,12 kg\nb,c,3 kg")), &["`12 kg` is not a number"]);
}

#[test]
fn numbers_that_only_resemble_times_or_ids_stay_amounts() {
    for (heading, amounts) in [
        ("time", [3, 12, 7, 40]),
        ("trips per year", [1990, 80, 2000, 5]),
        ("Pallets/year", [1992, 2010, 2000, 1995]),
        ("Anzahl von ID", [1, 2, 3, 4]),
        ("No.", [12, 7, 30, 4]),
        ("No. of trips", [1, 2, 3, 4]),
        ("bytes", [1_700_000_007, 1_700_000_950, 1_700_003_000, 1_700_009_001]),
        ("sent", [1 << 30, 5 << 28, 1 << 30, 9 << 27_u64]),
    ] {
        let [ab, bc, cd, da]: [u64; 4] = amounts;
        let text = format!("from,to,{heading}\na,b,{ab}\nb,c,{bc}\nc,d,{cd}\nd,a,{da}");
        assert_eq!(edges(&csv(&*text)), format!("a>b={ab} b>c={bc} c>d={cd} d>a={da}"));
        assert_eq!(warnings(&text), "");
    }
}

#[test]
fn other_numbers_may_come_before_names_that_are_numbers() {
    let list = |header: &str, row: fn(usize, usize) -> String| {
        format!(
            "{header}\n{}",
            String::from_iter((1..=7).map(|node| row(node, node % 7 + 1) + "\n"))
        )
    };
    let ring = |weight: u8| {
        Vec::from_iter((1..=7).map(|node| format!("{node}>{}={weight}", node % 7 + 1))).join(" ")
    };
    for (text, weight) in [
        (list("id,node1,node2", |from, to| format!("{},{from},{to}", from + 10)), 1),
        (list("#,From,To", |from, to| format!("{},{from},{to}", from + 10)), 1),
        (list("#,From,To,Trips", |from, to| format!("{},{from},{to},9", from + 10)), 9),
        (list("weight,u,v", |from, to| format!("9,{from},{to}")), 9),
        (list("Datum,Quelle,Ziel,Menge", |from, to| format!("2024-01-01,{from},{to},9")), 9),
        (list("From,To,Trips\ndept,dept,pallets/day", |from, to| format!("{from},{to},9")), 9),
        (list("id,parent,length", |from, to| format!("{from},{to},9")), 9),
    ] {
        assert_eq!(edges(&csv(&*text)), ring(weight), "{text}");
    }
}

#[test]
fn a_column_of_directions_mirrors_the_rows_that_have_none() {
    assert_eq!(
        edges(&csv("Source,Target,Type,Weight\na,b,Directed,2\nb,c,Undirected,3")),
        "a>b=2 b>c=3 c>b=3"
    );
    assert_eq!(edges(&csv("from,to,directed\na,b,1\nb,c,0")), "a>b=1 b>c=1 c>b=1");
}

#[test]
fn a_line_of_sizes_and_a_column_of_times_are_left_out() {
    let expected = "1>2=5 2>3=6 3>4=7 4>1=9";
    for text in [
        "4 4\n1 2 5\n2 3 6\n3 4 7\n4 1 9",
        "% sizes\n4 4 4\n1 2 5\n2 3 6\n3 4 7\n4 1 9",
        "4\n0 5 0 0\n0 0 6 0\n0 0 0 7\n9 0 0 0",
    ] {
        let all = edges(&csv(text));
        let nonzero = Vec::from_iter(all.split(' ').filter(|edge| !edge.ends_with("=0")));
        assert_eq!(nonzero.join(" "), expected, "{text}");
    }
    let log = String::from_iter(
        (1..=7).map(|node| format!("{node} 9 2 {}\n", 1_700_000_001 + 977 * node)),
    );
    assert!(edges(&csv(log)).split(' ').all(|edge| edge.ends_with(">9=2")));
}

#[test]
fn each_sign_of_a_misread_gets_a_warning_or_a_refusal() {
    for (text, part) in [
        ("who,whom\na,b\nb,c\nc,a\n", "if it is a header"),
        ("9 9 20\n0 1 5\n1 2 6\n2 0 7\n2 3 7\n", "size of the list"),
        ("a b 1\nb c 5\nc a 2\nCounted edges 3\n", "its last row"),
        ("from to\nKiln Store\nStore Oven\nOven Sto", "`Sto`, is the start of another"),
        ("a,{b},1\n{b},c,2\n", "`{b}` looks like a piece"),
        ("a,b\u{7},1\nb,c,2\n", "line 1 has a control character"),
        ("a b 1\nb c 2\nc d 3\nd e 4\ne f 5\nf a 6\n", "row numbers"),
        ("# Nodes: 3 Edges: 7\na b\nb c\nc a\n", "count 7 edges, but it lists 3"),
        ("TF,target,score,source\na,b,1,db\nb,c,2,db\nc,a,3,db\n", "column(\"from\", \"TF\")"),
        ("# kg\na;b;1.012\nb;c;1.007\n", "DecimalMark::Comma"),
        ("a b\nb c\n#rust a\nc a\n", "line 3 was left out as a comment"),
    ] {
        assert!(warnings(text).contains(part), "{text}: {}", warnings(text));
    }
    for (text, part) in [
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", "`(0` looks like a piece"),
        ("a b 20250103\nb c 20250104\nc d 20250201\nd a 20250202", "timestamps"),
        ("from,to,n\nKiln,Store,2\nStore,Ki", "the last row is short"),
        ("1: 2 3\n2: 3 4\n3: 1 4\n4: 1 5\n5: 1 2", "adjacency list"),
        ("Source,Target,Type\na,b,Undirected\nb,c,", "`Directed` or `Undirected`"),
        ("a b c\nb c\nc a b d\nd", "adjacency list"),
    ] {
        assert_refused(EdgeList::read(&csv(text)), &[part]);
    }
    assert_eq!(warnings("from,to,n\n1) Saw,Pipe 5\",2\nPipe 5\",Lab (east),3\n"), "");
}
