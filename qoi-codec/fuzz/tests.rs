//! Keeps the targets working between fuzzing runs.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::TARGETS;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_target_passes_on_random_input(input in prop_oneof![vec(any::<u8>(), 0..30), vec(any::<u8>(), 0..400)]) {
        TARGETS.iter().for_each(|(_, target)| target(&input));
    }
}
