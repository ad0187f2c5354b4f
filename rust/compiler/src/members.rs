//! The members of every kind of class and type, behind one look-up.

use std::rc::Rc;

use ahash::AHashMap;
use smol_str::SmolStr;

use crate::engine::{self, ApiType, VariantType};
use crate::foreign::{ForeignClass, ForeignKind, ForeignMember};
use crate::hir::{Class, Function, MemberKind};
use crate::source::{ProjectName, Span, is_lisp_path, resolve_path};
use crate::types::{ClassRef, ForeignRef, RuntimeClass, Type};
use crate::world::World;

/// More ancestors than any class has. A longer chain is a circle, which `check` reports.
const ANCESTORS: usize = 1_000;

/// What a Lisp class declares.
#[derive(Debug, Clone, Default)]
pub struct Shape {
    pub parent: Option<ClassRef>,
    pub is_abstract: bool,
    /// By their names in GDScript.
    pub members: AHashMap<SmolStr, (MemberInfo, Span)>,
}

#[derive(Debug, Clone)]
pub enum MemberInfo {
    Field { ty: Type, is_writable: bool, is_static: bool, has_accessors: bool },
    Constant(Type),
    Signal,
    Method(Rc<Signature>),
}

#[derive(Debug, Clone, Default)]
pub struct Signature {
    pub params: Vec<Type>,
    pub required: usize,
    pub is_vararg: bool,
    /// `None` if it returns nothing, so that GDScript forbids using its value.
    pub returns: Option<Type>,
    pub is_static: bool,
    pub suspends: bool,
    /// The engine's description, if the method is the engine's.
    pub native: Option<&'static engine::Method>,
}

#[derive(Debug, Clone)]
pub struct Found {
    pub info: MemberInfo,
    /// The class that declares it; `None` in a type that is no class.
    pub owner: Option<ClassRef>,
}

/// What a script's `extends` names.
pub(crate) enum ForeignParent {
    Class(ClassRef),
    /// The main class of the Lisp module at this path.
    Module(String),
}

impl Shape {
    pub(crate) fn of(class: &Class) -> Shape {
        let members = class.members.iter().map(|member| {
            let is_exported = member.annotations.iter().any(|annotation| annotation.name.starts_with("export"));
            let field = |ty: Option<&Type>, has_accessors| {
                let ty = ty.map_or(if is_exported { Type::Opaque } else { Type::Unknown }, Type::stored);
                MemberInfo::Field { ty, is_writable: true, is_static: false, has_accessors }
            };
            let info = match &member.kind {
                MemberKind::Field { declared, .. } => field(declared.as_ref(), false),
                MemberKind::Property { get, .. } => field(get.as_ref().and_then(|get| get.returns.as_ref()), true),
                MemberKind::Constant(_) => MemberInfo::Constant(Type::Never),
                MemberKind::Signal(_) => MemberInfo::Signal,
                MemberKind::Method(function) => MemberInfo::Method(Rc::new(Signature::of(function))),
            };
            (member.name.clone(), (info, member.name_span))
        });
        let is_abstract = class.annotations.iter().any(|annotation| annotation.name == "abstract");
        Shape { parent: Some(class.parent.clone()), is_abstract, members: members.collect() }
    }
}

impl Signature {
    /// As GDScript sees the function. What is not declared is unknown, since a subclass may override a method.
    pub fn of(function: &Function) -> Signature {
        let param = |(index, param): (usize, &crate::hir::Param)| match &param.declared {
            Some(ty) if (index < function.required && *ty != Type::NIL) || matches!(ty, Type::Object(_)) => ty.stored(),
            _ => Type::Unknown,
        };
        Signature {
            params: function.params.iter().enumerate().map(param).collect(),
            required: function.required,
            is_vararg: function.rest.is_some(),
            returns: Some(function.returns.as_ref().filter(|ty| **ty != Type::NIL).map_or(Type::Unknown, Type::stored)),
            is_static: function.receiver.is_none(),
            suspends: false,
            native: None,
        }
    }

    pub fn of_engine(method: &'static engine::Method) -> Signature {
        Signature {
            params: method.params.iter().map(|param| Type::from_api(param.ty)).collect(),
            required: method.required(),
            is_vararg: method.is_vararg,
            returns: (method.returns != ApiType::Void).then(|| Type::from_api(method.returns)),
            is_static: method.is_static,
            suspends: false,
            native: Some(method),
        }
    }

