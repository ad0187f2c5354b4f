//! `cargo xtask package`: the release archives for this platform.

use std::env::consts::OS;
use std::fs;

use gdlisp_host::addon;

use crate::archive;
use crate::build::{self, Build};
use crate::shell::{self, Result};

pub fn run() -> Result {
    Build::ALL.run()?;
    let version = env!("CARGO_PKG_VERSION");
    let (root, dist, stage) = (shell::root(), shell::target().join("dist"), shell::target().join("dist-stage"));
    shell::empty_folder(&dist)?;
    shell::empty_folder(&stage)?;

    // The Asset Library unpacks a zip into the project's folder.
    build::copy_addon(&stage)?;
    fs::copy(root.join("LICENSE"), stage.join(addon::FOLDER).join("LICENSE"))?;
    let addon_zip = dist.join(format!("gdlisp-addon-{version}.zip"));
    archive::create(&addon_zip, &stage, "addons")?;

    let name = format!("gdlisp-{version}-{OS}-{}", addon::architecture());
    fs::create_dir(stage.join(&name))?;
    for file in [Build::ALL.command(), root.join("LICENSE"), root.join("README.md")] {
        let copy = stage.join(&name).join(file.file_name().unwrap_or_default());
        fs::copy(&file, copy).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    let command_archive = dist.join(format!("{name}.{}", if OS == "windows" { "zip" } else { "tar.gz" }));
    archive::create(&command_archive, &stage, &name)?;

    println!("{}\n{}", addon_zip.display(), command_archive.display());
    Ok(fs::remove_dir_all(stage)?)
}
