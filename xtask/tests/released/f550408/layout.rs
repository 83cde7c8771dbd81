//! The named problems of `qap-layout`.

use qap_layout::{
    Closeness, DecimalMark, Error, Flows, Graph, Layout, LetterCase, Locations, Matching, Metric,
    Scaled, Shape, Source, Totals, to_png,
};

use super::stored;

fn table(text: &str) -> Source {
    Source::bytes("table.csv", text)
}

/// The cost of the flows when the facilities stand on a line, in the order in which they are named.
fn cost_on_a_line(flows: Flows) -> Result<f64, Error> {
    let count = flows.names().len();
    let layout = Layout::builder(flows, Locations::grid(1, count, Metric::Manhattan)?).build()?;
    Ok(layout.answer(&Vec::from_iter(0..count))?.cost().to_f64())
}

fn distance(locations: Locations, from: &str, to: &str) -> Result<f64, Error> {
    let index = |name: &str| locations.names().iter().position(|other| other == name).unwrap();
    let permutation = [index(from), index(to)];
    let layout = Layout::builder(Flows::from_edges([("a", "b", 1.0)])?, locations).build()?;
    Ok(layout.answer(&permutation)?.cost().to_f64())
}

#[test]
fn flows_are_read_in_every_shape() -> Result<(), Error> {
    let cases = [
        (Shape::List, "from,to,amount\nA,B,2\nA,C,3\n", 8.0),
        (Shape::Named, ",A,B,C\nA,0,2,3\nB,0,0,0\nC,1,0,0\n", 10.0),
        (Shape::Unnamed, "0,2,3\n0,0,0\n1,0,0\n", 10.0),
        (Shape::Pivot, ",C,D\nA,2,0\nB,0,2\n", 8.0),
        (Shape::Routes, "product,amount,route\nP,5,A > B > C\n", 10.0),
        (Shape::Orders, "order,item\n1,A\n1,B\n2,A\n2,B\n", 2.0),
        (Shape::LetterPairs, "ab 4\nbc 1\n", 5.0),
    ];
    for (shape, text, cost) in cases {
        assert_eq!(cost_on_a_line(Flows::read(&table(text).shape(shape))?)?, cost, "{shape:?}");
    }
    let rows = Flows::from_rows(["A", "B"], &[[0.0, 1.5], [2.0, 0.0]])?;
    assert_eq!(rows.names(), ["A", "B"]);
    assert_eq!(cost_on_a_line(rows.unit_costs(&table("from,to,cost\nA,B,10\n"))?)?, 35.0);

    let refusal = Flows::read(&table("from,to,amount\nA,B,1\nB,C,2\nA,C,many\n"));
    let Err(Error::Table { file, cell, problem, .. }) = refusal else { panic!("{refusal:?}") };
    assert!(file == "table.csv" && cell.unwrap().contains("C4") && problem.contains("many"));
    Ok(())
}

#[test]
fn a_source_settles_what_a_table_leaves_open() -> Result<(), Error> {
    let with_totals = ",A,B,Total\nA,0,2,2\nB,3,0,3\nTotal,3,2,5\n";
    let scale: Closeness = "A=9".parse().unwrap();
    let cases = [
        (table("A;B;1,234\n").decimal_mark(DecimalMark::Comma), 1.234),
        (table("A;B;1,234\n").decimal_mark(DecimalMark::Point), 1_234.0),
        (table(with_totals).totals(Totals::Drop), 5.0),
        (table(with_totals).totals(Totals::Keep), 5.0 + 2.0 * 5.0 + 5.0),
        (table("from,to,old,new\nA,B,1,7\n").column("amount", "new"), 7.0),
        (table("0,1,2\n5,6,3\n").shape(Shape::List).header(true), 3.0),
        (table("from,to,rating\nLab,Desk,A\n").closeness(Closeness::default()), 4.0),
        (table("from,to,rating\nLab,Desk,A\n").closeness(scale), 9.0),
    ];
    for (source, cost) in cases {
        assert_eq!(cost_on_a_line(Flows::read(&source)?)?, cost, "{source:?}");
    }
    assert_eq!(Closeness::default().to_string(), "A=4,E=3,I=2,O=1,U=0,X=-1,XX=-2");

    for (case, count) in [(LetterCase::Keep, 4), (LetterCase::Letters, 3), (LetterCase::Ignore, 2)]
    {
        let source = table("from,to,amount\nLab,x,1\nLAB,X,1\n").letter_case(case);
        assert_eq!(Flows::read(&source)?.names().len(), count, "{case:?}");
    }
    let czech = Source::bytes("czech.csv", *b"\xC8ech,Lab,1\n").encoding("windows-1250");
    assert_eq!(Flows::read(&czech)?.names(), ["Čech", "Lab"]);
    assert_eq!(Source::file("absent.xlsx#Flows").path().to_str(), Some("absent.xlsx"));
    Ok(())
}

