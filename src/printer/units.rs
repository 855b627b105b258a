//! Distances on paper, kept in integers so that forms never drift.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// Every pitch, density and feed step of these printers is a whole number of 1/4320 in. The
/// factor of 127 makes millimetres whole too, so that A4 is exact.
const PER_INCH: i32 = 4320 * 127;

/// A distance or position. Arithmetic saturates, so no stream can overflow it.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Length(i32);

impl Length {
    pub const ZERO: Self = Self(0);
    pub const LEAST: Self = Self(1);

    pub const fn inches(inches: i32) -> Self {
        Self::fraction(inches, 1)
    }

    /// `count`/`per_inch` of an inch.
    pub const fn fraction(count: i32, per_inch: i32) -> Self {
        Self((count as f64 * PER_INCH as f64 / per_inch as f64) as i32)
    }

    /// One step at `per_inch` steps to the inch.
    pub const fn step(per_inch: i32) -> Self {
        Self::fraction(1, per_inch)
    }

    pub const fn points(points: i32) -> Self {
        Self::fraction(points, 72)
    }

    pub const fn from_inches(inches: f64) -> Self {
        Self((inches * PER_INCH as f64).round() as i32)
    }

    pub const fn from_points(points: f64) -> Self {
        Self::from_inches(points / 72.0)
    }

    pub const fn from_millimetres(millimetres: f64) -> Self {
        Self::from_inches(millimetres / 25.4)
    }

    pub fn in_inches(self) -> f64 {
        f64::from(self.0) / f64::from(PER_INCH)
    }

    pub fn in_points(self) -> f64 {
        f64::from(self.0) / f64::from(PER_INCH / 72)
    }

    pub fn in_millimetres(self) -> f64 {
        self.in_inches() * 25.4
    }

    pub fn scaled(self, by: f64) -> Self {
        Self((f64::from(self.0) * by).round() as i32)
    }

    /// How many times `other` goes into it.
    pub fn ratio(self, other: Self) -> f64 {
        f64::from(self.0) / f64::from(other.0.max(1))
    }

    pub fn midpoint(self, other: Self) -> Self {
        Self(self.0.midpoint(other.0))
    }

    pub fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    /// How many whole `step`s fit, rounding down. A step of zero gives zero.
    pub fn steps(self, step: Self) -> i32 {
        self.0.checked_div_euclid(step.0).unwrap_or(0)
    }

    pub fn nearest_steps(self, step: Self) -> i32 {
        (self + step / 2).steps(step)
    }

    /// The number of `step`s, if they measure this length exactly.
    pub fn exact_steps(self, step: Self) -> Option<i32> {
        let steps = self.steps(step);
        (step * steps == self).then_some(steps)
    }

    pub fn is_multiple_of(self, step: Self) -> bool {
        self.exact_steps(step).is_some()
    }

    pub fn floor_to(self, step: Self) -> Self {
        step * self.steps(step)
    }

    pub fn ceil_to(self, step: Self) -> Self {
        -(-self).floor_to(step)
    }

    pub fn round_to(self, step: Self) -> Self {
        step * self.nearest_steps(step)
    }
}

impl Length {
    /// To a hundredth.
    pub fn in_rounded_millimetres(self) -> f64 {
        (self.in_inches() * 2540.0).round() / 100.0
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in", (self.in_inches() * 1000.0).round() / 1000.0)
    }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl AddAssign for Length {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Length {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl Mul<i32> for Length {
    type Output = Self;
    fn mul(self, count: i32) -> Self {
        Self(self.0.saturating_mul(count))
    }
}

impl Div<i32> for Length {
    type Output = Self;
    fn div(self, parts: i32) -> Self {
        Self(self.0 / parts)
    }
}
