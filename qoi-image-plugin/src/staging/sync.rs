//! Waiting for the disk, as far as the file system can.

use std::fs::File;
use std::io;

/// Fails if the content could not be stored, but not because the file system cannot tell.
pub fn sync(file: &File) -> io::Result<()> {
    first_supported(&[
        &|| file.sync_all(),
        // On macOS the first is `F_FULLFSYNC`, which SMB shares refuse.
        #[cfg(unix)]
        &|| Ok(rustix::fs::fsync(file)?),
    ])
}

fn first_supported(ways: &[&dyn Fn() -> io::Result<()>]) -> io::Result<()> {
    ways.iter().map(|way| way()).find(|result| !result.as_ref().is_err_and(is_unsupported)).unwrap_or(Ok(()))
}

fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = {
        use rustix::io::Errno;
        [Errno::NOTSUP, Errno::INVAL, Errno::NOTTY].map(Errno::raw_os_error)
    };
    #[cfg(windows)]
    let codes = {
        use windows_sys::Win32::Foundation::{ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED};
        [ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED].map(u32::cast_signed)
    };
    #[cfg(not(any(unix, windows)))]
    let codes = [];
    error.kind() == io::ErrorKind::Unsupported
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind::{StorageFull, Unsupported};

    use super::*;

    #[test]
    fn a_refused_way_gives_way_to_the_next_and_a_failed_one_does_not() {
        let (refused, failed) = (|| Err(Unsupported.into()), || Err(StorageFull.into()));
        assert!(first_supported(&[&refused, &refused]).is_ok());
        assert!(first_supported(&[&|| Ok(()), &failed]).is_ok());
        assert_eq!(first_supported(&[&refused, &failed]).unwrap_err().kind(), StorageFull);
        assert_eq!(first_supported(&[&failed, &|| Ok(())]).unwrap_err().kind(), StorageFull);
    }
}
