//! What the plain model gives, for the fast paths to be compared with.

use qoi_codec::{Channels, FindingKind, Header, Model, Op, OpEncoder, OpKind, Pixel};

use crate::scripts::frame;

pub fn encode(header: Header, pixels: &[u8]) -> Vec<u8> {
    let (mut encoder, mut ops) = (OpEncoder::new(), Vec::new());
    for pixel in pixels.chunks(header.channels().count()) {
        let pixel = Pixel::new(pixel[0], pixel[1], pixel[2], pixel.get(3).copied().unwrap_or(255));
        encoder.push(pixel).for_each(|op| ops.extend(&*op.to_bytes()));
    }
    ops.extend(encoder.finish().iter().flat_map(|op| op.to_bytes().to_vec()));
    frame(header, &ops)
}

/// Drops alpha, or adds it as 255.
pub fn convert(pixels: &[u8], from: Channels, to: Channels) -> Vec<u8> {
    let mut converted = Vec::with_capacity(pixels.len() / from.count() * to.count());
    for pixel in pixels.chunks(from.count()) {
        converted.extend(&[pixel[0], pixel[1], pixel[2], pixel.get(3).copied().unwrap_or(255)][..to.count()]);
    }
    converted
}

/// Each whole op in `bytes`, with its offset in a file whose header they follow.
pub fn ops(mut bytes: &[u8]) -> impl Iterator<Item = (u64, Op)> {
    let end = 14 + bytes.len();
    std::iter::from_fn(move || {
        let (offset, op) = (end - bytes.len(), Op::parse(bytes)?);
        bytes = &bytes[op.to_bytes().len()..];
        Some((offset as u64, op))
    })
}

/// The ops of a file that ends with the marker.
pub fn body(file: &[u8]) -> &[u8] {
    &file[14..file.len() - 8]
}

/// Count, pixels and bytes.
pub fn totals(file: &[u8], kind: OpKind) -> (u64, u64, u64) {
    ops(body(file)).filter(|(_, op)| op.kind() == kind).fold((0, 0, 0), |(count, pixels, bytes), (_, op)| {
        (count + 1, pixels + u64::from(op.pixel_count()), bytes + op.to_bytes().len() as u64)
    })
}

/// The first finding of each kind about the ops themselves, in file order.
pub fn op_findings(file: &[u8], channels: Channels) -> Vec<(FindingKind, u64)> {
    let (mut model, mut findings, mut last_op) = (Model::new(), Vec::new(), None);
    let mut is_written = [false; 64];
    for (offset, op) in ops(body(file)) {
        let pixel = model.apply(op);
        let reads_nothing =
            matches!(op, Op::Index(slot) if slot.get() != 0 && !is_written[usize::from(slot.get())]);
        for (kind, applies) in [
            (FindingKind::UnportableIndex, reads_nothing),
            (FindingKind::RepeatedIndex, op.kind() == OpKind::Index && last_op == Some(op)),
            (FindingKind::AlphaInRgb, channels == Channels::Rgb && pixel.a != 255),
        ] {
            if applies && findings.iter().all(|&(found, _)| found != kind) {
                findings.push((kind, offset));
            }
        }
        is_written[usize::from(pixel.slot().get())] |= op.kind() != OpKind::Run;
        last_op = Some(op);
    }
    findings
}
