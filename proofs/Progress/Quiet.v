(** A quiet term stays quiet. *)

From Pantograph Require Export Progress.Clear Invariant.Kept.

Lemma quiet_idle b t : is_idle b = true -> quiet t -> quiet (Bounded b t).
Proof. destruct b. intros [-> ?]%is_idle_true. repeat split; auto. constructor. Qed.

Lemma still_quiet t : still t -> quiet t.
Proof.
  induction t as [| h θ ts IH |] using term_induction; intros H; invert H; auto using quiet_idle;
    [easy |].
  destruct IH; cbn; auto. rewrite Forall_cons_iff in *. tauto.
Qed.

Lemma quiet_other h θ ts : applies h = false -> quiet (Node h θ ts).
Proof. destruct ts; cbn; [auto | congruence]. Qed.

Lemma quiet_up b t : quiet (Bounded b t) -> is_up (role_of b) = true -> is_idle b = true.
Proof. unfold is_idle. intros (-> & _ & H & _) Hup. now rewrite H. Qed.

Lemma nothing_retyped Δ : retypes_nothing Δ -> forall i j δ, fate_of Δ i <> Retyped j δ.
Proof.
  induction 1 as [| c Δ Hc _ IH]; intros i j δ; [discriminate |].
  destruct c, i; cbn; auto; try easy; destruct (fate_of Δ _) eqn:E; try discriminate;
    now apply IH in E.
Qed.

Section Quiet.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  Lemma descends_quiet b t result : descends L b t result -> quiet (Bounded b t) -> quiet result.
  Proof.
    intros H (Hδ & HΔ & _ & Ht).
    destruct H as [| | | | | | | ? ? ? ? ? ? _ Hfate | | b h θ ts result _ Hprop];
      cbn [diff_of context_of] in *; try easy; try congruence.
    - now apply quiet_idle.
    - now apply nothing_retyped in Hfate.
    - rewrite propagate_down_identity in Hprop by auto. invert Hprop. destruct ts; auto.
      intros Hh. unfold sent. rewrite applies_unbound by now rewrite ?Hh.
      repeat split; auto; [apply substitute_identity, identities_map_identity |].
      cbn. now destruct (_ && _ && _).
  Qed.

  Lemma contracts_quiet t t' : contracts L t t' -> calm t -> quiet t -> quiet t'.
  Proof.
    intros [b u _ | b u result _ _ _ _ _ H | r Δ δ r' δ' u Hup _ _ Hup'
           | b u result Hup Hidle _ | f [r Δ δ] u result Hup Hidle H] Hcalm Hquiet.
    - apply Hquiet.
    - eapply descends_quiet; eauto.
    - cbn in *. rewrite is_identity_identity. intuition.
    - apply quiet_up in Hquiet; congruence.
    - (* Only an echo in an error boundary can leave, and it leaves as the identity. *)
      apply calm_fill in Hcalm as (_ & Hcalm & _).
      apply calm_role in Hcalm as (_ & [-> | [-> ->]]); try easy.
      inversion H as [| ? ? ? ? Hspine Hprop]; subst; [now destruct Hquiet |].
      apply andb_true_iff in Hspine as [Hh Hfirst]; auto.
      destruct f as [h θ [] after]; try discriminate.
      destruct h; try discriminate; try (destruct (Hquiet eq_refl) as [Hδ _]; cbn in *; congruence).
      unfold propagate_up in Hprop.
      destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |] eqn:E; invert Hprop.
      apply arrival_unbound in E as (Hσ & -> & _); [| now apply applies_unbound].
      apply quiet_idle; [| now apply quiet_other]. named_rows Hok.
      eapply unify_elsewhere; [apply Hσ | cbn; lia].
  Qed.
End Quiet.
