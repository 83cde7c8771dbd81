//! A square matrix in compressed sparse row (CSR) form.

use crate::{Error, MAX_SPARSE_SIZE};

/// A square matrix that stores only its non-zero entries, in compressed sparse row form.
///
/// ```
/// let flows = qap_core::SparseMatrix::new(1_000_000, [(0, 7, 2), (5, 0, 1), (0, 7, 3)])?;
/// assert_eq!((flows.get(0, 7), flows.get(7, 0)), (5, 0));
/// # Ok::<(), qap_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SparseMatrix<T = i64> {
    /// Row `i` has the entries `starts[i]..starts[i + 1]` of `columns` and `values`.
    starts: Vec<usize>,
    /// The column of each entry. The columns ascend within a row.
    columns: Vec<u32>,
    values: Vec<T>,
}

impl SparseMatrix {
    /// The matrix of a list of `(row, column, value)`, in any order. Repeats add up.
    ///
    /// # Errors
    /// If the size is above [`MAX_SPARSE_SIZE`], an entry lies outside, or repeats overflow.
    pub fn new(
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Result<Self, Error> {
        let entries = Vec::from_iter(entries);
        if size > MAX_SPARSE_SIZE {
            let problem = format!("a matrix has {size} rows, and the limit is {MAX_SPARSE_SIZE}");
            return Err(Error::Shape(problem));
        }
        let outside = entries.iter().find(|&&(row, column, _)| row >= size || column >= size);
        if let Some((row, column, _)) = outside {
            let [row, column] = [row, column].map(|index| index.saturating_add(1));
            return Err(Error::Shape(format!(
                "row {row}, column {column} lies outside a {size}×{size} matrix"
            )));
        }
        let mut overflow = None;
        let matrix = sparse_matrix_merging(size, entries.iter().copied(), |repeats| {
            let sum: i128 = repeats.map(i128::from).sum();
            i64::try_from(sum).unwrap_or_else(|_| {
                overflow = Some(sum.unsigned_abs());
                0
            })
        });
        match overflow {
            Some(bound) => Err(Error::Overflow { bound }),
            None => Ok(matrix),
        }
    }
}

impl<T: Copy + Default + PartialEq> SparseMatrix<T> {
    /// A matrix with no rows yet, and with memory reserved for `capacity` entries.
    fn with_capacity(capacity: usize) -> Self {
        Self {
            starts: vec![0],
            columns: Vec::with_capacity(capacity),
            values: Vec::with_capacity(capacity),
        }
    }

    /// Appends a row, given its columns in ascending order with their values. Zeros are dropped.
    fn push_row(&mut self, entries: impl Iterator<Item = (u32, T)>) {
        for (column, value) in entries.filter(|&(_, value)| value != T::default()) {
            self.columns.push(column);
            self.values.push(value);
        }
        self.starts.push(self.columns.len());
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// One entry, found by a binary search in its row.
    pub fn get(&self, row: usize, column: usize) -> T {
        let start = self.starts[row];
        let columns = &self.columns[start..self.starts[row + 1]];
        let found = columns.binary_search_by_key(&column, |&stored| stored as usize);
        found.map_or(T::default(), |index| self.values[start + index])
    }

    /// The columns in which a row is not 0, ascending, with their values.
    #[inline]
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, T)> + Clone {
        let range = self.starts[row]..self.starts[row + 1];
        let columns = self.columns[range.clone()].iter().map(|&column| column as usize);
        columns.zip(self.values[range].iter().copied())
    }

    /// Every `(row, column, value)` that is not 0, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, T)> + Clone {
        (0..self.size()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// The transposed matrix, whose row `i` lists the entries of column `i`. For a graph, these are
    /// the edges that lead into node `i`.
    pub fn transposed(&self) -> Self {
        let entries = self.entries().map(|(row, column, value)| (column, row, value));
        sparse_matrix_merging(self.size(), entries, |_| unreachable!("no entry is stored twice"))
    }

    /// The non-zero values, row by row and by ascending column within a row.
    ///
    /// This is the order of [`entries`](Self::entries), and the length is the number of non-zero
    /// entries. A symmetric matrix lists each pair twice.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// A matrix of the same size in which each non-zero value is replaced by `convert(value)`.
    ///
    /// Zero means `Default::default()` of either type. Zeros stay zero, since `convert` is never
    /// called for them, and an entry that is converted to zero is no longer stored.
    ///
    /// ```
    /// let flows = qap_core::SparseMatrix::new(3, [(0, 1, 8), (1, 2, 1)])?;
    /// assert_eq!(flows.map(|flow| flow as f32 / 2.0).values(), [4.0, 0.5]);
    /// assert_eq!(flows.map(|flow| flow / 2).values(), [4]);
    /// # Ok::<(), qap_core::Error>(())
    /// ```
    pub fn map<U: Copy + Default + PartialEq>(&self, convert: impl Fn(T) -> U) -> SparseMatrix<U> {
        let mut matrix = SparseMatrix::with_capacity(self.values.len());
        for row in 0..self.size() {
            matrix.push_row(self.row(row).map(|(column, value)| (column as u32, convert(value))));
        }
        matrix
    }
}

/// Builds a sparse matrix of any value type from `(row, column, value)` entries in any order.
///
/// Where several entries have the same row and column, `merge` gets their values in the order
/// given, and returns the one to store. Unlike [`SparseMatrix::new`] this checks nothing, so every
/// index must be below `size`.
pub fn sparse_matrix_merging<T: Copy + Default + PartialEq>(
    size: usize,
    entries: impl Iterator<Item = (usize, usize, T)> + Clone,
    mut merge: impl FnMut(&mut dyn Iterator<Item = T>) -> T,
) -> SparseMatrix<T> {
    // The entries of a table come in order and without repeats, and need no second copy.
    if entries.clone().map(|(row, column, _)| (row, column)).is_sorted_by(|one, next| one < next) {
        let mut matrix = SparseMatrix::with_capacity(entries.size_hint().0);
        let mut entries = entries.peekable();
        for row in 0..size {
            let of_row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == row));
            matrix.push_row(of_row.map(|(_, column, value)| (column as u32, value)));
        }
        return matrix;
    }

    // A counting sort by row. `cursors[row]` begins at the start of the row and stops at its end.
    let mut cursors = vec![0; size + 1];
    entries.clone().for_each(|(row, ..)| cursors[row + 1] += 1);
    for row in 0..size {
        cursors[row + 1] += cursors[row];
    }
    let mut sorted = vec![(0, T::default()); cursors[size]];
    entries.for_each(|(row, column, value)| {
        sorted[cursors[row]] = (column as u32, value);
        cursors[row] += 1;
    });

    let mut matrix = SparseMatrix::with_capacity(sorted.len());
    let mut start = 0;
    for &end in &cursors[..size] {
        let row = &mut sorted[start..end];
        start = end;
        row.sort_by_key(|&(column, _)| column);
        let by_column = row.chunk_by(|(first, _), (second, _)| first == second);
        matrix.push_row(by_column.map(|repeats| match repeats {
            [only] => *only,
            _ => {
                let (column, _) = repeats[0];
                (column, merge(&mut repeats.iter().map(|&(_, value)| value)))
            }
        }));
    }
    matrix
}
