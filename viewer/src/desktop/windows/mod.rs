//! The Windows way: program identifiers, and the extensions' pointers to them, among the user's classes.

#[cfg(windows)]
pub mod current_user;

use std::io;

use crate::document::EXTENSIONS;

const PROGRAM_ID: &str = "QoiViewer.Image";
/// For the other formats, which Explorer must not call QOI images if the person picks the viewer for them.
const OTHER_PROGRAM_ID: &str = "QoiViewer.OtherImage";
const EXTENSION: &str = ".qoi";
/// The name of a key's unnamed value.
const DEFAULT: &str = "";
/// A value of our own key, which remembers who had the extension before.
const PREVIOUS: &str = "PreviousProgId";

/// `HKEY_CURRENT_USER\Software\Classes`. Removing what is not there succeeds.
trait Classes {
    fn get(&self, key: &str, name: &str) -> Option<String>;
    fn set(&mut self, key: &str, name: &str, value: &str) -> io::Result<()>;
    fn delete_value(&mut self, key: &str, name: &str) -> io::Result<()>;
    fn delete_tree(&mut self, key: &str) -> io::Result<()>;
    fn delete_if_empty(&mut self, key: &str) -> io::Result<()>;
}

/// Each extension that the viewer reads, and the identifier that it is offered under.
fn offers() -> impl Iterator<Item = (String, &'static str)> {
    let keys = EXTENSIONS.iter().map(|extension| format!(".{extension}"));
    keys.map(|key| if key == EXTENSION { (key, PROGRAM_ID) } else { (key, OTHER_PROGRAM_ID) })
}

fn open_with(extension: &str) -> String {
    format!(r"{extension}\OpenWithProgids")
}

fn associate(classes: &mut impl Classes, viewer: &str) -> io::Result<()> {
    for (id, kind) in [(PROGRAM_ID, "QOI image"), (OTHER_PROGRAM_ID, "Image")] {
        classes.set(id, DEFAULT, kind)?;
        classes.set(&format!(r"{id}\DefaultIcon"), DEFAULT, &format!(r#""{viewer}",0"#))?;
        classes.set(&format!(r"{id}\shell\open"), "FriendlyAppName", "QOI Viewer")?;
        classes.set(&format!(r"{id}\shell\open\command"), DEFAULT, &format!(r#""{viewer}" "%1""#))?;
    }
    if let Some(previous) = classes.get(EXTENSION, DEFAULT).filter(|owner| owner != PROGRAM_ID) {
        classes.set(PROGRAM_ID, PREVIOUS, &previous)?;
    }
    for (extension, id) in offers() {
        classes.set(&open_with(&extension), id, "")?;
    }
    classes.set(EXTENSION, DEFAULT, PROGRAM_ID)
}

fn dissociate(classes: &mut impl Classes) -> io::Result<()> {
    if classes.get(EXTENSION, DEFAULT).as_deref() == Some(PROGRAM_ID) {
        match classes.get(PROGRAM_ID, PREVIOUS) {
            Some(previous) => classes.set(EXTENSION, DEFAULT, &previous)?,
            None => classes.delete_value(EXTENSION, DEFAULT)?,
        }
    }
    for (extension, id) in offers() {
        classes.delete_value(&open_with(&extension), id)?;
        classes.delete_if_empty(&open_with(&extension))?;
        classes.delete_if_empty(&extension)?;
    }
    classes.delete_tree(OTHER_PROGRAM_ID)?;
    classes.delete_tree(PROGRAM_ID)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    type Values = BTreeMap<(String, String), String>;

    impl Classes for Values {
        fn get(&self, key: &str, name: &str) -> Option<String> {
            Values::get(self, &(key.into(), name.into())).cloned()
        }

        fn set(&mut self, key: &str, name: &str, value: &str) -> io::Result<()> {
            self.insert((key.into(), name.into()), value.into());
            Ok(())
        }

        fn delete_value(&mut self, key: &str, name: &str) -> io::Result<()> {
            self.remove(&(key.into(), name.into()));
            Ok(())
        }

        fn delete_tree(&mut self, root: &str) -> io::Result<()> {
            self.retain(|(key, _), _| key.split('\\').next() != Some(root));
            Ok(())
        }

        /// Here a key exists only through its values.
        fn delete_if_empty(&mut self, _: &str) -> io::Result<()> {
            Ok(())
        }
    }

    fn owned_by(program_id: &str) -> Values {
        Values::from([((EXTENSION.into(), DEFAULT.into()), program_id.into())])
    }

    #[test]
    fn the_extension_leads_to_a_quoted_command() {
        let mut classes = Values::new();
        associate(&mut classes, r"C:\My Tools\qoi-viewer.exe").unwrap();
        let program_id = Classes::get(&classes, ".qoi", "").unwrap();
        let command = Classes::get(&classes, &format!(r"{program_id}\shell\open\command"), "");
        assert_eq!(command.unwrap(), r#""C:\My Tools\qoi-viewer.exe" "%1""#);
    }

    #[test]
    fn another_format_is_offered_the_viewer_and_keeps_its_program() {
        let mut classes = Values::new();
        classes.set(".png", DEFAULT, "pngfile").unwrap();
        associate(&mut classes, "a.exe").unwrap();
        assert!(Classes::get(&classes, r".png\OpenWithProgids", OTHER_PROGRAM_ID).is_some());
        assert_eq!(Classes::get(&classes, ".png", DEFAULT).unwrap(), "pngfile");
        assert_eq!(Classes::get(&classes, ".tga", DEFAULT), None);
    }

    #[test]
    fn uninstalling_restores_what_two_installs_found() {
        for before in [Values::new(), owned_by("Gimp.Image")] {
            let mut classes = before.clone();
            associate(&mut classes, "a.exe").unwrap();
            associate(&mut classes, "b.exe").unwrap();
            dissociate(&mut classes).unwrap();
            assert_eq!(classes, before);
        }
    }

    #[test]
    fn uninstalling_leaves_a_later_owner_alone() {
        let mut classes = owned_by("Gimp.Image");
        associate(&mut classes, "a.exe").unwrap();
        classes.set(EXTENSION, DEFAULT, "Krita.Image").unwrap();
        dissociate(&mut classes).unwrap();
        assert_eq!(classes, owned_by("Krita.Image"));
    }
}
