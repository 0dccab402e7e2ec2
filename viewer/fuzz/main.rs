//! The fuzz targets for containers. `viewer/fuzz/run TARGET` builds them for libFuzzer and runs one.
//!
//! An ordinary build replays saved inputs instead:
//! `cargo run -p qoi-viewer --example fuzz-containers -- TARGET FILE...`

#![allow(unexpected_cfgs, reason = "`run` sets `fuzzing`")]
#![cfg_attr(fuzzing, no_main)]

mod targets;

use targets::{TARGETS, Target};

fn target(name: Option<String>) -> Target {
    TARGETS.into_iter().find(|target| Some(target.name) == name.as_deref()).unwrap_or_else(|| {
        eprintln!("name a target: {}", TARGETS.map(|target| target.name).join(", "));
        std::process::exit(2)
    })
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static TARGET: std::sync::OnceLock<Target> = std::sync::OnceLock::new();
    TARGET.get_or_init(|| target(std::env::var("FUZZ_TARGET").ok())).run(input);
});

#[cfg(not(fuzzing))]
fn main() -> std::io::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let target = target(arguments.next());
    for path in arguments {
        println!("{path}");
        target.run(&std::fs::read(path)?);
    }
    Ok(())
}
