(** The heart of confluence: a change of context commutes with the echoes inside it.

    It may reach a value before or after the value's echoes stop. Either way it arrives behind
    them at the head of the spine, and all that they have added meanwhile is inert. *)

From Pantograph Require Export Confluence.Inert Invariant.Kept.

(** The moves that an echo makes on the first child of a spine. *)
Inductive echo_move : move -> Prop :=
| echo_stays h θ others δ :
    on_spine h 0 = true -> Forall inert others -> echo_move (Stay h θ others (Boundary Echo [] δ))
| echo_leaves h θ send reflected δ :
    on_spine h 0 = true -> (forall j, role_of (send (S j)) = Fall) -> is_idle reflected = true ->
    echo_move (Leave h θ send reflected (Boundary Echo [] δ)).

Lemma live_echo b :
  is_live_echo b = true -> exists δ, b = Boundary Echo [] δ /\ is_identity δ = false.
Proof. destruct b as [[] [] δ]; try discriminate. intros H%negb_true_iff. eauto. Qed.

Lemma inert_hole A : Forall inert [Node (Hole true) [A] []].
Proof. repeat constructor. Qed.

Lemma stop_echo δ : echo_move (stop (Boundary Echo [] δ)).
Proof. unfold stop. destruct (added_parameter _) as [[] |]; constructor; auto using inert_hole. Qed.

Lemma off_spine h j : on_spine h (S j) = false.
Proof. apply andb_false_r. Qed.

