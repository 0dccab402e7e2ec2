//! Writing PNG.

use std::io::Write;

use qoi_codec::{Channels, Header};

use super::{Cancel, ExportError, without_alpha};

pub(super) fn encode(header: Header, rgba: &[u8], cancel: Cancel) -> Result<Vec<u8>, ExportError> {
    /// Most of the higher levels' gain, in a fraction of their time.
    const DEFLATE_LEVEL: u8 = 2;
    const CHUNK_BYTES: usize = 64 << 10;

    let has_alpha = header.channels() == Channels::Rgba;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, header.width(), header.height());
    encoder.set_color(if has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
    encoder.set_deflate_compression(png::DeflateCompression::Level(DEFLATE_LEVEL));
    encoder.set_filter(png::Filter::Adaptive);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(CHUNK_BYTES)?;
    for row in rgba.chunks_exact(header.width() as usize * 4) {
        cancel.check()?;
        let written = if has_alpha { rows.write_all(row) } else { rows.write_all(&without_alpha(row)) };
        written.map_err(png::EncodingError::from)?;
    }
    rows.finish()?;
    writer.finish()?;
    Ok(bytes)
}
