//! The library's functions: name, lambda list, native twin, result and documentation, each in one row.
//!
//! A call compiles to the static method of `GDLisp` named here, unless `lower::builtins` knows plain GDScript
//! that does the same. The macro interpreter matches on [`Builtin`], so a new row cannot be forgotten there.

/// What a function is known to return.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Any,
    Bool,
    Int,
    Array,
    Dictionary,
    Cons,
    Symbol,
}

#[derive(Debug)]
pub struct BuiltinInfo {
    pub name: &'static str,
    /// The lambda list, without its brackets.
    pub params: &'static str,
    /// The static method of `GDLisp`.
    pub native: &'static str,
    pub returns: Returns,
    pub doc: &'static str,
}

impl BuiltinInfo {
    /// The least and the greatest number of arguments.
    pub fn arity(&self) -> (usize, Option<usize>) {
        let words = || self.params.split_whitespace();
        let required = words().take_while(|word| !word.starts_with('&')).count();
        let named = words().filter(|word| !word.starts_with('&')).count();
        (required, (!self.params.contains("&rest")).then_some(named))
    }

    /// Whether programs are meant to call it, as opposed to the compiler and the built-in macros.
    pub fn is_public(&self) -> bool {
        !self.name.starts_with("sys/")
    }
}

macro_rules! builtins {
    ($($variant:ident $name:literal ($params:literal) $native:ident -> $returns:ident $doc:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($variant,)*
        }

        impl Builtin {
            pub const ALL: &[Builtin] = &[$(Builtin::$variant,)*];

            pub fn named(name: &str) -> Option<Builtin> {
                match name {
                    $($name => Some(Builtin::$variant),)*
                    _ => None,
                }
            }

            pub fn info(self) -> &'static BuiltinInfo {
                match self {
                    $(Builtin::$variant => &BuiltinInfo {
                        name: $name,
                        params: $params,
                        native: stringify!($native),
                        returns: Returns::$returns,
                        doc: $doc,
                    },)*
                }
            }
        }
    };
}

