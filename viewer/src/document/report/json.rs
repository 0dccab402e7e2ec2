//! Reports as lines of JSON. Every key is part of the public interface.

use std::path::Path;

use qoi_codec::{Colorspace, Finding};
use serde_json::{Map, Value, json};

use super::{Report, Sizes, Total};
use crate::document::text::steers_display;

impl Report {
    /// One object on one line.
    pub fn json(&self) -> String {
        let header = self.statistics.header();
        let findings = self.statistics.findings().iter().map(finding_json);
        let mut facts = json!({
            "file": json_name(&self.name),
            "format": self.source.id(),
            "as_qoi": !self.source.is_qoi(),
            "width": header.width(),
            "height": header.height(),
            "channels": header.channels().count(),
            "colorspace": if header.colorspace() == Colorspace::Srgb { "srgb" } else { "linear" },
            "findings": findings.collect::<Value>(),
        });
        if let Some(cause) = self.damage {
            facts["damage"] = cause.to_string().into();
        }
        if let Some(wrapping) = &self.wrapping {
            facts["wrapping"] = json!({
                "layers": wrapping.layers.iter().map(|layer| layer.id()).collect::<Value>(),
                "inner_bytes": self.image_bytes,
                "outer_bytes": wrapping.outer_bytes,
            });
        }
        self.sizes.json_after(facts)
    }
}

impl Total {
    /// One object on one line.
    pub fn json(&self) -> String {
        self.sizes.json_after(json!({"files": self.files, "as_qoi_files": self.as_qoi_files}))
    }
}

impl Sizes {
    fn json_after(&self, mut object: Value) -> String {
        let breakdown = &self.breakdown;
        let ops = breakdown.ops.iter().map(|(kind, totals)| {
            (
                kind.name().into(),
                json!({"count": totals.count, "pixels": totals.pixels, "bytes": totals.bytes}),
            )
        });
        object["file_bytes"] = self.file_bytes.into();
        object["qoi_bytes"] = self.qoi_bytes().into();
        object["raw_bytes"] = self.raw_bytes.into();
        object["reencoded_bytes"] = self.reencoded_bytes.into();
        object["header_bytes"] = breakdown.header_bytes.into();
        object["marker_bytes"] = breakdown.marker_bytes.into();
        object["trailing_bytes"] = breakdown.trailing_bytes.into();
        object["ops"] = ops.collect::<Map<_, _>>().into();
        json_line(&object)
    }
}

pub fn finding_json(finding: &Finding) -> Value {
    json!({"kind": finding.kind().name(), "offset": finding.offset(), "message": finding.to_string()})
}

/// A path as a JSON string holds it. Bytes that are not UTF-8 become `\xNN`, so that two names stay two.
pub fn json_name(path: &Path) -> String {
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

/// The value on one line. JSON lets some characters that steer a terminal stand bare; here none does.
pub fn json_line(value: &Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        if steers_display(character) {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}
