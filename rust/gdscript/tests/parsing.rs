use gdlisp_gdscript::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn reprints(text: &str, expected: &str) {
    let parsed = parse_fragment(text);
    assert_eq!(parsed.errors, []);
    assert_eq!(print(&parsed.stmts).text, expected);
    assert_eq!(parse_fragment(expected).stmts, parsed.stmts);
    assert_eq!(parse_fragment(&format!("\u{feff}{}", text.replace('\n', "\r\n"))).stmts, parsed.stmts);
}

#[track_caller]
fn stays(text: &str) {
    reprints(text, text);
}

/// The expression with brackets around each operation.
fn grouped(text: &str) -> String {
    fn show(expr: &Expr) -> String {
        match expr.kind() {
            ExprKind::Binary(left, op, right) => format!("({} {} {})", show(left), op.text(), show(right)),
            ExprKind::Unary(op, operand) => format!("({}{})", op.text(), show(operand)),
            ExprKind::Ternary { yes, test, no } => format!("({} if {} else {})", show(yes), show(test), show(no)),
            ExprKind::Cast(value, ty) => format!("({} as {ty})", show(value)),
            ExprKind::Is { value, ty, .. } => format!("({} is {ty})", show(value)),
            _ => expr.to_string(),
        }
    }
    let parsed = parse_fragment(text);
    let [Stmt { kind: StmtKind::Expr(expr), .. }] = &parsed.stmts[..] else { panic!("{parsed:?}") };
    show(expr)
}

fn errors(text: &str) -> Vec<String> {
    parse(text).errors.iter().map(|error| format!("{}: {}", error.line, error.message)).collect()
}

#[test]
fn operators_bind_as_in_godot() {
    for (text, expected) in [
        ("a or b && not c in d == e", "(a or (b and (not (c in (d == e)))))"),
        ("a | b ^ c & d << e + f * -g ** h", "(a | (b ^ (c & (d << (e + (f * (-(g ** h))))))))"),
        ("2 ** 3 ** 4", "((2 ** 3) ** 4)"),
        ("-2 ** 2 -1", "((-2 ** 2) - 1)"),
        ("a if b else c if d else e as int", "((a if b else (c if d else e)) as int)"),
        ("!await a.b() is C", "(not ((await a.b()) is C))"),
        ("a not in b", "(a not in b)"),
        ("a % b % %C", "((a % b) % %C)"),
    ] {
        assert_eq!(grouped(text), expected);
    }
}

#[test]
fn literals() {
    reprints(
        r#"f('a\'\u00e9\ud83d\ude00', r"\d\"", &"n", ^'p', """q"r""")"#,
        "f(\"a'é😀\", \"\\\\d\\\\\\\"\", &\"n\", ^\"p\", \"q\\\"r\")\n",
    );
    reprints(
        "f({a = 1, \"b\" = 2,}, $A/%B, $\"../C\", $/root)",
        "f({&\"a\": 1, &\"b\": 2}, $\"A/%B\", $\"../C\", $\"/root\")\n",
    );
    let numbers =
        ["0xfE", "-0b1_1", "1_0", ".5", "1.", "1e-2", "-9223372036854775808"].map(|text| Number::read(text).unwrap());
    use Number::{Float, Int};
    assert_eq!(numbers, [Int(254), Int(-3), Int(10), Float(0.5), Float(1.0), Float(0.01), Int(i64::MIN)]);
    assert_eq!(["0x", "0x_1", "1__0", "1._0", "1.2.3", "1e", "12ab", "0b2"].map(Number::read), [None; 8]);
}

#[test]
fn declarations() {
    stays("@tool\nclass_name A\nextends \"b.gd\".C\nsignal s(a: int)\nenum E { A, B = A + 1 }\nconst K := 1\n");
    stays("@export_range(0, 1) static var a: Dictionary[int, A.B] = {}:\n\tget:\n\t\treturn a\n\tset(v):\n\t\ta = v\n");
    stays("@abstract class I extends Node:\n\t@abstract func f(a, b := 1, ...c: Array) -> void\n");
    reprints(
        "class_name A extends B; var c: set = f, get = g",
        "class_name A\nextends B\nvar c:\n\tset = f, get = g\n",
    );
}

