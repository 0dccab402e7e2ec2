//! The outcome for programs. Every key is part of the public interface.

use std::path::Path;

use serde_json::{Map, Value, json};

use super::Outcome;
use crate::document::diff::{ByteChange, OpAt, WrongPixel, cause_json};
use crate::document::report::{json_line, json_name};

impl Outcome {
    pub(super) fn json(&self, [file, reference]: [&Path; 2]) -> String {
        let pixels = self.diff.as_ref().and_then(|diff| diff.pixels.as_ref());
        let first_op = self.mismatch.as_ref().map(|mismatch| {
            let [file, reference] = mismatch.ops.each_ref().map(|op| op.as_ref().map(op_json));
            json!({"number": mismatch.number, "file": file, "reference": reference})
        });
        json_line(&json!({
            "file": json_name(file),
            "reference": json_name(reference),
            "same": self.agrees(),
            "error": self.error,
            "size": self.sizes[0],
            "reference_size": self.sizes[1],
            "differing_pixels": pixels.map(|pixels| pixels.count),
            "max_error": pixels.map(|pixels| pixels.max_error),
            "psnr": pixels.map(|pixels| pixels.psnr).filter(|psnr| psnr.is_finite()),
            "first": self.diff.as_ref().and_then(|diff| diff.first.as_ref()).map(wrong_pixel_json),
            "first_op": first_op,
            "byte_change": self.bytes.as_ref().map(byte_change_json),
            "causes": self.causes.iter().map(cause_json).collect::<Value>(),
        }))
    }
}

fn wrong_pixel_json(wrong: &WrongPixel) -> Value {
    json!({
        "x": wrong.x,
        "y": wrong.y,
        "found": wrong.found,
        "expected": wrong.expected,
        "offset": wrong.op.as_ref().map(|op| op.offset),
        "op": wrong.op.as_ref().map(|op| op.kind.name()),
        "bytes": wrong.op.as_ref().map(|op| &op.bytes),
        "right_op": wrong.right_op.map(|op| op.kind().name()),
        "right_bytes": wrong.right_op.map(|op| op.to_bytes().to_vec()),
    })
}

fn op_json(op: &OpAt) -> Value {
    json!({"offset": op.offset, "op": op.kind.name(), "bytes": op.bytes})
}

fn byte_change_json(change: &ByteChange) -> Map<String, Value> {
    let parts =
        change.by_op.iter().map(|(kind, bytes)| (kind.name(), bytes)).chain([("total", &change.total)]);
    parts
        .map(|(name, [reference, file])| (name.into(), file.checked_signed_diff(*reference).into()))
        .collect()
}
