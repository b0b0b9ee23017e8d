(** Each rule makes its redex [smaller]. *)

From Pantograph Require Export Termination.Ascent Termination.Weight.

(** Writes out the weights of both sides of a rule. *)
Ltac weigh :=
  unfold fall;
  repeat first
    [ rewrite weight_down by first [assumption | reflexivity]
    | rewrite weight_up by first [assumption | reflexivity]
    | rewrite weight_node | rewrite weight_leaf | rewrite weight_var
    | rewrite children_weight_cons | rewrite children_weight_nil
    | progress unfold child_weight ];
  cbn [echoes on_spine applies is_error is_plain orb andb Nat.eqb diff_of].

(** Names the strength of the boundary before the step [s], and of the one after it [s']. *)
Ltac strengths s s' :=
  match goal with |- _ < ?upper =>
    match upper with context [strength ?b] =>
      pose proof (rank_below_strength b); set (s := strength b) in * end
  end;
  try match goal with |- context [strength ?b'] =>
    assert (strength b' <= s)
      by (subst s; unfold strength;
          cbn [diff_of context_of context_rank rank map list_max fold_right];
          rewrite ?rank_identity; lia);
    pose proof (rank_below_strength b'); set (s' := strength b') in *; clearbody s'
  end;
  clearbody s; cbn [diff_of rank map list_max fold_right] in *; rewrite ?rank_identity in *.

Ltac no_more_echoes :=
  cbn [fall echoes on_spine applies is_error orb andb Nat.eqb]; unfold strength;
  cbn [diff_of context_of context_rank rank map list_max fold_right]; rewrite ?rank_identity; lia.

Section Decrease.
  Variables (L : language) (Hok : table_ok L = true).

  Lemma identity_lighter b t : lighter t (Bounded b t).
  Proof.
    split; [cbn [echoes]; lia | intros load]. cbn [weight].
    destruct (is_up _); apply (Nat.add_lt_le_mono 0); auto using cost_positive.
    apply weight_le. lia.
  Qed.

  Lemma propagate_down_lighter b h θ ts result :
    is_up (role_of b) = false -> propagate_down L b h θ ts = Some result ->
    lighter result (Bounded b (Node h θ ts)).
  Proof.
    intros Hdown. unfold propagate_down. destruct (unify _ _ _) as [σ |] eqn:Hσ; intros [= <-].
    pose proof (unify_within _ _ _ _ Hσ) as Hwithin.
    set (ts' := map_from _ 0 ts). set (echo := Boundary _ [] _).
    pose proof (fun load => burdened_node (strength b) h (map target σ) θ ts' ts load
                              (sent_burdened _ _ _ _ _ Hwithin 0)) as Hnode.
    assert (Hup : is_up (role_of echo) = true) by (cbn; now destruct (is_seek _)).
    assert (Hecho : strength echo <= strength b).
    { pose proof (reflect_rank _ _ (conclusion (form_of L h)) Hwithin (diff_of b)).
      unfold strength. cbn. lia. }
    assert (Hplain : is_plain h = true -> is_idle echo = true)
      by (intros H; now apply (plain_reflects_nothing L Hok h θ)).
    pose proof (spine_plain h) as Hspine. pose proof (rank_below_strength echo).
    destruct (Hnode 0) as [Hechoes _]. cbn zeta in Hnode. clearbody ts' echo.
    generalize dependent (Node h (map target σ) ts'). generalize (Node h θ ts).
    intros node node' Hnode Hechoes.
    unfold unless_idle. destruct (is_idle echo).
    - split; [cbn [echoes]; destruct (on_spine h 0); lia | intros load].
      destruct (Hnode load) as [_ Hweight]. rewrite weight_down by assumption.
      pose proof (cost_lt ((if is_plain h then 2 else 4) * load)
                          ((if is_plain h then 2 else 4) * (load + strength b))).
      destruct (is_plain h); lia.
    - destruct (is_plain h); [now discriminate Hplain |].
      destruct (on_spine h 0); [now discriminate Hspine |].
      split; [cbn [echoes]; lia | intros load]. destruct (Hnode load) as [_ Hweight].
      rewrite weight_up, weight_down by assumption.
      pose proof (cost_lt (4 * load) (4 * (load + strength b))). paid_by (4 * (load + strength b)).
  Qed.

  (** A down boundary that ends at a variable, or leaves an echo there. *)
  Lemma variable_lighter b i r δ j :
    is_up (role_of b) = false -> is_up r = true -> rank δ < strength b ->
    lighter (Bounded (Boundary r [] δ) (Var j)) (Bounded b (Var i)).
  Proof.
    intros Hdown Hup Hrank.
    assert (strength (Boundary r [] δ) <= strength b)
      by (unfold strength at 1; cbn [diff_of context_of context_rank]; lia).
    split; [cbn [echoes]; lia | intros load]. weigh. paid_by (4 * (load + strength b)).
  Qed.

  Lemma descends_smaller b t result :
    is_up (role_of b) = false -> (is_identity (diff_of b) = false -> has_boundary t = false) ->
    descends L b t result -> smaller result (Bounded b t).
  Proof.
    intros Hdown Hready Hdescends.
    pose proof (descends_ascent L Hok _ _ _ Hready Hdescends) as Hascent.
    destruct Hdescends
      as [| | | | | r Δ δ t Hδ%rank_positive | | r Δ δ i j δ' _ Hδ'%retyped_rank | |];
      [right; split; [exact Hascent | clear Hascent] .. | left; cbn; lia | right; split; auto].
    - (* Delete-App *)
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (2 * load + (s + echoes f) + S (rank δ)).
    - (* Insert-Abs *)
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (2 * load + (s + echoes t) + S (rank δ)).
    - (* Delete-Abs ↓ *)
      assert (Hquiet : echoes t = 0).
      { apply echoes_without_boundary. specialize (Hready eq_refl).
        now apply orb_false_iff in Hready. }
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (2 * load + (s + 0) + S (rank δ)).
    - (* Local-To-Free *)
      split; [no_more_echoes | intros load]. weigh. strengths s s'. paid_by (4 * (load + s)).
    - (* Free-To-Local *)
      split; [no_more_echoes | intros load]. weigh. strengths s s'. paid_by (4 * (load + s)).
    - (* Neutral-Error ↓, Fallthrough-Error ↓ *)
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (2 * load + (s + echoes t) + rank δ).
    - apply variable_lighter; auto. apply (rank_below_strength (Boundary r Δ δ)).
    - apply variable_lighter; auto. unfold strength. cbn. lia.
    - now apply propagate_down_lighter.
  Qed.

  Lemma interchange_smaller r Δ δ up T t :
    is_up r = false -> is_up (role_of up) = true ->
    smaller (Bounded up (Bounded (Boundary r Δ (identity T)) t))
            (Bounded (Boundary r Δ δ) (Bounded up t)).
  Proof.
    intros Hdown Hup. right. split; [cbn [ascent]; unfold lift at 2 3; cbn; lia |].
    assert (Hle : strength (Boundary r Δ (identity T)) <= strength (Boundary r Δ δ))
      by no_more_echoes.
    split; [cbn [echoes]; lia | intros load]. weigh. rewrite rank_identity.
    pose proof (rank_below_strength (Boundary r Δ δ)).
    paid_by (4 * (load + strength (Boundary r Δ δ)) + 2 * (strength up + echoes t) +
             rank (diff_of up)).
  Qed.

  Lemma stays_smaller b t result :
    is_up (role_of b) = true -> is_idle b = false -> stays b t result ->
    smaller result (Bounded b t).
  Proof.
    intros Hup Hactive Hstays. destruct Hstays as [| r Δ δ t Hδ%rank_positive | r Δ δ t Hδ].
    - (* Insert-App *)
      right. split; [cbn; unfold lift; cbn; lia |].
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (4 * load + 2 * (s + echoes t) + S (rank δ)).
    - (* Neutral-Error ↑, Fallthrough-Error ↑ *)
      right. split; [cbn; unfold lift; cbn; lia |].
      split; [no_more_echoes | intros load]. weigh. strengths s s'.
      paid_by (4 * load + 2 * (s + echoes t) + rank δ).
    - (* A change of context that is sent back. *)
      left. destruct Δ; [cbn in Hactive; congruence |]. destruct r; try discriminate; cbn; lia.
  Qed.

  Lemma leaves_smaller f b t result :
    is_up (role_of b) = true -> is_idle b = false ->
    leaves L f b t result -> smaller result (fill f (Bounded b t)).
  Proof.
    intros Hup Hactive Hleaves. destruct Hleaves as [θ rest r Δ A δ t | f b t result Hecho Hresult].
    - (* Displace-App *)
      right. split.
      + cbn [fill before after frame_head frame_instance app ascent]. rewrite map_map.
        apply Nat.eq_le_incl. cbn [on_spine applies orb andb Nat.eqb].
        change (fun t => ascent (fall Δ (identity A) t)) with (fun t => ascent t).
        change (fun t => ascent t) with ascent. unfold lift. cbn [role_of context_of]. lia.
      + apply climbing_lighter; auto; try no_more_echoes. cbn [after].
        induction rest; constructor; auto. constructor; [reflexivity | no_more_echoes].
    - destruct (on_spine (frame_head f) (position f)) eqn:Hspine.
      + destruct f as [h θ [| first front] rest]; [| now apply andb_prop in Hspine as []].
        cbn [frame_head position before length] in Hspine.
        apply (propagate_up_spine L Hok) in Hresult as (σ & seeks & Hσ & ->); auto.
        pose proof (substitute_rank _ _ (conclusion (form_of L h)) Hσ). right. split.
        * cbn [fill before after frame_head frame_instance app ascent]. rewrite ascent_sent, Hspine.
          unfold lift. cbn [role_of context_of]. lia.
        * apply climbing_lighter; auto using sent_burdened. no_more_echoes.
      + left. apply (propagate_up_ascent L); auto.
        destruct b as [[] [|] δ]; try discriminate; cbn; auto. now discriminate Hecho.
  Qed.

  Theorem contracts_smaller t t' : contracts L t t' -> smaller t' t.
  Proof.
    destruct 1; auto using descends_smaller, interchange_smaller, stays_smaller, leaves_smaller.
    right. split; [cbn; lia | apply identity_lighter].
  Qed.
End Decrease.
