//! A faulty rule gets an error with its place.

use pantograph_spec::{Calculus, ErrorKind, Language, limits};

/// The fault is at the text between `«` and `»`, and its message or help has the words given.
const FAULTS: &[(&str, &str)] = &[
    ("↓{t}[Δ ⊢ id] ⇝ «t2»", "`t2` is not bound by the left side"),
    ("↓{t}[Δ ⊢ id] ⇝ ↓{t}[Δ ⊢ «δ»]", "`δ` is not bound"),
    ("↓{t}[id ⊢ δ] ⇝ ↓{t}[«Delta» ⊢ δ]", "`Delta` is not bound"),
    ("↓{t}[Δ ⊢ +[A -> [δ]]] ⇝ t (? : «B»)", "the left side has `A`"),
    ("↓{t}[Δ ⊢ δ] ⇝ «x»", "`x` is not bound"),
    ("↓{t}[Δ ⊢ δ] ⇝ t if busy(«t1»)", "`t1` is not bound"),
    ("↓{t}[Δ ⊢ δ] ⇝ t ~«t»", "a copy would bind its variables twice"),
    ("«t1 t2» ⇝ t1", "no boundary that can step"),
    ("«fun x => t1 ↑{t2}[Δ ⊢ δ]» ⇝ t1", "directly inside"),
    ("↓{t «t»}[Δ ⊢ δ] ⇝ t", "cannot match `t` twice"),
    ("↓{t}[«flip» Δ ⊢ δ] ⇝ t", "cannot match `flip`"),
    ("↓{t}[Δ ⊢ δ1 «∘» δ2] ⇝ t", "cannot match `∘`"),
    ("↓{(? : «δ.1»)}[Δ ⊢ δ] ⇝ true", "if A = δ.1"),
    ("↓{t}[Δ, «x» : δ ⊢ id] ⇝ t", "in a context diff alone"),
    ("↓{$x}[Δ, «x» : δ ⊢ id] ⇝ $x", "a diff can only add it"),
    ("↓{$x}[Δ ⊢ id] ⇝ «x»", "both free and bound"),
    ("↓{x}[Δ ⊢ id] ⇝ fun «x» : Int => x", "another variable already"),
    ("↓{t}[Δ ⊢ id] ⇝ fun «y» => t", "needs its type"),
    ("↓{t}[Δ ⊢ id] ⇝ t «?»", "type of this term is not known"),
    ("↓{t}[Δ ⊢ δ] ⇝ ↓{t}[Δ ⊢ «id» -> δ]", "type of this `id`"),
    ("↓{t}[Δ ⊢ δ] ⇝ «↑»{t}[Δ ⊢ δ]", "needs a role"),
    ("«↓echo»{t}[Δ ⊢ δ] ⇝ t", "goes the other way"),
    ("↓{«nill»}[Δ ⊢ δ] ⇝ true", "did you mean `nil`?"),
    ("↓{«pair»[t1, t2]}[Δ ⊢ δ] ⇝ t1", "needs that file"),
    ("↓{t}[Δ ⊢ («Boool» / Int)] ⇝ t", "did you mean `Bool`?"),
    ("↓{t}[Δ ⊢ «+[δ]»] ⇝ t", "one constructor"),
    ("↓{t + «1»}[Δ ⊢ δ] ⇝ t", "is(t, integer)"),
    ("↓{t}[Δ ⊢ δ] ⇝ { t : «δ».1 / δ.2 }", "is written `_`"),
    ("↓{t}[Δ ⊢ δ] «->» t", "expected `⇝` or `~>`"),
    ("↓{t}[Δ ⊢ δ] ⇝ «propogate»", "did you mean `propagate`?"),
    ("↓{t}[Δ ⊢ δ] ⇝ t if «bussy»(inside)", "did you mean `busy`?"),
    ("↓{t}[Δ ⊢ δ] ⇝ t if is(inside, «hoel»)", "did you mean `hole`?"),
    ("↓{t}[Δ ⊢ δ] ⇝ t if «busy(outside)»", "cannot be asked of `outside`"),
    ("↓{t}[Δ ⊢ δ] ⇝ t if echo «fall»", "`and`, `or` or the next entry"),
    ("↓{t}[Δ ⊢ δ] ⇝«»", "the entry ends here"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\nrepair «wait»", "--with wait"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\nrepair «tiddy»", "did you mean `tidy`?"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\ndefine «echo» = up", "has a meaning already"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\ndefine loop = «loop»", "no condition `loop`"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\n«step»\n↓{t}[Δ ⊢ δ] ⇝ t", "has no name"),
    ("↓{t}[Δ ⊢ δ] ⇝ t\nstep «<b>\"Bold\"»\n↓{t}[Δ ⊢ δ] ⇝ t", "cannot name a rule"),
];

#[test]
fn each_fault_has_its_place_and_its_words() {
    for (rule, words) in FAULTS {
        let marked = format!("step Mine\n  {rule}\n");
        let (start, text) = (marked.find('«').unwrap(), marked.replace(['«', '»'], ""));
        let end = marked.find('»').unwrap() - '«'.len_utf8();
        let error = Calculus::read(Language::core(), &text).expect_err(rule);
        assert_eq!(error.span.map(|span| span.range()), Some(start..end), "{rule}: {error:?}");
        let said = format!("{} {}", error.message, error.help.unwrap_or_default());
        assert!(said.contains(words), "{rule}: {said}");
    }
}

#[test]
fn another_kind_of_file_is_named() {
    let help = |text| Calculus::read(Language::core(), text).unwrap_err().help.unwrap();
    assert!(help("type Pair 2").contains("language file"));
    assert!(help("-- nothing").contains("extract --steps"));
}

#[test]
fn input_past_a_limit_is_refused() {
    let rule = |right: String| format!("step Mine\n↓{{t}}[Δ ⊢ δ] ⇝ {right}\n");
    let doubling = (0..40).map(|i| format!("define is-{} = is-{i} and is-{i}\n", i + 1));
    for text in [
        rule(format!("t{}", " true".repeat(limits::STEP_TOKENS))),
        rule(format!("{}t{}", "(".repeat(limits::STEP_NESTING), ")".repeat(limits::STEP_NESTING))),
        rule(format!("t if {}up", "not ".repeat(limits::STEP_NESTING))),
        rule("t".into()).repeat(limits::RULES + 1),
        rule("t".into()) + &" ".repeat(limits::STEP_FILE_BYTES),
        rule("t".into()) + "define is-0 = up\n" + &String::from_iter(doubling),
    ] {
        assert_eq!(Calculus::read(Language::core(), &text).unwrap_err().kind, ErrorKind::Limit);
    }
    assert!(Calculus::read(Language::core(), &rule("t".into()).repeat(limits::RULES)).is_ok());
}

#[test]
fn the_binary_shows_the_line() {
    let output = crate::with_rules("step Mine\r\n  ↓{t}[Δ ⊢ id] ⇝ t2\r\n", &["verify"], "");
    assert_ne!(output.status, 0);
    assert!(output.stderr.contains("mine.steps:2:18"), "{}", output.stderr);
}