#[test]
fn locations_come_from_tables_points_and_rules() -> Result<(), Error> {
    let paths = Locations::read_paths(&table("from,to,length\nP,Hall,2\nHall,Q,3.5\n"))?;
    let rooms = paths.select(&table("name\nP\nQ\n"))?;
    assert_eq!(rooms.names(), ["P", "Q"]);
    let floors = table("name,x,y,floor\nP,0,0,1\nQ,3,4,2\n").floor_cost(10.0);
    let points = [("P", [0.0, 0.0]), ("Q", [3.0, 4.0])];
    let cases = [
        (rooms, ["P", "Q"], 5.5),
        (Locations::read_distances(&table("from,to,distance\nP,Q,6\n"))?, ["Q", "P"], 6.0),
        (Locations::read_coordinates(&floors, Metric::Manhattan)?, ["P", "Q"], 17.0),
        (Locations::from_rows(["P", "Q"], &[[0.0, 1.0], [2.0, 0.0]])?, ["Q", "P"], 2.0),
        (Locations::from_points(points, Metric::Euclidean)?, ["P", "Q"], 5.0),
        (Locations::grid(2, 4, Metric::default())?, ["r1c1", "r2c4"], 4.0),
        (Locations::mesh(&[2, 2, 4], Metric::Manhattan)?, ["f1r1c1", "f2r2c4"], 5.0),
        (Locations::torus(&[2, 4], Metric::Manhattan)?, ["r1c1", "r2c4"], 2.0),
        (Locations::tree(&[2, 2], &[10.0, 1.0])?, ["a1b1", "a2b1"], 10.0),
        (Locations::grid(1, 2, Metric::Manhattan)?.capacity(2), ["r1c1", "r1c1"], 0.0),
        (Locations::grid(1, 2, Metric::Manhattan)?.capacities(vec![0, 2]), ["r1c2", "r1c2"], 0.0),
    ];
    for (locations, [from, to], expected) in cases {
        assert_eq!(distance(locations, from, to)?, expected, "from {from} to {to}");
    }
    Ok(())
}

#[test]
fn a_layout_has_costs_and_constraints() -> Result<(), Error> {
    let flows = Flows::from_edges([("Desk", "Lab", 2.5)])?;
    let flows = flows.facilities(&table("name,area\nDesk,5\nLab,20\n"))?;
    let rooms = table("name,x,y,area\nP,0,0,10\nQ,1,0,30\nR,5,0,30\n");
    let builder = Layout::builder(flows, Locations::read_coordinates(&rooms, Metric::Manhattan)?);
    assert!(matches!(builder.clone().pin("Desk", "Moon").build(), Err(Error::Problem(_))));

    let builder =
        builder.costs(table("facility,location,cost\nLab,R,100\n")).cost("Desk", "P", 0.5);
    let layout =
        builder.pin("Desk", "P").forbid("Lab", "Q").maximize(true).precise(true).build()?;
    assert_eq!(layout.facilities(), ["Desk", "Lab"]);
    assert_eq!(layout.locations(), ["P", "Q", "R"]);
    assert!(layout.scaled().instance().is_maximizing());
    let answer = layout.answer(&[0, 2])?;
    assert_eq!(answer.cost().to_i64(), Some(113));
    assert_eq!(answer.placement_cost().unwrap().to_string(), "100.5");
    assert!(answer.misplaced().is_empty());
    assert_eq!(layout.answer(&[1, 0])?.misplaced(), ["Desk", "Lab"]);
    assert!(matches!(layout.answer(&[0, 0]), Err(Error::Core(_))));
    Ok(())
}

