(** Every repaired step keeps the context and the type of its redex, and so of the state.

    Typing alone is enough for every rule but Propagate-Var ↓2, which turns a down boundary into
    an up one with the same [Δ]. That is sound because only a seek takes it, and a seek has no
    context diff. *)

From Pantograph Require Export Preservation.Propagate Invariant.Kept.

Section Steps.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  Lemma typed_context_only Γ Γ' r Δ t T :
    is_up r = false -> relates Δ Γ Γ' -> typed L Γ t T ->
    typed L Γ' (Bounded (Boundary r Δ (identity T)) t) T.
  Proof. intros. apply typed_down_iff; auto. rewrite source_identity, target_identity. eauto. Qed.

  Lemma descends_typed Γ b t result T :
    is_up (role_of b) = false -> (role_of b = Seek -> context_of b = []) -> descends L b t result ->
    typed L Γ (Bounded b t) T -> typed L Γ result T.
  Proof.
    intros Hup Hseek H.
    destruct H as [| | | ? ? ? ? ? ? Hδ Hfate | ? ? ? ? ? ? Hδ Hfound | | ? ? ? ? ? Hδ Hfate
                  | ? ? ? ? ? ? Hδ Hfate | ? ? ? ? _ Hfate |];
      [intros (inside & HΔ & Ht & ->)%typed_down_iff;
         [| assumption] .. | now apply propagate_down_typed];
      try rewrite (identity_endpoints _ Hδ); cbn [source target plug_tree app] in *.
    - apply typed_app in Ht as (A' & ? & ? & _ & [= <- <-] & Hf & [[= ->] _]%typed_hole); auto.
      apply typed_down_iff; auto. cbn. rewrite source_identity, target_identity. eauto.
    - apply typed_fun; auto. repeat esplit. eapply typed_down; eauto using relates.
    - apply typed_fun in Ht as (? & ? & ? & _ & [= <-] & [= <- <-] & Ht); auto.
      eapply typed_down; eauto using relates.
    - inversion Ht as [? ? ? Hi | | |]; subst. apply (fate_typed _ _ _ HΔ) in Hi.
      rewrite Hfate in Hi.
      subst. now apply typed_free.
    - apply typed_free in Ht as [[= <-] _]; auto. eauto using typed_var, find_added_typed.
    - apply typed_error; auto. repeat esplit. eapply typed_context_only; eauto.
    - inversion Ht as [? ? ? Hi | | |]; subst. apply (fate_typed _ _ _ HΔ) in Hi.
      rewrite Hfate in Hi.
      eapply typed_up; [auto | constructor |]. rewrite (identity_endpoints _ Hδ). now constructor.
    - inversion Ht as [? ? ? Hi | | |]; subst. apply (fate_typed _ _ _ HΔ) in Hi.
      rewrite Hfate in Hi.
      destruct Hi as [<- Hj]. eapply typed_up; [auto | constructor | now constructor].
    - cbn in Hseek. rewrite Hseek in * by auto. invert HΔ. invert Hfate.
      inversion Ht as [? ? ? Hi | | |]; subst. apply relates_only in Hi as (Γ' & ? & ?).
      apply typed_up_iff; auto. rewrite source_identity, target_identity. eauto using typed_var.
  Qed.

  Lemma stays_typed Γ b t result T :
    is_up (role_of b) = true -> stays b t result -> typed L Γ (Bounded b t) T -> typed L Γ result T.
  Proof.
    intros Hup H. destruct H as [| | ? ? ? ? Hδ]; intros (inside & HΔ & Ht & ->)%typed_up_iff; auto.
    - apply typed_up_iff; auto. repeat esplit; eauto. apply typed_app; auto. repeat esplit; auto.
      now apply typed_hole.
    - apply typed_up_iff; auto. rewrite source_identity, target_identity. repeat esplit; eauto.
      apply typed_error; eauto.
    - apply typed_down_iff; auto. rewrite (identity_endpoints _ Hδ) in *. eauto using relates_flip.
  Qed.

  Lemma leaves_typed Γ f b t result T :
    is_up (role_of b) = true -> leaves L f b t result -> typed L Γ (fill f (Bounded b t)) T ->
    typed L Γ result T.
  Proof.
    intros Hup H. destruct H; [| now apply propagate_up_typed].
    intros (A' & ? & a & _ & [= <- ->] &
      (inside & HΔ & Ht & [= -> ->])%typed_up_iff & Ha)%typed_app; auto.
    eapply typed_up; eauto. apply typed_commented; auto. repeat esplit; auto.
    eapply typed_context_only; eauto.
  Qed.

  Lemma contracts_typed Γ t t' T : orderly t -> contracts L t t' -> typed L Γ t T -> typed L Γ t' T.
  Proof.
    intros Horderly H.
    destruct H as [b t Hidle | b t result Hup Hidle | r Δ δ r' δ' t Hr _ Hδ Hr' | |];
      eauto using stays_typed, leaves_typed.
    - intros H%typed_unless_idle. unfold unless_idle in H. now rewrite Hidle in H.
    - apply descends_typed; auto. destruct b. cbn. intros ->. now apply orderly_bounded in Horderly.
    - intros (inside & HΔ & (? & ->%relates_nil_inv & Ht & E)%typed_up_iff & ->)%typed_down_iff;
        auto.
      rewrite (identity_endpoints _ Hδ), E.
      eapply typed_up; eauto using relates_nil, typed_context_only.
  Qed.
End Steps.

Theorem step_typed L s s' T :
  table_ok L = true -> orderly s -> typed L [] s T -> step L repaired s s' -> typed L [] s' T.
Proof.
  intros Hok Horderly Htyped (above & t & t' & -> & -> & H)%step_contracts.
  apply typed_plug in Htyped as (Γ & A & Ht & Hplug). eauto using contracts_typed, orderly_plug.
Qed.
