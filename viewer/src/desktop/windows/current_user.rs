//! The real registry.

use std::ffi::c_void;
use std::path::Path;
use std::{io, ptr};

use windows_registry::{CURRENT_USER, Key};

use super::{Classes, associate, dissociate};
use crate::desktop::{DesktopError, path_text};

pub fn install(viewer: &Path) -> Result<Vec<String>, DesktopError> {
    let viewer = path_text(viewer)?;
    change_classes(|classes| associate(classes, viewer))?;
    Ok(vec![
        "If you once chose another program for them, Windows keeps it: pick QOI Viewer under \"Open with\""
            .into(),
    ])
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

    fn delete_if_empty(&mut self, key: &str) -> io::Result<()> {
        let is_empty = self.open(key).and_then(|key| Ok(key.keys()?.count() + key.values()?.count() == 0));
        if is_empty.unwrap_or(false) { self.delete_tree(key) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_real_registry_is_left_with_no_key_of_ours_and_all_of_the_others() {
        let name = format!(r"Software\qoi-viewer-test-{}", std::process::id());
        let mut classes = CURRENT_USER.create(&name).unwrap();
        classes.set(".png", "", "pngfile").unwrap();
        associate(&mut classes, "a.exe").unwrap();
        dissociate(&mut classes).unwrap();
        let keys = |key| classes.open(key).unwrap().keys().unwrap().collect::<Vec<_>>();
        let left = (keys(""), keys(".png"), classes.get(".png", ""));
        CURRENT_USER.remove_tree(&name).unwrap();
        assert_eq!(left, (vec![".png".to_owned()], Vec::new(), Some("pngfile".to_owned())));
    }
}
