//! Colours.

use super::tabs::Tab;

pub fn register() {}
pub fn unregister() {}
pub fn install(_tab: &Tab) {}
