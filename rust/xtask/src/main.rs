//! Build, test, benchmark and packaging tasks.

mod build;
mod godot;
mod shell;

use std::process::ExitCode;

use crate::shell::Result;

const USAGE: &str = "\
Usage: cargo xtask TASK

Tasks:
  build [--debug] [--only plugin|cli]   Build addons/gdlisp/ and target/release/gdlisp
  godot                                 Print the path of the Godot in use, installing one if there is none";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result {
    match arguments {
        ["build", options @ ..] => build::Build::parse(options)?.run()?,
        ["godot"] => println!("{}", godot::editor()?.display()),
        [] | ["help" | "--help" | "-h"] => println!("{USAGE}"),
        _ => return Err(format!("unknown task `{}`\n\n{USAGE}", arguments.join(" ")).into()),
    }
    Ok(())
}
