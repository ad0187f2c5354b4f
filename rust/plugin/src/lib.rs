//! The GDExtension: entry point, importer and editor integration.
