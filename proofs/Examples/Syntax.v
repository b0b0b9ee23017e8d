(** Writing programs of the core language with names, and without the instance of each rule.
    Nothing here is trusted: each example goes through the type checker. *)

From Coq Require Import String BinNums.
From Pantograph Require Export Calculus.Interpreter.
From Pantograph Require Languages.Core.

Notation core := Core.table.
Notation Bool := (Tree LBool []).
Notation List A := (Tree LList [A]).
Notation "A --> B" := (Arrow A B) (at level 60, right associativity).

(** A term, given the variables in scope. *)
Definition written := list (name * tree) -> term.

Definition closed (t : written) : term := t [].

Definition type_in (scope : list (name * tree)) (t : written) : tree :=
  type_of core (map snd scope) (t scope).

Fixpoint index_of {A} (is_it : A -> bool) (xs : list A) : nat :=
  match xs with x :: xs => if is_it x then 0 else S (index_of is_it xs) | [] => 0 end.

Definition row (rule : string) : list name -> head :=
  Row (index_of (fun '(other, _) => String.eqb rule other) Core.rules).

Definition var (x : name) : written := fun scope => Var (index_of (fun '(y, _) => x =? y) scope).

Definition fun_ (x : name) (A : tree) (body : written) : written := fun scope =>
  let inside := (x, A) :: scope in Node (Fun x) [A; type_in inside body] [body inside].

Definition let_ (x : name) (A : tree) (definition body : written) : written := fun scope =>
  let inside := (x, A) :: scope in
  Node (Let x) [A; type_in inside body] [definition inside; body inside].

Definition apply (f a : written) : written := fun scope =>
  let 'Tree _ θ := type_in scope f in Node App θ [f scope; a scope].

Definition comment (f a : written) : written := fun scope =>
  Node Commented [type_in scope f; type_in scope a] [f scope; a scope].

Infix "@" := apply (at level 20, left associativity).
Infix "@~" := comment (at level 20, left associativity).

(** [match l with | nil => empty | cons h t => nonempty] *)
Definition match_ (l empty : written) (h t : name) (nonempty : written) : written := fun scope =>
  let 'Tree _ element := type_in scope l in
  let A := meta element 0 in
  Node (row "match" [h; t]) [A; type_in scope empty]
    [l scope; empty scope; nonempty ((t, List A) :: (h, A) :: scope)].

(** [{ t : its type / B }] *)
Definition error (t : written) (B : tree) : written := fun scope =>
  Node Error [type_in scope t; B] [t scope].

Definition leaf (h : head) (θ : instance) : written := fun _ => Node h θ [].

Definition hole (A : tree) := leaf (Hole false) [A].
Definition free (x : name) (A : tree) := leaf (Free x) [A].
Definition integer (n : Z) := leaf (Integer n) [].
Definition true_ := leaf (row "true" []) [].
Definition false_ := leaf (row "false" []) [].
Definition not_ := leaf (row "not" []) [].
Definition nil_ (A : tree) := leaf (row "nil" []) [A].
Definition cons_ (A : tree) := leaf (row "cons" []) [A].

(** The one-hole context [fun x : A => □], for a hole of type [B]. *)
Definition under_fun (x : name) (A B : tree) : one_hole_context := [Frame (Fun x) [A; B] [] []].

(** The step [□ < t]. *)
Definition less_than (t : term) : frame := Frame (row "<" []) [] [] [t].
