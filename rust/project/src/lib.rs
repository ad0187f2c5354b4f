//! A Godot project on disk: its sources and their generated scripts.
