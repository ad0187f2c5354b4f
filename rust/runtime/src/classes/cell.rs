//! `Cell`: a box for one value.

use std::mem::replace;

use parking_lot::Mutex;

use crate::abi::{self, Newborn, Value};
use crate::dispose::dispose_one;
use crate::error::Outcome;
use crate::spec::{Args, Class, Native, Property, Returns, methods};

pub struct Cell(Mutex<Value>);

static CLASS: Class<Cell> = Class::new(
    "Cell",
    "A box for one value.",
    "Everyone who holds a cell sees the same `contents`. A GDScript lambda captures variables by value, so a cell is a \
     way to share one with it. `new()` makes a cell that holds null.",
    methods! {
        Static of ("&opt contents") -> Cell = Cell::of, "A new cell that holds `contents`."
    },
    &[Property {
        name: "contents",
        holds: Returns::Any,
        is_shown: true,
        get: |cell, _| Ok(cell.0.lock().clone()),
        set: Some(|cell, _, value| {
            cell.store(value.clone());
            Ok(())
        }),
        doc: "The value in the cell.",
    }],
);

impl Cell {
    pub fn of(args: Args) -> Outcome {
        Ok(abi::instantiate(|_| Cell(Mutex::new(args.get(0).clone()))))
    }

    fn store(&self, value: Value) {
        let old = replace(&mut *self.0.lock(), value);
        dispose_one(old);
    }
}

impl Native for Cell {
    fn class() -> &'static Class<Cell> {
        &CLASS
    }

    fn create(_: &Newborn) -> Cell {
        Cell(Mutex::new(Value::NIL))
    }

    fn empty(&self) {
        self.store(Value::NIL);
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        self.empty();
    }
}
