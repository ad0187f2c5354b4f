//! The script as a whole: its head, and the module's declarations in the order of GDScript's style guide.

use gdlisp_gdscript::{self as gd, AccessorKind, Extends, Origin, Stmt, StmtKind};

use super::Lowerer;
use super::captures::Captures;
use super::class::ClassPlan;
use super::code::preload;
use super::frame::{Frame, Returning};
use super::function::Declaration;
use super::order::Order;
use super::types::{is_constant_type, zero};
use super::unused::{UnusedNames, mentioned_names};
use super::variables::Storage;
use crate::engine;
use crate::hir::PerLocal;
use crate::hir::{Class, Definition, DefinitionKind, ExprKind, Global, ItemId, Literal};
use crate::module::ItemKind;
use crate::naming::held_script;
use crate::types::{ClassRef, Type};

/// The origin of what stands for the whole file.
const TOP: Origin = Origin::line(1);

#[derive(Default)]
struct Sections {
    head: Vec<Stmt>,
    values: Vec<Stmt>,
    fields: Vec<Stmt>,
    methods: Vec<Vec<Stmt>>,
    functions: Vec<Vec<Stmt>>,
    classes: Vec<Vec<Stmt>>,
}

/// Groups of statements, with blank lines between them.
pub(super) fn separated(groups: impl IntoIterator<Item = Vec<Stmt>>, blank_lines: usize) -> Vec<Stmt> {
    let groups: Vec<_> = groups.into_iter().filter(|group| !group.is_empty()).collect();
    let mut all: Vec<Stmt> = Vec::with_capacity(groups.iter().map(|group| group.len() + blank_lines).sum());
    for mut group in groups {
        let blank = all.last().map(|last| StmtKind::Blank.at(last.origin));
        all.extend(std::iter::repeat_n(blank, blank_lines).flatten());
        all.append(&mut group);
    }
    all
}

pub(super) fn doc_comment(doc: Option<&str>, origin: Origin) -> Vec<Stmt> {
    Stmt::doc(doc.unwrap_or_default(), origin)
}

/// `const name = preload(path)`.
fn script_declaration(name: &str, path: &str) -> StmtKind {
    StmtKind::Const(gd::Variable::new(name, None, Some(preload(path))))
}

impl<'w> Lowerer<'w> {
    pub(super) fn script(&mut self) -> Vec<Stmt> {
        let tool = self.world.is_tool(self.file).then(|| StmtKind::Annotation(gd::Annotation::new("tool", [])));
        let head = tool.into_iter().chain([StmtKind::Extends(Extends::named("RefCounted"))]).map(|kind| kind.at(TOP));
        let mut sections = Sections { head: head.collect(), ..Sections::default() };
        let order = Order::of(self.world, self.file);
        let mut unused = UnusedNames::default();
        for &item in &order.items {
            let (functions, classes) = (sections.functions.len(), sections.classes.len());
            if let Some(definition) =
                self.program.types[item].definition.as_ref().filter(|_| self.world[item].outer.is_none())
            {
                self.declare(item, definition, order.on_demand.contains(&item), &mut sections);
            }
            let made = sections.functions.iter().skip(functions).chain(sections.classes.iter().skip(classes));
            made.for_each(|group| unused.search(group));
        }
        self.forget_unused_self(&sections);
        let held: Vec<_> =
            self.world[self.file].items.iter().filter_map(|item| held_script(self.world, item)).collect();
        let scripts =
            self.names.scripts.iter().filter(|(path, _)| self.used_scripts.contains(*path) && !held.contains(path));
        let scripts = scripts.map(|(path, name)| script_declaration(name, path).at(TOP));
        let mut scripts: Vec<Stmt> = scripts.collect();
        self.owner = "start".into();
        scripts.extend(order.scripts.iter().map(|path| script_declaration(&self.helper_name("needs"), path).at(TOP)));
        let top = separated([sections.head, scripts, sections.values, sections.fields], 1);
        std::iter::once(&top).chain(&sections.methods).chain(&self.helpers).for_each(|group| unused.search(group));
        let rest = sections.methods.into_iter().chain(sections.functions).chain(sections.classes);
        let mut script = separated(std::iter::once(top).chain(rest).chain(std::mem::take(&mut self.helpers)), 2);
        self.ignored.extend(unused.warnings());
        if self.is_fully_typed && super::strict::has_untyped_signature(&script) {
            self.ignore("untyped_declaration");
        }
        if !self.ignored.is_empty() {
            let warnings = self.ignored.iter().copied().map(gd::Expr::string);
            script.insert(0, StmtKind::Annotation(gd::Annotation::new("warning_ignore_start", warnings)).at(TOP));
        }
        script
    }

