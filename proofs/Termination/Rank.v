(** Propagate makes no diff of a greater rank than the one that arrived, and reflects nothing at
    the forms of the spine. *)

From Pantograph Require Export Facts.Unify Termination.Measure.

Lemma rank_keep l ds k : rank (Keep l ds) <= k <-> Forall (fun d => rank d <= k) ds.
Proof. cbn. now rewrite list_max_le, Forall_map. Qed.

Lemma is_identity_rank d : is_identity d = true <-> rank d <= 0.
Proof.
  induction d as [l ds IH | | |] using diff_induction; try (cbn; split; [discriminate | lia]).
  rewrite rank_keep. cbn. rewrite forallb_forall. rewrite Forall_forall in *.
  split; intros H d Hd; apply IH; auto.
Qed.

Lemma rank_identity s : rank (identity s) = 0.
Proof. apply Nat.le_0_r, is_identity_rank, is_identity_identity. Qed.

Lemma rank_positive d : is_identity d = false -> 0 < rank d.
Proof. rewrite <- not_true_iff_false, is_identity_rank. lia. Qed.

Lemma rank_below_strength b : rank (diff_of b) < strength b.
Proof. unfold strength. lia. Qed.

Lemma retyped_rank Δ : forall i j δ, fate_of Δ i = Retyped j δ -> rank δ <= context_rank Δ.
Proof.
  induction Δ as [| c Δ IH]; intros i j δ; [discriminate |].
  assert (Hfurther : forall i, further (fate_of Δ i) = Retyped j δ -> rank δ <= context_rank Δ).
  { intros i'. destruct (fate_of Δ i') eqn:E; intros [= <- <-]. eauto. }
  destruct c, i; cbn; try discriminate; eauto.
  - intros [= <- <-]. lia.
  - intros H%Hfurther. lia.
Qed.

(** * Substitutions *)

Definition within (k : nat) (σ : substitution) : Prop := forall m, rank (meta_diff σ m) <= k.

Lemma changes_rank k m d' p : forall d, rank d <= k -> In (m, d') (changes p d) -> rank d' <= k.
Proof.
  induction p as [n | l ps IH] using pattern_induction; intros d Hd; cbn.
  - destruct (is_identity d); cbn; intuition congruence.
  - destruct d as [l' ds | | |]; try contradiction. apply rank_keep in Hd. revert ds Hd.
    induction IH as [| p ps Hp _ IH]; intros ds [| d ds' Hd Hds]; cbn; try contradiction.
    rewrite in_app_iff. intros [|]; eauto.
Qed.

Lemma unify_within θ p d σ : unify θ [p] [d] = Some σ -> within (rank d) σ.
Proof.
  intros [-> _]%unify_some m. cbn [map2 concat]. rewrite app_nil_r.
  destruct (meta_diff_candidate θ (changes p d) m) as [-> | Hin]; [rewrite rank_identity; lia |].
  eapply changes_rank; eauto.
Qed.

Lemma substitute_rank k σ p : within k σ -> rank (substitute σ p) <= k.
Proof.
  intros Hσ. induction p using pattern_induction; [apply Hσ |]. now apply rank_keep, Forall_map.
Qed.

Lemma reflect_rank k σ p : within k σ -> forall d, rank (reflection σ p d) <= k.
Proof.
  intros Hσ. induction p as [m | l ps IH] using pattern_induction; intros d; cbn [reflection].
  - destruct (is_identity d); [apply Hσ | rewrite rank_identity; lia].
  - destruct d as [l' ds | | |]; try (rewrite rank_identity; lia). apply rank_keep. revert ds.
    induction IH; intros [| d ds]; cbn; auto.
Qed.

Lemma sent_strength f σ b seeks j :
  within (rank (diff_of b)) σ -> strength (sent f σ (context_of b) seeks j) <= strength b.
Proof.
  intros Hσ. unfold strength. cbn [sent diff_of context_of].
  apply le_n_S, Nat.max_lub; [pose proof (substitute_rank _ _ (child_type f j) Hσ); lia |].
  induction (binders_over f j) as [| p ps IH]; cbn [map extend_all fold_right]; [lia |].
  pose proof (substitute_rank _ _ p Hσ). unfold extend_all in IH. unfold extend at 1.
  destruct (is_identity _); [destruct (is_nil _) |]; cbn; lia.
Qed.

Lemma sent_down f σ Δ seeks j : is_up (role_of (sent f σ Δ seeks j)) = false.
Proof. cbn. now destruct (_ && _). Qed.

(** * The named forms reflect nothing *)

Section Forms.
  Variables (L : language) (Hok : table_ok L = true).

  Lemma plain_reflects_nothing h θ d σ :
    is_plain h = true -> unify θ [conclusion (form_of L h)] [d] = Some σ ->
    is_identity (reflection σ (conclusion (form_of L h)) d) = true.
  Proof.
    intros Hplain. destruct h; try discriminate; named_rows Hok;
      first [apply reflect_meta | apply reflect_arrow].
  Qed.

  Lemma spine_plain h : on_spine h 0 = true -> is_plain h = true.
  Proof. now destruct h. Qed.

  (** Propagate ↑ along the spine: the boundary moves out, and sends falls to the other children. *)
  Lemma propagate_up_spine h θ after b t result :
    on_spine h 0 = true -> propagate_up L (Frame h θ [] after) b t = Some result ->
    exists σ seeks, within (rank (diff_of b)) σ /\
      result =
      Bounded (Boundary (role_of b) (context_of b) (substitute σ (conclusion (form_of L h))))
        (Node h (map target σ)
           (t ::
            map_from (fun j => Bounded (sent (form_of L h) σ (context_of b) seeks j)) 1 after)).
  Proof.
    intros Hspine. unfold propagate_up. cbn [length].
    destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |] eqn:E; intros [= <-].
    apply arrival_unbound in E as (Hσ & -> & ->); [| apply applies_unbound; now destruct h].
    unfold unless_idle. replace (is_idle _) with true; [eauto using unify_within |].
    symmetry. revert Hσ. destruct h; try discriminate; named_rows Hok;
      first [apply reflect_meta | apply reflect_arrow].
  Qed.
End Forms.
