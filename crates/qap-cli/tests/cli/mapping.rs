use serde_json::json;

use crate::sandbox::Sandbox;

/// Ranks 0 and 2 talk most, and so do 1 and 3.
fn ranks() -> Sandbox {
    let line =
        |(from, to, bytes): (u8, u8, u16)| format!("E\t{from}\t{to}\t{bytes} bytes\t1 msgs sent\n");
    Sandbox::new()
        .with("all.prof", [(0, 2, 900), (1, 3, 800), (2, 1, 5), (3, 0, 1)].map(line).concat())
}

const PINNED: &str =
    "solve --flows all.prof --tree 2x2 --level-costs 10,0.5 --pin 0=a2b2 --pin 1=a1b2";

#[test]
fn an_answer_is_written_for_mpirun_and_for_scotch() {
    let sandbox = ranks();
    assert_eq!(sandbox.json(PINNED)["cost"], 910);
    let rankfile = "rank 0=+n1 slot=1\nrank 1=+n0 slot=1\nrank 2=+n1 slot=0\nrank 3=+n0 slot=0\n";
    assert_eq!(sandbox.run(&format!("{PINNED} --format rankfile -o ranks")).stdout, rankfile);
    assert_eq!(sandbox.read("ranks"), rankfile);
    let named = sandbox.run(&format!("{PINNED} --format rankfile --hosts ant,bee")).stdout;
    assert_eq!(named, rankfile.replace("+n0", "ant").replace("+n1", "bee"));
    assert_eq!(
        sandbox.run(&format!("{PINNED} --format scotch")).stdout,
        "4\n0\t3\n1\t1\n2\t2\n3\t0\n"
    );
    let shared =
        "solve --flows all.prof --tree 2 --level-costs 1 --capacity 2 --pin 0=a1 --format rankfile";
    assert_eq!(
        sandbox.run(shared).stdout,
        "rank 0=+n0 slot=0\nrank 1=+n1 slot=0\nrank 2=+n0 slot=1\nrank 3=+n1 slot=1\n"
    );
}

#[test]
fn guests_share_tables_and_their_answer_reads_back() {
    let sandbox = Sandbox::new()
        .with("friends.csv", "from,to,amount\nA,B,5\nB,C,5\nD,E,4\nC,D,1")
        .with("tables.csv", "name,x,y,capacity\nDoor,0,0,2\nStage,1,0,0\nWindow,3,0,3");
    let command = "solve --flows friends.csv --locations tables.csv";
    let answer = sandbox.json(&format!("{command} -o seats.csv --plot seats.svg"));
    assert_eq!([&answer["cost"], &answer["permutation"]], [&json!(3), &json!([3, 3, 3, 1, 1])]);
    assert_eq!(answer["empty_locations"], json!(["Stage"]));
    assert!(sandbox.read("seats.svg").contains("Window: A, B, C"));
    assert_eq!(
        sandbox.json(&format!("{command} --start seats.csv --max-iterations 0"))["start_cost"],
        3
    );
}

#[test]
fn a_torus_wraps_round_and_a_grid_does_not() {
    let cost = |machine: &str| {
        let pins = "--pin 0=f1r1c1 --pin 2=f3r1c4 --pin 1=f2r1c1 --pin 3=f2r2c1";
        ranks().json(&format!("solve --flows all.prof {machine} 3x2x4 {pins}"))["cost"].clone()
    };
    assert_eq!(
        [cost("--grid"), cost("--torus")],
        [900 * 5 + 800 + 5 * 4 + 2, 900 * 2 + 800 + 5 * 2 + 2]
    );
}

#[test]
fn what_cannot_work_is_refused_before_the_search() {
    let sandbox = ranks()
        .with("gap.csv", "from,to,amount\n0,1,1\n1,3,1")
        .with("half.csv", "name,x,y,capacity\nA,0,0,2\nB,1,0,2.5")
        .with("full.csv", "facility,location\n0,r1c1\n1,r1c1\n2,r1c1\n3,r1c2");
    for (options, part) in [
        ("all.prof --tree 2x2", "--level-costs"),
        ("all.prof --tree 2x2 --level-costs 1", "2 levels and 1 level costs"),
        ("all.prof --grid 2x2 --level-costs 1", "cannot be used with"),
        ("all.prof --grid 2x2 --format rankfile", "must be a tree"),
        (
            "all.prof --tree 2x2 --level-costs 2,1 --format rankfile --hosts a,b,c",
            "name 1 or 2 or 4",
        ),
        ("all.prof --tree 2x2 --level-costs 2,1 --format rankfile --hosts a,b=c", "no host name"),
        ("all.prof --tree 2x2 --level-costs 2,1 --hosts a,b", "--format rankfile"),
        ("gap.csv --tree 2x2 --level-costs 2,1 --format rankfile", "2 is missing"),
        ("all.prof --grid 1x1 --capacity 3", "4 for 3"),
        ("all.prof --locations half.csv", "cell D3"),
        ("all.prof --grid 1x2 --capacity 2 --start full.csv", "`2` is one too many at `r1c1`"),
        ("all.prof --grid 1x2 --capacity 2 --pin 0=r1c1 --pin 1=r1c1 --pin 3=r1c1", "holds 2"),
        ("all.prof --grid 200x200 --maximize -a tabu", "use `auto` or `multilevel`"),
        ("all.prof --grid 200x200 --plot a.svg", "leave out --plot"),
    ] {
        let run = sandbox.run(&format!("solve --flows {options}"));
        assert!(run.code != 0 && run.stderr.contains(part), "{options}: {}", run.stderr);
    }
}

#[test]
fn the_example_is_as_the_manual_says() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../../instances/examples/mpi/ranks.prof");
    let sandbox = Sandbox::new().with("ranks.prof", std::fs::read(file).unwrap());
    let run = sandbox.run("solve --flows ranks.prof --tree 2x2x2 --level-costs 100,10,1 --pin 0=a1b1c1 --format rankfile --hosts ant,bee");
    assert!(
        run.stdout.starts_with("rank 0=ant slot=0\nrank 1=bee") && run.stderr.contains("768880")
    );
}
