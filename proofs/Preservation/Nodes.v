(** The typing rules read backwards, and spelled out for the named forms. *)

From Pantograph Require Export Facts.Basics.

Section Nodes.
  Variable L : language.

  Lemma typed_type_of Γ t T : typed L Γ t T -> type_of L Γ t = T.
  Proof.
    destruct 1 as [| | ? ? ? ? ? ? H | ? ? ? ? ? ? H]; cbn; rewrite ?H; auto using nth_error_nth.
  Qed.

  Lemma typed_down_iff Γ r Δ δ t T : is_up r = false ->
    typed L Γ (Bounded (Boundary r Δ δ) t) T <->
    exists inside, relates Δ inside Γ /\ typed L inside t (source δ) /\ T = target δ.
  Proof.
    split; [inversion 1; subst; eauto; congruence | intros (? & ? & ? & ->); eauto using typed].
  Qed.

  Lemma typed_up_iff Γ r Δ δ t T : is_up r = true ->
    typed L Γ (Bounded (Boundary r Δ δ) t) T <->
    exists inside, relates Δ Γ inside /\ typed L inside t (target δ) /\ T = source δ.
  Proof.
    split; [inversion 1; subst; eauto; congruence | intros (? & ? & ? & ->); eauto using typed].
  Qed.

  (** The children from number [i] on have the types that the rule asks for. *)
  Fixpoint children_typed Γ h θ (i : nat) (ts : list term) : Prop :=
    match ts with
    | [] => True
    | t :: ts =>
        typed L (child_context L h θ i Γ) t (instantiate θ (child_type (form_of L h) i)) /\
        children_typed Γ h θ (S i) ts
    end.

  Lemma children_typed_nth Γ h θ ts : forall i,
    children_typed Γ h θ i ts <->
    forall j t, nth_error ts j = Some t ->
      typed L (child_context L h θ (i + j) Γ) t (instantiate θ (child_type (form_of L h) (i + j))).
  Proof.
    induction ts as [| t ts IH]; intros i; cbn [children_typed];
      [split; [now intros _ [] | auto] |].
    rewrite IH. split.
    - intros [Ht Hts] [| j] u Hu;
        [invert Hu; now rewrite Nat.add_0_r | rewrite Nat.add_succ_r; now apply Hts].
    - intros H. split; [rewrite <- (Nat.add_0_r i); now apply H |].
      intros j. rewrite Nat.add_succ_comm. apply (H (S j)).
  Qed.

  Lemma children_typed_app Γ h θ ts us : forall i,
    children_typed Γ h θ i (ts ++ us) <-> children_typed Γ h θ i ts /\
      children_typed Γ h θ (i + length ts) us.
  Proof.
    induction ts as [| t ts IH]; intros i; cbn [children_typed app length];
      rewrite ?Nat.add_0_r, ?IH, ?Nat.add_succ_comm; tauto.
  Qed.

  Lemma typed_node_iff Γ h θ ts T :
    typed L Γ (Node h θ ts) T <->
    well_shaped L h θ (length ts) /\ children_typed Γ h θ 0 ts /\
      T = instantiate θ (conclusion (form_of L h)).
  Proof.
    rewrite children_typed_nth. split; [now inversion 1 | intros (? & ? & ->); now constructor].
  Qed.

  (** A typing rule sees only the context and the type of a child. *)
  Lemma typed_fill Γ f t T
      (inside := child_context L (frame_head f) (frame_instance f) (position f) Γ)
      (A := instantiate (frame_instance f) (child_type (form_of L (frame_head f)) (position f))) :
    typed L Γ (fill f t) T -> typed L inside t A /\ forall t', typed L inside t' A ->
    typed L Γ (fill f t') T.
  Proof.
    unfold fill. setoid_rewrite typed_node_iff. setoid_rewrite children_typed_app.
    setoid_rewrite app_length.
    cbn [children_typed length Nat.add]. intuition.
  Qed.

  Lemma typed_plug Γ above T : forall t,
    typed L Γ (plug above t) T ->
    exists inside A, typed L inside t A /\ forall t', typed L inside t' A ->
    typed L Γ (plug above t') T.
  Proof.
    induction above as [| [f | b] above IH]; [eauto | |]; intros t (inside & A & Ht & Hplug)%IH;
      cbn in *.
    - apply typed_fill in Ht as [Ht Hfill]. do 2 eexists.
      split; [apply Ht | intros; now apply Hplug, Hfill].
    - invert Ht; do 2 eexists; (split; [eassumption |]); eauto using typed.
  Qed.

  Lemma typed_plug_inv Γ above t T : typed L Γ (plug above t) T -> exists Γ' T', typed L Γ' t T'.
  Proof. intros (? & ? & ? & _)%typed_plug. eauto. Qed.

  Hypothesis Hok : table_ok L = true.

  Lemma named_in_table h f : named_form h = Some f -> row_of h < length L.
  Proof. intros H. apply nth_error_Some. now rewrite (named_row L h f). Qed.

  Ltac spell_out θ ts :=
    rewrite typed_node_iff; unfold well_shaped; split;
    [ intros ((_ & Hθ & _ & Hts) & H & ->); named_rows Hok;
      destruct θ as [| ? [| ? []]]; try discriminate; destruct ts as [| ? [| ? []]];
        try discriminate;
      cbn [children_typed] in H; unfold child_context in H; named_rows Hok; cbn in H;
      repeat esplit; apply H
    | intros H; decompose [ex and] H; subst; cbn [children_typed]; unfold child_context;
      named_rows Hok;
      repeat split; auto; now eapply named_in_table ].

  Lemma typed_fun Γ x θ ts T :
    typed L Γ (Node (Fun x) θ ts) T <->
    exists A B t, θ = [A; B] /\ ts = [t] /\ T = Arrow A B /\ typed L (A :: Γ) t B.
  Proof. spell_out θ ts. Qed.

  Lemma typed_let Γ x θ ts T :
    typed L Γ (Node (Let x) θ ts) T <->
    exists A t u, θ = [A; T] /\ ts = [t; u] /\ typed L (A :: Γ) t A /\ typed L (A :: Γ) u T.
  Proof. spell_out θ ts. Qed.

  Lemma typed_app Γ θ ts T :
    typed L Γ (Node App θ ts) T <->
    exists A f a, θ = [A; T] /\ ts = [f; a] /\ typed L Γ f (Arrow A T) /\ typed L Γ a A.
  Proof. spell_out θ ts. Qed.

  Lemma typed_commented Γ θ ts T :
    typed L Γ (Node Commented θ ts) T <->
    exists A f a, θ = [T; A] /\ ts = [f; a] /\ typed L Γ f T /\ typed L Γ a A.
  Proof. spell_out θ ts. Qed.

  Lemma typed_error Γ θ ts T :
    typed L Γ (Node Error θ ts) T <-> exists A t, θ = [A; T] /\ ts = [t] /\ typed L Γ t A.
  Proof. spell_out θ ts. Qed.

  Lemma typed_hole Γ inserted θ ts T :
    typed L Γ (Node (Hole inserted) θ ts) T <-> θ = [T] /\ ts = [].
  Proof. spell_out θ ts. Qed.

  Lemma typed_free Γ x θ ts T : typed L Γ (Node (Free x) θ ts) T <-> θ = [T] /\ ts = [].
  Proof. spell_out θ ts. Qed.
End Nodes.
