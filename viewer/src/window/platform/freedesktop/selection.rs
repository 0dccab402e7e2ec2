//! What X11's and Wayland's clipboards share: the program that copied keeps the data, names its types, and
//! sends one of them to whoever asks.

use std::io::{self, ErrorKind};
use std::os::fd::AsFd;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use qoi_codec::Channels;
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::address;
use crate::document::Document;
use crate::document::export::{self, Encoding, Settings};
use crate::window::platform::clipboard::{Board, Pasted};

/// For an answer that takes no work. A text field waits this long on the window's thread.
pub const PATIENCE: Duration = Duration::from_secs(3);
/// The other program may encode its image only now.
pub const IMAGE_PATIENCE: Duration = Duration::from_secs(30);
/// Above the largest image that we open, as plain RGBA.
const MOST_BYTES: usize = 2_000_000_000;

const TEXT: &[&str] = &["text/plain;charset=utf-8", "UTF8_STRING", "text/plain", "TEXT", "STRING"];
/// The lossless first. Any other `image/` type comes after these.
const IMAGES: &[&str] = &["image/png", "image/qoi", "image/tiff", "image/bmp", "image/webp", "image/jpeg"];

pub trait Selection: Send + Sync {
    fn offer(&self, offer: Arc<Offer>) -> io::Result<()>;

    /// The types on offer.
    fn kinds(&self) -> io::Result<Vec<String>>;

    /// Fails once the other program has been silent for `patience`.
    fn read(&self, kind: &str, patience: Duration) -> io::Result<Vec<u8>>;

    fn close(&self) {}
}

type Encoder = Box<dyn FnOnce() -> Result<Vec<u8>, String> + Send>;

/// The same bytes under each of several types. They are made after the clipboard is claimed, since by then the
/// person may already be in the program that pastes.
pub struct Offer {
    pub kinds: &'static [&'static str],
    bytes: LazyLock<Result<Vec<u8>, String>, Encoder>,
}

impl Offer {
    pub fn bytes(&self) -> io::Result<&[u8]> {
        self.bytes.as_deref().map_err(|cause| io::Error::other(cause.clone()))
    }
}

fn copy(selection: &impl Selection, kinds: &'static [&'static str], encode: Encoder) -> io::Result<()> {
    let offer = Arc::new(Offer { kinds, bytes: LazyLock::new(encode) });
    selection.offer(Arc::clone(&offer))?;
    offer.bytes().map(drop)
}

fn text_among(selection: &impl Selection, kinds: &[String]) -> io::Result<Option<String>> {
    let Some(kind) = first_offered(TEXT, kinds) else { return Ok(None) };
    // What is not UTF-8 is Latin-1, as X11's STRING is meant to be.
    let text = String::from_utf8(selection.read(kind, PATIENCE)?);
    Ok(Some(text.unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())))
}

fn first_offered<'a>(wanted: &[&str], kinds: &'a [String]) -> Option<&'a String> {
    wanted.iter().find_map(|wanted| kinds.iter().find(|kind| kind.eq_ignore_ascii_case(wanted)))
}

impl<S: Selection> Board for S {
    fn copy_image(&self, document: Arc<Document>) -> io::Result<()> {
        let settings = Settings { channels: Some(Channels::Rgba), ..Settings::new(Encoding::Png) };
        let encode =
            move || export::encode(&document, settings, &AtomicBool::new(false)).map_err(|it| it.to_string());
        copy(self, &["image/png"], Box::new(encode))
    }

    fn copy_text(&self, text: String) -> io::Result<()> {
        // X11's older types promise Latin-1.
        let kinds = if text.is_ascii() { TEXT } else { &TEXT[..3] };
        copy(self, kinds, Box::new(|| Ok(text.into_bytes())))
    }

