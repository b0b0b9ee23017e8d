(** Every repaired step keeps a state clear. *)

From Pantograph Require Export Progress.Places Progress.Quiet.

Section Kept.
  Variable L : language.
  Notation clear := (clear L).

  Local Hint Resolve clear_var clear_leaf clear_node no_boundary_still still_clear : core.

  Lemma clear_context_only p r Δ δ t :
    is_up r = false -> is_identity δ = true -> clear p t -> clear p (Bounded (Boundary r Δ δ) t).
  Proof. intros. apply clear_down; auto. cbn. congruence. Qed.

  Lemma clear_fall Δ δ t : clear Elsewhere t -> clear Elsewhere (fall Δ δ t).
  Proof. now apply clear_down. Qed.

  Lemma sent_down f σ Δ seeks j : is_up (role_of (sent f σ Δ seeks j)) = false.
  Proof. cbn. now destruct (seeks && _). Qed.

  Lemma clear_sent f σ Δ seeks i ts :
    Forall (clear Elsewhere) ts ->
    Forall (clear Elsewhere) (map_from (fun j => Bounded (sent f σ Δ seeks j)) i ts).
  Proof.
    intros H. eapply Forall_map_from; eauto. intros.
    apply clear_down; cbn [admits]; auto using sent_down.
  Qed.

  Hypothesis Hok : table_ok L = true.

  (** The first child may get a type diff if it is still, and in an application a seek or a fall
      on no neutral form. *)
  Lemma clear_sent_first h σ Δ seeks t :
    still t -> (h = App -> seeks = false ->
    has_boundary t = false /\ is_neutral L repaired t = false) ->
    clear (first_place h) (Bounded (sent (form_of L h) σ Δ seeks 0) t).
  Proof.
    intros Ht Hfall. apply clear_down; auto using sent_down. intros _.
    destruct h; cbn [first_place admits]; auto.
    named_rows Hok. split; [| split]; auto. destruct seeks; [discriminate | auto].
  Qed.

  Lemma clear_sent_identity p f σ Δ seeks j t :
    identities σ -> clear p t -> clear p (Bounded (sent f σ Δ seeks j) t).
  Proof.
    intros. apply clear_context_only; auto using substitute_identity. now destruct (seeks && _).
  Qed.

  Lemma propagate_down_clear p b h θ ts result :
    is_identity (diff_of b) = false -> is_up (role_of b) = false ->
    has_boundary (Node h θ ts) = false ->
    (h = App -> role_of b = Fall -> is_neutral L repaired (Node h θ ts) = false) ->
    propagate_down L b h θ ts = Some result -> clear p result.
  Proof.
    intros Hδ Hup Hplain%has_boundary_node Hneutral Hprop. unfold propagate_down in Hprop.
    destruct (unify _ _ _) as [σ |] eqn:Hσ; invert Hprop.
    match goal with |- clear p (unless_idle _ ?t) => assert (Hnode : forall q, clear q t) end.
    { intros q. destruct Hplain as [| first others Hfirst Hothers]; constructor.
      - apply clear_sent_first; auto. intros -> Hseeks. split; auto. apply Hneutral; auto.
        now destruct (role_of b).
      - apply clear_sent. revert Hothers. apply Forall_impl. auto. }
    unfold unless_idle. destruct (is_idle _); auto.
    apply clear_up; auto; [now destruct (is_seek _) |].
    intros _ Hreflects. apply quiet_other. cbn [diff_of] in Hreflects.
    destruct h; auto; named_rows Hok; apply reflect_meta in Hσ;
      cbn [conclusion app_form commented_form] in *; congruence.
  Qed.

  Lemma descends_clear p b t result :
    is_up (role_of b) = false -> (is_identity (diff_of b) = false -> has_boundary t = false) ->
    descends L b t result -> clear p (Bounded b t) -> clear p result.
  Proof.
    intros Hup Hplain H Hclear.
    inversion Hclear as [| | | ? ? ? _ Hadmits Ht |]; subst; [| congruence].
    destruct H as [| | | | | | | | | b h θ ts result Hwhen Hprop]; cbn [role_of diff_of] in *; auto.
    - specialize (Hplain eq_refl). apply has_boundary_node, Forall_inv in Hplain.
      apply clear_down; auto. intros _. destruct p; cbn; auto. now destruct Hadmits as (_ & ? & _).
    - apply clear_node; auto using clear_fall.
    - specialize (Hplain eq_refl). apply has_boundary_node, Forall_inv in Hplain.
      apply clear_down; auto. intros _. destruct p; cbn; auto. now destruct Hadmits as (_ & ? & _).
    - apply clear_node; auto using clear_fall.
    - now apply clear_up.
    - now apply clear_up.
    - now apply clear_up.
    - destruct (is_identity (diff_of b)) eqn:Hδ; [| eapply propagate_down_clear; eauto].
      rewrite propagate_down_identity in Hprop by auto. invert Hprop.
      invert Ht; constructor; [apply clear_sent_identity | apply clear_sent];
        auto using identities_map_identity.
  Qed.

  Lemma stays_clear p b t result :
    is_up (role_of b) = true -> stays b t result -> clear p (Bounded b t) -> clear p result.
  Proof.
    intros Hup H Hclear. inversion Hclear as [| | | | ? ? ? _ Hquiet Ht]; subst; [congruence |].
    destruct H.
    - apply clear_up; cbn in *; auto.
    - apply clear_up; cbn; eauto using clear_elsewhere.
    - apply clear_context_only; auto using clear_applied.
  Qed.

  (** Only the first child of an application decides its type, and nothing is reflected there. *)
  Lemma arrival_applies h θ i b σ Δ reflected :
    applies h = true -> arrival (form_of L h) θ i b = Some (σ, Δ, reflected) ->
    (is_identity (diff_of b) = true -> identities σ) /\
    match i with
    | 0 => is_idle reflected = true
    | S _ => is_identity (substitute σ (conclusion (form_of L h))) = true
    end.
  Proof.
    intros Hh (Hσ & _ & ->)%arrival_unbound; [| apply applies_unbound; now rewrite ?Hh].
    split; [intros; eapply unify_identities, Hσ; auto |].
    destruct i as [| i], h; try discriminate; named_rows Hok;
      first [eapply reflect_meta, Hσ | eapply reflect_arrow, Hσ | eapply unify_elsewhere;
         [apply Hσ |]];
      destruct i as [| []]; cbn; lia.
  Qed.

  Lemma leaves_clear p f b t result :
    is_up (role_of b) = true -> Forall still (before f) -> leaves L f b t result ->
    clear p (fill f (Bounded b t)) -> clear p result.
  Proof.
    intros Hup Hbefore H (Hclear & Hafter & _)%clear_fill.
    inversion Hclear as [| | | | ? ? ? _ Hquiet Ht]; subst; [congruence |]. clear Hclear.
    destruct H as [| [h θ before after] b t result _ Hprop]; cbn [Term.before Term.after] in *.
    { apply clear_up; cbn in *; auto. apply clear_node; auto using clear_applied.
      apply Forall_map. revert Hafter. apply Forall_impl. auto using clear_fall. }
    unfold propagate_up in Hprop.
    destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |] eqn:E; invert Hprop.
    assert (Hreflected : clear Elsewhere (unless_idle reflected t)).
    { destruct b. apply arrival_shape in E as (Hfall & _). apply clear_elsewhere in Ht.
      unfold unless_idle. destruct (is_idle _); auto. apply clear_down; cbn; auto.
      now rewrite Hfall. }
    assert (Happlies := fun Hh => arrival_applies _ _ _ _ _ _ _ Hh E).
    apply clear_up; auto; cbn [role_of diff_of].
    - intros Hrise Hδ. destruct (applies h) eqn:Hh; [| now apply quiet_other].
      destruct Happlies as [Hsame Hfirst]; auto.
      destruct before; cbn [length] in Hfirst; [| congruence].
      intros _. unfold unless_idle. rewrite Hfirst. apply Hquiet; auto.
      destruct (is_identity (diff_of b)); auto. now rewrite substitute_identity in Hδ by auto.
    - destruct Hbefore as [| first before Hfirst Hbefore]; apply clear_node;
        try now apply clear_sent.
      + destruct h; auto; unfold unless_idle; destruct Happlies as [_ ->]; auto using clear_applied.
      + destruct (is_app h && is_identity (diff_of b)) eqn:Hsame.
        * apply andb_true_iff in Hsame as [Hh ?]. destruct h; try discriminate.
          apply clear_sent_identity; auto. now apply Happlies.
        * apply clear_sent_first; auto. intros ->. cbn in Hsame. now rewrite Hsame.
      + apply Forall_middle. repeat split; auto; apply clear_sent; auto using all_still_clear.
  Qed.

  Lemma contracts_clear p t t' : contracts L t t' -> orderly t -> clear p t -> clear p t'.
  Proof.
    intros [b u _ | b u result Hup _ _ _ Hplain H | r Δ δ r' δ' u Hup HΔ _ Hup'
           | b u result Hup _ H | f [r Δ δ] u result Hup Hidle H] Horderly Hclear;
      eauto using descends_clear, stays_clear.
    - invert Hclear; auto using clear_applied.
    - apply orderly_bounded in Horderly as [Hcalm _]; [| now destruct Δ].
      inversion Hclear as [| | | ? ? ? _ _ Hu |]; subst; [| cbn in *; congruence].
      invert Hu; [cbn in *; congruence |].
      apply clear_up; auto using clear_context_only, is_identity_identity.
      cbn. intros -> Hδ'. apply calm_role in Hcalm as (_ & [| []]); easy.
    - eapply leaves_clear; eauto. destruct (orderly_siblings _ _ _ Horderly Hidle) as [_ Hbefore].
      destruct r; try discriminate; auto.
      apply (orderly_plug [InForm f]), orderly_bounded in Horderly as [_ ->]; auto.
      inversion H as [| ? ? ? ? Hspine]; subst; [constructor |].
      apply andb_true_iff in Hspine as [_ Hfirst]; auto. unfold position in Hfirst.
      now destruct (before f).
  Qed.

  (** [t'] may take the place of [t] anywhere in an orderly and clear state. *)
  Definition keeps_clear (t t' : term) : Prop :=
    has_boundary t = true /\ (calm t -> quiet t -> quiet t') /\
      (forall p, orderly t -> clear p t -> clear p t').

  Lemma fill_has_boundary f t : has_boundary t = true -> has_boundary (fill f t) = true.
  Proof. intros H. apply existsb_exists. exists t. auto using in_elt. Qed.

  Lemma keeps_clear_wrap l t t' :
    may_replace t t' -> keeps_clear t t' -> keeps_clear (wrap t l) (wrap t' l).
  Proof.
    intros (Hstill & _) (Hboundary & Hquiet & Hclear).
    destruct l as [f | b]; cbn [wrap]; (split; [| split]).
    - now apply fill_has_boundary.
    - intros (_ & Hcalm & _)%calm_fill. destruct f as [h θ [] after]; cbn; auto.
    - intros p Horderly%(orderly_plug [InForm f]) (Ht & _ & Hfill)%clear_fill. auto.
    - reflexivity.
    - inversion 1; cbn; tauto.
    - intros p Horderly H. assert (Ht := orderly_inside _ _ Horderly).
      inversion H as [| | | ? ? ? ? Hadmits |]; subst; [apply clear_down | apply clear_up]; auto.
      + intros Hδ%Hadmits. destruct p; cbn in *; intuition congruence.
      + intros Hr Hδ. apply Hquiet; auto. destruct b. apply orderly_bounded in Horderly; [tauto |].
        unfold is_idle. now rewrite Hδ, andb_false_r.
  Qed.

  Theorem step_clear s s' :
    orderly s -> clear Elsewhere s -> step L repaired s s' -> clear Elsewhere s'.
  Proof.
    intros Horderly Hclear (above & t & t' & -> & -> & H)%step_contracts.
    enough (Hplug : keeps_clear (plug above t) (plug above t')) by now apply Hplug.
    assert (Hreplace := contracts_may_replace L Hok _ _ H). assert (Hkeeps : keeps_clear t t').
    { split; [destruct H;
         auto using fill_has_boundary | eauto using contracts_quiet, contracts_clear]. }
    clear -Hok Hreplace Hkeeps. revert t t' Hreplace Hkeeps.
    induction above as [| l above IH]; auto.
    intros. apply IH; auto using may_replace_wrap, keeps_clear_wrap.
  Qed.
End Kept.
