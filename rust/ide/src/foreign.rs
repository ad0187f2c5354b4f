//! The members of classes that are written in GDScript.

use gdlisp_compiler::ProjectName;
use gdlisp_compiler::engine::{self, VariantType};
use gdlisp_compiler::foreign::{ForeignKind, ForeignMember};
use gdlisp_compiler::names::lisp_spelling;
use gdlisp_compiler::source::is_lisp_path;
use gdlisp_compiler::types::{ClassRef, ForeignRef, Type};
use smol_str::SmolStr;

use crate::entity::{Entity, Holder, Signature, lambda_words, param_word};
use crate::items::comment_above;
use crate::members::{Wanted, signal};
use crate::view::View;
use crate::{Definition, NameKind, Place};

impl View<'_> {
    pub fn foreign_member(&self, script: &ForeignRef, member: &ForeignMember, wanted: Wanted) -> Option<Entity> {
        let is_static = match &member.kind {
            ForeignKind::Function { is_static, .. } | ForeignKind::Variable { is_static, .. } => *is_static,
            kind => *kind != ForeignKind::Signal,
        };
        let file = self.text_of(script.path.as_ref().filter(|_| wanted.takes(&member.name, is_static))?);
        let line_start = file.line_start(member.line) as usize;
        let line = file.text.get(line_start..)?.lines().next().unwrap_or_default();
        let column = line.find(&format!(" {}", member.name)).map(|space| space + 1);
        let start = line_start + column.unwrap_or(0);
        let place = Place { range: start..start + column.map_or(0, |_| member.name.len()), file: file.clone() };

        let name = lisp_spelling(&member.name);
        let ty =
            |written: &Option<SmolStr>| written.as_ref().map(|written| self.written_type(written)).unwrap_or_default();
        let plain = |kind| Entity::new(&name, kind, Signature::plain(&name));
        let entity = match &member.kind {
            ForeignKind::Function { params, is_vararg, returns, .. } => {
                let words = params.iter().map(|it| param_word(&lisp_spelling(&it.name), self.type_name(&ty(&it.ty))));
                let required = params.iter().filter(|param| !param.optional).count();
                let words = lambda_words(words, required, is_vararg.then(|| ["&rest".into(), "args".into()]));
                let signature = Signature::call(&name, words, self.type_name(&ty(returns)));
                Entity::new(&name, NameKind::Method, signature).holding(Holder::instance(ty(returns)))
            }
            ForeignKind::Variable { ty: written, .. } => {
                let signature = Signature::typed(&name, self.type_name(&ty(written)));
                Entity::new(&name, NameKind::Field, signature).holding(Holder::instance(ty(written)))
            }
            ForeignKind::Constant => plain(NameKind::Constant),
            ForeignKind::Signal => signal(&name, Vec::new()),
            ForeignKind::Enum(members) => {
                let listed = |name: &SmolStr| Entity { kind: NameKind::EnumMember, ..Entity::keyword(name) };
                plain(NameKind::Enum).holding(Holder::Listed(members.iter().map(listed).collect()))
            }
            ForeignKind::Class(_) => {
                let inner = script.inner.iter().chain([&member.name]).cloned().collect();
                let class = ClassRef::Foreign(ForeignRef { inner, ..script.clone() }.into());
                plain(NameKind::Class).holding(Holder::Static(Type::Object(class)))
            }
        };
        Some(Entity { doc: comment_above(&place, '#'), definition: Some(Definition::Source(place)), ..entity })
    }

    /// A type as GDScript writes it. A script that is only named here is read, but no Lisp module is compiled for it.
    fn written_type(&self, text: &str) -> Type {
        let name = text.split('[').next().unwrap_or(text);
        let project_class = || match self.world.sources().project_name(name)? {
            ProjectName::Class { path } if is_lisp_path(&path) => {
                self.world[self.world.file_at(&path)?].main_class.map(ClassRef::Lisp)
            }
            ProjectName::Class { path } => {
                let script = ForeignRef { path: Some(path.into()), name: Some(name.into()), inner: Vec::new() };
                Some(ClassRef::Foreign(script.into()))
            }
            _ => None,
        };
        let class = engine::class(name).map(|class| ClassRef::Engine(class.name));
        let variant = VariantType::from_name(name).filter(|_| class.is_none()).map(Type::Variant);
        let is_untyped = matches!(name, "void" | "Variant");
        variant.or_else(|| class.or_else(|| (!is_untyped).then(project_class)?).map(Type::Object)).unwrap_or_default()
    }
}
