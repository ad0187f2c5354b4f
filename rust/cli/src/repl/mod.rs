//! `gdlisp repl`: forms evaluated one by one in a live engine.

use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Arguments {
    /// The dialect to read
    #[arg(long, value_parser = ["gdlisp", "birdie"], default_value = "gdlisp")]
    pub lang: String,
}

pub fn run(arguments: &Arguments) -> crate::Result<ExitCode> {
    Err(format!("this build has no REPL for {}", arguments.lang).into())
}
