//! `Symbol`: a name that is compared by identity.

use std::sync::atomic::{AtomicU64, Ordering};

use godot::builtin::StringName;

use crate::abi::{self, Newborn, Value};
use crate::error::Outcome;
use crate::interned::Interned;
use crate::spec::{Args, Class, Native, Property, Returns, methods};

pub struct Symbol {
    name: String,
}

pub(super) static SYMBOLS: Interned = Interned::new();

static CLASS: Class<Symbol> = Class::new(
    "Symbol",
    "A Lisp symbol: a name that is one object.",
    "What Lisp writes as `'idle` is `GDLisp.intern(&\"idle\")` in GDScript. There is one interned symbol for each name, \
     which lives until the game ends, so symbols compare with `==` and serve as dictionary keys. A symbol prints as its \
     name. `new()` makes a symbol unlike every other, as [method GDLisp.gensym] does.",
    methods! {
        Static of ("name") -> Symbol = Symbol::intern, "The one symbol with this name, a `String` or a `StringName`."
    },
    &[name("name", true, "The symbol's text. Read-only."), name("contents", false, "The same as [member name].")],
);

impl Symbol {
    pub fn intern(args: Args) -> Outcome {
        SYMBOLS.get_or_make(args.get(0), |name| Ok(abi::instantiate(|_| Symbol { name: name.into() })))
    }

    pub fn gensym(args: Args) -> Outcome {
        let prefix = if args.get(0).is_nil() { None } else { Some(args.get(0).text("a String as the prefix")?) };
        let symbol = Symbol::fresh(prefix.as_deref());
        Ok(abi::instantiate(|_| symbol))
    }

    fn fresh(prefix: Option<&str>) -> Symbol {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        loop {
            let name = format!("{}_{}", prefix.unwrap_or("_G"), COUNT.fetch_add(1, Ordering::Relaxed));
            if SYMBOLS.get(&Value::of(StringName::from(&name))).is_none() {
                return Symbol { name };
            }
        }
    }
}

impl Native for Symbol {
    fn class() -> &'static Class<Symbol> {
        &CLASS
    }

    fn create(_: &Newborn) -> Symbol {
        Symbol::fresh(None)
    }

    fn text(&self) -> Option<String> {
        Some(self.name.clone())
    }
}

const fn name(name: &'static str, is_shown: bool, doc: &'static str) -> Property<Symbol> {
    let get = |symbol: &Symbol, _: &str| Ok(Value::of(symbol.name.as_str()));
    Property { name, holds: Returns::String, is_shown, get, set: None, doc }
}
