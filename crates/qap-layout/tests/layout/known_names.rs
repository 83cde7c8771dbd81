//! The lists about known names, which must all tolerate the same titles, headers and columns.

use qap_layout::{Flows, Graph, Layout, Locations, Matching, Metric, Shape, Source};

use crate::{assert_refused, csv, flows, on_a_line};

/// A list as people save it, in several ways. The first of the `rows` has the headings.
fn arrangements(rows: &[&[&str]]) -> Vec<String> {
    let join = |rows: &[&[&str]], change: &dyn Fn(usize, &mut Vec<String>)| {
        let line = |(index, row): (usize, &&[&str])| {
            let mut cells = Vec::from_iter(row.iter().map(|&cell| cell.to_owned()));
            change(index, &mut cells);
            cells.join(",") + "\n"
        };
        String::from_iter(rows.iter().enumerate().map(line))
    };
    let plain = join(rows, &|_, _| {});
    let (header, data) = plain.split_once('\n').unwrap();
    let remark = |index: usize| if index == 0 { "remark" } else { "checked" }.to_owned();
    let number = |index: usize| index.checked_sub(1).map_or(String::new(), |row| row.to_string());
    vec![
        data.to_owned(),
        format!("Survey of May\nPeriod:,spring\n\n{plain}Counted at noon\n"),
        format!("Source,Result\n{plain}"),
        format!("{header}\n(as written),(as measured)\n{data}"),
        join(rows, &|_, cells| cells.reverse()),
        join(rows, &|index, cells| cells.insert(0, remark(index))),
        join(rows, &|index, cells| cells.insert(1, remark(index))),
        join(rows, &|index, cells| cells.insert(0, number(index))),
        plain,
    ]
}

fn matching() -> qap_layout::MatchingBuilder {
    let graph = |text: &str| Graph::read(&csv(text)).unwrap();
    Matching::builder(graph("Kiln Clay\nClay Sink\n"), graph("0 1\n1 2\n2 0\n"))
}

#[test]
fn known_pairs_and_similarities_are_found_in_any_arrangement() {
    for text in arrangements(&[&["first", "second"], &["Kiln", "2"], &["Sink", "0"]]) {
        let matching = matching().known_table(csv(&*text)).build().expect(&text);
        let instance = matching.scaled().instance();
        assert!(
            instance.allows(0, 2)
                && instance.allows(2, 0)
                && !instance.allows(0, 0)
                && !instance.allows(2, 1),
            "{text}"
        );
    }
    for text in
        arrangements(&[&["first", "second", "score"], &["Kiln", "2", "1"], &["Sink", "0", "2"]])
    {
        let matching = matching().similarity_table(csv(&*text)).build().expect(&text);
        assert_eq!(
            matching.scaled().instance().linear().unwrap().values(),
            [0, 0, 1, 0, 0, 0, 2, 0, 0],
            "{text}"
        );
    }
    let counted =
        matching().known_table(csv("pair,human,mouse\n1,Kiln,2\n2,Sink,0")).build().unwrap();
    assert!(counted.scaled().instance().allows(0, 2) && !counted.scaled().instance().allows(0, 1));
    // The scores are names of nodes too, and must not stand in for the column with a wrong one.
    assert_refused(
        matching().similarity_table(csv("Kiln,2,1\nClay,9,0\nSink,0,2")).build(),
        &["`9`"],
    );
}

#[test]
fn starts_costs_and_areas_are_found_in_any_arrangement() {
    let line = || on_a_line("Desk,Lab,1", 3);
    let layout = line().build().unwrap();
    for text in arrangements(&[&["Wer", "Wo"], &["Lab", "r1c1"], &["Desk", "r1c3"]]) {
        assert_eq!(layout.read_answer(&csv(&*text)).expect(&text).permutation(), [2, 0], "{text}");
    }
    for text in arrangements(&[
        &["facility", "location", "cost"],
        &["Lab", "r1c1", "4"],
        &["Desk", "r1c3", "6"],
    ]) {
        let layout = line().costs(csv(&*text)).build().expect(&text);
        assert_eq!(
            layout.scaled().instance().linear().unwrap().values(),
            [0, 0, 6, 4, 0, 0],
            "{text}"
        );
    }
    let rooms =
        Locations::read_coordinates(&csv("name,x,y,area\nP,0,0,10\nQ,1,0,30"), Metric::Manhattan)
            .unwrap();
    for text in arrangements(&[&["name", "area"], &["Lab", "25"], &["Desk", "5"]]) {
        let flows = Flows::read(&csv("Desk,Lab,1")).unwrap().facilities(&csv(&*text)).expect(&text);
        let layout = Layout::builder(flows, rooms.clone()).build().expect(&text);
        assert!(
            !layout.scaled().instance().allows(1, 0) && layout.scaled().instance().allows(0, 0),
            "{text}"
        );
    }
}

