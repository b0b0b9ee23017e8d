//! A program in a few arrays. Reading, printing and the engine pass it between them, so that a
//! large program never has to be a million allocations.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Binder, Breaks, FormId, Head, Label, Language, Lines, Name, Note, Prelude, Program, Remarks,
    Span, Term, Tree, Var, VarDiff,
};

/// Most terms that are packed have no more binders than this.
const USUAL_BINDERS: usize = 14;

/// A program that is quick to read, to open in an editor and to print, and takes a fifth of the
/// memory of a [`Term`]. To look inside it, make it a [`Program`].
///
/// ```
/// use pantograph_spec::{Language, Program};
///
/// let core = Language::core();
/// let packed = core.read_packed("1+2")?;
/// assert_eq!(core.printer().packed_text(&packed)?, "1 + 2");
/// assert_eq!(Program::from(packed).term.size(), 3);
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Packed {
    /// In preorder.
    #[doc(hidden)]
    pub nodes: Vec<PackedNode>,
    /// Those of one node are side by side. A variable that is bound outside has an entry too.
    #[doc(hidden)]
    pub binders: Vec<PackedBinder>,
    /// The names of the binders, each once.
    #[doc(hidden)]
    pub names: Vec<Name>,
    #[doc(hidden)]
    pub types: Vec<Tree>,
    /// For [`PackedHead::Other`].
    #[doc(hidden)]
    pub heads: Vec<Head>,
    #[doc(hidden)]
    pub remarks: FxHashMap<u32, Arc<Remarks>>,
    /// For each boundary of a [`Term`] that was packed, the binder of each entry of its `Δ`.
    #[doc(hidden)]
    pub entries: FxHashMap<u32, Vec<u32>>,
    /// The holes that are new arguments.
    #[doc(hidden)]
    pub new_arguments: FxHashSet<u32>,
    #[doc(hidden)]
    pub prelude: Option<Arc<Prelude>>,
    /// As in a [`Program`].
    #[doc(hidden)]
    pub spans: Vec<Span>,
    #[doc(hidden)]
    pub lines: Lines,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PackedHead {
    /// With its first binder, or 0 if it has none.
    Form(FormId, u32),
    Var(u32),
    Natural(u32),
    Other(u32),
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct PackedNode {
    pub head: PackedHead,
    pub ty: u32,
    /// The first node after its subterm. [`Packed::seal`] finds it.
    pub end: u32,
    pub children: u8,
    pub binders: u8,
    pub breaks: Breaks,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct PackedBinder {
    pub var: Var,
    pub name: u32,
    pub ty: u32,
}

/// One node of a packed program, with what a [`Term`] would say of it.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Subterm<'a> {
    pub packed: &'a Packed,
    /// Its number in preorder.
    pub number: u32,
}

#[doc(hidden)]
impl Packed {
    /// Works out where each subterm ends, once all the nodes are in.
    pub fn seal(&mut self) {
        for i in (0..self.nodes.len()).rev() {
            let past_child = |child: u32, _| self.nodes[child as usize].end;
            self.nodes[i].end = (0..self.nodes[i].children).fold(i as u32 + 1, past_child);
        }
    }

    #[inline]
    pub fn at(&self, number: u32) -> Subterm<'_> {
        Subterm { packed: self, number }
    }

    pub fn subterms(&self) -> impl DoubleEndedIterator<Item = Subterm<'_>> {
        (0..self.nodes.len() as u32).map(|number| self.at(number))
    }

    pub fn other_head(&mut self, head: Head) -> PackedHead {
        self.heads.push(head);
        PackedHead::Other(self.heads.len() as u32 - 1)
    }

    pub fn of(term: &Term) -> Packed {
        let mut packer = Packer::default();
        let (size, binders) = (term.size(), term.size().min(USUAL_BINDERS));
        packer.packed.nodes.reserve(size);
        packer.packed.types.reserve(2 + size.min(4 * USUAL_BINDERS));
        packer.packed.types.extend([Tree::INT, Tree::BOOL]);
        packer.packed.binders.reserve(binders);
        packer.binders.reserve(binders);
        term.subterms().for_each(|term| packer.add(term));
        packer.packed.seal();
        packer.packed.prelude = term.prelude.clone();
        packer.packed
    }

    pub fn term(&self) -> Term {
        let mut done: Vec<Term> = Vec::new();
        for subterm in self.subterms().rev() {
            let node = subterm.node();
            let children = done.drain(done.len() - usize::from(node.children)..).rev().collect();
            let binders = subterm.binders().map(|binder| self.binder(binder)).collect();
            let mut term = Term::new(subterm.head(), subterm.ty().clone(), binders, children);
            if node.breaks != Breaks::NONE || subterm.remarks().is_some() {
                term = term.with(|new| {
                    new.breaks = node.breaks;
                    new.set_remarks(subterm.remarks().cloned());
                });
            }
            if self.new_arguments.contains(&subterm.number) {
                term = term.with(|new| new.is_new_argument = true);
            }
            done.push(term);
        }
        done.pop().expect("a program has a root").with_prelude(self.prelude.clone())
    }

    pub fn binder(&self, binder: u32) -> Binder {
        let PackedBinder { var, name, ty } = self.binders[binder as usize];
        Binder { var, name: self.names[name as usize], ty: self.types[ty as usize].clone() }
    }
}

