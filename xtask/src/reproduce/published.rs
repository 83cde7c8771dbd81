//! The papers' own tables, from `configs/published`.

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// A row of Rameshkumar's tables.
#[derive(Deserialize)]
pub struct SwarmRow {
    pub instance: String,
    pub best_known_in_paper: i64,
    pub pso_cost: i64,
    pub aco_pso_cost: i64,
}

/// An instance of Pradeepmon et al.
#[derive(Deserialize)]
pub struct TypedInstance {
    pub instance: String,
    pub r#type: String,
}

/// A row of table 2 of Misevičius et al.
#[derive(Deserialize)]
pub struct IhghaRow {
    pub instance: String,
    pub best_known_in_paper: i64,
    pub mean_gap_percent: f64,
    pub mean_seconds: f64,
}

/// A row of their tables 3 to 6.
#[derive(Deserialize)]
pub struct RivalRow {
    pub table: u8,
    pub instance: String,
    pub ihgha_hits: usize,
    pub rival: String,
    pub rival_mean_gap_percent: Option<f64>,
    pub rival_mean_seconds: Option<f64>,
}

pub fn read<Row: DeserializeOwned>(file: &str) -> Result<Vec<Row>> {
    let path = crate::root().join("configs/published").join(file);
    let rows = csv::Reader::from_path(&path).and_then(|it| it.into_deserialize().collect());
    rows.with_context(|| path.display().to_string())
}
