//! `gdlisp lsp`: the language server.

use std::process::ExitCode;

pub fn serve() -> crate::Result<ExitCode> {
    Err("this build has no language server".into())
}
