//! What ships beside the programs' code.

use std::fs;
use std::path::{Path, PathBuf};

fn in_package(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A package can embed only files inside it, and a checkout on Windows may turn a link into text.
#[test]
#[ignore = "needs the whole checkout"]
fn the_embedded_assets_are_copies_of_the_workspaces() {
    let copies = in_package("assets");
    let entries = walkdir::WalkDir::new(&copies).into_iter().map(Result::unwrap);
    let files: Vec<PathBuf> = entries.map(|entry| entry.into_path()).filter(|path| path.is_file()).collect();
    assert!(!files.is_empty());
    for copy in files {
        let original = in_package("../assets").join(copy.strip_prefix(&copies).unwrap());
        assert!(
            fs::read(&copy).unwrap() == fs::read(&original).unwrap(),
            "copy {} again",
            original.display()
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs the whole checkout"]
fn the_bundle_recipe_lays_out_an_app_with_the_programs_version() {
    use crate::sandbox::{QOI, Sandbox, run};

    let sandbox = Sandbox::with("my build/qoi-viewer", "the viewer");
    sandbox.install(QOI, "my build/qoi");
    let recipe = in_package("../assets/desktop/macos/bundle.sh");
    run(sandbox.command(recipe, "").args(["my build", "my apps"])).succeeds_silently();
    assert_eq!(sandbox.read("my apps/QOI Viewer.app/Contents/MacOS/qoi-viewer"), b"the viewer");
    let plist = String::from_utf8(sandbox.read("my apps/QOI Viewer.app/Contents/Info.plist")).unwrap();
    assert!(plist.contains(concat!("<key>CFBundleVersion</key><string>", env!("CARGO_PKG_VERSION"), "<")));
}

#[test]
fn every_command_of_both_programs_gets_a_manual_page() {
    let sandbox = crate::sandbox::Sandbox::new();
    sandbox.qoi("manuals man1").succeeds_silently();
    for (page, text) in [
        ("qoi.1", r"qoi\-convert(1)"),
        ("qoi-convert.1", ".nf\nExamples:"),
        ("qoi-desktop-install.1", "current user"),
        ("qoi-viewer.1", "FOLDER"),
    ] {
        assert!(String::from_utf8(sandbox.read(format!("man1/{page}"))).unwrap().contains(text), "{page}");
    }
}
