(** The values of terms in which nothing happens, and of nodes child by child. *)

From Pantograph Require Export Confluence.Result Invariant.Inversion.

Lemma answers_fold L q r : gives (answers L) (body L q) r -> answers L q r.
Proof. apply computes_fold. Qed.

Lemma answers_unfold L q r : answers L q r -> gives (answers L) (body L q) r.
Proof. apply computes_unfold. Qed.

Lemma answers_once L q r r' : answers L q r -> answers L q r' -> r = r'.
Proof. apply computes_once. Qed.

Lemma answers_induction L (P : task -> term -> Prop) :
  (forall q r, answers L q r -> gives (fun q v => answers L q v /\ P q v) (body L q) r -> P q r) ->
  forall q r, answers L q r -> P q r.
Proof. apply computes_induction. Qed.

Global Opaque answers.

(** One step of [body], in the goal or in a hypothesis. *)
Tactic Notation "answer" := apply answers_fold; cbn [body gives].
Tactic Notation "answer" "in" hyp(H) := apply answers_unfold in H; cbn [body gives] in H.

(** No boundary at the root, and none anywhere. *)
Notation bare := (fun t => is_bounded t = false).
Notation plain := (fun t => has_boundary t = false).

Lemma plain_bare t : plain t -> bare t.
Proof. now destruct t. Qed.

Lemma first_bounded_none us : Forall bare us -> first_bounded us = None.
Proof. induction 1 as [| [] us Hu _ IH]; cbn; try rewrite IH; easy. Qed.

Lemma first_bounded_some before b v after :
  Forall bare before -> first_bounded (before ++ Bounded b v :: after) = Some (before, b, v, after).
Proof. induction 1 as [| [] us Hu _ IH]; cbn; try rewrite IH; easy. Qed.

Lemma stop_stays b : exists h θ others b', stop b = Stay h θ others b'.
Proof. destruct b. unfold stop. destruct (added_parameter _) as [[] |]; cbn; eauto. Qed.

