//! Godot from Debian testing, for a machine that reaches a Debian mirror but not Godot's own downloads.
//!
//! Those packages need a newer C library than a stable system has. So they are unpacked, with all that they depend
//! on, into a folder of ours, and the executables are pointed at it. The system itself is not changed.

use std::env::consts::ARCH;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use gdlisp_host::files;

use crate::shell::{self, Result};
use crate::tools;

const SUITE: &str = "forky";
const KEYRING: &str = "/usr/share/keyrings/debian-archive-keyring.gpg";
/// Each is a package and the executable in it.
const ENGINES: [&str; 3] = ["godot", "godot-template-debug", "godot-template-release"];
/// OpenGL in software, with which the editor opens under Xvfb.
const GRAPHICS: [&str; 4] = ["libegl1", "libgl1", "libgl1-mesa-dri", "libglx-mesa0"];

pub fn install(folder: &Path) -> Result {
    if !Path::new(KEYRING).exists() || files::find_program("apt-get").is_none() {
        return Err("this system is not Debian".into());
    }
    tools::require(&[tools::PATCHELF])?;
    let (state, root) = (folder.join("apt"), folder.join("root"));
    for package in download(&state)? {
        shell::run_aside(Command::new("dpkg-deb").arg("--extract").arg(package).arg(&root))?;
    }
    relocate(&root, &folder.join("bin"))?;
    Ok(fs::remove_dir_all(state)?)
}

/// With an empty list of installed packages, apt fetches every dependency, down to the C library.
fn download(state: &Path) -> Result<Vec<PathBuf>> {
    for folder in ["lists/partial", "archives/partial", "empty"] {
        fs::create_dir_all(state.join(folder))?;
    }
    fs::write(state.join("status"), "")?;
    fs::write(state.join("sources.list"), format!("deb [signed-by={KEYRING}] {} {SUITE} main\n", mirror()?))?;
    let user = shell::read(Command::new("id").arg("-un"))?;
    let places = [
        ("Etc::sourcelist", "sources.list"),
        ("Etc::sourceparts", "empty"),
        ("Etc::preferencesparts", "empty"),
        ("State::lists", "lists"),
        ("State::status", "status"),
        ("Cache", ""),
    ];
    let places = places.map(|(option, name)| format!("Dir::{option}={}", state.join(name).display()));
    let others =
        [format!("APT::Sandbox::User={}", user.trim()), "Debug::NoLocking=1".into(), "Acquire::Retries=3".into()];
    let apt = || {
        let mut command = Command::new("apt-get");
        command.arg("-qq").args(places.iter().chain(&others).flat_map(|option| ["-o", option]));
        command
    };
    shell::run_aside(apt().arg("update"))?;
    shell::run_aside(
        apt().args(["install", "--download-only", "--no-install-recommends"]).args(ENGINES).args(GRAPHICS),
    )?;
    let archives = state.join("archives");
    Ok(files::list(&archives)?.iter().filter(|name| name.ends_with(".deb")).map(|name| archives.join(name)).collect())
}

/// The mirror that the system itself uses.
fn mirror() -> Result<String> {
    let query = ["indextargets", "--no-release-info", "--format", "$(REPO_URI)"];
    let mirrors = shell::read(Command::new("apt-get").args(query))?;
    // Vendors' repositories end in `/linux/debian` or the like, so the shortest path is the likeliest.
    let debian = mirrors.lines().filter(|uri| uri.trim_end_matches('/').ends_with("/debian"));
    Ok(debian.min_by_key(|uri| uri.matches('/').count()).ok_or("apt's sources name no Debian mirror")?.to_owned())
}

fn relocate(root: &Path, bin: &Path) -> Result {
    let libraries = root.join(format!("usr/lib/{ARCH}-linux-gnu"));
    let names = files::list(&libraries)?;
    // The executable's search path serves the libraries that it loads too, but only those that have none of their own.
    for library in names.iter().filter(|name| name.contains(".so")).map(|name| libraries.join(name)) {
        let own_path = || shell::read(Command::new("patchelf").arg("--print-rpath").arg(&library));
        if !library.is_symlink() && own_path().is_ok_and(|path| !path.trim().is_empty()) {
            shell::run_aside(Command::new("patchelf").arg("--remove-rpath").arg(&library))?;
        }
    }
    let loader = names.iter().find(|name| name.starts_with("ld-linux")).ok_or("the packages hold no dynamic loader")?;
    let search_path = std::env::join_paths([libraries.clone(), libraries.join("pulseaudio")])?;
    for name in ENGINES {
        let engine = bin.join(name);
        fs::copy(root.join("usr/bin").join(name), &engine)?;
        shell::run_aside(Command::new("patchelf").arg("--set-interpreter").arg(libraries.join(loader)).arg(&engine))?;
        shell::run_aside(
            Command::new("patchelf").args(["--force-rpath", "--set-rpath"]).arg(&search_path).arg(&engine),
        )?;
    }
    Ok(())
}
