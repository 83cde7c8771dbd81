//! Reading text tables.

use qap_formats::{EdgeList, Shape};

use crate::csv;

/// Dropping the row numbers that pandas writes leaves such a row without any cell.
#[test]
fn a_row_with_only_its_row_number_is_refused_without_a_panic() {
    assert!(EdgeList::read(&csv(",a,b\n0,,\n1,,,x,5")).is_err());
    for shape in [Shape::Routes, Shape::Orders] {
        assert!(EdgeList::read(&csv(",a,b\n0,,").shape(shape)).is_err());
    }
}
