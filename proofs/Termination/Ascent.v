(** No rule raises the ascent. It falls when a boundary leaves a child that is off the spine. *)

From Pantograph Require Export Termination.Rank.

Local Arguments Nat.mul : simpl never.
Local Arguments list_sum : simpl never.

Lemma list_sum_cons n ns : list_sum (n :: ns) = n + list_sum ns.
Proof. reflexivity. Qed.

Lemma ascent_without_boundary t : has_boundary t = false -> ascent t = 0.
Proof.
  induction t as [| h θ ts IH |] using term_induction; try easy.
  intros H%has_boundary_node. destruct IH as [| first rest Hfirst IH]; auto.
  apply Forall_cons_iff in H as [H Hrest]. cbn [ascent]. rewrite (Hfirst H).
  enough (list_sum (map ascent rest) = 0) by lia.
  induction IH as [| t rest Ht _ IH]; auto. invert Hrest. cbn. now rewrite list_sum_cons, Ht, IH.
Qed.

Lemma lift_sent f σ Δ seeks j : lift (sent f σ Δ seeks j) = if seeks && (j =? 0) then 2 else 0.
Proof. unfold lift. cbn. now destruct (_ && _). Qed.

Lemma ascent_sent f σ Δ seeks ts : forall i,
  map ascent (map_from (fun j => Bounded (sent f σ Δ seeks j)) (S i) ts) = map ascent ts.
Proof.
  induction ts as [| t ts IH]; intros i; auto.
  cbn [map_from map ascent]. now rewrite IH, lift_sent, andb_false_r.
Qed.

(** The ascent of a state grows strictly with that of each subterm. *)
Lemma ascent_wrap l : exists rest factor, forall t, ascent (wrap t l) = rest + S factor * ascent t.
Proof.
  destruct l as [[h θ [| first before] after] | b].
  - exists (4 * list_sum (map ascent after)), (if on_spine h 0 then 0 else 3).
    intros t. cbn -[on_spine]. destruct (on_spine h 0); lia.
  - exists (ascent (Node h θ (first :: before ++ after))), 3.
    intros t. cbn -[on_spine]. rewrite !map_app, !list_sum_app, map_cons, list_sum_cons. lia.
  - exists (lift b), 0. intros t. cbn. lia.
Qed.

Section Ascent.
  Variables (L : language) (Hok : table_ok L = true).

  Lemma propagate_down_ascent b h θ ts result :
    propagate_down L b h θ ts = Some result -> ascent result <= ascent (Bounded b (Node h θ ts)).
  Proof.
    unfold propagate_down. destruct (unify _ _ _) as [σ |] eqn:Hσ; intros [= <-].
    set (seeks := is_seek (role_of b)). set (node := Node h (map target σ) _).
    assert (Hnode : ascent node <= (if seeks && applies h then 2 else 0) + ascent (Node h θ ts)).
    { subst node. destruct ts as [| first rest]; [apply Nat.le_0_l |].
      cbn [map_from ascent]. rewrite ascent_sent, lift_sent. unfold on_spine.
      destruct seeks, (applies h); cbn; lia. }
    assert (Hseek : (if seeks then 2 else 0) <= lift b)
      by (subst seeks; unfold lift; destruct (role_of b); cbn; lia).
    change (ascent (Bounded b ?t)) with (lift b + ascent t).
    clearbody node seeks. revert Hnode. generalize (ascent (Node h θ ts)). intros n.
    unfold unless_idle, is_idle. cbn [context_of diff_of is_nil andb].
    destruct (applies h) eqn:Happlies.
    - rewrite (plain_reflects_nothing L Hok h θ); [| now destruct h | assumption].
      destruct seeks; cbn; lia.
    - destruct (is_identity _), seeks; cbn; lia.
  Qed.

  Lemma descends_ascent b t result :
    (is_identity (diff_of b) = false -> has_boundary t = false) ->
    descends L b t result -> ascent result <= ascent (Bounded b t).
  Proof.
    intros Hready Hdescends.
    destruct Hdescends; [.. | now apply propagate_down_ascent]; cbn; unfold lift, list_sum; cbn;
      try lia.
    rewrite (ascent_without_boundary t) by auto. lia.
  Qed.

  Lemma propagate_up_ascent f b t result :
    is_up (role_of b) = true -> 0 < lift b -> on_spine (frame_head f) (position f) = false ->
    propagate_up L f b t = Some result -> ascent result < ascent (fill f (Bounded b t)).
  Proof.
    intros Hup Hlift. destruct f as [h θ before after].
    unfold propagate_up, arrival, fill, position.
    destruct (split_binders _ _) as [[own Δ] |]; [| discriminate].
    destruct (unify _ _ _) as [σ |]; intros Hspine [= <-].
    set (out := Boundary (role_of b) _ _). set (t' := unless_idle _ t).
    assert (Hout : lift out <= 1) by (unfold lift; cbn; destruct (role_of b), Δ; cbn; auto; easy).
    assert (Ht' : ascent t' = ascent t) by (subst t'; unfold unless_idle; now destruct (is_idle _)).
    clearbody out t'. destruct before as [| first before]; cbn -[on_spine sent] in Hspine |- *.
    - rewrite Hspine, ascent_sent. lia.
    - rewrite !map_app, !list_sum_app, !map_cons, !list_sum_cons, !ascent_sent, lift_sent.
      cbn [ascent]. destruct (is_app h) eqn:Happ; [| cbn [andb]; lia].
      replace (on_spine h 0) with true by now destruct h.
      destruct (is_identity (diff_of b)); cbn; lia.
  Qed.
End Ascent.
