(** The typing judgement [Γ ⊢ t : T] for states with boundaries (§5.1, §5.3). *)

From Pantograph Require Export Calculus.Term.

Section Typing.
  Variable L : language.

  (** The context of child [j] of a node that stands in [Γ]. *)
  Definition child_context (h : head) (θ : instance) (j : nat) (Γ : context) : context :=
    map (instantiate θ) (binders_over (form_of L h) j) ++ Γ.

  (** The row exists, and the node has as many types, names and children as it asks for. *)
  Definition well_shaped (h : head) (θ : instance) (children : nat) : Prop :=
    row_of h < length L /\
    length θ = metas (form_of L h) /\
    length (names_of h) = length (binders (form_of L h)) /\
    children = length (premises (form_of L h)).

  Inductive typed : context -> term -> tree -> Prop :=
  | typed_var Γ i T :
      nth_error Γ i = Some T ->
      typed Γ (Var i) T
  | typed_node Γ h θ ts :
      well_shaped h θ (length ts) ->
      (forall j t, nth_error ts j = Some t ->
         typed (child_context h θ j Γ) t (instantiate θ (child_type (form_of L h) j))) ->
      typed Γ (Node h θ ts) (instantiate θ (conclusion (form_of L h)))
  (* [↓{t}[Δ ⊢ δ]] has [t] at [Δ.1 ⊢ δ.1] and stands at [Δ.2 ⊢ δ.2]. *)
  | typed_down Γ1 Γ2 r Δ δ t :
      is_up r = false -> relates Δ Γ1 Γ2 -> typed Γ1 t (source δ) ->
      typed Γ2 (Bounded (Boundary r Δ δ) t) (target δ)
  (* [↑] is the reverse. *)
  | typed_up Γ1 Γ2 r Δ δ t :
      is_up r = true -> relates Δ Γ1 Γ2 -> typed Γ2 t (target δ) ->
      typed Γ1 (Bounded (Boundary r Δ δ) t) (source δ).

  (** The type of a well-typed term, read off its root. *)
  Definition type_of (Γ : context) (t : term) : tree :=
    match t with
    | Var i => nth i Γ Int
    | Node h θ _ => instantiate θ (conclusion (form_of L h))
    | Bounded b _ => if is_up (role_of b) then source (diff_of b) else target (diff_of b)
    end.

  (** A program is closed, well typed and without boundaries. *)
  Definition is_program (t : term) : Prop := has_boundary t = false /\ exists T, typed [] t T.
End Typing.
