(* Answers the questions of tests/model with the extracted code. The input is a table of typing
   rules, the repairs that are on, and any number of questions. *)

open Model

let say = Printf.printf "%s %s\n"
let require holds objection = if not holds then say "objection" objection

let table language =
  let modules = [ (core, "Core"); (pairs, "Pairs"); (sums, "Sums") ] in
  say (string_of_bool (table_ok language))
    (Option.value (List.assoc_opt language modules) ~default:"other")

(* No theorem says that other rule sets than [repaired] halt. *)
let most_steps = 100_000

(* One run in a random order, with all the steps that each state offers. *)
let run language rules random program edit =
  let view = View.state language rules in
  let start = set_up language rules program edit in
  let ty = type_of language [] start in
  let rec continue taken state =
    require (check language [] state ty) "a state is ill typed";
    match steps language rules state with
    | [] -> Option.iter (fun program -> say "program" (view program)) (finish rules state)
    | _ when taken = most_steps -> say "objection" "the run is too long"
    | steps ->
        List.iter (fun (rule, next) -> say ("step " ^ View.rule rule) (view next)) steps;
        let choice = Random.State.int random (List.length steps) in
        say "take" (string_of_int choice);
        continue (taken + 1) (snd (List.nth steps choice))
  in
  require (check_program language program) "the program is ill typed";
  require (check_fit language program edit) "the edit does not fit";
  say "set-up" (view start);
  continue 0 start

let () =
  Read.load stdin;
  let language = Read.list Read.form in
  let repairs = Read.list Read.repair in
  let rules repair = List.memq repair repairs in
  while not (Read.is_done ()) do
    match Read.word () with
    | "table" -> table language
    | "check" -> Printf.printf "%b\n" (check_program language (Read.term ()))
    | "diffs" ->
        let first = Read.diff () in
        let results = [ compose first (Read.diff ()); flip first; narrow first ] in
        print_endline (String.concat " " (List.map (View.written View.diff) results))
    | ("run" | "run-and-normalise") as question ->
        let random = Random.State.make [| Read.int () |] in
        let program = Read.term () in
        let edit = Read.edit () in
        run language rules random program edit;
        if question = "run-and-normalise" then
          say "normalised" (View.state language rules (normalise language program edit));
        print_string "end\n"
    | other -> Read.unknown "a question" other
  done