impl From<Term> for Packed {
    fn from(term: Term) -> Packed {
        Packed::of(&term)
    }
}

impl From<Program> for Packed {
    fn from(Program { term, spans, lines }: Program) -> Packed {
        Packed { spans, lines, ..Packed::of(&term) }
    }
}

impl From<Packed> for Program {
    fn from(packed: Packed) -> Program {
        Program { term: packed.term(), spans: packed.spans, lines: packed.lines }
    }
}

#[derive(Default)]
struct Packer {
    packed: Packed,
    names: FxHashMap<Name, u32>,
    binders: FxHashMap<(Var, Name), u32>,
}

impl Packer {
    fn add(&mut self, term: &Term) {
        let ty = self.ty(&term.ty);
        let first = if term.binders.is_empty() { 0 } else { self.packed.binders.len() as u32 };
        for binder in &term.binders {
            let ty = self.ty(&binder.ty);
            self.binder(binder.var, binder.name, ty);
        }
        let head = match &term.head {
            &Head::Form(form) => PackedHead::Form(form, first),
            &Head::Var(var, name) => PackedHead::Var(self.binder_of(var, name, ty)),
            Head::Integer(n) => u32::try_from(&**n)
                .map_or_else(|_| self.packed.other_head(term.head.clone()), PackedHead::Natural),
            other => self.packed.other_head(other.clone()),
        };
        let number = self.packed.nodes.len() as u32;
        if let Some(boundary) = term.boundary() {
            let entries = boundary.context.entries().iter();
            let binders = entries.map(|it| self.binder_of(it.var, it.name, ty)).collect();
            self.packed.entries.insert(number, binders);
        }
        if term.is_new_argument {
            self.packed.new_arguments.insert(number);
        }
        let (children, binders) = (term.children.len() as u8, term.binders.len() as u8);
        let Packed { nodes, remarks, .. } = &mut self.packed;
        remarks.extend(term.remarks().map(|it| (number, it)));
        nodes.push(PackedNode { head, ty, end: 0, children, binders, breaks: term.breaks });
    }

    /// The entry of a variable, which is new if nothing so far has bound it.
    fn binder_of(&mut self, var: Var, name: Name, ty: u32) -> u32 {
        let known = self.binders.get(&(var, name)).copied();
        known.unwrap_or_else(|| self.binder(var, name, ty))
    }

    fn binder(&mut self, var: Var, name: Name, ty: u32) -> u32 {
        let Packed { names, binders, .. } = &mut self.packed;
        let number = *self.names.entry(name).or_insert_with(|| {
            names.push(name);
            names.len() as u32 - 1
        });
        self.binders.insert((var, name), binders.len() as u32);
        binders.push(PackedBinder { var, name: number, ty });
        binders.len() as u32 - 1
    }

