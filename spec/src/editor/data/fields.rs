//! Adding, removing, retyping, renaming and moving a field. Each change of a type is an `annotate`
//! of a [stand-in](super::stand_in), and each change of scope an `insert` or a `delete` of one.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::super::{Document, Edit, Editor, id, refusal};
use super::arms::{Arm, arguments, instance, shift, shifted};
use super::stand_in::{StandIn, lost};
use super::{Address, comments, last_notes};
use crate::calculus::language::data::Notes;
use crate::remarks::Spacing;
use crate::syntax::lexer::{Lexer, Token};
use crate::syntax::types::{Metas, TypeReader};
use crate::{Binder, Diff, Field, Head, Language, Name, NodeId, OneHoleContext, Result, Term};
use crate::{Tree, TreeStep, Var, Watcher, brief};

/// The parameters of a constructor's type, and the data type that it ends in.
fn signature(mut ty: &Tree) -> (Vec<Tree>, &Tree) {
    let mut parameters = Vec::new();
    while let Some((parameter, result)) = ty.as_arrow() {
        parameters.push(parameter.clone());
        ty = result;
    }
    (parameters, ty)
}

/// A diff of a declaration, with these arguments for the parameters.
fn diff_instance(diff: &Diff, arguments: &[Tree]) -> Diff {
    diff.map_trees(&mut |ty| instance(ty, arguments)).narrow()
}

/// Where the comments of a `match` go, if `image` says so of those after each binder of one arm.
fn in_arm(
    own: usize,
    image: impl Fn(usize) -> usize,
) -> impl Fn(usize, usize) -> Option<(usize, usize)> {
    // The first word is the constructor.
    move |arm, word| Some((arm, if arm == own && word >= 2 { image(word) } else { word }))
}

impl<D: Document + ?Sized> Editor<D> {
    pub(super) fn add_field(
        &mut self,
        at: Address,
        i: usize,
        text: &str,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let (constructor, mut lexer) = (self.constructor(at), Lexer::new(text)?);
        let count = constructor.fields.len();
        if i > count {
            let message = format!(
                "a new field of `{}` has a number from 0 to {count}",
                brief(constructor.name)
            );
            return Err(refusal(message));
        }
        let mut name = Name::blank();
        if lexer.peek() == Token::Symbol(":") {
            name = lexer.name("a name for the field")?;
            lexer.advance()?;
        }
        let ty = self.read_for(at, &mut lexer, |reader| reader.ty())?;
        let field =
            Field { ty: ty.clone(), notes: Notes { after: comments(&lexer), ..Notes::default() } };
        let diff = self.diff_at(at, i, |rest| {
            Diff::plus(TreeStep::parameter(ty.clone()), Diff::Id(rest.clone()))
        });
        let (before, matches) = self.change_fields(at, |fields| fields.insert(i, field))?;
        for &node in &matches {
            let var = self.document.fresh_var();
            let add = |layer: &Term, arms: &mut Vec<Arm>| {
                arms[at.arm].0.insert(i, Binder { var, name, ty: instance(&ty, arguments(layer)) })
            };
            self.rearm(
                node,
                &before,
                add,
                in_arm(at.arm, |word| word + usize::from(word >= i + 2)),
            );
        }
        let constructions = self.stand_in_for_constructor(at, |ty, _| Term::hole(ty));
        // As any new binder does, it takes the free variables of its name and type.
        for &node in matches.iter().filter(|_| !name.is_blank()) {
            let (binder, body) = self.binder_and_body(node, at, i);
            let slot = Term::leaf(Head::Slot, self.document.type_of(body));
            let context = self.wrapper(name, Term::hole(binder.ty.clone()), slot);
            let context = OneHoleContext::of(&context).expect("it has a slot");
            self.propagate(Edit::Insert(body, &context), watch.as_deref_mut())?;
            self.retire_for_binder(&self.stand_in_around(body)?, binder.var)?;
        }
        self.annotate_constructions(at, constructions, &diff, watch)
    }

    pub(super) fn remove_field(
        &mut self,
        at: Address,
        i: usize,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let diff = self.diff_at(at, i, |rest| {
            let (field, rest) = rest.as_arrow().expect("the constructor has this field");
            Diff::minus(TreeStep::parameter(field.clone()), Diff::Id(rest.clone()))
        });
        let variables = self.stand_in_for_binders(at, i);
        let (before, matches) = self.change_fields(at, |fields| _ = fields.remove(i))?;
        for node in matches {
            let image = in_arm(at.arm, |word| word - usize::from(word >= i + 2));
            self.rearm(node, &before, |_, arms| _ = arms[at.arm].0.remove(i), image);
        }
        let constructions = self.stand_in_for_constructor(at, |ty, _| Term::hole(ty));
        for (stand_in, ..) in variables {
            let body = id(&self.layer_of(&stand_in)?.children[1]);
            self.take_away(stand_in.node, body, watch.as_deref_mut())?;
        }
        self.annotate_constructions(at, constructions, &diff, watch)
    }

