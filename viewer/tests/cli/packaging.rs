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

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs the whole checkout, python3 and dpkg-dev"]
fn the_debian_package_holds_the_desktop_files_the_manuals_and_the_bundled_licences() {
    use crate::sandbox::{QOI, Sandbox, run};

    let sandbox = Sandbox::new();
    sandbox.install(QOI, "my build/qoi");
    sandbox.install("/bin/echo", "my build/qoi-viewer");
    let mut recipe = sandbox.command(in_package("../assets/desktop/linux/deb.sh"), "");
    let made =
        run(recipe.args(["my build", "my packages"]).env("DPKG_DEB_COMPRESSOR_TYPE", "none")).succeeds();
    run(sandbox.command("dpkg-deb", "--extract").args([made.text().trim(), "root"])).succeeds();

    assert_eq!(sandbox.files_in("root/usr/bin"), ["qoi", "qoi-viewer"]);
    let shared = sandbox.files_in("root/usr/share");
    for file in [
        "applications/qoi-viewer.desktop",
        "bash-completion/completions/qoi",
        "icons/hicolor/256x256/apps/qoi-viewer.png",
        "man/man1/qoi-viewer.1.gz",
        "mime/packages/qoi-viewer.xml",
        "thumbnailers/qoi-viewer.thumbnailer",
    ] {
        assert!(shared.iter().any(|found| found == file), "{file}");
    }
    let licences = sandbox.read("root/usr/share/doc/qoi-viewer/licenses/THIRD-PARTY.txt");
    let licences = String::from_utf8(licences).unwrap();
    // libwebp, libjpeg-turbo, zstd and two fonts, whose terms are not those of the crates around them.
    for holder in ["Google Inc.", "D. R. Commander", "Meta Platforms", "Canonical Ltd.", "Source Foundry"] {
        assert!(licences.contains(holder), "{holder}");
    }
    assert!(!licences.contains("egui_kittest"), "only tests use it");
}
