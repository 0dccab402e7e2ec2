//! Copying and pasting pictures.
//!
//! egui's clipboard premultiplies alpha, which loses colour, so it serves only where the system's cannot
//! be reached directly.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use eframe::egui::{ColorImage, Context, Event, Key};

use crate::document::Document;
use crate::window::platform::Desktop;
use crate::window::platform::clipboard::{Transfer, from_event, from_system};
use crate::window::state::job::{Activity, Job};

pub struct Clipboard {
    /// Kept open, because on X11 what was copied lives only as long as this does.
    system: Arc<Mutex<Option<arboard::Clipboard>>>,
    desktop: Desktop,
    job: Option<Job<Transfer>>,
    /// Whether Ctrl has gone down, and no press of V has arrived since, as itself or as a paste.
    awaits_v: bool,
}

impl Clipboard {
    pub fn new(desktop: Desktop) -> Self {
        Self { system: Arc::default(), desktop, job: None, awaits_v: false }
    }

    pub fn copy(&mut self, ctx: &Context, document: Arc<Document>) {
        let window = ctx.clone();
        self.start(ctx, move |system| {
            let [width, height] = [document.width(), document.height()].map(|length| length as usize);
            let Some(system) = system else {
                window.copy_image(ColorImage::from_rgba_unmultiplied([width, height], document.pixels()));
                return Transfer::Copied;
            };
            match system.set_image(arboard::ImageData {
                width,
                height,
                bytes: Cow::Borrowed(document.pixels()),
            }) {
                Ok(()) => Transfer::Copied,
                Err(error) => Transfer::Failed(format!("The image was not copied: {error}")),
            }
        });
    }

    pub fn paste(&mut self, ctx: &Context) {
        let is_paste = |event: &&Event| matches!(event, Event::Paste(_) | Event::PasteImage(_));
        let event = ctx.input(|input| input.events.iter().find(is_paste).cloned());
        self.start(ctx, move |system| {
            system.and_then(from_system).or_else(|| from_event(event?)).unwrap_or_else(|| {
                Transfer::Failed("The clipboard holds no image, and no path to one.".into())
            })
        });
    }

    /// egui swallows the press of Ctrl+V, and reports a paste only of text or of an image. With anything else
    /// on the clipboard, such as copied files, the key's release is all that arrives.
    pub fn is_silent_paste(&mut self, ctx: &Context) -> bool {
        let mut is_paste = false;
        ctx.input(|input| {
            for event in &input.events {
                match event {
                    Event::ModifiersChanged(modifiers) if modifiers.command => self.awaits_v = true,
                    Event::Key { key: Key::V, pressed: false, modifiers, .. } => {
                        is_paste |= std::mem::replace(&mut self.awaits_v, modifiers.command);
                    }
                    Event::Key { key: Key::V, .. }
                    | Event::Paste(_)
                    | Event::PasteImage(_)
                    | Event::WindowFocused(false) => {
                        self.awaits_v = false;
                    }
                    _ => {}
                }
            }
        });
        is_paste
    }

    pub fn poll(&mut self) -> Option<Transfer> {
        Job::take(&mut self.job)
    }

    pub fn activity(&self) -> Option<Activity> {
        self.job.as_ref().map(|_| Activity::new("Using the clipboard"))
    }

    fn start(
        &mut self,
        ctx: &Context,
        work: impl FnOnce(Option<&mut arboard::Clipboard>) -> Transfer + Send + 'static,
    ) {
        let (system, desktop) = (Arc::clone(&self.system), self.desktop);
        self.job = Some(Job::spawn(ctx, move |_| {
            let mut system = system.lock().unwrap_or_else(PoisonError::into_inner);
            if system.is_none() && desktop == Desktop::Native {
                *system = arboard::Clipboard::new().ok();
            }
            work(system.as_mut())
        }));
    }
}
