(** Terms. With boundaries in it, a term is a state of propagation. *)

From Coq Require Import BinNums.
From Pantograph Require Export Calculus.Language Calculus.Boundary.

(** What stands at a node: a row of the table, and what the node holds besides its children. *)
Inductive head :=
| Fun (x : name)
| Let (x : name)
| App
| Commented
| Error
| Hole (inserted : bool) (* whether Insert-App made it in this edit; only [tidy] asks *)
| Free (x : name)
| Integer (n : Z)
| Row (row : nat) (names : list name). (* any other form, with the names of its binders *)

(** As in §5.1, a node is a typing rule at an instance [θ] of its metavariables. *)
Inductive term :=
| Var (i : nat)
| Node (h : head) (θ : instance) (children : list term)
| Bounded (b : boundary) (t : term).

Definition row_of (h : head) : nat :=
  match h with
  | Fun _ => 0 | Let _ => 1 | App => 2 | Commented => 3 | Error => 6
  | Hole _ => 7 | Free _ => 8 | Integer _ => 9 | Row row _ => row
  end.

Definition names_of (h : head) : list name :=
  match h with Fun x | Let x => [x] | Row _ names => names | _ => [] end.

Definition form_of (L : language) (h : head) : form := nth (row_of h) L leaf_form.

(** Whether this is an application, ordinary or commented. *)
Definition applies (h : head) : bool := match h with App | Commented => true | _ => false end.
Definition is_app (h : head) : bool := match h with App => true | _ => false end.
Definition is_error (h : head) : bool := match h with Error => true | _ => false end.
Definition is_free (h : head) : bool := match h with Free _ => true | _ => false end.

Definition is_bounded (t : term) : bool := match t with Bounded _ _ => true | _ => false end.

Fixpoint has_boundary (t : term) : bool :=
  match t with
  | Var _ => false
  | Node _ _ ts => existsb has_boundary ts
  | Bounded _ _ => true
  end.

Fixpoint size (t : term) : nat :=
  match t with
  | Var _ => 1
  | Node _ _ ts => S (list_sum (map size ts))
  | Bounded _ t => S (size t)
  end.

(** A node without one of its children. *)
Record frame := Frame {
  frame_head : head; frame_instance : instance; before : list term; after : list term
}.

Definition fill (f : frame) (t : term) : term :=
  Node (frame_head f) (frame_instance f) (before f ++ t :: after f).

(** The number of the missing child. *)
Definition position (f : frame) : nat := length (before f).

(** What may stand directly around a term. *)
Inductive layer := InForm (f : frame) | InBoundary (b : boundary).

Definition wrap (t : term) (l : layer) : term :=
  match l with InForm f => fill f t | InBoundary b => Bounded b t end.

(** [t] in these layers, innermost first. *)
Definition plug (above : list layer) (t : term) : term := fold_left wrap above t.
