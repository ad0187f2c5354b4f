//! The classes of scripts, read when they are first asked for.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use ahash::AHashMap;
use gdlisp_compiler::source::{is_lisp_path, resolve_path, script_path};
use gdlisp_compiler::{ProjectName, Sources};
use gdlisp_gdscript::{self as gd, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Ty;
use crate::UidOwner;

pub(crate) struct Classes {
    pub sources: Rc<dyn Sources>,
    uid_owner: UidOwner,
    all: RefCell<Vec<Rc<Class>>>,
    by_path: RefCell<AHashMap<SmolStr, Option<ClassId>>>,
    /// Their names, by their scripts' paths.
    autoloads: OnceCell<AHashMap<SmolStr, SmolStr>>,
    /// The types of members that have been asked for. One that is being worked out is `Unknown`.
    pub(super) member_types: RefCell<AHashMap<(ClassId, SmolStr), Ty>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(usize);

#[derive(Default)]
pub(crate) struct Class {
    pub path: SmolStr,
    /// Its `class_name`, or its name in the outer class.
    pub name: Option<SmolStr>,
    pub outer: Option<ClassId>,
    pub extends: Option<gd::Extends>,
    pub members: AHashMap<SmolStr, Decl>,
    pub(super) parent: OnceCell<Ty>,
    pub(super) is_finding_parent: std::cell::Cell<bool>,
}

#[derive(Clone)]
pub(crate) enum Decl {
    Var {
        typing: gd::Typing,
        value: Option<gd::Expr>,
        is_static: bool,
        has_getter: bool,
    },
    Const {
        typing: gd::Typing,
        value: Option<gd::Expr>,
    },
    Function {
        /// Whether each parameter has a type other than `Variant`.
        typed_params: Vec<bool>,
        result: Option<gd::Type>,
        is_static: bool,
    },
    Signal,
    Enum(Rc<[SmolStr]>),
    /// A member of an enum that has no name.
    Enumerator,
    Class(ClassId),
}

impl Decl {
    /// Whether inner classes see it.
    pub fn is_constant(&self) -> bool {
        matches!(self, Decl::Const { .. } | Decl::Enum(_) | Decl::Enumerator | Decl::Class(_))
    }
}

impl Classes {
    pub fn new(sources: Rc<dyn Sources>, uid_owner: UidOwner) -> Classes {
        Classes {
            sources,
            uid_owner,
            all: RefCell::default(),
            by_path: RefCell::default(),
            autoloads: OnceCell::new(),
            member_types: RefCell::default(),
        }
    }

    pub fn get(&self, id: ClassId) -> Rc<Class> {
        self.all.borrow().get(id.0).cloned().unwrap_or_default()
    }

    /// Takes these statements for the script at `path`.
    pub fn define(&self, path: &str, body: &[Stmt]) -> ClassId {
        let id = self.add(Class { path: path.into(), ..Class::default() }, body);
        self.by_path.borrow_mut().insert(path.into(), Some(id));
        id
    }

    /// The script at a `res://` path. For a Lisp module, that is the script which it last compiled to.
    pub fn script(&self, path: &str) -> Option<ClassId> {
        let path = if is_lisp_path(path) { script_path(path) } else { path.to_owned() };
        if let Some(&known) = self.by_path.borrow().get(path.as_str()) {
            return known;
        }
        let bytes = path.ends_with(".gd").then(|| self.sources.read(&path).ok()).flatten();
        let id = bytes.map(|bytes| self.define(&path, &gd::parse_outline(&String::from_utf8_lossy(&bytes)).stmts));
        self.by_path.borrow_mut().insert(path.into(), id);
        id
    }

    /// The script at a path that is written in a class.
    pub fn script_from(&self, class: ClassId, written: &str) -> Option<ClassId> {
        self.script(&self.resolve(class, written)?)
    }

    pub fn resolve(&self, class: ClassId, written: &str) -> Option<String> {
        if written.starts_with("uid://") {
            return (self.uid_owner)(written);
        }
        resolve_path(&self.get(class).path, written)
    }

    /// The name of the autoload that is this script, unless it has one as a class.
    pub fn autoload_of(&self, id: ClassId) -> Option<SmolStr> {
        let class = Some(self.get(id)).filter(|class| class.name.is_none())?;
        let entry = |name: String| match self.sources.project_name(&name)? {
            ProjectName::Autoload { path } => Some((script_path(&path).into(), name.into())),
            _ => None,
        };
        let all = self.autoloads.get_or_init(|| self.sources.project_names().into_iter().filter_map(entry).collect());
        all.get(&class.path).cloned()
    }

    /// Whether both are classes of one reading of one script, or of two.
    pub fn are_same(&self, a: ClassId, b: ClassId) -> bool {
        let (first, second) = (self.get(a), self.get(b));
        match (first.outer, second.outer) {
            _ if a == b => true,
            (None, None) => first.path == second.path,
            (Some(a), Some(b)) => first.name == second.name && self.are_same(a, b),
            _ => false,
        }
    }

    fn add(&self, mut class: Class, body: &[Stmt]) -> ClassId {
        let id = ClassId(self.all.borrow().len());
        self.all.borrow_mut().push(Rc::default());
        for stmt in body {
            self.declare(id, &mut class, stmt);
        }
        if let Some(slot) = self.all.borrow_mut().get_mut(id.0) {
            *slot = Rc::new(class);
        }
        id
    }

    fn declare(&self, id: ClassId, class: &mut Class, stmt: &Stmt) {
        let (name, decl) = match &stmt.kind {
            StmtKind::ClassName(name) => return class.name = Some(name.clone()),
            StmtKind::Extends(parent) => return class.extends = Some(parent.clone()),
            StmtKind::Var(gd::Variable { name, is_static, typing, value, accessors }) => {
                let is_getter = |accessor: &gd::Accessor| {
                    matches!(accessor.kind, gd::AccessorKind::Get(_) | gd::AccessorKind::GetMethod(_))
                };
                let has_getter = accessors.iter().any(is_getter);
                (name, Decl::Var { typing: typing.clone(), value: value.clone(), is_static: *is_static, has_getter })
            }
            StmtKind::Const(constant) => {
                (&constant.name, Decl::Const { typing: constant.typing.clone(), value: constant.value.clone() })
            }
            StmtKind::Function(function) => {
                let is_typed = |param: &gd::Param| match &param.typing {
                    gd::Typing::Written(ty) => ty.name != "Variant",
                    other => *other == gd::Typing::Inferred,
                };
                let typed_params = function.params.iter().map(is_typed).collect();
                let (result, is_static) = (function.result.clone(), function.is_static);
                (&function.name, Decl::Function { typed_params, result, is_static })
            }
            StmtKind::Signal(name, _) => (name, Decl::Signal),
            StmtKind::Enum(gd::Enum { name: Some(name), members }) => {
                (name, Decl::Enum(members.iter().map(|member| member.name.clone()).collect()))
            }
            StmtKind::Enum(declared) => {
                return class.members.extend(declared.members.iter().map(|it| (it.name.clone(), Decl::Enumerator)));
            }
            StmtKind::Class(inner) => {
                let (path, name, extends) = (class.path.clone(), Some(inner.name.clone()), inner.extends.clone());
                let head = Class { path, name, outer: Some(id), extends, ..Class::default() };
                (&inner.name, Decl::Class(self.add(head, &inner.body)))
            }
            _ => return,
        };
        class.members.insert(name.clone(), decl);
    }
}
