(** The termination measure of Appendix B.1: a multiset of triples (up-like, distance, count).

    Where the paper is silent, this takes the reading that favours it: boundaries add nothing to a
    depth or a length, and an identity boundary is less than any other. *)

From Coq Require Import Permutation.
From Pantograph Require Export Calculus.Interpreter.

Fixpoint depth (t : term) : nat :=
  match t with
  | Var _ => 1
  | Node _ _ ts => S (list_max (map depth ts))
  | Bounded _ t => depth t
  end.

(** The [n] of [x t₁ … tₙ]. *)
Fixpoint argument_count (t : term) : nat :=
  match t with
  | Node (App | Commented) _ (function :: _) => S (argument_count function)
  | Bounded _ t => argument_count t
  | _ => 0
  end.

(** The number of [+[A -> [δ]]] and [-[A -> [δ]]] in a diff. *)
Fixpoint count (d : diff) : nat :=
  match d with
  | Keep _ ds => list_sum (map count ds)
  | Plus c d | Minus c d => (if as_parameter c then 1 else 0) + count d
  | Replace _ _ => 0
  end.

(** The arguments that the term in these layers is applied to. *)
Fixpoint arguments_at (above : list layer) : list term :=
  match above with
  | InBoundary _ :: above => arguments_at above
  | InForm (Frame (App | Commented) _ [] arguments) :: above => arguments ++ arguments_at above
  | _ => []
  end.

Section Measure.
  Variable L : language.

  (** [length C]. An argument of the neutral form [x t₁ … tₙ] adds [2n], and any other step 1. *)
  Definition context_length (above : list layer) : nat :=
    list_sum (map (fun l =>
      match l with
      | InBoundary _ => 0
      | InForm (Frame (App | Commented) _ [function] _) =>
          if is_neutral L paper function then 2 * argument_count function else 1
      | InForm _ => 1
      end) above).

  (** Inside a neutral form, a boundary that changes only the type counts as its reverse. *)
  Definition looks_up (s : site) : bool :=
    let 'Site above (Boundary r Δ _) t := s in
    xorb (is_up r) ((is_up r || is_function above) && is_neutral L paper t && is_nil Δ).

  Definition distance (s : site) : nat :=
    match is_up (role_of (boundary_of s)), looks_up s with
    | false, false => depth (inner s)
    | true, true => context_length (above s)
    | false, true => 2 * argument_count (inner s) + context_length (above s)
    | true, false =>
        let arguments := arguments_at (above s) in length arguments + list_max (map depth arguments)
    end.

  (** The first part is 2 for an up-like boundary, 1 for a down-like one and 0 for the identity. *)
  Definition triple (s : site) : nat * nat * nat :=
    if is_idle (boundary_of s) then (0, 0, 0)
    else (if looks_up s then 2 else 1, distance s, count (diff_of (boundary_of s))).

  Definition printed_measure (state : term) : list (nat * nat * nat) := map triple (sites [] state).
End Measure.

(** The lexicographic order. *)
Definition lower (x y : nat * nat * nat) : Prop :=
  let '(a, b, c) := x in
  let '(a', b', c') := y in
  a < a' \/ a = a' /\ (b < b' \/ b = b' /\ c < c').

(** The multiset order: some triples are removed, and each new one is lower than one of those. *)
Definition falls (before after : list (nat * nat * nat)) : Prop :=
  exists kept removed new,
    Permutation before (removed ++ kept) /\ Permutation after (new ++ kept) /\
    removed <> [] /\ forall x, In x new -> exists y, In y removed /\ lower x y.
