(** The side conditions of the step rules. *)

From Pantograph Require Export Calculus.Term Calculus.Rules.Repairs.

(** A boundary [{t}[Δ ⊢ δ]] in a state: what stands above it, innermost first, and its [t]. *)
Record site := Site { above : list layer; boundary_of : boundary; inner : term }.

(** Whether the place is a function position, looking through boundaries. *)
Fixpoint is_function (above : list layer) : bool :=
  match above with
  | [] => false
  | InForm f :: _ => applies (frame_head f) && is_nil (before f)
  | InBoundary _ :: above => is_function above
  end.

(** Whether [t] is a neutral form (§5.5, Appendix B): a head, applied to any number of arguments,
    with boundaries anywhere between. The repairs choose what may be a head. *)
Fixpoint is_neutral (L : language) (R : rule_set) (t : term) : bool :=
  match t with
  | Var _ => true
  | Bounded _ t | Node (App | Commented) _ (t :: _) => is_neutral L R t
  | Node (Free _) _ _ => R FreeNeutral
  | Node h _ _ =>
      let f := form_of L h in
      let has_function_type := match conclusion f with Con LArrow _ => true | _ => false end in
      negb (R Builtins) && (is_nil (premises f) && has_function_type || has_nonlinear_conclusion f)
  end.

Definition function_has_boundary (t : term) : bool :=
  match t with Node h _ (function :: _) => applies h && has_boundary function | _ => false end.

(** None of the three clauses of [wait] holds the boundary back. *)
Definition is_ready (s : site) : bool :=
  (* 1. A down boundary with a type diff waits while [t] holds a boundary. *)
  if carries_type_down (boundary_of s) then negb (has_boundary (inner s)) else
  match role_of (boundary_of s), above s with
  (* 2. Any down boundary waits outside an application while the function holds a boundary. *)
  | (Fall | Seek), _ => negb (function_has_boundary (inner s))
  (* 3. An echo waits directly inside another boundary, unless that one waits by clause 1. *)
  | Echo, InBoundary outer :: _ => carries_type_down outer
  | _, _ => true
  end.

(** Whether the frame is an error boundary whose outer type is [δ.2]. *)
Definition resolves_error (f : frame) (δ : diff) : bool :=
  is_error (frame_head f) && is_nil (before f) &&
  if tree_eq_dec (meta (frame_instance f) 1) (target δ) then true else false.

(** Whether the frame is [□ t]. *)
Definition is_applied (f : frame) : bool := is_app (frame_head f) && is_nil (before f).

Inductive condition :=
| TypeChanges       (* [δ] is not the identity *)
| OnNeutral         (* [t] is a neutral form *)
| NotFunction       (* the boundary is not in function position *)
| IsFall
| IsEcho
| EchoOrApplied     (* it is an echo, or is itself the function of an ordinary application *)
| Unblocked         (* a form, not another boundary or the root, is next on its way *)
| OnError           (* [t] is an error boundary *)
| ResolvesError     (* it is directly inside an error boundary whose outer type is [δ.2] *)
| KeepsFreeVariable (* if [t] is a free variable, [δ] is the identity *)
| Ready.

Definition holds (L : language) (R : rule_set) (s : site) (c : condition) : bool :=
  let 'Site above (Boundary r _ δ) t := s in
  let parent_is test := match above with InForm f :: _ => test f | _ => false end in
  let head_is test := match t with Node h _ _ => test h | _ => false end in
  match c with
  | TypeChanges => negb (is_identity δ)
  | OnNeutral => is_neutral L R t
  | NotFunction => negb (is_function above)
  | IsFall => is_fall r
  | IsEcho => is_echo r
  | EchoOrApplied => is_echo r || parent_is is_applied
  | Unblocked => if is_up r then parent_is (fun _ => true) else negb (is_bounded t)
  | OnError => head_is is_error
  | ResolvesError => parent_is (fun f => resolves_error f δ)
  | KeepsFreeVariable => is_identity δ || negb (head_is is_free)
  | Ready => is_ready s
  end.
