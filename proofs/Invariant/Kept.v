(** Every repaired step keeps a state orderly. *)

From Pantograph Require Export Facts.Repaired Invariant.Inversion.

Local Hint Resolve calm_var calm_node calm_fall calm_echo : core.
Local Hint Resolve still_calm all_still_calm orderly_calm : core.

Lemma split_nothing types : forall own Δ, split_binders types [] = Some (own, Δ) -> Δ = [].
Proof.
  induction types as [| A types IH]; cbn; intros own Δ H; [congruence |].
  destruct (split_binders types []) as [[? ?] |]; invert H. eauto.
Qed.

Lemma split_only δ types : forall i own Δ,
  split_binders types (only i δ) = Some (own, Δ) ->
  Δ = [] \/ identities own /\ exists j, Δ = only j δ.
Proof.
  induction types as [| A types IH]; intros i own Δ H; [invert H; eauto |].
  destruct i as [| i]; cbn in H; destruct (split_binders types _) as [[own' Δ'] |] eqn:E; invert H.
  - left. eapply split_nothing, E.
  - destruct (IH _ _ _ E) as [| [? ?]]; auto using is_identity_identity.
Qed.

(** What leaves a form has the shape of what arrived. *)
Lemma arrival_shape f θ i r Δ δ σ Δ' reflected :
  arrival f θ i (Boundary r Δ δ) = Some (σ, Δ', reflected) ->
  role_of reflected = Fall /\ (Δ = [] -> Δ' = []) /\
  (one_change Δ δ -> one_change Δ' (substitute σ (conclusion f))).
Proof.
  unfold arrival. cbn [context_of diff_of].
  destruct (split_binders _ Δ) as [[own Δ''] |] eqn:Hsplit; try discriminate.
  destruct (unify _ _ _) eqn:Hunify; intros [= -> -> <-].
  assert (Δ = [] -> Δ' = []) by (intros ->; eapply split_nothing, Hsplit).
  repeat split; auto. intros [HΔ | (Hδ & k & δ' & ->)]; [left; auto |].
  apply split_only in Hsplit as [| (Hown & j & ->)]; [now left | right]. split; eauto.
  apply substitute_identity. eapply unify_identities; [| eassumption]. auto.
Qed.

Lemma calm_unless_idle b t : down_like b -> calm t -> calm (unless_idle b t).
Proof. unfold unless_idle. destruct (is_idle b); auto using calm_bounded. Qed.

Lemma calm_sent f σ Δ seeks i ts :
  seeks = false \/ 0 < i -> Forall calm ts ->
  Forall calm (map_from (fun j => Bounded (sent f σ Δ seeks j)) i ts).
Proof.
  intros Hfall Hts. eapply Forall_map_from; eauto. intros j t Hj Ht. unfold sent.
  replace (seeks && (j =? 0)) with false; [now apply calm_fall |].
  destruct seeks, j; auto. destruct Hfall; [discriminate | lia].
Qed.

Section Kept.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  Lemma fall_keeps_calm Δ δ t result :
    descends L (Boundary Fall Δ δ) t result -> calm t -> calm result.
  Proof.
    intros H Ht. inversion H as [| | | | | | | | | ? h θ ts ? _ Hprop]; subst; auto.
    - inversion Ht as [| ? ? ? Hts |]. invert Hts. now apply calm_fall.
    - inversion Ht as [| ? ? ? Hts |]. invert Hts. auto.
    - unfold propagate_down in Hprop. destruct (unify _ _ _); invert Hprop. invert Ht.
      apply calm_unless_idle; [right; now right | auto using calm_sent].
  Qed.

  Lemma seek_keeps_orderly δ t result :
    descends L (Boundary Seek [] δ) t result -> still t -> orderly result.
  Proof.
    intros H Ht. inversion H as [| | | | | | | | | ? h θ ts ? _ Hprop]; subst; auto 6.
    - inversion Ht as [| ? ? ? Hts |]. invert Hts. now apply orderly_seek.
    - inversion Ht as [| ? ? ? Hts |]. invert Hts. auto.
    - apply orderly_rise; auto. right. cbn. eauto using is_identity_identity.
    - unfold propagate_down in Hprop. cbn [role_of diff_of context_of is_seek andb] in Hprop.
      destruct (unify _ _ _) as [σ |] eqn:Hσ; invert Hprop. inversion Ht as [| ? ? ? Hts |]; subst.
      unfold unless_idle. destruct (applies h) eqn:Hh.
      + replace (is_idle _) with true
          by (symmetry; destruct h; try discriminate; named_rows Hok; eapply reflect_meta, Hσ).
        destruct Hts as [| function ts Hfunction Hts]; [cbn; auto |].
        apply (orderly_node _ _ []); [auto | | apply calm_sent; auto].
        unfold sent. rewrite applies_unbound by now rewrite ?Hh. now apply orderly_seek.
      + destruct (is_idle _); [| apply orderly_rise; [now left |]]; auto using calm_sent.
  Qed.

  Lemma echo_leaves_calm f δ t result :
    is_identity δ = false -> leaves L f (Boundary Echo [] δ) t result ->
    calm t -> Forall calm (after f) -> calm result.
  Proof.
    intros Hδ H Ht Hafter. inversion H as [| ? ? ? ? Hspine Hprop]; subst.
    - apply calm_echo, calm_node. constructor; auto. apply Forall_map.
      eapply Forall_impl; [| eauto]. auto.
    - apply andb_true_iff in Hspine as [_ Hfirst]; auto.
      destruct f as [h θ [] after]; try discriminate.
      unfold propagate_up in Hprop.
      destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |] eqn:E; invert Hprop.
      apply arrival_shape in E as (Hfall & -> & _); auto. apply calm_echo, calm_node.
      constructor; [apply calm_unless_idle; [right; left |] |]; auto using calm_sent.
  Qed.

  Lemma rise_leaves_orderly f Δ δ t result :
    one_change Δ δ -> leaves L f (Boundary Rise Δ δ) t result ->
    Forall still (before f) -> calm t -> Forall calm (after f) -> orderly result.
  Proof.
    intros Hone H Hbefore Ht Hafter. inversion H as [| ? ? ? ? _ Hprop]; subst.
    - apply orderly_rise; [left; now destruct Hone as [| []] |].
      apply calm_node. constructor; auto. apply Forall_map. eapply Forall_impl; [| eauto]. auto.
    - destruct f as [h θ before after]. unfold propagate_up in Hprop. cbn in Hbefore, Hafter.
      destruct (arrival _ _ _ _) as [[[σ Δ'] reflected] |] eqn:E; invert Hprop.
      destruct (arrival_shape _ _ _ _ _ _ _ _ _ E) as (Hfall & Hnil & Hshape).
      assert (Hreflected : calm (unless_idle reflected t))
        by (apply calm_unless_idle; [right; left |]; auto).
      destruct (is_app h && _) eqn:Hseeks;
        [destruct Hbefore as [| function before Hfunction Hbefore] |].
      1,3: apply orderly_rise, calm_node, Forall_middle; auto; repeat split;
        auto using calm_sent with arith.
      { constructor. }
      (* From an argument: the rise ends, and a seek starts at the function. *)
      apply andb_true_iff in Hseeks as [Hh Hδ%negb_true_iff]. destruct h; try discriminate.
      rewrite Hnil by (destruct Hone as [| []]; congruence).
      apply arrival_unbound in E as (Hσ & _); [| now apply applies_unbound].
      apply orderly_idle.
      + named_rows Hok. eapply unify_elsewhere; [apply Hσ |]. destruct before as [| ? []]; cbn; lia.
      + apply (orderly_node _ _ []); auto.
        * unfold sent. rewrite applies_unbound by auto. now apply orderly_seek.
        * apply Forall_middle. repeat split; auto; apply calm_sent; auto with arith.
  Qed.

  Lemma stays_keeps r Δ δ t result :
    stays (Boundary r Δ δ) t result -> calm t ->
    (r = Echo -> Δ = [] -> calm result) /\ (r = Rise -> one_change Δ δ -> orderly result).
  Proof.
    intros H Ht. invert H; (split; [intros -> -> | intros -> Hone]); auto 7.
    all: apply orderly_rise; auto 7; left; destruct Hone as [| []]; easy || congruence.
  Qed.

  (** [t'] may take the place of [t] anywhere in an orderly state. *)
  Definition may_replace (t t' : term) : Prop :=
    (still t -> still t') /\ (calm t -> calm t') /\ (orderly t -> orderly t').

  Lemma calm_role r Δ δ t :
    calm (Bounded (Boundary r Δ δ) t) -> is_idle (Boundary r Δ δ) = false ->
    calm t /\ (r = Fall \/ r = Echo /\ Δ = []).
  Proof. inversion 1 as [| | ? ? [Hb | Hb]]; auto. congruence. Qed.

  Lemma contracts_keeps_calm t t' : contracts L t t' -> calm t -> calm t'.
  Proof.
    intros [b u _ | [r Δ δ] u result Hup Hidle _ _ _ H | r Δ δ r' δ' u Hup HΔ _ _
           | [r Δ δ] u result Hup Hidle H | f [r Δ δ] u result Hup Hidle H] Hcalm.
    - now invert Hcalm.
    - apply calm_role in Hcalm as (Hu & [-> | [-> _]]); try easy. eapply fall_keeps_calm; eauto.
    - apply calm_role in Hcalm as (Hu & [-> | [-> _]]); try easy; [| now destruct Δ].
      invert Hu. constructor; auto. now apply calm_fall.
    - apply calm_role in Hcalm as (Hu & [-> | [-> ->]]); try easy. eapply stays_keeps; eauto.
    - apply calm_fill in Hcalm as (_ & Hcalm & Hafter).
      apply calm_role in Hcalm as (Hu & [-> | [-> ->]]); try easy. eapply echo_leaves_calm; eauto.
      exact Hidle.
  Qed.

  Lemma contracts_keeps_orderly t t' : contracts L t t' -> orderly t -> orderly t'.
  Proof.
    intros [b u _ | [r Δ δ] u result Hup Hidle _ _ _ H | r Δ δ r' δ' u Hup HΔ _ _
           | [r Δ δ] u result Hup Hidle H | f [r Δ δ] u result Hup Hidle H] Horderly.
    - eapply orderly_inside, Horderly.
    - apply orderly_bounded in Horderly as [Hu Hr]; auto. destruct r; try discriminate.
      + destruct Hr as [-> Hstill]. eapply seek_keeps_orderly; eauto.
      + eapply orderly_calm, fall_keeps_calm; eauto.
    - apply orderly_bounded in Horderly as [Hu Hr]; [| now destruct Δ]. destruct r; try easy.
      invert Hu. apply orderly_calm. constructor; auto. now apply calm_fall.
    - apply orderly_bounded in Horderly as [Hu Hr]; auto.
      destruct (stays_keeps _ _ _ _ _ H Hu), r; try discriminate; auto.
    - destruct (orderly_siblings _ _ _ Horderly Hidle) as [Hafter Hbefore].
      apply (orderly_plug [InForm f]), orderly_bounded in Horderly as [Hu Hr]; auto.
      destruct r; try discriminate.
      + eapply rise_leaves_orderly; eauto.
      + subst. eapply orderly_calm, echo_leaves_calm; eauto. exact Hidle.
  Qed.

  Lemma contracts_may_replace t t' : contracts L t t' -> may_replace t t'.
  Proof.
    intros H. repeat split; eauto using contracts_keeps_calm, contracts_keeps_orderly.
    destruct H as [| | ? Δ | |]; intros Hstill; try apply still_fill in Hstill as (_ & Hstill & _);
      invert Hstill; auto; try congruence. now destruct Δ.
  Qed.

  Lemma may_replace_wrap l t t' : may_replace t t' -> may_replace (wrap t l) (wrap t' l).
  Proof.
    intros (Hstill & Hcalm & Horderly). destruct l as [f | b]; cbn; repeat split.
    - rewrite !still_fill. tauto.
    - rewrite !calm_fill. tauto.
    - intros [(? & ? & ?) | [[? ?] | (? & _ & ?)]]%orderly_fill; auto. apply orderly_node; auto.
    - inversion 1; auto using still.
    - inversion 1; auto using calm.
    - inversion 1 as [? Hb | | | |]; subst; auto using orderly. invert Hb. auto using calm.
  Qed.

  Theorem step_may_replace s s' : step L repaired s s' -> may_replace s s'.
  Proof.
    intros (above & t & t' & -> & -> & H%contracts_may_replace)%step_contracts. revert t t' H.
    induction above as [| l above IH]; auto. intros t t' H. now apply IH, may_replace_wrap.
  Qed.
End Kept.

Theorem step_orderly L s s' : table_ok L = true -> orderly s -> step L repaired s s' -> orderly s'.
Proof. intros Hok Hs Hstep. now apply (step_may_replace L Hok s s' Hstep). Qed.
