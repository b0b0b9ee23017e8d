//! A language as a file for the Coq development in `proofs/`.

use pantograph_spec::{Form, Label, Language, Name, Premise, Tree};

/// A Coq file that defines the language's table of typing rules, checks that it passes the test
/// which the theorems ask for, and instantiates them. Users' names appear only in strings.
///
/// ```
/// let language = pantograph_spec::Language::read("rule seq: |- A ; |- B ==> B")?;
/// assert!(pantograph_checker::extract::coq(&language).contains(r#"("seq", Form 2 []"#));
/// # Ok::<(), pantograph_spec::Error>(())
/// ```
pub fn coq(language: &Language) -> String {
    // The development has the core's rows from this function too.
    let core_rows = Language::core().forms().count();
    let (imported_rows, import, table) = if language.forms().count() > core_rows {
        (core_rows, "From Pantograph Require Languages.Core.\n", "Core.table ++ map snd rules")
    } else {
        (0, "", "map snd rules")
    };
    let types = language.types().iter().enumerate();
    let types = lines(types.map(|(i, (name, _))| format!("({}, Named {i})", string(*name))));
    let rules = language.forms().skip(imported_rows).map(|(_, form)| rule(language, form));
    let rules = lines(rules);
    format!(
        include_str!("language.v.in"),
        import = import,
        types = types,
        rules = rules,
        table = table
    )
}

fn rule(language: &Language, form: &Form) -> String {
    let premise = |premise: &Premise| {
        let scope = list(premise.binders.iter().rev().map(usize::to_string));
        format!("Premise {scope} ({})", pattern(language, &premise.ty))
    };
    let name = string(form.name);
    let binders = list(form.binders.iter().map(|(_, ty)| pattern(language, ty)));
    let premises = list(form.premises.iter().map(premise));
    let (metas, conclusion) = (form.metas.len(), pattern(language, &form.conclusion));
    let gap = if form.premises.is_empty() { " " } else { "\n     " };
    format!("({name}, Form {metas} {binders}{gap}{premises}{gap}({conclusion}))")
}

fn pattern(language: &Language, ty: &Tree) -> String {
    let label = match ty.label() {
        Label::Meta(m) => return format!("Meta {m}"),
        Label::Int => "LInt".into(),
        Label::Bool => "LBool".into(),
        Label::List => "LList".into(),
        Label::Arrow => "LArrow".into(),
        Label::Named(name) => {
            let number = language.types().iter().position(|(declared, _)| *declared == name);
            format!("(Named {})", number.expect("a rule names only declared types"))
        }
        other => unreachable!("the reader lets no {other:?} into a rule"),
    };
    format!("Con {label} {}", list(ty.children().iter().map(|child| pattern(language, child))))
}

/// In a Coq string only `"` is special. A control character is spelt as in a language file.
fn string(name: Name) -> String {
    let letter = |letter: char| match letter {
        '"' => "\"\"".into(),
        _ if letter.is_control() => letter.escape_unicode().to_string(),
        _ => letter.to_string(),
    };
    format!("\"{}\"", name.as_str().chars().map(letter).collect::<String>())
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join("; "))
}

fn lines(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { "[]".into() } else { format!("[\n  {}\n]", items.join(";\n  ")) }
}
