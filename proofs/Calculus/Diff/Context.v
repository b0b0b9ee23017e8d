(** Contexts [Γ] and their diffs [Δ].

    Variables are de Bruijn indices, so both lists have the innermost variable first. A variable
    inside [↓{…}[Δ ⊢ δ]] is an index into [Δ.1], and is renumbered when the boundary reaches it. *)

From Pantograph Require Export Calculus.Diff.Diff.

Definition context := list tree.

(** What happens to one variable. *)
Inductive change :=
| Same                          (* [Δ, x : id] *)
| Retype (δ : diff)             (* [Δ, x : δ] *)
| Add (x : name) (A : tree)     (* [+[Δ, x : A]] *)
| Remove (x : name) (A : tree). (* [-[Δ, x : A]] *)

(** Variables past the end of the list stay the same, so [[]] is the identity on any context. *)
Definition context_diff := list change.

(** [Δ, x : δ]. It keeps the identity as [[]]. *)
Definition extend (δ : diff) (Δ : context_diff) : context_diff :=
  if is_identity δ then (if is_nil Δ then [] else Same :: Δ) else Retype δ :: Δ.

(** [Δ] under binders with these diffs, innermost first. *)
Definition extend_all (δs : list diff) (Δ : context_diff) : context_diff := fold_right extend Δ δs.

Definition flip_change (c : change) : change :=
  match c with
  | Same => Same
  | Retype δ => Retype (flip δ)
  | Add x A => Remove x A
  | Remove x A => Add x A
  end.

Definition flip_context : context_diff -> context_diff := map flip_change.

(** [Δ] goes from the first context to the second. *)
Inductive relates : context_diff -> context -> context -> Prop :=
| relates_nil Γ : relates [] Γ Γ
| relates_same Δ Γ Γ' A : relates Δ Γ Γ' -> relates (Same :: Δ) (A :: Γ) (A :: Γ')
| relates_retype Δ Γ Γ' δ :
    relates Δ Γ Γ' -> relates (Retype δ :: Δ) (source δ :: Γ) (target δ :: Γ')
| relates_add Δ Γ Γ' x A : relates Δ Γ Γ' -> relates (Add x A :: Δ) Γ (A :: Γ')
| relates_remove Δ Γ Γ' x A : relates Δ Γ Γ' -> relates (Remove x A :: Δ) (A :: Γ) Γ'.

(** What becomes of a variable of [Δ.1]. [j] is its index in [Δ.2]. *)
Inductive fate := Kept (j : nat) | Retyped (j : nat) (δ : diff) | Removed (x : name) (A : tree).

Definition further (f : fate) : fate :=
  match f with Kept j => Kept (S j) | Retyped j δ => Retyped (S j) δ | Removed _ _ => f end.

Fixpoint fate_of (Δ : context_diff) (i : nat) : fate :=
  match Δ, i with
  | [], _ => Kept i
  | Add _ _ :: Δ, _ => further (fate_of Δ i)
  | Same :: _, 0 => Kept 0
  | Retype δ :: _, 0 => Retyped 0 δ
  | Remove x A :: _, 0 => Removed x A
  | Remove _ _ :: Δ, S i => fate_of Δ i
  | _ :: Δ, S i => further (fate_of Δ i)
  end.

(** The index in [Δ.2] of the innermost [x : A] that [Δ] adds. *)
Fixpoint find_added (Δ : context_diff) (x : name) (A : tree) : option nat :=
  match Δ with
  | [] => None
  | Add y B :: Δ =>
      if (x =? y) && (if tree_eq_dec A B then true else false) then Some 0
      else option_map S (find_added Δ x A)
  | Remove _ _ :: Δ => find_added Δ x A
  | _ :: Δ => option_map S (find_added Δ x A)
  end.

(** The diff that changes variable [i] by [δ], and no other. *)
Definition only (i : nat) (δ : diff) : context_diff := repeat Same i ++ [Retype δ].

(** [Δ], with [δ] for variable [i] of [Δ.1]. *)
Fixpoint retype (Δ : context_diff) (i : nat) (δ : diff) : context_diff :=
  match Δ, i with
  | [], _ => only i δ
  | Add x A :: Δ, _ => Add x A :: retype Δ i δ
  | _ :: Δ, 0 => Retype δ :: Δ
  | c :: Δ, S i => c :: retype Δ i δ
  end.

(** Undoes [extend_all], for binders of these types. It fails if [Δ] adds or removes one. *)
Fixpoint split_binders (types : list tree) (Δ : context_diff) : option (list diff * context_diff) :=
  match types with
  | [] => Some ([], Δ)
  | A :: types =>
      let rest δ := option_map (fun '(δs, Δ') => (δ :: δs, Δ')) (split_binders types (tl Δ)) in
      match hd Same Δ with
      | Same => rest (identity A)
      | Retype δ => rest δ
      | _ => None
      end
  end.
