//! What the window asks of a file dialog, and what can come of it.

use std::path::PathBuf;

use crate::document::{EXTENSIONS, container};

pub struct Prompt {
    pub title: &'static str,
    pub wanted: Wanted,
    /// Where the dialog starts.
    pub folder: Option<PathBuf>,
}

pub enum Wanted {
    Files,
    Folder,
    NewFile { name: String, extensions: Vec<&'static str> },
}

#[derive(Debug, PartialEq, Eq)]
#[cfg_attr(any(windows, target_os = "macos"), allow(dead_code, reason = "their dialogs cannot fail"))]
pub enum Choice {
    /// With the extension of the format that was picked, if the dialog tells it.
    Paths(Vec<PathBuf>, Option<&'static str>),
    Cancelled,
    /// The answer that some dialogs give both to Esc and to their own failure, with the failure's cause.
    ClosedOrFailed(String),
    Failed(String),
    NoDialog,
}

/// Whose dialog it is.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code, reason = "a system has only some, and the tests cover all")]
pub enum Toolkit {
    Portal,
    Zenity,
    Windows,
    MacOs,
}

/// A line in a dialog's list of formats.
#[derive(Debug, PartialEq, Eq)]
pub struct Filter {
    pub name: String,
    /// `*` stands for any file.
    pub extensions: Vec<String>,
}

impl Filter {
    fn new(name: &str, extensions: &[&str]) -> Self {
        Self { name: name.to_owned(), extensions: extensions.iter().map(|&text| text.to_owned()).collect() }
    }
}

impl Wanted {
    pub fn filters(&self, toolkit: Toolkit) -> Vec<Filter> {
        match (self, toolkit) {
            // macOS merges the filters into one, and takes `*` literally. Files are known by content anyway.
            (Self::Folder, _) | (Self::Files, Toolkit::MacOs) => Vec::new(),
            (Self::Files, _) => vec![
                Filter::new("Images", &[EXTENSIONS, container::EXTENSIONS].concat()),
                Filter::new("All files", &["*"]),
            ],
            // zenity does not tell which filter was picked, so it must not offer a choice.
            (Self::NewFile { extensions, .. }, Toolkit::Zenity) => {
                vec![Filter::new(&format!(".{}", extensions.join(", .")), extensions)]
            }
            (Self::NewFile { extensions, .. }, _) => extensions
                .iter()
                // macOS has no types for extensions of two parts.
                .filter(|extension| toolkit != Toolkit::MacOs || !extension.contains('.'))
                .map(|extension| Filter::new(&extension.to_uppercase(), &[extension]))
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn formats(toolkit: Toolkit) -> Vec<String> {
        let wanted = Wanted::NewFile { name: "a.qoi".into(), extensions: vec!["qoi", "png", "qoi.gz"] };
        wanted.filters(toolkit).into_iter().map(|filter| filter.extensions.join(" ")).collect()
    }

    #[test]
    fn macos_opens_any_file_without_a_literal_star() {
        assert_eq!(Wanted::Files.filters(Toolkit::MacOs), []);
        assert_eq!(Wanted::Files.filters(Toolkit::Windows).last().unwrap().extensions, ["*"]);
    }

    #[test]
    fn formats_are_a_choice_only_where_the_choice_is_heard() {
        assert_eq!(formats(Toolkit::Portal), ["qoi", "png", "qoi.gz"]);
        assert_eq!(formats(Toolkit::MacOs), ["qoi", "png"]);
        assert_eq!(formats(Toolkit::Zenity), ["qoi png qoi.gz"]);
    }
}
