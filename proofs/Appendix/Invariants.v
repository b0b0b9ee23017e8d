(** The invariants of Appendix B hold of every state that an edit reaches under the repaired rules.
    All but Lemma 2 are read off [orderly]. *)

From Pantograph Require Export Appendix.Census.
From Pantograph Require Import Progress.Runs.

Lemma count_fill f t :
  count_up_like (fill f t) =
  list_sum (map count_up_like (before f)) + count_up_like t + list_sum
    (map count_up_like (after f)).
Proof. cbn. rewrite map_app, list_sum_app. cbn. unfold list_sum. lia. Qed.

Lemma idle_not_up_like b : is_idle b = true -> is_live_up_like b = false.
Proof. unfold is_live_up_like. intros ->. apply andb_false_r. Qed.

Lemma calm_count t : calm t -> count_up_like t = 0.
Proof.
  induction t as [| h θ ts IH | b t IH] using term_induction; auto;
    inversion 1 as [| ? ? ? Hts | ? ? Hb]; subst; cbn.
  - clear H. induction IH as [| t ts Ht _ IH]; invert Hts; cbn; auto. rewrite Ht; auto.
  - rewrite IH by auto.
    destruct Hb as [->%idle_not_up_like | [Hb | [Hb _]]]; auto; unfold is_live_up_like;
      now rewrite Hb.
Qed.

Lemma all_calm_count ts : Forall calm ts -> list_sum (map count_up_like ts) = 0.
Proof. intros H. now apply (calm_count (Node App [] ts)), calm_node. Qed.

Lemma orderly_count t : orderly t -> calm t \/ count_up_like t = 1.
Proof.
  induction 1 as [| Δ δ t _ Ht | δ t Ht%still_calm | b t Hb _ IH
     | h θ before t after Hbefore%all_still_calm _ IH Hafter]; auto.
  1,2: cbn [count_up_like]; unfold is_live_up_like; rewrite (calm_count t Ht);
    destruct (is_idle _) eqn:Hidle; auto; left; constructor; auto; now left.
  - cbn. rewrite idle_not_up_like by auto. destruct IH; auto. left. constructor; auto. now left.
  - destruct IH as [| IH]; [left; now apply calm_node, Forall_middle | right].
    change (Node _ _ _) with (fill (Frame h θ before after) t). rewrite count_fill.
    cbn [Term.before Term.after].
    now rewrite !all_calm_count, IH.
Qed.

Lemma nothing_above above : forall t,
  orderly (plug above t) -> count_up_like t <> 0 -> Forall is_form_or_idle above.
Proof.
  induction above as [| [f | [r Δ δ]] above IH]; intros t H Ht; constructor; cbn; auto.
  - apply (IH _ H). cbn [wrap]. rewrite count_fill. lia.
  - destruct (is_idle _) eqn:Hidle; auto.
    apply (orderly_plug above), orderly_bounded in H as [H%calm_count _]; easy.
  - apply (IH _ H). cbn. lia.
Qed.

Lemma applied_place above : is_applied_function above = true -> place_at above = Applied.
Proof.
  induction above as [| [[h θ []] | b] above IH]; cbn; try discriminate; try now destruct h.
  now destruct (is_up _); auto.
Qed.

Lemma first_some_in {A B} (f : A -> option B) xs y :
  first_some f xs = Some y -> exists x, In x xs /\ f x = Some y.
Proof.
  induction xs as [| x xs IH]; cbn; [easy |].
  destruct (f x) eqn:E; [intros [= <-] | intros (? & ? & ?)%IH]; eauto.
Qed.

(** Under the repaired rules Interchange 2 never fires, in any state: a down boundary with a type
    diff waits for the boundary inside it, and one without is the identity. *)
