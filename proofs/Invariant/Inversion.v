(** What an orderly term says of its parts. *)

From Pantograph Require Export Facts.Basics Invariant.Orderly.

Lemma still_calm t : still t -> calm t.
Proof.
  induction t as [| h θ ts IH |] using term_induction; intros H; invert H; constructor; auto.
  - rewrite Forall_forall in *. auto.
  - now left.
Qed.

Lemma all_still_calm ts : Forall still ts -> Forall calm ts.
Proof. apply Forall_impl, still_calm. Qed.

Lemma no_boundary_still t : has_boundary t = false -> still t.
Proof.
  induction t as [| h θ ts IH |] using term_induction; try discriminate; constructor.
  apply has_boundary_node in H. rewrite Forall_forall in *. auto.
Qed.

Lemma still_fill f t :
  still (fill f t) <-> Forall still (before f) /\ still t /\ Forall still (after f).
Proof. rewrite <- Forall_middle. split; [now inversion 1 | now constructor]. Qed.

Lemma calm_fill f t : calm (fill f t) <-> Forall calm (before f) /\ calm t /\ Forall calm (after f).
Proof. rewrite <- Forall_middle. split; [now inversion 1 | now constructor]. Qed.

Lemma calm_fall Δ δ t : calm t -> calm (fall Δ δ t).
Proof. constructor; auto. right. now left. Qed.

Lemma calm_echo δ t : calm t -> calm (Bounded (Boundary Echo [] δ) t).
Proof. constructor; auto. right. now right. Qed.

Lemma two_middles {A} (l l' : list A) x x' r r' :
  l ++ x :: r = l' ++ x' :: r' ->
  l = l' /\ x = x' /\ r = r' \/
  (exists m, l' = l ++ x :: m /\ r = m ++ x' :: r') \/
    (exists m, l = l' ++ x' :: m /\ r' = m ++ x :: r).
Proof.
  revert l'. induction l as [| y l IH]; intros [| y' l'] [= <- H]; subst; cbn; eauto 6.
  destruct (IH _ H) as [(-> & -> & ->) | [(m & -> & ->) | (m & -> & ->)]]; eauto 6.
Qed.

(** A child holds the up-like boundary, or comes before it, or comes after it. *)
Lemma orderly_fill f t :
  orderly (fill f t) ->
  Forall still (before f) /\ orderly t /\ Forall calm (after f) \/
  still t /\ (forall t', still t' -> orderly (fill f t')) \/
  calm t /\ Forall calm (after f) /\ (forall t', calm t' -> orderly (fill f t')).
Proof.
  inversion 1 as [? Hcalm | | | | h θ l u r Hl Hu Hr [Hh Hθ E]]; subst.
  - right. right. apply calm_fill in Hcalm as (? & ? & ?). repeat split; auto.
    intros. now apply orderly_calm, calm_fill.
  - unfold fill. apply two_middles in E as [(-> & -> & ->) | [(m & -> & ->) | (m & -> & ->)]]; auto.
    + right. right. apply Forall_middle in Hr as (? & ? & ?). repeat split; auto. intros t' Ht'.
      rewrite <- app_assoc. apply orderly_node; auto. now apply Forall_middle.
    + right. left. apply Forall_middle in Hl as (? & ? & ?). split; auto. intros t' Ht'.
      rewrite app_comm_cons, app_assoc. apply orderly_node; auto. now apply Forall_middle.
Qed.

(** A boundary that is not the identity has the shape of its role. *)
Lemma orderly_bounded r Δ δ t :
  orderly (Bounded (Boundary r Δ δ) t) -> is_idle (Boundary r Δ δ) = false ->
  calm t /\
  match r with
  | Rise => one_change Δ δ
  | Seek => Δ = [] /\ still t
  | Echo => Δ = []
  | Fall => True
  end.
Proof.
  intros H Hidle. inversion H as [? Hcalm | | | |]; subst; auto using still_calm; try congruence.
  inversion Hcalm as [| | ? ? [Hb | [Hb | [Hb Hb']]]]; cbn in *; subst; auto; congruence.
Qed.

Lemma orderly_inside b t : orderly (Bounded b t) -> orderly t.
Proof.
  inversion 1 as [? Hcalm | | | |]; subst; auto using orderly_calm, still_calm.
  invert Hcalm. now apply orderly_calm.
Qed.

Lemma orderly_plug above : forall t, orderly (plug above t) -> orderly t.
Proof.
  induction above as [| [f | b] above IH]; auto; intros t H%IH; [| now apply orderly_inside in H].
  destruct (orderly_fill _ _ H) as [(_ & ? & _) | [[? _] | [? _]]];
    auto using orderly_calm, still_calm.
Qed.

(** The siblings of a boundary that is not the identity. *)
Lemma orderly_siblings f b t :
  orderly (fill f (Bounded b t)) -> is_idle b = false ->
  Forall calm (after f) /\ (is_up_like (role_of b) = true -> Forall still (before f)).
Proof.
  intros H Hidle. destruct (orderly_fill _ _ H) as [(? & _ & ?) | [[Hb _] | (Hb & ? & _)]]; auto.
  - invert Hb. congruence.
  - split; auto. inversion Hb as [| | ? ? [E | [E | [E _]]]]; try rewrite E; easy || congruence.
Qed.
