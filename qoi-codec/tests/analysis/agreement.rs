//! Compares every answer of the analysis with the reference reader's record of the file.

use std::collections::BTreeMap;
use std::ops::Range;

use qoi_codec::analysis::{Analysis, OpDetail};
use qoi_codec::{Error, Format, OpKind, Pixel, Statistics};

use super::reference::{self, Damage, MARKER, Op, Reading};

/// Ops that are sought in each file, as that takes far longer than listing them.
const OPS_SOUGHT: usize = 12;

pub fn assert_analysis_agrees(file: &[u8]) {
    let (analysis, reading) = match (Analysis::new(file), reference::read(file)) {
        (Ok(analysis), Some(reading)) => (analysis, reading),
        (Err(_), None) => return,
        (analysis, reading) => panic!("{analysis:?}, but the reference has {reading:?}"),
    };
    assert_damage_agrees(analysis.damage(), &reading);
    assert_statistics_agree(analysis.statistics(), &reading, file);
    assert_summaries_agree(&analysis, &reading, file);
    assert_ops_agree(&analysis, &reading, file);

    let (width, height) = (reading.width, reading.height);
    let rows_found = (reading.pixels_found() / u64::from(width)) as u32;
    for (columns, rows) in [
        (0..u32::MAX, 0..u32::MAX),
        (width / 3..width - width / 3, rows_found / 3..rows_found - rows_found / 3),
        (width - 1..width, rows_found / 2..height),
        (width..u32::MAX, 0..height),
        (0..width, height..0),
    ] {
        assert_rectangle_agrees(&analysis, &reading, columns, rows);
    }
}

pub fn assert_damage_agrees(error: Option<Error>, reading: &Reading) {
    match (error, reading.damage) {
        (None, None) => {}
        (Some(Error::Truncated { found, expected, .. }), Some(Damage::Truncated)) => {
            assert_eq!((found, expected), (reading.pixels_found(), reading.pixel_count()));
        }
        (Some(Error::ExcessOps { offset, .. }), Some(Damage::ExcessOps)) => {
            assert_eq!(offset, reading.ops_end() as u64);
        }
        (error, damage) => panic!("{error:?}, but the reference has {damage:?}"),
    }
}

pub fn assert_statistics_agree(statistics: &Statistics, reading: &Reading, file: &[u8]) {
    let header = statistics.header();
    assert_eq!(
        (statistics.format(), header.width(), header.height(), header.channels().count()),
        (reading.format, reading.width, reading.height, reading.channels)
    );
    for (kind, totals) in statistics.ops() {
        let ops = reading.ops.iter().filter(|op| op.kind == kind);
        let sums = ops.fold((0, 0, 0), |sums, op| (sums.0 + 1, sums.1 + op.pixels, sums.2 + op.len as u64));
        assert_eq!((totals.count, totals.pixels, totals.bytes), sums, "{kind:?}");
    }

    let rest = &file[reading.ops_end()..];
    let marker = if reading.damage.is_none() || rest.ends_with(&MARKER) { rest.len().min(8) } else { 0 };
    assert_eq!(
        [
            statistics.header_bytes(),
            statistics.marker_bytes(),
            statistics.trailing_bytes(),
            statistics.file_bytes()
        ],
        [reading.ops_start(), marker, rest.len() - marker, file.len()].map(|bytes| bytes as u64)
    );

    assert!(statistics.findings().is_sorted_by_key(|finding| finding.offset()));
    let mut findings: Vec<_> =
        statistics.findings().iter().map(|finding| (finding.kind(), finding.offset())).collect();
    findings.sort_by_key(|&(kind, offset)| (offset, kind.name()));
    assert_eq!(findings, reading.findings);
}

fn assert_summaries_agree(analysis: &Analysis<&[u8]>, reading: &Reading, file: &[u8]) {
    assert_eq!(
        (analysis.op_count(), analysis.pixels_found()),
        (reading.ops.len() as u64, reading.pixels_found())
    );
    let (mut run_lengths, mut slot_hits) = (BTreeMap::new(), [0; 64]);
    for op in &reading.ops {
        if op.is_run() {
            *run_lengths.entry(op.pixels as u32).or_insert(0) += 1;
        } else if op.kind == OpKind::Index {
            slot_hits[usize::from(file[op.offset])] += 1;
        }
    }
    assert_eq!(Vec::from_iter(analysis.run_lengths()), Vec::from_iter(run_lengths));
    assert_eq!(analysis.slot_hits(), &slot_hits);

    let reencode = || qoi_codec::encode(analysis.header(), &reading.pixels(reading.channels)).unwrap();
    assert_eq!(analysis.reencoded_bytes(), reading.damage.is_none().then(|| reencode().len() as u64));
}

