(** A type checker for states, and tests for the hypotheses of the theorems. [TypeCheckCorrect.v]
    shows that each decides what it is named for. *)

From Pantograph Require Export Calculus.Interpreter.

Definition same_tree (s s' : tree) : bool := if tree_eq_dec s s' then true else false.

(** The context inside a boundary with [Δ] that stands in [Γ], if [Δ] fits there. *)
Fixpoint context_inside (up : bool) (Δ : context_diff) (Γ : context) : option context :=
  match Δ with
  | [] => Some Γ
  | c :: Δ =>
      let replacing (outer : tree) (inner : context) :=
        match Γ with
        | A :: Γ => if tree_eq_dec A outer then option_map (app inner) (context_inside up Δ Γ) else None
        | [] => None
        end in
      match c, up with
      | Same, _ => replacing (hd Int Γ) [hd Int Γ]
      | Retype δ, false => replacing (target δ) [source δ]
      | Retype δ, true => replacing (source δ) [target δ]
      | Add _ A, false | Remove _ A, true => replacing A []
      | Remove _ A, false | Add _ A, true => option_map (cons A) (context_inside up Δ Γ)
      end
  end.

Section TypeCheck.
  Variable L : language.

  Definition check_shape (h : head) (θ : instance) (children : nat) : bool :=
    (row_of h <? length L) &&
    (length θ =? metas (form_of L h)) &&
    (length (names_of h) =? length (binders (form_of L h))) &&
    (children =? length (premises (form_of L h))).

  (** Whether [Γ ⊢ t : T]. *)
  Fixpoint check (Γ : context) (t : term) (T : tree) : bool :=
    same_tree (type_of L Γ t) T &&
    match t with
    | Var i => i <? length Γ
    | Node h θ ts =>
        let check_child j t :=
          check (child_context L h θ j Γ) t (instantiate θ (child_type (form_of L h) j)) in
        check_shape h θ (length ts) && forallb (fun ok => ok) (map_from check_child 0 ts)
    | Bounded (Boundary r Δ δ) t =>
        match context_inside (is_up r) Δ Γ with
        | Some inside => check inside t (if is_up r then target δ else source δ)
        | None => false
        end
    end.

  (** Whether [t] has a type in [Γ], and no boundary. *)
  Definition check_settled (Γ : context) (t : term) : bool :=
    negb (has_boundary t) && check Γ t (type_of L Γ t).

  Definition check_program : term -> bool := check_settled [].

  Definition check_fit (program : term) (e : edit) : bool :=
    match focus (place_of e) program with
    | Some (around, t) =>
        let Γ := context_at L around in
        match e with
        | Insert _ C => check_settled Γ (fill_all C (Node (Hole false) [type_of L Γ t] []))
        | Delete _ hole => if focus hole t then true else false
        | Annotate _ δ =>
            match t with Node (Fun _ | Let _) θ _ => same_tree (source δ) (meta θ 0) | _ => false end
        end
    | None => false
    end.
End TypeCheck.
