(** A language: a table of intrinsic typing rules (§5.1), as data. *)

From Pantograph Require Export Calculus.Tree.

(** A type with metavariables. *)
Inductive pattern := Meta (m : nat) | Con (l : label) (children : list pattern).

(** [Γ, binders… ⊢ type]. The scope lists indices into the form's binders, innermost first. *)
Record premise := Premise { scope : list nat; premise_type : pattern }.

(** A form's typing rule. The context [Γ] is implicit. *)
Record form := Form {
  metas : nat;            (* how many metavariables it has *)
  binders : list pattern; (* the type of each variable that it binds *)
  premises : list premise;
  conclusion : pattern
}.

Definition language := list form.

(** The types that a node gives to the metavariables of its rule. *)
Definition instance := list tree.

Definition meta (θ : instance) (m : nat) : tree := nth m θ Int.

Fixpoint instantiate (θ : instance) (p : pattern) : tree :=
  match p with Meta m => meta θ m | Con l ps => Tree l (map (instantiate θ) ps) end.

(* Typing keeps every index in range, so the defaults below are never looked at. *)
Definition premise_of (f : form) (j : nat) : premise :=
  nth j (premises f) (Premise [] (Con LInt [])).

(** The types of the variables in scope in child [j], innermost first. *)
Definition binders_over (f : form) (j : nat) : list pattern :=
  map (fun b => nth b (binders f) (Con LInt [])) (scope (premise_of f j)).

Definition child_type (f : form) (j : nat) : pattern := premise_type (premise_of f j).

Fixpoint metas_in (p : pattern) : list nat :=
  match p with Meta m => [m] | Con _ ps => flat_map metas_in ps end.

(** Whether a metavariable occurs twice in the conclusion, so that Propagate reflects there. *)
Definition has_nonlinear_conclusion (f : form) : bool :=
  let ms := metas_in (conclusion f) in length (nodup Nat.eq_dec ms) <? length ms.

(** The rows that a step rule or a set-up names. *)
Section NamedRows.
  Local Notation A := (Meta 0).
  Local Notation B := (Meta 1).
  Local Notation "p --> q" := (Con LArrow [p; q]) (at level 60).

  Definition fun_form := Form 2 [A] [Premise [0] B] (A --> B).
  Definition let_form := Form 2 [A] [Premise [0] A; Premise [0] B] B.
  Definition app_form := Form 2 [] [Premise [] (A --> B); Premise [] A] B.
  Definition commented_form := Form 2 [] [Premise [] A; Premise [] B] A.
  Definition error_form := Form 2 [] [Premise [] A] B.
  Definition leaf_form := Form 1 [] [] A. (* a hole, or a free variable *)
End NamedRows.

(** Each with its place in [core.rules]. *)
Definition named_rows : list (nat * form) :=
  [(0, fun_form); (1, let_form); (2, app_form); (3, commented_form);
   (6, error_form); (7, leaf_form); (8, leaf_form)].

Fixpoint pattern_eq_dec (p q : pattern) : {p = q} + {p <> q}.
Proof.
  decide equality; [apply Nat.eq_dec | apply (list_eq_dec pattern_eq_dec) | apply label_eq_dec].
Defined.

Definition form_eq_dec (f g : form) : {f = g} + {f <> g}.
Proof.
  repeat first [apply pattern_eq_dec | apply Nat.eq_dec | apply list_eq_dec | decide equality].
Defined.

(** All that the theorems need of a table: the rows that the rules name are the core's. *)
Definition table_ok (L : language) : bool :=
  forallb (fun '(row, f) =>
    match nth_error L row with
    | Some g => if form_eq_dec g f then true else false
    | None => false
    end) named_rows.
