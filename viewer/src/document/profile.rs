//! The colours that a file declares, and the way from them to sRGB.

use std::sync::Arc;

use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, DataColorSpace, Layout, MatrixCoefficients, ProfileText,
    TransferCharacteristics, Transform8BitExecutor, TransformOptions,
};

use super::text::plain;

/// Colours other than sRGB's, ready to be converted.
pub struct ColorProfile {
    name: String,
    transform: Transform,
}

enum Transform {
    /// From four channels, RGBA or CMYK, to RGBA.
    Colors(Arc<Transform8BitExecutor>),
    /// The sRGB value of each stored one.
    Greys(Box<[u8; 256]>),
}

/// How a file says what its values mean.
#[derive(Clone, Copy)]
pub(super) enum Declaration<'a> {
    Icc(&'a [u8]),
    /// The numbers of primaries and of a transfer function in ITU-T H.273.
    CodePoints {
        primaries: u8,
        transfer: u8,
    },
    /// The power that linear light was raised to, and the x and y of white, red, green and blue.
    /// What is absent is as in sRGB.
    Tags {
        gamma: Option<f32>,
        primaries: Option<[[f32; 2]; 4]>,
    },
}

/// What the stored channels are, which a profile must agree with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ColorModel {
    Grey,
    Rgb,
    Cmyk,
}

/// A declaration that is damaged, describes other channels, or is of high dynamic range.
pub(super) struct Unusable;

impl ColorProfile {
    /// Gives `None` where the colours are those of sRGB.
    pub(super) fn new(declaration: Declaration, model: ColorModel) -> Result<Option<Self>, Unusable> {
        let (source, name) = describe(declaration).ok_or(Unusable)?;
        // These need a choice of brightness and a tone curve, which no profile makes for us.
        let is_hdr = |cicp: CicpProfile| {
            use TransferCharacteristics::{Hlg, Smpte2084};
            matches!(cicp.transfer_characteristics, Smpte2084 | Hlg)
        };
        if source.cicp.is_some_and(is_hdr) {
            return Err(Unusable);
        }
        let srgb = moxcms::ColorProfile::new_srgb();
        let between =
            |from, to| source.create_transform_8bit(from, &srgb, to, TransformOptions::default()).ok();
        let transform = match (source.color_space, model) {
            (DataColorSpace::Rgb, ColorModel::Rgb | ColorModel::Grey)
            | (DataColorSpace::Cmyk, ColorModel::Cmyk) => {
                between(Layout::Rgba, Layout::Rgba).map(Transform::Colors)
            }
            (DataColorSpace::Gray, ColorModel::Grey) => {
                between(Layout::Gray, Layout::Gray).and_then(|greys| {
                    let (stored, mut table) = (std::array::from_fn::<_, 256, _>(|grey| grey as u8), [0; 256]);
                    greys.transform(&stored, &mut table).ok()?;
                    Some(Transform::Greys(Box::new(table)))
                })
            }
            _ => None,
        };
        let profile = Self { name, transform: transform.ok_or(Unusable)? };
        Ok(profile.changes_colors().then_some(profile))
    }

    /// What to call it: "Display P3".
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Converts whole pixels in place. Alpha stays, and colours that sRGB lacks are clipped.
    pub fn to_srgb(&self, rgba: &mut [u8]) {
        const BLOCK_BYTES: usize = 4096;
        match &self.transform {
            Transform::Colors(transform) => {
                let mut stored = [0; BLOCK_BYTES];
                for block in rgba.chunks_mut(BLOCK_BYTES) {
                    let stored = &mut stored[..block.len()];
                    stored.copy_from_slice(block);
                    transform.transform(stored, block).expect("whole pixels");
                }
            }
            Transform::Greys(table) => {
                for [colors @ .., _] in rgba.as_chunks_mut::<4>().0 {
                    *colors = colors.map(|grey| table[usize::from(grey)]);
                }
            }
        }
    }

    /// The many profiles of sRGB share neither a name nor their exact numbers, so this goes by effect.
    fn changes_colors(&self) -> bool {
        const LEVELS: [u8; 6] = [0, 16, 64, 128, 192, 255];
        const ROUNDING: u8 = 2;
        let level = |index: usize| LEVELS[index % LEVELS.len()];
        let stored: Vec<u8> =
            (0..6 * 6 * 6).flat_map(|i| [level(i), level(i / 6), level(i / 36), 255]).collect();
        let mut converted = stored.clone();
        self.to_srgb(&mut converted);
        stored.iter().zip(converted).any(|(stored, converted)| stored.abs_diff(converted) > ROUNDING)
    }
}

fn describe(declaration: Declaration) -> Option<(moxcms::ColorProfile, String)> {
    match declaration {
        Declaration::Icc(bytes) => {
            let profile = moxcms::ColorProfile::new_from_slice(bytes).ok()?;
            let name = profile.description.as_ref().and_then(name_in);
            Some((profile, name.unwrap_or_else(|| "an unnamed profile".to_owned())))
        }
        Declaration::CodePoints { primaries, transfer } => {
            let profile = moxcms::ColorProfile::new_from_cicp(CicpProfile {
                color_primaries: primaries.try_into().ok()?,
                transfer_characteristics: transfer.try_into().ok()?,
                matrix_coefficients: MatrixCoefficients::Identity,
                full_range: true,
            });
            let name = match primaries {
                1 => "Rec. 709".to_owned(),
                9 => "Rec. 2020".to_owned(),
                12 => "Display P3".to_owned(),
                _ => format!("H.273 primaries {primaries}"),
            };
            profile.red_trc.is_some().then_some((profile, name))
        }
        Declaration::Tags { gamma, primaries } => {
            let mut profile = moxcms::ColorProfile::new_srgb();
            let mut name = Vec::new();
            profile.cicp = None;
            if let Some(gamma) = gamma {
                let power = Some(gamma.recip()).filter(|power| (0.1..=10.0).contains(power))?;
                let curve = Some(moxcms::ToneReprCurve::Parametric(vec![power]));
                (profile.red_trc, profile.green_trc, profile.blue_trc) =
                    (curve.clone(), curve.clone(), curve);
                name.push(format!("gamma {power:.1}"));
            }
            if let Some(primaries) = primaries {
                let [white, red, green, blue] = primaries.map(|[x, y]| Chromaticity::new(x, y));
                profile.update_rgb_colorimetry(white.to_xyyb(), ColorPrimaries { red, green, blue });
                profile.profile_volume().filter(|volume| volume.is_normal())?;
                name.push("the file's own primaries".to_owned());
            }
            Some((profile, name.join(" and ")))
        }
    }
}

fn name_in(description: &ProfileText) -> Option<String> {
    const MOST_CHARACTERS: usize = 60;
    let text = match description {
        ProfileText::PlainString(text) => text,
        ProfileText::Description(text) => &text.ascii_string,
        ProfileText::Localizable(texts) => {
            &texts.iter().find(|text| text.language == "en").or(texts.first())?.value
        }
    };
    let name: String = text.split('\0').next()?.trim().chars().take(MOST_CHARACTERS).collect();
    (!name.is_empty()).then(|| plain(name.as_bytes()))
}
