//! Decoding, lossless parsing and formatting of Lisp text.
