(** Progress. Going outwards from the leaves, each term has a step in it, or has no boundary, or
    has an up boundary at its root. Whatever stands around that boundary lets it step. *)

From Pantograph Require Export Progress.Start Preservation.Runs.

Section Progress.
  Variable L : language.
  Notation can_step s := (exists s', step L repaired s s').

  Lemma steps_at above b t s' :
    next L repaired (Site above b t) = Some s' -> can_step (plug above (Bounded b t)).
  Proof. intros H. exists s'. apply step_iff. eauto. Qed.

  (** An up boundary, not the identity, around no boundary or around another such. *)
  Inductive waits_to_leave : term -> Prop :=
  | waits b t :
      is_up (role_of b) = true -> is_idle b = false -> has_boundary t = false \/ waits_to_leave t ->
      waits_to_leave (Bounded b t).

  Lemma function_place above : is_function above = true -> place_at above <> Elsewhere.
  Proof.
    induction above as [| [[h θ []] | b] above IH]; cbn; try discriminate; try now destruct h.
    now destruct (is_up _); auto.
  Qed.

  (** An echo that nothing holds back steps, unless it is in function position. *)
  Lemma echo_steps above δ t (b := Boundary Echo [] δ) :
    is_identity δ = false -> in_form above = false -> is_ready (Site above b t) = true ->
    is_function above = false -> can_step (plug above (Bounded b t)).
  Proof.
    intros Hδ Habove Hready Hfunction. eapply steps_at.
    rewrite next_outside_forms, Hready, Hfunction by auto.
    cbn [b diff_of]. rewrite Hδ. now destruct (added_parameter δ).
  Qed.

  Lemma down_steps above b t (s := plug above (Bounded b t)) :
    orderly s -> clear L Elsewhere s -> is_up (role_of b) = false -> is_idle b = false ->
    has_boundary t = false \/ waits_to_leave t -> can_step s.
  Proof.
    intros Horderly Hclear Hup Hidle [Hplain | Hwaits].
    - destruct (next_descends L b t) as (result & _ & Hnext); auto;
        [now destruct t | | eapply steps_at, Hnext].
      rewrite ready_down, Hplain, no_boundary_in_function by auto. now destruct (is_identity _).
    - destruct Hwaits as [[r' Δ' δ'] t Hup' Hidle' _], b as [r Δ δ].
      apply orderly_plug, orderly_bounded in Horderly as [Hcalm _]; auto.
      apply calm_role in Hcalm as (_ & [-> | [-> ->]]); try easy. destruct (is_identity δ) eqn:Hδ.
      + eapply steps_at. now rewrite next_interchange, Hδ.
      + apply (echo_steps (InBoundary _ :: above)); auto.
        * unfold is_ready, carries_type_down. cbn in *. now rewrite Hup, Hδ.
        * cbn. destruct (is_function above) eqn:Hfunction; auto. apply function_place in Hfunction.
          apply clear_admits in Hclear; auto.
          assert (Hstill : still (Bounded (Boundary Echo [] δ') t))
            by (destruct (place_at above); cbn in Hclear; tauto).
          invert Hstill. congruence.
  Qed.

  Lemma steps_or_waits t : forall above,
    orderly (plug above t) -> clear L Elsewhere (plug above t) ->
    can_step (plug above t) \/ has_boundary t = false \/ waits_to_leave t.
  Proof.
    induction t as [| h θ ts IH | b t IH] using term_induction; intros above Horderly Hclear; auto.
    - destruct (has_boundary (Node h θ ts)) eqn:Hboundary; auto. left.
      cbn [has_boundary] in Hboundary.
      apply existsb_exists in Hboundary as (t & (before & after & ->)%in_split & Ht).
      apply Forall_middle in IH as (_ & IH & _). set (f := Frame h θ before after).
      destruct (IH (InForm f :: above)) as [| [| Hwaits]]; auto; [congruence |].
      destruct Hwaits as [b t ? ? _]. eapply (steps_at (InForm f :: above)). now apply next_in_form.
    - destruct (is_idle b) eqn:Hidle; [left; eapply steps_at; now apply next_idle |].
      destruct (IH (InBoundary b :: above)) as [| Ht]; auto.
      destruct (is_up (role_of b)) eqn:Hup; auto using waits, down_steps.
  Qed.

  Theorem clear_progress s T :
    orderly s -> clear L Elsewhere s -> typed L [] s T ->
    can_step s \/ exists result, finished L repaired s result.
  Proof.
    intros Horderly Hclear Htyped. unfold finished, finish.
    enough (H : can_step s \/ has_boundary (unbounded s) = false).
    { destruct H as [| ->]; auto. unfold step.
      destruct (steps L repaired s) as [| [r s'] ?]; cbn; eauto. }
    destruct (steps_or_waits s []) as [| [Hplain | Hwaits]]; auto; [right; now destruct s |].
    destruct Hwaits as [[r Δ δ] t Hup Hidle Ht].
    apply orderly_bounded in Horderly as [_ Hshape]; auto.
    destruct r; try discriminate; [right | left; subst; now apply (echo_steps [])].
    destruct Hshape as [-> | (_ & i & δ' & ->)].
    - destruct Ht as [| Hwaits]; auto. inversion Hwaits as [b u Hup' Hidle' _]; subst.
      inversion Hclear as [| | | | ? ? ? _ Hquiet]; [discriminate |].
      now rewrite (quiet_up b u) in Hidle' by auto.
    - (* No variable is in scope at the root. *)
      apply typed_up_iff in Htyped as (? & HΔ & _); auto. destruct i; invert HΔ.
  Qed.

  Variables (p : term) (e : edit).
  Hypotheses (Hok : table_ok L = true) (Hprogram : is_program L p) (Hfits : fits L p e).

  Lemma reached_clear s : reaches L repaired (set_up L repaired p e) s -> clear L Elsewhere s.
  Proof.
    intros Hrun. apply (reaches_keeps L repaired (fun s => orderly s /\ clear L Elsewhere s))
      in Hrun; [tauto | |].
    - intros ? ? []. eauto using step_orderly, step_clear.
    - destruct Hprogram. auto using set_up_orderly, set_up_clear.
  Qed.

  Lemma reached_progress s :
    reaches L repaired (set_up L repaired p e) s ->
    can_step s \/ exists result, finished L repaired s result.
  Proof.
    intros Hrun. destruct (reached_invariant L p e Hok Hprogram Hfits s Hrun).
    eauto using clear_progress, reached_clear.
  Qed.
End Progress.
