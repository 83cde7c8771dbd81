//! An answer by name, for people and as JSON.

use qap_experiment::{Cell, Table};
use qap_layout::{Answer, Cost, Layout, Move, Pair};
use serde_json::{Map, Value, json};

use crate::console;
use crate::problem::{cost_to_number, number_to_json};

const PAIRS_SHOWN: usize = 5;

pub fn to_text(layout: &Layout, answer: &Answer<'_>, start: Option<&Answer<'_>>) -> String {
    let is_maximizing = layout.scaled().instance().is_maximizing();
    let placed =
        answer.assignment().map(|(facility, location)| [facility, location].map(Cell::text));
    let mut parts = vec![table(["Facility", "Location"], placed)];
    let empty = answer.empty_locations();
    if !empty.is_empty() {
        parts.push(console::wrapped("Empty locations: ", &empty.join(", ")));
    }
    let pairs = answer.costliest_pairs(PAIRS_SHOWN);
    if !pairs.is_empty() {
        let row = |Pair { from, to, flow, distance, cost, .. }: &Pair<'_>| {
            let number = |value: &Cost| Cell::formatted(format!("{value:.2}"));
            [Cell::text(format!("{from} - {to}")), number(flow), number(distance), number(cost)]
        };
        let header = ["Pairs that cost most", "Flow", "Distance", "Cost"];
        parts.push(table(header, pairs.iter().map(row)));
    }
    parts.extend(
        answer
            .placement_cost()
            .map(|cost| format!("Placement costs make up {cost:.2} of the cost.\n")),
    );
    if let Some(start) = start {
        let (word, saving) = (if is_maximizing { "gain" } else { "saving" }, answer.saving(start));
        let share =
            percent(answer, start).map(|share| format!(" ({share:.1}%)")).unwrap_or_default();
        parts.push(format!(
            "The start costs {:.2}, so the {word} is {saving:.2}{share}.\n",
            start.cost()
        ));
        let moves = answer.moves(start);
        let row = |change: &Move<'_>| [change.facility, change.from, change.to].map(Cell::text);
        parts.push(match moves.is_empty() {
            true => "Nothing moves.\n".to_owned(),
            false => table(["Who moves", "From", "To"], moves.iter().map(row)),
        });
    }
    let goal = is_maximizing.then_some("the cost was maximised");
    let notes = layout.notes().iter().map(String::as_str).chain(goal);
    parts.push(notes.map(|note| format!("{note}\n")).collect());
    parts.join("\n")
}

pub fn to_json(
    layout: &Layout,
    answer: &Answer<'_>,
    start: Option<&Answer<'_>>,
) -> Map<String, Value> {
    let number = |cost: Cost| number_to_json(cost_to_number(cost));
    let assignment: Map<_, _> =
        answer.assignment().map(|(name, site)| (name.to_owned(), site.into())).collect();
    let pair = |Pair { from, to, flow, distance, cost, .. }: Pair<'_>| {
        let [flow, distance, cost] = [flow, distance, cost].map(number);
        json!({ "from": from, "to": to, "flow": flow, "distance": distance, "cost": cost })
    };
    let change = |Move { facility, from, to, .. }: Move<'_>| json!({ "facility": facility, "from": from, "to": to });
    let fields = [
        ("assignment", assignment.into()),
        ("empty_locations", answer.empty_locations().into()),
        ("maximize", layout.scaled().instance().is_maximizing().into()),
        ("placement_cost", answer.placement_cost().map(number).into()),
        ("costliest_pairs", answer.costliest_pairs(PAIRS_SHOWN).into_iter().map(pair).collect()),
        ("start_cost", start.map(|start| number(start.cost())).into()),
        ("saving", start.map(|start| number(answer.saving(start))).into()),
        ("saving_percent", start.and_then(|start| percent(answer, start)).into()),
        (
            "moves",
            start
                .map_or(Value::Null, |start| answer.moves(start).into_iter().map(change).collect()),
        ),
        ("notes", layout.notes().into()),
        ("warnings", layout.warnings().into()),
    ];
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

fn percent(answer: &Answer<'_>, start: &Answer<'_>) -> Option<f64> {
    let share = 100.0 * answer.saving(start).to_f64() / start.cost().to_f64().abs();
    share.is_finite().then_some(share)
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [Cell; N]>) -> String {
    let mut table = Table::new("", header);
    rows.for_each(|row| table.push(row));
    table.to_string()
}
