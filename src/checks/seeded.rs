//! Property tests that see the same cases on every run.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

pub fn bytes(most: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 0..most)
}

/// Bytes thick with escapes, command letters and small numbers.
pub fn stream_like() -> impl Strategy<Value = Vec<u8>> {
    vec(
        prop_oneof![2 => Just(0x1B), 1 => Just(b'('), 1 => Just(b'['), 4 => 0..3_u8, 2 => 0..32_u8, 5 => 32..127_u8, 1 => any::<u8>()],
        0..300,
    )
}