    fn ty(&mut self, ty: &Tree) -> u32 {
        match ty.label() {
            Label::Int => 0,
            Label::Bool => 1,
            _ => {
                self.packed.types.push(ty.clone());
                self.packed.types.len() as u32 - 1
            }
        }
    }
}

#[doc(hidden)]
impl<'a> Subterm<'a> {
    #[inline]
    pub fn node(self) -> &'a PackedNode {
        &self.packed.nodes[self.number as usize]
    }

    pub fn head(self) -> Head {
        match self.node().head {
            PackedHead::Form(form, _) => Head::Form(form),
            PackedHead::Var(binder) => {
                let PackedBinder { var, name, .. } = self.packed.binders[binder as usize];
                Head::Var(var, self.packed.names[name as usize])
            }
            PackedHead::Natural(n) => Head::Integer(Arc::new(n.into())),
            PackedHead::Other(i) => self.packed.heads[i as usize].clone(),
        }
    }

    /// The head, if it is a large literal, a free variable, a boundary or a slot.
    #[inline]
    pub fn other_head(self) -> Option<&'a Head> {
        let PackedHead::Other(i) = self.node().head else { return None };
        Some(&self.packed.heads[i as usize])
    }

    #[inline]
    pub fn form(self) -> Option<FormId> {
        match (self.node().head, self.other_head()) {
            (PackedHead::Form(form, _), _) => Some(form),
            (PackedHead::Natural(_), _) | (_, Some(Head::Integer(_))) => Some(FormId::INTEGER),
            (_, Some(Head::Free(_))) => Some(FormId::FREE),
            _ => None,
        }
    }

    #[inline]
    pub fn is(self, form: FormId) -> bool {
        self.form() == Some(form)
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.node().children == 0
    }

    #[inline]
    pub fn ty(self) -> &'a Tree {
        &self.packed.types[self.node().ty as usize]
    }

    #[inline]
    pub fn child(self, i: usize) -> Subterm<'a> {
        let next = |child: Subterm<'a>, _| self.packed.at(child.node().end);
        (0..i).fold(self.packed.at(self.number + 1), next)
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Subterm<'a>> + ExactSizeIterator {
        (0..self.node().children).map(move |i| self.child(i.into()))
    }

    /// Its entries in [`Packed::binders`].
    #[inline]
    pub fn binders(self) -> std::ops::Range<u32> {
        match *self.node() {
            PackedNode { head: PackedHead::Form(_, first), binders, .. } => {
                first..first + u32::from(binders)
            }
            _ => 0..0,
        }
    }

    /// The variables that a boundary changes, each with its entry in [`Packed::binders`].
    pub(crate) fn entries(self) -> impl Iterator<Item = (&'a VarDiff, u32)> {
        let entries = match self.other_head() {
            Some(Head::Boundary(boundary)) => boundary.context.entries(),
            _ => &[],
        };
        entries.iter().zip(self.packed.entries.get(&self.number).into_iter().flatten().copied())
    }

    /// Those that are in scope in child `i`, outermost first.
    pub fn binders_over(self, i: usize, language: &Language) -> impl Iterator<Item = u32> {
        let scope = self.form().map_or(&[][..], |form| &language.form(form).premises[i].binders);
        let first = self.binders().start;
        scope.iter().map(move |&b| first + b as u32)
    }

    #[inline]
    pub fn remarks(self) -> Option<&'a Arc<Remarks>> {
        self.packed.remarks.get(&self.number)
    }

    /// The hole or mark at its root.
    pub fn mark(self) -> Option<Note> {
        let forms = [FormId::HOLE, FormId::ERROR, FormId::COMMENTED, FormId::FREE];
        self.form().filter(|form| forms.contains(form))?;
        let slots = self.children().map(|child| Term::leaf(Head::Slot, child.ty().clone()));
        Note::mark(&Term::new(self.head(), self.ty().clone(), vec![], slots.collect()))
    }
}
