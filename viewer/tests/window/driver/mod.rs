//! The window without a display.

mod hands;
mod screen;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use eframe::App as _;
use eframe::egui::{Pos2, Rect, Role, ViewportEvent, ViewportId, accesskit::Toggled, vec2};
use egui_kittest::kittest::{AccessKitNode, NodeT};
use egui_kittest::{Harness, Node};
use qoi_viewer::window::{App, Desktop, Launch};

use self::screen::Screen;
use crate::pictures::Folder;

/// Only a test that fails waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Viewer {
    harness: Harness<'static, App>,
}

impl Viewer {
    pub fn launch(paths: &[PathBuf], settings_file: Option<PathBuf>, pixels_per_point: f32) -> Self {
        Self::start(
            Launch { paths: paths.to_vec(), reference: None, settings_file, desktop: Desktop::Absent },
            pixels_per_point,
        )
    }

    pub fn with_reference(path: PathBuf, reference: PathBuf) -> Self {
        Self::start(
            Launch {
                paths: vec![path],
                reference: Some(reference),
                settings_file: None,
                desktop: Desktop::Absent,
            },
            1.0,
        )
    }

    fn start(launch: Launch, pixels_per_point: f32) -> Self {
        let mut theme = None;
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(1.0 / 60.0);
        let harness = builder.with_pixels_per_point(pixels_per_point).build_eframe(|creation| {
            creation.egui_ctx.add_plugin(Screen::default());
            let app = App::new(&creation.egui_ctx, launch);
            theme = Some(creation.egui_ctx.options(|options| options.theme_preference));
            app
        });
        // The harness has just set a theme of its own.
        harness.ctx.set_theme(theme.unwrap());
        let mut viewer = Self { harness };
        viewer.settle();
        viewer
    }

    pub fn empty() -> Self {
        Self::launch(&[], None, 1.0)
    }

    pub fn open(path: &Path) -> Self {
        Self::launch(&[path.to_owned()], None, 1.0)
    }

    /// Opens `bytes` as `a.qoi`, alone in a folder.
    pub fn on(bytes: impl AsRef<[u8]>) -> (Self, Folder) {
        let folder = Folder::new();
        (Self::open(&folder.write("a.qoi", bytes)), folder)
    }

    /// Clicks the window's close button. If the window objects, this waits until it closes by itself.
    pub fn close(mut self) {
        self.harness
            .input_mut()
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .events
            .push(ViewportEvent::Close);
        self.wait_until("the window to close", |viewer| viewer.screen(|screen| !screen.refuses_to_close));
        self.harness.state_mut().on_exit(None);
    }

