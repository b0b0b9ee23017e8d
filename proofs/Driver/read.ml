(* Reads the model's values as tests/model/request.rs writes them. OCaml leaves the order of a
   constructor's arguments open, so each field is named before the next is read. *)

open Model

let words = Queue.create ()

let load channel =
  let source = Scanf.Scanning.from_channel channel in
  let rec next () =
    match Scanf.bscanf source " %s" Fun.id with
    | "" -> ()
    | word -> Queue.add word words; next ()
  in
  next ()

let is_done () = Queue.is_empty words
let word () = Queue.take words
let unknown what word = failwith (Printf.sprintf "`%s` is not %s" word what)
let int () = int_of_string (word ())

let nat () =
  let rec unary n = if n = 0 then O else S (unary (n - 1)) in
  unary (int ())

let integer () =
  let rec positive n =
    if n = 1 then XH else if n mod 2 = 0 then XO (positive (n / 2)) else XI (positive (n / 2))
  in
  match int () with 0 -> Z0 | n when n > 0 -> Zpos (positive n) | n -> Zneg (positive (-n))

let list item =
  let rec items n = if n = 0 then [] else let first = item () in first :: items (n - 1) in
  items (int ())

let label = function
  | "LInt" -> LInt
  | "LBool" -> LBool
  | "LList" -> LList
  | "LArrow" -> LArrow
  | "Named" -> Named (nat ())
  | "Unknown" -> Unknown (nat ())
  | other -> unknown "a label" other

let rec tree () = let l = label (word ()) in Tree (l, list tree)

let rec pattern () =
  match word () with
  | "Meta" -> Meta (nat ())
  | other -> let l = label other in Con (l, list pattern)

let premise () = let scope = list nat in { scope; premise_type = pattern () }

let form () =
  let metas = nat () in
  let binders = list pattern in
  let premises = list premise in
  { metas; binders; premises; conclusion = pattern () }

let repair () =
  match word () with
  | "wait" -> Wait
  | "roles" -> Roles
  | "insert-app" -> InsertAppOnlyApplied
  | "keep-abs" -> KeepAbs
  | "builtins" -> Builtins
  | "free-neutral" -> FreeNeutral
  | "narrow" -> Narrow
  | "absorb" -> Absorb
  | "tidy" -> Tidy
  | "fallthrough-context" -> FallthroughContext
  | other -> unknown "a repair" other

let tree_step () =
  let l = label (word ()) in
  let before = list tree in
  TreeStep (l, before, list tree)

let rec diff () =
  match word () with
  | "Keep" -> let l = label (word ()) in Keep (l, list diff)
  | "Plus" -> let c = tree_step () in Plus (c, diff ())
  | "Minus" -> let c = tree_step () in Minus (c, diff ())
  | "Replace" -> let from = tree () in Replace (from, tree ())
  | other -> unknown "a diff" other

let head () =
  match word () with
  | "Fun" -> Fun (nat ())
  | "Let" -> Let (nat ())
  | "App" -> App
  | "Commented" -> Commented
  | "Error" -> Error
  | "Hole" -> Hole (bool_of_string (word ()))
  | "Free" -> Free (nat ())
  | "Integer" -> Integer (integer ())
  | "Row" -> let row = nat () in Row (row, list nat)
  | other -> unknown "a head" other

let rec term () =
  match word () with
  | "Var" -> Var (nat ())
  | "Node" ->
      let h = head () in
      let instance = list tree in
      Node (h, instance, list term)
  | other -> unknown "a term" other

let frame () =
  let frame_head = head () in
  let frame_instance = list tree in
  let before = list term in
  { frame_head; frame_instance; before; after = list term }

let edit () =
  let kind = word () in
  let place = list nat in
  match kind with
  | "Insert" -> Insert (place, List.rev (list frame))
  | "Delete" -> Delete (place, list nat)
  | "Annotate" -> Annotate (place, diff ())
  | other -> unknown "an edit" other
