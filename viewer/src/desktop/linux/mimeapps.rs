//! Editing `mimeapps.list` line by line, so that all that is not ours stays as it is.
//!
//! A default is a list in order of preference. We join it at the front, so leaving it restores the old one.

const VIEWER: &str = "qoi-viewer.desktop";
const DEFAULTS: &str = "[Default Applications]";
const MIME_TYPES: [&str; 2] = ["image/qoi", "image/x-qoi"];

pub fn with_viewer_first(list: &str) -> String {
    let mut lines: Vec<String> = list.split_inclusive('\n').map(str::to_owned).collect();
    if let Some(last) = lines.last_mut().filter(|last| !last.ends_with('\n')) {
        last.push('\n');
    }
    let heading = lines.iter().position(|line| line.trim() == DEFAULTS).unwrap_or_else(|| {
        lines.push(format!("{DEFAULTS}\n"));
        lines.len() - 1
    });
    for mime_type in MIME_TYPES.into_iter().rev() {
        let mut section = lines[heading + 1..].iter_mut().take_while(|line| !line.starts_with('['));
        match section.find(|line| qoi_assignment(line).is_some_and(|(key, _)| key.trim() == mime_type)) {
            Some(line) => {
                let (key, handlers) = qoi_assignment(line).expect("just found");
                *line = format!("{key}={VIEWER};{}\n", other_handlers(handlers));
            }
            None => lines.insert(heading + 1, format!("{mime_type}={VIEWER};\n")),
        }
    }
    lines.concat()
}

pub fn without_viewer(list: &str) -> String {
    let mut kept = String::new();
    for line in list.split_inclusive('\n') {
        match qoi_assignment(line).map(|(key, handlers)| (key, handlers, other_handlers(handlers))) {
            Some((_, handlers, others)) if others == handlers => kept += line,
            Some((_, _, others)) if others.is_empty() => {}
            Some((key, _, others)) => kept += &format!("{key}={others}\n"),
            None => kept += line,
        }
    }
    // A heading that our lines have left bare at the end is the one that we added.
    match kept.strip_suffix(&format!("{DEFAULTS}\n")) {
        Some(rest) if kept != list => rest.to_owned(),
        _ => kept,
    }
}

/// The key and the handlers, if this line is about QOI files.
fn qoi_assignment(line: &str) -> Option<(&str, &str)> {
    let (key, handlers) = line.split_once('=')?;
    MIME_TYPES.contains(&key.trim()).then_some((key, handlers.trim()))
}

fn other_handlers(handlers: &str) -> String {
    handlers.split_inclusive(';').filter(|handler| handler.trim_end_matches(';') != VIEWER).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const LISTS: [&str; 4] = [
        "",
        "# mine\n[Added Associations]\nimage/qoi=gimp.desktop;\n",
        "[Default Applications]\nimage/qoi=gimp.desktop\n\n[Added Associations]\nimage/png=eog.desktop;\n",
        "[Default Applications]\ntext/plain=vim.desktop;\nimage/x-qoi=a.desktop;b.desktop;\n",
    ];

    #[test]
    fn the_viewer_goes_before_the_old_default() {
        assert!(with_viewer_first(LISTS[2]).contains("\nimage/qoi=qoi-viewer.desktop;gimp.desktop\n"));
    }

    #[test]
    fn other_sections_are_not_taken_for_the_defaults() {
        let added =
            "[Default Applications]\nimage/qoi=qoi-viewer.desktop;\nimage/x-qoi=qoi-viewer.desktop;\n";
        assert_eq!(with_viewer_first(LISTS[1]), format!("{}{added}", LISTS[1]));
    }

    #[test]
    fn joining_twice_is_joining_once_and_leaving_restores_every_byte() {
        for list in LISTS {
            let joined = with_viewer_first(list);
            assert_eq!(with_viewer_first(&joined), joined);
            assert_eq!(without_viewer(&joined), list);
            assert_eq!(without_viewer(list), list);
        }
    }
}
