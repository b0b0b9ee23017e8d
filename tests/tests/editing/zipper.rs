//! Zipper editing (§2), `swap`, and `move` on arguments and parameters.

use crate::{edited, gives, refuses};

#[test]
fn one_cut_and_one_paste_reorder_without_a_mark() {
    let functions = "let f = fun x => x + 1 in let g = fun x => x * 2 in";
    gives(
        &format!("{functions} f (g 3)"),
        "cut g.1 g.1.1; paste g.1.1",
        &format!("{functions} g (f 3)"),
    );
    gives("cons 1 (cons 2 (cons 3 nil))", "cut . .1; paste .1.1", "cons 2 (cons 3 (cons 1 nil))");
    gives(
        "let a = 1 in let b = true in if b then a else 0",
        "cut a a.1; paste b.1",
        "let b = true in let a = 1 in if b then a else 0",
    );
    gives(
        "let a = 1 in let b = 2 in a + b",
        "cut b b.1; paste .",
        "let b = 2 in let a = 1 in a + b",
    );
    gives("1 + 2 + 3", "cut .0 .0.1; paste .", "1 + (2 + 3)");
    gives("1 * (2 + 3)", "cut .1 .1.0; paste .", "1 * 2 + 3");
}

#[test]
fn a_pasted_variable_binds_by_name_and_type_or_stays_free() {
    let program = "(fun x : Int => x + 1) 0 + (fun x : Int => ?) 0 + (fun x : Bool => ?) true + ?";
    let script = "copy .0.0.0.0.0; paste .0.0.1.0.0; paste .0.1.0.0; paste .1";
    let free = "($x : Int) + 1";
    gives(
        program,
        script,
        &format!(
            "(fun x : Int => x + 1) 0 + (fun x : Int => x + 1) 0 + (fun x : Bool => {free}) true + ({free})"
        ),
    );
    gives(
        "fun x : Int => fun x : Bool => x#1 + ?",
        "copy .0.0.0; paste .0.0.1",
        "fun x : Int => fun x : Bool => x#1 + x#1",
    );
    gives("($x : Int) + (let x = 1 in ?)", "cut .0; paste x.1", "? + (let x = 1 in x)");
}

#[test]
fn a_copy_has_binders_of_its_own() {
    gives(
        "(fun x : Int => x) 1 + ?",
        "copy .0; paste .1; annotate .1.0 (Int / Bool)",
        "(fun x : Int => x) 1 + (fun x : Bool => { x : Bool / Int }) { 1 : Int / Bool }",
    );
}

#[test]
fn a_pasted_term_of_the_wrong_type_gets_a_mark() {
    gives(
        "if true then 1 else 2",
        "copy .0; paste .2",
        "if true then 1 else { true : Bool / Int }",
    );
    gives(
        "if 1 + 2 < 3 then 4 else 5",
        "copy .0.0 .0.0.1; paste .0",
        "if { 1 + { 1 + 2 < 3 : Bool / Int } : Int / Bool } then 4 else 5",
    );
}

#[test]
fn a_pasted_context_takes_the_type_of_its_new_hole() {
    gives(
        "if (let a = 1 in true) then 4 else 5",
        "cut a a.1; paste .1",
        "if true then let a = 1 in 4 else 5",
    );
}

#[test]
fn swap_exchanges_two_terms() {
    gives("if true then 1 else 2 * 3", "swap .1 .2", "if true then 2 * 3 else 1");
    gives("if true then 1 else ?", "swap .0 .2", "if ? then 1 else { true : Bool / Int }");
    gives(
        "fun x : Int => x + (let x = 1 in x)",
        "swap .0.0 .0.1.1",
        "fun x : Int => x + (let x = 1 in x#1)",
    );
    gives("2 + (let y = 1 in y)", "swap .0 y.1", "($y : Int) + (let y = 1 in 2)");
    refuses("1 + 2", "swap . .0", "inside the other");
}

#[test]
fn moving_an_argument_among_others_of_its_type_leaves_no_mark() {
    let f = "let f : Int -> Int -> Int -> Bool = ? in";
    gives(&format!("{f} f 1 2 3"), "move f.1.0.0 f.1.0.0.0 f.1", &format!("{f} f 2 3 1"));
    gives(&format!("{f} f 1 2 3"), "move f.1 f.1.0 f.1.0.0.0", &format!("{f} f 3 1 2"));
    gives(&format!("{f} f 1 2 3"), "move f.1 f.1.0.0 f.1.0.0.0", &format!("{f} f 2 3 1"));
}

#[test]
fn an_argument_that_moves_to_another_type_is_marked_until_it_moves_back() {
    let (f, script) = ("let f : Int -> Bool -> Int = ? in", "move .1 .1.0 .1.0.0");
    let marked = format!("{f} f {{ true : Bool / Int }} {{ 1 : Int / Bool }}");
    gives(&format!("{f} f 1 true"), script, &marked);
    gives(&marked, script, &format!("{f} f 1 true"));
}

