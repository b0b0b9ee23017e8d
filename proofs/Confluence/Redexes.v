(** No rule changes the value of its redex. Each lemma goes backwards: it is given the value of the
    right side, and shows that the left side has it too. *)

From Pantograph Require Export Confluence.Commute.

Section Redexes.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.
  Notation "q ⇓ r" := (answers L q r) (at level 70).

  (** [t] has the value of [t']. *)
  Definition inherits (t t' : term) : Prop := forall v, Eval t' ⇓ v -> Eval t ⇓ v.

  Lemma inherits_plug above : forall t t', inherits t t' -> inherits (plug above t) (plug above t').
  Proof.
    induction above as [| [f | b] above IH]; auto; intros t t' H; apply IH; intros r; cbn [wrap].
    - rewrite !eval_fill. intros (left & u & right & ? & (v & ? & ?) & ? & ?).
      exists left, u, right. repeat split; auto. exists v. auto.
    - rewrite !eval_bounded. intros (v & ? & ?). eauto.
  Qed.

  Lemma identity_inherits b t : is_idle b = true -> inherits (Bounded b t) t.
  Proof. intros H v. rewrite eval_bounded. eauto using cross_idle. Qed.

  (** * Down boundaries *)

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
    Eval (Node h θ (map_from (fun j => Bounded (sent (form_of L h) (map identity θ) Δ seeks j)) 0 ts)) ⇓ r ->
    exists v, Eval (Node h θ ts) ⇓ v /\ Shift Δ v ⇓ r.
  Proof.
    intros HΔ Harity Hready Hfree (zs & Hzs%each_map_from & Hr)%eval_node.
    destruct (is_error h) eqn:Hh.
    - destruct h; try discriminate. destruct ts as [| t []]; try discriminate (Harity eq_refl).
      inversion Hzs as [| ? ? z ? ? (w & Hw & Hz) Hnil]; subst. invert Hnil. apply settle_spine in Hz as ->.
      apply eval_sent in Hw as (v & Hv & Hw); auto. unfold under, sent in Hw. rewrite spine_unbound in Hw by auto.
      destruct (shift_spine L Hok Δ Error θ [w] r) with v w (@nil term) as (whole & ? & ?); auto using join_spine.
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
        - apply settle_closes in Hz. destruct (shift_closed L Hok _ _ _ Hz _ Hw) as (u & w' & ? & ? & ? & ?).
          exists u. setoid_rewrite settle_closes. eauto 7. }
      apply each_compose in H as (us & Hus & (ws & Hws & Hsettled)%each_compose).
      exists (Node h θ us). split.
      + apply eval_node. exists us. split; [eapply each_impl; [apply Hus | now intros ? ? ? _ _ []] |].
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
    { intros δ j Hj. apply (answers_once _ _ _ _ Hj), eval_bounded. eauto using eval_plain, cross_up. }
    destruct H as [| | | ? Δ δ i x A _ Hfate | ? Δ δ x A j _ Hfound | | ? Δ δ i j _ Hfate | ? Δ δ i j δ' _ Hfate |
                  | b h θ ts result Hfree Hprop]; cbn [diff_of context_of] in *; try discriminate; try congruence.
    5: { rewrite propagate_down_identity in Hprop by auto. rewrite Hδ in Hfree. invert Hprop.
         eapply propagate_context; eauto. intros ->. eauto. }
    all: eexists; (split; [now apply eval_plain |]); answer; cbn [captured]; rewrite ?Hfate, ?Hfound; cbn [gives]; auto.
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
    apply eval_bounded. exists (unless_idle b v). split; [apply eval_bounded; eauto using cross_up |].
    apply cross_context; auto. destruct Hb as [Hb | [Hb | Hb]].
    - unfold unless_idle. now rewrite Hb, (answers_once _ _ _ _ Hz (cross_idle _ _ _ Hb)).
    - now rewrite Hb in Hup.
    - destruct b, Hb. cbn in *. subst. eapply shift_echo; eauto.
  Qed.

  (** * Up boundaries *)

  Definition sound_move (m : move) : Prop :=
    match m with
    | Stay _ _ others _ => Forall plain others
    | Back _ => True
    | Leave _ _ send _ _ => forall j, is_up (role_of (send j)) = false
    end.

  Lemma up_move_sound h θ i b : sound_move (up_move L h θ i b).
  Proof.
    destruct (up_move_cases L h θ i b) as [| | | | b m _ Hm]; cbn; auto.
    unfold propagation in Hm. destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |]; invert Hm.
    intros j. cbn. now destruct (_ && (j =? 0)).
  Qed.

  Lemma eval_stayed h θ others b t w :
    Forall plain others -> Eval (Bounded b (Node h θ (t :: others))) ⇓ w ->
    exists v joined, Eval t ⇓ v /\ Join h θ (v :: others) ⇓ joined /\ Cross b joined ⇓ w.
  Proof.
    intros Hothers (joined & H & Hw)%eval_bounded. answer in H. destruct H as (vs & Hvs & Hjoined).
    inversion Hvs as [| ? ? v ? vs' Hv Hvs']; subst. replace others with vs'; eauto.
    clear -Hothers Hvs'. induction Hvs'; invert Hothers; f_equal; eauto using answers_once, eval_plain.
  Qed.

  Lemma eval_up b t v : is_up (role_of b) = true -> is_idle b = false -> Eval t ⇓ v -> Eval (Bounded b t) ⇓ Bounded b v.
  Proof. intros Hup Hidle Hv. apply eval_bounded. exists v. split; auto. answer. now rewrite Hidle, Hup. Qed.

  (** An echo that stops has the same value once closed. *)
  Lemma stopped_results b t z :
    role_of b = Echo -> is_idle b = false -> results_in L (stopped b t) z -> results_in L (Bounded b t) z.
  Proof.
    intros Hb Hidle (w & Hw & Hz). unfold stopped in Hw.
    destruct (stop_stays b) as (h & θ & others & b' & E). rewrite E in Hw.
    apply eval_stayed in Hw as (v & joined & Hv & Hjoined & Hw).
    - exists (Bounded b v). split; [apply eval_up; now rewrite ?Hb |]. answer. rewrite Hb, E. cbn. eauto.
    - destruct b. unfold stop in E. destruct (added_parameter _) as [[] |]; invert E; auto.
  Qed.

  (** A sibling gets its down boundary before or after it is settled. *)
  Lemma siblings_crossed h h' send i ts zs :
    (forall j, is_up (role_of (send j)) = false) -> Forall still ts \/ 0 < i ->
    each (child L h') i (map_from (fun j => Bounded (send j)) i ts) zs ->
    exists us ws, each (child L h) i ts us /\ each (fun j u w => Cross (send j) u ⇓ w) i us ws /\
                  each (fun j w z => Settle (on_spine h' j) w ⇓ z) i ws zs.
  Proof.
    intros Hsend Hts Hzs%each_map_from.
    enough (H : each (fun j t z => exists u, child L h j t u /\
                      exists w, Cross (send j) u ⇓ w /\ Settle (on_spine h' j) w ⇓ z) i ts zs)
      by (apply each_compose in H as (us & ? & (ws & ? & ?)%each_compose); eauto).
    apply (each_impl _ _ _ _ _ Hzs). intros j t z Hj Ht%nth_error_In (w & (v & Hv & Hw)%eval_bounded & Hz).
    unfold child. destruct Hts as [Hts | Hi].
    - rewrite Forall_forall in Hts. destruct (eval_still L t (Hts _ Ht)) as (u & Hplain & Hu).
      rewrite (answers_once _ _ _ _ Hv Hu) in Hw. exists u. split; eauto using settle_bare, plain_bare.
    - destruct j; [lia |]. rewrite !off_spine in *. setoid_rewrite settle_closes. apply settle_closes in Hz.
      destruct (cross_closed L Hok _ _ _ _ (Hsend _) Hw Hz) as (u & w' & ? & ? & ?). eauto 7.
  Qed.

  (** A rise, or an echo on a spine: the first boundary among the children, which [Lift] moves. *)
  Lemma move_inherits f b t (h := frame_head f) :
    is_up (role_of b) = true -> is_idle b = false -> Forall still (before f) ->
    is_echo (role_of b) = false \/ on_spine h (position f) = true ->
    inherits (fill f (Bounded b t)) (perform (up_move L h (frame_instance f) (position f) b) f t).
  Proof.
    intros Hup Hidle Hbefore Hgoes r Hr.
    assert (Hlift : forall left v right,
      each (child L h) 0 (before f) left -> Eval t ⇓ v -> each (child L h) (S (position f)) (after f) right ->
      (length left = position f -> first_bounded (left ++ Bounded b v :: right) = Some (left, b, v, right) ->
       Lift h (frame_instance f) (left ++ Bounded b v :: right) ⇓ r) ->
      Eval (fill f (Bounded b t)) ⇓ r).
    { intros left v right Hleft Hv Hright H. apply eval_fill. exists left, (Bounded b v), right.
      repeat split; auto; [| apply H; [eapply each_length | eapply first_bounded_some, children_still]; eauto].
      exists (Bounded b v). split; [now apply eval_up |]. fold h.
      destruct (on_spine h _); [now apply settle_spine | apply settle_closes].
      answer. now destruct Hgoes as [-> |]. }
    assert (Hjoin : forall left w u right,
      each (child L h) 0 (before f) left -> Settle (on_spine h (position f)) w ⇓ u ->
      each (child L h) (S (position f)) (after f) right ->
      Lift h (frame_instance f) (left ++ u :: right) ⇓ r -> Join h (frame_instance f) (left ++ w :: right) ⇓ r).
    { intros left w u right Hleft Hu Hright H. apply join_iff. eexists. split; eauto.
      apply each_middle. exists left, u, right. rewrite (each_length _ _ _ _ Hleft).
      repeat split; eauto using children_settled. }
    assert (Hsound := up_move_sound h (frame_instance f) (position f) b).
    destruct (up_move _ _ _ _ _) as [h' θ' others b' | b' | h' θ' send reflected b'] eqn:Hmove; cbn [perform] in Hr.
    - apply eval_fill in Hr as (left & u & right & Hleft & (w & Hw & Hu) & Hright & Hr).
      apply eval_stayed in Hw as (v & joined & Hv & Hjoined & Hw); auto.
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove. cbn [gives]. eauto 7.
    - apply eval_fill in Hr as (left & u & right & Hleft & (w & (v & Hv & Hw)%eval_bounded & Hu) & Hright & Hr).
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove. cbn [gives]. eauto.
    - apply eval_bounded in Hr as (joined & (zs & Hzs & Hjoined)%eval_node & Hr).
      apply each_middle in Hzs as (zl & z & zr & -> & Hzl & Hz & Hzr). rewrite map_from_length in Hz, Hzr.
      apply (siblings_crossed h) in Hzl as (left & wl & Hleft & Hwl & Hzl); auto.
      apply (siblings_crossed h) in Hzr as (right & wr & Hright & Hwr & Hzr); auto with arith.
      destruct Hz as (w & (v & Hv & Hw)%eval_unless_idle%eval_bounded & Hz).
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove.
      exists wl. split; auto. exists wr. split; auto. exists w. split; auto. exists joined. split; auto.
      apply join_iff. eexists. split; eauto. apply each_middle. exists zl, z, zr.
      now rewrite (each_length _ _ _ _ Hwl), Hi.
  Qed.
End Redexes.