    pub fn admits(&self, count: usize) -> bool {
        self.required <= count && (self.is_vararg || count <= self.params.len())
    }
}

impl Found {
    pub fn signature(&self) -> Option<&Rc<Signature>> {
        match &self.info {
            MemberInfo::Method(signature) => Some(signature),
            _ => None,
        }
    }

    /// Its type as a value.
    pub fn ty(&self) -> Type {
        match &self.info {
            MemberInfo::Field { ty, .. } | MemberInfo::Constant(ty) => ty.clone(),
            MemberInfo::Signal => Type::SIGNAL,
            MemberInfo::Method(_) => Type::CALLABLE,
        }
    }

    /// Whether a Lisp class declares it, so that its types are the program's own annotations.
    pub fn is_lisp(&self) -> bool {
        matches!(self.owner, Some(ClassRef::Lisp(_) | ClassRef::Anonymous(..)))
    }
}

impl World {
    /// A member of a value of this type, by its name in GDScript.
    pub fn member(&self, ty: &Type, name: &str) -> Option<Found> {
        match ty {
            Type::Object(class) => self.class_member(class, name),
            _ => Some(Found { info: api_member(&ty.variant_type()?.info().members, name)?, owner: None }),
        }
    }

    pub fn class_member(&self, class: &ClassRef, name: &str) -> Option<Found> {
        let (mut info, owner) =
            self.ancestors(class).find_map(|owner| Some((self.own_member(&owner, name)?, owner)))?;
        if let MemberInfo::Method(signature) = &mut info
            && self.shape(&owner).is_some()
            && self.drops_value(&owner, name)
        {
            Rc::make_mut(signature).returns = None;
        }
        Some(Found { info, owner: Some(owner) })
    }

    /// Whether a method of this name returns nothing, whatever its body gives: the engine's own does not either.
    pub fn drops_value(&self, class: &ClassRef, name: &str) -> bool {
        name == "_init"
            || self.native_base(class).and_then(|base| base.method(name)).is_some_and(|m| m.returns == ApiType::Void)
    }

    fn own_member(&self, class: &ClassRef, name: &str) -> Option<MemberInfo> {
        match class {
            ClassRef::Engine(class) => api_member(engine::class(class)?.own_members(), name),
            ClassRef::Runtime(class) => runtime_member(*class, name),
            ClassRef::Lisp(_) | ClassRef::Anonymous(..) => Some(self.shape(class)?.members.get(name)?.0.clone()),
            ClassRef::Foreign(class) => self.foreign_class(class, |class| class.member(name).map(foreign_member))?,
        }
    }

    pub fn shape(&self, class: &ClassRef) -> Option<&Rc<Shape>> {
        match class {
            ClassRef::Lisp(item) => self[*item].shape.as_ref(),
            ClassRef::Anonymous(file, number) => self[*file].anonymous.get(*number as usize),
            _ => None,
        }
    }

    pub(crate) fn shape_mut(&mut self, class: &ClassRef) -> Option<&mut Shape> {
        let shape = match class {
            ClassRef::Lisp(item) => self[*item].shape.as_mut(),
            ClassRef::Anonymous(file, number) => self[*file].anonymous.get_mut(*number as usize),
            _ => None,
        };
        shape.map(Rc::make_mut)
    }

    /// The class, its parent, and so on up to `Object`.
    pub fn ancestors(&self, class: &ClassRef) -> impl Iterator<Item = ClassRef> {
        std::iter::successors(Some(class.clone()), |class| self.parent(class)).take(ANCESTORS)
    }

    pub fn parent(&self, class: &ClassRef) -> Option<ClassRef> {
        const DEFAULT: ClassRef = ClassRef::Engine("RefCounted");
        Some(match class {
            ClassRef::Engine(name) => ClassRef::Engine(engine::class(name)?.parent()?.name),
            ClassRef::Runtime(_) => DEFAULT,
            ClassRef::Lisp(_) | ClassRef::Anonymous(..) => {
                self.shape(class).and_then(|s| s.parent.clone()).unwrap_or(DEFAULT)
            }
            ClassRef::Foreign(class) => match self.foreign_parent(class) {
                ForeignParent::Class(parent) => parent,
                ForeignParent::Module(path) => {
                    self.file_at(&path).and_then(|file| self[file].main_class).map_or(DEFAULT, ClassRef::Lisp)
                }
            },
        })
    }

