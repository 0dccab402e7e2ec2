//! `save_qoi`, which never leaves a file half written.

use std::fs;
use std::io::ErrorKind;

use image::metadata::Cicp;
use image::{DynamicImage, ImageBuffer, ImageError, Rgb, RgbImage};
use qoi_image_plugin::SaveQoi;
use tempfile::tempdir;

use crate::pictures::{encode, stripes};

#[test]
fn a_dynamic_image_and_an_image_buffer_replace_the_file_and_leave_no_other() {
    let (picture, folder) = (stripes(50, 30), tempdir().unwrap());
    let path = folder.path().join("a picture.any");
    picture.save_qoi(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), encode(&picture));
    picture.to_rgb16().save_qoi(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), encode(&picture.to_rgb8().into()));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_container_longer_than_its_image_gives_just_the_image() {
    let folder = tempdir().unwrap();
    let (path, samples) = (folder.path().join("a.qoi"), [1, 2, 3, 4, 5, 6, 7]);
    ImageBuffer::<Rgb<u8>, _>::from_raw(1, 1, &samples[..]).unwrap().save_qoi(&path).unwrap();
    assert_eq!(qoi_image_plugin::open(&path).unwrap().as_bytes(), [1, 2, 3]);
    DynamicImage::from(RgbImage::from_raw(2, 1, samples.to_vec()).unwrap()).save_qoi(&path).unwrap();
    assert_eq!(qoi_image_plugin::open(&path).unwrap().as_bytes(), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn opening_and_saving_keeps_the_colourspace_flag_and_the_pixels() {
    let folder = tempdir().unwrap();
    let (path, mut file) = (folder.path().join("a.qoi"), encode(&stripes(50, 30)));
    for (flag, color_space) in [(0, Cicp::SRGB), (1, Cicp::SRGB_LINEAR)] {
        file[13] = flag;
        fs::write(&path, &file).unwrap();
        let picture = qoi_image_plugin::open(&path).unwrap();
        assert_eq!(picture.color_space(), color_space);
        fs::remove_file(&path).unwrap();
        picture.save_qoi(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), file);
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_whole() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("a.qoi");
    fs::write(&path, "old").unwrap();
    let error = RgbImage::new(0, 4).save_qoi(&path).unwrap_err();
    assert!(error.to_string().contains("width is 0"), "{error}");
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_missing_folder_or_a_folder_as_the_file_is_an_io_error() {
    let (picture, folder) = (stripes(2, 2), tempdir().unwrap());
    let missing = picture.save_qoi(folder.path().join("missing/a.qoi"));
    assert!(matches!(missing, Err(ImageError::IoError(error)) if error.kind() == ErrorKind::NotFound));
    assert!(matches!(picture.save_qoi(folder.path()), Err(ImageError::IoError(_))));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn an_old_file_keeps_its_permissions_and_a_new_one_gets_the_usual() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempdir().unwrap();
    let [old, new] = ["old.qoi", "new.qoi"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&old, "old").unwrap();
    let usual = mode(&old);
    fs::set_permissions(&old, fs::Permissions::from_mode(0o604)).unwrap();
    for path in [&old, &new] {
        stripes(2, 2).save_qoi(path).unwrap();
    }
    assert_eq!((mode(&old), mode(&new)), (0o604, usual));
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_even_to_a_file_that_is_not_there_yet() {
    let folder = tempdir().unwrap();
    let link = folder.path().join("link.qoi");
    fs::create_dir(folder.path().join("inner")).unwrap();
    std::os::unix::fs::symlink("inner/target.qoi", &link).unwrap();
    for picture in [stripes(2, 2), stripes(3, 3)] {
        picture.save_qoi(&link).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(folder.path().join("inner/target.qoi")).unwrap(), encode(&picture));
    }
}

/// Runs another of these tests, which replaces a file, while strace has the system refuse as SMB and FAT do.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn a_file_system_without_sync_or_permissions_takes_the_file() {
    for fault in ["inject=fsync:error=EOPNOTSUPP", "inject=fchmod:error=EPERM"] {
        let mut strace = std::process::Command::new("strace");
        strace.args(["-f", "-e", "trace=fsync,fchmod", "-e", fault]).arg(std::env::current_exe().unwrap());
        let run = strace.arg("replace_the_file_and_leave_no_other").output().expect("strace");
        let calls = String::from_utf8_lossy(&run.stderr);
        assert!(run.status.success() && calls.contains("(INJECTED)"), "{calls}");
    }
}
