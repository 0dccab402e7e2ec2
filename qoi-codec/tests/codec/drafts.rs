//! The draft formats. `vectors.tsv` and the real files pin how each is read.

use proptest::prelude::*;
use qoi_codec::{Channels, Colorspace, DecodeOptions, Error, FindingKind, Format, Header, OpKind};

use crate::scripts::{Played, scripts, seeded};
use crate::streams::sizes;
use crate::{oracle, streams};

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_written_draft_is_recognised_and_read_back(script in scripts(600), is_linear: bool) {
        let Played { header, pixels, .. } = script.play();
        let header = header.with_colorspace(if is_linear { Colorspace::Linear } else { Colorspace::Srgb });
        let file = qoi_codec::encode_draft(header, &pixels)?;
        let image = qoi_codec::decode(&file)?;
        prop_assert_eq!((image.header(), image.format()), (header, Format::Draft14));
        prop_assert!(image.pixels() == pixels);
        let rgba = DecodeOptions::new().channels(Channels::Rgba).decode(&file)?;
        prop_assert!(rgba.pixels() == oracle::convert(&pixels, header.channels(), Channels::Rgba));

        let statistics = qoi_codec::statistics(&file)?;
        prop_assert_eq!(statistics.ops().map(|(_, op)| op.pixels).sum::<u64>(), header.pixel_count());
        prop_assert_eq!(statistics.ops().map(|(_, op)| op.bytes).sum::<u64>(), file.len() as u64 - 18);
        prop_assert!(statistics.findings().iter().map(|finding| finding.kind()).eq([FindingKind::DraftFormat]));
    }

    #[test]
    fn the_incremental_decoder_says_that_a_draft_may_be_one(script in scripts(2500), piece in sizes()) {
        let Played { header, pixels, .. } = script.play();
        let file = qoi_codec::encode_draft(header, &pixels)?;
        let result = streams::decode(DecodeOptions::new(), file.chunks(piece), 4096).map(drop);
        prop_assert!(matches!(result, Err(Error::PossibleDraft { .. })), "{:?}", result);
    }
}

#[test]
fn runs_are_split_where_each_draft_op_ends() {
    for (run, short, long) in [(32, 1, 0), (33, 0, 1), (8224, 0, 1), (8225, 1, 1), (2 * 8224 + 33, 0, 3)] {
        let header = Header::new(run, 1, Channels::Rgb, Colorspace::Srgb).unwrap();
        let file = qoi_codec::encode_draft(header, &vec![0; 3 * run as usize]).unwrap();
        let statistics = qoi_codec::statistics(&file).unwrap();
        assert_eq!((statistics.op(OpKind::Run8).count, statistics.op(OpKind::Run16).count), (short, long));
        assert!(qoi_codec::decode(&file).unwrap().pixels() == vec![0; 3 * run as usize]);
    }
}
