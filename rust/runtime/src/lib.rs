//! The native classes that Lisp programs run on.
