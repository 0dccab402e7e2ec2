//! `check` and `diff` on containers.

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn check_finds_a_fault_far_from_the_default_image() {
    let (stream, page) = (gzip(&frames(3).concat()), sample("page.2zoq"));
    for (file, cause) in [
        (with_bit_flipped(&stream, stream.len() - 8), "image 3: the gzip data fails its checksum"),
        (game_data(8, &[page.clone(), page.clone(), with_bit_flipped(&page, 22)]), "image 3: the bzip2 data"),
    ] {
        let sandbox = Sandbox::with("a", file);
        sandbox.qoi("check a").exits(1).says(cause);
        sandbox.qoi("check --image 1 a").succeeds_silently().prints("a: ok");
    }
    Sandbox::with("a", stream).qoi("check --strict a").succeeds_silently();
}

#[test]
fn check_takes_the_qoi_thumbnail_beside_a_larger_png() {
    let sandbox = Sandbox::with("a", gcode(&[as_png(&sprite(30, 30)), one_of_each_op()]));
    sandbox.qoi("check a").succeeds_silently().prints("a: ok");
}

#[test]
fn diff_compares_the_picked_image() {
    let sandbox = Sandbox::with("data.win", sample("data.win"));
    sandbox.write("page.png", sample("page-2.png"));
    sandbox.qoi("diff --image 2 data.win page.png").succeeds();
    sandbox.qoi("diff data.win page.png").exits(1);
}
