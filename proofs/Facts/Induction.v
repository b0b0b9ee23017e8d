(** Induction over the types whose children are lists. *)

From Pantograph Require Import Calculus.Term.

Section Children.
  Context {A : Type} {P : A -> Prop} (each : forall x, P x).

  Fixpoint every (xs : list A) : Forall P xs :=
    match xs with [] => Forall_nil P | x :: xs => Forall_cons x (each x) (every xs) end.
End Children.

Lemma tree_induction (P : tree -> Prop) :
  (forall l ss, Forall P ss -> P (Tree l ss)) -> forall s, P s.
Proof. intros Hnode. fix IH 1. intros [l ss]. apply Hnode, (every IH). Qed.

Lemma pattern_induction (P : pattern -> Prop) :
  (forall m, P (Meta m)) -> (forall l ps, Forall P ps -> P (Con l ps)) -> forall p, P p.
Proof. intros Hmeta Hcon. fix IH 1. intros [m | l ps]; [apply Hmeta | apply Hcon, (every IH)]. Qed.

Lemma diff_induction (P : diff -> Prop) :
  (forall l ds, Forall P ds -> P (Keep l ds)) ->
  (forall c d, P d -> P (Plus c d)) -> (forall c d, P d -> P (Minus c d)) ->
  (forall s s', P (Replace s s')) -> forall d, P d.
Proof.
  intros Hkeep Hplus Hminus Hreplace. fix IH 1. intros [l ds | c d | c d | s s'].
  - apply Hkeep, (every IH).
  - apply Hplus, IH.
  - apply Hminus, IH.
  - apply Hreplace.
Qed.

Lemma term_induction (P : term -> Prop) :
  (forall i, P (Var i)) -> (forall h θ ts, Forall P ts -> P (Node h θ ts)) ->
  (forall b t, P t -> P (Bounded b t)) -> forall t, P t.
Proof.
  intros Hvar Hnode Hbounded. fix IH 1. intros [i | h θ ts | b t].
  - apply Hvar.
  - apply Hnode, (every IH).
  - apply Hbounded, IH.
Qed.
