//! Which files of a folder a run wrote, and whether they are still as it left them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::support::text::digest;

/// The names, one to a line. The first release wrote nothing more.
const NAMES: &str = ".quakewall-files";
const SEALS: &str = ".quakewall-digests";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Seal {
    length: u64,
    /// Spares reading a file that nobody has touched.
    modified: Option<SystemTime>,
    sha256: String,
}

impl Seal {
    pub fn of(written: &Path, contents: &[u8]) -> Self {
        let modified = written.metadata().and_then(|found| found.modified()).ok();
        Self { length: contents.len() as u64, modified, sha256: digest(contents) }
    }

    fn holds_for(&self, path: &Path, found: &fs::Metadata) -> bool {
        let is_untouched = found.modified().is_ok_and(|time| Some(time) == self.modified);
        found.len() == self.length
            && (is_untouched || fs::read(path).is_ok_and(|bytes| digest(&bytes) == self.sha256))
    }
}

#[derive(Debug, Default)]
pub struct Ledger(BTreeMap<String, Option<Seal>>);

impl Ledger {
    /// The files that hold it, in the order of their writing.
    pub const FILES: [&str; 2] = [SEALS, NAMES];

    pub fn read(folder: &Path) -> Self {
        let text = |name| fs::read_to_string(folder.join(name)).unwrap_or_default();
        let mut seals: BTreeMap<String, Option<Seal>> =
            serde_json::from_str(&text(SEALS)).unwrap_or_default();
        let entry = |name: &str| (name.to_owned(), seals.remove(name).flatten());
        Self(text(NAMES).lines().filter(|name| is_inside(name)).map(entry).collect())
    }

    pub fn remove(folder: &Path) {
        Self::FILES.iter().for_each(|name| drop(fs::remove_file(folder.join(name))));
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn lists(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// A file that the user has edited is the user's.
    pub fn owns(&self, folder: &Path, name: &str) -> bool {
        let path = folder.join(name);
        let (Some(seal), Ok(found)) = (self.0.get(name), path.symlink_metadata()) else {
            return false;
        };
        found.is_file() && seal.as_ref().is_none_or(|seal| seal.holds_for(&path, &found))
    }

    pub fn enter(&mut self, name: &str, seal: Seal) {
        self.0.insert(name.to_owned(), Some(seal));
    }

    /// Of each of [`Self::FILES`].
    pub fn contents(&self) -> [String; 2] {
        let seals = serde_json::to_string(&self.0).unwrap_or_default();
        [seals, self.names().collect::<Vec<_>>().join("\n")]
    }
}

pub fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}
