//! Chance that is the same for the same seed.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone)]
pub struct Dice(Rc<RefCell<TestRng>>);

impl Dice {
    pub fn new(seed: u64) -> Self {
        let seed = seed.to_le_bytes().repeat(4);
        Self(Rc::new(TestRng::from_seed(RngAlgorithm::ChaCha, &seed).into()))
    }

    pub fn below(&self, bound: usize) -> usize {
        self.0.borrow_mut().next_u32() as usize % bound
    }

    pub fn one_in(&self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Clone>(&self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len().max(1))).cloned()
    }
}
