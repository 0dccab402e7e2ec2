//! The codecs, each called the way its own documentation suggests.

use std::io::Cursor;
use std::ops::Deref;

use qoi_codec::{Channels, DecodeOptions, EncodeOptions, VectorLevel};
use zune_core::bit_depth::BitDepth;
use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::{DecoderOptions, EncoderOptions};

use crate::picture::Picture;
#[cfg(not(target_family = "wasm"))]
use crate::qoi_h::QoiH;

pub type Output = Box<dyn Deref<Target = [u8]>>;
type Coder<Input> = Box<dyn Fn(&Input) -> Output>;

pub struct Contestant {
    pub name: String,
    /// Otherwise it decodes its own output.
    pub writes_qoi: bool,
    pub encode: Coder<Picture>,
    pub decode: Coder<[u8]>,
}

impl Contestant {
    fn new<Bytes: Deref<Target = [u8]> + 'static>(
        name: &str,
        encode: impl Fn(&Picture) -> Bytes + 'static,
        decode: impl Fn(&[u8]) -> Bytes + 'static,
    ) -> Self {
        Self {
            name: name.to_owned(),
            writes_qoi: true,
            encode: Box::new(move |picture| Box::new(encode(picture))),
            decode: Box::new(move |file| Box::new(decode(file))),
        }
    }

    /// Ratios are to the faster of these.
    pub fn is_peer(&self) -> bool {
        matches!(self.name.as_str(), "qoi crate" | "rapid-qoi")
    }
}

pub fn all() -> Vec<Contestant> {
    let mut all: Vec<_> = VectorLevel::available().map(ours).collect();
    all.reverse();
    all.extend([qoi_crate(), rapid_qoi(), zune_qoi()]);
    #[cfg(not(target_family = "wasm"))]
    match QoiH::build() {
        Ok(library) => all.push(qoi_h(library)),
        Err(_) => eprintln!("qoi.h is left out: it needs a C compiler and the header"),
    }
    let copy = Contestant::new("plain copy", |picture| picture.pixels.clone(), <[u8]>::to_vec);
    all.extend([png(), copy].map(|other| Contestant { writes_qoi: false, ..other }));
    all
}

fn ours(level: VectorLevel) -> Contestant {
    Contestant::new(
        &format!("ours, {level:?}"),
        move |picture| EncodeOptions::new().max_level(level).encode(picture.header, &picture.pixels).unwrap(),
        move |file| DecodeOptions::new().max_level(level).decode(file).unwrap().into_pixels(),
    )
}

fn qoi_crate() -> Contestant {
    Contestant::new(
        "qoi crate",
        |Picture { header, pixels, .. }| qoi::encode_to_vec(pixels, header.width(), header.height()).unwrap(),
        |file| qoi::decode_to_vec(file).unwrap().1,
    )
}

fn rapid_qoi() -> Contestant {
    use rapid_qoi::{Colors, Qoi};
    Contestant::new(
        "rapid-qoi",
        |Picture { header, pixels, .. }| {
            let colors = if header.channels() == Channels::Rgb { Colors::Srgb } else { Colors::SrgbLinA };
            Qoi { width: header.width(), height: header.height(), colors }.encode_alloc(pixels).unwrap()
        },
        |file| Qoi::decode_alloc(file).unwrap().1,
    )
}

fn zune_qoi() -> Contestant {
    Contestant::new(
        "zune-qoi",
        |Picture { header, pixels, .. }| {
            let colors = if header.channels() == Channels::Rgb { ColorSpace::RGB } else { ColorSpace::RGBA };
            let (width, height) = (header.width() as usize, header.height() as usize);
            let mut file = Vec::new();
            let options = EncoderOptions::new(width, height, colors, BitDepth::Eight);
            zune_qoi::QoiEncoder::new(pixels, options).encode(&mut file).unwrap();
            file
        },
        |file| {
            let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
            zune_qoi::QoiDecoder::new_with_options(ZCursor::new(file), options).decode().unwrap()
        },
    )
}

#[cfg(not(target_family = "wasm"))]
fn qoi_h(library: QoiH) -> Contestant {
    let decoder = std::rc::Rc::new(library);
    let encoder = decoder.clone();
    Contestant::new(
        "qoi.h",
        move |picture| encoder.encode(picture.header, &picture.pixels),
        move |file| decoder.decode(file),
    )
}

fn png() -> Contestant {
    Contestant::new(
        "png crate, fast",
        |Picture { header, pixels, .. }| {
            let mut file = Vec::new();
            let mut encoder = png::Encoder::new(&mut file, header.width(), header.height());
            let is_rgb = header.channels() == Channels::Rgb;
            encoder.set_color(if is_rgb { png::ColorType::Rgb } else { png::ColorType::Rgba });
            encoder.set_compression(png::Compression::Fast);
            encoder.write_header().unwrap().write_image_data(pixels).unwrap();
            file
        },
        |file| {
            let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
            let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
            reader.next_frame(&mut pixels).unwrap();
            pixels
        },
    )
}