    /// Code that named the script's own class may have been left out, or have done with a bare name.
    fn forget_unused_self(&mut self, sections: &Sections) {
        let path = crate::source::script_path(&self.world[self.file].source.path);
        let Some(name) = self.names.scripts.get(&*path).filter(|_| self.used_scripts.contains(&*path)) else { return };
        let Sections { head, values, fields, methods, functions, classes } = sections;
        let blocks = [head, values, fields].into_iter().chain(methods).chain(functions).chain(classes);
        if !mentioned_names(blocks.chain(&self.helpers)).contains(name.as_str()) {
            self.used_scripts.remove(&*path);
        }
    }

    fn declare(&mut self, id: ItemId, definition: &'w Definition, is_on_demand: bool, sections: &mut Sections) {
        let (item, ty, name) = (&self.world[id], &self.program.types[id].ty, self.item_name(id));
        // What a dialect's library adds to the module stands on no line of it.
        self.origin = if item.span.file == self.file { self.origin_of(item.span) } else { Origin::line(0) };
        self.owner = name.clone();
        self.locals = PerLocal(definition.locals.clone());
        self.captures = Captures::analyse(definition, &mut self.locals);
        (self.definition, self.vectors) = (Some(definition), None);
        self.lifted.clear();
        let main = self.world[self.file].main_class;
        self.frame = Frame::in_class(item.outer.or(main).map(ClassRef::Lisp), item.outer.or(main) != main);
        self.frame.function_name = name.clone();
        self.note_identifier(&name);
        let origin = self.origin;
        let mut doc = doc_comment(item.doc.as_deref(), origin);
        match &definition.kind {
            DefinitionKind::Function(function) => {
                let is_program = matches!(item.kind, ItemKind::Main);
                let result = match name.as_str() {
                    "_static_init" => Returning::Nothing,
                    _ => self.returning(function, Some(ty).filter(|_| !is_program)),
                };
                let is_native = item.speed.is_native;
                let lowered =
                    self.function(function, Declaration { result, is_program, is_native, ..Declaration::default() });
                let stmt = StmtKind::Function(gd::Function { name, is_static: true, ..lowered }).at(origin);
                sections.functions.push(doc.into_iter().chain([stmt]).collect());
            }
            DefinitionKind::Constant(value) => {
                self.note_member_name(&name);
                let stmt = match (item.enumerator, held_script(self.world, item), &value.kind) {
                    (Some(place), ..) => {
                        let named = gd::Enumerator::new(name, None).documented(item.doc.as_deref());
                        return self.enumerator(&mut sections.values, named, place, value);
                    }
                    (_, Some(path), _) => script_declaration(&name, &path).at(origin),
                    // Each use of the name is the type itself.
                    (_, None, ExprKind::Global(Global::Type(ty))) if !is_constant_type(ty) => return,
                    _ => self.constant_declaration(&name, value),
                };
                sections.values.extend(doc.into_iter().chain([stmt]));
            }
            DefinitionKind::Variable(value) => {
                self.note_member_name(&name);
                let init = Some(value).filter(|value| !value.is_nil());
                let stmt = self.variable(&name, ty, init, Storage::Static, "init", &mut sections.functions);
                sections.values.append(&mut doc);
                if is_on_demand {
                    self.declare_on_demand(stmt, ty, sections);
                } else {
                    sections.values.push(stmt);
                }
            }
            DefinitionKind::Enum(members) => {
                doc.push(self.enum_declaration(name, members));
                sections.values.append(&mut doc);
            }
            DefinitionKind::Class(class) => self.declare_class(id, class, doc, sections),
        }
    }

