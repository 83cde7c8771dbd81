//! Distances as the shortest walks along corridors, stairs and lifts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use qap_core::MAX_SIZE;

use crate::Error;
use crate::chart::{Chart, Subject};
use crate::names::Names;
use crate::scale::{Numbers, decimals, power_of_ten};
use crate::table::{Place, Table};

const PATHS: Subject = Subject {
    is_spell_checked: true,
    is_flows: false,
    allows_blanks: false,
    headings: &[
        "length", "distance", "dist", "amount", "metres", "meters", "länge", "longueur", "longitud",
    ],
};

/// The names, the length of the shortest walk from each to each, and how the table was understood.
pub(crate) fn read(table: &mut Table<'_>) -> Result<(Names, Numbers, String), Error> {
    let (Chart { names, entries, is_list, .. }, table) = (Chart::read(table, &PATHS)?, &*table);
    let size = names.len();
    if size > MAX_SIZE {
        return Err(table.error(format!("it has {size} names, and the limit is {MAX_SIZE}")));
    }
    // In whole units, sums are exact.
    let unit = decimals(&Vec::from_iter(entries.iter().map(|it| it.value))).map(power_of_ten);
    let first_row = entries.first().map_or(0, |it| it.place.0);
    let is_one_way =
        |row: usize| table.filled(row).find(|&it| table[(row, it)].words().concat() == "oneway");
    let column = table
        .rows
        .iter()
        .take_while(|&&row| row < first_row)
        .find_map(|&row| is_one_way(row))
        .filter(|_| is_list);
    let (mut steps, mut paths, mut one_way) = (vec![vec![]; size], 0, 0);
    // In a square table, 0 says that there is no path.
    for entry in entries.iter().filter(|it| is_list || it.value != 0.0) {
        if entry.value < 0.0 {
            return Err(table.error_at(entry.place, "a length is 0 or more; write one here"));
        }
        let length = unit.map_or(entry.value, |unit| (entry.value * unit).round());
        steps[entry.from].push((entry.to, length));
        paths += 1;
        match column.map(|it| is_yes(table, (entry.place.0, it))).transpose()? {
            Some(true) => one_way += 1,
            _ => steps[entry.to].push((entry.from, length)),
        }
    }
    let mut values = Vec::with_capacity(size * size);
    for from in 0..size {
        let lengths = shortest_walks(&steps, from);
        if let Some(to) = lengths.iter().position(|it| it.is_infinite()) {
            let (from, to) = (&names[from], &names[to]);
            return Err(table.error(format!("no walk leads from `{from}` to `{to}`; add the missing path, or look for a misspelt name")));
        }
        values.extend(lengths.iter().map(|length| length / unit.unwrap_or(1.0)));
    }
    let ways = if one_way == 0 {
        "each both ways".to_owned()
    } else {
        format!("{one_way} of them one-way")
    };
    Ok((
        names,
        Numbers { rows: size, columns: size, values },
        format!("the shortest walks along {paths} paths, {ways}"),
    ))
}

fn is_yes(table: &Table<'_>, place: Place) -> Result<bool, Error> {
    match &*table[place].text.to_lowercase() {
        "yes" | "y" | "true" | "x" | "1" => Ok(true),
        "no" | "n" | "false" | "" | "-" | "0" => Ok(false),
        _ => Err(table.error_at(place, "write `yes` if the path is one-way, and else `no`")),
    }
}

/// Dijkstra's method. Numbers that are not negative have the order of their bits.
fn shortest_walks(steps: &[Vec<(usize, f64)>], from: usize) -> Vec<f64> {
    let mut lengths = vec![f64::INFINITY; steps.len()];
    let mut frontier = BinaryHeap::from([Reverse((0, from))]);
    while let Some(Reverse((bits, here))) = frontier.pop() {
        if lengths[here].is_infinite() {
            lengths[here] = f64::from_bits(bits);
            let onward = steps[here].iter().filter(|step| lengths[step.0].is_infinite());
            frontier.extend(
                onward.map(|&(to, length)| Reverse(((lengths[here] + length).to_bits(), to))),
            );
        }
    }
    lengths
}
