//! Expanding `*` and `?`, as Windows' own commands do.
//!
//! No name on Windows can hold either, so a name is never taken for a pattern. Brackets stand for themselves.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path};

use clap::Command;
use glob::{MatchOptions, Pattern};

/// `words` with each input that is a pattern replaced by its matches. One that matches nothing stays.
pub fn expand_inputs(definition: &Command, words: &[OsString]) -> Vec<OsString> {
    let expand = |(index, word): (usize, &OsString)| {
        let found = pattern(word).filter(|_| is_input(definition, words, index)).map(|text| matches(&text));
        found.filter(|found| !found.is_empty()).unwrap_or_else(|| vec![word.clone()])
    };
    words.iter().enumerate().flat_map(expand).collect()
}

/// An output is an option's value or the last of several operands, and is never a pattern.
fn is_input(definition: &Command, words: &[OsString], index: usize) -> bool {
    // No real argument holds this, so it shows where the parser puts the word.
    const MARK: &str = "\0";
    let mut words = words.to_vec();
    words[index].push(MARK);
    let Ok(parsed) = definition.clone().try_get_matches_from(&words) else { return false };
    let (command, parsed) = match parsed.subcommand() {
        Some((name, parsed)) => (definition.find_subcommand(name).unwrap_or(definition), parsed),
        None => (definition, &parsed),
    };
    let mut operands: Vec<_> = command.get_positionals().collect();
    operands.truncate(operands.len().max(2) - 1);
    let mut inputs =
        operands.iter().filter_map(|operand| parsed.get_raw(operand.get_id().as_str())).flatten();
    inputs.any(|input| input == words[index])
}

fn pattern(word: &OsStr) -> Option<String> {
    // The mark in `\\?\C:\` is none.
    let prefix_len = match Path::new(word).components().next()? {
        Component::Prefix(prefix) => prefix.as_os_str().len(),
        _ => 0,
    };
    let (prefix, rest) = word.to_str()?.split_at_checked(prefix_len)?;
    let literal_brackets = Pattern::escape(rest).replace("[*]", "*").replace("[?]", "?");
    rest.contains(['*', '?']).then(|| format!("{prefix}{literal_brackets}"))
}

fn matches(pattern: &str) -> Vec<OsString> {
    let found = glob::glob_with(pattern, MatchOptions { case_sensitive: false, ..MatchOptions::new() });
    // A file's name must not pass for an option.
    let as_operand = |path: std::path::PathBuf| match path.as_os_str().as_encoded_bytes() {
        [b'-', ..] => Path::new(".").join(path).into(),
        _ => path.into(),
    };
    found.into_iter().flatten().flatten().map(as_operand).collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use clap::arg;

    use super::*;

    /// The expansion of `line`, in which `@` is a folder of a few files.
    fn expanded(line: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        for name in ["a1.qoi", "a[1].qoi", "b.PNG", "c.png"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let root = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
        let definition = Command::new("qoi")
            .subcommand(Command::new("convert").args([arg!(<INPUT>...), arg!(<OUTPUT>)]))
            .subcommand(Command::new("stats").args([arg!(<FILE>...), arg!(--map <PNG>)]));
        let words: Vec<OsString> = line.split(' ').map(|word| word.replace('@', &root).into()).collect();
        expand_inputs(&definition, &words).join(" ".as_ref()).to_str().unwrap().replace(&root, "@")
    }

    #[test]
    fn inputs_are_expanded_without_regard_to_case() {
        assert_eq!(expanded("qoi convert @*.png @a?.qoi out"), "qoi convert @b.PNG @c.png @a1.qoi out");
        assert_eq!(expanded("qoi stats @*.png @*.gif"), "qoi stats @b.PNG @c.png @*.gif");
    }

    #[test]
    fn an_output_is_never_a_pattern() {
        assert_eq!(expanded("qoi convert @c* @c*"), "qoi convert @c.png @c*");
        for line in ["qoi convert @*.png", "qoi stats x --map @c*", "qoi stats --map=@c* x"] {
            assert_eq!(expanded(line), line);
        }
    }

    #[test]
    fn brackets_stand_for_themselves() {
        assert_eq!(expanded("qoi convert @a[1].qoi @a[1].qoi"), "qoi convert @a[1].qoi @a[1].qoi");
        assert_eq!(expanded("qoi stats @a[1].* @a[?].qoi"), "qoi stats @a[1].qoi @a[1].qoi");
    }
}
