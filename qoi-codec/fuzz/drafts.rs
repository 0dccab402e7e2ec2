//! The draft formats: decoded whole, refused in pieces, and written again.

use qoi_codec::Format;

use crate::case::Case;
use crate::decode::assert_decoded_as_by_the_model;
use crate::incremental::assert_streamed_as_by_the_model;
use crate::reference;

pub fn fuzz(input: &[u8]) {
    let case = Case::new(&[Format::Draft12, Format::Draft14], input);
    assert_streamed_as_by_the_model(&case);
    let Some(image) = assert_decoded_as_by_the_model(&case) else { return };

    let file = qoi_codec::encode_draft(image.header(), image.pixels()).unwrap();
    let reading = reference::read(&file).unwrap();
    assert_eq!((reading.format, reading.damage), (Format::Draft14, None));
    assert!(reading.pixels(reading.channels) == image.pixels(), "the draft written has other pixels");
    assert_eq!(qoi_codec::decode_header(&file), Ok(image.header()));
}
