//! Editing `mimeapps.list` line by line, so that all that is not ours stays as it is, byte for byte.
//!
//! A default is a list in order of preference. We join it at the front, so leaving it restores the old one.

const VIEWER: &[u8] = b"qoi-viewer.desktop";
const DEFAULTS: &[u8] = b"[Default Applications]";
const MIME_TYPES: [&[u8]; 2] = [b"image/qoi", b"image/x-qoi"];

/// Why GLib ignores a list as a whole, and with it any default that we would add.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Flaw {
    #[error("it starts with a byte-order mark; save it as plain UTF-8")]
    ByteOrderMark,
    #[error("it is UTF-16 or not text; save it as plain UTF-8")]
    NotText,
    #[error("its lines end in bare carriage returns; save it with line feeds")]
    CarriageReturns,
    #[error("line {0} is not a [heading], a key=value below one, or a # comment; mend that line")]
    StrayLine(usize),
}

pub fn with_viewer_first(text: &[u8]) -> Result<Vec<u8>, Flaw> {
    check(text)?;
    let mut list = List::parse(text);
    for mime_type in MIME_TYPES.into_iter().rev() {
        // Of a key that stands twice, GLib takes the last and xdg-mime the first, so we join them all.
        let mut is_listed = false;
        for line in list.defaults() {
            if let Some(setting) = Setting::parse(line).filter(|setting| setting.mime_type == mime_type) {
                *line = [setting.before, VIEWER, b";", &setting.other_handlers(), setting.after].concat();
                is_listed = true;
            }
        }
        if !is_listed {
            list.add_default(&[mime_type, b"=", VIEWER, b";"].concat());
        }
    }
    Ok(list.into_text())
}

pub fn without_viewer(text: &[u8]) -> Vec<u8> {
    let mut list = List::parse(text);
    let line_count = list.lines.len();
    list.lines.retain_mut(|line| {
        let Some(setting) = Setting::parse(line) else { return true };
        let others = setting.other_handlers();
        let is_only_ours = others.is_empty() && !setting.handlers.is_empty();
        *line = [setting.before, &others, setting.after].concat();
        !is_only_ours
    });
    // A heading that our lines have left bare at the end is the one that we added.
    if list.lines.len() < line_count {
        list.lines.pop_if(|line| line.trim_ascii() == DEFAULTS);
    }
    list.into_text()
}

/// Whether the list makes another program the default for QOI files.
pub fn prefers_another(text: &[u8]) -> bool {
    let mut list = List::parse(text);
    let mut settings = list.defaults().filter_map(|line| Setting::parse(line));
    settings.any(|setting| !setting.handlers.is_empty() && !setting.handlers.starts_with(VIEWER))
}

fn check(text: &[u8]) -> Result<(), Flaw> {
    if text.contains(&0) {
        return Err(Flaw::NotText);
    }
    if text.starts_with("\u{feff}".as_bytes()) {
        return Err(Flaw::ByteOrderMark);
    }
    if text.contains(&b'\r') && !text.contains(&b'\n') {
        return Err(Flaw::CarriageReturns);
    }
    let mut has_heading = false;
    for (line, number) in text.split(|&byte| byte == b'\n').zip(1..) {
        match line.trim_ascii() {
            [] | [b'#', ..] => {}
            [b'[', .., b']'] => has_heading = true,
            [_, rest @ ..] if has_heading && rest.contains(&b'=') => {}
            _ => return Err(Flaw::StrayLine(number)),
        }
    }
    Ok(())
}

/// The file as lines, each with its ending. Nothing is decoded: a comment may be in any code page.
struct List {
    lines: Vec<Vec<u8>>,
    newline: &'static [u8],
    /// The last line had no ending. It has one here, so that lines can follow it.
    is_unterminated: bool,
}

impl List {
    fn parse(text: &[u8]) -> Self {
        let mut lines: Vec<_> = text.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect();
        let is_crlf = lines.first().is_some_and(|line| line.ends_with(b"\r\n"));
        let newline: &[u8] = if is_crlf { b"\r\n" } else { b"\n" };
        let unterminated = lines.last_mut().filter(|line| !line.ends_with(b"\n"));
        let is_unterminated = unterminated.map(|line| line.extend(newline)).is_some();
        Self { lines, newline, is_unterminated }
    }

    fn into_text(self) -> Vec<u8> {
        let text = self.lines.concat();
        match text.strip_suffix(self.newline) {
            Some(bare) if self.is_unterminated => bare.to_vec(),
            _ => text,
        }
    }

    /// The lines of the defaults' section, which may come in several parts.
    fn defaults(&mut self) -> impl Iterator<Item = &mut Vec<u8>> {
        let mut is_inside = false;
        self.lines.iter_mut().filter(move |line| {
            if line.trim_ascii().starts_with(b"[") {
                is_inside = line.trim_ascii() == DEFAULTS;
            }
            is_inside
        })
    }