Section Commute.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.
  Notation "q ⇓ r" := (answers L q r) (at level 70).

  Lemma spine_unbound h j : on_spine h 0 = true -> binders_over (form_of L h) j = [].
  Proof. intros [H _]%andb_true_iff. now apply applies_unbound. Qed.

  Lemma up_move_echo h θ δ :
    on_spine h 0 = true -> is_identity δ = false ->
    echo_move (up_move L h θ 0 (Boundary Echo [] δ)).
  Proof.
    intros Hh Hδ. generalize (up_move_cases L h θ 0 (Boundary Echo [] δ)).
    generalize (up_move L h θ 0 (Boundary Echo [] δ)). intros m H.
    inversion H as [| | | | ? ? _ Hm]; subst; try congruence.
    1-3: constructor; auto using inert_hole; apply is_identity_identity.
    unfold propagation in Hm. destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |] eqn:E; invert Hm.
    apply arrival_unbound in E as (Hσ & -> & ->); [| now apply spine_unbound]. constructor; auto.
    - intros j. cbn. now rewrite andb_false_r.
    - destruct h; try discriminate; named_rows Hok;
        first [eapply reflect_meta, Hσ | eapply reflect_arrow, Hσ].
  Qed.

  Lemma settle_inert h others :
    Forall inert others ->
    forall i, each (fun j v u => Settle (on_spine h j) v ⇓ u) i others others.
  Proof.
    intros H%all_inert_bare. apply each_same. revert H. apply Forall_impl. auto using settle_bare.
  Qed.

  Lemma join_spine h θ v others r :
    on_spine h 0 = true -> Forall inert others -> Lift h θ (v :: others) ⇓ r ->
    Join h θ (v :: others) ⇓ r.
  Proof.
    intros Hh Hothers H. apply join_iff. exists (v :: others). split; auto.
    constructor; [rewrite Hh; now apply settle_spine | now apply settle_inert].
  Qed.

  Lemma shift_echo Δ δ v w w' (b := Boundary Echo [] δ) :
    Shift Δ v ⇓ w -> Cross b w ⇓ w' -> Shift Δ (unless_idle b v) ⇓ w'.
  Proof.
    intros H Hw'. rewrite (answers_once _ _ _ _ Hw' (cross_up L b w eq_refl)).
    unfold unless_idle, is_idle. cbn. destruct (is_identity δ) eqn:Hδ; auto.
    answer. unfold is_live_echo. cbn. rewrite Hδ. cbn. eauto.
  Qed.

  Lemma shift_bounded Δ b v w :
    Shift Δ (Bounded b v) ⇓ w ->
    exists δ w', b = Boundary Echo [] δ /\ is_identity δ = false /\ w = Bounded b w' /\
      Shift Δ v ⇓ w'.
  Proof.
    intros H. answer in H. destruct (is_live_echo b) eqn:E; [| easy].
    apply live_echo in E as (δ & -> & ?). destruct H as (w' & ? & ->). eauto 6.
  Qed.

  (** Shifting the first child of a spine over inert arguments is shifting the whole. *)
  Definition shifts_whole Δ h θ (vs : list term) (r : term) : Prop :=
    forall v w others, vs = w :: others -> on_spine h 0 = true -> Forall inert others ->
      Shift Δ v ⇓ w -> exists whole, Join h θ (v :: others) ⇓ whole /\ Shift Δ whole ⇓ r.

  Lemma shift_spine Δ h θ vs r : Join h θ vs ⇓ r -> shifts_whole Δ h θ vs r.
  Proof.
    apply (answers_induction L (fun q r =>
      match q with Join h θ vs | Lift h θ vs => shifts_whole Δ h θ vs r | _ => True end)).
    clear h θ vs r.
    intros [| | | | | h θ vs | h θ vs] r Hr H; auto; intros v w others -> Hh Hothers Hw.
    - destruct H as (us & Hus & _ & IH). apply (IH v w); auto.
      inversion Hus as [| ? ? u ? us' [Hu _] Hus']; subst. rewrite Hh in Hu.
      apply settle_spine in Hu as ->.
      f_equal. clear -Hus' Hothers. apply all_inert_bare in Hothers.
      induction Hus' as [| ? ? ? ? ? [Hu _] _ IH]; invert Hothers; f_equal; auto.
      eapply answers_once; eauto using settle_bare.
    - destruct (is_bounded v) eqn:Hv.
      2: { (* No echo: the change of context passes the form. *)
        exists (Node h θ (v :: others)). split; [auto using join_bare, all_inert_bare |].
        answer. replace (captured _ _) with (@None nat) by now destruct h.
        exists (w :: others). split; [| now apply join_spine]. constructor.
        - unfold under, sent. now rewrite spine_unbound.
        - apply each_same. revert Hothers. apply Forall_impl. auto using shift_inert. }
      destruct v as [| | b v]; try discriminate.
      apply shift_bounded in Hw as (δ & w' & -> & Hδ & -> & Hw).
      enough (exists whole, Lift h θ (Bounded (Boundary Echo [] δ) v :: others) ⇓ whole /\
        Shift Δ whole ⇓ r)
        as (whole & ? & ?) by eauto using join_spine.
      setoid_rewrite <- (fun q r => conj (answers_fold L q r) (answers_unfold L q r) : _ <->
        _) at 1.
      cbn [body first_bounded length] in *.
      destruct (up_move_echo h θ δ Hh Hδ)
        as [h' θ' new δ' Hh' Hnew | h' θ' send reflected δ' Hh' Hsend Hidle];
        cbn [gives app] in *.
      + (* The echo stays: first the form that it inserts, then this form again. *)
        destruct H as (joined & [_ IH] & crossed & [Hcrossed _] & _ & IH').
        destruct (IH v w' new) as (inner & Hinner & Hshift); auto.
        destruct (IH' (unless_idle (Boundary Echo [] δ') inner) crossed others) as (whole & ? & ?);
          eauto using shift_echo.
        exists whole. split; auto. exists inner. eauto using cross_up.
      + (* The echo leaves, and the arguments are still inert. *)
        destruct H as
          (none & Hnone & others' & Hsent & w'' & [Hw'' _] & joined & [_ IH] & Hcrossed & _).
        invert Hnone. rewrite (answers_once _ _ _ _ Hw'' (cross_idle _ _ _ Hidle)) in IH.
        destruct (IH v w' others') as (inner & Hinner & Hshift); auto.
        { apply (each_all _ _ _ _ _ Hsent). rewrite Forall_forall in Hothers.
          intros [| j] t u Hj Ht [Hu _]; [lia | eapply cross_inert; eauto]. }
        exists (unless_idle (Boundary Echo [] δ') inner). split; [| eauto using shift_echo].
        exists []. split; [constructor |]. exists others'.
        split; [eapply each_impl; [eauto | now intros ? ? ? _ _ []] |].
        exists v. split; [now apply cross_idle |]. eauto using cross_up.
  Qed.

  (** Shifting and then closing is closing, shifting and closing again. *)
  Lemma shift_closed Δ w z :
    Close w ⇓ z -> forall v, Shift Δ v ⇓ w ->
    exists u w', Close v ⇓ u /\ bare u /\ Shift Δ u ⇓ w' /\ Close w' ⇓ z.
  Proof.
    refine (answers_induction L (fun q z =>
      match q with
      | Close w => forall v, Shift Δ v ⇓ w ->
      exists u w', Close v ⇓ u /\ bare u /\ Shift Δ u ⇓ w' /\ Close w' ⇓ z
      | _ => True
      end) _ (Close w) z).
    clear w z. intros [| | | w | | |] z Hz H; auto. intros v Hw.
    destruct (is_bounded v) eqn:Hv; [| eauto 7 using close_bare].
    destruct v as [| | b v]; try discriminate.
    apply shift_bounded in Hw as (δ & w' & -> & Hδ & -> & Hw).
    cbn [body role_of is_echo] in H. assert (Hmove := stop_echo δ).
    destruct (stop_stays (Boundary Echo [] δ)) as (h & θ & new & b' & E). rewrite E in H, Hmove.
    inversion Hmove as [? ? ? δ' |]; subst.
    destruct H as (joined & [Hjoined _] & crossed & [Hcrossed _] & _ & IH).
    destruct (shift_spine Δ _ _ _ _ Hjoined v w' new) as (inner & Hinner & Hshift); auto.
    destruct (IH (unless_idle (Boundary Echo [] δ') inner)) as (u & w'' & Hu & ?);
      [eauto using shift_echo |].
    exists u, w''. split; auto. answer. cbn [role_of is_echo]. rewrite E. exists inner. cbn [gives].
    eauto using cross_up.
  Qed.

  (** So any down boundary may as well wait until the echoes inside it have stopped. *)
  Lemma cross_closed b v w z :
    is_up (role_of b) = false -> Cross b v ⇓ w -> Close w ⇓ z ->
    exists u w', Close v ⇓ u /\ Cross b u ⇓ w' /\ Close w' ⇓ z.
  Proof.
    intros Hup Hw Hz. answer in Hw. rewrite Hup in Hw.
    destruct (is_idle b) eqn:Hidle; [| destruct (is_identity (diff_of b)) eqn:Hδ];
      cbn [gives] in Hw.
    - subst. exists z, z. eauto using cross_idle, close_twice.
    - destruct (shift_closed _ _ _ Hz _ Hw) as (u & w' & ? & _ & ? & ?). exists u, w'.
      repeat split; auto. answer. now rewrite Hidle, Hup, Hδ.
    - destruct Hw as (u & Hu & Hw). exists u, w. repeat split; auto.
      answer. rewrite Hidle, Hup, Hδ. exists u. eauto using close_twice.
  Qed.
End Commute.
