//! The configs, the runner and the statistics of `qap-experiment`. `folders` has its analyses.

use std::sync::Mutex;
use std::time::Duration;

use qap_catalog::Store;
use qap_core::Cancellation;
use qap_experiment::stats::{friedman, holm, one_way_anova, rank_sum, wilcoxon};
use qap_experiment::{
    Budget, Config, Contender, Error, Experiment, InstanceSource, Override, Progress, Registry,
    Results, Runner, Settings, Shard, Stop, Target,
};

use super::protocol::Enumeration;
use super::{assert_close, stored};

const CONFIG: &str = "
instances = ['tai10a']
runs = 2
seed = 9
algorithm = [{ name = 'tabu' }]

[best_known]
tai10a = 7

[stop]
time_limit = '1h'
max_iterations = 'n'
max_evaluations = 'n^4'
max_idle_time = '2h'
max_idle_iterations = 500
time_cap = '3h'
target = 7
keep_own_rule = true
";

#[test]
fn budgets_targets_and_shards_are_parsed() -> Result<(), Error> {
    let budget = |text: &str| text.parse::<Budget>().unwrap();
    assert_eq!(budget("2000*n^2").count(3)?, 18_000);
    assert_eq!(budget("min(10s, 50ms*n)").time(20)?, Duration::from_secs(1));
    for (text, target) in [
        ("12", Target::Cost(12)),
        ("best-known", Target::BestKnown),
        ("best-known + 1%", Target::WithinPercent(1.0)),
    ] {
        assert_eq!((text.parse().ok(), target.to_string().as_str()), (Some(target), text));
    }
    let shard: Shard = "2/3".parse().unwrap();
    assert_eq!((shard.index(), shard.count(), Shard::new(2, 3)), (2, 3, Some(shard)));
    assert_eq!((Shard::new(4, 3), Shard::default().to_string().as_str()), (None, "1/1"));
    Ok(())
}

#[test]
fn a_config_has_every_key() -> Result<(), Error> {
    let config = Config::parse(CONFIG, &Registry::default())?;
    assert_eq!((config.runs, config.seed), (2, 9));
    let source = &config.instances[0];
    assert_eq!((&*source.name, &source.path, source.best_known), ("tai10a", &None, Some(7)));
    let Contender { label, algorithm, stop, .. } = &config.algorithms[0];
    assert_eq!((label.as_str(), algorithm.name()), ("tabu", "tabu"));
    let counts = [&stop.max_iterations, &stop.max_evaluations, &stop.max_idle_iterations];
    assert_eq!(counts.map(|it| it.as_ref().unwrap().count(10)), [Ok(10), Ok(10_000), Ok(500)]);
    let times = [&stop.time_limit, &stop.max_idle_time, &stop.time_cap];
    let hours = times.map(|time| time.as_ref().unwrap().time(10).unwrap().as_secs() / 3_600);
    assert_eq!(hours, [1, 2, 3]);
    assert_eq!((stop.target, stop.keep_own_rule), (Some(Target::Cost(7)), true));

    let design = Config::read(stored("folders/tuning/config.toml"), &Registry::default())?;
    assert!(design.algorithms[0].has_levels() && !config.algorithms[0].has_levels());
    let refusal = Config::parse(&CONFIG.replace("runs", "rums"), &Registry::default());
    assert!(matches!(refusal, Err(Error::Config { path: None, line: Some(3), .. })));
    assert!(matches!(Results::read(stored("absent")), Err(Error::Results { .. })));
    Ok(())
}

#[test]
fn the_registry_is_that_of_the_library() -> Result<(), Error> {
    let mut library = qap::Registry::default();
    library.register::<Enumeration>();
    let info = Registry::from(library).find("enumeration")?;
    assert_eq!((info.name(), info.source()), ("enumeration", "this test"));
    assert_eq!(info.configure(&Settings::new())?.parameters()["price"], 2);
    Ok(())
}

#[test]
fn an_experiment_is_planned_and_run_in_shards() -> Result<(), Error> {
    let registry = Registry::default();
    let mut config = Config::parse(CONFIG, &registry)?;
    config.instances.push(InstanceSource::new("tai12a"));
    let mut stop = Stop::default();
    stop.max_iterations = "4".parse().ok();
    let tuned = registry.find("tabu")?.configure_from_text(["aspiration=2"])?;
    config.algorithms[0].overrides.push(Override::new(
        vec!["tai12a".to_owned()],
        tuned,
        stop.clone(),
    ));
    assert_eq!(config.algorithms[0].on("tai12a").1, &stop);

    let experiment = Experiment::new(&config, &Store::new("none"))?;
    assert!(experiment.warnings().is_empty());
    let work = experiment.workload(Shard::default(), 1)?;
    assert_eq!((work.pending, work.stored, work.untimed), (4, 0, 2));
    assert_eq!((work.total_seconds, work.longest_seconds), (7_200.0, 7_200.0));

    let folder = tempfile::tempdir().unwrap();
    let runner = Runner::new(&experiment, folder.path()).jobs(1).retry_failed(true);
    assert_eq!(runner.prepare()?.total, 4);
    let cancellation = Cancellation::default();
    cancellation.cancel();
    assert_eq!(runner.clone().cancellation(cancellation).run()?.done, 0);
    let heard = Mutex::new(vec![]);
    let observer = |progress: Progress| heard.lock().unwrap().push(progress.done);
    runner.clone().shard(Shard::new(2, 2).unwrap()).observer(&observer).run()?;
    assert_eq!(heard.into_inner().unwrap(), [0, 1, 2]);
    assert_eq!(runner.workload()?.stored, 2);
    assert!(Results::read(folder.path())?.runs().map(|run| run.iterations).eq([10, 4]));
    Ok(())
}

/// The expected values follow from the tests' definitions.
#[test]
fn the_statistical_tests_have_their_textbook_values() {
    let (low, high) = ([1.0, 2.0, 3.0], [4.0, 6.0, 8.0]);
    let signed = wilcoxon(&low, &high).unwrap();
    assert_eq!((signed.statistic, signed.p_value), (0.0, 2.0 / 8.0));
    assert_close(rank_sum(&low, &high).unwrap().p_value, 2.0 / 20.0);
    assert_close(friedman(&[low, high]).unwrap().statistic, 3.0);
    assert_eq!(holm(&[0.25, 0.0625]), [0.25, 0.125]);

    let anova = one_way_anova("side", &[low, high]).unwrap();
    let effect = &anova.effects[0];
    assert_eq!((&*effect.name, effect.degrees_of_freedom), ("side", 1));
    assert_close(effect.sum_of_squares, 24.0);
    assert_close(anova.residual.sum_of_squares, 10.0);
    assert_close(effect.test.unwrap().statistic, 24.0 / (10.0 / 4.0));
    assert!(anova.table("Sides").to_markdown().starts_with("**Sides**"));
}
