//! The list of a file's images, as the window uses it.

use qoi_viewer::document::{self, Contents, Document};

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn images_come_in_any_order() {
    let images = frames(4);
    for (file, default, has_frames) in [
        (images.concat(), 0, true),
        (gzip(&images.concat()), 0, true),
        (gcode(&images).into_bytes(), 3, false),
    ] {
        let sandbox = Sandbox::with("a", file);
        let contents = Contents::open(&sandbox.path("a")).unwrap();
        assert_eq!(
            (contents.count(), contents.default_index(), contents.has_frames()),
            (4, default, has_frames)
        );
        assert_eq!(contents.faults(), []);
        assert_eq!(document::dimensions(&sandbox.path("a")), Some((16 + default as u32, 12)));
        for index in [2, 3, 0, 1, 1] {
            assert_eq!(*contents.image(index).unwrap().qoi_bytes().unwrap(), images[index]);
        }
        assert!(contents.image(4).is_err());
    }
}

#[test]
fn a_frame_of_a_plain_stream_is_read_without_those_before_it() {
    let (images, mut file) = (frames(3), frames(3).concat());
    let sandbox = Sandbox::with("a", &file);
    let contents = Contents::open(&sandbox.path("a")).unwrap();
    file[..images[0].len() + images[1].len()].fill(0);
    sandbox.write("a", file);
    assert_eq!(*contents.image(2).unwrap().qoi_bytes().unwrap(), images[2]);
}

#[test]
fn a_lone_image_is_read_once_and_is_the_document_of_its_file() {
    let trailing = [&one_of_each_op()[..], b"note"].concat();
    for file in [trailing, as_png(&sprite(5, 5)), one_of_each_op()[..20].to_vec(), sample("page.2zoq")] {
        let sandbox = Sandbox::with("a", &file);
        let contents = Contents::open(&sandbox.path("a")).unwrap();
        std::fs::remove_file(sandbox.path("a")).unwrap();
        let (listed, opened) = (contents.image(0).unwrap(), Document::from_bytes(file).unwrap());
        assert_eq!((contents.count(), contents.faults()), (1, &[][..]));
        assert_eq!((listed.pixels(), listed.stored_bytes()), (opened.pixels(), opened.stored_bytes()));
    }
}

#[test]
fn a_texture_comes_with_its_wrapping() {
    let sandbox = Sandbox::with("a", sample("data.win"));
    let page = Contents::open(&sandbox.path("a")).unwrap().image(1).unwrap();
    assert_eq!(page.pixels(), decoded(&sample("page-2.png")).as_raw());
    assert_eq!(page.wrapping().unwrap().name(), "bzip2 in GameMaker");
}

#[test]
fn a_cut_image_is_listed_and_opens_with_its_damage() {
    for file in [frames(2).concat(), gzip(&frames(2).concat()), gcode(&frames(2)).into_bytes()] {
        let sandbox = Sandbox::with("a", &file[..file.len() - 80]);
        let contents = Contents::open(&sandbox.path("a")).unwrap();
        assert_eq!((contents.count(), contents.default_index(), contents.faults().len()), (2, 0, 1));
        assert!(contents.image(1).unwrap().damage().is_some() && contents.intact_image(1).is_err());
    }
}
