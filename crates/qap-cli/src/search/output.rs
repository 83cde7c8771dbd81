//! The answer, in each format.

use std::path::Path;

use qap::layout::Rankfile;
use qap::{Answer, Layout, Problem, ProofProgress, StopReason, qaplib};

use super::{Format, Questions, SearchArgs, findings, proof};
use crate::console::{self, counted};
use crate::failure::{Failure, Result};
use crate::files::has_extension;
use crate::problem::{BestKnown, from_one, graphs, named};

const LAUNCH_HINT: &str = "use it with `mpirun --map-by rankfile:file=FILE`, or with `--rankfile FILE` \
                           before Open MPI 5";

pub struct Output<'a> {
    pub args: &'a SearchArgs,
    pub questions: &'a Questions,
    pub problem: &'a Problem,
    pub answer: &'a Answer,
    /// The last that was heard of a proof.
    pub proof: Option<ProofProgress>,
    pub start: Option<&'a [usize]>,
    pub launcher: Option<Launcher<'a>>,
}

/// A format for another program.
pub enum Launcher<'a> {
    Rankfile(&'a Layout, Rankfile),
    Scotch(&'a Layout),
}

impl<'a> Launcher<'a> {
    /// Refuses, before any search, a format that does not suit the problem.
    pub fn of(format: Format, problem: &'a Problem, hosts: &[String]) -> Result<Option<Self>> {
        let layout = || {
            problem.layout().ok_or_else(|| Failure::usage("this format is for `qap solve --flows`"))
        };
        Ok(match format {
            Format::Rankfile => Some(Self::Rankfile(layout()?, layout()?.rankfile(hosts)?)),
            _ if !hosts.is_empty() => {
                return Err(Failure::usage("--hosts is for --format rankfile"));
            }
            Format::Scotch => Some(Self::Scotch(layout()?)),
            _ => None,
        })
    }
}

impl Output<'_> {
    pub fn render(&self, format: Format) -> Result<String> {
        let answer = self.answer;
        Ok(match (format, &self.launcher) {
            (Format::Json, _) => serde_json::to_string(answer)? + "\n",
            (Format::Sln, _) => qaplib::format_solution(&answer.permutation, answer.cost),
            (Format::Cost, _) => format!("{}\n", answer.cost),
            (_, Some(Launcher::Rankfile(layout, file))) => {
                file.write(&layout.answer(&answer.permutation)?)
            }
            (_, Some(Launcher::Scotch(layout))) => layout.answer(&answer.permutation)?.to_scotch(),
            _ => self.to_text()?,
        })
    }

    /// A saved answer can be read back, by us or by a launcher, so it is never the text or the cost alone.
    pub fn to_file(&self, path: &Path) -> Result<Vec<u8>> {
        if has_extension(path, "xlsx") {
            Ok(self.answer.to_xlsx()?)
        } else {
            Ok(self.to_text_file(path)?.into())
        }
    }

    fn to_text_file(&self, path: &Path) -> Result<String> {
        let permutation = &self.answer.permutation;
        match (self.problem.layout(), self.problem.matching()) {
            _ if has_extension(path, "json") => self.render(Format::Json),
            _ if has_extension(path, "sln") => self.render(Format::Sln),
            _ if self.launcher.is_some() && !has_extension(path, "csv") => {
                self.render(self.args.format)
            }
            (Some(layout), _) => Ok(layout.answer(permutation)?.to_csv()),
            (_, Some(matching)) => Ok(matching.to_csv(permutation)),
            _ if self.args.format == Format::Json => self.render(Format::Json),
            _ => self.render(Format::Sln),
        }
    }

    pub fn to_picture(&self) -> Result<String> {
        let unnamed =
            || Failure::usage("only a problem with names can be drawn; give it with --flows");
        let layout = self.problem.layout().ok_or_else(unnamed)?;
        Ok(self.answer.to_svg(layout, self.start)?)
    }

    /// What the format has no room for, and standard error should say.
    pub fn notes(&self) -> Vec<String> {
        let format = self.args.format;
        let seed = (format == Format::Sln && self.args.seed.is_none())
            .then(|| format!("the seed was {}", self.answer.seed));
        let record = self.record().filter(|_| matches!(format, Format::Json | Format::Sln));
        let summary = self
            .launcher
            .as_ref()
            .map(|_| format!("the cost is {}, with seed {}", self.answer.cost, self.answer.seed));
        let launch = (format == Format::Rankfile).then(|| LAUNCH_HINT.to_owned());
        seed.into_iter().chain(record).chain(summary).chain(launch).collect()
    }

    fn record(&self) -> Option<String> {
        BestKnown::of_problem(self.problem)?.record(self.answer.cost)
    }

    fn to_text(&self) -> Result<String> {
        let Answer { instance, n, algorithm, seed, cost, seconds, seconds_to_best, .. } =
            self.answer;
        let threads = counted(self.answer.threads as u64, "thread");
        let iterations = counted(self.answer.iterations, "iteration");
        let is_cut = !self.answer.optimal && self.answer.stop_reason != StopReason::Completed;
        let unfinished = self.proof.filter(|_| is_cut).map(|it| {
            format!("; about {} of the proof is done", qap::progress::describe_share(it))
        });
        let mut fields = vec![
            ("instance", format!("{instance} (n = {n})")),
            ("algorithm", format!("{algorithm}, seed {seed}, {threads}")),
            (
                "search",
                format!("{iterations} in {seconds:.3} s, best after {seconds_to_best:.3} s"),
            ),
            ("stopped", self.why_stopped().to_owned() + &unfinished.unwrap_or_default()),
            (if self.problem.matching().is_some() { "score" } else { "cost" }, cost.to_string()),
        ];
        fields.extend(proof::field(self.answer));
        let best_known = BestKnown::of_problem(self.problem);
        fields.extend(best_known.map(|known| ("best known", known.describe_with_gap(*cost))));
        let record = self.record().map(|record| format!("\n{record}\n")).unwrap_or_default();
        let findings = findings::to_text(self.answer, self.questions.alternatives);
        let notes = self
            .answer
            .named
            .iter()
            .filter(|it| it.overlap.is_none())
            .map(named::notes)
            .collect::<String>();
        Ok(format!("{}\n{}{findings}{notes}{record}", console::fields(&fields), self.placements()?))
    }

    /// The lines that show a person where each facility goes.
    fn placements(&self) -> Result<String> {
        let permutation = &self.answer.permutation;
        if let Some(named) = &self.answer.named
            && let Some(overlap) = &named.overlap
        {
            return Ok(graphs::to_text(named, overlap));
        }
        if let Some((layout, named)) = self.problem.layout().zip(self.answer.named.as_ref()) {
            let start = self.start.map(|start| layout.answer(start)).transpose()?;
            return Ok(named::to_text(named, &layout.answer(permutation)?, start.as_ref()));
        }
        let start = self.start.map(|start| self.problem.cost(start)).transpose()?;
        let start = start.map(|cost| format!("The start cost {cost}.\n")).unwrap_or_default();
        let locations: Vec<_> = from_one(permutation).iter().map(usize::to_string).collect();
        Ok(format!(
            "{start}Permutation (the location of each facility):\n{}\n",
            locations.join(" ")
        ))
    }

    fn why_stopped(&self) -> &'static str {
        match self.answer.stop_reason {
            StopReason::Target => "on reaching the target",
            _ if self.answer.optimal => "on proving that no answer is better",
            StopReason::Cancelled => "by an interruption; this is the best so far",
            StopReason::Completed if self.args.prove => {
                "without a proof: the problem is too large for one, or its numbers too fine"
            }
            _ if !self.args.limits().is_budget() => {
                "by itself; to search longer, add for example --time-limit 60s"
            }
            StopReason::TimeLimit => "at the time limit",
            StopReason::MaxIterations => "at the limit on iterations",
            StopReason::MaxEvaluations => "at the limit on evaluations",
            StopReason::NoGain => "after too long without a better solution",
            _ => "by itself",
        }
    }
}
