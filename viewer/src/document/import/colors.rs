//! What becomes of the colours that a file declares.

use super::picture::Picture;
use crate::document::profile::{ColorModel, Declaration};
use crate::document::{ColorProfile, Warning};

/// Leaves the picture in RGB, and gives the profile that its values are then in, unless that is sRGB.
pub(super) fn settle(picture: &mut Picture) -> Option<ColorProfile> {
    let metadata = &picture.metadata;
    let declaration = match (metadata.color_tags, &metadata.icc) {
        // PNG ranks code points above a profile, and a profile above the older tags.
        (Some(points @ Declaration::CodePoints { .. }), _) => Some(points),
        (_, Some(icc)) => Some(Declaration::Icc(icc)),
        (tags, None) => tags,
    };
    let profile = declaration.and_then(|declaration| {
        let profile = ColorProfile::new(declaration, picture.model);
        profile.inspect_err(|_| picture.warnings.push(Warning::UnusableProfile)).ok()?
    });
    if picture.model != ColorModel::Cmyk {
        return profile;
    }
    // Inks have no RGB values to keep, so their profile is always applied.
    match profile {
        Some(profile) => profile.to_srgb(&mut picture.pixels),
        None => picture.pixels.as_chunks_mut().0.iter_mut().for_each(|inks| *inks = approximate(*inks)),
    }
    let alphas = std::mem::take(&mut picture.alpha_of_inks).into_iter().chain(std::iter::repeat(255));
    picture.alphas().zip(alphas).for_each(|(alpha, stored)| *alpha = stored);
    None
}

/// Takes each ink to absorb one primary, and black all three.
fn approximate(inks: [u8; 4]) -> [u8; 4] {
    let [cyan, magenta, yellow, black] = inks.map(|ink| u16::from(255 - ink));
    [cyan, magenta, yellow, 0].map(|light| ((light * black + 127) / 255) as u8)
}
