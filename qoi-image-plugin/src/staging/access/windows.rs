//! The access control list, for which the standard library has no call.
#![allow(unsafe_code)]

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use std::{io, ptr};

use tempfile::NamedTempFile;
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetKernelObjectSecurity, SE_DACL_AUTO_INHERIT_REQ, SE_DACL_AUTO_INHERITED,
    SetKernelObjectSecurity,
};

const READ_CONTROL_AND_WRITE_DAC: u32 = 0x0006_0000;

pub(super) fn copy(old: &File, new: &NamedTempFile) -> io::Result<()> {
    // A file system that has no lists may refuse the question.
    let Ok(list) = AccessList::of(old) else { return Ok(()) };
    // Most files only inherit their folder's list, and on a share we may have no right to set one.
    if AccessList::of(new.as_file())? == list { Ok(()) } else { list.give_to(new.path()) }
}

/// A self-relative security descriptor that holds only the list. Its words keep it aligned.
#[derive(Debug, PartialEq)]
struct AccessList(Vec<u32>);

impl AccessList {
    fn of(file: &File) -> io::Result<Self> {
        let (handle, mut bytes) = (file.as_raw_handle(), 0);
        // SAFETY: the handle is open, and with a length of 0 only the length needed is written.
        unsafe { GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, ptr::null_mut(), 0, &mut bytes) };
        let mut words = vec![0; bytes.div_ceil(4).max(1) as usize];
        let buffer = words.as_mut_ptr().cast();
        // SAFETY: the handle is open, and the buffer holds `bytes` bytes.
        match unsafe { GetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, buffer, bytes, &mut bytes) }
        {
            0 => Err(io::Error::last_os_error()),
            _ => Ok(Self(words)),
        }
    }

    fn give_to(mut self, path: &Path) -> io::Result<()> {
        let file = File::options().access_mode(READ_CONTROL_AND_WRITE_DAC).open(path)?;
        // The first word's upper half is the flags. Unless asked, Windows forgets that the list follows its folder's.
        if self.0[0] >> 16 & u32::from(SE_DACL_AUTO_INHERITED) != 0 {
            self.0[0] |= u32::from(SE_DACL_AUTO_INHERIT_REQ) << 16;
        }
        let descriptor = self.0.as_mut_ptr().cast();
        // SAFETY: the handle is open, and the descriptor is a whole one.
        match unsafe { SetKernelObjectSecurity(file.as_raw_handle(), DACL_SECURITY_INFORMATION, descriptor) }
        {
            0 => Err(io::Error::last_os_error()),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::staging::{Existing, Staged};

    /// Full control for everyone, which no temporary folder hands down.
    fn open_to_all() -> AccessList {
        let descriptor = [0x9004_0001, 0, 0, 0, 20];
        let list = [0x001c_0002, 1];
        let entry = [0x0014_0000, 0x001f_01ff, 0x0000_0101, 0x0100_0000, 0];
        AccessList([&descriptor[..], &list, &entry].concat())
    }

    #[test]
    fn a_replaced_file_keeps_its_access_list() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.qoi");
        let list = || AccessList::of(&File::open(&path).unwrap()).unwrap();
        File::create(&path).unwrap();
        let inherited = list();
        open_to_all().give_to(&path).unwrap();
        let own = list();
        assert_ne!(own, inherited);
        Staged::new(&path).unwrap().commit(Existing::Replace).unwrap();
        assert_eq!(list(), own);
    }
}
