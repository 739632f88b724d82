//! `quakewall report`.

use std::path::{Path, PathBuf};

use super::console::print;
use crate::study::Results;
use crate::{Result, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// A run's output folder, or its results.json
    #[arg(value_hint = clap::ValueHint::AnyPath)]
    results: PathBuf,
    /// The folder to draw into [default: the one that holds the results]
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    out: Option<PathBuf>,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        let is_folder = self.results.is_dir();
        let file = if is_folder { self.results.join("results.json") } else { self.results };
        let results = Results::read(&file)?;
        let beside = file.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = self.out.as_deref().or(beside).unwrap_or(Path::new("."));
        output::check_writable(folder)?;
        results.drawings().add_to(folder)?;
        print(&format!("Open {}.", folder.join("report.html").display()))
    }
}
