//! Where a watch is set: on a folder, because one on a file goes silent once the file is replaced by a rename.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

/// Linux gives up on a chain of links at the same length.
const MOST_LINKS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// Under its real name.
    pub folder: PathBuf,
    /// Tells the folder from another that takes its name.
    identity: u64,
    /// The one file that matters. In lower case, as a file system may ignore case and report its own spelling.
    name: Option<String>,
}

impl Place {
    pub fn whole_folder(folder: &Path) -> Option<Self> {
        let folder = fs::canonicalize(folder).ok()?;
        Some(Self { identity: identity(&folder)?, folder, name: None })
    }

    /// Those of `path` and of each link that it leads through. `None` if a folder is missing.
    pub fn along_links(path: &Path) -> Option<Vec<Self>> {
        let mut places = Vec::new();
        let mut next = Some(path.to_owned());
        while let Some(path) = next.filter(|_| places.len() < MOST_LINKS) {
            let place = Self { name: Some(lower_case_name(&path)?), ..Self::whole_folder(path.parent()?)? };
            next = fs::read_link(&path).ok().map(|target| place.folder.join(target));
            places.push(place);
        }
        Some(places)
    }

    pub fn holds(&self, file: &Path) -> bool {
        file.parent() == Some(&self.folder) && (self.name.is_none() || self.name == lower_case_name(file))
    }
}

fn lower_case_name(path: &Path) -> Option<String> {
    Some(path.file_name()?.to_string_lossy().to_lowercase())
}

fn identity(folder: &Path) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;

        let metadata = fs::metadata(folder).ok()?;
        (metadata.dev(), metadata.ino()).hash(&mut hasher);
    }
    #[cfg(windows)]
    same_file::Handle::from_path(folder).ok()?.hash(&mut hasher);
    Some(hasher.finish())
}
