//! Which variables closures capture, and which of those need a box.
//!
//! GDScript's lambdas capture by value, so a variable that is both captured and assigned lives in a one-element
//! array. Local functions become static functions that take what they capture as arguments; one that only reads a
//! variable, and is only ever called, gets the current value and needs no box.

use std::collections::BTreeSet;

use ahash::AHashMap;

use crate::hir::PerLocal;
use crate::hir::{Callee, Class, Definition, Expr, ExprKind, Function, Global, Local, LocalId, LocalKind};
use crate::types::{ClassRef, Type};

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Usage {
    pub is_read: bool,
    pub is_assigned: bool,
    pub is_boxed: bool,
}

#[derive(Default)]
pub(super) struct Captures {
    pub usage: PerLocal<Usage>,
    /// The variables that each local function and each anonymous class needs from around it.
    of_function: AHashMap<LocalId, Vec<LocalId>>,
    pub of_class: AHashMap<ClassRef, Vec<LocalId>>,
    /// For each local function that captures and is used as a value, the variable that holds that value.
    pub lambdas: AHashMap<LocalId, LocalId>,
}

/// What one closure mentions.
#[derive(Default)]
struct Frame {
    declared: BTreeSet<LocalId>,
    used: BTreeSet<LocalId>,
    assigned: BTreeSet<LocalId>,
}

/// The closure in hand. Outside all of them there is nothing to note.
type Closure = Option<Frame>;

fn declare(closure: &mut Closure, locals: impl IntoIterator<Item = LocalId>) {
    if let Some(frame) = closure {
        frame.declared.extend(locals);
    }
}

struct Analysis<'a> {
    locals: &'a [Local],
    lambdas: &'a AHashMap<LocalId, LocalId>,
    /// The local functions that are used as values.
    values: BTreeSet<LocalId>,
    usage: PerLocal<Usage>,
    functions: AHashMap<LocalId, BTreeSet<LocalId>>,
    classes: AHashMap<ClassRef, BTreeSet<LocalId>>,
    /// What may be used when its owner has moved on, or is assigned away from its owner.
    shared: BTreeSet<LocalId>,
    /// `(literally n)` may read any variable.
    has_verbatim: bool,
}

impl Captures {
    /// `locals` are the definition's. They gain the variables of [`Captures::lambdas`].
    pub fn analyse(definition: &Definition, locals: &mut PerLocal<Local>) -> Captures {
        let (captures, values) = Captures::with(definition, &locals.0, AHashMap::default());
        let variable = |function: LocalId| {
            let local =
                Local { kind: LocalKind::Temporary, declared: None, ty: Type::CALLABLE, ..locals[function].clone() };
            (function, locals.add(local))
        };
        let lambdas: AHashMap<_, _> =
            values.into_iter().filter(|&id| !captures.of(id).is_empty()).map(variable).collect();
        if lambdas.is_empty() { captures } else { Captures::with(definition, &locals.0, lambdas).0 }
    }

    /// The variables that a local function needs from around it.
    pub fn of(&self, function: LocalId) -> &[LocalId] {
        self.of_function.get(&function).map_or(&[], Vec::as_slice)
    }

    fn with(
        definition: &Definition,
        locals: &[Local],
        lambdas: AHashMap<LocalId, LocalId>,
    ) -> (Captures, BTreeSet<LocalId>) {
        let mut analysis = Analysis {
            locals,
            lambdas: &lambdas,
            values: BTreeSet::new(),
            usage: PerLocal::new(locals.len()),
            functions: AHashMap::default(),
            classes: AHashMap::default(),
            shared: BTreeSet::new(),
            has_verbatim: false,
        };
        definition.kind.each_body(|body| analysis.visit(body, &mut None));
        analysis.pass_variables_to_callers();
        for local in analysis.variables(&analysis.shared) {
            analysis.usage[local].is_boxed = analysis.usage[local].is_assigned;
        }
        analysis.usage.0.iter_mut().for_each(|usage| usage.is_read |= analysis.has_verbatim);
        let of_function = analysis.functions.iter().map(|(id, free)| (*id, analysis.variables(free))).collect();
        let of_class = analysis.classes.iter().map(|(id, free)| (id.clone(), analysis.variables(free))).collect();
        let Analysis { usage, values, .. } = analysis;
        (Captures { usage, of_function, of_class, lambdas }, values)
    }
}

