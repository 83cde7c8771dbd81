//! Tables that are accepted make a layout whose solution can be drawn, written and read back.
//!
//! The input is up to three tables, with form feeds between them. The first holds the flows, and
//! the second the locations. The third is tried as a choice of locations, as the facilities' areas,
//! as placement costs and as a start.
#![no_main]

use qap_layout::{DecimalMark, Flows, Layout, Locations, Metric, Shape, Source, Totals};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut tables = bytes.split(|&byte| byte == b'\x0c').map(|table| source(table, bytes.len()));
    let Some(Ok(flows)) = tables.next().map(|table| Flows::read(&table)) else { return };
    let locations = match tables.next() {
        Some(table) => Locations::read_coordinates(&table, Metric::Euclidean)
            .or_else(|_| Locations::read_distances(&table))
            .or_else(|_| Locations::read_paths(&table)),
        None => Locations::grid(2, flows.names().len().div_ceil(2), Metric::Manhattan),
    };
    let Ok(locations) = locations else { return };

    let third = tables.next();
    let selected = third.as_ref().and_then(|rooms| locations.clone().select(rooms).ok());
    let with_areas = third.as_ref().and_then(|areas| flows.clone().facilities(areas).ok());
    let builder = Layout::builder(with_areas.unwrap_or(flows), selected.unwrap_or(locations));
    let with_costs = third.clone().and_then(|costs| builder.clone().costs(costs).build().ok());
    let Some(layout) = with_costs.or_else(|| builder.build().ok()) else { return };

    let start = third.and_then(|start| layout.read_answer(&start).ok());
    let solution = layout.answer(&Vec::from_iter(0..layout.facilities().len())).unwrap();
    assert!(solution.cost().to_string().parse::<f64>().unwrap().is_finite());
    assert!(solution.to_svg(start.as_ref()).contains("</svg>"));
    let again = layout.read_answer(&Source::bytes("answer.csv", solution.to_csv())).unwrap();
    assert_eq!(again.permutation(), solution.permutation());
});

/// Wraps a table with settings that depend on the input's length. No byte of the input is set aside
/// to choose them, so an unchanged sample file can serve as a seed. Most lengths get the defaults.
fn source(table: &[u8], input_length: usize) -> Source {
    let source = Source::bytes("table.csv", table);
    match input_length % 24 {
        0 => source.decimal_mark(DecimalMark::Comma),
        1 => source.decimal_mark(DecimalMark::Point),
        2 => source.shape(Shape::List),
        3 => source.shape(Shape::Named),
        4 => source.shape(Shape::Unnamed),
        5 => source.totals(Totals::Drop),
        6 => source.totals(Totals::Keep),
        7 => source.shape(Shape::Unweighted),
        8 => source.shape(Shape::Adjacency),
        9 => source.shape(Shape::Orders),
        10 => source.header(true),
        _ => source,
    }
}
