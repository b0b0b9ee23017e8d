(** No rule for an up boundary changes the value of its redex, or its value once closed. *)

From Pantograph Require Export Confluence.Inherits Confluence.Commute.

Section Up.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.
  Notation "q ⇓ r" := (answers L q r) (at level 70).
  Notation inherits := (inherits L).

  (** A move inserts no boundary beside the term, and sends only down boundaries. *)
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
    clear -Hothers Hvs'.
    induction Hvs'; invert Hothers; f_equal; eauto using answers_once, eval_plain.
  Qed.

  Lemma eval_up b t v :
    is_up (role_of b) = true -> is_idle b = false -> Eval t ⇓ v -> Eval (Bounded b t) ⇓ Bounded b v.
  Proof.
    intros Hup Hidle Hv. apply eval_bounded. exists v. split; auto. answer. now rewrite Hidle, Hup.
  Qed.

  (** An echo that stops has the same value once closed. *)
  Lemma stopped_results b t z :
    role_of b = Echo -> is_idle b = false -> results_in L (stopped b t) z ->
    results_in L (Bounded b t) z.
  Proof.
    intros Hb Hidle (w & Hw & Hz). unfold stopped in Hw.
    destruct (stop_stays b) as (h & θ & others & b' & E). rewrite E in Hw.
    apply eval_stayed in Hw as (v & joined & Hv & Hjoined & Hw).
    - exists (Bounded b v). split; [apply eval_up; now rewrite ?Hb |]. answer. rewrite Hb, E. cbn.
      eauto.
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
    apply (each_impl _ _ _ _ _ Hzs).
    intros j t z Hj Ht%nth_error_In (w & (v & Hv & Hw)%eval_bounded & Hz).
    unfold child. destruct Hts as [Hts | Hi].
    - rewrite Forall_forall in Hts. destruct (eval_still L t (Hts _ Ht)) as (u & Hplain & Hu).
      rewrite (answers_once _ _ _ _ Hv Hu) in Hw. exists u.
      split; eauto using settle_bare, plain_bare.
    - destruct j; [lia |]. rewrite !off_spine in *. setoid_rewrite settle_closes.
      apply settle_closes in Hz.
      destruct (cross_closed L Hok _ _ _ _ (Hsend _) Hw Hz) as (u & w' & ? & ? & ?). eauto 7.
  Qed.

  (** A rise, or an echo on a spine: the first boundary among the children, which [Lift] moves. *)
  Lemma move_inherits f b t (h := frame_head f) :
    is_up (role_of b) = true -> is_idle b = false -> Forall still (before f) ->
    is_echo (role_of b) = false \/ on_spine h (position f) = true ->
    inherits (fill f (Bounded b t)) (perform (up_move L h (frame_instance f) (position f) b) f t).
  Proof.
    intros Hup Hidle Hbefore Hgoes r Hr.
    (* The left side has the value [r] if [Lift] gives it, on finding [b] first. *)
    assert (Hlift : forall left v right,
      each (child L h) 0 (before f) left -> Eval t ⇓ v ->
      each (child L h) (S (position f)) (after f) right ->
      (length left = position f ->
       first_bounded (left ++ Bounded b v :: right) = Some (left, b, v, right) ->
       Lift h (frame_instance f) (left ++ Bounded b v :: right) ⇓ r) ->
      Eval (fill f (Bounded b t)) ⇓ r).
    { intros left v right Hleft Hv Hright H. apply eval_fill. exists left, (Bounded b v), right.
      repeat split; auto;
        [| apply H; [eapply each_length | eapply first_bounded_some, children_still]; eauto].
      exists (Bounded b v). split; [now apply eval_up |]. fold h.
      destruct (on_spine h _); [now apply settle_spine | apply settle_closes].
      answer. now destruct Hgoes as [-> |]. }
    (* Settling the siblings a second time changes nothing. *)
    assert (Hjoin : forall left w u right,
      each (child L h) 0 (before f) left -> Settle (on_spine h (position f)) w ⇓ u ->
      each (child L h) (S (position f)) (after f) right ->
      Lift h (frame_instance f) (left ++ u :: right) ⇓ r ->
      Join h (frame_instance f) (left ++ w :: right) ⇓ r).
    { intros left w u right Hleft Hu Hright H. apply join_iff. eexists. split; eauto.
      apply each_middle. exists left, u, right. rewrite (each_length _ _ _ _ Hleft).
      repeat split; eauto using children_settled. }
    assert (Hsound := up_move_sound h (frame_instance f) (position f) b).
    destruct (up_move _ _ _ _ _) as [h' θ' others b' | b' | h' θ' send reflected b'] eqn:Hmove;
      cbn [perform] in Hr.
    - apply eval_fill in Hr as (left & u & right & Hleft & (w & Hw & Hu) & Hright & Hr).
      apply eval_stayed in Hw as (v & joined & Hv & Hjoined & Hw); auto.
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove.
      cbn [gives]. eauto 7.
    - apply eval_fill in Hr
        as (left & u & right & Hleft & (w & (v & Hv & Hw)%eval_bounded & Hu) & Hright & Hr).
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove.
      cbn [gives]. eauto.
    - apply eval_bounded in Hr as (joined & (zs & Hzs & Hjoined)%eval_node & Hr).
      apply each_middle in Hzs as (zl & z & zr & -> & Hzl & Hz & Hzr).
      rewrite map_from_length in Hz, Hzr.
      apply (siblings_crossed h) in Hzl as (left & wl & Hleft & Hwl & Hzl); auto.
      apply (siblings_crossed h) in Hzr as (right & wr & Hright & Hwr & Hzr); auto with arith.
      destruct Hz as (w & (v & Hv & Hw)%eval_unless_idle%eval_bounded & Hz).
      apply (Hlift left v right); auto. intros Hi Hfirst. answer. rewrite Hfirst, Hi, Hmove.
      exists wl. split; auto. exists wr. split; auto. exists w. split; auto.
      exists joined. split; auto.
      apply join_iff. eexists. split; eauto. apply each_middle. exists zl, z, zr.
      now rewrite (each_length _ _ _ _ Hwl), Hi.
  Qed.
End Up.
