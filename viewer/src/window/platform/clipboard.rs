//! What the system's clipboard holds.

use std::path::PathBuf;

use eframe::egui::Event;

use crate::document::Document;

/// What a copy or a paste came to.
pub enum Transfer {
    Copied,
    Picture(Document),
    Paths(Vec<PathBuf>),
    Failed(String),
}

/// Files come first: beside a copied file, some systems offer its icon as the image.
pub fn from_system(system: &mut arboard::Clipboard) -> Option<Transfer> {
    let files = system.get().file_list().ok().filter(|files| files.first().is_some_and(|file| file.exists()));
    if let Some(files) = files {
        return Some(Transfer::Paths(files));
    }
    match system.get_image() {
        Ok(image) => Some(picture([image.width, image.height], image.bytes.into_owned())),
        Err(_) => paths_in(&system.get_text().ok()?),
    }
}

pub fn from_event(event: Event) -> Option<Transfer> {
    match event {
        Event::Paste(text) => paths_in(&text),
        Event::PasteImage(image) => Some(picture(
            image.size,
            image.pixels.iter().flat_map(|pixel| pixel.to_srgba_unmultiplied()).collect(),
        )),
        _ => None,
    }
}

fn picture(size: [usize; 2], rgba: Vec<u8>) -> Transfer {
    let [width, height] = size.map(|length| u32::try_from(length).unwrap_or(u32::MAX));
    match Document::from_rgba(width, height, rgba) {
        Ok(document) => Transfer::Picture(document),
        Err(error) => Transfer::Failed(format!("The image was not pasted: {error}")),
    }
}

fn paths_in(text: &str) -> Option<Transfer> {
    let paths: Vec<_> = text.lines().map(super::typed_path).filter(|path| path.exists()).collect();
    (!paths.is_empty()).then_some(Transfer::Paths(paths))
}
