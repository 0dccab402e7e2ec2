//! The `qoi` command line: one module for each subcommand.

mod check;
mod compare;
mod convert;
mod diff;
mod extract;
mod input;
mod interrupt;
mod manuals;
mod output;
mod stats;
mod terminal;
mod thumbnail;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::desktop;
use crate::document::text::plain;
use terminal::{Stop, Terminal};

const EXAMPLES: &str = "\
Examples:
  qoi convert photo.png photo.qoi    Convert one file
  qoi convert art/ out/ --to qoi     Convert a folder tree, on all cores
  qoi extract print.bgcode out/      Write out every image that a file holds
  qoi stats photo.qoi                Show where the bytes go
  qoi check --strict *.qoi           Test an encoder's output
  qoi diff mine.qoi source.png       Find the mistake in it
  qoi compare photo.png              Is QOI right for this image?

Exit status: 0 done, 1 a file failed, 2 wrong usage.";

const DESKTOP_EXAMPLES: &str = "\
Examples:
  qoi desktop install      Again after moving the programs
  qoi desktop uninstall";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  qoi completions bash > ~/.local/share/bash-completion/completions/qoi
  qoi completions fish > ~/.config/fish/completions/qoi.fish";

/// Convert, inspect and check QOI images
#[derive(Parser)]
#[command(name = "qoi", version, max_term_width = 100, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Convert(convert::Convert),
    Extract(extract::Extract),
    Stats(stats::Stats),
    Check(check::Check),
    Diff(diff::DiffCommand),
    Compare(compare::Compare),
    Thumbnail(thumbnail::Thumbnail),
    /// Make a double-click on a QOI file open the viewer
    #[command(subcommand, after_help = DESKTOP_EXAMPLES)]
    Desktop(Desktop),
    /// Print a shell's completion script
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    Manuals(manuals::Manuals),
}

#[derive(Subcommand)]
enum Desktop {
    /// Register the viewer for the current user
    Install,
    /// Undo `install`, leaving other settings alone
    Uninstall,
}

/// Runs the command that this process was given.
pub fn run() -> ExitCode {
    let mut definition = Arguments::command();
    let matches = parse(&mut definition);
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let terminal = Terminal::default();
    let result = match arguments.command {
        Command::Convert(convert) => convert.run(&terminal),
        Command::Extract(extract) => extract.run(&terminal),
        Command::Stats(stats) => stats.run(&terminal),
        Command::Check(check) => check.run(&terminal),
        Command::Diff(diff) => diff.run(&terminal),
        Command::Compare(compare) => compare.run(&terminal),
        Command::Thumbnail(thumbnail) => thumbnail.run(&terminal),
        Command::Desktop(action) => change_desktop(action, &terminal),
        Command::Completions { shell } => print_completions(shell, &terminal),
        Command::Manuals(manuals) => manuals.run(Arguments::command(), &terminal),
    };
    if let Err(Stop::Usage(message)) = result {
        let subcommand = matches.subcommand_name().and_then(|name| definition.find_subcommand_mut(name));
        subcommand.expect("a subcommand is required").error(ErrorKind::ValueValidation, message).exit();
    }
    terminal.exit_code()
}

/// Exits after help, and on wrong usage.
fn parse(definition: &mut clap::Command) -> ArgMatches {
    let words = crate::arguments::of_this_process(definition);
    definition.try_get_matches_from_mut(&words).unwrap_or_else(|error| {
        // The error quotes an argument, which may be a file's name. The same error about its plain form is
        // safe to show.
        let arguments = words.iter().map(|argument| plain(argument.as_encoded_bytes()));
        definition.try_get_matches_from_mut(arguments).err().unwrap_or(error).exit()
    })
}

fn change_desktop(action: Desktop, terminal: &Terminal) -> Result<(), Stop> {
    interrupt::clean_up_on_signals();
    let outcome = match action {
        Desktop::Install => desktop::install(),
        Desktop::Uninstall => desktop::uninstall(),
    };
    terminal.say(outcome.map_err(|error| terminal.fail(error))?);
    Ok(())
}

fn print_completions(shell: clap_complete::Shell, terminal: &Terminal) -> Result<(), Stop> {
    // Through a buffer, as the generator panics when a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "qoi", &mut script);
    terminal.print(script)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_are_defined_consistently() {
        Arguments::command().debug_assert();
    }
}
