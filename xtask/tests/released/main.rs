//! The two promises to users of commit 7445e95: their programs work, and their files open.

mod program;
mod stored;
