//! Reading a table of distances, and completing a half of one.

use qap_core::MAX_SIZE;

use crate::Error;
use crate::chart::{Chart, Subject};
use crate::names::Names;
use crate::scale::Numbers;
use crate::table::{Remedy, Table, describe};

const DISTANCES: Subject = Subject {
    is_spell_checked: true,
    is_flows: false,
    allows_blanks: true,
    headings: &["distance", "distances", "dist", "amount", "length", "metres", "meters", "latency"],
};

/// The names, the distances, and how the table was understood.
pub(crate) fn read(table: &mut Table<'_>) -> Result<(Names, Numbers, String), Error> {
    let (chart, table) = (Chart::read(table, &DISTANCES), &*table);
    let Chart { names, entries, is_list, description } =
        chart.map_err(|error| match crate::sites::find_header(table) {
            Some(row) if table.below(row).iter().all(|&r| table.heading(r, &["x"]).is_none()) => {
                table.error(format!(
                    "it holds coordinates, not distances; use {}",
                    table.advise(Remedy::Coordinates)
                ))
            }
            _ => error,
        })?;
    let size = names.len();
    if size > MAX_SIZE {
        let remedy = table.advise(Remedy::Coordinates);
        return Err(table.error(format!(
            "it has {size} names, and a table of distances at most {MAX_SIZE}; use {remedy}"
        )));
    }
    let mut given = std::collections::HashMap::with_capacity(entries.len());
    for entry in &entries {
        let first = *given.entry((entry.from, entry.to)).or_insert(entry);
        if first.value != entry.value {
            let (from, to, place) = (&names[entry.from], &names[entry.to], describe(first.place));
            let problem =
                format!("another distance from `{from}` to `{to}` is in {place}; keep one");
            return Err(table.error_at(entry.place, problem));
        }
    }
    if let Some(entry) = entries.iter().find(|entry| entry.value < 0.0) {
        table.warn(format!("the distance in {} is negative", describe(entry.place)));
    }

    let value = |from: usize, to: usize| given.get(&(from, to)).map(|entry| entry.value);
    let opposites =
        || entries.iter().filter(|e| e.from != e.to && e.value != 0.0).map(|e| value(e.to, e.from));
    let is_triangular = opposites().all(|opposite| opposite.unwrap_or(0.0) == 0.0);
    // If zeros fill the unused half, one of them cannot stand in for a missing distance.
    let zeros_are_filler = is_triangular && opposites().any(|opposite| opposite.is_some());
    let (mut distances, mut mirrored) = (vec![], 0);
    for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
        distances.push(match (value(from, to), value(to, from)) {
            (own, _) if from == to => own.unwrap_or(0.0),
            (Some(own), Some(opposite)) if is_triangular => own + opposite,
            (Some(own), _) => own,
            (None, Some(opposite)) if opposite != 0.0 || !zeros_are_filler => {
                mirrored += 1;
                opposite
            }
            (None, _) => {
                let (from, to) = (&names[from], &names[to]);
                return Err(table.error(format!(
                    "the distance between `{from}` and `{to}` is missing; fill it in"
                )));
            }
        });
    }
    let completion = match (is_triangular && opposites().next().is_some(), mirrored) {
        (true, _) if is_list => "each distance is given one way and was mirrored".to_owned(),
        (true, _) => "it is triangular and was mirrored".to_owned(),
        (false, 0) => "used as written".to_owned(),
        (false, count) => format!("{count} of them, given one way only, were mirrored"),
    };
    let numbers = Numbers { rows: size, columns: size, values: distances };
    Ok((names, numbers, format!("{description}; {completion}")))
}
