//! `cargo xtask demo`: from a fresh clone to the running game.

use std::env::{self, consts::OS};
use std::process::Command;

use crate::build::Build;
use crate::godot;
use crate::shell::{self, Result};

pub const PROJECT: &str = "godot-project";

/// Ten seconds of the game's time, as fast as they go.
const HEADLESS: [&str; 5] = ["--headless", "--fixed-fps", "60", "--quit-after", "600"];

pub fn run(options: &[&str]) -> Result {
    let editor = godot::editor()?;
    Build::ALL.run()?;
    let godot = || {
        let mut command = Command::new(&editor);
        command.arg("--path").arg(shell::root().join(PROJECT)).env("GODOT_SILENCE_ROOT_WARNING", "1");
        command
    };
    shell::announce(&format!("Importing {PROJECT}"));
    run_cleanly(godot().args(["--headless", "--import"]))?;

    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display = matches!(OS, "windows" | "macos") || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY");
    if has_display && !options.contains(&"--headless") {
        shell::announce(&format!("Running {PROJECT}"));
        return shell::run(godot().args(options));
    }
    shell::announce(&format!("Running {PROJECT} without a display, for 600 frames"));
    print!("{}", run_cleanly(godot().args(HEADLESS).args(options))?);
    Ok(())
}

/// Gives what Godot printed. It exits with 0 after most errors, so its words decide too.
fn run_cleanly(godot: &mut Command) -> Result<String> {
    let output = godot.output()?;
    let log = String::from_utf8_lossy(&output.stdout).into_owned() + &String::from_utf8_lossy(&output.stderr);
    if output.status.success() && !log.contains("ERROR:") {
        return Ok(log);
    }
    Err(format!("Godot reported errors ({})\n{log}", output.status).into())
}
