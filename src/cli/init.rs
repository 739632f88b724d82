//! `quakewall init`.

use std::path::PathBuf;

use super::console::print;
use crate::output::write_file;
use crate::{Error, Result};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Template {
    /// Finite elements under random shaking, with linear or equivalent-linear soil
    Dynamic,
    /// Overturning and sliding under a seismic coefficient
    PseudoStatic,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The case file to write
    #[arg(default_value = "case.toml", value_hint = clap::ValueHint::FilePath)]
    file: PathBuf,
    /// The kind of analysis
    #[arg(short, long, value_enum, default_value_t = Template::Dynamic)]
    template: Template,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl Arguments {
    pub fn execute(self) -> Result<()> {
        if self.file.is_dir() {
            let remedy = "name a file, such as wall.toml";
            return Err(Error::input("this is a folder").in_file(&self.file).with_remedy(remedy));
        }
        if self.file.exists() && !self.force {
            return Err(Error::input("the file exists already")
                .in_file(&self.file)
                .with_remedy("choose another name, or replace it with --force"));
        }
        let text = match self.template {
            Template::Dynamic => include_str!("templates/dynamic.toml"),
            Template::PseudoStatic => include_str!("templates/pseudo-static.toml"),
        };
        write_file(&self.file, text.as_bytes())?;
        print(&format!(
            "Wrote {}. Edit it, then give it to `quakewall check` and `quakewall run`.",
            self.file.display()
        ))
    }
}
