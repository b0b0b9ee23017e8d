(** The diffs on which composition is associative. On others it is not. *)

From Pantograph Require Export Calculus.Diff.Compose.

Definition label_of (c : tree_step) : label := let 'TreeStep l _ _ := c in l.

(** The diff has no replacement, and adds or removes each label [l] only with the hole at child
    [place l]: say [A -> □], but not also [□ -> B]. *)
Inductive regular (place : label -> nat) : diff -> Prop :=
| regular_keep l ds : Forall (regular place) ds -> regular place (Keep l ds)
| regular_plus c d : hole_of c = place (label_of c) -> regular place d -> regular place (Plus c d)
| regular_minus c d :
    hole_of c = place (label_of c) -> regular place d -> regular place (Minus c d).
