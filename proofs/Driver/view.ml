(* A state as the text that tests/model/view.rs describes, and writes for the Rust's states. *)

open Model

let out = Buffer.create 65536
let char = Buffer.add_char out
let text = Buffer.add_string out
let rec int = function O -> 0 | S n -> 1 + int n

let rec positive = function XH -> 1 | XO p -> 2 * positive p | XI p -> (2 * positive p) + 1
let integer = function Z0 -> 0 | Zpos p -> positive p | Zneg p -> - positive p

(* [string_of_int] would take most of the driver's time. *)
let rec digits n =
  if n >= 10 then digits (n / 10);
  char (Char.chr (Char.code '0' + (n mod 10)))

let tagged tag number = char tag; digits number
let bracketed item = function [] -> () | items -> char '('; List.iter item items; char ')'

let label = function
  | LInt -> char 'I'
  | LBool -> char 'B'
  | LList -> char 'L'
  | LArrow -> char '>'
  | Named n -> tagged 'N' (int n)
  | Unknown n -> tagged '?' (int n)

let rec tree (Tree (l, children)) = label l; bracketed tree children

let rec diff = function
  | Keep (l, children) -> label l; bracketed diff children
  | Plus (c, inner) -> step '+' c inner
  | Minus (c, inner) -> step '-' c inner
  | Replace (from, into) -> char '/'; tree from; tree into

and step sign (TreeStep (l, before, after)) inner =
  char sign; label l; bracketed tree before;
  char '['; diff inner; char ']';
  bracketed tree after

type variable = { level : int; name : name; ty : tree }

(* The variables by de Bruijn index, and the level of the next binder. *)
type scope = { variables : variable list; depth : int }

let bind name ty { variables; depth } =
  { variables = { level = depth; name; ty } :: variables; depth = depth + 1 }

let variable { level; name; _ } = tagged 'v' level; tagged 'n' (int name)

(* The scope inside a boundary, and each variable that it changes. *)
let rec cross up changes outside =
  match (changes, up, outside.variables) with
  | [], _, _ -> (outside, [])
  | (Add (x, ty) as change) :: rest, true, _ | (Remove (x, ty) as change) :: rest, false, _ ->
      let inside, changed = cross up rest outside in
      let inside = bind x ty inside in
      (inside, (List.hd inside.variables, change) :: changed)
  | change :: rest, _, v :: variables -> (
      let inside, changed = cross up rest { outside with variables } in
      let keeping v = { inside with variables = v :: inside.variables } in
      match change with
      | Same -> (keeping v, changed)
      | Retype d -> (keeping { v with ty = (if up then target d else source d) }, (v, change) :: changed)
      | Add (name, _) | Remove (name, _) -> (inside, ({ v with name }, change) :: changed))
  | _ :: _, _, [] -> failwith "a context diff is longer than its context"

let change (v, change) =
  variable v;
  match change with
  | Same -> ()
  | Retype d -> char ':'; diff d
  | Add (_, ty) -> char '+'; tree ty
  | Remove (_, ty) -> char '-'; tree ty

let role = function Rise -> "rise" | Seek -> "seek" | Echo -> "echo" | Fall -> "fall"

(* Only [tidy] asks whether a hole is new, and without it the Rust does not record that. *)
let head rules = function
  | Free x -> tagged '$' (int x)
  | Integer n -> char '#'; text (string_of_int (integer n))
  | Hole true when rules Tidy -> text "new"
  | h -> tagged 'r' (int (row_of h))

let rec term language rules scope t =
  let has_type ty = char ':'; tree ty in
  char '{';
  (match t with
  | Var i ->
      let v = List.nth scope.variables (int i) in
      variable v; has_type v.ty
  | Bounded (b, inner) ->
      let inside, changed = cross (is_up b.role_of) b.context_of scope in
      text (role b.role_of); char ' ';
      List.iter change (List.sort (fun (v, _) (w, _) -> compare v.level w.level) changed);
      char '|'; diff b.diff_of;
      has_type (type_of language [] t);
      term language rules inside inner
  | Node (h, instance, children) ->
      let form = form_of language h in
      let binders = List.combine (names_of h) (List.map (instantiate instance) form.binders) in
      let enter b scope = let x, ty = List.nth binders (int b) in bind x ty scope in
      let child (premise : premise) = term language rules (List.fold_right enter premise.scope scope) in
      head rules h;
      List.iter (fun (x, ty) -> tagged 'n' (int x); tree ty) binders;
      has_type (instantiate instance form.conclusion);
      List.iter2 child form.premises children);
  char '}'

let written write value = Buffer.clear out; write value; Buffer.contents out
let state language rules = written (term language rules { variables = []; depth = 0 })

let rule = function
  | PropagateDown -> "PropagateDown"
  | PropagateUp -> "PropagateUp"
  | PropagateVar1 -> "PropagateVar1"
  | PropagateVar2 -> "PropagateVar2"
  | InsertAbs -> "InsertAbs"
  | DeleteAbsDown -> "DeleteAbsDown"
  | DeleteAbsUp -> "DeleteAbsUp"
  | InsertApp -> "InsertApp"
  | DisplaceApp -> "DisplaceApp"
  | DeleteApp -> "DeleteApp"
  | LocalToFree -> "LocalToFree"
  | FreeToLocal -> "FreeToLocal"
  | IdentityDown -> "IdentityDown"
  | IdentityUp -> "IdentityUp"
  | Interchange1 -> "Interchange1"
  | Interchange2 -> "Interchange2"
  | NeutralErrorDown -> "NeutralErrorDown"
  | NeutralErrorUp -> "NeutralErrorUp"
  | FallthroughErrorDown -> "FallthroughErrorDown"
  | FallthroughErrorUp -> "FallthroughErrorUp"