Theorem interchange_2_never_fires L s s' : ~ In (Interchange2, s') (steps L repaired s).
Proof.
  intros (above & [r Δ δ] & t & _ & H)%in_steps. destruct (is_idle (Boundary r Δ δ)) eqn:Hidle.
  { unfold step_at in H. destruct (is_up _); cbn [up_rules down_rules first_some] in H;
      unfold attempt at 1 in H; cbn [conditions action_of forallb do_identity] in H;
        now rewrite Hidle in H. }
  apply first_some_in in H as (d & Hd & H). unfold attempt in H.
  destruct (forallb _ _) eqn:Hholds; try discriminate.
  destruct (action_of d _) eqn:Haction; try discriminate.
  injection H as Hrule _.
  cbn [boundary_of role_of] in Hd.
  destruct (is_up r) eqn:Hup; cbn in Hd; decompose [or] Hd; subst; try easy.
  cbn [conditions forallb holds] in Hholds. rewrite ready_down in Hholds by auto.
  destruct t as [| | [] t], Δ; try discriminate. cbn in Hidle, Hholds. now rewrite Hidle in Hholds.
Qed.

Section Invariants.
  Variable L : language.
  Hypothesis table_passes : table_ok L = true.
  Variables (program : term) (e : edit).
  Hypotheses (well_typed : is_program L program) (edit_fits : fits L program e).
  Variable state : term.
  Hypothesis reached : reaches L repaired (set_up L repaired program e) state.

  Let is_orderly : orderly state.
  Proof. eapply reached_invariant; eauto. Qed.

  (** An up boundary changes a type or one variable. *)
  Theorem lemma_1 above r Δ δ t :
    state = plug above (Bounded (Boundary r Δ δ) t) -> is_up r = true -> one_change Δ δ.
  Proof.
    intros E Hup.
    destruct (is_idle (Boundary r Δ δ)) eqn:Hidle; [left; now apply is_idle_true in Hidle |].
    assert (H := is_orderly). rewrite E in H.
    apply orderly_plug, orderly_bounded in H as [_ H]; auto.
    destruct r; try easy. now left.
  Qed.

  (** A boundary in a neutral form is type-only or context-only. *)
  Theorem lemma_2 above b t :
    state = plug above (Bounded b t) -> in_neutral_form L (Site above b t) = true ->
    context_of b = [] \/ is_identity (diff_of b) = true.
  Proof.
    intros E [Hneutral Hinside]%andb_true_iff. destruct b as [r Δ δ]. cbn in *.
    destruct (is_identity δ) eqn:Hδ; auto. left.
    assert (H := is_orderly).
    assert (Hclear := reached_clear L program e table_passes well_typed edit_fits _ reached).
    rewrite E in H, Hclear. apply orderly_plug, orderly_bounded in H as [_ H];
      [| unfold is_idle; cbn; now rewrite Hδ, andb_false_r].
    destruct r; [destruct H as [| []]; congruence | tauto | auto |].
    apply clear_admits in Hclear; auto. rewrite applied_place in Hclear by auto.
    destruct Hclear as (_ & _ & []); auto. congruence.
  Qed.

  (** Property 1 and Lemma 3: at most one boundary is up-like. *)
  Theorem property_1 : count_up_like state <= 1.
  Proof. destruct (orderly_count _ is_orderly) as [->%calm_count | ->]; auto. Qed.

  (** Property 2 and Lemma 4: no boundary is above it. *)
  Theorem property_2 above b t :
    state = plug above (Bounded b t) -> is_live_up_like b = true -> Forall is_form_or_idle above.
  Proof.
    intros E Hb. apply (nothing_above _ (Bounded b t)); [now rewrite <- E | cbn; now rewrite Hb].
  Qed.

  (** No down-like boundary becomes up-like (B.1): no step adds to the up-like ones. *)
  Theorem stays_down next : step L repaired state next -> count_up_like next <= count_up_like state.
  Proof.
    intros (_ & Hcalm & Horderly)%step_may_replace; auto.
    destruct (orderly_count _ is_orderly) as [->%Hcalm%calm_count | ->]; [lia |].
    destruct (orderly_count next) as [->%calm_count | ->]; auto.
  Qed.
End Invariants.