    /// Asks only for types that are on offer, as some programs answer any request with all that they have.
    fn paste(&self) -> io::Result<Option<Pasted>> {
        let kinds = self.kinds()?;
        if let Some(kind) = first_offered(&[address::LIST], &kinds)
            && let Some(files) = Pasted::files(address::paths(&self.read(kind, PATIENCE)?))
        {
            return Ok(Some(files));
        }
        match first_offered(IMAGES, &kinds).or_else(|| kinds.iter().find(|kind| kind.starts_with("image/"))) {
            Some(kind) => Pasted::encoded(self.read(kind, IMAGE_PATIENCE)?).map(Some),
            None => Ok(text_among(self, &kinds)?.and_then(|text| {
                Pasted::files(address::paths(text.as_bytes())).or_else(|| Pasted::named_in(&text))
            })),
        }
    }

    fn text(&self) -> io::Result<Option<String>> {
        text_among(self, &self.kinds()?)
    }

    fn close(&self) {
        Selection::close(self);
    }
}

/// Waits until `source` has something to read.
pub fn await_input(source: impl AsFd, patience: Duration) -> io::Result<()> {
    let timeout = Timespec::try_from(patience).map_err(io::Error::other)?;
    match rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(&source, PollFlags::IN)], Some(&timeout)))? {
        0 => Err(io::Error::new(ErrorKind::TimedOut, "the program that holds it does not answer")),
        _ => Ok(()),
    }
}

pub fn append(bytes: &mut Vec<u8>, piece: &[u8]) -> io::Result<()> {
    if bytes.len() + piece.len() > MOST_BYTES || bytes.try_reserve(piece.len()).is_err() {
        return Err(io::Error::other("it is too large"));
    }
    bytes.extend_from_slice(piece);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Holds these types, and fails the test if it is asked for another.
    struct Holder(Vec<(&'static str, Vec<u8>)>);

    impl Selection for Holder {
        fn offer(&self, _: Arc<Offer>) -> io::Result<()> {
            Err(io::Error::other("refused"))
        }

        fn kinds(&self) -> io::Result<Vec<String>> {
            Ok(self.0.iter().map(|(kind, _)| kind.to_string()).collect())
        }

        fn read(&self, kind: &str, _: Duration) -> io::Result<Vec<u8>> {
            Ok(self.0.iter().find(|(held, _)| *held == kind).expect("a type on offer").1.clone())
        }
    }

    fn image(width: u32, format: image::ImageFormat) -> Vec<u8> {
        let mut bytes = io::Cursor::new(Vec::new());
        image::RgbImage::new(width, 1).write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    }

    fn pasted(held: &[(&'static str, &[u8])]) -> String {
        match Holder(held.iter().map(|&(kind, bytes)| (kind, bytes.to_vec())).collect()).paste() {
            Ok(Some(Pasted::Picture(document))) => format!("{} wide", document.width()),
            Ok(Some(Pasted::Paths(paths))) => format!("{paths:?}"),
            Ok(None) => "nothing".into(),
            Err(_) => "error".into(),
        }
    }

    #[test]
    fn files_come_first_then_the_best_image_then_a_path_as_text() {
        let (png, jpeg) = (&image(1, image::ImageFormat::Png), &image(2, image::ImageFormat::Jpeg));
        assert_eq!(pasted(&[("image/png", png), (address::LIST, b"file:///\r\n")]), r#"["/"]"#);
        assert_eq!(pasted(&[(address::LIST, b"https://example.org/"), ("image/png", png)]), "1 wide");
        assert_eq!(pasted(&[("image/jpeg", jpeg), ("text/plain", b"/"), ("image/png", png)]), "1 wide");
        assert_eq!(pasted(&[("image/jpeg", jpeg)]), "2 wide");
        assert_eq!(pasted(&[("image/gif", &image(3, image::ImageFormat::Gif))]), "3 wide");
        assert_eq!(pasted(&[("UTF8_STRING", b"'/'")]), r#"["/"]"#);
        assert_eq!(pasted(&[("STRING", b"file:///")]), r#"["/"]"#);
        assert_eq!(pasted(&[("image/png", b"not one")]), "error");
        assert_eq!(pasted(&[("text/html", b"/")]), "nothing");
    }

    #[test]
    fn silent_program_is_given_up_on() {
        let (reader, _writer) = io::pipe().unwrap();
        assert_eq!(await_input(&reader, Duration::from_millis(1)).unwrap_err().kind(), ErrorKind::TimedOut);
    }
}
