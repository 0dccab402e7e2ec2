//! What an analysis takes: its memory, and its progress reports.

use std::ops::ControlFlow;

use qoi_codec::analysis::Analysis;

use crate::reference::MARKER;

/// An op for every pixel, which takes the most checkpoints.
fn one_op_per_pixel(width: u32, height: u32) -> Vec<u8> {
    let ops = vec![0x7f; (width * height) as usize];
    [&b"qoif"[..], &width.to_be_bytes(), &height.to_be_bytes(), &[4, 0], &ops, &MARKER].concat()
}

#[test]
fn memory_stays_under_a_byte_per_pixel_whatever_the_shape() {
    for (width, height) in [(1000, 1000), (1, 1_000_000), (1_000_000, 1)] {
        let file = one_op_per_pixel(width, height);
        let heap =
            allocation_counter::measure(|| assert_eq!(Analysis::new(&file).unwrap().op_count(), 1_000_000));
        assert!(heap.bytes_max < 1_000_000, "{} bytes for {width} by {height}", heap.bytes_max);
    }
}

#[test]
fn memory_follows_the_ops_and_not_what_the_header_claims() {
    let mut file = one_op_per_pixel(10, 10);
    file[4..12].fill(255);
    let heap = allocation_counter::measure(|| assert_eq!(Analysis::new(&file).unwrap().pixels_found(), 100));
    assert!(heap.bytes_max < 10_000, "{} bytes", heap.bytes_max);
}

#[test]
fn progress_rises_from_0_to_1() {
    let mut shares = Vec::new();
    let analysis = Analysis::with_progress(one_op_per_pixel(300, 300), |share| {
        shares.push(share);
        ControlFlow::Continue(())
    });
    assert_eq!(analysis.unwrap().unwrap().op_count(), 90_000);
    assert!(shares.len() > 10 && shares.is_sorted(), "{shares:?}");
    assert_eq!((shares[0], shares[shares.len() - 1]), (0.0, 1.0));
}

#[test]
fn a_break_stops_the_work_at_once() {
    let mut calls = 0;
    let analysis = Analysis::with_progress(one_op_per_pixel(300, 300), |_| {
        calls += 1;
        if calls == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert!(analysis.unwrap().is_none());
    assert_eq!(calls, 3);
}