    /// The nearest ancestor that is the engine's.
    pub fn native_base(&self, class: &ClassRef) -> Option<&'static engine::Class> {
        self.ancestors(class).find_map(|ancestor| match ancestor {
            ClassRef::Engine(name) => engine::class(name),
            _ => None,
        })
    }

    pub fn is_subclass(&self, class: &ClassRef, of: &ClassRef) -> bool {
        self.ancestors(class).any(|ancestor| same_class(&ancestor, of))
    }

    /// Whether GDScript may know members of the class that we do not.
    pub fn has_hidden_members(&self, class: &ClassRef) -> bool {
        self.ancestors(class).any(|ancestor| match ancestor {
            ClassRef::Foreign(class) => class.path.is_none(),
            ClassRef::Runtime(_) => true,
            // Its script holds the module's own names too.
            ClassRef::Lisp(item) => self[item.file].main_class == Some(item) && self[item.file].items.len() > 1,
            _ => false,
        })
    }

    /// Looks into a class that is written in GDScript.
    pub fn foreign_class<T>(&self, class: &ForeignRef, look: impl FnOnce(&ForeignClass) -> T) -> Option<T> {
        let script = self.foreign_script(class.path.as_ref()?)?;
        let inner = class.inner.iter().try_fold(&*script, |outer, name| match &outer.member(name)?.kind {
            ForeignKind::Class(inner) => Some(inner),
            _ => None,
        });
        inner.map(look)
    }

    pub(crate) fn foreign_parent(&self, class: &ForeignRef) -> ForeignParent {
        let engine =
            |name: &str| ForeignParent::Class(ClassRef::Engine(engine::class(name).map_or("Object", |c| c.name)));
        let foreign = |path: Option<&str>, name: Option<&SmolStr>, inner: &[SmolStr]| {
            let source = path.and_then(|path| Some(format!("{}.lisp", path.strip_suffix(".gd")?)));
            let source = source.filter(|source| self.sources.exists(source));
            match source.or(path.filter(|path| is_lisp_path(path)).map(str::to_owned)) {
                Some(source) if inner.is_empty() => ForeignParent::Module(source),
                _ => {
                    let parent =
                        ForeignRef { path: path.map(SmolStr::new), name: name.cloned(), inner: inner.to_vec() };
                    ForeignParent::Class(ClassRef::Foreign(Rc::new(parent)))
                }
            }
        };
        let Some(own_path) = &class.path else {
            return match class.name.as_ref().and_then(|name| self.sources.project_name(name)) {
                Some(ProjectName::ExtensionClass { base: Some(base) }) => engine(&base),
                _ => engine("Object"),
            };
        };
        let Some(extends) = self.foreign_class(class, |class| class.extends.clone()).flatten() else {
            return engine("RefCounted");
        };
        match (&extends.path, extends.names.split_first()) {
            (Some(path), _) => foreign(resolve_path(own_path, path).as_deref(), None, &extends.names),
            (None, Some((name, _))) if engine::class(name).is_some() => engine(name),
            (None, Some((name, inner))) => match self.sources.project_name(name) {
                Some(ProjectName::Class { path } | ProjectName::Autoload { path }) => {
                    foreign(Some(&path), Some(name), inner)
                }
                Some(ProjectName::ExtensionClass { .. }) => foreign(None, Some(name), inner),
                None if class.inner.is_empty() => foreign(None, None, &[]),
                None => foreign(Some(own_path), class.name.as_ref(), &extends.names),
            },
            (None, None) => engine("RefCounted"),
        }
    }

    /// A type as Lisp writes it.
    pub fn type_name(&self, ty: &Type) -> String {
        match ty {
            Type::Never => "Nothing".to_owned(),
            Type::Unknown | Type::Opaque => "Any".to_owned(),
            Type::Variant(ty) => ty.lisp_name().to_owned(),
            Type::Array(element) => format!("(Array {})", self.type_name(element)),
            Type::Dictionary(entry) => {
                format!("(Dictionary {} {})", self.type_name(&entry.0), self.type_name(&entry.1))
            }
            Type::Abstract(ty) => ty.name().to_owned(),
            Type::Object(ClassRef::Engine(name)) => (*name).to_owned(),
            Type::Object(ClassRef::Runtime(class)) => class.name().to_owned(),
            Type::Object(ClassRef::Lisp(item)) => self[*item].symbol.name.to_string(),
            Type::Object(class @ ClassRef::Anonymous(..)) => {
                self.type_name(&self.parent(class).map_or(Type::Unknown, Type::Object))
            }
            Type::Object(ClassRef::Foreign(class)) => class
                .inner
                .last()
                .or(class.name.as_ref())
                .or(class.path.as_ref())
                .map_or("Object", SmolStr::as_str)
                .to_owned(),
        }
    }
}

