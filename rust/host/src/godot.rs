//! Finding Godot and its export templates.

use std::env::{self, consts};
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::addon::architecture;
use crate::files::find_program;

/// The oldest engine that loads the library and has variadic functions.
pub const MINIMUM: Version = Version { major: 4, minor: 5 };

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version {
    pub major: u32,
    pub minor: u32,
}

/// Why there is no Godot to use.
#[derive(Debug)]
pub enum Unusable {
    Missing,
    /// `$GODOT` names nothing.
    BadVariable(PathBuf),
    NotGodot(PathBuf),
    TooOld(PathBuf, Version),
}

/// Where `cargo xtask godot` gets the engine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Official,
    Debian,
}

/// The editor's executable: `$GODOT`, else the first on `PATH`, else the copy that `cargo xtask godot` installed.
///
/// Asking an engine for its version costs a process, so this does so only to choose between several.
pub fn find() -> Result<PathBuf, Unusable> {
    if let Some(named) = env::var_os("GODOT").filter(|named| !named.is_empty()) {
        let path = PathBuf::from(&named);
        let found = [path.join(MACOS_EXECUTABLE), path.clone()].into_iter().find(|path| path.is_file());
        let found = found.or_else(|| find_program(named.to_str()?)).and_then(|path| std::path::absolute(path).ok());
        return found.ok_or(Unusable::BadVariable(path));
    }
    let on_path = ["godot", "godot4", "Godot"].into_iter().filter_map(find_program);
    let application = Some(Path::new("/Applications/Godot.app").join(MACOS_EXECUTABLE)).filter(|path| path.is_file());
    let mut candidates: Vec<PathBuf> = on_path.chain(application).chain(installed()).collect();
    let last = candidates.pop().ok_or(Unusable::Missing)?;
    Ok(candidates.into_iter().find(|path| check(path).is_ok()).unwrap_or(last))
}

/// Asks the engine for its version, and gives its whole answer, such as `4.6.3.stable.official.7d41c59c4`.
pub fn check(editor: &Path) -> Result<String, Unusable> {
    let answer = Command::new(editor).args(["--headless", "--version"]).stdin(Stdio::null()).output();
    let answer = answer.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    match answer.lines().find_map(|line| Some((line, Version::parse(line)?))) {
        Some((line, version)) if version >= MINIMUM => Ok(line.trim().to_owned()),
        Some((_, version)) => Err(Unusable::TooOld(editor.to_owned(), version)),
        None => Err(Unusable::NotGodot(editor.to_owned())),
    }
}

/// The copy that `cargo xtask godot` installed.
pub fn installed() -> Option<PathBuf> {
    let complete = [Origin::Official, Origin::Debian].into_iter().find(|origin| origin.ready_marker().exists());
    complete.map(Origin::editor)
}

/// The `debug` or `release` export template: beside the editor, or where the editor itself installs templates.
pub fn template(editor: &Path, profile: &str) -> Option<PathBuf> {
    let beside = editor.canonicalize().ok()?.with_file_name(template_name(profile));
    if beside.is_file() {
        return Some(beside);
    }
    let version = check(editor).ok()?;
    let numbers = version.split('.').take_while(|part| part.parse::<u32>().is_ok()).count();
    let version = version.split('.').take(numbers + 1).collect::<Vec<_>>().join(".");
    let data = match consts::OS {
        "windows" => folder_variable("APPDATA")?.join("Godot"),
        "macos" => env::home_dir()?.join("Library/Application Support/Godot"),
        _ => folder_variable("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")))?.join("godot"),
    };
    Some(data.join("export_templates").join(version).join(official_template_name(profile))).filter(|p| p.is_file())
}

/// The name of a template that stands beside its editor.
pub fn template_name(profile: &str) -> String {
    format!("godot-template-{profile}{}", if consts::OS == "macos" { ".zip" } else { consts::EXE_SUFFIX })
}

/// The name of this platform's template in the official archive.
pub fn official_template_name(profile: &str) -> String {
    match consts::OS {
        "windows" => format!("windows_{profile}_{}.exe", architecture()),
        "macos" => "macos.zip".to_owned(),
        _ => format!("linux_{profile}.{}", architecture()),
    }
}

/// Makes an engine keep `user://` below `home`.
pub fn move_user_folder(command: &mut Command, home: &Path) {
    let variable = match consts::OS {
        "windows" => "APPDATA",
        "macos" => "HOME",
        _ => "XDG_DATA_HOME",
    };
    command.env(variable, home.join("data")).env("GODOT_SILENCE_ROOT_WARNING", "1");
}

/// Makes an engine keep the editor's settings and caches, as well as `user://`, below `home`.
pub fn isolate(command: &mut Command, home: &Path) {
    move_user_folder(command, home);
    let folders = [("XDG_CONFIG_HOME", "config"), ("XDG_CACHE_HOME", "cache"), ("LOCALAPPDATA", "cache")];
    command.envs(folders.map(|(variable, folder)| (variable, home.join(folder))));
}

/// The user's folder for what can be fetched again.
pub fn cache_folder() -> PathBuf {
    let usual = || match consts::OS {
        "windows" => folder_variable("LOCALAPPDATA"),
        "macos" => Some(env::home_dir()?.join("Library/Caches")),
        _ => Some(env::home_dir()?.join(".cache")),
    };
    folder_variable("XDG_CACHE_HOME").or_else(usual).unwrap_or_else(env::temp_dir)
}

impl Origin {
    pub fn folder(self) -> PathBuf {
        cache_folder().join(match self {
            Origin::Official => "godot-official",
            Origin::Debian => "godot-debian",
        })
    }

    pub fn editor(self) -> PathBuf {
        let bin = self.folder().join("bin");
        match consts::OS {
            "macos" => bin.join("Godot.app").join(MACOS_EXECUTABLE),
            _ => bin.join(format!("godot{}", consts::EXE_SUFFIX)),
        }
    }

    /// Written last, so that an interrupted installation does not count.
    pub fn ready_marker(self) -> PathBuf {
        self.folder().join("ready")
    }
}

impl Version {
    fn parse(text: &str) -> Option<Version> {
        let mut parts = text.trim().split('.');
        Some(Version { major: parts.next()?.parse().ok()?, minor: parts.next()?.parse().ok()? })
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

impl fmt::Display for Unusable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unusable::Missing => write!(f, "cannot find Godot: there is no `godot` on PATH, and GODOT is not set"),
            Unusable::BadVariable(path) => {
                write!(f, "cannot find Godot: GODOT is `{}`, which is no file", path.display())
            }
            Unusable::NotGodot(path) => write!(f, "`{}` does not answer `--version` as Godot does", path.display()),
            Unusable::TooOld(path, version) => write!(f, "`{}` is Godot {version}, which is too old", path.display()),
        }?;
        write!(
            f,
            "\nInstall Godot {MINIMUM} or later (https://godotengine.org/download), and set GODOT to its executable."
        )
    }
}

impl std::error::Error for Unusable {}

const MACOS_EXECUTABLE: &str = "Contents/MacOS/Godot";

fn folder_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute())
}
