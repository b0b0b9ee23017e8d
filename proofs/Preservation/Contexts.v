(** The endpoints of context diffs. *)

From Pantograph Require Export Facts.Basics Laws.Endpoints.

Lemma relates_nil_inv Γ Γ' : relates [] Γ Γ' -> Γ' = Γ.
Proof. now inversion 1. Qed.

Lemma relates_extend δ Δ Γ Γ' :
  relates Δ Γ Γ' -> relates (extend δ Δ) (source δ :: Γ) (target δ :: Γ').
Proof.
  intros H. unfold extend. destruct (is_identity δ) eqn:Hδ; [| now constructor].
  rewrite (identity_endpoints _ Hδ). destruct Δ; [invert H |]; now constructor.
Qed.

Lemma relates_extend_all δs Δ Γ Γ' :
  relates Δ Γ Γ' -> relates (extend_all δs Δ) (map source δs ++ Γ) (map target δs ++ Γ').
Proof. induction δs; auto. intros. now apply relates_extend, IHδs. Qed.

Lemma relates_flip Δ Γ Γ' : relates Δ Γ Γ' -> relates (flip_context Δ) Γ' Γ.
Proof.
  induction 1; cbn; try now constructor.
  rewrite <- (source_flip δ), <- (target_flip δ). now constructor.
Qed.

Lemma relates_split types : forall Δ Γ inside own outer,
  relates Δ (types ++ Γ) inside -> split_binders types Δ = Some (own, outer) ->
  exists Γ', relates outer Γ Γ' /\ map source own = types /\ inside = map target own ++ Γ'.
Proof.
  induction types as [| A types IH]; intros Δ Γ inside own outer H Hsplit; [invert Hsplit; eauto |].
  cbn in *. destruct (split_binders types (tl Δ)) as [[own' outer'] |] eqn:E;
    [| now destruct (hd _ _)].
  invert H; invert Hsplit; (eapply IH in E as (? & ? & <- & Einside); [| eauto using relates_nil]);
    eexists; cbn; rewrite ?source_identity, ?target_identity, <- Einside; eauto.
Qed.

Lemma fate_typed Δ Γ Γ' : relates Δ Γ Γ' -> forall i T, nth_error Γ i = Some T ->
  match fate_of Δ i with
  | Kept j => nth_error Γ' j = Some T
  | Retyped j δ => source δ = T /\ nth_error Γ' j = Some (target δ)
  | Removed _ A => A = T
  end.
Proof.
  induction 1 as [| ? ? ? ? _ IH | ? ? ? ? _ IH | ? ? ? ? ? _ IH | ? ? ? ? ? _ IH]; intros i T Hi;
    auto.
  3: apply IH in Hi; cbn; now destruct (fate_of Δ i).
  all: destruct i as [| i]; [now invert Hi | apply IH in Hi; cbn; now destruct (fate_of Δ i)].
Qed.

Lemma find_added_typed Δ Γ Γ' x A :
  relates Δ Γ Γ' -> forall j, find_added Δ x A = Some j -> nth_error Γ' j = Some A.
Proof.
  induction 1 as [| | | ? ? ? y B |]; cbn; auto; try discriminate.
  3: destruct (x =? y), (tree_eq_dec A B); cbn; [intros ? [= <-]; cbn; congruence | ..].
  all: destruct (find_added Δ x A); intros ? [= <-]; cbn; auto.
Qed.

Lemma relates_only δ i : forall Γ, nth_error Γ i = Some (source δ) ->
  exists Γ', relates (only i δ) Γ Γ' /\ nth_error Γ' i = Some (target δ).
Proof.
  induction i as [| i IH]; intros [| A Γ] H; invert H.
  - eexists. split; repeat constructor.
  - destruct (IH Γ) as (Γ' & ? & ?); auto. exists (A :: Γ').
    split; [now constructor | cbn; congruence].
Qed.
