//! The decoder does not zero its output. Valgrind sees whether an unwritten byte ever comes out.

use std::process::Command;

#[test]
#[ignore = "needs valgrind"]
fn no_unwritten_byte_reaches_the_caller() {
    // Each of these compares every byte that it gets, at every level.
    let tests = [
        "fast_paths::streams_that_no_encoder_would_write_decode_as_in_the_model",
        "fast_paths::the_decoder_goes_back_to_vectors_after_noise",
        "buffers::any_layout_and_stride_decode_as_packed_pixels_do",
        "buffers::a_draft_and_a_cut_file_take_a_layout_and_a_stride",
        "drafts::",
        "vectors::",
    ];
    let output = Command::new("valgrind")
        .args(["--quiet", "--error-exitcode=1"])
        .arg(std::env::current_exe().unwrap())
        .args(tests)
        .env("PROPTEST_CASES", "40")
        .output()
        .expect("valgrind is installed");
    let (report, errors) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{report}{errors}");
    assert!(tests.iter().all(|test| report.contains(test)), "a test was not found: {report}");
}
