//! What a command on a declaration promises. The oracle knows only names, counts and values.

use pantograph_spec::{Cause, DataEdit, FormId, Head, Language, Name, Term};

/// Each type, with each of its constructors and the text of their fields' types.
type Outline = Vec<(Name, Vec<(Name, Vec<String>)>)>;

const STEPS: u64 = 2_000;

fn outline(language: &Language) -> Outline {
    let types = language.data_types().iter().map(|data| {
        let constructors = data.constructors.iter();
        let own = constructors
            .map(|it| (it.name, it.fields.iter().map(|it| data.show(&it.ty)).collect()));
        (data.name, own.collect())
    });
    types.collect()
}

/// The outline after an edit. What the edit's text spells is taken from `actual`, at the place
/// where it should be.
fn expected(mut types: Outline, edit: &DataEdit, actual: &Outline) -> Option<Outline> {
    use DataEdit::*;
    let (RemoveConstructor(name)
    | RenameConstructor(name, _)
    | MoveConstructor(name, _)
    | AddField(name, ..)
    | RemoveField(name, _)
    | AnnotateField(name, ..)
    | RetypeField(name, ..)
    | RenameField(name, ..)
    | MoveField(name, ..)) = edit
    else {
        match edit {
            RemoveType(name) => types.retain(|it| it.0 != *name),
            AddConstructor(name, _) => {
                let t = types.iter().position(|it| it.0 == *name)?;
                types[t].1.push(actual.get(t)?.1.last()?.clone());
            }
            _ => types.push(actual.last()?.clone()),
        }
        return Some(types);
    };
    let own = |(t, (_, all)): (usize, &(Name, Vec<(Name, _)>))| {
        Some((t, all.iter().position(|it| it.0 == *name)?))
    };
    let (t, c) = types.iter().enumerate().find_map(own)?;
    let (all, written) = (&mut types[t].1, |i: usize| actual.get(t)?.1.get(c)?.1.get(i).cloned());
    match *edit {
        RemoveConstructor(_) => drop(all.remove(c)),
        RenameConstructor(_, new) => all[c].0 = new,
        MoveConstructor(_, to) => {
            let moved = all.remove(c);
            all.insert(to, moved)
        }
        AddField(_, i, _) => all[c].1.insert(i, written(i)?),
        RemoveField(_, i) => drop(all[c].1.remove(i)),
        AnnotateField(_, i, _) | RetypeField(_, i, _) => all[c].1[i] = written(i)?,
        MoveField(_, from, to) => {
            let moved = all[c].1.remove(from);
            all[c].1.insert(to, moved)
        }
        _ => {}
    }
    Some(types)
}

/// The literals, variables and comments of a program, which only the removal of an arm may lose.
fn written(program: &Term, with_variables: bool) -> Vec<String> {
    let own = |term: &Term| {
        let leaf = match &term.head {
            Head::Integer(n) => Some(n.to_string()),
            Head::Var(_, name) | Head::Free(name) => with_variables.then(|| name.to_string()),
            _ => None,
        };
        let comments = term.comments.iter().flat_map(|it| it.before.iter().chain(&it.after));
        Vec::from_iter(comments.cloned().chain(leaf))
    };
    let mut all = Vec::from_iter(program.subterms().flat_map(own));
    all.sort();
    all
}

/// The value of a program, if it has one that no declaration has a part in.
fn value(language: &Language, program: &Term, steps: u64) -> Result<Option<String>, Cause> {
    let value = language.evaluator().steps(steps).run(program).map_err(|stop| stop.cause)?;
    let is_plain =
        |it: &Term| it.binders.is_empty() && it.form().and_then(FormId::declared).is_none();
    let is_plain = value.subterms().all(is_plain);
    Ok(is_plain.then(|| language.show(&value)))
}

/// Judges an edit that was accepted. `language` has no declarations of its own.
pub(crate) fn check_data_edit(
    language: &Language,
    edit: &DataEdit,
    before: &Term,
    after: &Term,
) -> Result<(), String> {
    use DataEdit::*;
    let actual = outline(&language.of(after));
    if expected(outline(&language.of(before)), edit, &actual).as_ref() != Some(&actual) {
        return Err(format!("the declarations have become {actual:?}"));
    }
    // An adapter has variables of its own.
    let keeps_variables = !matches!(edit, RenameField(..) | MoveField(..));
    let [old, new] = [before, after].map(|it| written(it, keeps_variables));
    if old != new && !matches!(edit, RemoveConstructor(_)) {
        return Err(format!("the leaves and comments {old:?} have become {new:?}"));
    }
    let changes_meaning = matches!(
        edit,
        RemoveConstructor(_) | AddField(..) | RemoveField(..) | AnnotateField(..) | RetypeField(..)
    );
    // `==` stops at the first difference, so the order of fields can decide whether it meets a function.
    // Any command removes idle marks, and a run stops at those.
    match (!changes_meaning).then(|| value(&language.of(before), &before.tidy(), STEPS)) {
        Some(Ok(Some(old))) => match value(language, after, 20 * STEPS) {
            Ok(Some(new)) if new == old => Ok(()),
            Err(Cause::ComparedFunctions) if matches!(edit, MoveField(..)) => Ok(()),
            new => Err(format!("the value `{old}` has become {new:?}")),
        },
        _ => Ok(()),
    }
}
