(** Propagate ↓ and Propagate ↑ keep types, whatever the typing rule: [σ] goes from the node's
    instance to its new one, and a reflection goes on from where the diff that arrived ends. *)

From Pantograph Require Export Facts.Unify Preservation.Contexts Preservation.Nodes.

Lemma source_substitute σ p : source (substitute σ p) = instantiate (map source σ) p.
Proof.
  induction p using pattern_induction; cbn; [symmetry; apply (map_nth source σ (identity Int)) |].
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

Lemma target_substitute σ p : target (substitute σ p) = instantiate (map target σ) p.
Proof.
  induction p using pattern_induction; cbn; [symmetry; apply (map_nth target σ (identity Int)) |].
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

Lemma changes_source θ m d' ps : forall ds,
  map source ds = map (instantiate θ) ps -> In (m, d') (concat (map2 changes ps ds)) ->
  source d' = meta θ m.
Proof.
  set (P p := forall d, source d = instantiate θ p -> In (m, d') (changes p d) ->
  source d' = meta θ m).
  assert (Hlist : forall ps, Forall P ps -> forall ds, map source ds = map (instantiate θ) ps ->
                    In (m, d') (concat (map2 changes ps ds)) -> source d' = meta θ m).
  { induction 1; intros [| d ds]; cbn; try easy. intros [= ? ?] [|]%in_app_iff; eauto. }
  apply Hlist, Forall_forall. intros p _. induction p using pattern_induction; intros d; cbn.
  - destruct (is_identity d); cbn; intuition congruence.
  - destruct d; try easy. intros [= _ ?]. eauto.
Qed.

Lemma unify_source θ ps ds σ :
  map source ds = map (instantiate θ) ps -> unify θ ps ds = Some σ -> map source σ = θ.
Proof.
  intros Hds [-> _]%unify_some.
  apply (nth_ext _ _ Int Int); [rewrite map_length; apply map_from_length |].
  intros m _. etransitivity; [apply (map_nth source _ (identity Int)) |].
  destruct (meta_diff_candidate θ (concat (map2 changes ps ds)) m) as [H | H];
    unfold meta_diff in H.
  - rewrite H. apply source_identity.
  - eapply changes_source; eauto.
Qed.

Lemma identities_agree σ ps :
  forall ds, identities ds -> length ds = length ps -> forallb2 (agrees σ) ps ds = true.
Proof.
  induction ps; intros ? []; try easy. intros [= ?]. cbn. rewrite agrees_identity; cbn; auto.
Qed.

Lemma reflection_endpoints σ ps : forall ds,
  map source ds = map (instantiate (map source σ)) ps -> forallb2 (agrees σ) ps ds = true ->
  map source (map2 (reflection σ) ps ds) = map target ds /\
  map target (map2 (reflection σ) ps ds) = map (instantiate (map target σ)) ps.
Proof.
  set (P p := forall d, source d = instantiate (map source σ) p -> agrees σ p d = true ->
     source (reflection σ p d) = target d /\
       target (reflection σ p d) = instantiate (map target σ) p).
  match goal with |- ?goal => let Q := eval pattern ps in goal in
    match Q with ?Q _ => assert (Hlist : forall ps, Forall P ps -> Q ps) end end.
  { induction 1 as [| p ps' Hp _ IH]; intros [| d ds]; cbn; try easy.
    intros [= ? ?] [? ?]%andb_true_iff.
    destruct (Hp d), (IH ds); auto. split; f_equal; auto. }
  apply Hlist, Forall_forall. intros p _. clear ps.
  induction p as [m | l ps IH] using pattern_induction; intros d Hsource Hagrees.
  - rewrite <- source_substitute in Hsource. rewrite <- target_substitute. cbn in *.
    destruct (is_identity d) eqn:Hd; [now rewrite (identity_endpoints _ Hd) |].
    destruct (diff_eq_dec _ _) as [-> |]; try discriminate.
    now rewrite source_identity, target_identity.
  - destruct d as [l' ds | | |]; try discriminate. injection Hsource as -> Hsource.
    cbn [reflection source target instantiate].
    destruct (Hlist ps IH ds) as [-> ->]; auto.
    apply orb_true_iff in Hagrees as [Hds%is_identity_keep | Hagrees];
      [| now destruct (label_eq_dec _ _)].
    apply identities_agree; auto. apply (f_equal (@length _)) in Hsource.
    now rewrite !map_length in Hsource.
Qed.

Section Propagate.
  Variable L : language.

  Lemma typed_unless_idle Γ b t T : typed L Γ (Bounded b t) T -> typed L Γ (unless_idle b t) T.
  Proof.
    unfold unless_idle. destruct (is_idle b) eqn:Hidle; auto.
    inversion 1 as [| | ? ? ? ? ? ? _ HΔ | ? ? ? ? ? ? _ HΔ]; subst;
      apply is_idle_true in Hidle as [-> Hδ];
      invert HΔ; now rewrite (identity_endpoints _ Hδ) in *.
  Qed.

  Lemma sent_typed Γ Γ' h σ Δ seeks ts : relates Δ Γ Γ' -> forall i,
    children_typed L Γ h (map source σ) i ts ->
    children_typed L Γ' h (map target σ) i (map_from (fun j =>
      Bounded (sent (form_of L h) σ Δ seeks j)) i ts).
  Proof.
    intros HΔ. induction ts as [| t ts IH]; auto. intros i [Ht Hts]. split; [| now apply IH].
    rewrite <- source_substitute in Ht. rewrite <- target_substitute.
    eapply typed_down; [now destruct (seeks && _) | | apply Ht]. unfold child_context.
    rewrite <- (map_ext _ _ (source_substitute σ)), <- (map_ext _ _ (target_substitute σ)),
      <- !(map_map (substitute σ)).
    now apply relates_extend_all.
  Qed.

  Lemma well_shaped_target h σ n :
    well_shaped L h (map source σ) n -> well_shaped L h (map target σ) n.
  Proof. unfold well_shaped. now rewrite !map_length. Qed.

  Lemma propagate_down_typed Γ b h θ ts result T :
    is_up (role_of b) = false -> propagate_down L b h θ ts = Some result ->
    typed L Γ (Bounded b (Node h θ ts)) T -> typed L Γ result T.
  Proof.
    destruct b as [r Δ δ]. unfold propagate_down. cbn [role_of diff_of context_of].
    intros Hup Hresult (inside & HΔ & (Hshape & Hts & Hδ)%typed_node_iff & ->)%typed_down_iff; auto.
    destruct (unify _ _ _) as [σ |] eqn:Hσ; invert Hresult.
    assert (map source σ = θ) as <- by (eapply unify_source, Hσ; cbn; congruence).
    apply unify_some in Hσ as [_ Hagrees].
    apply reflection_endpoints in Hagrees as [[= Hsource] [= Htarget]]; [| cbn; congruence].
    apply typed_unless_idle. rewrite <- Hsource.
    eapply typed_up; [now destruct (is_seek r) | constructor |].
    apply typed_node_iff. rewrite map_from_length. eauto using well_shaped_target, sent_typed.
  Qed.

  Lemma propagate_up_typed Γ f b t result T :
    is_up (role_of b) = true -> propagate_up L f b t = Some result ->
    typed L Γ (fill f (Bounded b t)) T -> typed L Γ result T.
  Proof.
    destruct f as [h θ before after], b as [r Δ δ]. unfold propagate_up, arrival, fill.
    cbn [role_of diff_of context_of frame_head frame_instance Term.before Term.after].
    intros Hup Hresult (Hshape & (Hbefore & Ht & Hafter)%children_typed_app & ->)%typed_node_iff.
    cbn [Nat.add] in *. apply typed_up_iff in Ht as (inside & HΔ & Ht & Hδ); auto.
    destruct (split_binders _ _) as [[own outer] |] eqn:Hsplit; try discriminate.
    destruct (unify _ _ _) as [σ |] eqn:Hσ; invert Hresult.
    destruct (relates_split _ _ _ _ _ _ HΔ Hsplit) as (Γ' & Houter & Hown & ->).
    assert (map source σ = θ) as <- by (eapply unify_source, Hσ; cbn [map]; congruence).
    apply unify_some in Hσ as [_ Hagrees].
    apply reflection_endpoints in Hagrees as [[= Hsource Hsources] [= Htarget Htargets]];
      [| cbn [map]; congruence].
    rewrite <- source_substitute. eapply typed_up; eauto. apply typed_node_iff.
    rewrite children_typed_app, app_length in *. cbn [length children_typed Nat.add] in *.
    rewrite !map_from_length.
    split; [now apply well_shaped_target |].
    repeat split; eauto using sent_typed, target_substitute.
    apply typed_unless_idle. unfold child_context. rewrite <- Htarget, <- Htargets.
    eapply typed_down;
      [auto | apply relates_extend_all; constructor | now rewrite Hsource, Hsources].
  Qed.
End Propagate.
