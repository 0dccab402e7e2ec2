//! Owner, mode and extended attributes.

use std::fs::{File, OpenOptions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};

use xattr::FileExt;

pub(super) fn limit(options: &mut OpenOptions, old: &File) -> io::Result<()> {
    // The new file starts in another group, so its group and the rest get only what the old one gives both.
    let mode = old.metadata()?.mode();
    let for_all = mode & (mode >> 3) & 0o7;
    options.mode(0o600 | for_all << 3 | for_all);
    Ok(())
}

pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    // Only root may give a file away. Others can still keep a group that they belong to.
    let (owner, group) = (Some(metadata.uid()), Some(metadata.gid()));
    let _ = fchown(new, owner, group).or_else(|_| fchown(new, None, group));
    copy_extended_attributes(old, new);
    // File systems without permissions, such as FAT, refuse any change. That matters only if it exposes the file.
    new.set_permissions(metadata.permissions()).or_else(|refusal| {
        let gained = new.metadata()?.mode() & !metadata.mode() & 0o077;
        if gained == 0 { Ok(()) } else { Err(refusal) }
    })
}

/// They hold Linux's access control lists, and the tags and ratings of file managers.
fn copy_extended_attributes(old: &File, new: &File) {
    let names = old.list_xattr().into_iter().flatten();
    // The system sets those itself, and some vouch for the old content.
    for name in names.filter(|name| !name.as_encoded_bytes().starts_with(b"security.")) {
        if let Ok(Some(value)) = old.get_xattr(&name) {
            let _ = new.set_xattr(&name, &value);
        }
    }
}
