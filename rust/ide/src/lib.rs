//! Editor intelligence for the Godot editor and the language server.
