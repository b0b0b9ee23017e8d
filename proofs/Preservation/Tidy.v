(** [tidy] keeps a program's type, and adds no boundary. *)

From Pantograph Require Export Preservation.Nodes.

Section Tidy.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  (** Well typed, and without boundaries. *)
  Definition sound (Γ : context) (t : term) (T : tree) : Prop :=
    typed L Γ t T /\ has_boundary t = false.

  Lemma is_inserted_hole_type Γ t A B : is_inserted_hole t A = true -> typed L Γ t B -> B = A.
  Proof.
    destruct t as [| [| | | | | [] | | |] θ ts |]; try discriminate.
    intros H [-> _]%typed_hole; auto.
    cbn in H. now destruct (tree_eq_dec B A).
  Qed.

  Ltac no_boundaries := cbn in *; rewrite ?orb_false_iff in *; tauto.

  Lemma tidy_root_sound Γ t t' T : tidy_root t = Some t' -> sound Γ t T -> sound Γ t' T.
  Proof.
    intros H [Ht Hplain]. destruct t as [| [] θ ts |]; try discriminate.
    - apply typed_app in Ht as (A & first & hole & -> & -> & Hfirst & Hhole); auto.
      destruct first as [| [] θ ts |]; try discriminate.
      apply typed_commented in Hfirst as (A' & f & a & -> & -> & Hf & Ha); auto.
      cbn in H. destruct (is_inserted_hole hole A') eqn:E; invert H.
      rewrite (is_inserted_hole_type _ _ _ _ E Hhole) in *.
      split; [apply typed_app; eauto 7 | no_boundaries].
    - apply typed_commented in Ht as (A & first & a & -> & -> & Hfirst & Ha); auto.
      cbn in H. unfold tidy_commented in H.
      destruct (is_hole a); [invert H; split; [auto | no_boundaries] |].
      destruct first as [| [] θ ts |]; try discriminate.
      apply typed_app in Hfirst as (A' & f & hole & -> & -> & Hf & Hhole); auto.
      destruct (is_inserted_hole hole A) eqn:E; invert H.
      rewrite (is_inserted_hole_type _ _ _ _ E Hhole) in *.
      split; [apply typed_app; eauto 7 | no_boundaries].
    - apply typed_error in Ht as (A & t & -> & -> & Ht); auto. cbn in H.
      assert (Hsame : (if tree_eq_dec A T then Some t else None) = Some t' -> sound Γ t' T).
      { destruct (tree_eq_dec A T) as [<- |]; intros [= <-]. split; [auto | no_boundaries]. }
      destruct t as [| [] θ ts |]; auto. apply typed_error in Ht as (B & t & -> & -> & Ht); auto.
      invert H. split; [apply typed_error; eauto | no_boundaries].
  Qed.

  Lemma tidy_roots_sound Γ T rounds : forall t, sound Γ t T -> sound Γ (tidy_roots rounds t) T.
  Proof.
    induction rounds; auto. intros t H. cbn.
    destruct (tidy_root t) eqn:E; eauto using tidy_root_sound.
  Qed.

  Lemma map_children_sound (g : term -> term) Γ h θ ts T :
    Forall (fun t => forall Γ T, sound Γ t T -> sound Γ (g t) T) ts ->
    sound Γ (Node h θ ts) T -> sound Γ (Node h θ (map g ts)) T.
  Proof.
    unfold sound. rewrite !typed_node_iff, !has_boundary_node, map_length.
    intros Hg ((Hshape & Hts & ->) & Hplain).
    enough (children_typed L Γ h θ 0 (map g ts) /\
      Forall (fun t => has_boundary t = false) (map g ts)) by tauto.
    clear Hshape. revert Hts Hplain. generalize 0. induction Hg as [| t ts Ht _ IH]; [auto |].
    intros i [Htyped Hts] [Hplain Hplains]%Forall_cons_iff.
    destruct (Ht _ _ (conj Htyped Hplain)), (IH _ Hts Hplains). cbn. auto.
  Qed.

  Lemma without_idle_marks_sound t : forall Γ T, sound Γ t T -> sound Γ (without_idle_marks t) T.
  Proof.
    induction t using term_induction; auto. intros. now apply tidy_roots_sound, map_children_sound.
  Qed.

  Lemma forget_inserted_sound t : forall Γ T, sound Γ t T -> sound Γ (forget_inserted t) T.
  Proof.
    induction t as [| h θ ts IH |] using term_induction; auto.
    intros Γ T H%(map_children_sound _ _ _ _ _ _ IH).
    destruct h; auto. destruct H as [H%typed_hole ?]; auto. split; auto. now apply typed_hole.
  Qed.

  Theorem finish_is_program R s T program :
    typed L [] s T -> finish R s = Some program -> is_program L program.
  Proof.
    unfold finish. intros Hs Hfinish.
    destruct (has_boundary (unbounded s)) eqn:Hplain; invert Hfinish.
    assert (exists A, sound [] (unbounded s) A) as [A H].
    { unfold sound. destruct s as [| | [r [] δ] t]; eauto. cbn in *.
      destruct (is_up r) eqn:Hr; eauto.
      apply typed_up_iff in Hs as (? & HΔ & ? & _); auto. invert HΔ. eauto. }
    destruct (R Tidy); [apply without_idle_marks_sound, forget_inserted_sound in H |]; destruct H;
      split; eauto.
  Qed.
End Tidy.
