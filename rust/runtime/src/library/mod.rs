//! `GDLisp`: every function of the library, as a static method.
//!
//! The compiler's table of built-ins names these methods, and a test holds the two tables together.

mod calls;
mod containers;
mod lists;
mod operators;
mod process;
mod sequences;
mod signals;
mod sort;
mod types;

pub use calls::{spread, spread_last};

use crate::abi::{Newborn, Value};
use crate::classes::{Cell, Cons, Function, Symbol, Type};
use crate::coroutine;
use crate::spec::{Class, Method, Native, methods};
use crate::walk::{ArrayWalk, ListBuilder, ListWalk};

pub struct Library;

pub fn clear_tables() {
    calls::CALLABLES.clear();
    types::LINEAGES.clear();
}

impl Native for Library {
    fn class() -> &'static Class<Library> {
        &CLASS
    }

    fn create(_: &Newborn) -> Library {
        Library
    }
}

static CLASS: Class<Library> = {
    let mut class = Class::new(
        "GDLisp",
        "The Lisp library: lists, symbols, and functions over arrays and dictionaries.",
        "Every function of the Lisp library is a static method here, with the same arguments.\n\
         [codeblock]\n\
         var squares = GDLisp.list_map(func(x): return x * x, GDLisp.list(1, 2, 3))\n\
         print(squares) # (1 4 9)\n\
         [/codeblock]\n\
         A list is a chain of cons cells, and the empty list is null. A function is a `Callable` or a `Function`. The \
         `array_` methods take packed arrays too. A call that fails raises one error, and returns null, or the empty \
         value of its return type. Any thread may call any method.",
        METHODS,
        &[],
    );
    class.is_abstract = true;
    class
};

