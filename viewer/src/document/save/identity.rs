//! Telling before anything is written whether two paths lead to one file.

use std::collections::{HashMap, HashSet};
use std::path::{self, Path, PathBuf};

use qoi_image_plugin::staging::follow_links;

/// Whether the system's usual file systems ignore case.
const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// Equal for two paths that lead to the same file, or will once it is saved, on the system's usual file systems.
pub fn identity(path: &Path) -> PathBuf {
    let resolved = resolve(path);
    if IGNORES_CASE { lower_case(&resolved) } else { resolved }
}

/// Like [`identity`] for each path, on any file system: one that holds names that differ only in case is tried out.
pub fn identities<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Vec<PathBuf> {
    identities_with(paths.into_iter().map(resolve).collect(), ignores_case)
}

fn identities_with(paths: Vec<PathBuf>, ignores_case: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let mut spellings: HashMap<PathBuf, HashSet<&PathBuf>> = HashMap::new();
    for path in &paths {
        spellings.entry(lower_case(path)).or_default().insert(path);
    }
    let mut answers = HashMap::new();
    let identity = |path: &PathBuf| {
        let lower = lower_case(path);
        let folder = || path.ancestors().skip(1).find(|folder| folder.is_dir()).unwrap_or(path).to_owned();
        let is_one = spellings[&lower].len() > 1
            && *answers.entry(folder()).or_insert_with_key(|folder| ignores_case(folder));
        if is_one { lower } else { path.clone() }
    };
    paths.iter().map(identity).collect()
}

fn resolve(path: &Path) -> PathBuf {
    let target = follow_links(path).and_then(path::absolute).unwrap_or_else(|_| path.to_owned());
    let from = |known: &Path| {
        let to_come = target.strip_prefix(known).ok()?;
        Some(known.canonicalize().ok()?.components().chain(to_come.components()).collect())
    };
    target.ancestors().find_map(from).unwrap_or_else(|| target.clone())
}

fn lower_case(path: &Path) -> PathBuf {
    path.to_str()
        .map_or_else(|| path.as_os_str().to_ascii_lowercase().into(), |text| text.to_lowercase().into())
}

/// FAT does so on Linux too.
fn ignores_case(folder: &Path) -> bool {
    let probe = tempfile::Builder::new().prefix(".qoi-").suffix(".tmp").tempfile_in(folder);
    probe.map_or(IGNORES_CASE, |probe| probe.path().with_extension("TMP").exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_in_case_are_one_only_where_the_file_system_ignores_it() {
        let root = tempfile::tempdir().unwrap();
        let fat = root.path().join("fat");
        std::fs::create_dir(&fat).unwrap();
        let names = ["fat/new/é.qoi", "fat/NEW/É.qoi", "a.qoi", "A.qoi"].map(|name| root.path().join(name));
        let found = identities_with(names.to_vec(), |folder| folder == fat);
        assert_eq!(found[0], found[1]);
        assert_ne!(found[2], found[3]);
    }

    #[test]
    fn trying_out_a_folder_finds_what_it_does_and_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let answer = ignores_case(folder.path());
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        std::fs::write(folder.path().join("a"), "").unwrap();
        assert_eq!(answer, folder.path().join("A").exists());
    }
}
