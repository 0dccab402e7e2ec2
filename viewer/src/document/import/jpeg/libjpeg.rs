//! The calls into libjpeg.
//!
//! It reports missing pixels only as a warning, and TIFF must overrule its guess at the colours. The safe
//! wrappers allow neither.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_int, c_ulong};
use std::mem;
use std::panic::{self, AssertUnwindSafe};

use mozjpeg_sys::J_COLOR_SPACE::{JCS_CMYK, JCS_EXT_RGBA, JCS_RGB, JCS_UNKNOWN, JCS_YCbCr};
use mozjpeg_sys::{self as ffi, jpeg_common_struct, jpeg_decompress_struct, jpeg_error_mgr};

use crate::document::Warning;
use crate::document::import::fault::Fault;

#[derive(Clone, Copy)]
pub enum Output {
    Rgba,
    Cmyk,
    /// RGB, from YCbCr whatever the markers say.
    RgbOfYCbCr,
    /// The channels without any conversion.
    Stored,
}

/// Fills `pixels` with the picture's first rows. `tables` is empty, or a stream with tables that it lacks.
pub fn decode(
    tables: &[u8],
    file: &[u8],
    output: Output,
    row_bytes: usize,
    pixels: &mut [u8],
) -> Result<Option<Warning>, Fault> {
    // SAFETY: These are C structures of numbers and nullable pointers, which libjpeg expects to be zeroed.
    let (mut errors, mut state): (jpeg_error_mgr, jpeg_decompress_struct) = unsafe { mem::zeroed() };
    // SAFETY: This only fills in the structure.
    unsafe { ffi::jpeg_std_error(&mut errors) };
    errors.error_exit = Some(fail);
    errors.emit_message = Some(judge);
    state.common.err = &raw mut errors;

    let mut are_rows_read = false;
    let run = || {
        // SAFETY: The calls come in the order that libjpeg documents. The streams and `errors` outlive
        // `state`, and each row is checked to have the size that libjpeg writes.
        unsafe {
            ffi::jpeg_create_decompress(&mut state);
            for (stream, has_image) in [(tables, false), (file, true)] {
                if has_image || !stream.is_empty() {
                    let len = c_ulong::try_from(stream.len()).unwrap_or(c_ulong::MAX);
                    ffi::jpeg_mem_src(&mut state, stream.as_ptr(), len);
                    ffi::jpeg_read_header(&mut state, has_image.into());
                }
            }
            // Stray bytes among the headers touch no pixel.
            (*state.common.err).num_warnings = 0;
            (state.jpeg_color_space, state.out_color_space) = match output {
                Output::Rgba => (state.jpeg_color_space, JCS_EXT_RGBA),
                Output::Cmyk => (state.jpeg_color_space, JCS_CMYK),
                Output::RgbOfYCbCr => (JCS_YCbCr, JCS_RGB),
                Output::Stored => (JCS_UNKNOWN, JCS_UNKNOWN),
            };
            ffi::jpeg_calc_output_dimensions(&mut state);
            if state.output_width as usize * state.output_components as usize != row_bytes
                || (state.output_height as usize) < pixels.len() / row_bytes
            {
                return Err(Fault::unreadable("its JPEG data has another size than its header says"));
            }
            ffi::jpeg_start_decompress(&mut state);
            for row in pixels.chunks_exact_mut(row_bytes) {
                ffi::jpeg_read_scanlines(&mut state, &mut row.as_mut_ptr(), 1);
            }
            are_rows_read = true;
            if state.output_scanline == state.output_height {
                ffi::jpeg_finish_decompress(&mut state);
            }
            Ok((*state.common.err).num_warnings > 0)
        }
    };
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    // SAFETY: libjpeg allows this in any state, also after an error.
    unsafe { ffi::jpeg_destroy_decompress(&mut state) };
    let has_excess = match result.map_err(|payload| payload.downcast::<Fault>()) {
        Ok(has_excess) => has_excess?,
        Err(Ok(_)) if are_rows_read => true,
        Err(Ok(fault)) => return Err(*fault),
        Err(Err(payload)) => panic::resume_unwind(payload),
    };
    Ok(has_excess.then_some(Warning::ExcessData))
}

/// Sorts libjpeg's warnings into the harmless, the doubtful, which it counts, and damage.
unsafe extern "C-unwind" fn judge(state: &mut jpeg_common_struct, level: c_int) {
    // SAFETY: `decode` set the pointer, and nothing else uses it during this call.
    let errors = unsafe { &mut *state.err };
    match errors.msg_code as ffi::J_MESSAGE_CODE {
        // Mere tracing.
        _ if level >= 0 => {}
        // If pixels are missing at the end of the file, `JWRN_HIT_MARKER` follows.
        ffi::JWRN_JPEG_EOF | ffi::JWRN_JFIF_MAJOR | ffi::JWRN_ADOBE_XFORM | ffi::JWRN_NOT_SEQUENTIAL => {}
        ffi::JWRN_EXTRANEOUS_DATA => errors.num_warnings += 1,
        ffi::JWRN_HIT_MARKER => panic::resume_unwind(Box::new(Fault::CutShort)),
        // SAFETY: The state is the one that libjpeg passed.
        _ => unsafe { fail(state) },
    }
}

/// Unwinds through libjpeg, which is built to allow that, up to `decode`.
unsafe extern "C-unwind" fn fail(state: &mut jpeg_common_struct) {
    /// `JMSG_LENGTH_MAX`. The bindings declare a buffer that is shorter, and not mutable.
    type Message = [u8; 200];
    type Format = unsafe extern "C-unwind" fn(&mut jpeg_common_struct, &mut Message);
    let mut message: Message = [0; _];
    // SAFETY: `jpeg_std_error` set the function, whose true signature this is.
    unsafe {
        let format: Option<Format> = mem::transmute((*state.err).format_message);
        format.inspect(|format| format(state, &mut message));
    }
    let message = CStr::from_bytes_until_nul(&message).unwrap_or_default().to_string_lossy();
    panic::resume_unwind(Box::new(Fault::unreadable(message)))
}
