//! How the searches that anneal cool down.

/// A value, such as a temperature, that falls by the same factor all the way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cooling {
    pub first: f64,
    pub last: f64,
}

impl Cooling {
    /// Once the share `done` of the way has passed.
    pub fn at(self, done: f64) -> f64 {
        self.first * (self.last / self.first).powf(done.clamp(0.0, 1.0))
    }
}
