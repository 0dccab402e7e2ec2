//! Copying and pasting, and what the window may say of them.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use eframe::egui::{ColorImage, Context, Event};

use crate::document::Document;
use crate::document::text::io_cause;
use crate::window::platform::clipboard::{Board, Pasted};
use crate::window::platform::clipboard_keys::ClipboardKeys;
use crate::window::state::job::{Activity, Job};

/// How long a closing window waits for a copy that is under way.
const PATIENCE: Duration = Duration::from_secs(5);

/// What a copy or a paste came to.
pub enum Transfer {
    /// With the sentence that says so.
    Copied(String),
    Picture(Document),
    Paths(Vec<PathBuf>),
    Failed(String),
}

pub struct Clipboard {
    /// Or why there is none.
    board: Result<Arc<dyn Board>, String>,
    job: Option<Job<Transfer>>,
    is_copying: bool,
}

impl Clipboard {
    /// Until it is connected, copies go to whoever runs `ctx`.
    pub fn new(ctx: &Context) -> Self {
        Self { board: Ok(Arc::new(Host(ctx.clone()))), job: None, is_copying: false }
    }

    pub fn connect(&mut self, ctx: &Context, board: io::Result<Arc<dyn Board>>) {
        self.board = board.map_err(|error| io_cause(&error));
        ctx.add_plugin(ClipboardKeys(self.board.clone().ok()));
    }

    pub fn copy(&mut self, ctx: &Context, document: Arc<Document>) {
        self.start_copy(ctx, "the image".into(), |board| board.copy_image(document));
    }

    /// `what` completes "Copied …", as "the path" does.
    pub fn copy_text(&mut self, ctx: &Context, what: impl Into<String>, text: String) {
        self.start_copy(ctx, what.into(), |board| board.copy_text(text));
    }

    pub fn paste(&mut self, ctx: &Context) {
        let (board, event) =
            (self.board.clone(), ctx.input(|input| input.events.iter().find_map(Brought::by)));
        self.is_copying = false;
        self.job = Some(Job::spawn(ctx, |_| {
            let pasted = match event {
                Some(Brought::Text(text)) => Ok(Pasted::named_in(&text)),
                Some(Brought::Image(image)) => {
                    let rgba = image.pixels.iter().flat_map(|pixel| pixel.to_srgba_unmultiplied());
                    Pasted::pixels(image.size, rgba.collect()).map(Some)
                }
                None => board.map_err(io::Error::other).and_then(|board| board.paste()),
            };
            match pasted {
                Ok(Some(Pasted::Picture(document))) => Transfer::Picture(*document),
                Ok(Some(Pasted::Paths(paths))) => Transfer::Paths(paths),
                Ok(None) => Transfer::Failed("The clipboard holds no image, and no path to one.".into()),
                Err(error) => Transfer::Failed(failure("paste", &error)),
            }
        }));
    }

    pub fn poll(&mut self) -> Option<Transfer> {
        Job::take(&mut self.job)
    }

    pub fn activity(&self) -> Option<Activity> {
        self.job.as_ref().map(|_| Activity::new(if self.is_copying { "Copying" } else { "Pasting" }))
    }

    fn start_copy(
        &mut self,
        ctx: &Context,
        what: String,
        copy: impl FnOnce(&dyn Board) -> io::Result<()> + Send + 'static,
    ) {
        let board = self.board.clone();
        self.is_copying = true;
        self.job = Some(Job::spawn(ctx, move |_| {
            match board.map_err(io::Error::other).and_then(|board| copy(&*board)) {
                Ok(()) => Transfer::Copied(format!("Copied {what}.")),
                Err(error) => Transfer::Failed(failure(&format!("copy {what}"), &error)),
            }
        }));
    }
}

fn failure(attempt: &str, error: &io::Error) -> String {
    let cause = if error.raw_os_error().is_some() { io_cause(error) } else { error.to_string() };
    format!("Cannot {attempt}: {}.", cause.trim_end_matches('.'))
}

impl Drop for Clipboard {
    fn drop(&mut self) {
        if let Some(job) = self.job.as_mut().filter(|_| self.is_copying) {
            job.wait(PATIENCE);
        }
        if let Ok(board) = &self.board {
            board.close();
        }
    }
}

/// What a paste event carries, where the host has read the clipboard for us.
enum Brought {
    Text(String),
    Image(Arc<ColorImage>),
}

impl Brought {
    fn by(event: &Event) -> Option<Self> {
        match event {
            Event::Paste(text) if !text.is_empty() => Some(Self::Text(text.clone())),
            Event::PasteImage(image) => Some(Self::Image(Arc::clone(image))),
            _ => None,
        }
    }
}

/// egui's way to a clipboard, for a window without a desktop. It premultiplies alpha and reports no failure.
struct Host(Context);

impl Board for Host {
    fn copy_image(&self, document: Arc<Document>) -> io::Result<()> {
        let size = [document.width(), document.height()].map(|length| length as usize);
        self.0.copy_image(ColorImage::from_rgba_unmultiplied(size, document.pixels()));
        Ok(())
    }

    fn copy_text(&self, text: String) -> io::Result<()> {
        self.0.copy_text(text);
        Ok(())
    }

    fn paste(&self) -> io::Result<Option<Pasted>> {
        Ok(None)
    }

    fn text(&self) -> io::Result<Option<String>> {
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Busy;

    fn busy<T>() -> io::Result<T> {
        Err(io::Error::other("it is in use"))
    }

    impl Board for Busy {
        fn copy_image(&self, _: Arc<Document>) -> io::Result<()> {
            busy()
        }

        fn copy_text(&self, _: String) -> io::Result<()> {
            busy()
        }

        fn paste(&self) -> io::Result<Option<Pasted>> {
            busy()
        }

        fn text(&self) -> io::Result<Option<String>> {
            busy()
        }
    }

    fn complaint(clipboard: &mut Clipboard) -> String {
        match clipboard.job.take().unwrap().wait(Duration::from_secs(120)) {
            Some(Transfer::Failed(text)) => text,
            _ => panic!("no failure"),
        }
    }

    #[test]
    fn clipboard_that_refuses_or_is_out_of_reach_never_gets_a_success() {
        for board in [Ok(Arc::new(Busy) as Arc<dyn Board>), busy()] {
            let ctx = Context::default();
            let mut clipboard = Clipboard::new(&ctx);
            clipboard.connect(&ctx, board);
            clipboard.copy(&ctx, Arc::new(Document::from_rgba(1, 1, vec![0; 4]).unwrap()));
            assert_eq!(complaint(&mut clipboard), "Cannot copy the image: it is in use.");
            clipboard.copy_text(&ctx, "the path", "/a.qoi".into());
            assert_eq!(complaint(&mut clipboard), "Cannot copy the path: it is in use.");
            clipboard.paste(&ctx);
            assert_eq!(complaint(&mut clipboard), "Cannot paste: it is in use.");
        }
    }
}
