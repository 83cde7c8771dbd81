//! A program written against commit 7445e95, where it passes too. Add to it, but change nothing.

#[expect(unused_imports, reason = "every public path must resolve")]
mod paths {
    use qap_catalog::{
        Entry, Error as CatalogError, Fetcher, Generator, Imported, Kind, Store, checksum, entries,
        entry, identify, select,
    };
    use qap_core::qaplib::{
        DecimalMatrices, Number, Solution, format_instance, format_solution, parse_decimals,
        parse_instance, parse_solution, read_instance,
    };
    use qap_core::{
        Algorithm, Cancellation, Error as CoreError, Field, Improvement, Instance, InstanceBuilder,
        Limits, MAX_COST, MAX_SIZE, Matrix, Outcome, Parameters, Problem, Random, Search, Solver,
        StopReason, Swap, SwapTable, Walker, inverse, parameters, rand,
    };
    use qap_eda::{Neighbourhood as _, Pbil, PbilVns};
    use qap_experiment::plot::{convergence, gaps, interaction, time_to_target};
    use qap_experiment::stats::{Anova, Effect, Test, friedman, holm, one_way_anova, wilcoxon};
    use qap_experiment::{
        AlgorithmInfo, Budget, Comparison, Config, Configured, Contender, Error as ExperimentError,
        Experiment, Factor, InstanceInfo, InstanceSource, Missing, PairTest, ParameterInfo,
        Progress, Registry, Results, Run, RunLimits, Runner, Settings, Shard, Standing, Stop,
        Summary, Table, Target, TracePoint, Tuning, Workload, serde_json,
    };
    use qap_genetic::{Acceptance as _, Auto, Crossover, Ihgha, Perturbation as _};
    use qap_layout::{
        Answer, Cost, DecimalMark, Error as LayoutError, Flows, Layout, LayoutBuilder, Locations,
        Metric, Move, Pair, Scaled, ScaledBuilder, Shape, Source, Totals,
    };
    use qap_local::{
        Grasp, GreedyThreeOpt, GreedyTwoOpt, Neighbourhood, Rotation, Scheme, ThreeOpt, TwoOpt,
        Vns, Vnz,
    };
    use qap_sa::{Annealing, AnnealingBk};
    use qap_swarm::{AcoPso, Pso, PsoBk, Scheme as _};
    use qap_tabu::{Acceptance, Hits, Perturbation, RobustTabu, TabuBk};
}

use qap_catalog::Store;
use qap_core::{Algorithm, Instance, Limits, Matrix, Parameters, Search, Solver, SwapTable};
use qap_experiment::{
    AlgorithmInfo, Config, Configured, Contender, Error, Experiment, Registry, Results, Runner,
    Settings,
};
use qap_genetic::Auto;
use qap_layout::{Flows, Layout, Locations, Metric, Source};

qap_core::parameters! {
    /// Makes the best swap a few times.
    pub struct Steps("steps", "this test") {
        /// How many.
        count: u32 = 3, in 1..=9;
    }
}

impl Algorithm for Steps {
    fn run(&self, search: &mut Search<'_>) {
        let start = search.start_or_random();
        let Some(mut table) = SwapTable::new(search, &start) else { return };
        for _ in 0..self.count {
            let Some(swap) = table.best_swap().filter(|_| search.next_iteration()) else { return };
            table.swap_and_ban(swap.first, swap.second, 2);
            search.offer(table.permutation(), table.cost());
        }
    }

    fn validate(&self) -> Result<(), qap_core::Error> {
        self.check_ranges()
    }
}

#[test]
fn auto_solves_small_and_large_sparse_problems() {
    assert_eq!(Auto::NAME, Registry::DEFAULT_ALGORITHM);
    for side in [3, 15] {
        let n = side * side;
        let steps =
            |a: usize, b: usize| (a / side).abs_diff(b / side) + (a % side).abs_diff(b % side);
        let mesh = Matrix::from_fn(n, n, |i, j| i64::from(steps(i * 7 % n, j * 7 % n) == 1));
        let least = mesh.values().iter().sum();
        let instance =
            Instance::new(mesh, Matrix::from_fn(n, n, |a, b| steps(a, b) as i64)).unwrap();
        let solver = Solver::new(&instance).limits(Limits::default().target(least));
        assert_eq!(solver.solve(&Auto::default()).unwrap().cost, least);
    }
}

#[test]
fn the_registry_has_its_own_errors_and_feeds_an_experiment() -> Result<(), Error> {
    let mut registry = Registry::default();
    let names: Vec<&str> =
        registry.register::<Steps>().algorithms().iter().map(AlgorithmInfo::name).collect();
    assert_eq!([names[0], names[names.len() - 1]], ["auto", "steps"]);
    assert!(
        matches!(registry.find("taboo"), Err(Error::UnknownAlgorithm { name, .. }) if name == "taboo")
    );
    let info: AlgorithmInfo = registry.find("steps")?;
    assert!(
        matches!(info.configure_from_text(["count=0"]), Err(Error::Parameter { key, .. }) if key == "count")
    );
    assert_eq!((info.summary(), info.parameters()[0].key), (info.description(), "count"));

    let configured: Configured =
        info.configure(&Settings::from_iter([("count".into(), 5.into())]))?;
    let mut config =
        Config::parse("instances = 'tai10a'\nruns = 1\n[[algorithm]]\nname = 'steps'", &registry)?;
    config.algorithms.push(Contender::new("five", configured));
    let folder = tempfile::tempdir().unwrap();
    Runner::new(&Experiment::new(&config, &Store::new("none"))?, folder.path()).run()?;
    assert!(Results::read(folder.path())?.runs().map(|run| run.iterations).eq([3, 5]));
    Ok(())
}

#[test]
fn a_layout_is_read_solved_and_written() -> Result<(), qap_layout::Error> {
    let flows =
        Flows::read(&Source::bytes("trips.csv", "Desk,Lab,12.5\nLab,Store,3\nDesk,Store,0.25"))?;
    let layout = Layout::builder(flows, Locations::grid(1, 3, Metric::Manhattan)?);
    let layout = layout.pin("Desk", "r1c1").precise(true).build()?;
    let outcome = Solver::new(layout.scaled().instance()).solve(&qap_tabu::RobustTabu::default())?;
    let answer = layout.answer(&outcome.permutation)?;
    assert_eq!(answer.to_csv(), "facility,location\nDesk,r1c1\nLab,r1c2\nStore,r1c3\n");
    // Only the reader of workbooks knows that this one is damaged.
    let refusal = Flows::read(&Source::bytes("book.xlsx", *b"PK\x03\x04")).unwrap_err();
    assert!(refusal.to_string().contains("cannot be read as an xlsx workbook"));
    Ok(())
}
