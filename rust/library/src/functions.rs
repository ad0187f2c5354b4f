//! The table of functions.
//!
//! A row is `Variant "lisp-name" ("lambda list") method -> Result [effect, plain GDScript] "documentation"`.

use crate::Effect::{Calls, Counts, Pure, Reads, Writes};
use crate::Plain::{Bits, Operator, Other};
use crate::{BuiltinInfo, Group, Returns};

macro_rules! builtins {
    (@some) => { None };
    (@some $value:expr) => { Some($value) };
    ($($group:ident { $(
        $variant:ident $name:literal ($params:literal) $native:ident -> $returns:ident [$effect:expr $(, $plain:expr)?]
        $doc:literal
    )* })*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($($variant,)*)*
        }

        impl Builtin {
            /// Group by group.
            pub const ALL: &[Builtin] = &[$($(Builtin::$variant,)*)*];

            pub fn named(name: &str) -> Option<Builtin> {
                match name {
                    $($($name => Some(Builtin::$variant),)*)*
                    _ => None,
                }
            }

            /// The function that is this static method of `GDLisp`.
            pub fn of_method(native: &str) -> Option<Builtin> {
                match native {
                    $($(stringify!($native) => Some(Builtin::$variant),)*)*
                    _ => None,
                }
            }

            pub const fn info(self) -> &'static BuiltinInfo {
                match self {
                    $($(Builtin::$variant => const {
                        &BuiltinInfo {
                            name: $name,
                            params: $params,
                            arity: crate::function::arity_of($params),
                            native: stringify!($native),
                            returns: Returns::$returns,
                            effect: $effect,
                            plain: builtins!(@some $($plain)?),
                            group: Group::$group,
                            doc: $doc,
                        }
                    },)*)*
                }
            }
        }
    };
}

