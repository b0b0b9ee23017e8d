(** No step changes the result of a state, and a finished state is its own result. So every run
    that ends, ends in the same state. *)

From Pantograph Require Export Confluence.Down Confluence.Up.
From Pantograph Require Import Preservation.Steps.

Section Unique.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  Lemma inherits_results t t' z : inherits L t t' -> results_in L t' z -> results_in L t z.
  Proof. intros H (v & ? & ?). exists v. auto. Qed.

  (** The places where a term is closed: off a spine, and inside a type diff on its way down. *)
  Definition closes (l : layer) : bool :=
    match l with
    | InForm f => negb (on_spine (frame_head f) (position f))
    | InBoundary b => carries_type_down b
    end.

  Lemma closed_inherits l t t' :
    closes l = true -> (forall z, results_in L t' z -> results_in L t z) ->
    inherits L (wrap t l) (wrap t' l).
  Proof.
    intros Hl H r. destruct l as [f | b]; cbn [wrap closes] in *.
    - apply negb_true_iff in Hl. rewrite !eval_fill. unfold child at 2 5. rewrite Hl.
      setoid_rewrite settle_closes. intros (left & u & right & ? & ?%H & ? & ?). eauto 7.
    - apply andb_true_iff in Hl as [Hup%negb_true_iff Hδ%negb_true_iff].
      rewrite !eval_bounded. intros (v' & Hv' & Hr). answer in Hr.
      unfold is_idle in Hr. rewrite Hup, Hδ, andb_false_r in Hr. destruct Hr as (u & Hu & Hr).
      destruct (H u) as (v & Hv & Hclosed); [now exists v' |]. exists v. split; auto.
      answer. unfold is_idle. rewrite Hup, Hδ, andb_false_r. now exists u.
  Qed.

  Lemma echo_off_spine f δ t (b := Boundary Echo [] δ) :
    is_identity δ = false -> on_spine (frame_head f) (position f) = false ->
    perform (up_move L (frame_head f) (frame_instance f) (position f) b) f t = fill f (stopped b t).
  Proof.
    intros Hδ Hspine. unfold up_move, stopped, stop, b. cbn [diff_of]. rewrite Hδ.
    destruct (frame_head f), (position f); try discriminate; cbn -[propagation];
      now destruct (added_parameter δ) as [[] |].
  Qed.

  Lemma up_step_results above b t s' z :
    is_up (role_of b) = true -> is_idle b = false -> orderly (plug above (Bounded b t)) ->
    next L repaired (Site above b t) = Some s' ->
    results_in L s' z -> results_in L (plug above (Bounded b t)) z.
  Proof.
    intros Hup Hidle Horderly Hnext. destruct above as [| [f | outer] above].
    2: { rewrite next_in_form in Hnext by auto. invert Hnext.
      apply inherits_results, (inherits_plug L above (fill f (Bounded b t))).
      apply (orderly_plug above (fill f _)) in Horderly.
      destruct (orderly_siblings _ _ _ Horderly Hidle) as [_ Hbefore].
      destruct b as [[] Δ δ]; try discriminate; [apply move_inherits; auto |].
      apply (orderly_plug [InForm f]), orderly_bounded in Horderly as [_ ->]; auto.
      destruct (on_spine (frame_head f) (position f)) eqn:Hspine.
      - apply move_inherits; auto. apply andb_true_iff in Hspine as [_ Hfirst].
        unfold position in Hfirst. now destruct (before f).
      - rewrite echo_off_spine by auto.
        apply (closed_inherits (InForm f)); [cbn; now rewrite Hspine |].
        intros z'. now apply stopped_results. }
    all: rewrite next_outside_forms in Hnext by auto; destruct (is_ready _) eqn:Hready;
      try discriminate;
      destruct b as [[] Δ δ]; try discriminate; destruct (_ && _ && _) in Hnext; invert Hnext.
    - now apply stopped_results.
    - apply inherits_results, (inherits_plug L above (Bounded _ _) (Bounded _ _)),
        (closed_inherits (InBoundary outer)); auto.
      intros z'. now apply stopped_results.
  Qed.

  Lemma down_step_inherits above b t s' Γ T :
    is_up (role_of b) = false -> is_idle b = false -> orderly (Bounded b t) -> typed L Γ t T ->
    next L repaired (Site above b t) = Some s' -> inherits L (plug above (Bounded b t)) s'.
  Proof.
    intros Hup Hidle Horderly Htyped Hnext.
    assert (Hready := next_ready L (Site above b t) _ Hidle Hnext).
    rewrite ready_down in Hready by auto.
    assert (HΔ : is_identity (diff_of b) = true -> context_of b <> []).
    { intros Hδ HΔ. unfold is_idle in Hidle. now rewrite Hδ, HΔ in Hidle. }
    destruct (is_bounded t) eqn:Ht.
    - destruct t as [| | b' t], b as [r Δ δ]; try discriminate.
      rewrite next_interchange in Hnext by auto.
      cbn [diff_of] in HΔ.
      destruct (is_identity δ) eqn:Hδ, (is_up (role_of b')) eqn:Hup', (is_nil _); invert Hnext.
      apply orderly_bounded in Horderly as [Hcalm _]; auto. invert Hcalm.
      apply inherits_plug, interchange_inherits; auto using is_identity_identity.
    - destruct (next_descends L b t) as (result & Hdescends & Hresult); rewrite ?ready_down; auto.
      rewrite Hresult in Hnext. invert Hnext. apply inherits_plug. apply negb_true_iff in Hready.
      destruct (is_identity (diff_of b)) eqn:Hδ.
      + apply context_diff_inherits; auto. intros θ ts ->.
        now apply typed_error in Htyped as (? & ? & _ & -> & _).
      + apply type_diff_inherits; auto. apply Hresult.
  Qed.

  Theorem step_keeps_result s s' T z :
    orderly s -> typed L [] s T -> step L repaired s s' -> results_in L s' z -> results_in L s z.
  Proof.
    intros Horderly Htyped (above & b & t & -> & Hnext)%step_iff.
    destruct (is_idle b) eqn:Hidle; [| destruct (is_up (role_of b)) eqn:Hup].
    - rewrite next_idle in Hnext by auto. invert Hnext.
      now apply inherits_results, inherits_plug, identity_inherits.
    - now apply up_step_results.
    - apply (typed_plug_inv L [] (InBoundary b :: above)) in Htyped as (Γ & T' & Htyped).
      eapply inherits_results, down_step_inherits; eauto using orderly_plug.
  Qed.

  Lemma finished_result s program : orderly s -> finished L repaired s program -> results_in L s s.
  Proof.
    intros Horderly [Hstuck Hfinish]. unfold finish in Hfinish.
    destruct (has_boundary (unbounded s)) eqn:Hplain; try discriminate. clear Hfinish.
    destruct (is_bounded s) eqn:Hs;
      [| exists s; destruct s; try discriminate; auto using eval_plain, close_bare].
    destruct s as [| | [r [] δ] t]; try discriminate. cbn in Hplain.
    destruct (is_up r) eqn:Hup; try discriminate.
    assert (Hnext : next L repaired (Site [] (Boundary r [] δ) t) = None).
    { destruct (next _ _ _) as [s' |] eqn:E; auto.
      assert (step L repaired (Bounded (Boundary r [] δ) t) s') as [? Hin]
        by (apply step_iff; now eexists [], _, _).
      now rewrite Hstuck in Hin. }
    destruct (is_identity δ) eqn:Hδ; [now rewrite next_idle in Hnext |].
    destruct r; try discriminate.
    - eexists. split; [apply eval_up, eval_plain; auto | now answer].
    - rewrite next_outside_forms in Hnext by auto. cbn in Hnext. rewrite Hδ in Hnext.
      now destruct (added_parameter δ).
  Qed.

  (** The state in which a run finishes is the result of the state in which it began. *)
  Theorem run_ends_in_result s last T program :
    orderly s -> typed L [] s T -> reaches L repaired s last -> finished L repaired last program ->
    results_in L s last.
  Proof.
    intros Horderly Htyped Hrun Hfinished. induction Hrun as [| s s' last Hstep _ IH].
    - eapply finished_result; eauto.
    - eapply step_keeps_result; eauto. apply IH; eauto using step_orderly, step_typed.
  Qed.

  Theorem one_finished_state s T last1 last2 program1 program2 :
    orderly s -> typed L [] s T ->
    reaches L repaired s last1 -> finished L repaired last1 program1 ->
    reaches L repaired s last2 -> finished L repaired last2 program2 ->
    last1 = last2.
  Proof.
    intros Horderly Htyped Hrun1 Hfinished1 Hrun2 Hfinished2.
    destruct (run_ends_in_result s last1 T program1) as (v1 & Hv1 & H1); auto.
    destruct (run_ends_in_result s last2 T program2) as (v2 & Hv2 & H2); auto.
    rewrite (answers_once _ _ _ _ Hv1 Hv2) in H1. eapply answers_once; eauto.
  Qed.
End Unique.
