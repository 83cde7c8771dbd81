//! The live line on a terminal.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use qap::progress::Progress;

/// A spinner beside the progress of a run. The line is cleared when this is dropped.
pub struct LiveLine {
    pub progress: Arc<Progress>,
    bar: ProgressBar,
}

impl LiveLine {
    pub fn start(progress: Progress) -> Self {
        let progress = Arc::new(progress);
        let shown = Arc::clone(&progress);
        let write = move |_: &ProgressState, line: &mut dyn Write| _ = write!(line, "{shown}");
        let style = ProgressStyle::with_template("{spinner} {run}").expect("the template is valid");
        let bar = ProgressBar::new_spinner().with_style(style.with_key("run", write));
        bar.enable_steady_tick(Duration::from_millis(100));
        Self { progress, bar }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