impl Analysis<'_> {
    /// Makes each local function need the variables of the functions that it mentions, however indirectly.
    /// A variable passes along each mention once; a search from every function would be quadratic.
    fn pass_variables_to_callers(&mut self) {
        let mut callers: AHashMap<LocalId, Vec<LocalId>> = AHashMap::default();
        let mut waiting = Vec::new();
        for (&function, free) in &self.functions {
            for &local in free {
                if self.is_variable(local) {
                    waiting.push((function, local));
                } else {
                    callers.entry(local).or_default().push(function);
                }
            }
        }
        while let Some((function, variable)) = waiting.pop() {
            for &caller in callers.get(&function).into_iter().flatten() {
                if self.functions.entry(caller).or_default().insert(variable) {
                    waiting.push((caller, variable));
                }
            }
        }
    }

    /// The variables among `locals`, and those that the functions among them need.
    fn variables(&self, locals: &BTreeSet<LocalId>) -> Vec<LocalId> {
        let needed = locals.iter().filter_map(|local| self.functions.get(local)).flatten();
        let variables: BTreeSet<LocalId> =
            locals.iter().chain(needed).copied().filter(|&local| self.is_variable(local)).collect();
        variables.into_iter().collect()
    }

    fn is_variable(&self, local: LocalId) -> bool {
        self.locals.get(local.0 as usize).is_some_and(|local| local.kind != LocalKind::Function)
    }

    fn function(&mut self, function: &Function, frame: &mut Closure) {
        declare(frame, function.all_params().map(|param| param.local).chain(function.receiver));
        self.visit(&function.body, frame);
    }

    fn class(&mut self, class: &Class, frame: &mut Closure) {
        declare(frame, [class.receiver]);
        for member in &class.members {
            member.kind.value().into_iter().for_each(|value| self.visit(value, frame));
            member.kind.functions().for_each(|function| self.function(function, frame));
        }
    }

    /// What a closure needs from `outer`.
    fn closure(&mut self, outer: &mut Closure, fill: impl FnOnce(&mut Self, &mut Closure)) -> BTreeSet<LocalId> {
        let mut closure = Some(Frame::default());
        fill(self, &mut closure);
        let frame = closure.unwrap_or_default();
        let free: BTreeSet<LocalId> = frame.used.difference(&frame.declared).copied().collect();
        self.shared.extend(frame.assigned.difference(&frame.declared));
        outer.iter_mut().for_each(|outer| outer.used.extend(&free));
        free
    }

    fn visit(&mut self, expr: &Expr, frame: &mut Closure) {
        match &expr.kind {
            ExprKind::Local(local)
            | ExprKind::Yield(local)
            | ExprKind::Call(Callee::Local(local) | Callee::Super(local, _) | Callee::SuperInit(local), _) => {
                self.read(*local, frame)
            }
            ExprKind::FunctionValue(Callee::Local(local)) => {
                self.read(*local, frame);
                self.shared.insert(*local);
                self.values.insert(*local);
                self.lambdas.get(local).into_iter().for_each(|&variable| self.read(variable, frame));
            }
            ExprKind::Global(Global::Verbatim(_)) | ExprKind::Call(Callee::Verbatim(_), _) => self.has_verbatim = true,
            ExprKind::Let(local, _) | ExprKind::For(local, ..) => declare(frame, [*local]),
            ExprKind::Set(place, value) => {
                if let ExprKind::Local(local) = place.place_root(Expr::changes_holder).kind {
                    self.usage[local].is_assigned = true;
                    if let Some(frame) = frame {
                        frame.used.insert(local);
                        frame.assigned.insert(local);
                    }
                }
                if let ExprKind::Local(local) = place.kind {
                    // To GDScript, `x += 1` is no use of `x`.
                    let is_itself = |first: &Expr| matches!(first.kind, ExprKind::Local(read) if read == local);
                    return match &value.kind {
                        ExprKind::Call(Callee::Builtin(_), args) if args.first().is_some_and(is_itself) => {
                            args.iter().skip(1).for_each(|arg| self.visit(arg, frame));
                        }
                        _ => self.visit(value, frame),
                    };
                }
            }
            ExprKind::Lambda(function) => {
                let free = self.closure(frame, |analysis, inner| analysis.function(function, inner));
                self.shared.extend(free);
            }
            ExprKind::LetFunctions(functions) => {
                for (id, function) in functions {
                    declare(frame, std::iter::once(id).chain(self.lambdas.get(id)).copied());
                    let free = self.closure(frame, |analysis, inner| analysis.function(function, inner));
                    self.functions.insert(*id, free);
                    self.shared.extend(function.body.awaits().then_some(*id));
                }
            }
            ExprKind::New(class, _) => {
                let free = self.closure(frame, |analysis, inner| analysis.class(class, inner));
                self.shared.extend(&free);
                self.classes.insert(class.id.clone(), free);
            }
            _ => {}
        }
        expr.each_operand(|operand| self.visit(operand, frame));
    }

    fn read(&mut self, local: LocalId, frame: &mut Closure) {
        self.usage[local].is_read = true;
        frame.iter_mut().for_each(|frame| _ = frame.used.insert(local));
    }
}
