use gdlisp_gdscript::*;

fn name(text: &str) -> Expr {
    Expr::name(text)
}

#[test]
fn brackets_keep_the_meaning() {
    let difference = name("a").binary(BinaryOp::Subtract, name("b"));
    assert_eq!(difference.clone().binary(BinaryOp::Subtract, difference.clone()).to_string(), "a - b - (a - b)");
    assert_eq!(difference.method("abs", []).to_string(), "(a - b).abs()");
    assert_eq!(Expr::int(1).member("x").to_string(), "(1).x");
    assert_eq!(Expr::int(2).binary(BinaryOp::Power, Expr::int(2)).unary(UnaryOp::Negate).to_string(), "-(2 ** 2)");
}

#[test]
fn a_lambda_with_a_block_may_be_an_argument() {
    let elsewhere = Origin { file: 1, line: 9 };
    let lambda = Expr::lambda(Function::new("", vec![], None, vec![StmtKind::Return(None).at(elsewhere)]));
    let printed = print(&[StmtKind::Expr(name("run").call([lambda])).at(Origin::line(2))]);
    assert_eq!(printed.text, "run(func():\n\treturn\n)\n");
    assert_eq!(printed.origins, [Origin::line(2), elsewhere, Origin::line(2)]);
    assert_eq!(printed.depths, [elsewhere]);
}

#[test]
fn a_wide_constant_has_one_element_on_each_line() {
    let long = "x".repeat(60);
    let row = Expr::array([name(&long)]);
    let constant = Variable::new("ROWS", None, Some(Expr::array([row.clone(), row])));
    let text = StmtKind::Const(constant).at(Origin::line(1)).to_string();
    assert_eq!(text, format!("const ROWS = [\n\t[{long}],\n\t[{long}],\n]"));
}

#[test]
fn text_stays_text() {
    assert_eq!(quote("\\\r\té🙂\0\u{7}\u{feff}"), r#""\\\r\té🙂\ufffd\u0007\ufeff""#);
    assert_eq!(Expr::string("a\"\n\u{202e}").to_string(), r#""a\"\n\u202e""#);
    assert_eq!(print(Stmt::doc("one\rquit()\n\ntwo", Origin::line(1))).text, "## one quit()\n##\n## two\n");
}

/// Each script is laid out as the printer would, so it must come back as it is.
#[test]
fn wide_lines_are_broken() {
    let [a, b, c] = ["a", "b", "c"].map(|letter| letter.repeat(40));
    let numbers = |count| vec!["1000,"; count].join(" ");
    for script in [
        format!("{a}(\n\t{b}, {c}\n)\n"),
        format!("run(\n\t{a},\n\t{b},\n\tfunc(): return {c}\n)\n"),
        format!("if (\n\t{a}\n\tand ({b} or x)\n\tand not {c}\n):\n\tpass\n"),
        format!("x = (\n\t{a}\n\tif {b}\n\telse {c}\n)\n"),
        format!("return not (\n\t{a}\n\t- ({b} - 1)\n\t+ {c}\n)\n"),
        format!("func {a}(\n\t{b}: int, ...{c}\n) -> void:\n\tpass\n"),
        format!("enum E {{\n\t{a},\n\t{b} = 2,\n\t{c},\n}}\n"),
        format!("var table = Table([\n\t{}\n\t{}\n])\n", numbers(16), numbers(5)),
    ] {
        let parsed = parse_fragment(&script);
        let printed = print(&parsed.stmts);
        assert!(parsed.errors.is_empty(), "{script}");
        assert_eq!(printed.text, script);
        assert_eq!(printed.origins.len(), script.lines().count());
    }
}
