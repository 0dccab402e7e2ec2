//! The op iterator, the statistics and findings at every level, and every answer of the analysis.

use qoi_codec::{Format, VectorLevel};

use crate::agreement::{assert_analysis_agrees, assert_damage_agrees, assert_statistics_agree};
use crate::case::Case;
use crate::decode::assert_model_agrees;
use crate::reference;

pub fn fuzz(input: &[u8]) {
    let case = Case::new(&[Format::Qoi, Format::Qoi, Format::Draft12, Format::Draft14], input);
    let file = &case.file[..];
    assert_analysis_agrees(file);
    let Some(reading) = reference::read(file) else {
        return assert!(qoi_codec::ops(file).is_err() && qoi_codec::statistics(file).is_err());
    };
    assert_model_agrees(file, &reading);

    let ops = qoi_codec::ops(file).unwrap();
    assert_damage_agrees(ops.damage(), &reading);
    let expected = reading.ops.iter().map(|op| (op.kind, op.offset as u64, op.position, op.pixel.into()));
    assert!(ops.map(|op| (op.kind(), op.offset(), op.position(), op.pixel())).eq(expected));

    for level in VectorLevel::available() {
        let statistics = case.options(level).statistics(file);
        assert_damage_agrees(statistics.as_ref().err().copied(), &reading);
        if let Ok(statistics) = statistics {
            assert_statistics_agree(&statistics, &reading, file);
        }
    }
}
