//! The reference codec, compiled from the system's `qoi.h` and loaded at run time.

#![allow(unsafe_code, reason = "it calls C")]

use std::ffi::{c_int, c_void};
use std::ops::Deref;
use std::process::Command;

use libloading::{Library, Symbol};
use qoi_codec::Header;

const SOURCE: &str = "
#define QOI_IMPLEMENTATION
#include <qoi.h>
void release(void *bytes) { free(bytes); }
";

#[repr(C)]
#[derive(Default)]
struct Description {
    width: u32,
    height: u32,
    channels: u8,
    colorspace: u8,
}

type Encode = unsafe extern "C" fn(*const c_void, *const Description, *mut c_int) -> *mut u8;
type Decode = unsafe extern "C" fn(*const c_void, c_int, *mut Description, c_int) -> *mut u8;
type Release = unsafe extern "C" fn(*mut u8);

pub struct QoiH(Library);

impl QoiH {
    /// Needs a C compiler and `qoi.h`, which Debian has in `libqoi-dev`.
    pub fn build() -> Result<Self, Box<dyn std::error::Error>> {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        let (source, library) = (folder.path().join("qoi.c"), folder.path().join("qoi.so"));
        std::fs::write(&source, SOURCE)?;
        let cc =
            Command::new("cc").args(["-O3", "-shared", "-fPIC", "-o"]).args([&library, &source]).output()?;
        if !cc.status.success() {
            return Err(String::from_utf8_lossy(&cc.stderr).into());
        }
        // SAFETY: the library is the source above, which runs nothing when it is loaded.
        Ok(Self(unsafe { Library::new(library) }?))
    }

    pub fn encode(&self, header: Header, pixels: &[u8]) -> Buffer {
        assert_eq!(Some(pixels.len()), header.decoded_len());
        let description = Description {
            width: header.width(),
            height: header.height(),
            channels: header.channels() as u8,
            colorspace: header.colorspace() as u8,
        };
        let mut len = 0;
        // SAFETY: the type is that of `qoi_encode`, and the pixels are as many as described.
        let start =
            unsafe { self.function::<Encode>("qoi_encode")(pixels.as_ptr().cast(), &description, &mut len) };
        self.buffer(start, len as usize)
    }

    pub fn decode(&self, file: &[u8]) -> Buffer {
        let (mut found, len) = (Description::default(), c_int::try_from(file.len()).expect("under 2 GB"));
        // SAFETY: the type is that of `qoi_decode`, which reads only `len` bytes.
        let start =
            unsafe { self.function::<Decode>("qoi_decode")(file.as_ptr().cast(), len, &mut found, 0) };
        self.buffer(start, found.width as usize * found.height as usize * usize::from(found.channels))
    }

    fn buffer(&self, start: *mut u8, len: usize) -> Buffer {
        assert!(!start.is_null(), "qoi.h failed");
        Buffer { start, len, release: *self.function("release") }
    }

    fn function<F>(&self, name: &str) -> Symbol<'_, F> {
        // SAFETY: each caller names a function of the source above, with its type.
        unsafe { self.0.get(name.as_bytes()) }.expect(name)
    }
}

/// Bytes that `qoi.h` allocated. They must be dropped before the library is.
pub struct Buffer {
    start: *mut u8,
    len: usize,
    release: Release,
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: `qoi.h` wrote `len` bytes there, and they live until `drop`.
        unsafe { std::slice::from_raw_parts(self.start, self.len) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the bytes came from the library's `malloc`, and are freed once.
        unsafe { (self.release)(self.start) }
    }
}
