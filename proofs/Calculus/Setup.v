(** One-hole contexts, their diffs, and the three edit set-ups (§5.3). *)

From Pantograph Require Export Calculus.Diff.Compose Calculus.Typing Calculus.Rules.Actions.

(** A one-hole context [C]: its steps, innermost first. *)
Definition one_hole_context := list frame.

(** [C[t]] *)
Definition fill_all (C : one_hole_context) (t : term) : term := plug (map InForm C) t.

(** Child numbers, from the root down. *)
Definition path := list nat.

(** The [C] and the subterm for which [t] is [C[subterm]], with the hole at [p]. *)
Fixpoint focus (p : path) (t : term) : option (one_hole_context * term) :=
  match p, t with
  | [], _ => Some ([], t)
  | i :: p, Node h θ ts =>
      match nth_error ts i with
      | Some child =>
          option_map (fun '(C, t) => (C ++ [Frame h θ (firstn i ts) (skipn (S i) ts)], t))
            (focus p child)
      | None => None
      end
  | _, _ => None
  end.

Inductive edit :=
| Insert (place : path) (C : one_hole_context) (* [t] becomes [C[t]] *)
| Delete (place : path) (hole : path)          (* [C[t]] becomes [t]; [hole] starts at [place] *)
| Annotate (place : path) (δ : diff).          (* the annotation of a [fun] or [let] changes *)

Definition place_of (e : edit) : path :=
  match e with Insert place _ | Delete place _ | Annotate place _ => place end.

Section Setup.
  Variables (L : language) (R : rule_set).

  (** The variables that [C] binds at its hole, innermost first. *)
  Definition bound_by (C : one_hole_context) : list (name * tree) :=
    flat_map (fun '(Frame h θ before _) =>
      let f := form_of L h in
      map (fun b => (nth b (names_of h) blank, instantiate θ (nth b (binders f) (Con LInt []))))
        (scope (premise_of f (length before)))) C.

  Definition context_at (C : one_hole_context) : context := map snd (bound_by C).

  (** The [Δ] of [Δ ⊢ C : δ], from inside to outside: it removes what [C] binds. *)
  Definition context_diff_of (C : one_hole_context) : context_diff :=
    map (fun '(x, A) => Remove x A) (bound_by C).

  Definition step_diff (step : frame) : diff :=
    let 'Frame h θ before _ := step in
    let inner := instantiate θ (child_type (form_of L h) (length before)) in
    let outer := instantiate θ (conclusion (form_of L h)) in
    match h, before with
    | Fun _, _ => Plus (Param (meta θ 0)) (identity inner)
    | App, [] => Minus (Param (meta θ 0)) (identity outer)
    | _, _ => if tree_eq_dec inner outer then identity inner else Replace inner outer
    end.

  (** The [δ] of [Δ ⊢ C : δ], for a hole of type [T]: the diffs of the steps, composed from the
      inside out. *)
  Definition type_diff_of (C : one_hole_context) (T : tree) : diff :=
    let δ := match map step_diff C with [] => identity T | d :: ds => fold_left compose ds d end in
    if R Narrow then narrow δ else δ.

  Definition rise (δ : diff) : term -> term := Bounded (Boundary Rise [] δ).

  (** [↑{C[↓{t}[flip Δ ⊢ id]]}[id ⊢ δ]], for [t] of type [T]. *)
  Definition set_up_insert (C : one_hole_context) (t : term) (T : tree) : term :=
    rise (type_diff_of C T) (fill_all C (fall (flip_context (context_diff_of C)) (identity T) t)).

  (** [↑{↓{t}[Δ ⊢ id]}[id ⊢ flip δ]], in place of [C[t]]. *)
  Definition set_up_delete (C : one_hole_context) (t : term) (T : tree) : term :=
    rise (flip (type_diff_of C T)) (fall (context_diff_of C) (identity T) t).

  (** [↑{fun x : δ.2 => ↓{t}[id, x : δ ⊢ id]}[id ⊢ δ -> id]], or
      [let x : δ.2 = ↓{t₁}[id, x : δ ⊢ δ] in ↓{t₂}[id, x : δ ⊢ id]]. *)
  Definition set_up_annotate (t : term) (δ : diff) : option term :=
    let Δ := extend δ [] in
    match t with
    | Node (Fun x) [_; B] [body] =>
        Some (rise (Keep LArrow [δ; identity B])
                (Node (Fun x) [target δ; B] [fall Δ (identity B) body]))
    | Node (Let x) [_; B] [definition; body] =>
        Some (Node (Let x) [target δ; B] [fall Δ δ definition; fall Δ (identity B) body])
    | _ => None
    end.

  (** What takes the place of [t], which stands in [Γ]. *)
  Definition set_up_at (Γ : context) (t : term) (e : edit) : option term :=
    match e with
    | Insert _ C => Some (set_up_insert C t (type_of L Γ t))
    | Delete _ hole =>
        option_map (fun '(C, t) => set_up_delete C t (type_of L (context_at C ++ Γ) t))
          (focus hole t)
    | Annotate _ δ => set_up_annotate t δ
    end.

  (** The state in which an edit starts. An edit that finds no place starts nothing. *)
  Definition set_up (program : term) (e : edit) : term :=
    match focus (place_of e) program with
    | Some (around, t) =>
        match set_up_at (context_at around) t e with
        | Some state => fill_all around state
        | None => program
        end
    | None => program
    end.

  (** The edit fits its place. *)
  Definition fits (program : term) (e : edit) : Prop :=
    match focus (place_of e) program with
    | Some (around, t) =>
        let Γ := context_at around in
        match e with
        | Insert _ C =>
            let filled := fill_all C (Node (Hole false) [type_of L Γ t] []) in
            has_boundary filled = false /\ exists T, typed L Γ filled T
        | Delete _ hole => focus hole t <> None
        | Annotate _ δ =>
            match t with Node (Fun _ | Let _) θ _ => source δ = meta θ 0 | _ => False end
        end
    | None => False
    end.
End Setup.
