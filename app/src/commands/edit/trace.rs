//! `edit --trace`: each step, as the part of the state that it changed.

use std::collections::HashMap;
use std::io::{self, Write};

use clap::ValueEnum;
use pantograph_spec::limits::deep;
use pantograph_spec::{Command, Head, Language, Name, Place, Rule, Term};

/// The most nodes that are shown of a redex.
const SHOWN_NODES: usize = 16;
/// A longer path is given from a binder, or else only by its end.
const LONGEST_PATH: usize = 12;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Detail {
    /// The subterm that the step rewrites, and what that becomes
    Redexes,
    /// The whole state after the step
    States,
}

pub struct Trace<'a> {
    language: &'a Language,
    detail: Detail,
    last: Option<Term>,
    /// How many binders of each name the set-up has.
    binders: HashMap<Name, usize>,
}

fn say(line: String) {
    let _ = io::stderr().write_all((line + "\n").as_bytes());
}

impl<'a> Trace<'a> {
    pub fn begin(language: &'a Language, detail: Detail, command: &Command) -> Trace<'a> {
        say(command.to_string());
        Trace { language, detail, last: None, binders: HashMap::new() }
    }

    /// Takes each state as a watcher sees it.
    pub fn step(&mut self, rule: Option<Rule>, state: &Term) {
        let name = rule.map_or("set-up", Rule::name);
        if self.detail == Detail::States {
            return say(format!("  {name:<19}  {}", self.language.show(state)));
        }
        match self.last.replace(state.clone()).filter(|_| rule.is_some()) {
            None => {
                self.binders.clear();
                for binder in state.subterms().flat_map(|term| &term.binders) {
                    *self.binders.entry(binder.name).or_default() += 1;
                }
                let path = around_boundaries(state);
                let (place, shown) = (self.place(state, &path), self.glimpse(state, &path));
                say(format!("  set-up at {place}\n      {shown}"));
            }
            Some(before) => {
                let mut path = difference(&before, state).unwrap_or_default();
                path.reverse();
                let [redex, contractum] = [&before, state].map(|it| self.glimpse(it, &path));
                let place = self.place(&before, &path);
                say(format!("  {name} at {place}\n      {redex}\n    ⇝ {contractum}"));
            }
        }
    }

    /// A path in a state as a script would write it, so without the steps through boundaries.
    fn place(&self, state: &Term, path: &[usize]) -> String {
        let (mut term, mut steps, mut named) = (state, Vec::new(), None);
        for &i in path {
            steps.extend(term.boundary().is_none().then_some(i));
            term = &term.children[i];
            let is_unique = |name: &Name| self.binders.get(name) == Some(&1);
            let name = term.binders.iter().map(|binder| binder.name).find(is_unique);
            named = name.map(|name| (name, steps.len())).or(named);
        }
        match named {
            _ if steps.len() <= LONGEST_PATH => Place::Path(steps).to_string(),
            Some((name, depth)) if steps.len() - depth <= LONGEST_PATH => {
                Place::Binder(name, steps.split_off(depth)).to_string()
            }
            _ => {
                let depth = steps.len();
                format!("…{} (depth {depth})", Place::Path(steps.split_off(depth - LONGEST_PATH)))
            }
        }
    }

    /// The top of the subterm at a path, with `…` for the rest.
    fn glimpse(&self, state: &Term, path: &[usize]) -> String {
        let term = state.at(path).expect("both states have the path");
        let (mut level, mut room, mut depth) = (vec![term], SHOWN_NODES, 0);
        while !level.is_empty() && (level.len() <= room || depth < 3) {
            room = room.saturating_sub(level.len());
            (level, depth) = (level.iter().flat_map(|it| &it.children).collect(), depth + 1);
        }
        let top = cut_off(term, depth);
        let mut printed = self.language.printer().one_line().print(&top);
        let slots = top.subterms().zip(printed.spans).filter(|(it, _)| it.head == Head::Slot);
        for (_, span) in Vec::from_iter(slots).into_iter().rev() {
            printed.text.replace_range(span.range(), "…");
        }
        printed.text
    }
}

/// A term with a slot for each form that is `depth` levels down.
fn cut_off(term: &Term, depth: usize) -> Term {
    match depth {
        _ if term.children.is_empty() => term.clone(),
        0 => Term::leaf(Head::Slot, term.ty.clone()),
        _ => term.map_children(|_, child| cut_off(child, depth - 1)),
    }
}

/// The path to the smallest subterm that holds every boundary.
fn around_boundaries(state: &Term) -> Vec<usize> {
    let (mut term, mut path) = (state, Vec::new());
    loop {
        let mut busy = term.children.iter().enumerate().filter(|(_, child)| child.has_boundary());
        let (None, Some((i, child)), None) = (term.boundary(), busy.next(), busy.next()) else {
            return path;
        };
        path.push(i);
        term = child;
    }
}

/// The path to the smallest subterm outside which two states agree, innermost step first. `None`
/// if they agree everywhere.
fn difference(before: &Term, after: &Term) -> Option<Vec<usize>> {
    if std::ptr::eq(&**before, &**after) {
        return None;
    }
    if before.head != after.head || before.binders != after.binders {
        return Some(vec![]);
    }
    let children = before.children.iter().zip(&after.children).enumerate();
    let mut changed = children.filter_map(|(i, (a, b))| Some((i, deep(|| difference(a, b))?)));
    let (i, mut path) = changed.next()?;
    path.push(i);
    Some(if changed.next().is_some() { vec![] } else { path })
}
