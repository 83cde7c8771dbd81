//! The words by which a column's heading is recognised, in lower case and in several languages.
//!
//! A heading matches a list if its first word is in it, so `From dept.` matches [`FROM`]. Only the
//! [`UNIT_COST_STEMS`] may be the start or the end of any word.

use crate::cell::Cell;

/// Headings of the column that sends. The first is the least likely to be a facility's name.
pub(crate) const FROM: &[&str] =
    &["from", "source", "src", "origin", "sender", "von", "van", "origen", "origine"];

/// Headings of the column that receives.
pub(crate) const TO: &[&str] =
    &["to", "target", "destination", "dest", "dst", "receiver", "nach", "naar", "destino"];

/// Headings of a column that only numbers the rows.
pub(crate) const ROW_NUMBERS: &[&str] = &["id", "no", "nr", "index", "row", "line", "unnamed"];

/// Headings of numbers that only describe a row. Such a column is taken for the amounts only if
/// its heading is also one of the subject's, or if no other column has numbers.
pub(crate) const DESCRIPTIVE: &[&str] = &[
    "date",
    "year",
    "month",
    "week",
    "shift",
    "reason",
    "code",
    "distance",
    "dist",
    "length",
    "metres",
    "meters",
    "step",
    "seq",
    "op",
    "operation",
    "datum",
    "jahr",
    "monat",
    "woche",
    "grund",
    "entfernung",
    "année",
    "mois",
    "año",
    "mes",
];

/// Headings of a column of text that only describes an edge, and so is not its weight.
pub(crate) const EDGE_LABELS: &[&str] = &[
    "type",
    "kind",
    "label",
    "relation",
    "relationship",
    "interaction",
    "category",
    "name",
    "note",
    "notes",
    "remark",
    "remarks",
    "comment",
    "comments",
    "description",
    "color",
    "colour",
];

/// Those of the [`TIMES`] that never head a duration or an amount.
pub(crate) const POINTS_IN_TIME: &[&str] = &["timestamp", "date", "datetime"];

/// Words in the heading of a column that may hold points in time.
pub(crate) const TIMES: &[&str] = &[
    "timestamp",
    "date",
    "datetime",
    "time",
    "year",
    "ts",
    "epoch",
    "created",
    "since",
    "datum",
    "zeit",
    "jahr",
];

/// The headings of the two ends of an unweighted list, besides [`FROM`] and [`TO`].
pub(crate) const PAIR_HEADINGS: &[[&str; 2]] = &[
    ["first", "second"],
    ["parent", "child"],
    ["head", "tail"],
    ["tail", "head"],
    ["bait", "prey"],
];

/// Headings of a column of names in any list.
pub(crate) const NAMES: &[&str] = &["name", "node", "vertex", "person", "guest", "employee"];

/// Stems of the headings of numbers that may be meant to multiply the amounts.
pub(crate) const UNIT_COST_STEMS: &[&str] = &[
    "cost",
    "kost",
    "kosten",
    "coût",
    "cout",
    "custo",
    "koszt",
    "price",
    "preis",
    "prix",
    "precio",
    "prezzo",
    "preço",
    "prijs",
    "cena",
    "náklad",
    "цена",
    "стоимост",
    "rate",
    "tarif",
    "factor",
    "faktor",
    "facteur",
    "multipl",
    "priorit",
];

/// Headings of a column that may change what an amount means, such as its unit or its direction.
pub(crate) const QUALIFIERS: &[&str] = &[
    "unit",
    "units",
    "uom",
    "per",
    "direction",
    "both",
    "einheit",
    "richtung",
    "unité",
    "sens",
    "unidad",
];

/// Headings of the column of orders, in order lines.
pub(crate) const ORDERS: &[&str] = &[
    "order",
    "orderid",
    "invoice",
    "invoiceno",
    "basket",
    "transaction",
    "receipt",
    "auftrag",
    "auftragsnummer",
    "bestellung",
    "commande",
    "pedido",
    "ordine",
];

/// Headings of the column of items, in order lines.
pub(crate) const ITEMS: &[&str] = &[
    "item",
    "sku",
    "product",
    "items",
    "article",
    "stockcode",
    "part",
    "artikel",
    "produit",
    "producto",
];

/// Headings of the column of steps, in a routing sheet.
pub(crate) const ROUTES: &[&str] =
    &["route", "routing", "sequence", "operations", "machine", "arbeitsplan", "gamme", "ruta"];

/// The headings of a column of facilities.
pub const FACILITY_HEADINGS: &[&str] = &["facility", "department", "dept", "process"];

/// The headings of a column of locations.
pub const LOCATION_HEADINGS: &[&str] = &["location", "site", "room", "slot", "position"];

/// Whether any word of a heading is one of the [`TIMES`].
pub(crate) fn speaks_of_time(heading: Cell<'_>) -> bool {
    heading.words().iter().any(|word| TIMES.contains(&&**word))
}
