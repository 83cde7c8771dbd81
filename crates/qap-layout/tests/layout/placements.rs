//! Placement costs, pins, forbidden placements and starting solutions.

use crate::{assert_refused, csv, on_a_line};

const FLOWS: &str = "Desk,Lab,1";

#[test]
fn every_form_of_the_costs_gives_the_same_matrix() {
    for text in [
        ",r1c1,r1c2,r1c3\nDesk,1,2,0\nLab,4,0,6",
        "Rent\nfacility,R1C3,r1c1,r1c2,Total\nlab,6,4,-,10\ndesk,,1,2,3\nTotal,6,5,2,13",
        "room,Lab,Desk\nr1c1,4,1\nr1c2,,2\nr1c3,6,",
        "1,2,0\n4,0,6",
        "Desk,r1c1,1\nDesk,r1c2,2\nLab,r1c1,4\nLab,r1c3,6",
        "where,what,rent\nr1c1,Desk,1\nr1c2,Desk,2\nr1c1,Lab,4\nr1c3,Lab,6",
    ] {
        let layout = on_a_line(FLOWS, 3).costs(csv(text)).build().expect(text);
        assert_eq!(
            layout.scaled().instance().linear().unwrap().values(),
            [1, 2, 0, 4, 0, 6],
            "{text}"
        );
    }
    for (text, part) in [
        (",r1c1,r1c2\nDsk,1,2\nLab,3,4", "did you mean `Desk`?"),
        (",r1c1,r1c9\nDesk,1,2\nLab,3,4", "unknown location `r1c9`"),
        (",r1c1,r1c2\nDesk,1,free\nLab,3,4", "cell C2"),
        ("Desk,r1c1,1\ndesk,r1c1,2", "cell C1"),
        ("1,2\n3,4", "where 2 and 3 are needed"),
    ] {
        assert_refused(on_a_line(FLOWS, 3).costs(csv(text)).build(), &[part]);
    }
}

#[test]
fn contradictory_constraints_are_refused_with_their_names() {
    let line = |length| on_a_line(FLOWS, length);
    for (builder, part) in [
        (line(1), "more facilities than locations"),
        (line(2).pin("Deks", "r1c1"), "did you mean `Desk`?"),
        (line(2).forbid("Desk", "r1c3"), "unknown location `r1c3`"),
        (
            line(2).pin("Desk", "r1c1").pin("lab", "r1c1"),
            "`Desk` and `Lab` are both pinned to `r1c1`",
        ),
        (line(2).pin("Desk", "r1c1").pin("Desk", "r1c2"), "pinned to both"),
        (line(2).pin("Desk", "r1c1").forbid("Desk", "r1c1"), "forbidden there"),
        (line(2).forbid("Desk", "r1c1").forbid("Desk", "r1c2"), "`Desk` is forbidden everywhere"),
        (line(2).forbid("Desk", "r1c1").forbid("Lab", "r1c1"), "`Desk`, `Lab` may only use `r1c2`"),
    ] {
        assert_refused(builder.build(), &[part]);
    }
}

#[test]
fn a_start_is_read_by_name() {
    let layout = on_a_line(FLOWS, 3).build().unwrap();
    for text in [
        "facility,location\nLab,r1c1\nDesk,r1c3",
        "desk;R1C3\nlab;R1C1",
        "Today\nRaum,Abteilung\nr1c1,Lab\nr1c2,\nr1c3,Desk",
    ] {
        assert_eq!(layout.read_answer(&csv(text)).expect(text).permutation(), [2, 0], "{text}");
    }
    for (text, part) in [
        ("Desk,r1c1", "no location for `Lab`"),
        ("Desk,r1c1\nLab,r1c1", "both at `r1c1`"),
        ("Desk,r1c1\nLab,r1c2\nDesk,r1c3", "used twice"),
        ("Desk,r1c1\nLabs,r1c2", "did you mean `Lab`?"),
    ] {
        assert_refused(layout.read_answer(&csv(text)), &[part]);
    }
}
