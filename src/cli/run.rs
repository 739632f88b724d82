//! `quakewall run`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::arguments::CaseArguments;
use super::console::{print, print_warnings, tell};
use crate::Result;
use crate::library::run::{Options, run_in};

/// How long a run has to reach a point at which it can stop cleanly.
const TIME_TO_STOP: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    case: CaseArguments,
    /// The folder for the results; those of an earlier run are replaced
    #[arg(short, long, value_name = "DIR", default_value = "out", value_hint = clap::ValueHint::DirPath)]
    out: PathBuf,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Show no summary and no progress, only warnings and errors
    #[arg(short, long)]
    quiet: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let case = self.case.read()?;
        let mut options = Options::default()
            .output_folder(&self.out)
            .progress(!self.quiet)
            .stop_flag(stop_on_signal());
        if let Some(threads) = self.threads {
            options = options.threads(threads.into());
        }
        let context = options.context();
        let ending = options.in_pool(|| run_in(&case, &context))?.and_then(|results| {
            let report = self.out.join("report.html");
            let footer =
                format!("Results are in {}; open {}.", self.out.display(), report.display());
            if self.quiet { Ok(()) } else { print(&format!("{}\n{footer}", results.summary())) }
        });
        print_warnings(&context.warnings());
        ending
    }
}

/// A flag that Ctrl-C or a request to terminate sets.
fn stop_on_signal() -> Arc<AtomicBool> {
    let stop = Arc::new(AtomicBool::new(false));
    let flag = stop.clone();
    // Without the handler a signal ends the process at once, which leaves earlier results whole
    // too.
    let _ = ctrlc::set_handler(move || {
        flag.store(true, Ordering::Relaxed);
        std::thread::sleep(TIME_TO_STOP);
        tell("error: the run was stopped");
        std::process::exit(1);
    });
    stop
}
