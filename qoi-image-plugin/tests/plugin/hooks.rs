//! Which of `image`'s calls reach the plugin. They are given a draft, which only the plugin reads.

use std::fs;
use std::io::Cursor;

use image::{DynamicImage, ImageFormat, ImageReader};

use crate::pictures::{ByteOrder, encode, short_draft, stripes};

fn draft() -> (Vec<u8>, DynamicImage) {
    qoi_image_plugin::register();
    let picture = image::RgbaImage::from_pixel(3, 2, image::Rgba([10, 20, 30, 255]));
    (short_draft(ByteOrder::Big, 3, 2, &[0xfe, 10, 20, 30, 0x44]), picture.into())
}

#[test]
fn a_path_reaches_the_plugin_by_its_extension_in_any_case() {
    let ((file, picture), folder) = (draft(), tempfile::tempdir().unwrap());
    for name in ["a.qoi", "b.QOI", "c.Qoi"] {
        let path = folder.path().join(name);
        fs::write(&path, &file).unwrap();
        assert_eq!(image::open(&path).unwrap(), picture, "{name}");
        assert_eq!(ImageReader::open(&path).unwrap().decode().unwrap(), picture, "{name}");
        assert_eq!(image::image_dimensions(&path).unwrap(), (3, 2), "{name}");
    }
}

#[test]
fn a_guessed_format_reaches_the_plugin_whatever_the_name() {
    let ((file, picture), folder) = (draft(), tempfile::tempdir().unwrap());
    for name in ["misnamed.png", "no-extension"] {
        let path = folder.path().join(name);
        fs::write(&path, &file).unwrap();
        let reader = ImageReader::open(&path).unwrap().with_guessed_format().unwrap();
        assert_eq!(reader.format(), Some(ImageFormat::Qoi));
        assert_eq!(reader.decode().unwrap(), picture, "{name}");
    }
    assert_eq!(image::load_from_memory(&file).unwrap(), picture);
}

#[test]
fn registering_again_changes_nothing_and_other_formats_still_load() {
    let (file, picture) = draft();
    qoi_image_plugin::register();
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).unwrap();
    assert_eq!(image::load_from_memory(png.get_ref()).unwrap(), picture);
    assert_eq!(image::load_from_memory(&file).unwrap(), picture);
}

#[test]
fn a_named_format_goes_to_the_codec_of_image_if_it_has_one() {
    assert!(image::load_from_memory_with_format(&draft().0, ImageFormat::Qoi).is_err());

    let picture = stripes(50, 30);
    let read = image::load_from_memory_with_format(&encode(&picture), ImageFormat::Qoi);
    assert_eq!(read.ok(), ImageFormat::Qoi.reading_enabled().then(|| picture.clone()));
    let written = picture.write_to(Cursor::new(Vec::new()), ImageFormat::Qoi);
    assert_eq!(written.is_ok(), ImageFormat::Qoi.writing_enabled());
}
