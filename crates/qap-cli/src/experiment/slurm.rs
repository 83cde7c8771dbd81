//! Submitting an experiment to Slurm.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, path};

use qap_catalog::Store;
use qap_experiment::{Experiment, Runner, Shard};

use super::args::Work;
use crate::failure::{Failure, Result};
use crate::{console, files};

/// What the tasks need of our environment, which `--export=NONE` would withhold.
const PASSED_ON: [&str; 4] = ["QAP_INSTANCES", "QAP_CACHE", "QAP_SIMD", "PATH"];

/// Refuses the options of `sbatch` that would change which work is done.
pub fn check_options(options: &[String]) -> Result {
    let is_ours = |option: &&String| {
        // It takes any prefix of a long option that is not ambiguous.
        let name = option.split('=').next().unwrap_or_default();
        option.starts_with("-a")
            || name.len() > 3 && ["--array", "--wrap"].iter().any(|it| it.starts_with(name))
    };
    options.iter().find(is_ours).map_or(Ok(()), |option| {
        Err(Failure::usage(format!(
            "--sbatch={option} would replace the array of shards; set its size with --slurm, and limit the tasks that run at \
             once with `scontrol update JobId=JOB ArrayTaskThrottle=N`"
        )))
    })
}

/// Submits an array of shards, and the report as a job that waits for them.
pub fn submit(work: &Work, runner: &Runner<'_>, folder: &Path, tasks: u32) -> Result {
    let progress = runner.prepare()?;
    if progress.done == progress.total {
        console::note("every run is stored, so nothing was submitted");
        return super::finish(folder, false);
    }
    // A shard beyond the last run would be empty.
    let tasks = progress.total.min(tasks as usize);
    let slurm = Slurm { folder: path::absolute(folder)?.join("slurm"), options: &work.sbatch };
    files::create_folder(&slurm.folder)?;
    let scripts = ["run", "report"].map(|name| slurm.script(name));
    files::check_outputs(scripts.iter().map(PathBuf::as_path))?;
    let [config, out] = [&work.config, folder].map(|path| quoted(&path::absolute(path)?));
    let (config, out) = (config?, out?);

    let arguments = format!(
        "run {config} --out {out} --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\" \
         --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\"{}",
        if work.retry_failed { " --retry-failed" } else { "" }
    );
    let cores = format!("--cpus-per-task={}", work.jobs.unwrap_or(1));
    let array =
        slurm.submit("run", "%A_%a", &arguments, Some(cores), format!("--array=1-{tasks}"))?;

    // `afterany`, so that a task that fails still leads to a report that names its runs.
    let wait = format!("--dependency=afterany:{array}");
    let report =
        slurm.submit("report", "%j", &format!("report {out}"), None, wait).inspect_err(|_| {
            console::warn(format!(
                "job {array} is submitted; when it ends, run `qap report {out}`"
            ));
        })?;
    console::print(&console::fields(&[
        ("runs", format!("job {array}, {}", console::counted(tasks as u64, "task"))),
        ("report", format!("job {report}")),
        ("logs", slurm.folder.display().to_string()),
    ]))
}

/// Shows what `--time` a task needs.
pub fn print_longest_task(experiment: &Experiment, tasks: u32, jobs: usize) -> Result {
    let mut longest = 0.0_f64;
    for shard in (1..).map_while(|index| Shard::new(index, tasks as usize)) {
        let workload = experiment.workload(shard, jobs)?;
        if workload.pending == 0 {
            break;
        }
        longest = longest.max(workload.longest_seconds);
    }
    console::print(&format!("longest Slurm task: {} min\n", (longest / 60.0).ceil()))
}

struct Slurm<'a> {
    /// Where the scripts and the logs go.
    folder: PathBuf,
    /// The user's own options for `sbatch`.
    options: &'a [String],
}

impl Slurm<'_> {
    fn script(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.sh"))
    }

    /// Submits a call of this program, and returns the job's number. The user's options may replace the `usual` one, but
    /// not the `essential` one.
    fn submit(
        &self,
        name: &str,
        log_suffix: &str,
        arguments: &str,
        usual: Option<String>,
        essential: String,
    ) -> Result<u64> {
        // Instances are also looked for under the current folder.
        let words = crate::program()?.iter().map(|it| quoted(it)).collect::<Result<Vec<_>>>()?;
        let (here, program) = (quoted(&env::current_dir()?)?, words.join(" "));
        let script = self.script(name);
        files::write(
            &script,
            format!("#!/bin/sh\ncd {here} || exit\n{}exec {program} {arguments}\n", exports()?),
        )?;
        let log_folder = self.folder.display().to_string().replace('%', "%%");
        let output = Command::new("sbatch")
            .args(["--parsable", &format!("--job-name=qap-{name}")])
            .arg(format!("--output={log_folder}/{name}-{log_suffix}.log"))
            .args(usual)
            .args(self.options)
            .arg(essential)
            .arg(&script)
            .env_remove("SBATCH_ARRAY_INX")
            .output()
            .map_err(|error| match error.kind() {
                ErrorKind::NotFound => "there is no `sbatch`; run this on a cluster's login node, \
                                        or share out the work yourself with --shard"
                    .to_owned(),
                _ => format!("`sbatch` could not start: {error}"),
            })
            .map_err(Failure::Input)?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        if !complaint.trim().is_empty() {
            console::note(complaint.trim());
        }
        if !output.status.success() && complaint.contains("job array") {
            return Err(Failure::Input(too_many_tasks()));
        }
        let answer = String::from_utf8_lossy(&output.stdout);
        // A site's wrapper may print lines of its own, and `;cluster` may follow the number.
        let job = answer.lines().rev().find_map(|line| line.split(';').next()?.trim().parse().ok());
        job.filter(|_| output.status.success()).ok_or_else(|| {
            let problem = "`sbatch` gave no job number; pass what your cluster needs with --sbatch";
            Failure::in_file(&script, problem)
        })
    }
}

/// The lines of a script that set the environment.
fn exports() -> Result<String> {
    // The usual cache is found from variables that would be lost too.
    let cache = Store::from_environment().cache().ok().map(|it| it.as_os_str().to_owned());
    let value = |name: &str| if name == "QAP_CACHE" { cache.clone() } else { env::var_os(name) };
    let set = PASSED_ON.into_iter().filter_map(|name| Some((name, value(name)?)));
    set.map(|(name, value)| Ok(format!("export {name}={}\n", quoted(Path::new(&value))?))).collect()
}

fn too_many_tasks() -> String {
    let config = Command::new("scontrol")
        .args(["show", "config"])
        .output()
        .map(|it| it.stdout)
        .unwrap_or_default();
    let limit = |line: &str| {
        line.strip_prefix("MaxArraySize")?.trim_start_matches([' ', '=']).trim().parse::<u32>().ok()
    };
    let advice = match String::from_utf8_lossy(&config).lines().find_map(limit) {
        Some(size @ 2..) => {
            format!("its MaxArraySize is {size}, so use --slurm {} or fewer", size - 1)
        }
        _ => "use a --slurm below the MaxArraySize of `scontrol show config`".to_owned(),
    };
    format!(
        "the cluster refused an array of so many tasks; {advice}. Fewer shards make the same runs"
    )
}

/// A path as one word of a shell script.
fn quoted(path: &Path) -> Result<String> {
    // Slurm takes a backslash in the name of a log as an order to expand nothing.
    let text = path.to_str().filter(|text| !text.contains('\\')).ok_or_else(|| {
        Failure::in_file(path, "Slurm needs a path in UTF-8 without a backslash; rename it")
    })?;
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}
