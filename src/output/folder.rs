//! Writes the output folder so that a failure leaves the earlier results whole.
//!
//! Every file is first written to a temporary folder, and renamed into place only once all are
//! there. A list of the files written lets the next run remove those that it does not write again,
//! and leave the user's own alone.

use std::fs;
use std::path::{Component, Path};

use super::Csv;
use crate::{Error, Result};

const MANIFEST: &str = ".quakewall-files";

/// Files by their path inside the output folder, with `/` between folders.
#[derive(Debug, Default)]
pub struct Files {
    contents: Vec<(String, Vec<u8>)>,
}

impl Files {
    /// `name` must not hold a user's text, which may not be a valid file name.
    pub fn add(&mut self, name: impl Into<String>, contents: impl Into<Vec<u8>>) {
        self.contents.push((name.into(), contents.into()));
    }

    /// Adds a table, if there is one.
    pub fn add_table(&mut self, name: &str, table: Option<Csv>) {
        table.into_iter().for_each(|table| self.add(name, table));
    }

    /// Writes the files in place of all that an earlier run wrote.
    pub fn replace(self, folder: &Path) -> Result<()> {
        self.write(folder, Vec::new())
    }

    /// Writes the files beside those of an earlier run.
    pub fn add_to(self, folder: &Path) -> Result<()> {
        self.write(folder, read_manifest(folder))
    }

    fn write(self, folder: &Path, mut names: Vec<String>) -> Result<()> {
        let staging = staging_folder(folder)?;
        names.extend(self.contents.iter().map(|(name, _)| name.clone()));
        names.sort();
        names.dedup();

        let mut moves = Vec::new();
        let manifest = (MANIFEST.to_owned(), names.join("\n").into_bytes());
        for (index, (name, contents)) in [manifest].into_iter().chain(self.contents).enumerate() {
            let (staged, target) = (staging.path().join(index.to_string()), folder.join(&name));
            let blocked = || std::io::Error::from(std::io::ErrorKind::IsADirectory);
            (if target.is_dir() { Err(blocked()) } else { fs::write(&staged, contents) })
                .and_then(|()| fs::create_dir_all(target.parent().unwrap_or(folder)))
                .map_err(|cause| Error::unwritable(&target, &cause))?;
            moves.push((staged, name));
        }

        let earlier = read_manifest(folder);
        for (staged, name) in moves {
            let target = folder.join(name);
            fs::rename(staged, &target).map_err(|cause| Error::unwritable(&target, &cause))?;
        }
        remove(folder, earlier.iter().filter(|name| !names.contains(name)));
        Ok(())
    }
}

/// Makes the folder and tries it, so that a long run does not fail at its end.
pub fn check_writable(folder: &Path) -> Result<()> {
    if folder.is_file() {
        return Err(Error::input("the output folder's name is taken by a file")
            .in_file(folder)
            .with_remedy("choose another folder"));
    }
    staging_folder(folder).map(drop)
}

/// Removes what a run wrote to a folder, and the folder if nothing else is in it.
pub fn remove_written(folder: &Path) {
    remove(folder, read_manifest(folder).iter().chain([&MANIFEST.to_owned()]));
    let _ = fs::remove_dir(folder);
}

/// Writes one file atomically.
pub fn write_file(path: &Path, contents: &[u8]) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let staging = staging_folder(folder.unwrap_or(Path::new(".")))?;
    let staged = staging.path().join("file");
    (fs::write(&staged, contents).and_then(|()| fs::rename(&staged, path)))
        .map_err(|cause| Error::unwritable(path, &cause))
}

fn staging_folder(folder: &Path) -> Result<tempfile::TempDir> {
    fs::create_dir_all(folder)
        .and_then(|()| tempfile::Builder::new().prefix(".writing").tempdir_in(folder))
        .map_err(|cause| Error::unwritable(folder, &cause))
}

/// The listed files, without any that would lie outside the folder.
fn read_manifest(folder: &Path) -> Vec<String> {
    let is_inside =
        |name: &&str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    let listed = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    listed.lines().filter(is_inside).map(str::to_owned).collect()
}

/// The user may have removed a file already, and a subfolder goes only once it is empty.
fn remove<'a>(folder: &Path, names: impl Iterator<Item = &'a String>) {
    for name in names {
        let _ = fs::remove_file(folder.join(name));
        if let Some((subfolder, _)) = name.rsplit_once('/') {
            let _ = fs::remove_dir(folder.join(subfolder));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(names: &[&str], contents: &str) -> Files {
        let mut files = Files::default();
        names.iter().for_each(|name| files.add(*name, contents));
        files
    }

    #[test]
    fn a_second_run_removes_stale_files_and_keeps_the_users() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        fs::write(folder.join("notes.csv"), "mine").unwrap();
        files(&["a.csv", "figures/b.svg", "results.json"], "first").replace(folder).unwrap();
        files(&["results.json"], "second").replace(folder).unwrap();
        let mut left: Vec<_> =
            fs::read_dir(folder).unwrap().map(|f| f.unwrap().file_name()).collect();
        left.sort();
        assert_eq!(left, [MANIFEST, "notes.csv", "results.json"]);
        assert_eq!(fs::read_to_string(folder.join("results.json")).unwrap(), "second");
    }

    #[test]
    fn a_failed_write_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        files(&["a.csv"], "first").replace(folder).unwrap();
        fs::create_dir(folder.join("b.csv")).unwrap();
        assert!(files(&["a.csv", "b.csv"], "second").replace(folder).is_err());
        assert_eq!(fs::read_to_string(folder.join("a.csv")).unwrap(), "first");
    }
}
