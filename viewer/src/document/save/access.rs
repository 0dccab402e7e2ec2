//! Giving a new file the access rights of the one that it replaces.

use std::fs::{File, OpenOptions};
use std::io;

/// Creates a file that only its owner can read, as the old one may be private.
pub(super) fn private() -> OpenOptions {
    #[cfg_attr(not(unix), allow(unused_mut))]
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}

/// Closes `old`, as Windows may refuse to replace a file that is open.
pub(super) fn copy(old: File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};

        copy_extended_attributes(&old, new);
        // Only root may give a file away. Others can still keep a group that they belong to.
        let (owner, group) = (Some(metadata.uid()), Some(metadata.gid()));
        let _ = fchown(new, owner, group).or_else(|_| fchown(new, None, group));
    }
    // File systems without permissions refuse any change, but there the two files are alike already.
    if new.metadata()?.permissions() == metadata.permissions() {
        Ok(())
    } else {
        new.set_permissions(metadata.permissions())
    }
}

/// They hold Linux's access control lists, and the tags and ratings of file managers.
#[cfg(unix)]
fn copy_extended_attributes(old: &File, new: &File) {
    use xattr::FileExt;

    let names = old.list_xattr().into_iter().flatten();
    // The system sets those itself, and some vouch for the old content.
    for name in names.filter(|name| !name.as_encoded_bytes().starts_with(b"security.")) {
        if let Ok(Some(value)) = old.get_xattr(&name) {
            let _ = new.set_xattr(&name, &value);
        }
    }
}
