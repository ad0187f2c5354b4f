//! Tests that run the built product in the real engine.
