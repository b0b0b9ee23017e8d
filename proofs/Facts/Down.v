(** The step of a down boundary under the repaired rules, found by going through the table. *)

From Pantograph Require Export Facts.Table Facts.Unify Facts.Contracts.

Section Down.
  Variable L : language.
  Notation next := (next L repaired).

  Lemma applied_to_hole_some t A f :
    applied_to_hole t A = Some f ->
    exists θ inserted, t = Node App θ [f; Node (Hole inserted) [A] []].
  Proof.
    unfold applied_to_hole. repeat (match goal with |- match ?x with _ => _ end = _ -> _ =>
      destruct x; try discriminate end). intros [= <-]. subst. eauto.
  Qed.

  Lemma as_fun_some t x body : as_fun t = Some (x, body) -> exists θ, t = Node (Fun x) θ [body].
  Proof. destruct t as [| [] θ [| ? []] |]; intros [= <- <-]. eauto. Qed.

  Lemma captured_some Δ t j :
    captured Δ t = Some j -> exists x A, t = Node (Free x) [A] [] /\ find_added Δ x A = Some j.
  Proof. destruct t as [| [] [| A []] [] |]; try discriminate. eauto. Qed.

  Lemma identity_has_no_parameter δ :
    is_identity δ = true -> added_parameter δ = None /\ removed_parameter δ = None.
  Proof. now destruct δ. Qed.

  Ltac open_rules :=
    cbn -[propagate_down propagate_up is_neutral captured applied_to_hole as_fun plug].

  (* Runs the table, with the outcome of each test taken from the hypotheses. *)
  Ltac chosen Hup Hidle :=
    let Hready := fresh in intros ? Hready; past_identity Hup Hidle; rewrite Hready; open_rules;
    repeat (match goal with H : ?x = _ |- context [?x] => rewrite H end; open_rules).

  (** A down boundary that is ready, on a variable or a form, steps; and in the same way wherever
      it stands. *)
  Lemma next_descends b t :
    is_up (role_of b) = false -> is_idle b = false -> is_bounded t = false ->
    is_ready (Site [] b t) = true ->
    exists result, descends L b t result /\
      forall above, next (Site above b t) = Some (plug above result).
  Proof.
    intros Hup Hidle Ht Hready.
    match goal with |- exists r, ?P r /\ _ =>
      enough (H : exists r, P r /\ forall above, is_ready (Site above b t) = true ->
                                    next (Site above b t) = Some (plug above r)) end.
    { destruct H as (r & H & Hnext). exists r. split; auto. intros above. apply Hnext.
      now rewrite ready_down in *. }
    clear Hready. destruct b as [r Δ δ].
    destruct (is_identity δ) eqn:Hδ.
    - destruct (identity_has_no_parameter δ Hδ) as [Hplus Hminus].
      destruct t as [i | h θ ts |]; try discriminate.
      + destruct (fate_of Δ i) eqn:Hfate; eexists;
          (split; [eauto using by_var_kept, by_var_retyped, by_local_to_free |]);
          chosen Hup Hidle; reflexivity.
      + destruct (captured Δ (Node h θ ts)) eqn:Hfree.
        * exists (Var n). split; [| chosen Hup Hidle; reflexivity].
          apply captured_some in Hfree as (x & A & -> & H). now constructor.
        * assert (Hprop := propagate_down_identity L (Boundary r Δ δ) h θ ts Hδ).
          eexists. split; [| chosen Hup Hidle; reflexivity].
          apply by_propagate_down; [cbn [diff_of]; now rewrite Hδ | eauto].
    - assert (Hpropagate : forall h θ ts result,
        is_error h = true \/ is_fall r && (is_neutral L repaired (Node h θ ts) && true) = false ->
        propagate_down L (Boundary r Δ δ) h θ ts = Some result ->
        descends L (Boundary r Δ δ) (Node h θ ts) result).
      { intros h θ ts result Hwhen. apply by_propagate_down. cbn [diff_of role_of]. rewrite Hδ.
        intros -> ->. rewrite andb_true_r in Hwhen. now destruct Hwhen. }
      (* Propagate into an error boundary, by [absorb]. *)
      destruct (if match t with Node h _ _ => is_error h | _ => false end && true
                then do_propagate_down L (Site [] (Boundary r Δ δ) t) else None)
        as [c |] eqn:Habsorb.
      { destruct t as [| h θ ts |]; try discriminate.
        destruct (is_error h) eqn:Hh; try discriminate.
        cbn -[propagate_down] in Habsorb.
        destruct (propagate_down _ _ _ _ _) eqn:Hprop; try discriminate.
        eexists. split; [eauto | chosen Hup Hidle; reflexivity]. }
      cbn -[propagate_down] in Habsorb.
      (* Delete-App or Insert-Abs. *)
      destruct (added_parameter δ) as [[A δ'] |] eqn:Hplus.
      { destruct (applied_to_hole t A) as [f |] eqn:Hhole; eexists;
          (split; [| chosen Hup Hidle; reflexivity]); apply added_parameter_some in Hplus as ->.
        - apply applied_to_hole_some in Hhole as (θ & inserted & ->). constructor.
        - constructor. }
      (* Delete-Abs. *)
      destruct (match removed_parameter δ, as_fun t with
                | Some (A, δ'), Some (x, body) => Some (Here (fall (Remove x A :: Δ) δ' body))
                | _, _ => None end) eqn:Hminus.
      { clear Hpropagate.
        destruct (removed_parameter δ) as [[A δ'] |] eqn:Hδ', (as_fun t) as [[x body] |] eqn:Hfun;
          try discriminate. clear Hminus.
        eexists. split; [| chosen Hup Hidle; reflexivity].
        apply removed_parameter_some in Hδ' as ->. apply as_fun_some in Hfun as [θ ->].
        constructor. }
      (* Neutral-Error, Propagate-Var ↓2, Propagate, or else Fallthrough-Error. *)
      destruct t as [i | h θ ts |]; try discriminate.
      + destruct r; try discriminate; [destruct (fate_of Δ i) eqn:Hfate |]; eexists;
          (split; [| chosen Hup Hidle; reflexivity]); now constructor.
      + destruct (is_fall r && (is_neutral L repaired (Node h θ ts) && true)) eqn:Hneutral.
        { eexists. split; [| chosen Hup Hidle; reflexivity]. now constructor. }
        destruct (is_free h) eqn:Hfree, (propagate_down L (Boundary r Δ δ) h θ ts) eqn:Hprop;
          cbn [option_map] in Habsorb; eexists; (split; [| chosen Hup Hidle; reflexivity]);
          auto using by_error_down.
  Qed.

  (** On another boundary, it can only be Interchange 1. *)
  Lemma next_interchange above r Δ δ b t :
    is_up r = false -> is_idle (Boundary r Δ δ) = false ->
    next (Site above (Boundary r Δ δ) (Bounded b t)) =
    if is_identity δ && is_up (role_of b) && is_nil (context_of b)
    then Some (plug above (Bounded b (Bounded (Boundary r Δ (identity (target (diff_of b)))) t)))
    else None.
  Proof.
    intros Hup Hidle. past_identity Hup Hidle. rewrite ready_down by auto. cbn [diff_of].
    destruct (is_identity δ) eqn:Hδ; auto.
    destruct (identity_has_no_parameter δ Hδ) as [Hplus Hminus].
    unfold is_idle in Hidle. cbn in Hidle. rewrite Hδ, andb_true_r in Hidle.
    open_rules. rewrite Hδ, Hplus, Hminus, Hidle. cbn -[plug].
    destruct (is_up (role_of b) && _); auto. now destruct b.
  Qed.
End Down.
