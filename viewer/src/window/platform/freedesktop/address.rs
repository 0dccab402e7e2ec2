//! `file:` addresses, which carry a path's bytes whether or not they are text.

use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};

/// The type of a list of addresses, on the clipboard or in a drop.
pub const LIST: &str = "text/uri-list";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub fn of(absolute: &Path) -> String {
    format!("file://{}", percent_encode(absolute.as_os_str().as_bytes(), ESCAPED))
}

/// `None` for anything but a file on this machine.
pub fn path(address: &[u8]) -> Option<PathBuf> {
    let rest = address.strip_prefix(b"file:")?;
    let path = match rest.strip_prefix(b"//") {
        Some(rest) => {
            let (host, path) = rest.split_at(rest.iter().position(|&byte| byte == b'/')?);
            let machine = rustix::system::uname();
            [b"", b"localhost".as_slice(), machine.nodename().to_bytes()].contains(&host).then_some(path)?
        }
        None => rest,
    };
    Some(OsString::from_vec(percent_decode(path).collect()).into())
}

pub fn paths(list: &[u8]) -> Vec<PathBuf> {
    list.split(|byte| b"\r\n\0".contains(byte)).filter_map(path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_survives_its_address() {
        let name = PathBuf::from(OsString::from_vec(b"/a b/#1,100%\n\xe9.qoi".to_vec()));
        assert_eq!(of(&name), "file:///a%20b/%231%2C100%25%0A%E9.qoi");
        assert_eq!(path(of(&name).as_bytes()), Some(name));
    }

    #[test]
    fn list_gives_only_the_files_of_this_machine() {
        let list = b"# file:///no\r\nfile:///a\r\nhttps://example.org/b\nfile://far.invalid/c\nfile://localhost/d\nfile:/e\0";
        assert_eq!(paths(list), ["/a", "/d", "/e"].map(PathBuf::from));
    }
}