    /// Turns a static variable into a property, over a box that is filled when it is first asked for. The box has no
    /// type, since Godot resets a typed variable when the script's own turn comes.
    fn declare_on_demand(&mut self, stmt: Stmt, ty: &Type, sections: &mut Sections) {
        let (StmtKind::Var(variable), origin) = (stmt.kind, stmt.origin) else { return };
        let (box_name, fill_name, value_name) =
            (self.helper_name("box"), self.helper_name("fill"), self.fresh("value"));
        let [the_box, value] = [&box_name, &value_name].map(|name| gd::Expr::name(name.clone()));
        let filled = gd::Expr::name(fill_name.clone()).call([]);
        let assign = |target: &gd::Expr, value| StmtKind::Assign(target.clone(), None, value).at(origin);
        let content = |the_box: &gd::Expr| the_box.clone().index(gd::Expr::int(0));
        let first_time = vec![
            assign(&the_box, gd::Expr::array([zero(ty)])),
            StmtKind::Var(gd::Variable { name: value_name.clone(), is_static: false, ..variable.clone() }).at(origin),
            assign(&content(&the_box), value.clone()),
        ];
        let is_empty = the_box.clone().binary(gd::BinaryOp::Equal, gd::Expr::null());
        let body = vec![Stmt::when(is_empty, first_time, origin), StmtKind::Return(Some(the_box)).at(origin)];
        let fill = gd::Function::new(fill_name, Vec::new(), Some(gd::Type::named("Array")), body);
        sections.functions.push(vec![StmtKind::Function(gd::Function { is_static: true, ..fill }).at(origin)]);
        let accessors = vec![
            AccessorKind::Get(vec![StmtKind::Return(Some(content(&filled))).at(origin)]).at(origin),
            AccessorKind::Set(value_name, vec![assign(&content(&filled), value)]).at(origin),
        ];
        let storage =
            gd::Variable { is_static: true, ..gd::Variable::new(box_name, gd::Type::named("Variant"), Some(filled)) };
        let property = gd::Variable { value: None, accessors, ..variable };
        sections.values.extend([property, storage].map(|variable| StmtKind::Var(variable).at(origin)));
    }

    /// The declaration of an enum, or else of a class, that stands within the class in hand.
    pub(super) fn nested_declaration(&mut self, item: ItemId) -> (Vec<Stmt>, Option<Vec<Stmt>>) {
        use std::mem::take;
        let outer = (
            take(&mut self.owner),
            take(&mut self.locals),
            take(&mut self.captures),
            take(&mut self.lifted),
            take(&mut self.frame),
        );
        let mut sections = Sections::default();
        if let Some(definition) = &self.program.types[item].definition {
            self.declare(item, definition, false, &mut sections);
        }
        (self.owner, self.locals, self.captures, self.lifted, self.frame) = outer;
        (sections.values, sections.classes.pop())
    }

    /// A region in which warnings are ignored joins the one at the top of the script.
    fn class_annotations(&mut self, class: &Class) -> Vec<Stmt> {
        let (regions, others): (Vec<_>, Vec<_>) =
            class.annotations.iter().partition(|it| it.name == "warning_ignore_start");
        for arg in regions.into_iter().flat_map(|region| &region.args) {
            let Some(Literal::Str(text)) = arg.as_literal() else { continue };
            self.ignored.extend(engine::warning_names().find(|name| name.eq_ignore_ascii_case(text)));
        }
        if others.iter().any(|annotation| annotation.name == "static_unload") {
            self.ignore("redundant_static_unload");
        }
        others.into_iter().map(|annotation| StmtKind::Annotation(self.annotation(annotation)).at(self.origin)).collect()
    }

    fn declare_class(&mut self, id: ItemId, class: &Class, doc: Vec<Stmt>, sections: &mut Sections) {
        let ItemKind::Class(head) = &self.world[id].kind else { return };
        let (name, origin) = (self.item_name(id), self.origin);
        let is_main = self.world[self.file].main_class == Some(id);
        let annotations = self.class_annotations(class);
        let (fields, methods) = self.members(&ClassPlan { class, is_inner: !is_main, captured: Vec::new() });
        let parent = self.extends(&class.parent);
        if !self.world.is_tool(self.file) && self.world.ancestors(&class.parent).any(|ancestor| self.is_tool(&ancestor))
        {
            self.ignore("missing_tool");
        }
        if !is_main {
            let body = separated(std::iter::once(fields).chain(methods), 1);
            let lowered = StmtKind::Class(gd::Class { name, extends: Some(parent), body }).at(origin);
            sections.classes.push(doc.into_iter().chain(annotations).chain([lowered]).collect());
            return;
        }
        let has_tool = class.annotations.iter().any(|annotation| annotation.name == "tool");
        let tool = (self.world.is_tool(self.file) && !has_tool)
            .then(|| StmtKind::Annotation(gd::Annotation::new("tool", [])).at(origin));
        let global = head.is_global.then(|| StmtKind::ClassName(name).at(origin));
        sections.head = tool
            .into_iter()
            .chain(annotations)
            .chain(global)
            .chain([StmtKind::Extends(parent).at(origin)])
            .chain(doc)
            .collect();
        (sections.fields, sections.methods) = (fields, methods);
    }

    fn is_tool(&self, class: &ClassRef) -> bool {
        match class {
            ClassRef::Lisp(item) => self.world.is_tool(item.file),
            ClassRef::Foreign(class) => class
                .path
                .as_ref()
                .and_then(|path| self.world.foreign_script(path))
                .is_some_and(|script| script.is_tool),
            _ => false,
        }
    }
}
