//! The picture of an answer, with all that was asked for.

use qap_layout::Layout;

use crate::{Answer, Error};

/// More panels than this would be too small to read.
const ALTERNATIVES_DRAWN: usize = 6;

impl Answer {
    /// Draws an answer to this layout, its start, its first alternatives and the curve of its savings.
    ///
    /// # Errors
    /// If the answer or the start belongs to another problem, or the layout is
    /// [too large to draw](Layout::check_drawable).
    pub fn to_svg(&self, layout: &Layout, start: Option<&[usize]>) -> Result<String, Error> {
        layout.check_drawable()?;
        let start = start.map(|start| layout.answer(start)).transpose()?;
        let others = self
            .alternatives
            .iter()
            .take(ALTERNATIVES_DRAWN)
            .skip(1)
            .map(|it| layout.answer(&it.permutation));
        let others = others.collect::<Result<Vec<_>, _>>()?;
        let savings =
            Vec::from_iter(self.savings.iter().map(|it| (it.max_moves, it.saving.to_f64())));
        Ok(layout.answer(&self.permutation)?.to_svg_with(start.as_ref(), &others, &savings))
    }
}
