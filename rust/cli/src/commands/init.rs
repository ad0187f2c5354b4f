//! `gdlisp init`: the addon, and a first scene if there is no project yet.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use gdlisp_host::addon::FOLDER;
use gdlisp_project::{Builder, PROJECT_FILE, Project, files};

use crate::engine::quote;
use crate::report::Report;
use crate::{Result, addon, targets, terminal};

const STARTER: [(&str, &str); 2] =
    [("main.lisp", include_str!("../../starter/main.lisp")), ("main.tscn", include_str!("../../starter/main.tscn"))];

pub fn run(named: Option<&Path>) -> Result<ExitCode> {
    let folder = named.unwrap_or(Path::new("."));
    fs::create_dir_all(folder).map_err(|error| format!("cannot make the folder `{}`: {error}", folder.display()))?;
    // Without a name, a folder inside a project means that project.
    let project = if named.is_some() { Project::open(folder) } else { Project::find(folder).map(|found| found.0) };
    let project = project.map_err(|error| targets::unreadable(folder, &error))?;
    let shown = terminal::show_path(project.root());
    let had_addon = project.root().join(FOLDER).exists();
    addon::install(&project.root().join(FOLDER))?;

    if !project.has_project_file() {
        let report = start(&project)?;
        report.print();
        terminal::print(format!("Started a project in {shown}. Open it in Godot, and press F5 to run it.\n"));
        return Ok(report.exit_code());
    }
    let version = env!("CARGO_PKG_VERSION");
    terminal::print(if had_addon {
        format!("The addon in {shown} is now gdlisp {version}. If the project is open in Godot, reload it.\n")
    } else {
        format!("Added gdlisp {version} to {shown}. Godot now compiles every .lisp file there.\n")
    });
    Ok(ExitCode::SUCCESS)
}

/// No file that is there already is changed.
fn start(project: &Project) -> Result<Report> {
    let root = project.root();
    let is_free = |name: &str| root.join(name).symlink_metadata().is_err();
    let has_starter = STARTER.iter().all(|(name, _)| is_free(name)) && is_free("main.gd");
    let name = quote(&root.file_name().unwrap_or_default().to_string_lossy());
    let scene = if has_starter { "run/main_scene=\"res://main.tscn\"\n" } else { "" };
    let settings = format!(
        "config_version=5\n\n[application]\n\nconfig/name={name}\n{scene}\n[rendering]\n\n\
         renderer/rendering_method=\"gl_compatibility\"\nrenderer/rendering_method.mobile=\"gl_compatibility\"\n"
    );
    let starter = STARTER.into_iter().filter(|_| has_starter);
    for (name, text) in starter.chain([(".gitignore", ".godot/\n"), (PROJECT_FILE, &settings)]) {
        if is_free(name) {
            let written = files::write_atomically(&root.join(name), text.as_bytes());
            written.map_err(|error| format!("cannot write `{}`: {error}", root.join(name).display()))?;
        }
    }
    let mut report = Report::default();
    if has_starter {
        let mut builder = Builder::new(project.clone());
        let built = builder.build("res://main.lisp");
        report.add(&mut builder, &built.problems);
    }
    Ok(report)
}