#[test]
fn moving_a_parameter_moves_its_argument_at_every_full_call() {
    gives(
        "let f = fun a : Int => fun b : Bool => if b then a else f (f a b) true in f 1 false",
        "move a a.0 b.0",
        "let f = fun b : Bool => fun a : Int => if b then a else f true (f b a) in f false 1",
    );
    gives(
        "let f = fun a : Int => let k = 0 in fun b : Bool => fun c : Int => a in f 1 true ~9 2",
        "move c c.0 b",
        "let f = fun a : Int => let k = 0 in fun c : Int => fun b : Bool => a in f 1 2 ~9 true",
    );
    gives("(fun a => fun b => a) 1 true", "move b b.0 a", "(fun b => fun a => a) true 1");
}

#[test]
fn moving_a_parameter_adapts_only_the_uses_that_cannot_follow() {
    gives(
        "let f = fun a : Int => fun b : Bool => a in let g = f 1 in f 2 true",
        "move a a.0 b.0",
        "let f = fun b : Bool => fun a : Int => a in let g = (fun x1 => fun x2 => f x2 x1) 1 in f true 2",
    );
}

#[test]
fn a_partial_use_keeps_its_meaning_when_equal_types_change_places() {
    gives(
        "let f = fun a => fun b => a - b in f 5",
        "move a a.0 b.0",
        "let f = fun b => fun a => a - b in (fun x1 => fun x2 => f x2 x1) 5",
    );
}

#[test]
fn move_is_one_edit_whose_places_name_the_program_before_it() {
    let program = "let a = 1 in let b = 2 in let c = 3 in a + b + c";
    gives(program, "move . .1 .1.1", "let b = 2 in let a = 1 in let c = 3 in a + b + c");
    gives(program, "move . .1 .1.1; undo", program);
    refuses(program, "move . .1.1 .1", "into itself");
}

#[test]
fn fill_adds_hole_arguments_or_else_a_mark() {
    gives("(? : List Int)", "fill . cons 1", "cons 1 ?");
    gives("(? : Int)", "fill . head", "(head ? : Int)");
    gives("? + 1", "fill .0 not", "{ not : Bool -> Bool / Int } + 1");
    refuses("1 + 2", "fill .0 3", "only a hole");
    refuses("? + 2", "fill .0 y", "not bound");
}

#[test]
fn rename_never_changes_what_a_variable_refers_to() {
    gives(
        "fun x : Int => fun y : Int => x + y",
        "rename y x",
        "fun x : Int => fun x : Int => x#1 + x",
    );
    gives("fun x : Int => cons x nil", "rename x cons", "fun cons : Int => cons#1 cons nil");
    gives("fun x : Int => ($y : Int)", "rename x y", "fun y : Int => ($y : Int)");
    gives(
        "match nil with | nil => 0 | cons h t => h",
        "rename t `a b`; rename .2 x",
        "match nil with | nil => 0 | cons x `a b` => x",
    );
    refuses("fun x : Int => x", "rename x _", "binds nothing");
    refuses("match nil with | nil => 0 | cons h t => h", "rename . x", "2 binder");
}

#[test]
fn retype_finds_the_smallest_diff() {
    let program = "let f = fun x : Int => x in f 1";
    gives(
        program,
        "retype f Bool -> Int -> Int",
        "let f = fun _ : Bool => fun x : Int => x in f ? 1",
    );
    gives(
        program,
        "retype f Int -> Bool -> Int",
        "let f = fun x : Int => fun _ : Bool => x in f 1 ?",
    );
    gives(program, "retype f Int", "let f = ($x : Int) in f ~1");
    gives("fun x => x", "retype x Int -> Int", "fun x : Int -> Int => { x : Int -> Int / ?0 }");
}

#[test]
fn comments_stay_with_their_terms() {
    gives("/* a */ 1 /* b */ + 2", "insert .0 3 * @", "/* a */ 3 * (1 /* b */) + 2");
    gives("1 + /* two */ 2", "erase .1; fill .1 3", "1 + /* two */ 3");
    gives("? + /* two */ 2", "cut .1; paste .0", "(/* two */ 2) + ?");
    gives("let f = /* why */ fun x : Int => 1 in 0", "retype f Int", "let f = /* why */ 1 in 0");
}

#[test]
fn text_from_elsewhere_pastes_like_a_clip() {
    for mut editor in edited("fun x : Int => (x + 1) * ?", "copy .0.0") {
        let (text, hole) =
            (editor.clipboard().unwrap().text(editor.language()), ".0.1".parse().unwrap());
        assert_eq!(text, "($x : Int) + 1");
        editor.set_clipboard(&hole, &format!("{text} + y")).unwrap();
        editor.run("paste .0.1").unwrap();
        editor.set_clipboard(&hole, "if not @ then x else 0").unwrap();
        editor.run("paste .0.0.1").unwrap();
        let expected =
            "fun x : Int => (x + (if not { 1 : Int / Bool } then x else 0)) * (x + 1 + ($y : Int))";
        pantograph_tests::assert_same(&editor.program(), expected);
    }
}
