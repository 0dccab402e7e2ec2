//! The diagnosis: of any bytes, and of a faulty encoder's file against its picture.

use qoi_codec::diagnosis::{Diagnosis, Reference};
use qoi_codec::{Channels, DecodeOptions, Finding, Format, Image};

use crate::case::{Case, MAX_PIXELS};
use crate::encoder::{Encoder, Picture};
use crate::mistakes::{IN_THE_TABLE, STYLES};

pub fn fuzz(input: &[u8]) {
    let Some((&[style, first, second, harm, place, value], input)) = input.split_first_chunk() else {
        return;
    };
    let file = Case::new(&[Format::Qoi, Format::Qoi, Format::Qoi, Format::Draft14], input).file;
    let options = DecodeOptions::new().max_pixels(MAX_PIXELS).channels(Channels::Rgba);
    let image = options.recover(&file).ok().map(|recovered| recovered.into_image());
    assert_consistent(&file, None);
    let Some(image) = image else { return };
    assert_consistent(&file, Some(&image));

    // The file's pixels, through an encoder with up to two mistakes.
    let mut encoder = Encoder::with(STYLES[usize::from(style) % STYLES.len()].1);
    let mistakes = [first, second].map(|choice| IN_THE_TABLE.get(usize::from(choice % 128)));
    mistakes.iter().flatten().for_each(|(_, _, change)| change(&mut encoder));
    let pixels = image.pixels().as_chunks().0.to_vec();
    let mut file = encoder.encode(&Picture { width: image.header().width() as usize, channels: 4, pixels });
    let place = file.len() * usize::from(place) / 256;
    match harm {
        ..208 => {}
        208..224 => file.truncate(place),
        224..240 => drop(file.remove(place)),
        240.. => file[place] = value,
    }
    assert_consistent(&file, Some(&image));
    let alone = assert_consistent(&file, None);

    // Text mode and a run bias can by chance give the file of another picture. These two cannot.
    if let ([Some((cause, ..)), None], ..208, Some(repaired)) = (mistakes, harm, alone.repaired())
        && matches!(*cause, "little-endian-header" | "unflushed-run")
        && alone.causes().iter().all(|named| named.kind().name() == *cause)
    {
        assert_eq!(options.decode(repaired).unwrap().pixels(), image.pixels());
    }
}

/// What holds for any bytes: a sound file is not blamed, and a repaired one is sound.
fn assert_consistent(file: &[u8], image: Option<&Image>) -> Diagnosis {
    let diagnosis = Diagnosis::new(file, image.map(|it| Reference::new(it.header(), it.pixels()).unwrap()));
    let options = DecodeOptions::new().max_pixels(MAX_PIXELS).channels(Channels::Rgba);
    let is_sound =
        qoi_codec::statistics(file).is_ok_and(|it| !it.findings().iter().any(Finding::casts_doubt));
    if is_sound && image.is_none_or(|image| options.decode(file).as_ref() == Ok(image)) {
        assert_eq!(diagnosis.causes(), []);
    }
    if let Some(repaired) = diagnosis.repaired() {
        assert!(!diagnosis.causes().is_empty() && qoi_codec::statistics(repaired).is_ok());
        assert_eq!(Diagnosis::new(repaired, None).causes(), []);
    }
    assert!(diagnosis.causes().iter().all(|cause| cause.to_string().ends_with('.')));
    diagnosis
}