    pub(super) fn annotate_field(
        &mut self,
        at: Address,
        i: usize,
        text: &str,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let diff = self.read_for(at, &mut Lexer::new(text)?, |reader| reader.diff())?;
        let old = &self.constructor(at).fields[i].ty;
        if diff.source() != *old {
            let [source, old] = [&diff.source(), old].map(|ty| brief(self.data(at).show(ty)));
            let error =
                refusal(format!("the diff starts from `{source}`, but the field is `{old}`"));
            return Err(error.help("`retype-field` takes the new type and finds the diff"));
        }
        self.send_diff(at, i, &diff, watch)
    }

    pub(super) fn retype_field(
        &mut self,
        at: Address,
        i: usize,
        text: &str,
        watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let ty = self.read_for(at, &mut Lexer::new(text)?, |reader| reader.ty())?;
        self.send_diff(at, i, &Diff::smallest(&self.constructor(at).fields[i].ty, &ty), watch)
    }

    fn send_diff(
        &mut self,
        at: Address,
        i: usize,
        diff: &Diff,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        let whole = self
            .diff_at(at, i, |rest| Diff::arrow(diff.clone(), Diff::Id(rest.children()[1].clone())));
        let (variables, ty) = (self.stand_in_for_binders(at, i), diff.target());
        let (before, matches) = self.change_fields(at, |fields| fields[i].ty = ty.clone())?;
        for node in matches {
            let retype = |layer: &Term, arms: &mut Vec<Arm>| {
                arms[at.arm].0[i].ty = instance(&ty, arguments(layer))
            };
            self.rearm(node, &before, retype, |arm, word| Some((arm, word)));
        }
        let constructions = self.stand_in_for_constructor(at, |ty, _| Term::hole(ty));
        self.annotate_constructions(at, constructions, &whole, watch.as_deref_mut())?;
        for (stand_in, var, arguments) in variables {
            let old = self.layer_of(&stand_in)?.binders[0].ty.clone();
            let new = self.document.visible(stand_in.node, var).ok_or_else(lost)?.ty;
            // An earlier diff may have changed the type that this `match` takes apart.
            let own = Some(diff_instance(diff, &arguments))
                .filter(|it| it.source() == old && it.target() == new);
            let own = own.unwrap_or_else(|| Diff::smallest(&old, &new));
            self.propagate(Edit::Annotate(stand_in.node, &own), watch.as_deref_mut())?;
            self.retire_for_binder(&stand_in, var)?;
        }
        Ok(())
    }

    pub(super) fn rename_field(&mut self, at: Address, i: usize, name: Name) -> Result<()> {
        for node in self.document.instances(self.data(at).matcher) {
            self.rename_binder(self.binder_and_body(node, at, i).0.var, name)?;
        }
        Ok(())
    }

    /// The stand-in for the constructor is a function here, and its parameter moves.
    pub(super) fn move_field(&mut self, at: Address, from: usize, to: usize) -> Result<()> {
        let count = self.constructor(at).fields.len();
        let (before, matches) = self.change_fields(at, |fields| shift(fields, from, to))?;
        for node in matches {
            let image = in_arm(at.arm, |word| {
                if word - 2 < count { shifted(word - 2, from, to) + 2 } else { word }
            });
            self.rearm(node, &before, |_, arms| shift(&mut arms[at.arm].0, from, to), image);
        }
        let function = |ty: Tree, Var(first)| {
            let (parameters, result) = signature(&ty);
            parameters.into_iter().enumerate().rfold(Term::hole(result.clone()), |body, (i, ty)| {
                let (var, name) = (Var(first + i as u32), Name::new(&format!("x{}", i + 1)));
                Term::fun(Binder { var, name, ty }, body)
            })
        };
        for stand_in in self.stand_in_for_constructor(at, function) {
            let spine =
                std::iter::successors(Some(stand_in.node), |&it| self.document.child(it, 0));
            let spine = Vec::from_iter(spine.skip(1));
            self.relocate(spine[from], spine[from + 1], spine[to + usize::from(to > from)], None)?;
            self.retire_for_constructor(&stand_in, at)?;
        }
        Ok(())
    }

    /// Reads a type or a diff that may mention the parameters of a data type.
    fn read_for<T>(
        &self,
        at: Address,
        lexer: &mut Lexer,
        read: fn(&mut TypeReader) -> Result<T>,
    ) -> Result<T> {
        let metas = &mut Metas::Parameters(self.data(at).parameters.clone());
        let value = read(&mut TypeReader::new(lexer, self.language().types(), metas))?;
        lexer.end().map(|()| value)
    }