Section Values.
  Variable L : language.
  Notation "q ⇓ r" := (answers L q r) (at level 70).

  Lemma close_bare u : bare u -> Close u ⇓ u.
  Proof. intros H. answer. now destruct u. Qed.

  Lemma settle_bare spine u : bare u -> Settle spine u ⇓ u.
  Proof. intros H. answer. destruct spine; cbn; auto using close_bare. Qed.

  Lemma lift_bare h θ us : Forall bare us -> Lift h θ us ⇓ Node h θ us.
  Proof. intros H. answer. now rewrite first_bounded_none. Qed.

  Lemma join_bare h θ us : Forall bare us -> Join h θ us ⇓ Node h θ us.
  Proof.
    intros H. answer. exists us. split; [| now apply lift_bare].
    apply each_same. revert H. apply Forall_impl. auto using settle_bare.
  Qed.

  Lemma join_plain h θ us : Forall plain us -> Join h θ us ⇓ Node h θ us.
  Proof. intros H. apply join_bare. revert H. apply Forall_impl, plain_bare. Qed.

  Lemma eval_plain t : plain t -> Eval t ⇓ t.
  Proof.
    induction t as [| h θ ts IH |] using term_induction; intros H; try discriminate; answer; auto.
    apply has_boundary_node in H. exists ts. split; [| now apply join_plain].
    apply each_same. rewrite Forall_forall in *. auto.
  Qed.

  Lemma cross_idle b v : is_idle b = true -> Cross b v ⇓ v.
  Proof. intros H. answer. now rewrite H. Qed.

  Lemma cross_up b v : is_up (role_of b) = true -> Cross b v ⇓ unless_idle b v.
  Proof. intros H. answer. unfold unless_idle. rewrite H. now destruct (is_idle b). Qed.

  Lemma cross_context b v w :
    is_up (role_of b) = false -> is_identity (diff_of b) = true -> context_of b <> [] ->
    Cross b v ⇓ w <-> Shift (context_of b) v ⇓ w.
  Proof.
    intros Hup Hδ HΔ. assert (Hidle : is_idle b = false) by now destruct b as [? []].
    split; intros H;
      [answer in H; now rewrite Hidle, Hup, Hδ in H | answer; now rewrite Hidle, Hup, Hδ].
  Qed.

  Lemma eval_bounded b t w : Eval (Bounded b t) ⇓ w <-> exists v, Eval t ⇓ v /\ Cross b v ⇓ w.
  Proof. split; intros H; [now answer in H | now answer]. Qed.

  Lemma eval_unless_idle b t w : Eval (unless_idle b t) ⇓ w -> Eval (Bounded b t) ⇓ w.
  Proof.
    unfold unless_idle. destruct (is_idle b) eqn:E; auto. rewrite eval_bounded.
    eauto using cross_idle.
  Qed.

  Lemma eval_still t : still t -> exists u, plain u /\ Eval t ⇓ u.
  Proof.
    induction t as [i | h θ ts IH | b t IH] using term_induction; intros H.
    - exists (Var i). auto using eval_plain.
    - inversion H as [| ? ? ? Hts |]; subst.
      assert (Hus : forall i, exists us, Forall plain us /\ each (fun _ t u => Eval t ⇓ u) i ts us).
      { clear H. induction IH as [| t ts Ht _ IH]; intros i; [eauto |]. invert Hts.
        destruct Ht as (u & ? & ?), (IH ltac:(auto) (S i)) as (us & ? & ?); auto.
        exists (u :: us). auto. }
      destruct (Hus 0) as (us & ? & ?). exists (Node h θ us). rewrite has_boundary_node.
      split; auto. answer. eauto using join_plain.
    - invert H. destruct IH as (u & ? & ?); auto. exists u. rewrite eval_bounded.
      eauto using cross_idle.
  Qed.

  Lemma close_twice v u : Close v ⇓ u -> Close u ⇓ u.
  Proof.
    apply (answers_induction L (fun q u => match q with Close _ => Close u ⇓ u | _ => True end)).
    clear. intros [] u Hu H; auto. destruct v as [| | b v]; cbn [body gives] in H; subst; auto.
    destruct (is_echo _), (stop b); cbn [gives] in H; subst; auto.
    now destruct H as (? & _ & ? & _ & _ & H).
  Qed.

  Lemma settle_twice spine v u : Settle spine v ⇓ u -> Settle spine u ⇓ u.
  Proof. intros H. answer in H. answer. destruct spine; cbn in *; eauto using close_twice. Qed.

  Lemma settle_closes v u : Settle false v ⇓ u <-> Close v ⇓ u.
  Proof. split; intros H; [now answer in H | now answer]. Qed.

  Lemma settle_spine v u : Settle true v ⇓ u <-> u = v.
  Proof. split; intros H; [now answer in H | now answer]. Qed.

  (** [u] is the settled value of [t], as child [j] of [h]. *)
  Definition child (h : head) (j : nat) (t u : term) : Prop :=
    exists v, Eval t ⇓ v /\ Settle (on_spine h j) v ⇓ u.

  Lemma join_iff h θ vs r :
    Join h θ vs ⇓ r <->
    exists us, each (fun j v u => Settle (on_spine h j) v ⇓ u) 0 vs us /\ Lift h θ us ⇓ r.
  Proof. split; intros H; [now answer in H | now answer]. Qed.

  Lemma eval_node h θ ts r :
    Eval (Node h θ ts) ⇓ r <-> exists us, each (child h) 0 ts us /\ Lift h θ us ⇓ r.
  Proof.
    split.
    - intros H. answer in H. destruct H as (vs & ? & (us & ? & ?)%join_iff).
      exists us. split; auto. apply each_compose. eauto.
    - intros (us & (vs & ? & ?)%each_compose & ?). answer. exists vs. rewrite join_iff. eauto.
  Qed.

  Lemma eval_fill f t r (h := frame_head f) :
    Eval (fill f t) ⇓ r <->
    exists left u right,
      each (child h) 0 (before f) left /\ child h (position f) t u /\
      each (child h) (S (position f)) (after f) right /\
      Lift h (frame_instance f) (left ++ u :: right) ⇓ r.
  Proof.
    unfold fill. rewrite eval_node. split.
    - intros (us & (l & u & r' & -> & ? & ? & ?)%each_middle & ?). eauto 7.
    - intros (l & u & r' & ? & ? & ? & ?). eexists. split; eauto. apply each_middle. eauto 7.
  Qed.

  Lemma children_settled h i ts us :
    each (child h) i ts us -> each (fun j v u => Settle (on_spine h j) v ⇓ u) i us us.
  Proof. induction 1 as [| ? ? ? ? ? (v & _ & H)]; constructor; eauto using settle_twice. Qed.

  (** A still child has a value that needs no settling. *)
  Lemma child_still h j t u : still t -> child h j t u -> plain u /\ Eval t ⇓ u.
  Proof.
    intros (u' & Hplain & Hu')%eval_still (v & Hv & Hu).
    rewrite (answers_once _ _ _ _ Hv Hu') in Hu.
    now rewrite (answers_once _ _ _ _ Hu (settle_bare _ _ (plain_bare _ Hplain))).
  Qed.

  Lemma children_still h i ts us : Forall still ts -> each (child h) i ts us -> Forall bare us.
  Proof.
    rewrite Forall_forall. intros Hts H. apply (each_all _ _ _ _ _ H). intros j t u _ Ht Hu.
    eapply plain_bare, child_still; eauto.
  Qed.
End Values.
