(** The invariant of reachable states: Lemma 1 and Properties 1 and 2 of Appendix B, as a grammar.
    Identity boundaries may stand anywhere. *)

From Pantograph Require Export Calculus.Term.

(** Every boundary is the identity. *)
Inductive still : term -> Prop :=
| still_var i : still (Var i)
| still_node h θ ts : Forall still ts -> still (Node h θ ts)
| still_idle b t : is_idle b = true -> still t -> still (Bounded b t).

(** The identity, a fall, or an echo that changes only a type. *)
Definition down_like (b : boundary) : Prop :=
  is_idle b = true \/ role_of b = Fall \/ role_of b = Echo /\ context_of b = [].

(** Every boundary is down-like. *)
Inductive calm : term -> Prop :=
| calm_var i : calm (Var i)
| calm_node h θ ts : Forall calm ts -> calm (Node h θ ts)
| calm_bounded b t : down_like b -> calm t -> calm (Bounded b t).

(** The diffs change only a type, or only the type of one variable. *)
Definition one_change (Δ : context_diff) (δ : diff) : Prop :=
  Δ = [] \/ is_identity δ = true /\ exists i δ', Δ = only i δ'.

(** If there is an up-like boundary, it is the only one and comes first in preorder. *)
Inductive orderly : term -> Prop :=
| orderly_calm t : calm t -> orderly t
| orderly_rise Δ δ t : one_change Δ δ -> calm t -> orderly (Bounded (Boundary Rise Δ δ) t)
| orderly_seek δ t : still t -> orderly (Bounded (Boundary Seek [] δ) t)
| orderly_idle b t : is_idle b = true -> orderly t -> orderly (Bounded b t)
| orderly_node h θ before t after :
    Forall still before -> orderly t -> Forall calm after ->
    orderly (Node h θ (before ++ t :: after)).
