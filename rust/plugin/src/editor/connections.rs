//! Connecting a signal in the dock adds a method to the Lisp class.

use godot::prelude::*;

pub fn install(_base: &Gd<Node>) {
    let _ = super::spelling::parameter("");
}
