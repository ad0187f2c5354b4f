//! What a script written in GDScript declares.
