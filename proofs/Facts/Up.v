(** The step of an up boundary under the repaired rules is its [up_move]. *)

From Pantograph Require Export Facts.Table Facts.Moves.

Section Up.
  Variable L : language.
  Notation next := (next L repaired).

  Lemma propagate_up_perform f b t :
    propagate_up L f b t =
    option_map (fun m =>
      perform m f t) (propagation L (frame_head f) (frame_instance f) (position f) b).
  Proof.
    destruct f. unfold propagate_up, propagation, position. cbn -[arrival].
    now destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |].
  Qed.

  Lemma map_from_constant {A B} (g : A -> B) xs : forall i, map_from (fun _ => g) i xs = map g xs.
  Proof. induction xs; cbn; intros; f_equal; auto. Qed.

  (** Inside a form, an up boundary always steps. *)
  Lemma next_in_form f above b t :
    is_up (role_of b) = true -> is_idle b = false ->
    next (Site (InForm f :: above) b t) =
    Some (plug above (perform (up_move L (frame_head f) (frame_instance f) (position f) b) f t)).
  Proof.
    intros Hup Hidle. past_identity Hup Hidle. destruct b as [r Δ δ]. cbn [role_of] in Hup.
    replace (is_ready _) with true by now destruct r.
    unfold up_move, stop. cbn -[propagate_up propagation plug perform position].
    rewrite propagate_up_perform, Hup. unfold resolves_error, is_applied.
    replace (position f =? 0) with (is_nil (before f)) by now destruct f as [? ? []].
    rewrite !andb_true_r, <- (andb_assoc (negb _) (is_echo r)).
    generalize (propagation L (frame_head f) (frame_instance f) (position f) (Boundary r Δ δ)).
    intros propagated.
    destruct (negb (is_identity δ) && (is_error _ && _ && _)), propagated as [m |]; try reflexivity.
    all: cbn [option_map]; destruct (is_echo r || _), (added_parameter δ) as [[A δ'] |];
      try reflexivity.
    all: destruct (is_app _ && is_nil _) eqn:Happlied, (removed_parameter δ) as [[A' δ''] |];
      try (destruct (negb _ && (is_echo r && _)), (is_identity δ); reflexivity).
    all: apply andb_true_iff in Happlied as [_ Hfirst%is_nil_true]; cbn [perform]; rewrite Hfirst;
      unfold unless_idle, is_idle; cbn [context_of diff_of]; rewrite is_identity_identity;
      now rewrite !map_from_constant.
  Qed.

  Definition in_form (above : list layer) : bool :=
    match above with InForm _ :: _ => true | _ => false end.

  (** What takes the place of a boundary that stops. *)
  Definition stopped (b : boundary) (t : term) : term :=
    match stop b with Stay h θ others b' => Bounded b' (Node h θ (t :: others)) | _ => t end.

  (** Elsewhere only an echo steps, and it stays. *)
  Lemma next_outside_forms above b t :
    is_up (role_of b) = true -> is_idle b = false -> in_form above = false ->
    next (Site above b t) =
    if is_ready (Site above b t) && is_echo (role_of b) &&
       (if added_parameter (diff_of b) then true else negb
         (is_identity (diff_of b) || is_function above))
    then Some (plug above (stopped b t)) else None.
  Proof.
    intros Hup Hidle Habove. past_identity Hup Hidle. destruct (is_ready _); auto.
    destruct b as [r Δ δ]. unfold stopped, stop.
    destruct above as [| [f | outer] above]; try discriminate; destruct r; try discriminate;
      cbn -[plug]; destruct (added_parameter δ) as [[A δ'] |], (is_identity δ); cbn -[plug]; auto.
    all: now destruct (is_function above).
  Qed.

  (** The five things that [up_move] can be. *)
  Inductive up_move_is (h : head) (θ : instance) (i : nat) : boundary -> move -> Prop :=
  | moves_insert_app r Δ A δ :
      r = Echo \/ h = App /\ i = 0 ->
      up_move_is h θ i (Boundary r Δ (Plus (Param A) δ))
        (Stay App [A; target δ] [Node (Hole true) [A] []] (Boundary r Δ δ))
  | moves_mark r Δ δ :
      is_identity δ = false ->
      up_move_is h θ i (Boundary r Δ δ)
        (Stay Error [target δ; source δ] [] (Boundary r Δ (identity (source δ))))
  | moves_back r Δ δ :
      is_identity δ = true ->
      up_move_is h θ i (Boundary r Δ δ) (Back (Boundary Fall (flip_context Δ) δ))
  | moves_displace r Δ A δ :
      h = App -> i = 0 ->
      up_move_is h θ i (Boundary r Δ (Minus (Param A) δ))
        (Leave Commented [target δ; A] (fun _ => Boundary Fall Δ (identity A))
           (Boundary Fall [] (identity (target δ))) (Boundary r Δ δ))
  | moves_propagate b m :
      (role_of b = Echo -> is_identity (diff_of b) = false -> on_spine h i = true) ->
      propagation L h θ i b = Some m -> up_move_is h θ i b m.

  Lemma up_move_cases h θ i b : up_move_is h θ i b (up_move L h θ i b).
  Proof.
    destruct b as [r Δ δ]. unfold up_move.
    assert (Happlied : is_app h && (i =? 0) = true -> h = App /\ i = 0)
      by (destruct h, i; cbn; intuition congruence).
    destruct (if negb (is_identity δ) && _ then _ else None) eqn:Habsorb.
    { apply moves_propagate; [intros _ _ | now destruct (negb _ && _)].
      destruct h, i, (is_identity δ); try discriminate; reflexivity. }
    clear Habsorb. destruct (if is_echo r || _ then _ else None) as [[A δ'] |] eqn:Hplus.
    { destruct (is_echo r || _) eqn:Hwhen; try discriminate.
      apply added_parameter_some in Hplus as ->. constructor.
      apply orb_true_iff in Hwhen as [Hr | H]; auto. destruct r; try discriminate; auto. }
    clear Hplus. destruct (if is_app h && _ then _ else None) as [[A δ'] |] eqn:Hminus.
    { destruct (is_app h && _); try discriminate.
      apply removed_parameter_some in Hminus as ->. constructor; tauto. }
    destruct (negb (is_identity δ) && _ && _) eqn:Hneutral.
    { constructor. now destruct (is_identity δ). }
    destruct (propagation L h θ i _) eqn:Hprop.
    - apply moves_propagate; auto. cbn. intros -> Hδ. rewrite Hδ in Hneutral.
      destruct h, i; try discriminate; reflexivity.
    - destruct (is_identity δ) eqn:Hδ; now constructor.
  Qed.
End Up.
