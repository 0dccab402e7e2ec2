//! Zoom, pan, and the ways to look at a picture.

use std::time::Duration;

use eframe::egui::{Event, Key, Modifiers, vec2};

use crate::driver::Viewer;
use crate::pictures::{Folder, RED, SIX_OPS, drawn, flat, qoi, row_of_ops};

/// The pixel of [`SIX_OPS`] that is 200, 100, 50 at half alpha.
const TRANSLUCENT: [u32; 2] = [2, 1];

fn large() -> Vec<u8> {
    qoi(&drawn(1712, 600, |_, _| RED))
}

#[test]
fn keys_and_buttons_zoom() {
    let (mut viewer, _folder) = Viewer::on(large());
    assert_eq!(viewer.zoom(), "50%");
    for (key, zoom) in
        [(Key::Plus, "75%"), (Key::Num1, "100%"), (Key::Plus, "200%"), (Key::F, "50%"), (Key::Minus, "38%")]
    {
        viewer.press(key);
        assert_eq!(viewer.zoom(), zoom);
    }
    for (button, zoom) in [("Actual size", "100%"), ("Zoom in", "200%"), ("Fit", "50%"), ("Zoom out", "38%")]
    {
        viewer.click(button);
        assert_eq!(viewer.zoom(), zoom);
    }
}

#[test]
fn ctrl_with_plus_zooms_the_picture_and_not_the_interface() {
    let (mut viewer, _folder) = Viewer::on(large());
    let canvas = viewer.canvas();
    viewer.press_with(Modifiers::COMMAND, Key::Plus);
    assert_eq!((viewer.zoom().as_str(), viewer.canvas()), ("75%", canvas));
}

#[test]
fn wheel_pinch_and_keys_zoom_at_the_pointer() {
    let (mut viewer, _folder) = Viewer::on(flat(RED));
    let pointer = viewer.place_of([50, 10]) + vec2(4.0, 4.0);
    let gestures: [&dyn Fn(&mut Viewer); 3] = [
        &|viewer| viewer.turn_wheel(pointer, 120.0),
        &|viewer| viewer.send([Event::PointerMoved(pointer), Event::Zoom(1.5)]),
        &|viewer| {
            viewer.point_at(pointer);
            viewer.press(Key::Plus);
        },
    ];
    for (gesture, zoom) in gestures.into_iter().zip(["2600%", "3900%", "4800%"]) {
        gesture(&mut viewer);
        assert_eq!((viewer.zoom().as_str(), viewer.pixel_at(pointer)), (zoom, [50, 10]));
    }
}

#[test]
fn drag_pans() {
    let (mut viewer, _folder) = Viewer::on(large());
    viewer.press(Key::Num1);
    let middle = viewer.canvas().center();
    let [x, y] = viewer.pixel_at(middle);
    viewer.drag(middle, middle + vec2(-200.0, 40.0));
    assert_eq!(viewer.pixel_at(middle), [x + 200, y - 40]);
}

#[test]
fn actual_size_is_one_physical_pixel_on_a_dense_display() {
    let folder = Folder::new();
    let mut viewer = Viewer::launch(&[folder.write("a.qoi", flat(RED))], None, 2.0);
    viewer.press(Key::Num1);
    assert_eq!(viewer.picture_rect().size(), vec2(32.0, 24.0));
}

#[test]
fn magnified_pixels_get_a_grid_and_then_their_values() {
    let (mut viewer, _folder) = Viewer::on(qoi(&drawn(8, 2, |_, _| RED)));
    let look_at = |viewer: &mut Viewer, zoom: &str| {
        while viewer.zoom() != zoom {
            viewer.press(Key::Minus);
        }
        let mut border = viewer.place_of([3, 0]);
        border.x = viewer.picture_rect().center().x;
        let has_grid = [-0.5, 0.5].into_iter().any(|side| viewer.color_at(border + vec2(side, 0.0)) != RED);
        (has_grid, viewer.painted_text().iter().any(|text| text == "R 200\nG  30\nB  30\nA 255"))
    };
    assert_eq!(look_at(&mut viewer, "6400%"), (true, true));
    assert_eq!(look_at(&mut viewer, "1600%"), (true, false));
    assert_eq!(look_at(&mut viewer, "800%"), (false, false));
}

#[test]
fn reduced_stripes_stay_an_even_grey_while_panned() {
    let (mut viewer, _folder) = Viewer::on(qoi(&drawn(1712, 600, |x, _| [(x % 2 * 200) as u8; 3])));
    let middle = viewer.canvas().center();
    for distance in [20.0, 20.5, 21.25] {
        viewer.drag(middle, middle + vec2(distance, 0.0));
        assert_eq!(viewer.color_in_middle(), [100; 3]);
    }
}

