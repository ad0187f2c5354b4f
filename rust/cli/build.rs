//! Puts the addon inside a release build of the command, so that `init` and `run` need no checkout.
//!
//! In a checkout it takes the library that `cargo xtask build` left in the addon, and never builds one. Under
//! `cargo install --git` nothing has run before it, so it builds the library itself.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use gdlisp_host::{addon, files};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let package = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = package.ancestors().nth(2).ok_or("the package is outside its workspace")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // Cargo leaves this file in the copies that it makes of a repository.
    let is_install = root.join(".cargo-ok").exists();
    let mut entries = String::new();
    if is_install || env::var("PROFILE")? == "release" {
        let folder = root.join(addon::FOLDER);
        println!("cargo::rerun-if-changed={}", folder.display());
        let manifest = fs::read_to_string(folder.join(addon::MANIFEST))?;
        let library = addon::library_path(&manifest).ok_or("the addon lists no library for this platform")?;
        let mut contents: Vec<_> = files::list(&folder)?.into_iter().map(|file| (folder.join(&file), file)).collect();
        if is_install {
            contents.push((build_library(root, &out)?, library.clone()));
        }
        if contents.iter().any(|(_, name)| *name == library) {
            entries.extend(contents.iter().map(|(path, name)| format!("({name:?}, include_bytes!({path:?})),")));
        }
    }
    Ok(fs::write(out.join("addon.rs"), format!("&[{entries}]"))?)
}

fn build_library(root: &Path, out: &Path) -> Result<PathBuf, Box<dyn Error>> {
    // The Cargo that runs this script holds the lock on its own target folder.
    let target = out.join("plugin");
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.current_dir(root).args(["build", "--release", "--package", "gdlisp-plugin"]);
    cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target).stdout(std::io::stderr());
    if !cargo.status()?.success() {
        return Err("cannot build the addon's library".into());
    }
    Ok(target.join("release").join(addon::built_library_name()))
}
