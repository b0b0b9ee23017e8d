(** The [tidy] repair: removing marks that have nothing left to say. *)

From Pantograph Require Export Calculus.Term.

Definition is_hole (t : term) : bool := match t with Node (Hole _) _ _ => true | _ => false end.

(** Whether [t] is a hole of type [A] that Insert-App made in this edit. *)
Definition is_inserted_hole (t : term) (A : tree) : bool :=
  match t with
  | Node (Hole true) [B] _ => if tree_eq_dec B A then true else false
  | _ => false
  end.

Definition tidy_error (A B : tree) (t : term) : option term :=
  match t with
  (* { { t : A / B } : B / C }  ⇝  { t : A / C } *)
  | Node Error θ [t] => Some (Node Error [meta θ 0; B] [t])
  (* { t : A / A }  ⇝  t *)
  | _ => if tree_eq_dec A B then Some t else None
  end.

(** For [first ~a], where [a] has type [A]. *)
Definition tidy_commented (first a : term) (A : tree) : option term :=
  (* f ~?  ⇝  f *)
  if is_hole a then Some first else
  match first with
  (* f ? ~a  ⇝  f a *)
  | Node App θ [f; hole] => if is_inserted_hole hole A then Some (Node App θ [f; a]) else None
  | _ => None
  end.

Definition tidy_app (θ : instance) (first hole : term) : option term :=
  match first with
  (* f ~a ?  ⇝  f a *)
  | Node Commented θ' [f; a] =>
      if is_inserted_hole hole (meta θ' 1) then Some (Node App θ [f; a]) else None
  | _ => None
  end.

Definition tidy_root (t : term) : option term :=
  match t with
  | Node Error θ [t] => tidy_error (meta θ 0) (meta θ 1) t
  | Node Commented θ [first; a] => tidy_commented first a (meta θ 1)
  | Node App θ [first; hole] => tidy_app θ first hole
  | _ => None
  end.

(** [tidy_root] while it applies. Each use removes a node, so the size is enough [rounds]. *)
Fixpoint tidy_roots (rounds : nat) (t : term) : term :=
  match rounds, tidy_root t with
  | S rounds, Some tidier => tidy_roots rounds tidier
  | _, _ => t
  end.

Fixpoint without_idle_marks (t : term) : term :=
  match t with
  | Node h θ ts => let t := Node h θ (map without_idle_marks ts) in tidy_roots (size t) t
  | _ => t
  end.

Fixpoint forget_inserted (t : term) : term :=
  match t with
  | Node h θ ts => Node (match h with Hole _ => Hole false | _ => h end) θ (map forget_inserted ts)
  | _ => t
  end.

(** This program without idle marks, innermost first. *)
Definition tidy (t : term) : term := forget_inserted (without_idle_marks t).
