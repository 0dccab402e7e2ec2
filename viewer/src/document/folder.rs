//! The pictures of a folder, in the order that a person would put them.

use std::cmp::Ordering;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::source::SIGNATURE_BYTES;
use super::{Source, has_image_extension};

/// Lists the pictures directly in `folder` in natural order, leaving out hidden files.
pub fn pictures(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if !entry.file_name().as_encoded_bytes().starts_with(b".") && is_picture(&path) {
            paths.push(path);
        }
    }
    paths.sort_by(|a, b| natural_order(a, b));
    Ok(paths)
}

/// Orders by file name without regard to case, and with `frame2` before `frame10`.
pub fn natural_order(a: &Path, b: &Path) -> Ordering {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    alphanumeric_sort::compare_str(name(a), name(b)).then_with(|| a.cmp(b))
}

/// Goes by the extension where there is one, so that listing a large folder reads next to no files.
fn is_picture(path: &Path) -> bool {
    match path.extension() {
        Some(_) => has_image_extension(path) && path.is_file(),
        None => path.is_file() && starts_like_a_picture(path),
    }
}

fn starts_like_a_picture(path: &Path) -> bool {
    let mut start = Vec::new();
    File::open(path).and_then(|file| file.take(SIGNATURE_BYTES as u64).read_to_end(&mut start)).is_ok()
        && Source::recognise(&start).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        let name = |path: PathBuf| path.file_name().unwrap().to_string_lossy().into_owned();
        pictures(folder).unwrap().into_iter().map(name).collect()
    }

    #[test]
    fn numbers_sort_by_value_and_case_is_ignored() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["frame10.qoi", "Frame9.PNG", "frame2.qoi", "Zebra.tga", "apple.jpeg"] {
            fs::write(folder.path().join(name), b"").unwrap();
        }
        assert_eq!(
            names_in(folder.path()),
            ["apple.jpeg", "frame2.qoi", "Frame9.PNG", "frame10.qoi", "Zebra.tga"]
        );
    }

    #[test]
    fn only_visible_pictures_are_listed() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("folder.qoi")).unwrap();
        for (name, content) in
            [("._a.qoi", "qoif"), ("notes.txt", "qoif"), ("Makefile", "all:"), ("dump", "qoif")]
        {
            fs::write(folder.path().join(name), content).unwrap();
        }
        assert_eq!(names_in(folder.path()), ["dump"]);
    }
}
