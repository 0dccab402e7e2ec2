//! The fuzz targets. `qoi-codec/fuzz/run TARGET` builds them for libFuzzer and runs one.
//!
//! An ordinary build replays saved inputs instead:
//! `cargo run -p qoi-codec --example fuzz -- TARGET FILE...`

#![allow(unexpected_cfgs, reason = "`run` sets `fuzzing`")]
#![cfg_attr(fuzzing, no_main)]

#[path = "../tests/analysis/agreement.rs"]
mod agreement;
mod case;
mod decode;
mod diagnose;
mod drafts;
#[path = "../tests/diagnosis/encoder.rs"]
mod encoder;
#[path = "../tests/analysis/frame.rs"]
mod frame;
mod incremental;
mod inspect;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagnosis/mistakes.rs"]
mod mistakes;
#[path = "../tests/analysis/reference.rs"]
mod reference;
#[cfg(test)]
mod tests;

/// Panics if the codec gets this input wrong.
type Target = fn(&[u8]);

const TARGETS: [(&str, Target); 5] = [
    ("decode", decode::fuzz),
    ("incremental", incremental::fuzz),
    ("drafts", drafts::fuzz),
    ("inspect", inspect::fuzz),
    ("diagnose", diagnose::fuzz),
];

fn target(name: Option<String>) -> Target {
    let found = TARGETS.into_iter().find(|target| Some(target.0) == name.as_deref());
    found.map(|(_, target)| target).unwrap_or_else(|| {
        eprintln!("name a target: {}", TARGETS.map(|(name, _)| name).join(", "));
        std::process::exit(2)
    })
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    static TARGET: std::sync::OnceLock<Target> = std::sync::OnceLock::new();
    TARGET.get_or_init(|| target(std::env::var("FUZZ_TARGET").ok()))(input);
});

#[cfg(not(fuzzing))]
fn main() -> std::io::Result<()> {
    let mut arguments = std::env::args().skip(1);
    let target = target(arguments.next());
    for path in arguments {
        println!("{path}");
        target(&std::fs::read(path)?);
    }
    Ok(())
}