builtins! {
    Numbers {
        Add "+" ("&rest numbers") add -> Any [Reads, Operator("+")] "The sum of numbers or vectors; 0 for none."
        Subtract "-" ("x &rest others") subtract -> Any [Reads, Operator("-")]
            "`x` less each of the others. Alone, `x` negated."
        Multiply "*" ("&rest numbers") multiply -> Any [Reads, Operator("*")]
            "The product of numbers or vectors; 1 for none."
        Divide "/" ("x &rest others") divide -> Any [Reads, Operator("/")]
            "`x` divided by each of the others; integers truncate. Alone, 1 divided by `x`."
        Mod "mod" ("x y") mod -> Any [Reads, Operator("%")]
            "The remainder of an integer division, with the sign of `x`. `fmod` takes floats."
        Power "**" ("base exponent") power -> Any [Reads, Operator("**")]
            "GDScript's `base ** exponent`. Two integers give an integer."
        Min "min" ("&rest numbers") min -> Any [Reads, Other] "The least argument; `INF` for none."
        Max "max" ("&rest numbers") max -> Any [Reads, Other] "The greatest argument; minus `INF` for none."
        Gcd "gcd" ("&rest integers") gcd -> Int [Reads] "The greatest common divisor; 0 for none."
        Lcm "lcm" ("&rest integers") lcm -> Int [Reads] "The least common multiple; 1 for none."
        BitAnd "bit-and" ("x &rest others") bit_and -> Int [Reads, Bits("&")]
            "The bits that are set in all of the integers."
        BitOr "bit-or" ("x &rest others") bit_or -> Int [Reads, Bits("|")]
            "The bits that are set in any of the integers."
        BitXor "bit-xor" ("x &rest others") bit_xor -> Int [Reads, Bits("^")]
            "The bits that are set in an odd number of the integers."
        BitNot "bit-not" ("x") bit_not -> Int [Reads, Bits("~")] "The integer with every bit flipped."
        ShiftLeft "bit-shift-left" ("x count") bit_shift_left -> Int [Reads, Bits("<<")]
            "GDScript's `x << count`. Neither may be negative."
        ShiftRight "bit-shift-right" ("x count") bit_shift_right -> Int [Reads, Bits(">>")]
            "GDScript's `x >> count`. Neither may be negative."
    }
    Comparison {
        Eq "=" ("x &rest others") eq -> Bool [Reads, Operator("==")]
            "Whether all arguments are equal by Godot's `==`. Conses and symbols equal only themselves. `()` and symbols \
             may be compared with anything."
        NotEq "/=" ("x &rest others") ne -> Bool [Reads, Operator("!=")]
            "Whether no two of the arguments are `=`, neighbours or not."
        Less "<" ("x &rest others") lt -> Bool [Reads, Operator("<")] "Whether the arguments strictly rise."
        LessEq "<=" ("x &rest others") le -> Bool [Reads, Operator("<=")] "Whether the arguments never fall."
        Greater ">" ("x &rest others") gt -> Bool [Reads, Operator(">")] "Whether the arguments strictly fall."
        GreaterEq ">=" ("x &rest others") ge -> Bool [Reads, Operator(">=")] "Whether the arguments never rise."
        Equal "equal?" ("x &rest others") is_equal -> Bool [Reads]
            "Like `=`, but looks inside lists, arrays and dictionaries, and takes any two types."
        Not "not" ("x") _not -> Bool [Reads, Other] "`#t` for a false value, `#f` for a true one."
        Bool "bool" ("x") bool -> Bool [Reads] "`#t` for a true value, `#f` for a false one."
    }
    Lists {
        Cons "cons" ("car cdr") cons -> Cons [Pure]
            "A new cell that holds the two values. With a list as `cdr`, that list with `car` in front."
        List "list" ("&rest items") list -> Any [Pure] "A new list of the arguments."
        Append "append" ("&rest lists") append -> Any [Reads]
            "The lists joined. The last is shared rather than copied, and may be any value."
        Snoc "snoc" ("xs item") snoc -> Any [Reads] "A copy of `xs` with `item` added at its end."
        Init "init" ("xs") init -> Any [Reads]
            "A new list of all but the last element. `xs` may be dotted, but not empty."
        Last "last" ("xs") last -> Any [Reads] "The last element. `xs` may be dotted, but not empty."
        Len "len" ("x") len -> Int [Reads] "The length of a list, array, dictionary or string."
        ListElt "list/elt" ("xs index") list_elt -> Any [Reads]
            "The element at `index`, counted from 0. Past the end is an error."
        ListTail "list/tail" ("xs count") list_tail -> Any [Reads]
            "What follows the first `count` cells, shared with `xs`. Past the end is an error."
        ListCopy "list/copy" ("xs") list_copy -> Any [Reads] "The same elements in new cells."
        ListReverse "list/reverse" ("xs") list_reverse -> Any [Reads] "A new list of the elements, last first."
        ListMap "list/map" ("f xs") list_map -> Any [Calls(0)] "A new list of what `f` gives for each element."
        ListFilter "list/filter" ("test xs") list_filter -> Any [Calls(0)]
            "A new list of the elements that pass `test`."
        ListFold "list/fold" ("f xs &opt start") list_fold -> Any [Calls(0)]
            "Combines the elements from the left, as `(f total element)`. If `start` is `()`, the first element is the \
             start, and an empty list is an error."
        ListFind "list/find" ("test xs &opt default") list_find -> Any [Calls(0)]
            "The first element that passes `test`, else `default`."
        ListSort "list/sort" ("xs &opt less") list_sort -> Any [Calls(1)]
            "A new list in rising order, by `<` or by the function `less`. Equal elements keep their order."
        ListTake "list/take" ("xs count") list_take -> Any [Reads]
            "A new list of the first `count` elements, or of all there are."
        ListDrop "list/drop" ("xs count") list_drop -> Any [Reads]
            "What follows the first `count` elements, shared with `xs`; `()` if there are fewer."
        ListZip "list/zip" ("&rest lists") list_zip -> Any [Reads]
            "A list of lists: the first elements, then the second, until the shortest list ends."
        ListAny "list/any" ("test xs") list_any -> Bool [Calls(0)] "Whether some element passes `test`."
        ListAll "list/all" ("test xs") list_all -> Bool [Calls(0)] "Whether every element passes `test`."
        ListIndex "list/index" ("item xs") list_index -> Int [Reads]
            "The position of the first element `equal?` to `item`, else -1."
        ListConcat "list/concat" ("&rest lists") list_concat -> Any [Reads] "The lists joined, all in new cells."
        ListAssoc "list/assoc" ("key pairs") list_assoc -> Any [Reads]
            "The first pair whose car is `equal?` to `key`, else `()`."
        ListToArray "list->array" ("xs") list_to_array -> Array [Reads] "A new array of a list's elements."
        ArrayToList "array->list" ("items") array_to_list -> Any [Reads]
            "A new list of the elements of an array, packed or not."
        ToList "sys/to-list" ("items") to_list -> Any [Reads] "A list as it is, or an array as a list."
        Items "sys/items" ("xs") items -> Any [Reads] "What `for` can go over for any list, even the empty one."
    }
    Collections {
        Array "array" ("&rest items") array -> Array [Reads, Other]
            "A new array of the arguments. In Lisp, `[a b]` is short for it."
        ArrayMap "array/map" ("f items") array_map -> Array [Calls(0)] "A new array of what `f` gives for each element."
        ArrayFilter "array/filter" ("test items") array_filter -> Array [Calls(0)]
            "A new array of the elements that pass `test`."
        ArrayFold "array/fold" ("f items &opt start") array_fold -> Any [Calls(0)] "`list/fold` for an array."
        ArrayFind "array/find" ("test items &opt default") array_find -> Any [Calls(0)]
            "The first element that passes `test`, else `default`."
        ArrayReverse "array/reverse" ("items") array_reverse -> Array [Reads] "A new array of the elements, last first."
        ArrayConcat "array/concat" ("&rest arrays") array_concat -> Array [Reads]
            "A new array of the elements of all the arrays."
        Elt "elt" ("container key") elt -> Any [Reads] "GDScript's `container[key]`."
        SetElt "set-elt" ("value container key") set_elt -> Any [Writes]
            "GDScript's `container[key] = value`. Gives the value."
        Member "member?" ("item container") is_member -> Bool [Reads]
            "GDScript's `item in container`. A list is searched by `equal?`."
        Dict "dict" ("&rest keys-and-values") dict -> Dictionary [Reads, Other]
            "A new dictionary of keys and values in turn. In Lisp, `{k v}` is short for it."
        DictElt "dict/elt" ("dictionary key") dict_elt -> Any [Reads]
            "The value under `key`. A missing key is an error."
        SetDictElt "set-dict/elt" ("value dictionary key") set_dict_elt -> Any [Writes]
            "Stores `value` under `key`, and gives it."
        DictFind "dict/find" ("test dictionary &opt default") dict_find -> Any [Calls(0)]
            "The first key for which `(test key value)` is true, else `default`."
        Vector "vector" ("x y &opt z") vector -> Any [Reads, Other]
            "A `Vector2`, or with `z` a `Vector3`. In Lisp, `V{x y}` is short for it."
        VectorMap "vector/map" ("f vector &rest others") vector_map -> Any [Calls(0)]
            "A vector whose every component is `f` of that component of each of the vectors."
    }
    Functions {
        Funcall "funcall" ("f &rest arguments") funcall -> Any [Calls(0)]
            "Calls the function value `f` with the arguments."
        Apply "apply" ("f argument &rest others") apply -> Any [Calls(0)]
            "Like `funcall`, but the last argument is a list, or an array, of further arguments."
        Method "sys/callable" ("method") callable -> Callable [Reads]
            "The method of this class with that name. Unlike `GDLisp.add`, `GDLisp.callable(&\"add\")` can be bound and \
             connected."
        MakeFunction "sys/function" ("f &opt name") function -> Any [Writes] "A new `Function` for a `Callable`."
        MakeCell "sys/cell" ("&opt contents") cell -> Any [Reads] "A new `Cell`."
        Intern "intern" ("name") intern -> Symbol [Reads]
            "The one symbol with this name, which is a `String` or a `StringName`."
        IsSymbol "sys/symbol-named?" ("value name") is_symbol -> Bool [Reads]
            "Whether `value` is the interned symbol with this name, or one that Godot has loaded in its place."
        Gensym "gensym" ("&opt prefix") gensym -> Symbol [Counts]
            "A symbol unlike every other. Its name starts with `prefix`."
    }
    Text {
        Format "format" ("text &rest values") format -> String [Reads, Other]
            "GDScript's `text % [values]`: the text with a value in place of each `%s`, `%d`, `%.2f` and the like."
        WriteToString "write-to-string" ("data") write_to_string -> String [Reads]
            "A tree of lists, symbols, arrays, dictionaries and the engine's value types, as Lisp text. A cycle or an \
             object is an error."
        ReadFromString "read-from-string" ("text") read_from_string -> Any [Reads]
            "The one datum in the text, with its symbols interned. Nothing is evaluated."
    }
    Types {
        Instance "instance?" ("value type") is_instance -> Bool [Reads]
            "Whether `value` belongs to `type` or to one of its subtypes."
        Typeof "typeof" ("value") typeof -> Any [Reads]
            "The narrowest type of `value`, as a value that `instance?` takes. For an object, its script or else its class."
        TypeId "type-id" ("value") type_id -> Int [Reads] "GDScript's `typeof`: a constant such as `TYPE_INT`."
        Convert "convert" ("value type") convert -> Any [Reads]
            "`value` converted to a built-in type, given as a type or as a constant such as `TYPE_INT`."
        Type "sys/type" ("name") type -> Any [Reads]
            "The type `Null`, `Bool`, `Int`, `Float`, `String`, `Vector2` or another of Godot's; or `Any`, `AnyRef`, \
             `AnyVal`, `Number`, `BaseArray`, `Function` or `Nothing`."
    }
    Signals {
        Connect "connect>>" ("object signal f") connect_keyed -> Any [Writes]
            "Calls `f` whenever the named signal fires, even if `f` is connected already. Gives a key for `disconnect>>`."
        ConnectOnce "connect1>>" ("object signal f") connect_once -> Any [Writes]
            "Like `connect>>`, for the next firing only."
        Disconnect "disconnect>>" ("object signal key") disconnect_keyed -> Any [Writes]
            "Undoes the `connect>>` or `connect1>>` that gave `key`. Gives whether the connection was still there."
    }
    Engine {
        IsNative "native?" ("&opt function") is_native -> Bool [Reads]
            "Whether the `native` function runs as machine code here and now, rather than as GDScript. It is compiled \
             if it was not yet. Without an argument, whether native functions can."
        RunNative "sys/run-native" ("program &rest arguments") run_native -> Any [Writes]
            "How `native` is compiled. Runs the program as machine code and gives its result, or else gives the program."
        Start "sys/start" ("f &opt arguments") start -> Any [Calls(0)]
            "Calls `f`, which may `await`, with an array of arguments. Gives its result, or a `GDLispState` if it \
             suspends."
        Settle "sys/settle" ("value") settle -> Any [Reads]
            "For `await`: a state's `completed` signal, or its result if it has one. Any other value as it is."
        Coroutine "sys/coroutine" ("body") coroutine -> Any [Calls(0)]
            "How `yield` is compiled. Calls `body` with a signal; awaiting it suspends `body` until its `GDLispState` is \
             resumed. If `body` takes a second argument, it must return when the `await` gives that value, which means \
             that the state was dropped."
        Exit "sys/exit" ("status") exit -> Any [Writes]
            "Ends the process at once with this exit code: no more code runs, not even a notification. An error in the \
             editor."
        GodotVersion "sys/godot-version" ("") godot_version -> Int [Pure]
            "The engine's version as a number: 4.6.3 is 4060300."
    }
}