#[test]
fn each_channel_can_be_seen_alone() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    for (view, color) in [
        ("Red channel", [200; 3]),
        ("Green channel", [100; 3]),
        ("Blue channel", [50; 3]),
        ("Alpha channel", [128; 3]),
        ("Ignore alpha", [200, 100, 50]),
    ] {
        viewer.menu(&format!("View > Channels > {view}"));
        assert_eq!(viewer.color_of(TRANSLUCENT), color, "{view}");
    }
    // The status bar names the view, and leads back.
    viewer.click("Ignore alpha");
    assert_ne!(viewer.color_of(TRANSLUCENT), [200, 100, 50]);
}

#[test]
fn checkerboard_black_or_white_shows_behind_alpha() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    let two_squares =
        |viewer: &Viewer| [0.0, 8.0].map(|x| viewer.color_at(viewer.place_of(TRANSLUCENT) + vec2(x, 0.0)));
    let [first, second] = two_squares(&viewer);
    assert_ne!(first, second);
    viewer.menu("View > Behind alpha > Black");
    assert_eq!(two_squares(&viewer), [[100, 50, 25]; 2]);
    viewer.menu("View > Behind alpha > White");
    assert_eq!(two_squares(&viewer), [[227, 177, 152]; 2]);
}

#[test]
fn linear_switch_changes_what_is_shown_but_not_what_is_read() {
    let (mut viewer, _folder) = Viewer::on(row_of_ops(1, &[0xfe, 128, 0, 255]));
    viewer.menu("View > Interpret as linear");
    assert_eq!(viewer.color_of([0, 0]), [188, 0, 255]);
    viewer.click_at(viewer.place_of([0, 0]));
    viewer.assert_says("RGBA 128, 0, 255, 255");
}

#[test]
fn themes_are_light_and_dark() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    for (theme, is_light) in [("Light", true), ("Dark", false)] {
        viewer.menu(&format!("View > Theme > {theme}"));
        assert_eq!(viewer.color_at(viewer.rect("Total: ").center())[0] > 128, is_light);
    }
}

#[test]
fn keys_toggle_the_inspector_full_screen_and_the_list_of_keys() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.press(Key::I);
    viewer.assert_silent_on("Total: ");
    viewer.press(Key::F11);
    assert!(viewer.is_full_screen());
    assert_eq!(viewer.canvas().size(), vec2(1280.0, 720.0));
    viewer.press(Key::Escape);
    assert!(!viewer.is_full_screen());
    viewer.click("Inspector");
    viewer.assert_says("Total: ");

    viewer.press_with(Modifiers::SHIFT, Key::Questionmark);
    viewer.assert_says("Full screen: F11");
    viewer.press(Key::Escape);
    viewer.assert_silent_on("Full screen: F11");
}

#[test]
fn image_is_copied_whole_whatever_the_zoom() {
    let (mut viewer, _folder) = Viewer::on(large());
    viewer.menu("Edit > Copy image");
    assert_eq!(viewer.copied_image_size(), Some([1712, 600]));
}

#[test]
fn no_page_overlaps_its_text_or_moves_the_picture_down_to_the_smallest_window() {
    let mut viewer = Viewer::empty();
    viewer.click("Try the sample");
    viewer.click_at(viewer.canvas().center());
    for size in [vec2(1280.0, 720.0), vec2(1100.0, 600.0), vec2(760.0, 480.0)] {
        viewer.resize(size);
        let canvas = viewer.canvas();
        for label in
            ["Breakdown", "Op map", "Pixel", "Ops", "Cost map", "Charts", "Diff", "Formats", "Measure"]
        {
            viewer.click(label);
            viewer.assert_no_text_overlaps();
            assert_eq!(viewer.canvas(), canvas, "{label}");
        }
        viewer.assert_says("Cost scale");
    }
}

#[test]
fn window_that_is_forced_narrow_keeps_the_picture_and_then_gets_its_inspector_back() {
    let (mut viewer, _folder) = Viewer::on(&SIX_OPS[..25]);
    viewer.click("Op map");
    viewer.resize(vec2(300.0, 200.0));
    assert_eq!(viewer.canvas().width(), 300.0);
    viewer.resize(vec2(1280.0, 720.0));
    viewer.assert_says("Total: ");
}

#[test]
fn idle_window_asks_for_no_frame_on_any_page() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    for label in ["Breakdown", "Op map", "Pixel", "Ops", "Cost map", "Charts", "Diff", "Formats", "Grid"] {
        viewer.click(label);
        viewer.wait_until("the window to rest", |viewer| viewer.repaint_delay() == Duration::MAX);
    }
}