/// A script is one class, whether it was reached by its path or by its name.
fn same_class(a: &ClassRef, b: &ClassRef) -> bool {
    match (a, b) {
        (ClassRef::Foreign(a), ClassRef::Foreign(b)) if a.path.is_some() => a.path == b.path && a.inner == b.inner,
        _ => a == b,
    }
}

fn api_member(members: &'static engine::Members, name: &str) -> Option<MemberInfo> {
    let field = |property: &engine::Property| MemberInfo::Field {
        ty: Type::from_api(property.ty),
        is_writable: !property.is_read_only,
        is_static: false,
        has_accessors: false,
    };
    (members.property(name).map(field))
        .or_else(|| members.method(name).map(|method| MemberInfo::Method(Rc::new(Signature::of_engine(method)))))
        .or_else(|| members.signal(name).map(|_| MemberInfo::Signal))
        .or_else(|| members.constant(name).map(|constant| MemberInfo::Constant(Type::from_api(constant.ty))))
}

fn runtime_member(class: RuntimeClass, name: &str) -> Option<MemberInfo> {
    let is_known = match class {
        RuntimeClass::Cons => is_cons_field(name),
        RuntimeClass::Cell => name == "contents",
        _ => false,
    };
    is_known.then_some(MemberInfo::Field {
        ty: Type::Unknown,
        is_writable: true,
        is_static: false,
        has_accessors: false,
    })
}

/// `car`, `cdr`, and the getters that go up to three deep.
pub fn is_cons_field(name: &str) -> bool {
    let path = name.strip_prefix('c').and_then(|rest| rest.strip_suffix('r'));
    path.is_some_and(|path| (1..=3).contains(&path.len()) && path.bytes().all(|step| matches!(step, b'a' | b'd')))
}

fn foreign_member(member: &ForeignMember) -> MemberInfo {
    match &member.kind {
        ForeignKind::Function { params, is_vararg, returns, is_static, is_coroutine } => {
            let returns = match returns.as_deref() {
                Some("void") => None,
                _ if *is_coroutine => Some(Type::Opaque),
                written => Some(written.map_or(Type::Unknown, written_type)),
            };
            // A parameter with a default may have a type that is inferred from it.
            let param = |param: &crate::foreign::ForeignParam| match &param.ty {
                Some(ty) => written_type(ty),
                None if param.optional => Type::Opaque,
                None => Type::Unknown,
            };
            MemberInfo::Method(Rc::new(Signature {
                params: params.iter().map(param).collect(),
                required: params.iter().filter(|param| !param.optional).count(),
                is_vararg: *is_vararg,
                returns,
                is_static: *is_static,
                suspends: *is_coroutine,
                native: None,
            }))
        }
        ForeignKind::Variable { is_static, ty } => {
            let ty = ty.as_deref().map_or(Type::Opaque, written_type);
            MemberInfo::Field { ty, is_writable: true, is_static: *is_static, has_accessors: true }
        }
        ForeignKind::Signal => MemberInfo::Signal,
        ForeignKind::Constant | ForeignKind::Enum(_) | ForeignKind::Class(_) => MemberInfo::Constant(Type::Opaque),
    }
}

/// A type as GDScript writes it, as far as it is the engine's.
fn written_type(text: &str) -> Type {
    if let Some(element) = text.strip_prefix("Array[").and_then(|rest| rest.strip_suffix(']')) {
        return match written_type(element.trim()) {
            Type::Opaque => Type::Opaque,
            Type::Unknown => Type::ARRAY,
            element => Type::Array(Rc::new(element)),
        };
    }
    match (VariantType::from_name(text).filter(|&ty| ty != VariantType::Object), engine::class(text)) {
        _ if text == "Variant" => Type::Unknown,
        (Some(ty), _) => Type::Variant(ty),
        (None, Some(class)) => Type::Object(ClassRef::Engine(class.name)),
        (None, None) => Type::Opaque,
    }
}
