//! The rules that involve more than one declaration: those of inheritance, and of constants.

mod constants;

use ahash::{AHashMap, AHashSet};

use crate::diagnostic::Diagnostic;
use crate::hir::{Class, DefinitionKind, ExprKind, ItemId, Member, MemberKind};
use crate::members::{Found, MemberInfo, Signature};
use crate::module::ItemKind;
use crate::resolve::Arity;
use crate::source::{FileId, ProjectName};
use crate::types::{ClassRef, Type};
use crate::world::World;
use crate::{engine, limits, names};
pub(crate) use constants::constants_in_order;

pub(crate) fn check(world: &mut World, group: &[FileId]) {
    let items: Vec<ItemId> = group.iter().flat_map(|&file| world.items(file)).collect();
    for &item in &items {
        check_ancestors(world, item);
    }
    constants::knots(world, &items).into_iter().for_each(|(file, error)| world.report(file, error));
    for &item in &items {
        let Some(definition) = world[item].definition().cloned() else { continue };
        let mut errors = Vec::new();
        let mut reused = Vec::new();
        let mut check_class = |class: &Class| {
            for member in &class.members {
                errors.extend(check_member(world, class, member));
                reused.extend(reuses_property(world, class, member).then(|| (class.id.clone(), member.name.clone())));
            }
        };
        match &definition.kind {
            DefinitionKind::Class(class) => check_class(class),
            DefinitionKind::Constant(_) | DefinitionKind::Enum(_) => {}
            _ if world[item.file].anonymous.is_empty() => continue,
            _ => {}
        }
        definition.walk(|expr| {
            if let ExprKind::New(class, _) = &expr.kind {
                check_class(class);
            }
        });
        if let DefinitionKind::Class(class) = &definition.kind {
            errors.extend(constants_in_order(class).err());
            errors.extend(check_main_class(world, item, class));
        }
        for (class, name) in reused {
            world.shape_mut(&class).map(|shape| shape.members.remove(&name));
        }
        errors.into_iter().for_each(|error| world.report(item.file, error));
    }
    if group.iter().all(|&file| world[file].errors == 0) {
        group.iter().for_each(|&file| constants::try_values(world, file));
    }
}

/// A bare `defvar` of a property that the engine's class has already, such as a node's `name`, is that property.
pub(crate) fn reuses_property(world: &World, class: &Class, member: &Member) -> bool {
    matches!(member.kind, MemberKind::Field { init: None, declared: None, .. })
        && member.annotations.is_empty()
        && world.native_base(&class.parent).is_some_and(|base| base.property(&member.name).is_some())
}

/// A class whose line does not end in time loses its parent, so that later passes can follow every line.
fn check_ancestors(world: &mut World, item: ItemId) {
    let (class, name) = (ClassRef::Lisp(item), &world[item].symbol.name);
    if world[item].shape.is_none() {
        return;
    }
    let mut seen = AHashSet::new();
    let line: Vec<ClassRef> =
        world.ancestors(&class).skip(1).take_while(|ancestor| seen.insert(ancestor.clone())).collect();
    let message = if line.contains(&class) {
        format!("`{name}` is its own ancestor")
    } else if line.len() > limits::CHAIN {
        format!("`{name}` has more than {} ancestors", limits::CHAIN)
    } else {
        return;
    };
    world
        .report(item.file, Diagnostic::error(world[item].name_span, message, "give one of the classes another parent"));
    world.shape_mut(&class).map(|shape| shape.parent.take());
}

fn check_member(world: &World, class: &Class, member: &Member) -> Option<Diagnostic> {
    let name = &member.symbol.name;
    let error = |message: String, hint: &str| Some(Diagnostic::error(member.name_span, message, hint));
    let is_method = matches!(member.kind, MemberKind::Method(_));
    if !is_method
        && (engine::class(&member.name).is_some() || names::is_reserved(&member.name) || member.name == "script")
    {
        return error(format!("GDScript does not allow a member named `{name}`"), "give it another name");
    }
    if matches!(member.kind, MemberKind::Field { onready: true, .. })
        && !world.native_base(&class.parent).is_some_and(|base| base.inherits("Node"))
    {
        return error("`onready` is for classes that extend `Node`".to_owned(), "only a node gets ready");
    }
    let inherited = world.class_member(&class.parent, &member.name).filter(|_| member.name != "_init")?;
    let owner = world.type_name(&inherited.owner.clone().map_or(Type::Unknown, Type::Object));
    let is_native = matches!(inherited.owner, Some(ClassRef::Engine(_)));
    match (&member.kind, &inherited.info) {
        (MemberKind::Method(function), MemberInfo::Method(parent)) => {
            let (message, hint) = check_override(world, &Signature::of(function), parent, &inherited)?;
            error(format!("`{name}` {message} in `{owner}`"), &hint)
        }
        (MemberKind::Method(_), _) | (_, MemberInfo::Method(_)) if is_native => None,
        _ if reuses_property(world, class, member) => None,
        _ => error(format!("`{name}` is a member of `{owner}` already"), "rename it, or use the inherited one"),
    }
}

