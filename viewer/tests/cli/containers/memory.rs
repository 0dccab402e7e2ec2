//! Files that are far larger than the memory that reading them may take.

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::{Run, Sandbox, run};

/// `qoi` may allocate 64 MiB.
fn capped(sandbox: &Sandbox, script: &str) -> Run {
    run(&mut sandbox.shell(&format!("ulimit -d 65536; {script}")))
}

#[test]
fn a_file_that_unpacks_to_four_gigabytes_is_not_unpacked() {
    let (image, zeros) = (one_of_each_op(), gzip(&[0; 1 << 20]).repeat(4096));
    let bomb = |start: &[u8]| Sandbox::with("a", [&gzip(start)[..], &zeros].concat());
    capped(&bomb(b""), "qoi stats a").exits(1).says("holds no QOI image");
    capped(&bomb(&image[..14]), "qoi stats a").exits(1).says("past the last pixel");
    capped(&bomb(&image), "qoi stats a").succeeds().says("what follows image 1 is not an image");
    capped(&bomb(b"fioq\x02\0\x02\0\xff\xff\xff\xff"), "qoi stats a").exits(1).says("past the 42 bytes");
    capped(&bomb(&qoi_of_ops(400_000_001, &[])[..14]), "qoi stats a").exits(1).says("error: a: ");
    capped(&bomb(&qoi_of_ops(400_000_000, &[])[..14]), "qoi extract a out")
        .exits(1)
        .says("not enough memory");
}

#[test]
fn a_long_stream_is_read_in_the_memory_of_a_few_frames() {
    let frame = as_qoi(&sprite(256, 256));
    let sandbox = Sandbox::with("a", frame.repeat(10));
    assert!(frame.len() * 1000 > 128 << 20);
    let stream = "for i in $(seq 100); do cat a; done";
    assert!(
        capped(&sandbox, &format!("{stream} | qoi convert - - -t qoi --image 1000")).succeeds().stdout
            == frame
    );
    capped(&sandbox, &format!("{stream} | qoi stats -")).succeeds().prints("bytes follow the end marker");
}
