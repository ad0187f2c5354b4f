//! Turns the syntax tree into forms.
