(** Each set-up is clear: its rise holds only a change of context that retypes nothing. *)

From Pantograph Require Export Progress.Kept Invariant.Start.

Section Start.
  Variable L : language.

  Lemma fill_all_clear C : forall t s,
    has_boundary (fill_all C t) = false ->
    (clear L Applied s -> clear L Applied (fill_all C s)) /\ (quiet s -> quiet (fill_all C s)).
  Proof.
    induction C as [| f C IH]; [auto |]. intros t s H.
    destruct (IH (fill f t) (fill f s) H) as [Hclear Hquiet].
    apply (no_boundary_fill_all C (fill f t)) in H as [Hf%no_boundary_still _].
    split; intros Hs; [apply Hclear | apply Hquiet].
    - apply (still_clear L) with (p := Applied), clear_fill in Hf as (_ & _ & Hfill).
      auto using clear_applied.
    - apply still_quiet in Hf. destruct f as [h θ [] after]; cbn in *; auto.
  Qed.

  Lemma context_diff_retypes_nothing C :
    retypes_nothing (context_diff_of L C) /\ retypes_nothing (flip_context (context_diff_of L C)).
  Proof.
    unfold context_diff_of. induction (bound_by L C) as [| [] ? []]; split; now constructor.
  Qed.

  Lemma rebinding_clear Δ T t :
    retypes_nothing Δ -> has_boundary t = false ->
    clear L Applied (fall Δ (identity T) t) /\ quiet (fall Δ (identity T) t).
  Proof.
    intros HΔ Ht%no_boundary_still.
    split; [apply clear_context_only | repeat split; try discriminate; cbn];
      auto using is_identity_identity, still_clear, still_quiet.
  Qed.

  Theorem set_up_clear p e :
    has_boundary p = false -> fits L p e -> clear L Elsewhere (set_up L repaired p e).
  Proof.
    unfold fits, set_up. intros Hp Hfits.
    assert (Hclear : forall t q, has_boundary t = false -> clear L q t)
      by auto using still_clear, no_boundary_still.
    destruct (focus (place_of e) p) as [[around t] |] eqn:Hfocus; [| easy].
    destruct (set_up_at _ _ _ _ _) as [s |] eqn:Hs; auto. apply focus_sound in Hfocus as ->.
    apply clear_applied, (fill_all_clear around t s Hp). apply no_boundary_fill_all in Hp as [Ht _].
    destruct e as [place C | place hole | place δ]; cbn in Hs.
    - invert Hs. destruct Hfits as [HC _].
      apply clear_up; auto; intros; apply (fill_all_clear _ _ _ HC), rebinding_clear; auto;
        apply context_diff_retypes_nothing.
    - destruct (focus hole t) as [[C u] |] eqn:Hhole; invert Hs. apply focus_sound in Hhole as ->.
      apply no_boundary_fill_all in Ht as [Hu _].
      apply clear_up; auto; intros; apply rebinding_clear; auto; apply context_diff_retypes_nothing.
    - apply set_up_annotate_some in Hs as (x & A & B & body & [[-> ->] | (definition & -> & ->)]);
        apply has_boundary_node in Ht; rewrite ?Forall_cons_iff in Ht.
      + apply clear_up; [auto | now intros; apply quiet_other |]. apply clear_node; auto.
        apply clear_fall. intuition.
      + apply clear_node; [| constructor; auto]; apply clear_fall; intuition.
  Qed.
End Start.