/// The decoder's state before an op.
struct State {
    previous: [u8; 4],
    index: [[u8; 4]; 64],
    /// Whether any decoder would have the slot's pixel there.
    is_portable: [bool; 64],
    /// The op before, if it repeated its previous pixel.
    repeat: Option<Op>,
}

fn assert_ops_agree(analysis: &Analysis<&[u8]>, reading: &Reading, file: &[u8]) {
    let place = |position: u64| {
        ((position % u64::from(reading.width)) as u32, (position / u64::from(reading.width)) as u32)
    };
    let at_pixel = |position| analysis.op_at_pixel(place(position).0, place(position).1);
    let mut state =
        State { previous: [0, 0, 0, 255], index: [[0; 4]; 64], is_portable: [false; 64], repeat: None };
    state.is_portable[0] = true;

    let mut listed = analysis.ops_from(0);
    let step = reading.ops.len().div_ceil(OPS_SOUGHT).max(1);
    for (number, op) in reading.ops.iter().enumerate() {
        let assert_is_this_op = |detail: Option<OpDetail<'_>>| {
            let detail = detail.unwrap_or_else(|| panic!("{op:?} was not found"));
            let record = detail.record();
            assert_eq!(
                (detail.number(), record.kind(), record.offset(), record.bytes()),
                (number as u64, op.kind, op.offset as u64, &file[op.offset..op.end()])
            );
            assert_eq!(
                (
                    record.position(),
                    u64::from(record.pixel_count()),
                    record.pixel(),
                    usize::from(record.slot().get())
                ),
                (op.position, op.pixels, op.pixel.into(), op.slot)
            );
            assert_eq!(
                detail.slot_read().map(|slot| slot.get()),
                (op.kind == OpKind::Index).then(|| file[op.offset])
            );
            assert_eq!(detail.model().previous(), state.previous.into());
            assert_eq!(detail.model().index(), &state.index.map(Pixel::from));
            assert_eq!(
                detail.explanation().cheaper_op().is_some(),
                is_wasteful(reading.format, &state, op),
                "{op:?}"
            );
        };
        let detail = listed.next();
        assert_is_this_op(detail.clone());
        assert_fields_spell_the_op(&detail.unwrap(), &state, op, reading.pixel_count() - op.position);
        // Checkpoints fall on round numbers.
        if number % step == 0 || number + 1 == reading.ops.len() || (1023..1026).contains(&number) {
            assert_is_this_op(analysis.op(number as u64));
            assert_is_this_op(at_pixel(op.position));
            assert_is_this_op(at_pixel(op.position + op.pixels - 1));
            assert_is_this_op(analysis.op_at_offset(op.offset as u64));
            assert_is_this_op(analysis.op_at_offset(op.end() as u64 - 1));
        }
        state.repeat = (op.pixel == state.previous).then_some(*op);
        state.is_portable[op.slot] |= !op.is_run();
        (state.previous, state.index[op.slot]) = (op.pixel, op.pixel);
    }

    let outside = [
        listed.next(),
        analysis.op(reading.ops.len() as u64),
        analysis.op(u64::MAX),
        at_pixel(reading.pixels_found()),
        analysis.op_at_pixel(reading.width, 0),
        analysis.op_at_pixel(0, u32::MAX),
        analysis.op_at_offset(reading.ops_start() as u64 - 1),
        analysis.op_at_offset(reading.ops_end() as u64),
    ];
    assert!(outside.iter().all(Option::is_none), "{outside:?}");
}

/// Whether fewer bytes could have given the op's pixels, or its own and those of the op before.
fn is_wasteful(format: Format, state: &State, op: &Op) -> bool {
    let is_draft = format != Format::Qoi;
    let run_len = |pixels| match (is_draft, pixels) {
        (false, ..=62) | (true, ..=32) => 1,
        (true, ..=8224) => 2,
        _ => usize::MAX,
    };
    let change: [i8; 4] =
        std::array::from_fn(|at| op.pixel[at].wrapping_sub(state.previous[at]).cast_signed());
    if change == [0; 4] {
        let joins = |before: Op| run_len(before.pixels + op.pixels) < before.len + op.len;
        return run_len(op.pixels) < op.len || state.repeat.is_some_and(joins);
    }

    // The 12-byte draft's ranges are one higher.
    let fits = |change: i8, reach: i32| {
        (-reach..reach).contains(&(i32::from(change) - i32::from(format == Format::Draft12)))
    };
    let [r, g, b, a] = change;
    let options = [
        (1, state.index[op.slot] == op.pixel && state.is_portable[op.slot]),
        (1, a == 0 && fits(r, 2) && fits(g, 2) && fits(b, 2)),
        (2, !is_draft && a == 0 && fits(g, 32) && fits(r.wrapping_sub(g), 8) && fits(b.wrapping_sub(g), 8)),
        (4, !is_draft && a == 0),
        (2, is_draft && a == 0 && fits(r, 16) && fits(g, 8) && fits(b, 8)),
        (3, is_draft && change.iter().all(|&change| fits(change, 16))),
        (1 + change.iter().filter(|&&change| change != 0).count(), is_draft),
    ];
    options.iter().any(|&(len, is_possible)| is_possible && len < op.len)
}

