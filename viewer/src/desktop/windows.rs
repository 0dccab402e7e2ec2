//! The Windows way: a program identifier, and the extension's pointers to it, among the user's classes.

use std::io;

const PROGRAM_ID: &str = "QoiViewer.Image";
const EXTENSION: &str = ".qoi";
const OPEN_WITH: &str = r".qoi\OpenWithProgids";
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
}

fn associate(classes: &mut impl Classes, viewer: &str) -> io::Result<()> {
    classes.set(PROGRAM_ID, DEFAULT, "QOI image")?;
    classes.set(&format!(r"{PROGRAM_ID}\shell\open"), "FriendlyAppName", "QOI Viewer")?;
    classes.set(&format!(r"{PROGRAM_ID}\shell\open\command"), DEFAULT, &format!(r#""{viewer}" "%1""#))?;
    if let Some(previous) = classes.get(EXTENSION, DEFAULT).filter(|owner| owner != PROGRAM_ID) {
        classes.set(PROGRAM_ID, PREVIOUS, &previous)?;
    }
    classes.set(OPEN_WITH, PROGRAM_ID, "")?;
    classes.set(EXTENSION, DEFAULT, PROGRAM_ID)
}

fn dissociate(classes: &mut impl Classes) -> io::Result<()> {
    if classes.get(EXTENSION, DEFAULT).as_deref() == Some(PROGRAM_ID) {
        match classes.get(PROGRAM_ID, PREVIOUS) {
            Some(previous) => classes.set(EXTENSION, DEFAULT, &previous)?,
            None => classes.delete_value(EXTENSION, DEFAULT)?,
        }
    }
    classes.delete_value(OPEN_WITH, PROGRAM_ID)?;
    classes.delete_tree(PROGRAM_ID)
}

#[cfg(windows)]
pub mod current_user {
    use std::ffi::c_void;
    use std::path::Path;
    use std::{io, ptr};

    use windows_registry::{CURRENT_USER, Key};

    use super::{Classes, associate, dissociate};
    use crate::desktop::{DesktopError, path_text};

    pub fn install(viewer: &Path) -> Result<Vec<String>, DesktopError> {
        let viewer = path_text(viewer)?;
        change_classes(|classes| associate(classes, viewer))?;
        Ok(vec!["If you once chose another program for them, Windows keeps it: pick QOI Viewer under \"Open with\"".into()])
    }

    pub fn uninstall() -> Result<Vec<String>, DesktopError> {
        change_classes(dissociate).map(|()| Vec::new())
    }

    fn change_classes(change: impl FnOnce(&mut Key) -> io::Result<()>) -> Result<(), DesktopError> {
        let classes = CURRENT_USER.create(r"Software\Classes").map_err(io::Error::other);
        classes.and_then(|mut classes| change(&mut classes)).map_err(DesktopError::Registry)?;
        tell_explorer();
        Ok(())
    }

    #[allow(unsafe_code)]
    fn tell_explorer() {
        #[link(name = "shell32")]
        unsafe extern "system" {
            fn SHChangeNotify(event: i32, flags: u32, first: *const c_void, second: *const c_void);
        }
        const SHCNE_ASSOCCHANGED: i32 = 0x0800_0000;
        const SHCNF_IDLIST: u32 = 0;
        // SAFETY: this event takes no items, and is documented to be sent with two null pointers.
        unsafe { SHChangeNotify(SHCNE_ASSOCCHANGED, SHCNF_IDLIST, ptr::null(), ptr::null()) }
    }

    impl Classes for Key {
        fn get(&self, key: &str, name: &str) -> Option<String> {
            self.open(key).ok()?.get_string(name).ok()
        }

        fn set(&mut self, key: &str, name: &str, value: &str) -> io::Result<()> {
            self.create(key).and_then(|key| key.set_string(name, value)).map_err(io::Error::other)
        }

        fn delete_value(&mut self, key: &str, name: &str) -> io::Result<()> {
            if self.get(key, name).is_none() {
                return Ok(());
            }
            self.create(key).and_then(|key| key.remove_value(name)).map_err(io::Error::other)
        }

        fn delete_tree(&mut self, key: &str) -> io::Result<()> {
            if self.open(key).is_err() {
                return Ok(());
            }
            self.remove_tree(key).map_err(io::Error::other)
        }
    }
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
