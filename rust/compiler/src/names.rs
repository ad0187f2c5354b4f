//! How Lisp names are spelled in GDScript.