fn check_override(world: &World, own: &Signature, parent: &Signature, found: &Found) -> Option<(String, String)> {
    if own.is_static != parent.is_static {
        let (message, hint) =
            if own.is_static { ("is not static", "remove `static`") } else { ("is static", "add `static`") };
        return Some((message.to_owned(), hint.to_owned()));
    }
    // The engine calls only its virtual methods, so a script's method of any other name just hides the engine's.
    if parent.native.is_some_and(|method| !method.is_virtual) {
        return None;
    }
    if own.params.len() != parent.params.len() {
        let count = parent.params.len();
        let names =
            parent.native.map(|method| method.params.iter().map(|p| names::lisp_spelling(p.name)).collect::<Vec<_>>());
        let hint =
            names.map_or("an override takes the same".to_owned(), |names| format!("write `({})`", names.join(" ")));
        return Some((format!("takes {}", Arity { min: count, max: Some(count) }), hint));
    }
    let is_within = |narrow: &Type, wide: &Type| match (narrow, wide) {
        (Type::Object(narrow), Type::Object(wide)) => world.is_subclass(narrow, wide),
        (Type::Unknown | Type::Opaque, _) | (_, Type::Unknown | Type::Opaque) => true,
        (Type::Array(_), &Type::ARRAY) | (Type::Dictionary(_), &Type::DICTIONARY) => true,
        _ => narrow == wide,
    };
    if let Some((wanted, _)) = parent.params.iter().zip(&own.params).find(|(parent, own)| !is_within(parent, own)) {
        return Some((
            format!("takes a parameter of type {}", world.type_name(wanted)),
            "declare the same type".to_owned(),
        ));
    }
    let (own, wanted) = own.returns.as_ref().zip(parent.returns.as_ref().filter(|_| found.owner.is_some()))?;
    (!is_within(own, wanted))
        .then(|| (format!("returns {}", world.type_name(wanted)), "declare the same type".to_owned()))
}

fn check_main_class(world: &World, item: ItemId, class: &Class) -> Vec<Diagnostic> {
    let module = &world[item.file];
    let ItemKind::Class(head) = &world[item].kind else { return Vec::new() };
    if module.main_class != Some(item) {
        return Vec::new();
    }
    let others = module.items.iter().filter(|other| !other.kind.is_macro() && other.symbol.unique == 0);
    let others = others.filter(|other| other.name_span != world[item].name_span);
    let taken: AHashMap<_, _> = others.map(|other| (names::translate(&other.symbol.name), other)).collect();
    let clash = |member: &Member| {
        let other = taken.get(&member.name)?;
        let message = format!("`{}` clashes with a {} of the module", member.symbol.name, other.kind.noun());
        let error =
            Diagnostic::error(member.name_span, message, "the `main` class is the script itself; rename one of them");
        Some(error.with_note(other.name_span, "it is defined here"))
    };
    let mut errors: Vec<Diagnostic> = class.members.iter().filter_map(clash).collect();
    let name = names::translate(&world[item].symbol.name);
    let is_runtime = world.options.is_prefixed_class(&name);
    let taken_by = match head.is_global.then(|| world.sources.project_name(&name)) {
        None => None,
        _ if is_runtime => {
            Some(("a class of gdlisp's".to_owned(), "set `gdlisp/class_prefix` in the project settings to free it"))
        }
        _ if engine::is_global_name(&name) => Some(("the engine".to_owned(), "give the class another name")),
        Some(Some(ProjectName::Autoload { .. })) => {
            Some(("an autoload".to_owned(), "remove `global`, or rename one of them"))
        }
        Some(Some(ProjectName::Class { path }))
            if crate::source::script_path(&path) != crate::source::script_path(&module.source.path) =>
        {
            Some((path, "give the class another name"))
        }
        Some(_) => None,
    };
    errors.extend(taken_by.map(|(owner, hint)| {
        Diagnostic::error(world[item].name_span, format!("the global name `{name}` is taken by {owner}"), hint)
    }));
    errors
}
