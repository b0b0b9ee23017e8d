//! What the editor answers and says.

use pantograph_spec::{Command, Language, NodeId, Place, Script};

use crate::{AnyEditor, edited, gives, refuses};

fn place(text: &str) -> Place {
    text.parse().unwrap()
}

fn node(editor: &AnyEditor, at: &str) -> NodeId {
    editor.find(&place(at)).unwrap()
}

#[test]
fn a_node_has_a_parent_and_a_scope() {
    for editor in edited("fun a : Int => fun b : Int => a + b", "") {
        assert_eq!(editor.parent(node(&editor, ".0.0.1")), Some((node(&editor, ".0.0"), 1)));
        assert_eq!(editor.parent(node(&editor, ".")), None);
        let scope = editor.scope(&place(".0.0.1")).unwrap();
        assert_eq!(Vec::from_iter(scope.iter().map(|it| it.name.as_str())), ["a", "b"]);
    }
}

#[test]
fn a_refusal_says_what_to_do_instead() {
    refuses("fun count : Int => (? : Int)", "fill .0 cuont", "`count`");
    refuses("1 + 2", "delete .0 .", "the outer place comes first");
    refuses("1 + 2", "delete .0 .1", "what lies between");
    refuses("1", "# erase .", "a comment starts with `--`");
    refuses("fun x : Int => x", "rename . 1 y", "has 1 binder");
}

#[test]
fn rename_goes_by_the_name_only_when_no_path_follows_it() {
    let text =
        |inner: &str| format!("match nil with | nil => 0 | cons h t => let {inner} = 1 in h");
    gives(&text("x"), "rename t.2 y", &text("y"));
}

#[test]
fn only_a_block_comment_on_a_command_s_own_line_is_part_of_it() {
    let script = Script::read("fill . 1 /* a */ -- b\n/* c */\nundo").unwrap();
    assert_eq!(script.commands().next(), Some(&Command::Fill(place("."), "1 /* a */".into())));
}

#[test]
fn a_clip_s_text_frees_only_the_variables_whose_binders_stay_behind() {
    for editor in edited("fun a : Int => fun b : Int => a + b", "copy .0") {
        let text = editor.clipboard().unwrap().text(&Language::core());
        assert_eq!(text, "fun b : Int => ($a : Int) + b");
    }
}

#[test]
fn the_clipboard_follows_an_unknown_that_is_solved() {
    for editor in edited("let x : ?0 = ? in 0", "copy .0; fill .0 true") {
        assert_eq!(editor.clipboard().unwrap().term().ty.to_string(), "Bool");
    }
}

#[test]
fn a_pasted_context_solves_an_unknown_only_if_it_would_get_a_mark() {
    let text = "let x : ?0 = ? in let y : Int = 1 + 2 in let z = fun b : Bool => 3 in 0";
    for editor in edited(text, "copy y.0 y.0.0; paste x.0") {
        assert!(editor.text().starts_with("let x : Int = ? + 2 in"), "{}", editor.text());
    }
    for editor in edited(text, "copy z.0 z.0.0; paste x.0") {
        assert!(editor.text().starts_with("let x : Bool -> ?0 = fun b"), "{}", editor.text());
    }
}

#[test]
fn a_pasted_context_takes_part_in_the_solution_that_it_finds() {
    gives(
        "let x : ?0 = ? in let y = cons (? : ?0) nil in let l = cons 1 nil in 0",
        "copy y.0 y.0.1; paste l.0",
        "let x : Int = ? in let y : List Int = cons ? nil in let l = cons ? (cons 1 nil) in 0",
    );
}

#[test]
fn a_paste_at_the_place_of_the_cut_restores_what_now_has_a_mark_around_it() {
    let text = "if 1 < 2 then 3 else 4";
    gives(text, "cut .0 .0.0; paste .0", text);
    for editor in edited(text, "cut .0 .0.0") {
        assert!(editor.pastes_back(&place(".0")) && !editor.pastes_back(&place(".1")));
    }
}

#[test]
fn warnings_outlast_a_preview_and_a_refusal() {
    let text = "fun a : Int => let c = a in fun b : Int => c";
    for mut editor in edited(text, "move . .0 b.0") {
        let count = editor.warnings().len();
        editor.preview(&Command::Erase(place(".")), |_| ()).unwrap();
        editor.run("erase .9").unwrap_err();
        assert!(editor.text().contains("fun b"));
        assert!(count > 0 && editor.warnings().len() == count);
    }
}

#[test]
fn completions_offer_every_form_with_its_type() {
    let offers = |text: &str, at: &str| {
        let [engine, _] = edited(text, "");
        let completions = engine.completions(&place(at)).unwrap();
        Vec::from_iter(completions.iter().map(|it| format!("{} : {}", it.command, it.ty)))
    };
    let has = |offers: &[String], start: &str| offers.iter().any(|it| it.starts_with(start));
    let at_hole = offers("fun f : Int -> Bool => not ?", ".0.1");
    for offer in ["fill .0.1 f : Int -> Bool", "fill .0.1 true : Bool", "fill .0.1 match ? with"] {
        assert!(has(&at_hole, offer), "{offer} in {at_hole:#?}");
    }
    // A constant fits as well as a name does, and better than a form with holes.
    let rank = |start: &str| at_hole.iter().position(|it| it.starts_with(start)).unwrap();
    assert!(rank("fill .0.1 true") < rank("fill .0.1 f :"));
    assert!(rank("fill .0.1 f :") < rank("fill .0.1 if ? then ? else ? : Bool"));
    assert!(has(&offers("not", "."), "insert . @ ? : Bool"));

    // A form that solves no unknown comes before one that does.
    let open = offers("let x : ?0 = ? in 0", ".0");
    let rank = |start: &str| open.iter().position(|it| it.starts_with(start)).unwrap();
    assert!(rank("fill .0 x :") < rank("fill .0 true"));
}

#[test]
fn a_name_is_offered_before_a_form_that_leaves_fewer_holes() {
    let [engine, _] = edited("fun f : Int -> Int -> Int -> Int => (? : Int)", "");
    let completions = engine.completions(&place(".0")).unwrap();
    let rank = |label| completions.iter().position(|it| it.label == label).unwrap();
    assert!(rank("f") < rank("+"));
}

#[test]
fn a_new_unknown_is_none_of_the_old_ones() {
    let text = |ty: &str| format!("let a : ?0 = ? in let b : {ty} = ? in 0");
    gives(&text("Int"), "retype b ?", &text("?1"));
}
