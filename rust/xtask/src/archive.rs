//! Zip and tar files, by the system's own programs. On Windows and macOS, `tar` does both.

use std::env::{self, consts::OS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result};
use crate::tools;

/// Packs the entry `name` of `folder`. The extension of `archive`, an absolute path, says how.
pub fn create(archive: &Path, folder: &Path, name: &str) -> Result {
    let _ = fs::remove_file(archive);
    let mut command = tar(&["-acf"]);
    if OS == "linux" && archive.extension().is_some_and(|extension| extension == "zip") {
        tools::require(&[tools::ZIP])?;
        command = Command::new("zip");
        command.arg("-qrX");
    }
    shell::run_aside(command.arg(archive).arg(name).current_dir(folder))
}

/// Unpacks some members, or all if none is named.
pub fn unzip(archive: &Path, members: &[&str], folder: &Path) -> Result {
    let mut command = tar(&["-xf"]);
    if OS == "linux" {
        tools::require(&[tools::UNZIP])?;
        command = Command::new("unzip");
        command.arg("-qo");
    }
    shell::run_aside(command.arg(archive).args(members).current_dir(folder))
}

fn tar(options: &[&str]) -> Command {
    // The `tar` that comes with Git for Windows knows no zip files.
    let system = env::var_os("SystemRoot").map(|root| PathBuf::from(root).join("System32/tar.exe"));
    let mut command = Command::new(system.unwrap_or("tar".into()));
    command.args(options).env("COPYFILE_DISABLE", "1");
    command
}
