//! GameMaker's textures, alone and in `data.win`.

use serde_json::json;

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn each_kind_of_texture_file_gives_its_page() {
    for name in ["page.fioq", "page.2zoq", "page-old.2zoq", "data.win"] {
        let sandbox = Sandbox::with("a.qoi", sample(name));
        assert!(sandbox.picture_of("a.qoi") == decoded(&sample("page-1.png")), "{name}");
        assert_eq!(sandbox.qoi("stats --json a.qoi").succeeds_silently().json_lines()[0]["format"], "fioq");
    }
    let sandbox = Sandbox::with("a", sample("page.2zoq"));
    let wrapping = json!({"layers": ["bzip2"], "inner_bytes": 8635, "outer_bytes": 2217});
    assert_eq!(sandbox.qoi("stats --json a").json_lines()[0]["wrapping"], wrapping);
}

#[test]
fn textures_are_extracted_as_qoi_1_from_a_pipe_too() {
    let sandbox = Sandbox::new();
    sandbox.qoi_reading("extract - out", &sample("data.win")).succeeds();
    assert_eq!(sandbox.extracted(), ["page-1.png", "page-2.png"].map(|name| as_qoi(&decoded(&sample(name)))));
}

#[test]
fn every_length_of_entry_is_read_with_one_texture_or_several() {
    let textures = [sample("page.fioq"), sample("page-2.png"), sample("page-old.2zoq")];
    let pages = ["page-1.png", "page-2.png", "page-1.png"].map(|name| decoded(&sample(name)));
    for entry_len in [8, 12, 16, 28] {
        for count in [1, 3] {
            let sandbox = Sandbox::with("a", game_data(entry_len, &textures[..count]));
            sandbox.qoi("extract a out").succeeds();
            assert!(sandbox.extracted().iter().map(|file| decoded(file)).eq(pages[..count].iter().cloned()));
        }
    }
}

#[test]
fn a_texture_that_cannot_be_read_is_named_and_the_next_is_the_default() {
    let packed = sample("page.2zoq");
    for (texture, cause) in [
        (b"DDS |".to_vec(), "a DDS texture is not supported"),
        (with_bit_flipped(&packed, 22), "bzip2 data"),
        (with_bit_flipped(&packed, 4), "not the texture that its header announces"),
        (sample("page-1.png")[..500].to_vec(), "the PNG has no end"),
    ] {
        let sandbox = Sandbox::with("a", game_data(16, &[texture, sample("page-2.png")]));
        sandbox.qoi("extract a out").exits(1).says("image 1: ").says(cause);
        assert_eq!(sandbox.files_in("out"), ["a-000002.qoi"]);
        assert!(sandbox.picture_of("a") == decoded(&sample("page-2.png")));
    }
}

#[test]
fn a_cut_file_gives_the_textures_before_the_cut() {
    for len in [2432, 3000] {
        let sandbox = Sandbox::with("a", &sample("data.win")[..len]);
        sandbox.qoi("extract a out").exits(1).says("cut short");
        assert_eq!(sandbox.files_in("out"), ["a-000001.qoi"]);
    }
}

#[test]
fn a_file_without_textures_says_why() {
    let mut countless = sample("data.win");
    countless[40..44].fill(0xff);
    for (file, cause) in [
        (game_data(8, &[]), "holds no texture"),
        (countless, "table of textures"),
        (b"FORM\0\0\0\x20AIFFCOMM\0\0".to_vec(), "its magic bytes are \"FORM\""),
    ] {
        Sandbox::with("a", file).qoi("convert a b.png").exits(1).says(cause);
    }
}
