//! Results to standard output, messages to standard error, and the exit status that follows from them.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use console::style;

use crate::document::text::{io_cause, plain_name};

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// The arguments make no sense together.
    Usage(String),
    /// The cause has been reported.
    Failed,
    /// Whoever was reading has seen enough, which is no failure.
    ClosedPipe,
}

impl Stop {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }
}

#[derive(Default)]
pub struct Terminal {
    failed: AtomicBool,
}

impl Terminal {
    /// Writes a result to standard output.
    pub fn print(&self, result: impl AsRef<[u8]>) -> Result<(), Stop> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(result.as_ref()).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Stop::ClosedPipe,
            _ => self.fail(format_args!("standard output: {}", io_cause(&error))),
        })
    }

    /// Writes a line to standard error. If that is closed, there is nobody left to tell.
    pub fn say(&self, message: impl Display) {
        let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
    }

    pub fn warn_about(&self, file: &Path, message: impl Display) {
        self.say(format_args!(
            "{} {}: {message}",
            style("warning:").for_stderr().yellow().bold(),
            plain_name(file)
        ));
    }

    /// Reports a failure and sets the exit status. The caller may stop with the result, or carry on.
    pub fn fail(&self, cause: impl Display) -> Stop {
        self.say(format_args!("{} {cause}", style("error:").for_stderr().red().bold()));
        self.fail_silently();
        Stop::Failed
    }

    /// Sets the exit status, for a verdict that is a result and no error.
    pub fn fail_silently(&self) {
        self.failed.store(true, Ordering::Relaxed);
    }

    pub fn fail_on(&self, file: &Path, cause: impl Display) -> Stop {
        self.fail(format_args!("{}: {cause}", plain_name(file)))
    }

    pub fn exit_code(&self) -> ExitCode {
        if self.failed.load(Ordering::Relaxed) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
    }
}
