//! Putting a program's full path into a desktop entry or a thumbnailer entry.

/// `template` with `program` in place of the bare name on its `Exec` and `TryExec` lines.
pub fn with_program(template: &str, program: &str) -> String {
    let mut entry = String::new();
    for line in template.lines() {
        entry += &match line.split_once('=') {
            Some(("TryExec", _)) => format!("TryExec={}", as_value(program)),
            Some(("Exec", command)) => {
                let arguments = command.split_once(' ').map_or("", |(_, arguments)| arguments);
                format!("Exec={} {arguments}", as_value(&as_command(program)))
            }
            _ => line.to_owned(),
        };
        entry.push('\n');
    }
    entry
}

fn as_command(program: &str) -> String {
    if program.chars().all(|character| character.is_alphanumeric() || "/._-+".contains(character)) {
        return program.to_owned();
    }
    let mut quoted = String::from('"');
    for character in program.chars() {
        match character {
            '"' | '`' | '$' | '\\' => quoted.push('\\'),
            '%' => quoted.push('%'),
            _ => {}
        }
        quoted.push(character);
    }
    quoted.push('"');
    // xdg-mime takes the first word for the program, quotes or not, and passes over an entry whose program
    // it cannot find. It finds `env`. But `env` would read a path with "=" as a variable.
    if program.contains('=') { quoted } else { format!("env {quoted}") }
}

/// The escaping of any value in the file, which comes on top of a command's quoting.
fn as_value(text: &str) -> String {
    text.replace('\\', r"\\")
}

#[cfg(test)]
mod tests {
    use super::with_program;

    const TEMPLATE: &str = "Name=a\nTryExec=a\nExec=a %F\n";

    #[test]
    fn a_simple_path_stands_bare() {
        assert_eq!(with_program(TEMPLATE, "/bin/a"), "Name=a\nTryExec=/bin/a\nExec=/bin/a %F\n");
    }

    #[test]
    fn reserved_characters_are_escaped_at_both_levels() {
        let entry = with_program(TEMPLATE, r#"/a b/$"\%"#);
        let lines: Vec<&str> = entry.lines().collect();
        assert_eq!(lines[1..], [r#"TryExec=/a b/$"\\%"#, r#"Exec=env "/a b/\\$\\"\\\\%%" %F"#]);
    }
}
