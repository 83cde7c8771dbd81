//! Misevičius et al. 2024: its table 2, and the comparisons of its tables 3 to 6.

use anyhow::Result;
use qap_experiment::{Cell, Summary, Table};

use super::{CUT_SHORT, Findings, table_with};
use crate::reproduce::claim::{Claim, share_of};
use crate::reproduce::figures::{Figures, capped, mean, mean_gap};
use crate::reproduce::published::{self, IhghaRow, RivalRow};

pub const CITATION: &str = "A. Misevičius, A. Andrejevas, A. Ostreika, D. Verenė and G. Žekienė, \
    \"An Improved Hybrid Genetic-Hierarchical Algorithm for the Quadratic Assignment Problem\", \
    *Mathematics* 12(23), 3726, 2024.";

const RUNS: usize = 10;
/// Times are compared where the paper took no longer than this. Choosing by our own results
/// instead would flatter us.
const EASY_SECONDS: f64 = 10.0;
const PAPER_COLUMNS: [&str; 5] = [
    "instance",
    "best known in the paper",
    "paper: mean gap (%)",
    "paper: hits",
    "paper: time (s)",
];
const OUR_COLUMNS: [&str; 4] = ["mean gap (%)", "hits", "time (s)", CUT_SHORT];

pub(super) struct Published {
    pub rows: Vec<IhghaRow>,
    pub rivals: Vec<RivalRow>,
}

pub fn findings(figures: &Figures) -> Result<Findings> {
    let paper = Published::read()?;
    let mut claims = vec![];
    for algorithm in figures.results.algorithms() {
        claims.extend(paper.headlines(figures, algorithm));
        claims.extend(paper.comparisons().map(|rows| against_rival(figures, algorithm, rows)));
    }
    let mut tables = vec![("table-2".to_owned(), paper.main_table(figures))];
    for rows in paper.comparisons() {
        tables.push((format!("table-{}", rows[0].table), paper.comparison_table(figures, rows)));
    }
    for (_, table) in &mut tables {
        table.note(
            "Gaps and hits are measured from the paper's best-known values. A time is the mean of \
             the runs, whether they hit or not. The paper ran C# on a 3.1 GHz core, with a setting \
             chosen for each instance.",
        );
    }
    Ok(Findings { claims, tables })
}

impl Published {
    pub fn read() -> Result<Self> {
        Ok(Self {
            rows: published::read("ihgha.csv")?,
            rivals: published::read("ihgha-rivals.csv")?,
        })
    }

    /// Tables 3 to 6 count the hits on some instances. Those elsewhere follow from the paper's
    /// total: all runs hit where the mean gap is 0, and none where it is not.
    pub fn hits(&self, row: &IhghaRow) -> usize {
        let counted = self.rivals.iter().find(|rival| rival.instance == row.instance);
        counted.map_or(if row.mean_gap_percent == 0.0 { RUNS } else { 0 }, |it| it.ihgha_hits)
    }

    /// The rows of each of the tables 3 to 6.
    fn comparisons(&self) -> impl Iterator<Item = &[RivalRow]> {
        self.rivals.chunk_by(|a, b| a.table == b.table)
    }

    fn headlines(&self, figures: &Figures, algorithm: &str) -> [Claim; 6] {
        let pairs = figures.beside(algorithm, &self.rows, |row| &row.instance);
        let (ours, rows): (Vec<&Summary>, Vec<&IhghaRow>) = pairs.iter().copied().unzip();
        let cut = capped(&ours);
        let share =
            |what, theirs, ours| Claim::share(format!("{algorithm}: {what}"), theirs, ours, cut);
        [
            share(
                "runs that reach the best-known value",
                (rows.iter().map(|row| self.hits(row)).sum(), RUNS * rows.len()),
                (ours.iter().map(|it| it.hits).sum(), ours.iter().map(|it| it.runs).sum()),
            ),
            share(
                "instances solved in every run",
                share_of(&rows, |row| self.hits(row) == RUNS),
                share_of(&ours, |it| it.hits == it.runs),
            ),
            share(
                "instances solved at least once",
                share_of(&rows, |row| self.hits(row) > 0),
                share_of(&ours, |it| it.hits > 0),
            ),
            share(
                "instances with a mean gap under 0.1 %",
                share_of(&rows, |row| row.mean_gap_percent < 0.1),
                share_of(&ours, |it| it.mean_gap.is_some_and(|gap| gap < 0.1)),
            ),
            Claim::gap(
                format!("{algorithm}: mean gap"),
                mean(rows.iter().map(|row| row.mean_gap_percent)),
                mean_gap(&ours),
                cut,
            ),
            speed(algorithm, &pairs),
        ]
    }

