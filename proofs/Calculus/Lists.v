(** The few list functions that the standard library lacks. *)

From Coq Require Export Bool List Arith.
Export ListNotations.

(* The function stays outside each fixpoint, so that trees can recur through them. *)
Section Zips.
  Context {A B C : Type} (f : A -> B -> C) (p : A -> B -> bool) (g : nat -> A -> B).

  Fixpoint map2 (xs : list A) (ys : list B) : list C :=
    match xs, ys with
    | x :: xs, y :: ys => f x y :: map2 xs ys
    | _, _ => []
    end.

  Fixpoint forallb2 (xs : list A) (ys : list B) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => p x y && forallb2 xs ys
    | _, _ => false
    end.

  (** [map], with the elements numbered from [i]. *)
  Fixpoint map_from (i : nat) (xs : list A) : list B :=
    match xs with
    | [] => []
    | x :: xs => g i x :: map_from (S i) xs
    end.
End Zips.

Fixpoint first_some {A B} (f : A -> option B) (xs : list A) : option B :=
  match xs with
  | [] => None
  | x :: xs => match f x with Some y => Some y | None => first_some f xs end
  end.

Definition is_nil {A} (xs : list A) : bool := match xs with [] => true | _ => false end.
