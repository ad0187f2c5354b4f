//! The classes that have instances.

mod cell;
mod cons;
mod function;
mod state;
mod symbol;
mod types;

pub use cell::Cell;
pub use cons::Cons;
pub use function::Function;
pub use state::{Phase, State};
pub use symbol::Symbol;
pub use types::Type;

pub fn clear_tables() {
    symbol::SYMBOLS.clear();
    Type::clear_tables();
}
