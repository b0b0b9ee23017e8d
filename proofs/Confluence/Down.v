(** No rule for a down boundary changes the value of its redex. *)

From Pantograph Require Export Confluence.Inherits Confluence.Commute.

Section Down.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.
  Notation "q ⇓ r" := (answers L q r) (at level 70).
  Notation inherits := (inherits L).

  (** With a type diff, the boundary has waited, and the result takes the same step. *)
  Lemma type_diff_inherits b t result :
    is_up (role_of b) = false -> is_identity (diff_of b) = false -> plain t ->
    next L repaired (Site [] b t) = Some result -> inherits (Bounded b t) result.
  Proof.
    intros Hup Hδ Ht Hnext v Hv. apply eval_bounded. exists t. split; [now apply eval_plain |].
    answer. unfold is_idle. rewrite Hup, Hδ, andb_false_r. exists t.
    rewrite Hnext. auto using close_bare, plain_bare.
  Qed.

  Lemma eval_sent h θ Δ seeks j t w :
    Δ <> [] -> Eval (Bounded (sent (form_of L h) (map identity θ) Δ seeks j) t) ⇓ w ->
    exists v, Eval t ⇓ v /\ Shift (under L h θ Δ j) v ⇓ w.
  Proof.
    intros HΔ (v & Hv & Hw%cross_context)%eval_bounded; eauto.
    - cbn. now destruct (seeks && _).
    - apply substitute_identity, identities_map_identity.
    - now apply extend_all_nonempty.
  Qed.

  (** Propagate ↓ without a type diff. An error boundary has one child; that is all that this proof
      takes from typing. *)
  Lemma propagate_context h θ ts Δ seeks r :
    Δ <> [] -> (h = Error -> length ts = 1) ->
    function_has_boundary (Node h θ ts) = false -> captured Δ (Node h θ ts) = None ->
    Eval (Node h θ
      (map_from (fun j => Bounded (sent (form_of L h) (map identity θ) Δ seeks j)) 0 ts)) ⇓ r ->
    exists v, Eval (Node h θ ts) ⇓ v /\ Shift Δ v ⇓ r.
  Proof.
    intros HΔ Harity Hready Hfree (zs & Hzs%each_map_from & Hr)%eval_node.
    destruct (is_error h) eqn:Hh.
    - destruct h; try discriminate. destruct ts as [| t []]; try discriminate (Harity eq_refl).
      inversion Hzs as [| ? ? z ? ? (w & Hw & Hz) Hnil]; subst. invert Hnil.
      apply settle_spine in Hz as ->.
      apply eval_sent in Hw as (v & Hv & Hw); auto. unfold under, sent in Hw.
      rewrite spine_unbound in Hw by auto.
      destruct (shift_spine L Hok Δ Error θ [w] r) with v w (@nil term) as (whole & ? & ?);
        auto using join_spine.
      exists whole. split; auto. answer. exists [v]. auto.
    - assert (H : each (fun j t z => exists u, (child L h j t u /\ bare u) /\
                 exists w, Shift (under L h θ Δ j) u ⇓ w /\ Settle (on_spine h j) w ⇓ z) 0 ts zs).
      { apply (each_impl _ _ _ _ _ Hzs). intros j t z _ Ht (w & (v & Hv & Hw)%eval_sent & Hz); auto.
        unfold child. destruct (on_spine h j) eqn:Hspine.
        - (* By clause 2 of [wait], the function has no boundary. *)
          unfold on_spine in Hspine. rewrite Hh, orb_false_r in Hspine.
          apply andb_true_iff in Hspine as [Happlies ->%Nat.eqb_eq].
          destruct ts; invert Ht. cbn in Hready. rewrite Happlies in Hready.
          assert (v = t) as -> by eauto using answers_once, eval_plain.
          exists t. repeat split; eauto using settle_bare, plain_bare.
        - apply settle_closes in Hz.
          destruct (shift_closed L Hok _ _ _ Hz _ Hw) as (u & w' & ? & ? & ? & ?).
          exists u. setoid_rewrite settle_closes. eauto 7. }
      apply each_compose in H as (us & Hus & (ws & Hws & Hsettled)%each_compose).
      exists (Node h θ us). split.
      + apply eval_node. exists us.
        split; [eapply each_impl; [apply Hus | now intros ? ? ? _ _ []] |].
        apply lift_bare, (each_all _ _ _ _ _ Hus). now intros ? ? ? _ _ [].
      + answer. replace (captured Δ (Node h θ us)) with (@None nat)
          by (destruct Hus; [auto | now destruct h, θ as [| ? []]]).
        exists ws. split; auto. apply join_iff. eauto.
  Qed.

  Lemma context_diff_inherits b t result :
    is_up (role_of b) = false -> is_identity (diff_of b) = true -> context_of b <> [] ->
    (forall θ ts, t = Node Error θ ts -> length ts = 1) -> function_has_boundary t = false ->
    descends L b t result -> inherits (Bounded b t) result.
  Proof.
    intros Hup Hδ HΔ Harity Hready H r Hr. apply eval_bounded. setoid_rewrite cross_context; auto.
    assert (Hecho : forall δ j, Eval (Bounded (Boundary Echo [] δ) (Var j)) ⇓ r ->
                                r = unless_idle (Boundary Echo [] δ) (Var j)).
    { intros δ j Hj. apply (answers_once _ _ _ _ Hj), eval_bounded.
      eauto using eval_plain, cross_up. }
    destruct H as [| | | ? Δ δ i x A _ Hfate | ? Δ δ x A j _ Hfound | | ? Δ δ i j _ Hfate
       | ? Δ δ i j δ' _ Hfate |
                  | b h θ ts result Hfree Hprop]; cbn [diff_of context_of] in *; try discriminate;
                    try congruence.
    5: { rewrite propagate_down_identity in Hprop by auto. rewrite Hδ in Hfree. invert Hprop.
         eapply propagate_context; eauto. intros ->. eauto. }
    all: eexists; (split; [now apply eval_plain |]); answer; cbn [captured];
      rewrite ?Hfate, ?Hfound; cbn [gives]; auto.
    1,2: apply (answers_once _ _ _ _ Hr); now apply eval_plain.
    rewrite (Hecho _ _ Hr). unfold unless_idle, is_idle. cbn. now rewrite Hδ.
  Qed.

  Lemma interchange_inherits r Δ δ δ' b t :
    is_up r = false -> Δ <> [] -> is_identity δ = true -> is_identity δ' = true ->
    is_up (role_of b) = true -> down_like b ->
    inherits (Bounded (Boundary r Δ δ) (Bounded b t)) (Bounded b (Bounded (Boundary r Δ δ') t)).
  Proof.
    intros Hr HΔ Hδ Hδ' Hup Hb z (w & (v & Hv & Hw)%eval_bounded & Hz)%eval_bounded.
    apply cross_context in Hw; auto.
    apply eval_bounded. exists (unless_idle b v).
    split; [apply eval_bounded; eauto using cross_up |].
    apply cross_context; auto. destruct Hb as [Hb | [Hb | Hb]].
    - unfold unless_idle. now rewrite Hb, (answers_once _ _ _ _ Hz (cross_idle _ _ _ Hb)).
    - now rewrite Hb in Hup.
    - destruct b, Hb. cbn in *. subst. eapply shift_echo; eauto.
  Qed.
End Down.
