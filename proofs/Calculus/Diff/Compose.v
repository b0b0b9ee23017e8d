(** Composition of diffs (§5.2). *)

From Pantograph Require Export Calculus.Diff.Diff.

Definition hole_of (c : tree_step) : nat := let 'TreeStep _ before _ := c in length before.

(** The step made of one endpoint of the children of [l ds…] other than number [hole]. *)
Definition siblings (endpoint : diff -> tree) (l : label) (ds : list diff) (hole : nat) :=
  TreeStep l (map endpoint (firstn hole ds)) (map endpoint (skipn (S hole) ds)).

(** [d ∘ e]: first [d], then [e]. The numbers are those of the paper's clauses. The paper prints
    the inner composition of the sixth in an order whose endpoints do not meet; here they do. *)
Fixpoint compose (d : diff) : diff -> diff :=
  fix after_d (e : diff) : diff :=
    let replacement := Replace (source d) (target e) in (* 7 *)
    match d, e with
    | Keep l ds, Keep _ es => Keep l (map2 compose ds es) (* 1 *)
    | Plus c d', Minus c' e' =>
        if tree_step_eq_dec c c' then compose d' e' (* 2 *) else replacement
    | _, Plus c e' => Plus c (after_d e') (* 3 *)
    | Minus c d', _ => Minus c (compose d' e) (* 4 *)
    | Plus c d', Keep l es => (* 5 *)
        match nth_error es (hole_of c) with
        | Some e' => Plus (siblings target l es (hole_of c)) (compose d' e')
        | None => replacement
        end
    | Keep l ds, Minus c e' => (* 6 *)
        match nth_error (map compose ds) (hole_of c) with
        | Some after_child => Minus (siblings source l ds (hole_of c)) (after_child e')
        | None => replacement
        end
    | _, _ => replacement
    end.
