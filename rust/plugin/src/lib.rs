//! The GDExtension: entry point, importer and editor integration.

mod editor;
mod entry;
mod plugin;
mod repl;
mod workspace;
