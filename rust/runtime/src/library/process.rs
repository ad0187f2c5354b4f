//! Ending the process in the middle of a script, which the engine cannot do with an exit code.

use godot::classes::Engine;
use godot::prelude::*;

use crate::abi::exit_now;
use crate::error::{Outcome, error, expected};
use crate::spec::Args;

pub fn exit(args: Args) -> Outcome {
    let status = args.get(0).int().ok_or_else(|| expected("an integer", args.get(0)))?;
    if Engine::singleton().is_editor_hint() {
        return Err(error!("it would close the editor"));
    }
    exit_now(status)
}
