//! The result folders that the release stored: they open, report and resume.

use std::fs;

use qap_catalog::Store;
use qap_core::StopReason;
use qap_experiment::{Config, Error, Experiment, Progress, Registry, Results, Runner, plot};
use tempfile::TempDir;

use super::{assert_close, stored};

/// The release's algorithms, of which `defaults` holds the first of two runs each.
const ALGORITHMS: usize = 29;

fn copy_of(name: &str) -> TempDir {
    let copy = tempfile::tempdir().unwrap();
    for file in fs::read_dir(stored("folders").join(name)).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), copy.path().join(file.file_name())).unwrap();
    }
    copy
}

/// Makes what is missing of `runs` runs of each algorithm.
fn resume(folder: &TempDir, runs: u32) -> Result<Progress, Error> {
    let mut config = Config::read(folder.path().join("config.toml"), &Registry::default())?;
    config.runs = runs;
    Runner::new(&Experiment::new(&config, &Store::new("none"))?, folder.path()).jobs(1).run()
}

fn read(name: &str) -> Results {
    Results::read(stored("folders").join(name)).unwrap()
}

/// Every stored run holds all its parameters, so this fails if any default has changed.
#[test]
fn half_an_experiment_of_every_algorithm_resumes() -> Result<(), Error> {
    let before = read("defaults");
    assert_eq!((before.runs().count(), before.warnings().len()), (ALGORITHMS, 0));
    let missing = &before.missing()[1];
    assert_eq!((&*missing.instance, &*missing.algorithm), ("tai10a", "memetic"));
    assert_eq!(missing.runs, [2..=2]);

    let folder = copy_of("defaults");
    let progress = resume(&folder, 2)?;
    assert_eq!((progress.resumed, progress.done), (ALGORITHMS, 2 * ALGORITHMS));
    let after = Results::read(folder.path())?;
    assert!(
        after.missing().is_empty() && after.runs().filter(|run| run.run == 1).eq(before.runs())
    );
    after.write_report(folder.path())
}

/// Its failed runs are those of the program `false`.
#[cfg(unix)]
#[test]
fn imported_and_failed_runs_resume() -> Result<(), Error> {
    let progress = resume(&copy_of("comparison"), 3)?;
    // The file of imported runs has no third.
    assert_eq!((progress.resumed, progress.done, progress.total), (16, 22, 22));
    Ok(())
}

#[test]
fn a_stored_run_has_its_values() {
    let results = read("comparison");
    assert_eq!(results.algorithms(), ["tabu", "2opt", "theirs", "broken"]);
    let info = &results.instances()[0];
    assert_eq!((&*info.name, info.size, info.best_known), ("tai10a", 10, Some(135_028)));

    let run = results.runs().next().unwrap();
    assert_eq!([&run.instance, &run.algorithm, &run.algorithm_name], ["tai10a", "tabu", "tabu"]);
    assert_eq!((run.run, run.seed, run.cost), (1, 215_969_731_432_362, 138_130));
    assert_eq!(run.permutation, [0, 9, 4, 5, 8, 6, 3, 1, 2, 7]);
    assert_eq!((run.iterations, run.evaluations), (200, 9_000));
    assert_eq!((run.seconds, run.seconds_to_best), (0.000125004, 0.000097964));
    assert_eq!((run.stop_reason, run.is_capped()), (StopReason::MaxIterations, false));
    assert_eq!([&run.version, &run.cpu, &run.kernel], ["0.1.0", "AMD EPYC", "avx2/i16-i32"]);
    assert_eq!((run.jobs, run.cores, run.cpu_seconds), (Some(1), Some(2), Some(0.00012813)));
    assert_eq!((&run.checksum, run.stated_cost), (&info.checksum, None));
    assert_eq!(run.parameters["aspiration"], 5.0);
    let limits = run.limits;
    assert_eq!((limits.max_iterations, limits.max_idle_time), (Some(200), Some(3_600.0)));
    assert_eq!((limits.target, limits.keep_own_rule), (Some(136_378), false));
    assert_eq!([limits.time_limit, limits.time_cap], [None, None]);
    assert_eq!([limits.max_evaluations, limits.max_idle_iterations], [None, None]);
    let point = run.trace[1];
    assert_eq!((point.iterations, point.evaluations, point.cost), (1, 45, 165_954));
    assert_eq!((run.seconds_to(170_000), run.seconds_to(0)), (Some(point.seconds), None));

    let failure = results.failures().last().unwrap();
    assert_eq!((&*failure.instance, &*failure.algorithm, failure.run), ("tai12a", "broken", 2));
    assert_eq!((failure.seed, failure.seconds), (66_099_230_673_884, 0.000893828));
    assert_eq!(failure.cause, "it ended with exit status: 1");
    assert!(results.caveats().iter().any(|caveat| caveat.contains("failed")));
}

