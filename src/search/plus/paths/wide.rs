//! Numbers of any size. A sum over the paths of a long plan is far beyond `f64`, but the sums that meet at one
//! operation lie near each other. So they are kept [`Wide`], and worked with as `f64` in a common [`Frame`].

const FRACTION_BITS: u32 = 32;
/// One doubling.
const OCTAVE: i64 = 1 << FRACTION_BITS;
/// What it takes to make the bits of an `f64` from those of a wide number.
const BIAS: i64 = (f64::MAX_EXP as i64 - 1) * OCTAVE;
const SHIFT: u32 = f64::MANTISSA_DIGITS - 1 - FRACTION_BITS;
/// A frame tells apart what lies within this of it, so that the product of two values still fits an `f64`.
const RANGE: i64 = 500 * OCTAVE;
/// It serves for work at values within this of it.
const DRIFT: i64 = 128 * OCTAVE;

/// A positive number with 32 bits of exponent and 32 of fraction. As an integer it is nearly its own logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide(pub i64);

impl Wide {
    pub const ONE: Self = Self(0);
    pub const NOTHING: Self = Self(i64::MIN / 64);

    /// Within 0.3%.
    #[inline(always)]
    pub fn exp(power: f64) -> Self {
        Self::from_logarithm((power * (std::f64::consts::LOG2_E * OCTAVE as f64)) as i64)
    }

    /// `bits` are those of the logarithm to the base 2.
    #[inline(always)]
    fn from_logarithm(bits: i64) -> Self {
        // Between two powers of two the fraction rises in a line, and the true value sags below that.
        const SAG: i64 = (0.344 * 256.0) as i64;
        let fraction = (bits & (OCTAVE - 1)) >> 20;
        Self(bits - SAG * fraction * (4096 - fraction))
    }

    pub fn ln(self) -> f64 {
        let frame = Frame::at(self);
        frame.read(self).ln() + (frame.0 / OCTAVE) as f64 * std::f64::consts::LN_2
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let (own_frame, other_frame) = (Frame::at(self), Frame::at(other));
        Frame(own_frame.0 + other_frame.0).write(own_frame.read(self) * other_frame.read(other))
    }

    /// Within 12%.
    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self(-self.0)
    }

    /// `numerator / self`.
    pub fn under(self, numerator: f64) -> Self {
        let frame = Frame::at(self);
        frame.inverse().write(numerator / frame.read(self))
    }
}

/// `power.exp()` within 0.3%, several times as quickly, and neither 0 nor infinite.
#[inline(always)]
pub(super) fn exp(power: f64) -> f64 {
    Frame::default().read(Wide::exp(power.clamp(-1e3, 1e3)))
}

/// Gives the weights of lengths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Softness {
    pub seconds: f64,
    /// The logarithm of a second's weight.
    bits_per_second: i64,
    /// The length beyond which a frame tells no weights apart.
    longest: i64,
}

impl Softness {
    pub fn new(seconds: f64) -> Self {
        let bits_per_second = (std::f64::consts::LOG2_E * OCTAVE as f64 / seconds) as i64;
        Self { seconds, bits_per_second, longest: RANGE / bits_per_second.max(1) }
    }

    /// `exp(length / softness)`.
    #[inline(always)]
    pub fn weight(self, length: i64) -> f64 {
        let bits = Wide::from_logarithm(length.min(self.longest).max(-self.longest) * self.bits_per_second).0;
        f64::from_bits(((bits + BIAS) as u64) << SHIFT)
    }
}

/// `value.ln()` within 0.06.
#[inline(always)]
pub(super) fn rough_ln(value: f64) -> f64 {
    Frame::default().write(value).0 as f64 * (std::f64::consts::LN_2 / OCTAVE as f64)
}

/// A power of two that values are counted in.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame(i64);

impl Frame {
    #[inline(always)]
    pub fn at(value: Wide) -> Self {
        Self(value.0 & !(OCTAVE - 1))
    }

    #[inline(always)]
    pub fn suits(self, value: Wide) -> bool {
        (value.0 - self.0).abs() < DRIFT
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self(-self.0)
    }

    #[inline(always)]
    pub fn read(self, value: Wide) -> f64 {
        f64::from_bits((((value.0 - self.0).clamp(-RANGE, RANGE) + BIAS) as u64) << SHIFT)
    }

    #[inline(always)]
    pub fn write(self, value: f64) -> Wide {
        Wide((value.to_bits() >> SHIFT) as i64 - BIAS + self.0)
    }
}