#[test]
fn a_roster_needs_no_areas() {
    for text in [
        "name\nCy Young\nAnn Lee\nBob",
        "Ann Lee\nBob\nCy Young",
        "team,guest,age\nA,Cy Young,30\nB,Bob,41\nA,Ann Lee,8",
    ] {
        let flows = Flows::read(&csv("Ann Lee,Bob,1")).unwrap().facilities(&csv(text)).expect(text);
        assert_eq!(flows.names(), ["Ann Lee", "Bob", "Cy Young"], "{text}");
        assert!(
            Layout::builder(flows, Locations::grid(1, 3, Metric::Manhattan).unwrap())
                .build()
                .is_ok()
        );
    }
}

#[test]
fn seats_are_the_capacity_only_if_the_facilities_need_them() {
    let tables = Locations::read_coordinates(
        &csv("seats,y,x,table\n3,0,0,Rose\n2,0,4,Lily"),
        Metric::Manhattan,
    )
    .unwrap();
    let capacity = |flows: &str| {
        let layout =
            Layout::builder(Flows::read(&csv(flows)).unwrap(), tables.clone()).build().unwrap();
        (layout.scaled().instance().capacity(0), layout.warnings().len())
    };
    assert_eq!(tables.names(), ["Rose", "Lily"]);
    assert_eq!(capacity("Ann,Bob,1\nBob,Cy,1"), (3, 0));
    assert_eq!(capacity("Ann,Bob,1"), (1, 1));
}

#[test]
fn a_node_of_graphml_is_known_by_its_name_and_by_its_id() {
    let graphml = r#"<graphml><key id="k" attr.name="name"/><graph><edge source="n0" target="n1"/>
        <node id="n0"><data key="k">Oven</data></node><node id="n1"><data key="k">Till</data></node>
        </graph></graphml>"#;
    let graph = Graph::read(&csv(graphml)).unwrap();
    let matching = Matching::builder(graph.clone(), graph).build().unwrap();
    assert_eq!(matching.to_csv(&[1, 0]), "first,second\nOven,Till\nTill,Oven\n");
    assert_eq!(matching.read_answer(&csv("first,second\nn0,n1\nn1,n0\n")).unwrap(), [1, 0]);
}

#[test]
fn an_undirected_list_flows_both_ways_once() {
    for text in [
        "# Undirected\n1 2\n2 3",
        "# Undirected\n1 2\n2 1\n2 3\n3 2",
        "% sym unweighted\n1 2\n2 3",
        "from,to,type\n1,2,Undirected\n2,3,Undirected",
    ] {
        assert_eq!(flows(&csv(text)).unwrap(), "1 2 3 | 1>2=1 2>1=1 2>3=1 3>2=1", "{text}");
    }
}

#[test]
fn an_order_may_be_one_row() {
    for text in [
        "Tea,Jam\nJam\nTea,Jam,Bun",
        "order,item 1,item 2,item 3,date\n7,Tea,Jam,,May\n8,Jam,,,May\n9,Tea,Jam,Bun,June",
        "order,items\n7,\"Tea, Jam\"\n8,Jam\n9,Tea; Jam; Bun",
        "order,items\n7,Tea;Jam\n8,Jam\n9,Tea;Jam;Bun",
        "Order date,Order no,Item\nMay,7,Tea\nMay,7,Jam\nMay,8,Jam\n\
         June,9,Tea\nJune,9,Jam\nJune,9,Bun",
        "order,item,quantity\n7,Tea,1\n7,Jam,7\n8,Jam,8\n9,Tea,9\n9,Jam,1\n9,Bun,1",
    ] {
        assert_eq!(
            flows(&csv(text).shape(Shape::Orders)).unwrap(),
            "Tea Jam Bun | Tea>Jam=2 Tea>Bun=1 Jam>Bun=1",
            "{text}"
        );
    }
}

#[test]
fn distances_and_paths_come_from_programs_and_graph_files() {
    let distances = |locations: Result<Locations, qap_layout::Error>| {
        let layout = Layout::builder(Flows::read(&csv("A,B,1")).unwrap(), locations.unwrap())
            .build()
            .unwrap();
        layout.scaled().instance().distances().values().to_vec()
    };
    let line = [0, 1, 2, 1, 0, 1, 2, 1, 0];
    for text in [
        "# couplings\n0 1\n2 1",
        "from,to\nP,Q\nQ,R",
        "*Vertices 3\n*Edges\n1 2\n2 3",
        "0,1,0\n1,0,1\n0,1,0",
    ] {
        assert_eq!(distances(Locations::read_paths(&csv(text))), line, "{text}");
    }
    for text in [
        "available: 3 nodes (0-2)\nnode 0 cpus: 0 1\nnode distances:\n\
         node 0 1 2\n 0: 0 1 2\n 1: 1 0 1\n 2: 2 1 0\n",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n2\n0\n1\n0",
    ] {
        assert_eq!(distances(Locations::read_distances(&csv(text))), line, "{text}");
    }
    let pajek: Source = csv("*Vertices 3\n*Edges\n1 2\n2 3");
    assert_refused(Locations::read_distances(&pajek), &["between `1` and `3` is missing", "paths"]);
    assert_refused(
        Locations::read_coordinates(&pajek, Metric::Manhattan),
        &["Pajek", "a table is needed"],
    );
}
