//! The two promises to the users of each release: their programs work, and their files open.
//!
//! `program`, `stored` and `folder/` are those of commit 7445e95, and `f550408/` has those of the
//! next.

mod f550408;
mod program;
mod stored;
