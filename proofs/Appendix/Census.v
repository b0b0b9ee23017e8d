(** The boundaries of a state, classified as in Appendix B. Up-like and down-like go by roles, and
    identity boundaries are left out, as they are in the paper's proofs. *)

From Pantograph Require Export Calculus.Interpreter Invariant.Orderly.

Definition is_live_up_like (b : boundary) : bool := is_up_like (role_of b) && negb (is_idle b).

Fixpoint count_up_like (t : term) : nat :=
  match t with
  | Var _ => 0
  | Node _ _ ts => list_sum (map count_up_like ts)
  | Bounded b t => Nat.b2n (is_live_up_like b) + count_up_like t
  end.

(** Whether the place is the function of an ordinary application, looking through boundaries. *)
Fixpoint is_applied_function (above : list layer) : bool :=
  match above with
  | [] => false
  | InForm f :: _ => is_applied f
  | InBoundary _ :: above => is_applied_function above
  end.

(** No fall enters a neutral form, but Delete-Abs ↓ can uncover one under a comment. So for a fall,
    only an ordinary application counts. *)
Definition in_neutral_form (L : language) (s : site) : bool :=
  is_neutral L repaired (inner s) &&
  match role_of (boundary_of s) with
  | Rise | Echo => true
  | Seek => is_function (above s)
  | Fall => is_applied_function (above s)
  end.

Definition is_form_or_idle (l : layer) : Prop :=
  match l with InForm _ => True | InBoundary b => is_idle b = true end.
