//! The clipboard, which here keeps what was copied by itself.

use std::borrow::Cow;
use std::io;
use std::sync::Arc;

use arboard::{Clipboard, Error, ImageData};
use eframe::egui::Context;
use winit::window::Window;

use crate::document::Document;
use crate::window::platform::clipboard::{Board, Pasted};

struct System;

pub fn connect_clipboard(_: &Context, _: &Arc<Window>) -> io::Result<Arc<dyn Board>> {
    Ok(Arc::new(System))
}

/// `None` if the clipboard holds something else.
fn get<T>(read: impl FnOnce(&mut Clipboard) -> Result<T, Error>) -> io::Result<Option<T>> {
    match Clipboard::new().and_then(|mut clipboard| read(&mut clipboard)) {
        Err(Error::ContentNotAvailable) => Ok(None),
        other => other.map(Some).map_err(io::Error::other),
    }
}

impl Board for System {
    fn copy_image(&self, document: Arc<Document>) -> io::Result<()> {
        let [width, height] = [document.width(), document.height()].map(|length| length as usize);
        let image = ImageData { width, height, bytes: Cow::Borrowed(document.pixels()) };
        Clipboard::new().and_then(|mut clipboard| clipboard.set_image(image)).map_err(io::Error::other)
    }

    fn copy_text(&self, text: String) -> io::Result<()> {
        Clipboard::new().and_then(|mut clipboard| clipboard.set_text(text)).map_err(io::Error::other)
    }

    fn paste(&self) -> io::Result<Option<Pasted>> {
        if let Some(files) =
            get(|clipboard| clipboard.get().file_list()).ok().flatten().and_then(Pasted::files)
        {
            return Ok(Some(files));
        }
        match get(Clipboard::get_image) {
            Ok(Some(image)) => {
                Pasted::pixels([image.width, image.height], image.bytes.into_owned()).map(Some)
            }
            _ if let Some(bytes) = image_file() => Pasted::encoded(bytes).map(Some),
            Ok(None) => Ok(self.text()?.and_then(|text| Pasted::named_in(&text))),
            Err(error) => Err(error),
        }
    }

    fn text(&self) -> io::Result<Option<String>> {
        get(Clipboard::get_text)
    }
}

/// An image in a format that arboard does not look for.
#[cfg(windows)]
fn image_file() -> Option<Vec<u8>> {
    use clipboard_win::{formats::RawData, get_clipboard, register_format};

    ["image/png", "image/webp", "JFIF", "image/jpeg", "GIF", "image/gif"]
        .into_iter()
        .find_map(|name| get_clipboard(RawData(register_format(name)?.get())).ok())
}

/// An image in a format that arboard does not look for.
#[cfg(target_os = "macos")]
fn image_file() -> Option<Vec<u8>> {
    let board = objc2_app_kit::NSPasteboard::generalPasteboard();
    ["public.png", "org.webmproject.webp", "public.jpeg", "com.compuserve.gif"]
        .into_iter()
        .find_map(|name| Some(board.dataForType(&objc2_foundation::NSString::from_str(name))?.to_vec()))
}