#[test]
fn an_answer_is_compared_with_its_start_and_drawn() -> Result<(), Error> {
    let file = |name: &str| Source::file(stored("answers").join(name));
    let rooms = Locations::read_coordinates(&file("rooms.csv"), Metric::Manhattan)?;
    let layout = Layout::builder(Flows::read(&file("trips.csv"))?, rooms).build()?;
    assert!(!layout.notes().is_empty() && layout.warnings().is_empty());
    let start = layout.read_answer(&file("today.csv"))?;
    assert_eq!(start.permutation(), [5, 1, 0, 3, 2]);

    let answer = layout.answer(&[4, 1, 0, 3, 2])?;
    assert_eq!((answer.cost().to_f64(), answer.saving(&start).to_f64()), (84.25, 196.5));
    assert_eq!(answer.assignment().next(), Some(("Desk", "Hall")));
    assert_eq!(answer.empty_locations(), ["Loft"]);
    let [step] = answer.moves(&start)[..] else { panic!("one facility moves") };
    assert_eq!([step.facility, step.from, step.to], ["Desk", "Loft", "Hall"]);
    let [pair] = answer.costliest_pairs(1)[..] else { panic!("one pair was asked for") };
    assert_eq!([pair.from, pair.to], ["Office", "Ward"]);
    assert_eq!([pair.flow, pair.distance, pair.cost].map(|it| it.to_f64()), [4.5, 6.5, 29.25]);
    assert_eq!(layout.read_answer(&table(&answer.to_csv()))?.permutation(), answer.permutation());

    let svg = answer.to_svg(Some(&start));
    assert!(svg.contains("<svg") && svg.contains("Office"));
    let dot = r#"<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>"#;
    assert!(to_png(dot)?.starts_with(b"\x89PNG"));
    Ok(())
}

#[test]
fn a_mapping_is_written_for_mpi_and_for_scotch() -> Result<(), Error> {
    let flows = Flows::from_edges([("0", "1", 1.0)])?;
    let layout = Layout::builder(flows, Locations::tree(&[2, 2], &[10.0, 1.0])?).build()?;
    let answer = layout.answer(&[3, 0])?;
    let rankfile = layout.rankfile(&["left", "right"])?.write(&answer);
    assert_eq!(rankfile, "rank 0=right slot=1\nrank 1=left slot=0\n");
    assert_eq!(answer.to_scotch(), "2\n0\t3\n1\t0\n");
    Ok(())
}

#[test]
fn decimals_are_scaled_to_integers() -> Result<(), Error> {
    let builder = Scaled::builder(vec![0.0, 1.5, 0.0, 0.0], vec![0.0, 0.25, 3.0, 0.0]);
    let builder = builder.costs(vec![0.0, 1.0, 2.0, 0.0]).precise(true);
    let scaled = builder.pin(0, 1).forbid(1, 1).maximize(false).build()?;
    assert!(scaled.is_exact() && !scaled.instance().allows(0, 0));
    assert_eq!(scaled.cost(&[1, 0])?.to_f64(), 1.5 * 3.0 + 1.0 + 2.0);
    let whole = scaled.instance().cost(&[1, 0])?;
    assert_eq!((scaled.unscale(whole).to_f64(), scaled.target(7.5)), (7.5, whole));
    Ok(())
}

#[test]
fn a_matching_scores_pairs_of_nodes() -> Result<(), Error> {
    let first = Graph::from_edges([("a", "b", 2.0), ("b", "c", 1.0)])?;
    let second = Graph::read(&Source::bytes("second.txt", "x y 3\ny z 1\nz w 1\n"))?;
    assert_eq!(second.nodes(), ["x", "y", "z", "w"]);
    let builder = Matching::builder(first, second).directed(false);
    let builder = builder.known("a", "x").known_table(table("first,second\nb,y\n"));
    let scores = table("first,second,score\nb,y,0.25\n");
    let matching = builder.similarity("c", "w", 0.5).similarity_table(scores).build()?;
    assert_eq!((matching.nodes().map(<[String]>::len), matching.edges()), ([3, 4], [2, 3]));
    assert!(!matching.notes().is_empty() && matching.warnings().is_empty());
    let instance = matching.scaled().instance();
    assert!(!instance.allows(0, 3) && !instance.allows(1, 3));

    let permutation = [0, 1, 3];
    assert_eq!(matching.scaled().cost(&permutation)?.to_f64(), 2.0 * 6.0 + 0.5 + 0.25);
    assert_eq!(matching.edges_kept(&permutation)?, 1);
    assert!(matching.pairs(&permutation).eq([("a", "x"), ("b", "y"), ("c", "w")]));
    assert_eq!(matching.to_csv(&permutation), "first,second\na,x\nb,y\nc,w\n");
    Ok(())
}