    fn add_default(&mut self, setting: &[u8]) {
        let heading = self.lines.iter().position(|line| line.trim_ascii() == DEFAULTS).unwrap_or_else(|| {
            self.lines.push([DEFAULTS, self.newline].concat());
            self.lines.len() - 1
        });
        self.lines.insert(heading + 1, [setting, self.newline].concat());
    }
}

/// A line about QOI files, cut around its list of handlers.
struct Setting<'a> {
    mime_type: &'a [u8],
    before: &'a [u8],
    handlers: &'a [u8],
    after: &'a [u8],
}

impl<'a> Setting<'a> {
    fn parse(line: &'a [u8]) -> Option<Self> {
        let equals = line.iter().position(|&byte| byte == b'=')?;
        let (content, after) = line.split_at(line.trim_ascii_end().len());
        let handlers = content[equals + 1..].trim_ascii_start();
        let (mime_type, before) = (line[..equals].trim_ascii(), &content[..content.len() - handlers.len()]);
        MIME_TYPES.contains(&mime_type).then_some(Self { mime_type, before, handlers, after })
    }

    fn other_handlers(&self) -> Vec<u8> {
        let handlers = self.handlers.split_inclusive(|&byte| byte == b';');
        let is_ours = |handler: &[u8]| handler.strip_suffix(b";").unwrap_or(handler).trim_ascii() == VIEWER;
        handlers.filter(|handler| !is_ours(handler)).flatten().copied().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTS: [&[u8]; 9] = [
        b"",
        b"# mine\n[Added Associations]\nimage/qoi=gimp.desktop;\n",
        b"[Default Applications]\nimage/qoi=gimp.desktop\n\n[Added Associations]\nimage/png=eog.desktop;\n",
        b"[Default Applications]\ntext/plain=vim.desktop;\nimage/x-qoi=a.desktop;b.desktop;\n",
        b"[Default Applications]\r\nimage/qoi=gimp.desktop;\r\n",
        b"[Added Associations]\r\nimage/png=eog.desktop;",
        b"  [Default Applications] \n\timage/qoi = gimp.desktop;  \n",
        b"# d\xe9fauts\n[Default Applications]\n#image/qoi=old.desktop\nimage/qoi=gimp.desktop",
        b"[Default Applications]\nimage/qoi=a.desktop\n[Other]\n[Default Applications]\nimage/qoi=b.desktop\n",
    ];

    fn joined(list: &[u8]) -> String {
        String::from_utf8(with_viewer_first(list).unwrap()).unwrap()
    }

    #[test]
    fn the_viewer_goes_before_every_old_default() {
        assert!(joined(LISTS[2]).contains("\nimage/qoi=qoi-viewer.desktop;gimp.desktop\n"));
        assert!(joined(LISTS[6]).contains("\timage/qoi = qoi-viewer.desktop;gimp.desktop;  \n"));
        assert_eq!(joined(LISTS[8]).matches("\nimage/qoi=qoi-viewer.desktop;").count(), 2);
    }

    #[test]
    fn other_sections_are_not_taken_for_the_defaults_and_new_lines_end_like_the_old() {
        let expected = "[Added Associations]\r\nimage/png=eog.desktop;\r\n[Default Applications]\r\n\
                        image/qoi=qoi-viewer.desktop;\r\nimage/x-qoi=qoi-viewer.desktop;";
        assert_eq!(joined(LISTS[5]), expected);
        assert!(joined(LISTS[1]).as_bytes().starts_with(LISTS[1]));
    }

    #[test]
    fn joining_twice_is_joining_once_and_leaving_restores_every_byte() {
        for list in LISTS {
            let joined = with_viewer_first(list).unwrap();
            assert_eq!(with_viewer_first(&joined).unwrap(), joined);
            assert_eq!(without_viewer(&joined), list);
            assert_eq!(without_viewer(list), list);
        }
    }

    #[test]
    fn only_a_default_for_qoi_files_is_a_preference() {
        assert_eq!([0, 1, 2, 3].map(|index| prefers_another(LISTS[index])), [false, false, true, true]);
        assert!(!prefers_another(&with_viewer_first(LISTS[8]).unwrap()));
    }

    #[test]
    fn a_list_that_the_desktop_ignores_is_refused_with_the_cause() {
        for (list, flaw) in [
            (&b"\xef\xbb\xbf[Default Applications]\n"[..], Flaw::ByteOrderMark),
            (b"\xff\xfe[\0D\0", Flaw::NotText),
            (b"# mine\r[Default Applications]\r", Flaw::CarriageReturns),
            (b"image/png=eog.desktop\n", Flaw::StrayLine(1)),
            (b"[Default Applications]\n\nimage/png eog.desktop\n", Flaw::StrayLine(3)),
        ] {
            assert_eq!(with_viewer_first(list), Err(flaw));
            assert_eq!(without_viewer(list), list);
        }
    }
}
