(** The measure that every step lowers: the [ascent], and then the [weight].

    It is not the measure of Appendix B.1, which does not fall. Both parts are natural numbers that
    are computed from those of the subterms, so it is enough that each rule lowers them. *)

From Pantograph Require Export Facts.Contracts.

(** * Ascent

    The *spine* of a term runs through boundaries, errors, and the functions of applications. Only
    a boundary with a [lift] can leave a child off the spine, and doing so lowers the ascent. *)

(** A seek may turn into a rise. No run makes an echo that changes a context, but counting it as a
    rise spares the proof an invariant. *)
Definition lift (b : boundary) : nat :=
  match role_of b with
  | Seek => 2
  | Rise => 1
  | Echo => if is_nil (context_of b) then 0 else 1
  | Fall => 0
  end.

(** A rise off the spine counts 4: more than the rise and the seek that it leaves behind. *)
Fixpoint ascent (t : term) : nat :=
  match t with
  | Bounded b t => lift b + ascent t
  | Node h _ (first :: rest) =>
      (if on_spine h 0 then 1 else 4) * ascent first + 4 * list_sum (map ascent rest)
  | _ => 0
  end.

(** * Weight *)

(** The greatest number of changes on one path of a diff. *)
Fixpoint rank (d : diff) : nat :=
  match d with
  | Keep _ ds => list_max (map rank ds)
  | Plus _ d | Minus _ d => S (rank d)
  | Replace _ _ => 1
  end.

Fixpoint context_rank (Δ : context_diff) : nat :=
  match Δ with
  | [] => 0
  | Retype δ :: Δ => max (rank δ) (context_rank Δ)
  | _ :: Δ => context_rank Δ
  end.

(** A boundary sends on, and reflects, no boundary stronger than itself. *)
Definition strength (b : boundary) : nat :=
  S (max (rank (diff_of b)) (context_rank (context_of b))).

(** The strength of the boundaries on the spine. It bounds what may still climb out of the term,
    and from there fall into the arguments that it is applied to. *)
Fixpoint echoes (t : term) : nat :=
  match t with
  | Bounded b t => strength b + echoes t
  | Node h _ (first :: _) => if on_spine h 0 then echoes first else 0
  | _ => 0
  end.

(** One cost pays for eight lesser ones. *)
Definition cost (n : nat) : nat := 8 ^ n.

(** The forms that a step inserts. No echo starts at them, so they can be cheap. *)
Definition is_plain (h : head) : bool :=
  match h with Fun _ | App | Commented | Error | Hole _ => true | _ => false end.

(** The work left in [t], if boundaries of total strength [load] are still to fall into it.

    The rank in a boundary's cost pays for the forms that it may insert, and the cost of a child
    for the boundaries that will be put on it. An argument takes the load twice: once directly, and
    once as an echo from the head of the spine. *)
Fixpoint weight (t : term) (load : nat) : nat :=
  let child load t := cost (2 * load + echoes t) + weight t load in
  match t with
  | Var _ => cost (4 * load)
  | Bounded b inner =>
      if is_up (role_of b)
      then cost (4 * load + 2 * echoes t + rank (diff_of b)) + weight inner load
      else cost (2 * load + echoes t + rank (diff_of b)) + weight inner (load + strength b)
  | Node h _ ts =>
      cost ((if is_plain h then 2 else 4) * load) +
      match ts with
      | [] => 0
      | first :: rest => child load first + list_sum (map (child (2 * load + echoes t)) rest)
      end
  end.

(** * The order *)

Definition lighter (t' t : term) : Prop :=
  echoes t' <= echoes t /\ forall load, weight t' load < weight t load.

Definition smaller (t' t : term) : Prop :=
  ascent t' < ascent t \/ ascent t' <= ascent t /\ lighter t' t.
