//! The members of classes, and anonymous classes.

use gdlisp_gdscript::{self as gd, Extends, Stmt, StmtKind};
use smol_str::SmolStr;

use super::Lowerer;
use super::code::{Code, Effect};
use super::frame::{Frame, Variable};
use super::function::Declaration;
use super::kept_names::Allowance;
use super::script::{doc_comment, separated};
use crate::engine;
use crate::hir::{Annotation, Class, Expr, Function, ItemId, LocalId, Member, MemberKind};
use crate::members::Found;
use crate::names;
use crate::source::{ProjectName, script_path};
use crate::types::{ClassRef, Type};

/// A class in progress.
pub(super) struct ClassPlan<'a> {
    pub class: &'a Class,
    pub is_inner: bool,
    /// What an anonymous class captures, each in a field.
    pub captured: Vec<(LocalId, Variable)>,
}

impl Lowerer<'_> {
    pub(super) fn extends(&mut self, parent: &ClassRef) -> Extends {
        match parent {
            ClassRef::Lisp(item) => {
                let main = self.world[item.file].main_class;
                // A class sees the other members of the class that it stands in.
                let is_named = |&class: &ItemId| Some(class) != main && self.frame.class != Some(ClassRef::Lisp(class));
                let classes = self.world.with_outers(*item).enumerate();
                let classes = classes.take_while(|(at, class)| is_named(class) || (*at == 0 && Some(*class) != main));
                let mut names: Vec<SmolStr> = classes.map(|(_, class)| self.item_name(class)).collect();
                names.reverse();
                if item.file == self.file && !names.is_empty() {
                    return Extends { path: None, names };
                }
                let global = self.global_name(item.file);
                let path = global.is_none().then(|| script_path(&self.world[item.file].source.path).into());
                Extends { path, names: global.into_iter().chain(names).collect() }
            }
            ClassRef::Foreign(class) => {
                let is_autoload =
                    |name: &str| matches!(self.world.sources.project_name(name), Some(ProjectName::Autoload { .. }));
                let global = class.name.as_ref().filter(|name| !is_autoload(name));
                let path = class.path.clone().filter(|_| global.is_none());
                Extends { path, names: global.into_iter().chain(&class.inner).cloned().collect() }
            }
            _ => Extends::named(&self.class_code(parent).as_type().map(|ty| ty.name).unwrap_or_default()),
        }
    }

    /// Runs `inner` in a new function of the class.
    fn in_member<T>(&mut self, plan: &ClassPlan<'_>, inner: impl FnOnce(&mut Self) -> T) -> T {
        let mut frame = Frame::in_class(Some(plan.class.id.clone()), plan.is_inner);
        frame.variables.insert(plan.class.receiver, Variable::plain("self", Type::Object(plan.class.id.clone())));
        for (local, variable) in &plan.captured {
            variable.name.as_name().into_iter().for_each(|name| frame.claim(name));
            frame.variables.insert(*local, variable.clone());
        }
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = inner(self);
        self.frame = outer;
        result
    }

    /// The declarations of a class: its fields and the like in one group, and each method in its own.
    pub(super) fn members(&mut self, plan: &ClassPlan<'_>) -> (Vec<Stmt>, Vec<Vec<Stmt>>) {
        let (mut fields, mut methods, mut classes, world) = (Vec::new(), Vec::new(), Vec::new(), self.world);
        for member in plan.class.members.iter().filter(|member| !world.reuses_property(plan.class, member)) {
            self.note_member_name(&member.name);
            if self.program.class_member(&plan.class.parent, &member.name).is_some()
                && !matches!(member.kind, MemberKind::Method(_))
            {
                self.ignore("shadowed_variable_base_class");
            }
            let origin = self.origin_of(member.span);
            self.origin = origin;
            let mut attached = Vec::new();
            for annotation in &member.annotations {
                let lowered = self.in_member(plan, |this| this.annotation(annotation));
                // A group in the inspector keeps its place among the variables, whatever member follows it.
                if engine::annotation(&annotation.name).is_some_and(|known| known.targets.standalone) {
                    fields.push(StmtKind::Annotation(lowered).at(origin));
                } else {
                    attached.push(lowered);
                }
            }
            let doc = doc_comment(member.doc.as_deref(), origin);
            let above = |attached: Vec<_>| attached.into_iter().map(|it| StmtKind::Annotation(it).at(origin));
            match (&member.kind, member.enumerator) {
                (MemberKind::Item(item), _) => {
                    let (values, class) = self.nested_declaration(*item);
                    fields.extend(values);
                    classes.extend(class.map(|class| above(attached).chain(class).collect()));
                }
                (MemberKind::Constant(value), Some(place)) => {
                    let named = gd::Enumerator::new(member.name.clone(), None).documented(member.doc.as_deref());
                    self.in_member(plan, |this| this.enumerator(&mut fields, named, place, value));
                }
                (MemberKind::Method(_), _) => {
                    let stmt = self.in_member(plan, |this| this.member(plan, member, &mut methods));
                    methods.push(doc.into_iter().chain(above(attached)).chain([stmt]).collect());
                }
                _ => {
                    let mut stmt = self.in_member(plan, |this| this.member(plan, member, &mut methods));
                    stmt.annotations.splice(0..0, attached);
                    fields.extend(doc.into_iter().chain([stmt]));
                }
            }
        }
        let helpers = self.class_helpers.extract_if(.., |(class, _)| *class == plan.class.id);
        methods.extend(helpers.map(|(_, helper)| vec![helper]));
        methods.append(&mut classes);
        (fields, methods)
    }

    pub(super) fn note_member_name(&mut self, name: &str) {
        self.note_identifier(name);
        if engine::function(name).is_some()
            || engine::is_global_name(name)
            || crate::naming::is_class_name(self.world, name)
        {
            self.ignore("shadowed_global_identifier");
        }
    }

    pub(super) fn annotation(&mut self, annotation: &Annotation) -> gd::Annotation {
        gd::Annotation::new(annotation.name.clone(), annotation.args.iter().map(|arg| self.constant(arg).expr))
    }

    fn member(&mut self, plan: &ClassPlan<'_>, member: &Member, helpers: &mut Vec<Vec<Stmt>>) -> Stmt {
        let (name, origin) = (&member.name, self.origin);
        self.frame.function_name = name.clone();
        match &member.kind {
            MemberKind::Constant(value) => self.constant_declaration(name, value),
            MemberKind::Signal(params) => {
                let mut seen: Vec<SmolStr> = Vec::new();
                let mut param = |(name, ty): &(SmolStr, Option<Type>)| {
                    let name = crate::naming::unique(name, false, |name| seen.iter().any(|seen| seen == name));
                    seen.push(name.clone());
                    gd::Param::typed(name, ty.as_ref().map(|ty| self.type_code(ty)))
                };
                let mut params: Vec<gd::Param> = params.iter().map(&mut param).collect();
                self.type_params(&mut params);
                StmtKind::Signal(name.clone(), params).at(origin)
            }
            MemberKind::Field(field) => self.field_declaration(plan, member, field, helpers),
            MemberKind::Method(function) if member.has_annotation("abstract") => {
                function.all_params().for_each(|param| self.captures.usage[param.local].is_read = true);
                let mut stmt = self.method_declaration(plan, member, function);
                if let StmtKind::Function(lowered) = &mut stmt.kind {
                    lowered.body = None;
                }
                stmt
            }
            MemberKind::Method(function) => self.method_declaration(plan, member, function),
            MemberKind::Item(_) => StmtKind::Pass.at(origin),
        }
    }

    fn method_declaration(&mut self, plan: &ClassPlan<'_>, member: &Member, function: &Function) -> Stmt {
        let name = member.name.as_str();
        let leading = if name == "_init" { self.captured_parameters(plan) } else { Vec::new() };
        let mut params: Vec<_> = leading.iter().cloned().map(gd::Param::new).collect();
        self.type_params(&mut params);
        let prologue = |this: &mut Lowerer<'_>| this.store_captured(plan, &leading);
        let declaration = Declaration {
            leading: params,
            prologue: (!leading.is_empty()).then_some(&prologue),
            allowance: Some(Allowance::of(plan.class, member)),
            ..self.method_head(plan.class, name, function)
        };
        self.frame.is_static = function.receiver.is_none();
        let lowered = self.function(function, declaration);
        let is_static = std::mem::take(&mut self.frame.is_static);
        StmtKind::Function(gd::Function { name: name.into(), is_static, ..lowered }).at(self.origin)
    }

    fn captured_parameters(&mut self, plan: &ClassPlan<'_>) -> Vec<SmolStr> {
        plan.captured.iter().map(|(local, _)| self.local_name(*local)).collect()
    }

    /// The start of an anonymous class's constructor.
    fn store_captured(&mut self, plan: &ClassPlan<'_>, params: &[SmolStr]) {
        for ((_, field), param) in plan.captured.iter().zip(params) {
            self.emit(StmtKind::Assign(field.name.clone(), None, gd::Expr::name(param.clone())));
        }
        for member in &plan.class.members {
            if let Some(init) = plan.value_past_setter(member) {
                self.at(init.span, |lowerer| lowerer.set_past_setter(member, init));
            } else if let Some(init) = member.as_field().and_then(|field| plan.late_value(field)) {
                let this =
                    Expr { ty: Type::Object(plan.class.id.clone()), ..Expr::local(plan.class.receiver, member.span) };
                let found = self.program.class_member(&plan.class.id, &member.name).map(std::rc::Rc::new);
                let field = Expr { member: found, ..this.field(&member.name) };
                self.at(init.span, |lowerer| lowerer.set(&field, init, false));
            }
        }
    }

    pub(super) fn anonymous_class(&mut self, class: &Class, args: &[Expr], init: Option<&Found>) -> Code {
        let constructor = init.and_then(Found::constructor).cloned().unwrap_or_default();
        let mut codes = self.typed_operands(args, |index| constructor.params.get(index));
        if !constructor.admits(codes.len()) {
            return self.never_reached(codes);
        }
        self.coerce_args(&mut codes, 0, &constructor);
        let locals = self.captures.of_class.get(&class.id).cloned().unwrap_or_default();
        let (name, origin) = (self.helper_name("Object"), self.origin);
        let mut fields = Vec::new();
        let mut captured: Vec<(LocalId, Variable)> = Vec::new();
        for (local, outer) in self.frame.variables_of(&locals) {
            let base = format!("_{}", names::translate(&self.locals[local].name).trim_start_matches('_'));
            let is_taken = |name: &str| {
                name == "_"
                    || self.program.class_member(&class.id, name).is_some()
                    || self.inherited_scripts(&class.id).any(|(_, names)| names.taken.contains(name))
                    || captured.iter().any(|(_, other)| other.name.is_name(name))
            };
            let name = crate::naming::unique(&base, false, |name| is_taken(name) || self.names.taken.contains(name));
            self.note_member_name(&name);
            fields.push(StmtKind::Var(gd::Variable::new(name.clone(), gd::Type::named("Variant"), None)).at(origin));
            let name = gd::Expr::name(name);
            captured.push((local, Variable { name, annotated: Type::Unknown, is_mutable: false, ..outer }));
        }
        let plan = ClassPlan { class, is_inner: true, captured };
        let (own_fields, mut methods) = self.members(&plan);
        self.origin = origin;
        fields.extend(own_fields);
        plan.open_setters(&mut fields, &mut methods);
        if !plan.captured.is_empty() && !class.members.iter().any(|member| member.name == "_init") {
            methods.insert(0, vec![self.in_member(&plan, |this| this.passing_constructor(&plan, codes.len()))]);
        }
        let body = separated(std::iter::once(fields).chain(methods), 1);
        let lowered = gd::Class { name: name.clone(), extends: Some(self.extends(&class.parent)), body };
        self.helpers.push(vec![StmtKind::Class(lowered).at(origin)]);
        let all = [self.holders(&locals), codes].concat();
        let mut class_code = [Code::constant(self.own_name(&name, false), Type::Opaque)];
        if constructor.suspends || self.has_abstract_base(&class.id) {
            class_code = [self.store_as(&class_code[0], &Type::Unknown)];
        }
        Code::method(&class_code[0], "new", &all, Type::Object(class.id.clone()), Effect::Writes)
    }

    fn passing_constructor(&mut self, plan: &ClassPlan<'_>, count: usize) -> Stmt {
        let captured = self.captured_parameters(plan);
        let passed: Vec<SmolStr> = (0..count).map(|_| self.fresh("argument")).collect();
        let args: Vec<Code> = passed.iter().map(|name| Code::name(name, Type::Unknown)).collect();
        let params = captured.iter().cloned().chain(passed).map(gd::Param::new).collect();
        let body = self.nested(|this| {
            this.store_captured(plan, &captured);
            this.super_init(this.program.constructor(&plan.class.parent).as_deref(), args.clone());
        });
        StmtKind::Function(self.typed_forwarder(gd::Function::new("_init", params, Some(gd::Type::void()), body.stmts)))
            .at(self.origin)
    }
}
