//! A whole run: the analyses of a case, then its files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::study::results::Status;
use crate::study::{Context, ORDER, Results, Study};
use crate::{Case, Error, Result, output, study};

/// How to run a case. The default writes no files, shows nothing and uses every core.
#[derive(Debug, Clone, Default)]
pub struct Options {
    output_folder: Option<PathBuf>,
    threads: Option<usize>,
    progress: bool,
    stop: Arc<AtomicBool>,
}

impl Options {
    /// Writes the results, tables and report to this folder, and keeps checkpoints there.
    #[must_use]
    pub fn output_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { output_folder: Some(folder.into()), ..self }
    }

    /// Uses this many threads. The results do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Shows the progress of long studies on standard error.
    #[must_use]
    pub fn progress(self, progress: bool) -> Self {
        Self { progress, ..self }
    }

    /// Ends the run with [`ErrorKind::Interrupted`](crate::ErrorKind) soon after the flag is set.
    #[must_use]
    pub fn stop_flag(self, stop: Arc<AtomicBool>) -> Self {
        Self { stop, ..self }
    }

    /// Does `work` on the chosen number of threads.
    pub(crate) fn in_pool<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T> {
        let Some(threads) = self.threads else { return Ok(work()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|cause| Error::other(format!("cannot start threads: {cause}")))?;
        Ok(pool.install(work))
    }

    pub(crate) fn context(&self) -> Context {
        Context::new(self.output_folder.clone(), self.progress, self.stop.clone())
    }
}

/// Runs every analysis that a case asks for.
///
/// A run that fails leaves earlier results in the output folder as they are. One that does not
/// converge writes what it found, with its history, to the folder `not-converged` inside it.
pub fn run(case: &Case, options: &Options) -> Result<Results> {
    options.in_pool(|| run_in(case, &options.context()))?
}

pub(crate) fn run_in(case: &Case, context: &Context) -> Result<Results> {
    let Some(folder) = context.output_folder() else { return study::run(case, context) };
    output::check_writable(folder)?;
    let (results, ending) = Study::attempt(case, ORDER, context);
    let unconverged = folder.join("not-converged");
    match ending {
        Ok(()) => {
            results.write(folder)?;
            output::remove_written(&unconverged);
            context.discard_spent_files();
            Ok(results)
        }
        Err(error) if results.status == Status::NotConverged => {
            results.write(&unconverged)?;
            context.discard_spent_files();
            Err(error.with_note(&format!("the history is in {}", unconverged.display())))
        }
        Err(error) => Err(error),
    }
}

impl Results {
    /// Writes results.json, the tables and the report to a folder, in place of an earlier run's.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.files().replace(folder.as_ref())
    }

    /// The summary that the command prints.
    pub fn summary(&self) -> String {
        self.document().summary()
    }
}
