//! Tables that are accepted make a layout whose answer can be drawn, written and read back.
//!
//! Form feeds part the flows, the locations and a table that is tried as rooms, areas, costs and a start.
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
    let chosen = third.as_ref().and_then(|rooms| locations.clone().select(rooms).ok());
    let sized = third.as_ref().and_then(|areas| flows.clone().facilities(areas).ok());
    let builder = Layout::builder(sized.unwrap_or(flows), chosen.unwrap_or(locations));
    let with_costs = third.clone().and_then(|costs| builder.clone().costs(costs).build().ok());
    let Some(layout) = with_costs.or_else(|| builder.build().ok()) else { return };

    let start = third.and_then(|start| layout.read_answer(&start).ok());
    let answer = layout.answer(&Vec::from_iter(0..layout.facilities().len())).unwrap();
    assert!(answer.cost().to_string().parse::<f64>().unwrap().is_finite());
    assert!(answer.to_svg(start.as_ref()).contains("</svg>"));
    let again = layout.read_answer(&Source::bytes("answer.csv", answer.to_csv())).unwrap();
    assert_eq!(again.permutation(), answer.permutation());
});

/// The input's length chooses the settings, so that a sample file is a seed as it stands.
fn source(table: &[u8], choice: usize) -> Source {
    let source = Source::bytes("table.csv", table);
    match choice % 16 {
        0 => source.decimal_mark(DecimalMark::Comma),
        1 => source.decimal_mark(DecimalMark::Point),
        2 => source.shape(Shape::List),
        3 => source.shape(Shape::Named),
        4 => source.shape(Shape::Unnamed),
        5 => source.totals(Totals::Drop),
        6 => source.totals(Totals::Keep),
        _ => source,
    }
}