builtins! {
    Add "+" ("&rest numbers") add -> Any "The sum of numbers or vectors; 0 for none."
    Subtract "-" ("x &rest others") subtract -> Any "`x` less each of the others. Alone, `x` negated."
    Multiply "*" ("&rest numbers") multiply -> Any "The product of numbers or vectors; 1 for none."
    Divide "/" ("x &rest others") divide -> Any
        "`x` divided by each of the others; integers truncate. Alone, 1 divided by `x`."
    Mod "mod" ("x y") mod -> Any "The remainder of an integer division, with the sign of `x`. `fmod` takes floats."
    Min "min" ("&rest numbers") min -> Any "The least argument; `INF` for none."
    Max "max" ("&rest numbers") max -> Any "The greatest argument; minus `INF` for none."
    Gcd "gcd" ("&rest integers") gcd -> Int "The greatest common divisor; 0 for none."
    Lcm "lcm" ("&rest integers") lcm -> Int "The least common multiple; 1 for none."
    BitAnd "bit-and" ("x &rest others") bit_and -> Int "The bits that are set in all of the integers."
    BitOr "bit-or" ("x &rest others") bit_or -> Int "The bits that are set in any of the integers."
    BitXor "bit-xor" ("x &rest others") bit_xor -> Int "The bits that are set in an odd number of the integers."
    BitNot "bit-not" ("x") bit_not -> Int "The integer with every bit flipped."
    ShiftLeft "bit-shift-left" ("x count") bit_shift_left -> Int
        "GDScript's `x << count`. Neither may be negative."
    ShiftRight "bit-shift-right" ("x count") bit_shift_right -> Int
        "GDScript's `x >> count`. Neither may be negative."

    Eq "=" ("x &rest others") eq -> Bool
        "Whether all arguments are equal by Godot's `==`. Conses and symbols equal only themselves."
    NotEq "/=" ("x &rest others") ne -> Bool "Whether no two of the arguments are `=`, neighbours or not."
    Less "<" ("x &rest others") lt -> Bool "Whether the arguments strictly rise."
    LessEq "<=" ("x &rest others") le -> Bool "Whether the arguments never fall."
    Greater ">" ("x &rest others") gt -> Bool "Whether the arguments strictly fall."
    GreaterEq ">=" ("x &rest others") ge -> Bool "Whether the arguments never rise."
    Equal "equal?" ("x &rest others") is_equal -> Bool
        "Like `=`, but looks inside lists, arrays and dictionaries, and takes any two types."
    Not "not" ("x") _not -> Bool "`#t` for a false value, `#f` for a true one."
    Bool "bool" ("x") bool -> Bool "`#t` for a true value, `#f` for a false one."

    Cons "cons" ("car cdr") cons -> Cons "A new cell that holds the two values."
    List "list" ("&rest items") list -> Any "A new list of the arguments."
    Append "append" ("&rest lists") append -> Any
        "The lists joined. The last is shared rather than copied, and may be any value."
    Snoc "snoc" ("xs item") snoc -> Any "A copy of `xs` with `item` added at its end."
    Init "init" ("xs") init -> Any "A new list of all but the last element. `xs` may be dotted, but not empty."
    Last "last" ("xs") last -> Any "The last element. `xs` may be dotted, but not empty."
    Len "len" ("x") len -> Int "The length of a list, array, dictionary or string."
    ListElt "list/elt" ("xs index") list_elt -> Any "The element at `index`, counted from 0. Past the end is an error."
    ListTail "list/tail" ("xs count") list_tail -> Any
        "What follows the first `count` cells, shared with `xs`. Past the end is an error."
    ListCopy "list/copy" ("xs") list_copy -> Any "The same elements in new cells."
    ListReverse "list/reverse" ("xs") list_reverse -> Any "A new list of the elements, last first."
    ListMap "list/map" ("f xs") list_map -> Any "A new list of what `f` gives for each element."
    ListFilter "list/filter" ("test xs") list_filter -> Any "A new list of the elements that pass `test`."
    ListFold "list/fold" ("f xs &opt start") list_fold -> Any
        "Combines the elements from the left, as `(f total element)`. If `start` is `()`, the first element is the \
         start, and an empty list is an error."
    ListFind "list/find" ("test xs &opt default") list_find -> Any "The first element that passes `test`, else `default`."
    ListSort "list/sort" ("xs &opt less") list_sort -> Any
        "A new list in rising order, by `<` or by the function `less`. Equal elements keep their order."
    ListTake "list/take" ("xs count") list_take -> Any "A new list of the first `count` elements, or of all there are."
    ListDrop "list/drop" ("xs count") list_drop -> Any
        "What follows the first `count` elements, shared with `xs`; `()` if there are fewer."
    ListZip "list/zip" ("&rest lists") list_zip -> Any
        "A list of lists: the first elements, then the second, until the shortest list ends."
    ListAny "list/any" ("test xs") list_any -> Bool "Whether some element passes `test`."
    ListAll "list/all" ("test xs") list_all -> Bool "Whether every element passes `test`."
    ListIndex "list/index" ("item xs") list_index -> Int "The position of the first element `equal?` to `item`, else -1."
    ListConcat "list/concat" ("&rest lists") list_concat -> Any "The lists joined, all in new cells."
    ListAssoc "list/assoc" ("key pairs") list_assoc -> Any "The first pair whose car is `equal?` to `key`, else `()`."
    ListToArray "list->array" ("xs") list_to_array -> Array "A new array of a list's elements."
    ArrayToList "array->list" ("items") array_to_list -> Any "A new list of the elements of an array, packed or not."

    Array "array" ("&rest items") array -> Array "A new array of the arguments. `[a b]` reads as a call of this."
    ArrayMap "array/map" ("f items") array_map -> Array "A new array of what `f` gives for each element."
    ArrayFilter "array/filter" ("test items") array_filter -> Array "A new array of the elements that pass `test`."
    ArrayFold "array/fold" ("f items &opt start") array_fold -> Any "`list/fold` for an array."
    ArrayFind "array/find" ("test items &opt default") array_find -> Any
        "The first element that passes `test`, else `default`."
    ArrayReverse "array/reverse" ("items") array_reverse -> Array "A new array of the elements, last first."
    ArrayConcat "array/concat" ("&rest arrays") array_concat -> Array "A new array of the elements of all the arrays."
    Elt "elt" ("container key") elt -> Any "GDScript's `container[key]`."
    SetElt "set-elt" ("value container key") set_elt -> Any "GDScript's `container[key] = value`. Yields the value."
    Member "member?" ("item container") is_member -> Bool "GDScript's `item in container`. For a list, use `list/index`."

    Dict "dict" ("&rest keys-and-values") dict -> Dictionary
        "A new dictionary of keys and values in turn. `{k v}` reads as a call of this."
    DictElt "dict/elt" ("dictionary key") dict_elt -> Any "The value under `key`. A missing key is an error."
    SetDictElt "set-dict/elt" ("value dictionary key") set_dict_elt -> Any "Stores `value` under `key`, and yields it."
    DictFind "dict/find" ("test dictionary &opt default") dict_find -> Any
        "The first key for which `(test key value)` is true, else `default`."

    Vector "vector" ("x y &opt z") vector -> Any "A `Vector2`, or with `z` a `Vector3`. `V{x y}` reads as a call of this."
    VectorMap "vector/map" ("f vector &rest others") vector_map -> Any
        "A vector whose every component is `f` of that component of each of the vectors."

    Funcall "funcall" ("f &rest arguments") funcall -> Any "Calls the function value `f` with the arguments."
    Apply "apply" ("f argument &rest others") apply -> Any
        "Like `funcall`, but the last argument is a list, or an array, of further arguments."
    Intern "intern" ("name") intern -> Symbol "The one symbol with this name."
    Gensym "gensym" ("&opt prefix") gensym -> Symbol "A symbol unlike every other. Its name starts with `prefix`."

    Instance "instance?" ("value type") is_instance -> Bool "Whether `value` belongs to `type` or to one of its subtypes."
    Typeof "typeof" ("value") typeof -> Any "The narrowest type of `value`, as a value that `instance?` takes."
    Convert "convert" ("value type") convert -> Any "`value` converted to a type, given as `Int` or as `Type:INT`."

    Connect "connect>>" ("object signal f") connect_keyed -> Any
        "Calls `f` whenever the named signal fires. Yields a key for `disconnect>>`."
    ConnectOnce "connect1>>" ("object signal f") connect_once -> Any "Like `connect>>`, for the next firing only."
    Disconnect "disconnect>>" ("object signal key") disconnect_keyed -> Any
        "Undoes the `connect>>` or `connect1>>` that gave `key`."

    MakeCell "sys/cell" ("&opt contents") cell -> Any "`Cell:new`."
    MakeFunction "sys/function" ("f &opt name") function -> Any "`Function:new`."
    ToList "sys/to-list" ("items") to_list -> Any "What `,.` splices: a list as it is, an array as a list."
    Coroutine "sys/coroutine" ("body") coroutine -> Any
        "Calls `body` with the signal that `(yield)` waits on. Gives its result, or a state if it suspends."
    GodotVersion "sys/godot-version" ("") godot_version -> Int "`GODOT-VERSION`."
}
