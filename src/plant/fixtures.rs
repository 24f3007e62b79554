//! Plants for tests.