    fn main_table(&self, figures: &Figures) -> Table {
        let mut table =
            table_with("Table 2: all instances", &PAPER_COLUMNS, figures.columns(&OUR_COLUMNS));
        self.rows.iter().filter_map(|row| self.cells(figures, row)).for_each(|it| table.push(it));
        table
    }

    fn comparison_table(&self, figures: &Figures, rivals: &[RivalRow]) -> Table {
        let RivalRow { table: number, rival, .. } = &rivals[0];
        let mut columns = figures.columns(&OUR_COLUMNS);
        columns.extend(["mean gap (%)", "time (s)"].map(|title| format!("{rival}: {title}")));
        let mut table =
            table_with(format!("Table {number}: against {rival}"), &PAPER_COLUMNS, columns);
        for rival in rivals {
            let row = self.rows.iter().find(|row| row.instance == rival.instance);
            if let Some(cells) = row.and_then(|row| self.cells(figures, row)) {
                let gap = Cell::number(rival.rival_mean_gap_percent, 3);
                table.push(
                    cells.into_iter().chain([gap, Cell::significant(rival.rival_mean_seconds)]),
                );
            }
        }
        table
    }

    /// The paper's figures and ours, if we ran the instance.
    fn cells(&self, figures: &Figures, row: &IhghaRow) -> Option<Vec<Cell>> {
        let mut cells = vec![
            Cell::text(&row.instance),
            Cell::integer(row.best_known_in_paper),
            Cell::number(row.mean_gap_percent, 3),
            Cell::integer(self.hits(row)),
            Cell::significant(row.mean_seconds),
        ];
        for ours in figures.on(&row.instance) {
            cells.extend([Cell::number(ours.mean_gap, 3), Cell::integer(ours.hits)]);
            cells.extend([Cell::significant(ours.mean_seconds), figures.cut_short(ours)]);
        }
        (cells.len() > PAPER_COLUMNS.len()).then_some(cells)
    }
}

/// Compares geometric means of the time spent for each hit. No hit at all counts as half of one.
fn speed(algorithm: &str, pairs: &[(&Summary, &IhghaRow)]) -> Claim {
    let easy = pairs.iter().copied().filter(|(_, row)| row.mean_seconds <= EASY_SECONDS);
    let (ours, rows): (Vec<&Summary>, Vec<&IhghaRow>) = easy.unzip();
    let statement = format!(
        "{algorithm}: time to a hit, on the {} instances that took the paper up to {EASY_SECONDS} s",
        rows.len()
    );
    if rows.is_empty() {
        return Claim::new(statement, "n/a", "n/a");
    }
    let time = |it: &&Summary| it.mean_seconds * it.runs as f64 / (it.hits as f64).max(0.5);
    let our_time = mean(ours.iter().map(|it| time(it).ln())).exp();
    let their_time = mean(rows.iter().map(|row| row.mean_seconds.ln())).exp();
    let [published, measured] = [their_time, our_time].map(|it| format!("{:.1} ms", it * 1e3));
    Claim::new(statement, published, measured).judged(our_time <= their_time, capped(&ours))
}

fn against_rival(figures: &Figures, algorithm: &str, rows: &[RivalRow]) -> Claim {
    let pairs = figures.beside(algorithm, rows, |row| &row.instance).into_iter();
    let pairs = pairs.filter_map(|(ours, row)| Some((ours, row.rival_mean_gap_percent?)));
    let (ours, theirs): (Vec<&Summary>, Vec<f64>) = pairs.unzip();
    let RivalRow { table, rival, .. } = &rows[0];
    let statement = format!("{algorithm}: mean gap no worse than {rival}'s in table {table}");
    Claim::gap(statement, mean(theirs), mean_gap(&ours), capped(&ours))
}