/// The fields' bits are the op's bytes, and their names and values are enough to decode it.
fn assert_fields_spell_the_op(detail: &OpDetail<'_>, state: &State, op: &Op, pixels_left: u64) {
    let (mut bits, mut width, mut pixel) = (0u64, 0, state.previous);
    for field in detail.fields() {
        (bits, width) = (bits << field.width() | u64::from(field.bits()), width + field.width());
        let Some(value) = field.value() else { continue };
        let green = pixel[1].wrapping_sub(state.previous[1]);
        let channel = |names: [&str; 4]| names.iter().position(|&name| name == field.name());
        if let Some(channel) = channel(["red", "green", "blue", "alpha"]) {
            pixel[channel] = value as u8;
        } else if let Some(channel) = channel(["dr", "dg", "db", "da"]) {
            pixel[channel] = pixel[channel].wrapping_add(value as u8);
        } else if let Some(channel) = channel(["dr-dg", "", "db-dg", ""]) {
            pixel[channel] = pixel[channel].wrapping_add(green).wrapping_add(value as u8);
        } else if field.name() == "index" {
            pixel = state.index[value as usize];
        } else if field.name() == "run" {
            assert_eq!(op.pixels, pixels_left.min(value as u64), "{field}");
        }
    }
    assert_eq!((width as usize, &bits.to_be_bytes()[8 - op.len..]), (8 * op.len, detail.record().bytes()));
    assert_eq!(pixel, op.pixel, "{op:?}");
}

fn assert_rectangle_agrees(
    analysis: &Analysis<&[u8]>,
    reading: &Reading,
    columns: Range<u32>,
    rows: Range<u32>,
) {
    let assert_near = |found: f64, expected: f64| {
        assert!(
            (found - expected).abs() <= 1e-6 * expected.max(1.0),
            "{found}, not {expected}, in {columns:?} by {rows:?}"
        );
    };
    let mut spanned = analysis.spans(columns.clone(), rows.clone()).flat_map(|span| {
        assert!(!span.columns().is_empty());
        span.columns().map(move |x| (x, span.row(), span.kind(), span.bits_per_pixel()))
    });
    let (mut totals, mut row_bytes) = (BTreeMap::<OpKind, (u64, u64, f64)>::new(), 0.0);
    for op in &reading.ops {
        let (bytes_per_pixel, mut inside) = (op.len as f64 / op.pixels as f64, 0);
        for position in op.position..op.position + op.pixels {
            let (x, y) =
                ((position % u64::from(reading.width)) as u32, (position / u64::from(reading.width)) as u32);
            row_bytes += if rows.contains(&y) { bytes_per_pixel } else { 0.0 };
            if columns.contains(&x) && rows.contains(&y) {
                assert_eq!(spanned.next(), Some((x, y, op.kind, (8 * op.len) as f32 / op.pixels as f32)));
                inside += 1;
            }
        }
        let sums = totals.entry(op.kind).or_default();
        *sums = (sums.0 + inside.min(1), sums.1 + inside, sums.2 + inside as f64 * bytes_per_pixel);
    }
    assert_eq!(spanned.next(), None);
    assert_near(analysis.bytes_in_rows(rows.clone()), row_bytes);

    let region = analysis.region(columns.clone(), rows.clone());
    let all = totals.values().fold((0, 0, 0.0), |all, sums| (all.0 + sums.0, all.1 + sums.1, all.2 + sums.2));
    let by_kind = region.ops().map(|(kind, found)| (found, totals.get(&kind).copied().unwrap_or_default()));
    for (found, (count, pixels, bytes)) in by_kind.chain([(region.total(), all)]) {
        assert_eq!((found.count, found.pixels), (count, pixels), "in {columns:?} by {rows:?}");
        assert_near(found.bytes, bytes);
    }
}
