(** Trees over labels (§5.1). Types are trees. *)

From Pantograph Require Export Calculus.Lists.

Inductive label :=
| LInt
| LBool
| LList
| LArrow
| Named (n : nat)     (* a type constructor from a language file *)
| Unknown (n : nat).  (* [?n]: to the step rules, an atom *)

(** [s ::= l s…] *)
Inductive tree := Tree (l : label) (children : list tree).

(** [c ::= l s… □ s…]: one step of a one-hole context over trees. *)
Inductive tree_step := TreeStep (l : label) (before after : list tree).

Notation Int := (Tree LInt []).
Notation Arrow A B := (Tree LArrow [A; B]).

(** [A -> □] *)
Notation Param A := (TreeStep LArrow [A] []).

(** [c[s]] *)
Definition plug_tree (c : tree_step) (s : tree) : tree :=
  let 'TreeStep l before after := c in Tree l (before ++ s :: after).

Definition as_parameter (c : tree_step) : option tree :=
  match c with Param A => Some A | _ => None end.

Definition label_eq_dec (l l' : label) : {l = l'} + {l <> l'}.
Proof. decide equality; apply Nat.eq_dec. Defined.

Fixpoint tree_eq_dec (s s' : tree) : {s = s'} + {s <> s'}.
Proof. decide equality; [apply (list_eq_dec tree_eq_dec) | apply label_eq_dec]. Defined.

Definition tree_step_eq_dec (c c' : tree_step) : {c = c'} + {c <> c'}.
Proof. decide equality; try apply (list_eq_dec tree_eq_dec); apply label_eq_dec. Defined.

(** The name of a variable. It matters only to free variables. *)
Definition name := nat.

(** [_], the name that Insert-Abs gives. *)
Definition blank : name := 0.