const METHODS: &[Method<Library>] = methods! {
    Static cons "cons" ("car cdr") -> Cons = Cons::of, "A new cell. With a list as `cdr`, that list with `car` in front."
    Static list "list" ("&rest items") -> Any = lists::list, "Makes a list of its arguments."
    Static items ("xs") -> Any = lists::items, "What `for` can go over for any list, even the empty one."
    Static len "len" ("x") -> Int = containers::len, "Counts the elements of a list, array or dictionary, or a string's characters."
    Static append "append" ("&rest lists") -> Any = lists::append,
        "Joins lists. The result shares the last one, which may be any value."
    Static snoc "snoc" ("xs item") -> Any = lists::snoc, "Copies `xs`, and adds `item` at the end."
    Static init "init" ("xs") -> Any = lists::init, "Copies all but the last element of a list, which may be dotted."
    Static last "last" ("xs") -> Any = lists::last, "The last element of a list, which may be dotted."
    Static list_elt "list/elt" ("xs index") -> Any = lists::elt, "The element at `index`, from 0, which must exist."
    Static list_tail "list/tail" ("xs count") -> Any = lists::tail, "Follows `count` cdrs, which must exist."
    Static list_take "list/take" ("xs count") -> Any = lists::take, "Copies the first `count` elements, or all if there are fewer."
    Static list_drop "list/drop" ("xs count") -> Any = lists::drop,
        "The list after its first `count` elements, not copied; null if there are fewer."
    Static list_copy "list/copy" ("xs") -> Any = lists::concat, "Copies the cells of a list, but not its elements."
    Static list_concat "list/concat" ("&rest lists") -> Any = lists::concat, "Joins lists, and shares no cell with them."
    Static list_reverse "list/reverse" ("xs") -> Any = lists::reverse, "Copies a list backwards."
    Static list_sort "list/sort" ("xs &opt less") -> Any = sort::sort,
        "Copies a list in rising order, by `<` or by `less.call(a, b)`. The sort is stable."
    Static list_zip "list/zip" ("&rest lists") -> Any = lists::zip,
        "Lists the first elements, then the second ones, until the shortest list ends."
    Static list_map "list/map" ("f xs") -> Any = sequences::map::<ListWalk, ListBuilder>, "Lists the results of `f` on each element."
    Static list_filter "list/filter" ("test xs") -> Any = sequences::filter::<ListWalk, ListBuilder>,
        "Lists the elements for which `test` gives a true value."
    Static list_fold "list/fold" ("f xs &opt start") -> Any = sequences::fold::<ListWalk>,
        "Repeats `total = f.call(total, element)`, from `start`, or from the first element if `start` is null."
    Static list_find "list/find" ("test xs &opt default") -> Any = sequences::find::<ListWalk>,
        "The first element for which `test` gives a true value, else `default`."
    Static list_any "list/any" ("test xs") -> Bool = sequences::any, "Whether `test` holds for some element."
    Static list_all "list/all" ("test xs") -> Bool = sequences::all, "Whether `test` holds for every element."
    Static list_index "list/index" ("item xs") -> Int = sequences::index, "Where `item` first occurs, by `is_equal`; else -1."
    Static list_assoc "list/assoc" ("key pairs") -> Any = sequences::assoc,
        "In a list of pairs, the first whose `car` is `key`, by `is_equal`; else null."
    Static list_to_array "list->array" ("xs") -> Array = lists::to_array, "Makes an array of a list's elements."
    Static array_to_list "array->list" ("items") -> Any = lists::from_array, "Makes a list of an array's elements."
    Static to_list ("items") -> Any = lists::to_list, "A list as it is, or an array as a list."

    Static array "array" ("&rest items") -> Array = containers::array, "Makes an array of its arguments."
    Static array_map "array/map" ("f items") -> Array = sequences::map::<ArrayWalk, Vec<Value>>, "`list_map` for an array."
    Static array_filter "array/filter" ("test items") -> Array = sequences::filter::<ArrayWalk, Vec<Value>>,
        "`list_filter` for an array."
    Static array_fold "array/fold" ("f items &opt start") -> Any = sequences::fold::<ArrayWalk>, "`list_fold` for an array."
    Static array_find "array/find" ("test items &opt default") -> Any = sequences::find::<ArrayWalk>,
        "`list_find` for an array."
    Static array_reverse "array/reverse" ("items") -> Array = containers::array_reverse, "Copies an array backwards."
    Static array_concat "array/concat" ("&rest arrays") -> Array = containers::array_concat, "Joins arrays into a new one."
    Static elt "elt" ("container key") -> Any = containers::elt, "`container[key]`."
    Static set_elt "set-elt" ("value container key") -> Any = containers::set_elt,
        "Does `container[key] = value`, and returns `value`."
    Static is_member "member?" ("item container") -> Bool = containers::is_member,
        "`item in container`. A list is searched by `is_equal`."
    Static dict "dict" ("&rest keys-and-values") -> Dictionary = containers::dict,
        "Makes a dictionary of a key, a value, a key, a value, and so on."
    Static dict_elt "dict/elt" ("dictionary key") -> Any = containers::elt, "`dictionary[key]`."
    Static set_dict_elt "set-dict/elt" ("value dictionary key") -> Any = containers::set_elt,
        "Does `dictionary[key] = value`, and returns `value`."
    Static dict_find "dict/find" ("test dictionary &opt default") -> Any = containers::dict_find,
        "The first key for which `test.call(key, value)` gives a true value, else `default`."
    Static vector "vector" ("x y &opt z") -> Any = containers::vector, "A `Vector2`, or with `z` a `Vector3`."
    Static vector_map "vector/map" ("f vector &rest others") -> Any = containers::vector_map,
        "Makes a vector by calling `f` on the `x` of all the vectors, then on their `y`, and so on."

    Static add "+" ("&rest numbers") -> Any = operators::add, "Adds its arguments; 0 for none."
    Static subtract "-" ("x &rest others") -> Any = operators::subtract, "Subtracts the others from `x`. Alone, `-x`."
    Static multiply "*" ("&rest numbers") -> Any = operators::multiply, "Multiplies its arguments; 1 for none."
    Static divide "/" ("x &rest others") -> Any = operators::divide, "Divides `x` by the others. Alone, `1 / x`."
    Static mod "mod" ("x y") -> Any = operators::modulo, "`x % y`."
    Static min "min" ("&rest numbers") -> Any = operators::min, "The least argument, unchanged; `INF` for none."
    Static max "max" ("&rest numbers") -> Any = operators::max, "The greatest argument, unchanged; `-INF` for none."
    Static gcd "gcd" ("&rest integers") -> Int = operators::gcd, "The greatest common divisor; 0 for none."
    Static lcm "lcm" ("&rest integers") -> Int = operators::lcm, "The least common multiple; 1 for none."
    Static bit_and "bit-and" ("x &rest others") -> Int = operators::bit_and, "`&` of all the arguments."
    Static bit_or "bit-or" ("x &rest others") -> Int = operators::bit_or, "The bits that are set in any argument."
    Static bit_xor "bit-xor" ("x &rest others") -> Int = operators::bit_xor, "`^` of all the arguments."
    Static bit_not "bit-not" ("x") -> Int = operators::bit_not, "`~x`."
    Static bit_shift_left "bit-shift-left" ("x count") -> Int = operators::shift_left, "`x << count`."
    Static bit_shift_right "bit-shift-right" ("x count") -> Int = operators::shift_right, "`x >> count`."
    Static eq "=" ("x &rest others") -> Bool = operators::eq,
        "Whether each argument is `==` the next. Null and symbols may be compared with anything."
    Static ne "/=" ("x &rest others") -> Bool = operators::ne, "Whether no two arguments are `eq`."
    Static lt "<" ("x &rest others") -> Bool = operators::lt, "Whether each argument is `<` the next."
    Static le "<=" ("x &rest others") -> Bool = operators::le, "Whether each argument is `<=` the next."
    Static gt ">" ("x &rest others") -> Bool = operators::gt, "Whether each argument is `>` the next."
    Static ge ">=" ("x &rest others") -> Bool = operators::ge, "Whether each argument is `>=` the next."
    Static is_equal "equal?" ("x &rest others") -> Bool = operators::is_equal,
        "Like `eq`, but compares lists, arrays and dictionaries by their contents, and never fails."
    Static _not "not" ("x") -> Bool = |args| Ok((!args.get(0).is_true()).into()), "`not x`."
    Static bool "bool" ("x") -> Bool = |args| Ok(args.get(0).is_true().into()), "Whether `if` takes `x` as true."

    Static funcall "funcall" ("f &rest arguments") -> Any = calls::funcall, "Calls `f` with the arguments."
    Static apply "apply" ("f argument &rest others") -> Any = calls::apply,
        "Calls `f`. The last argument is a list, or an array, of further arguments."
    Static callable ("method") -> Callable = calls::callable,
        "The method of this class with that name. Unlike `GDLisp.add`, `GDLisp.callable(&\"add\")` can be bound and connected."
    Static function ("f &opt name") -> Any = Function::of, "Makes a `Function` of a `Callable`."
    Static cell ("&opt contents") -> Any = Cell::of, "Makes a `Cell`."
    Static intern "intern" ("name") -> Symbol = Symbol::intern, "The one symbol for a `String` or `StringName`."
    Static gensym "gensym" ("&opt prefix") -> Symbol = Symbol::gensym, "Makes a symbol unlike every other."

    Static type ("name") -> Any = |args| Type::named(args.get(0)),
        "The type `Null`, `Bool`, `Int`, `Float`, `String`, `Vector2` or another of Godot's; or `Any`, `AnyRef`, `AnyVal`, \
         `Number`, `BaseArray`, `Function` or `Nothing`."
    Static typeof "typeof" ("value") -> Any = types::type_of, "An object's script or else its class; for other values, what `type` gives."
    Static is_instance "instance?" ("value type") -> Bool = types::is_instance,
        "Whether `value` belongs to a class, a script, or a type from `type`."
    Static convert "convert" ("value type") -> Any = types::convert, "Converts to a type from `type`, or to a `TYPE_` constant's."

    Static connect_keyed "connect>>" ("object signal f") -> Any = signals::connect,
        "Connects `f` to the signal of that name, even a second time, and returns a key for `disconnect_keyed`."
    Static connect_once "connect1>>" ("object signal f") -> Any = signals::connect_once, "`connect_keyed` for one emission."
    Static disconnect_keyed "disconnect>>" ("object signal key") -> Any = signals::disconnect,
        "Undoes the connection that gave `key`, and returns whether it was still there."

    Static start ("f &opt arguments") -> Any = coroutine::start,
        "Calls `f`, which may `await`, with an array of arguments. Returns its result, or a `GDLispState` if it suspends."
    Static settle ("value") -> Any = coroutine::settle,
        "For `await`: a state's `completed` signal, or its result if it has one. Any other value is returned as it is."
    Static coroutine ("body") -> Any = coroutine::run,
        "How `(yield)` is compiled. Calls `body` with a signal; awaiting it suspends `body` until its `GDLispState` is \
         resumed. If `body` takes a second argument, it must return when the `await` gives that value, which means that \
         the state was dropped."
    Static exit ("status") -> Any = process::exit,
        "Ends the process at once with this exit code: no more code runs, not even a notification. An error in the editor."
    Static godot_version ("") -> Int = |_| Ok(godot_version().into()), "The engine's version as a number: 4.6.3 is 4060300."
};

fn godot_version() -> i64 {
    let (major, minor, patch) = godot::init::GdextBuild::godot_runtime_version_triple();
    i64::from(major) * 1_000_000 + i64::from(minor) * 10_000 + i64::from(patch) * 100
}
