(** Composition is not associative, against the theorem of §5.2. *)

From Pantograph Require Import Calculus.Diff.Compose.

Theorem composition_is_not_associative :
  exists a b c, target a = source b /\ target b = source c /\
                compose (compose a b) c <> compose a (compose b c).
Proof.
  exists (Minus (Param Int) (identity Int)), (Plus (Param Int) (identity Int)),
         (Replace (Arrow Int Int) (Tree LBool [])).
  repeat split. discriminate.
Qed.