#[test]
fn statements() {
    reprints(
        "  if a: b; c\n  elif d: pass\n  else:\n    e **= \\\n 2",
        "if a:\n\tb\n\tc\nelif d:\n\tpass\nelse:\n\te **= 2\n",
    );
    stays("for i: int in 3:\n\twhile x.class:\n\t\tif y:\n\t\t\tbreak\n\t\telse:\n\t\t\treturn\n");
    stays("match a:\n\t1, B.C:\n\t\tpass\n\t[var x, _, ..] when x:\n\t\tpass\n\t{\"k\": [], 2, ..}:\n\t\tbreakpoint\n");
}

#[test]
fn a_lambda_ends_at_whatever_cannot_go_on_with_it() {
    stays("f(func(): return, func(x): return x + 1)\n");
    stays("var g = func named():\n\treturn 1\nh()\n");
    reprints("f(func():\n\t\tif a:\n\t\t\tb(), 2).c()", "f(func():\n\tif a:\n\t\tb()\n, 2).c()\n");
    reprints("[\n\tfunc():\n\t\ta()\n\t\t,\n\tfunc(): b(); c()\n]", "[func():\n\ta()\n, func():\n\tb()\n\tc()\n]\n");
}

#[test]
fn comments_keep_their_blocks_and_places() {
    let text = "## Doc\n\nfunc f():\n\t# first\n\tpass\n\n\t# last\n\n# outside\nvar a\n# end\n";
    stays(text);
    let lines: Vec<u32> = parse(text).stmts.iter().map(|stmt| stmt.origin.line).collect();
    assert_eq!(lines, [1, 2, 3, 8, 9, 10, 11]);
    let text = "var a = [ # one\n\t# two\n\t\"#\"]";
    let found: Vec<_> = parse(text).comments.iter().map(|c| (&text[c.span.range()], c.line, c.is_alone)).collect();
    assert_eq!(found, [("# one", 1, false), ("# two", 2, true)]);
}

#[test]
fn one_mistake_hides_no_other() {
    let text =
        "var a = [1,\nstatic func f():\n\tx = 1 +\n\ty = 2 3\n\t\tz\n\tok()\nonready var b\nvar c = \"oops\nsignal s";
    assert_eq!(
        errors(text),
        [
            "2: expected an expression, found `static`",
            "3: expected an expression before the end of the line",
            "4: expected the end of the statement, found `3`",
            "7: `onready` is from Godot 3; Godot 4 has `@onready`",
            "8: this string has no end",
        ]
    );
    assert_eq!(print(&parse(text).stmts).text, "var a\nstatic func f():\n\ty = 2\n\tok()\nvar c\nsignal s\n");
}

#[test]
fn nesting_has_a_limit() {
    assert_eq!(errors(&format!("var a = {}1{}", "(".repeat(MAX_DEPTH - 1), ")".repeat(MAX_DEPTH - 1))), [""; 0]);
    for piece in ["(", "[", "-", "1 + ", "a.", "func(): ", "x if y else "] {
        assert_eq!(
            errors(&format!("var a = {}", piece.repeat(2 * MAX_DEPTH))),
            ["1: this is nested more than 500 deep"]
        );
    }
}

#[test]
fn a_head_or_an_outline_reads_less() {
    let text = "@tool\nextends A\nfunc f():\n\tg(\n1)\nfunc h():\n\tawait s\n";
    assert_eq!(print(&parse_head(text).stmts).text, "@tool\nextends A\n");
    assert!(
        print(&parse_outline(&text.replace("(\n1", "(1")).stmts).text.contains("f():\n\tpass\nfunc h():\n\tawait s")
    );
    assert_eq!(parse_outline(text).errors, []);
}

#[test]
fn an_outline_takes_a_lambda_that_starts_a_line() {
    let outline = parse_outline("func f():\n\tfunc g():\n\t\treturn 1\n\tawait s\nvar last\n");
    assert_eq!(outline.errors, []);
    assert!(print(&outline.stmts).text.ends_with("\tawait s\nvar last\n"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_a_tree_and_errors_inside_it(
        text in "(func|class |var |if |else|match |é|a|1|\n\t|[-@:;,.=$%#\\\\\"'(){}\\[\\]\n\r\t ]){0,40}",
    ) {
        for parsed in [parse(&text), parse_fragment(&text), parse_outline(&text)] {
            prop_assert!(parsed.errors.iter().all(|error| text.get(error.span.range()).is_some()));
            prop_assert!(parsed.stmts.iter().all(|stmt| text.get(stmt.span.range()).is_some()));
        }
    }
}
