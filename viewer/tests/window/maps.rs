//! The op map and the cost map, judged by the colours on screen.

use qoi_codec::OpKind;
use qoi_viewer::document::maps;

use crate::driver::Viewer;
use crate::pictures::{RED, SIX_OPS, drawn, flat, qoi};

const PIXEL_OF_EACH_OP: [([u32; 2], OpKind); 6] = [
    ([0, 0], OpKind::Rgb),
    ([3, 0], OpKind::Run),
    ([6, 0], OpKind::Diff),
    ([7, 0], OpKind::Luma),
    ([0, 1], OpKind::Index),
    ([2, 1], OpKind::Rgba),
];

/// Those of an exported map, but for RUN.
fn op_color(kind: OpKind) -> [u8; 3] {
    if kind == OpKind::Run { [72, 77, 87] } else { maps::op_color(kind) }
}

/// Those of an exported map, on a logarithmic scale.
fn cost_color(bits: f32) -> [u8; 3] {
    maps::cost_color(40.0 * (1.0 + bits).log(41.0))
}

fn luma([r, g, b]: [u8; 3]) -> u32 {
    (299 * u32::from(r) + 587 * u32::from(g) + 114 * u32::from(b)) / 1000
}

fn show_map(viewer: &mut Viewer, map: &str) {
    viewer.click(map);
    viewer.set_slider("Blend", 100.0);
}

#[test]
fn op_map_gives_each_pixel_the_colour_of_its_op() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    show_map(&mut viewer, "Op map");
    for (pixel, kind) in PIXEL_OF_EACH_OP {
        assert_eq!(viewer.color_of(pixel), op_color(kind), "{kind:?}");
        viewer.assert_says(&format!("Isolate {}", kind.name().to_uppercase()));
    }
    viewer.click("Picture");
    assert_eq!(viewer.color_of([0, 0]), [10, 20, 30]);
}

#[test]
fn blend_mixes_the_map_with_the_picture() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.click("Op map");
    viewer.set_slider("Blend", 0.0);
    assert_eq!(viewer.color_of([1, 1]), [58; 3], "the grey of 50, 60, 70");
    viewer.set_slider("Blend", 50.0);
    for ((shown, under), over) in viewer.color_of([1, 1]).into_iter().zip([58; 3]).zip(op_color(OpKind::Rgb))
    {
        assert!(shown.abs_diff(over.midpoint(under)) <= 1, "{shown} is not between {under} and {over}");
    }
}

#[test]
fn click_on_a_row_or_the_legend_isolates_that_op() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    let ops_in_colour = |viewer: &Viewer| {
        let shown =
            PIXEL_OF_EACH_OP.into_iter().filter(|&(pixel, kind)| viewer.color_of(pixel) == op_color(kind));
        shown.map(|(_, kind)| kind).collect::<Vec<_>>()
    };
    viewer.click("LUMA: ");
    viewer.set_slider("Blend", 100.0);
    assert_eq!(ops_in_colour(&viewer), [OpKind::Luma]);
    viewer.click("Isolate RUN");
    assert_eq!(ops_in_colour(&viewer), [OpKind::Run]);
    viewer.click("RUN: ");
    assert_eq!(ops_in_colour(&viewer).len(), 6);
}

#[test]
fn cost_map_shares_the_byte_of_a_run_among_its_pixels() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    show_map(&mut viewer, "Cost map");
    viewer.assert_says("Cost scale");
    for (pixel, bits) in [([0, 0], 32.0), ([3, 0], 1.6), ([6, 0], 8.0), ([7, 0], 16.0), ([2, 1], 40.0)] {
        assert_eq!(viewer.color_of(pixel), cost_color(bits), "{pixel:?}");
    }
}

#[test]
fn reduced_cost_map_shows_the_colour_of_the_average_cost() {
    // Pairs of equal pixels, far from the pair before and never in the index: RGB and RUN by turns.
    let image = drawn(2400, 400, |x, y| {
        [(x / 2 % 256) as u8, (x / 2 % 2 * 128 + 64) as u8, (y % 64 + x / 512 * 40) as u8]
    });
    let (mut viewer, _folder) = Viewer::on(qoi(&image));
    viewer.assert_says("RGB: Count 480,000");
    viewer.assert_says("RUN: Count 480,000");
    show_map(&mut viewer, "Cost map");
    while viewer.zoom() != "25%" {
        viewer.click("Zoom out");
    }
    assert_eq!(viewer.color_in_middle(), cost_color(20.0));
}

#[test]
fn run_is_darker_than_every_other_op_and_far_from_index() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    show_map(&mut viewer, "Op map");
    let [rgb, run, diff, luma_op, index, rgba] =
        PIXEL_OF_EACH_OP.map(|(pixel, _)| luma(viewer.color_of(pixel)));
    assert!([rgb, diff, luma_op, rgba].iter().all(|&other| other > run + 20));
    assert!(index > 2 * run);
}

#[test]
fn picture_is_grey_under_the_cost_map() {
    let (mut viewer, _folder) = Viewer::on(flat(RED));
    viewer.click("Cost map");
    viewer.set_slider("Blend", 0.0);
    assert_eq!(viewer.color_in_middle(), [81; 3]);
}
