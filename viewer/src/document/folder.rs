//! The pictures of a folder, in the order that a person would put them.

use std::cmp::Ordering;
use std::ffi::OsStr;
use std::fs::{self, DirEntry, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::container::Compression;
use super::source::SIGNATURE_BYTES;
use super::{Source, has_image_extension};

/// Lists the pictures directly in `folder` in natural order, leaving out hidden files.
pub fn pictures(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut pictures = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if !entry.file_name().as_encoded_bytes().starts_with(b".") && is_picture(&entry, &path) {
            pictures.push((sort_name(&path), path));
        }
    }
    pictures.sort_unstable_by(|a, b| order_by_name((&a.0, &a.1), (&b.0, &b.1)));
    Ok(pictures.into_iter().map(|(_, path)| path).collect())
}

/// Orders by file name without regard to case, and with `frame2` before `frame10`.
pub fn natural_order(a: &Path, b: &Path) -> Ordering {
    order_by_name((&sort_name(a), a), (&sort_name(b), b))
}

fn sort_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn order_by_name(a: (&str, &Path), b: (&str, &Path)) -> Ordering {
    alphanumeric_sort::compare_str(a.0, b.0).then_with(|| a.1.cmp(b.1))
}

/// Whether the name is an image's or a compressed QOI file's. G-code and game data are opened only by name.
pub fn is_named_like_a_picture(path: &Path) -> bool {
    has_image_extension(path) || Compression::for_path(path).is_some()
}

/// The file's name without its extension, of which `a.qoi.zst` has two.
pub fn stem(path: &Path) -> &OsStr {
    let stem = path.file_stem().unwrap_or_default();
    Compression::for_path(path).and_then(|_| Path::new(stem).file_stem()).unwrap_or(stem)
}

/// Goes by the extension where there is one, so that listing a large folder reads next to no files.
fn is_picture(entry: &DirEntry, path: &Path) -> bool {
    // The listing itself tells the type of all but links.
    let is_file =
        || entry.file_type().is_ok_and(|kind| kind.is_file() || kind.is_symlink() && path.is_file());
    match path.extension() {
        Some(_) => is_named_like_a_picture(path) && is_file(),
        None => is_file() && starts_like_a_picture(path),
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
    fn compressed_qoi_is_listed_but_other_containers_are_not() {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a.qoi.zst", "b.QOI.GZ", "c.qoi.lz4", "d.tar.gz", "e.gcode", "data.win"] {
            fs::write(folder.path().join(name), b"").unwrap();
        }
        assert_eq!(names_in(folder.path()), ["a.qoi.zst", "b.QOI.GZ", "c.qoi.lz4"]);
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
