//! Writing WebP, with libwebp.

use qoi_codec::{Channels, Header};

use super::{Cancel, ExportError, without_alpha};
use crate::document::is_opaque;

pub(super) fn encode(
    header: Header,
    rgba: &[u8],
    config: webpx::EncoderConfig,
    cancel: Cancel,
) -> Result<Vec<u8>, ExportError> {
    let rgb;
    let encoder = if header.channels() == Channels::Rgb && !is_opaque(rgba) {
        rgb = without_alpha(rgba);
        webpx::Encoder::new_rgb(&rgb, header.width(), header.height())
    } else {
        webpx::Encoder::new_rgba(rgba, header.width(), header.height())
    };
    encoder.config(config).encode(cancel).or_else(|error| {
        cancel.check()?;
        Err(error.error().clone().into())
    })
}

impl From<webpx::Error> for ExportError {
    fn from(error: webpx::Error) -> Self {
        use webpx::EncodingError as Cause;
        match error {
            webpx::Error::EncodeFailed(Cause::Partition0Overflow | Cause::PartitionOverflow) => {
                Self::TooDetailed
            }
            webpx::Error::EncodeFailed(Cause::OutOfMemory | Cause::BitstreamOutOfMemory)
            | webpx::Error::OutOfMemory => Self::OutOfMemory,
            other => Self::WebP(other),
        }
    }
}

impl webpx::Stop for Cancel<'_> {
    fn check(&self) -> Result<(), webpx::StopReason> {
        Cancel::check(*self).map_err(|_| webpx::StopReason::Cancelled)
    }
}