    /// Runs frames until `is_done`.
    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut is_done: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        self.harness.step();
        while !is_done(self) {
            assert!(start.elapsed() < PATIENCE, "waited in vain for {what}, with {:#?}", self.labels());
            thread::sleep(Duration::from_millis(1));
            self.harness.step();
        }
    }

    /// Runs frames until all work is done and nothing moves. Every input must then have a label.
    #[track_caller]
    pub fn settle(&mut self) {
        let mut calm_frames = 0;
        self.wait_until("the window to settle", |viewer| {
            let is_calm = !viewer.harness.state().is_busy() && !viewer.repaint_delay().is_zero();
            calm_frames = if is_calm { calm_frames + 1 } else { 0 };
            calm_frames == 2
        });
        self.harness.check_accessibility();
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |viewer| viewer.says(text));
        self.settle();
    }

    #[track_caller]
    pub fn wait_for_color(&mut self, color: [u8; 3]) {
        self.wait_until("a colour in the middle", |viewer| viewer.color_in_middle() == color);
        self.settle();
    }

    /// Waits for `text` as a real window would, which draws only the frames that are asked for. Returns
    /// once it asks for no more.
    #[track_caller]
    pub fn leave_alone_until(&mut self, text: &str) {
        let (start, (wake, requests)) = (Instant::now(), mpsc::channel());
        self.harness.ctx.set_request_repaint_callback(move |request| wake.send(request.delay).unwrap_or(()));
        self.harness.step();
        while !self.says(text) || self.repaint_delay().is_zero() {
            let delay = requests.try_iter().fold(self.repaint_delay(), Duration::min);
            let is_woken = requests.recv_timeout(delay.min(PATIENCE)).is_ok() || delay < PATIENCE;
            assert!(
                is_woken && start.elapsed() < PATIENCE,
                "no frame brought {text:?}: {:#?}",
                self.labels()
            );
            self.harness.step();
        }
    }

    /// How soon the window wants its next frame.
    pub fn repaint_delay(&self) -> Duration {
        self.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay
    }

    /// All that a screen reader could say.
    pub fn labels(&self) -> Vec<String> {
        self.harness.root().children_recursive().filter_map(|node| label_of(&node.accesskit_node())).collect()
    }

    pub fn says(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    #[track_caller]
    pub fn assert_says(&self, text: &str) {
        assert!(self.says(text), "no {text:?} in {:#?}", self.labels());
    }

    #[track_caller]
    pub fn assert_silent_on(&self, text: &str) {
        assert!(!self.says(text), "{text:?} in {:#?}", self.labels());
    }

    /// The whole of the label that starts with `start`.
    #[track_caller]
    pub fn label(&self, start: &str) -> String {
        label_of(&self.node(start).accesskit_node()).unwrap()
    }

    #[track_caller]
    pub fn is_on(&self, label: &str) -> bool {
        self.node(label).accesskit_node().toggled() == Some(Toggled::True)
    }

    #[track_caller]
    pub fn is_enabled(&self, label: &str) -> bool {
        !self.node(label).accesskit_node().is_disabled()
    }

    #[track_caller]
    pub fn rect(&self, label: &str) -> Rect {
        self.node(label).rect()
    }

    /// The widget with this label, or else one whose label starts so. Of several, the one drawn last.
    #[track_caller]
    fn node(&self, label: &str) -> Node<'_> {
        let rank = |node: &Node<'_>| {
            let role = node.accesskit_node().role();
            let found = label_of(&node.accesskit_node()).filter(|found| found.starts_with(label))?;
            Some((found == label, role == Role::Slider, role != Role::Label))
        };
        let found = self.harness.root().children_recursive().filter(|node| rank(node).is_some());
        let Some(node) = found.max_by_key(rank) else { panic!("no {label:?} in {:#?}", self.labels()) };
        node
    }

    fn screen<T>(&self, read: impl FnOnce(&mut Screen) -> T) -> T {
        self.harness.ctx.with_plugin(read).unwrap()
    }

    pub fn title(&self) -> String {
        self.screen(|screen| screen.title.clone())
    }

    pub fn copied_text(&self) -> String {
        self.screen(|screen| screen.copied_text.clone())
    }

    pub fn copied_image_size(&self) -> Option<[usize; 2]> {
        self.screen(|screen| screen.copied_image_size)
    }

    pub fn is_full_screen(&self) -> bool {
        self.screen(|screen| screen.is_full_screen)
    }

    pub fn texture_bytes(&self) -> usize {
        self.screen(|screen| screen.texture_bytes())
    }

    /// All text that is painted, with a label or without.
    pub fn painted_text(&self) -> Vec<String> {
        screen::text(&self.harness.output().shapes).into_iter().map(|(text, _)| text).collect()
    }

    #[track_caller]
    pub fn assert_no_text_overlaps(&self) {
        let texts = screen::text(&self.harness.output().shapes);
        for (index, (text, rect)) in texts.iter().enumerate() {
            let other = texts[..index].iter().find(|(_, other)| other.intersect(*rect).is_positive());
            assert_eq!(other, None, "overlaps {text:?} at {rect:?}");
        }
    }

    pub fn color_at(&self, position: Pos2) -> [u8; 3] {
        let ctx = &self.harness.ctx;
        let meshes = ctx.tessellate(self.harness.output().shapes.clone(), ctx.pixels_per_point());
        self.screen(|screen| screen.color_at(&meshes, position))
    }

    pub fn canvas(&self) -> Rect {
        self.rect("Picture of ")
    }

    pub fn color_in_middle(&self) -> [u8; 3] {
        // A line of the grid can cross one of these places, but not two.
        let mut colors =
            [-3.0, 0.0, 3.0].map(|offset| self.color_at(self.canvas().center() + vec2(offset, offset)));
        colors.sort_unstable();
        colors[1]
    }

    /// The part of the screen that the picture covers.
    pub fn picture_rect(&self) -> Rect {
        screen::textured_area(&self.harness.output().shapes)
    }

    pub fn picture_rects_so_far(&self) -> Vec<Rect> {
        self.screen(|screen| screen.picture_rects.clone())
    }

    /// A place inside a pixel, clear of its grid lines. The whole picture must be in view.
    pub fn place_of(&self, [x, y]: [u32; 2]) -> Pos2 {
        let label = self.label("Picture of ");
        let sides: Vec<f32> = label.rsplit(' ').filter_map(|word| word.parse().ok()).collect();
        let rect = self.picture_rect();
        rect.min + vec2(x as f32 + 0.125, y as f32 + 0.125) * rect.size() / vec2(sides[1], sides[0])
    }

    pub fn color_of(&self, pixel: [u32; 2]) -> [u8; 3] {
        self.color_at(self.place_of(pixel))
    }

    /// The zoom as the status bar gives it.
    pub fn zoom(&self) -> String {
        self.label("Zoom: ")["Zoom: ".len()..].to_owned()
    }

    /// The pixel that the status bar names with the pointer at `position`.
    #[track_caller]
    pub fn pixel_at(&mut self, position: Pos2) -> [u32; 2] {
        self.point_at(position);
        let numbers: Vec<u32> = self.label("x ").split(' ').filter_map(|word| word.parse().ok()).collect();
        self.point_away();
        [numbers[0], numbers[1]]
    }
}

fn label_of(node: &AccessKitNode<'_>) -> Option<String> {
    if node.role() == Role::Label { node.value() } else { node.label() }
}
