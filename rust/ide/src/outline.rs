//! A file's declarations as they are written. It needs no compiler, so it is there whatever the errors.

use std::ops::Range;

use gdlisp_syntax::{Element, Kind, is_definition, parse};

use crate::NameKind;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlineItem {
    pub name: String,
    pub kind: NameKind,
    /// The parameters of a function, or the parent of a class, as written.
    pub detail: String,
    /// The whole form.
    pub range: Range<usize>,
    pub name_range: Range<usize>,
    /// Whether this is the `main` class.
    pub is_main: bool,
    pub children: Vec<OutlineItem>,
}

pub fn outline(text: &str) -> Vec<OutlineItem> {
    let parse = parse(text);
    let is_birdie = parse.lang().is_some_and(|(name, _)| name == "birdie");
    Outliner { text, is_birdie }.items(parse.root().forms(), false)
}

struct Outliner<'a> {
    text: &'a str,
    is_birdie: bool,
}

impl Outliner<'_> {
    fn items<'a>(&self, forms: impl Iterator<Item = Element<'a>>, in_class: bool) -> Vec<OutlineItem> {
        let mut pending: Vec<Element> = forms.collect();
        pending.reverse();
        let mut items = Vec::new();
        while let Some(form) = pending.pop() {
            match form.head() {
                Some("progn") => pending.extend(form.forms().collect::<Vec<_>>().into_iter().rev()),
                Some("defvars") => {
                    items.extend(form.forms().skip(1).filter_map(|name| self.leaf(name, name, variable(in_class))));
                }
                Some(head) if is_definition(head) => items.extend(self.definition(head, form, in_class)),
                _ => {}
            }
        }
        items
    }

    fn definition(&self, head: &str, form: Element, in_class: bool) -> Option<OutlineItem> {
        let name = form.forms().nth(1)?;
        let kind = match head {
            "defn" if name.kind() == Kind::List => NameKind::Field,
            "defn" | "defun" if in_class => NameKind::Method,
            "defn" | "defun" => NameKind::Function,
            "defmacro" | "define-symbol-macro" => NameKind::Macro,
            "defconst" | "deflazy" => NameKind::Constant,
            "defenum" => NameKind::Enum,
            "defsignal" => NameKind::Signal,
            "defclass" | "defobject" => NameKind::Class,
            _ => variable(in_class),
        };
        let mut item = match name.head() {
            Some("get" | "set") => {
                OutlineItem { name: self.one_line(name), ..self.leaf(form, name.forms().nth(1)?, kind)? }
            }
            _ => self.leaf(form, name, kind)?,
        };
        if matches!(head, "defn" | "defun" | "defmacro" | "defsignal" | "defclass" | "defobject") {
            item.detail = form.forms().nth(2).map(|list| self.one_line(list)).unwrap_or_default();
        }
        let rest = || form.forms().skip(2);
        match kind {
            NameKind::Enum => {
                let members = rest().filter(|member| !matches!(member.symbol(), Some("public" | "private")));
                let leaf =
                    |member: Element| self.leaf(member, member.forms().next().unwrap_or(member), NameKind::EnumMember);
                item.children = members.filter_map(leaf).collect();
            }
            NameKind::Class if self.is_birdie => item.children = self.birdie_members(form),
            // Classes do not nest, so this recursion is one level deep.
            NameKind::Class if !in_class => {
                item.is_main = rest().skip(1).any(|modifier| modifier.symbol() == Some("main"));
                item.children = self.items(rest().skip(1), true);
            }
            _ => {}
        }
        Some(item)
    }

    /// `(defclass Name Parent "doc" (slot…) (method (params) body…)…)`.
    fn birdie_members(&self, class: Element) -> Vec<OutlineItem> {
        let mut lists = class.forms().skip(3).filter(|form| form.kind() == Kind::List);
        let slots = lists.next().into_iter().flat_map(Element::forms);
        let slots = slots.filter_map(|slot| self.leaf(slot, slot, NameKind::Field));
        slots.chain(lists.filter_map(|method| self.leaf(method, method.forms().next()?, NameKind::Method))).collect()
    }

    fn leaf(&self, form: Element, name: Element, kind: NameKind) -> Option<OutlineItem> {
        Some(OutlineItem {
            name: name.symbol()?.to_owned(),
            kind,
            detail: String::new(),
            range: form.range(),
            name_range: name.range(),
            is_main: false,
            children: Vec::new(),
        })
    }

    fn one_line(&self, form: Element) -> String {
        self.text.get(form.range()).unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn variable(in_class: bool) -> NameKind {
    if in_class { NameKind::Field } else { NameKind::Variable }
}