#[test]
fn stored_runs_are_summarised() {
    // Its two runs cost 135,028 and 162,000, and took 1 s and 3 s.
    let theirs = read("comparison").select(|info| info.size == 10, |label| label == "theirs");
    let [summary] = &theirs.summaries()[..] else { panic!("one pair was selected") };
    assert_eq!((&*summary.instance, summary.size, &*summary.algorithm), ("tai10a", 10, "theirs"));
    assert_eq!((summary.best_known, summary.reference), (Some(135_028), 135_028));
    assert_eq!((summary.runs, summary.hits, summary.capped, summary.failed), (2, 1, 0, 0));
    assert_eq!((summary.best_cost, summary.worst_cost), (135_028, 162_000));
    assert_eq!((summary.mean_cost, summary.mean_seconds), (148_514.0, 2.0));
    assert_eq!((summary.best_gap, summary.expected_time_to_target), (Some(0.0), Some(4.0)));
    let gap = 100.0 * (162_000.0 / 135_028.0 - 1.0);
    assert_close(summary.worst_gap.unwrap(), gap);
    assert_close(summary.mean_gap.unwrap(), gap / 2.0);
    assert_close(summary.gap_deviation.unwrap(), gap / 2_f64.sqrt());
    assert_close(summary.mean_gap_interval.unwrap().iter().sum(), gap);

    let table = theirs.summary_table();
    for text in [table.to_string(), table.to_csv(), table.to_markdown(), table.to_latex()] {
        assert!(text.contains("theirs") && text.contains("tai10a"), "{text}");
    }
    assert!(theirs.paper_table().to_csv().contains("\ntai10a,"));
}

#[test]
fn stored_runs_are_compared_and_plotted() {
    let results = read("comparison").select(|_| true, |label| label != "broken");
    let comparison = results.comparison().unwrap();
    assert_eq!(comparison.instances, ["tai10a", "tai12a"]);
    let last = &comparison.ranking[2];
    assert_eq!((&*last.algorithm, last.mean_rank, last.mean_seconds), ("theirs", 3.0, 2.5));
    assert_eq!((last.runs, last.hits, last.capped, last.failed), (4, 1, 0, 0));
    assert_close(
        last.mean_gap.unwrap(),
        50.0 * (148_514.0 / 135_028.0 + 255_000.0 / 224_416.0 - 2.0),
    );
    assert_close(last.mean_gap_interval.unwrap().iter().sum(), 2.0 * last.mean_gap.unwrap());
    assert_close(comparison.friedman.unwrap().statistic, 4.0);
    assert_eq!(comparison.anova.as_ref().unwrap().residual.degrees_of_freedom, 3);
    assert_eq!(comparison.blocked_anova.as_ref().unwrap().residual.degrees_of_freedom, 2);
    let pair = &comparison.pairs[0];
    assert_eq!((&*pair.first, &*pair.second, pair.wins, pair.losses), ("tabu", "2opt", 2, 0));
    assert_eq!((pair.test.p_value, pair.holm_p_value, pair.effect), (0.5, 1.0, 1.0));
    assert!(comparison.ranking_table().to_csv().contains("\ntabu,1.0,"));
    assert!(comparison.pairs_table().to_csv().contains("\ntabu,2opt,2,0,"));

    let plots = [
        plot::convergence(&results),
        plot::convergence_by_evaluations(&results),
        plot::time_to_target(&results),
        plot::gaps(&results),
        plot::time_profile(&results),
        plot::cost_profile(&results),
        plot::critical_difference(&comparison),
    ];
    for svg in plots.map(Option::unwrap) {
        assert!(svg.contains("<svg") && svg.contains("2opt"));
    }
}

#[test]
fn a_stored_design_is_analysed_and_resumes() -> Result<(), Error> {
    let [tuning] = &read("tuning").tunings()[..] else { panic!("one algorithm has levels") };
    assert_eq!((&*tuning.algorithm, tuning.replicates, tuning.response()), ("tabu-bk", 2, "cost"));
    assert_eq!(tuning.instances, ["tai10a"]);
    assert_eq!(tuning.factors[1].key, "iterations");
    assert_eq!(tuning.factors[1].levels, ["2", "40"]);
    assert!(tuning.best["short_term_memory"] == 9 && tuning.best["iterations"] == 40);
    assert_eq!(tuning.best_response, (155_562.0 + 152_658.0) / 2.0);
    assert!(tuning.best_toml.contains("short_term_memory = 9"));
    assert_eq!(tuning.anova.as_ref().unwrap().effects.len(), 3);
    assert!(tuning.anova_table().unwrap().to_csv().contains("\nresidual,4,"));
    assert!(plot::interaction(tuning, 0, 1).unwrap().contains("short_term_memory"));

    let progress = resume(&copy_of("tuning"), 3)?;
    assert_eq!((progress.resumed, progress.done), (8, 12));
    Ok(())
}
