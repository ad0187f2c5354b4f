//! Compiles Lisp to GDScript.