    /// The diff of a constructor's type that keeps `i` fields, and changes the rest by `change`.
    fn diff_at(&self, at: Address, i: usize, change: impl FnOnce(&Tree) -> Diff) -> Diff {
        let constructor = self.constructor(at);
        let whole = &self.language().form(constructor.id).conclusion;
        let rest = change((0..i).fold(whole, |ty, _| &ty.children()[1]));
        let kept = constructor.fields[..i].iter();
        kept.rfold(rest, |rest, field| Diff::arrow(Diff::Id(field.ty.clone()), rest))
    }

    /// Changes the declaration alone. Gives the language before that, and each `match` on the type.
    fn change_fields(
        &mut self,
        at: Address,
        change: impl FnOnce(&mut Vec<Field>),
    ) -> Result<(Language, Vec<NodeId>)> {
        let before = self.language().clone();
        let after = self.with_changed(at.data, |data| {
            let constructor = &mut data.constructors[at.arm];
            // A comment that ends the constructor's only line is about all of it.
            let own = constructor.fields.iter().map(|it| &it.notes).chain([&constructor.notes]);
            let is_one_line =
                own.flat_map(|it| &it.after).filter(|it| it.text.starts_with("--")).count() == 1
                    && constructor
                        .fields
                        .iter()
                        .flat_map(|it| &it.notes.before)
                        .all(|it| it.below == Spacing::Inline);
            let ending =
                last_notes(constructor).after.pop_if(|it| is_one_line && it.text.starts_with("--"));
            change(&mut constructor.fields);
            last_notes(constructor).after.extend(ending);
            constructor.shape = Arc::new(());
        })?;
        self.document.declare(after);
        Ok((before, self.document.instances(self.data(at).matcher)))
    }

    fn binder_and_body(&self, node: NodeId, at: Address, i: usize) -> (Binder, NodeId) {
        let layer = self.document.layer(node);
        let binder = layer
            .binders_over(at.arm + 1, self.language())
            .nth(i)
            .expect("the arm binds each field");
        (binder.clone(), id(&layer.children[at.arm + 1]))
    }

    /// A stand-in in each arm that uses a field, with the arm's own variable and type arguments.
    fn stand_in_for_binders(&mut self, at: Address, i: usize) -> Vec<(StandIn, Var, Vec<Tree>)> {
        let matches = self.document.instances(self.data(at).matcher).into_iter();
        let stand_ins = matches.filter_map(|node| {
            let (Binder { var, name, ty }, body) = self.binder_and_body(node, at, i);
            let uses = Some(self.document.uses(var)).filter(|uses| !uses.is_empty())?;
            let arguments = arguments(&self.document.layer(node)).to_vec();
            Some((self.stand_in(body, name, Term::hole(ty), &uses), var, arguments))
        });
        stand_ins.collect()
    }

    fn retire_for_binder(&mut self, stand_in: &StandIn, var: Var) -> Result<()> {
        self.layer_of(stand_in)?;
        let Binder { name, ty, .. } = self.document.visible(stand_in.node, var).ok_or_else(lost)?;
        self.retire(stand_in, &Term::leaf(Head::Var(var, name), ty))
    }

    /// A stand-in around the program for each type at which a constructor is used. `definition`
    /// gets that type, and a variable from which all are unused.
    fn stand_in_for_constructor(
        &mut self,
        at: Address,
        definition: impl Fn(Tree, Var) -> Term,
    ) -> Vec<StandIn> {
        let (mut groups, mut numbers) = (Vec::<(Tree, Vec<NodeId>)>::new(), FxHashMap::default());
        for node in self.document.instances(self.constructor(at).id) {
            let number = *numbers.entry(self.document.type_of(node)).or_insert_with_key(|ty| {
                groups.push((ty.clone(), vec![]));
                groups.len() - 1
            });
            groups[number].1.push(node);
        }
        let name = self.constructor(at).name;
        let stand_in = |(ty, uses): (Tree, Vec<NodeId>)| {
            self.stand_in(
                self.document.root(),
                name,
                definition(ty, self.document.fresh_var()),
                &uses,
            )
        };
        groups.into_iter().map(stand_in).collect()
    }

    fn annotate_constructions(
        &mut self,
        at: Address,
        stand_ins: Vec<StandIn>,
        diff: &Diff,
        mut watch: Option<&mut Watcher>,
    ) -> Result<()> {
        for stand_in in stand_ins {
            let ty = self.layer_of(&stand_in)?.binders[0].ty.clone();
            let own = Some(diff_instance(diff, signature(&stand_in.binder.ty).1.children()));
            let own = own.filter(|it| it.source() == ty).ok_or_else(lost)?;
            self.propagate(Edit::Annotate(stand_in.node, &own), watch.as_deref_mut())?;
            self.retire_for_constructor(&stand_in, at)?;
        }
        Ok(())
    }

    fn retire_for_constructor(&mut self, stand_in: &StandIn, at: Address) -> Result<()> {
        let form = self.constructor(at).id;
        let arguments = signature(&stand_in.binder.ty).1.children();
        let ty = instance(&self.language().form(form).conclusion, arguments);
        self.retire(stand_in, &Term::leaf(Head::Form(form), ty))
    }
}
