use super::*;

pub fn files(names: &[&str], contents: &str) -> Files {
    let mut files = Files::default();
    names.iter().for_each(|name| files.add(*name, contents));
    files
}

/// `name=contents` of what is not hidden.
pub fn listing(folder: &Path) -> Vec<String> {
    let describe = |entry: fs::DirEntry| {
        let contents = fs::read_to_string(entry.path()).unwrap_or_default();
        format!("{}={contents}", entry.file_name().display())
    };
    let entries = fs::read_dir(folder).unwrap().flatten().map(describe);
    let mut shown: Vec<_> = entries.filter(|entry| !entry.starts_with('.')).collect();
    shown.sort();
    shown
}

#[test]
fn a_second_run_removes_what_the_first_wrote_and_nobody_changed() {
    let scratch = tempfile::tempdir().unwrap();
    let (path, folder) = (scratch.path(), Folder::new(scratch.path(), &[]));
    folder.replace(&files(&["a", "edited", "figures/b", "read", RESULTS], "first")).unwrap();
    fs::write(path.join("notes"), "mine").unwrap();
    fs::write(path.join("edited"), "mine").unwrap();
    Folder::new(path, &[path.join("figures/../read")])
        .replace(&files(&[RESULTS], "second"))
        .unwrap();
    assert_eq!(listing(path), ["edited=mine", "notes=mine", "read=first", "results.json=second"]);
}

#[test]
fn a_file_in_the_way_changes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let (path, folder) = (scratch.path(), Folder::new(scratch.path(), &[]));
    folder.replace(&files(&["a"], "first")).unwrap();
    fs::write(path.join("b"), "mine").unwrap();
    for blocked in ["b", "b/c"] {
        let refusal = folder.replace(&files(&["a", blocked], "second")).unwrap_err();
        assert!(refusal.to_string().contains("`b`"), "{refusal}");
    }
    assert_eq!(listing(path), ["a=first", "b=mine"]);
}

#[test]
fn the_first_releases_list_and_litter_are_understood() {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path();
    fs::create_dir(path.join(".writingAb12Cd")).unwrap();
    let left =
        [(".quakewall-files", "a\nb\n../c"), ("a", "old"), ("b", "old"), (".writingAb12Cd/0", "")];
    left.iter().for_each(|(name, contents)| fs::write(path.join(name), contents).unwrap());
    Folder::new(path, &[]).replace(&files(&["a"], "new")).unwrap();
    assert_eq!(listing(path), ["a=new"]);
    assert!(!path.join(".writingAb12Cd").exists());
}
