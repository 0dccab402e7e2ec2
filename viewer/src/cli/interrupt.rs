//! Leaving no temporary file behind on Ctrl+C.

use std::sync::Once;

use crate::document::save;

/// Call before the first save. Until then, a signal's default action leaves nothing to clean up.
pub fn clean_up_on_signals() {
    static INSTALLED: Once = Once::new();
    // Without the handler, output is still whole or absent, so failing to install it stops nothing.
    INSTALLED.call_once(|| drop(install()));
}

#[cfg(unix)]
fn install() -> std::io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // Once SIGXFSZ is caught, a write past `ulimit -f` fails like any other. SIGHUP is left to `nohup`.
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            // Dying of the signal, rather than exiting, tells a shell to leave its loop too.
            save::abandon_all(|| drop(signal_hook::low_level::emulate_default_handler(signal)));
        }
    })?;
    Ok(())
}

#[cfg(windows)]
fn install() -> Result<(), ctrlc::Error> {
    const STATUS_CONTROL_C_EXIT: u32 = 0xc000_013a;
    ctrlc::set_handler(|| save::abandon_all(|| std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())))
}
