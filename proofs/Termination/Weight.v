(** What the weight does when a boundary moves, and that a lighter subterm makes a lighter term. *)

From Pantograph Require Export Termination.Rank.

Lemma cost_positive n : 0 < cost n.
Proof. now apply Nat.neq_0_lt_0, Nat.pow_nonzero. Qed.

Lemma cost_le m n : m <= n -> cost m <= cost n.
Proof. now apply Nat.pow_le_mono_r. Qed.

Lemma cost_lt m n : m < n -> 0 < cost m /\ 8 * cost m <= cost n.
Proof. split; [apply cost_positive | now apply (cost_le (S m))]. Qed.

(** * The equations of [weight] *)

Definition child_weight (load : nat) (t : term) : nat := cost (2 * load + echoes t) + weight t load.

Definition children_weight (load : nat) (ts : list term) : nat :=
  list_sum (map (child_weight load) ts).

Lemma children_weight_nil load : children_weight load [] = 0.
Proof. reflexivity. Qed.

Lemma children_weight_cons load t ts :
  children_weight load (t :: ts) = child_weight load t + children_weight load ts.
Proof. reflexivity. Qed.

Lemma weight_var i load : weight (Var i) load = cost (4 * load).
Proof. reflexivity. Qed.

Lemma weight_leaf h θ load :
  weight (Node h θ []) load = cost ((if is_plain h then 2 else 4) * load).
Proof. apply Nat.add_0_r. Qed.

Lemma weight_node h θ first rest load :
  weight (Node h θ (first :: rest)) load =
  cost ((if is_plain h then 2 else 4) * load) +
  (child_weight load first +
   children_weight (2 * load + if on_spine h 0 then echoes first else 0) rest).
Proof. reflexivity. Qed.

Lemma weight_up b t load :
  is_up (role_of b) = true ->
  weight (Bounded b t) load =
  cost (4 * load + 2 * (strength b + echoes t) + rank (diff_of b)) + weight t load.
Proof. intros H. cbn [weight]. now rewrite H. Qed.

Lemma weight_down b t load :
  is_up (role_of b) = false ->
  weight (Bounded b t) load =
  cost (2 * load + (strength b + echoes t) + rank (diff_of b)) + weight t (load + strength b).
Proof. intros H. cbn [weight]. now rewrite H. Qed.

(** * More load, more weight *)

Lemma weight_le t : forall m n, m <= n -> weight t m <= weight t n.
Proof.
  induction t as [i | h θ ts IH | b t IH] using term_induction; intros m n Hle.
  - apply cost_le. lia.
  - destruct IH as [| first rest Hfirst IH]; rewrite ?weight_leaf, ?weight_node.
    + apply cost_le. destruct (is_plain h); lia.
    + repeat apply Nat.add_le_mono; auto; try (apply cost_le; destruct (is_plain h); lia).
      induction IH as [| t rest Ht _ IH]; auto. rewrite !children_weight_cons.
      repeat apply Nat.add_le_mono; [apply cost_le; lia | apply Ht; lia | apply IH].
  - cbn [weight]. destruct (is_up _); apply Nat.add_le_mono; first [apply cost_le | apply IH]; lia.
Qed.

Lemma children_weight_le ts m n : m <= n -> children_weight m ts <= children_weight n ts.
Proof.
  intros Hle. induction ts; auto. rewrite !children_weight_cons.
  repeat apply Nat.add_le_mono; auto using weight_le. apply cost_le. lia.
Qed.

(** Proves an inequality between sums, in which [cost top] pays for all the lesser costs on the
    left, and each weight on the left has one with no less load on the right. *)
Ltac paid_by top :=
  pose proof (cost_positive top);
  match goal with |- ?compare ?lower ?upper =>
    let rec bound sum :=
      lazymatch sum with
      | ?a + ?b => bound a; bound b
      | cost ?n => try pose proof (cost_lt n top ltac:(lia))
      | weight ?t ?m =>
          try match upper with context [weight t ?n] => pose proof (weight_le t m n ltac:(lia)) end
      | _ => idtac
      end in
    bound lower
  end; lia.

(** * Boundaries sent to children *)

(** [t'] is [t] in a down boundary of at most this strength. *)
Inductive burdened (limit : nat) : term -> term -> Prop :=
| burden b t : is_up (role_of b) = false -> strength b <= limit -> burdened limit (Bounded b t) t.

Lemma sent_burdened f σ b seeks ts :
  within (rank (diff_of b)) σ -> forall i,
  Forall2 (burdened (strength b))
    (map_from (fun j => Bounded (sent f σ (context_of b) seeks j)) i ts) ts.
Proof.
  intros Hσ. induction ts; constructor; auto using burden, sent_down, sent_strength.
Qed.

Lemma burdened_child limit t' t m n :
  burdened limit t' t -> m + limit <= n -> child_weight m t' <= child_weight n t.
Proof.
  intros [b inner Hdown Hlimit] Hle. unfold child_weight. rewrite weight_down by assumption.
  cbn [echoes]. pose proof (rank_below_strength b). paid_by (2 * n + echoes inner).
Qed.

Lemma burdened_children limit ts' ts m n :
  Forall2 (burdened limit) ts' ts -> m + limit <= n ->
  children_weight m ts' <= children_weight n ts.
Proof.
  intros H Hle. induction H; auto. rewrite !children_weight_cons.
  eauto using Nat.add_le_mono, burdened_child.
Qed.

(** A down boundary that goes into the children of a form frees most of the form's own cost. *)
Lemma burdened_node limit h θ' θ ts' ts load :
  let factor := if is_plain h then 2 else 4 in
  Forall2 (burdened limit) ts' ts ->
  echoes (Node h θ' ts') <= (if on_spine h 0 then limit + echoes (Node h θ ts) else 0) /\
  weight (Node h θ' ts') load + cost (factor * (load + limit)) <=
  weight (Node h θ ts) (load + limit) + cost (factor * load).
Proof.
  intros factor [| first' first rest' rest Hfirst Hrest].
  { rewrite !weight_leaf. subst factor. cbn [echoes]. lia. }
  assert (echoes first' <= limit + echoes first) by (destruct Hfirst; cbn [echoes]; lia).
  rewrite !weight_node. fold factor. cbn [echoes]. split; [destruct (on_spine h 0); lia |].
  pose proof (burdened_child _ _ _ load _ Hfirst (le_n _)).
  pose proof (burdened_children _ _ _ (2 * load + if on_spine h 0 then echoes first' else 0)
                (2 * (load + limit) + if on_spine h 0 then echoes first else 0) Hrest).
  destruct (on_spine h 0); lia.
Qed.

(** An up boundary that climbs the spine by one form. *)
Lemma climbing_lighter h' θ' b' rest' h θ b rest t :
  on_spine h 0 = true -> on_spine h' 0 = true ->
  is_up (role_of b) = true -> is_up (role_of b') = true ->
  strength b' <= strength b -> rank (diff_of b') <= rank (diff_of b) ->
  Forall2 (burdened (strength b)) rest' rest ->
  lighter (Bounded b' (Node h' θ' (t :: rest'))) (Node h θ (Bounded b t :: rest)).
Proof.
  intros Hh Hh' Hup Hup' Hstrength Hrank Hrest.
  split; [cbn [echoes]; rewrite Hh, Hh'; lia | intros load].
  rewrite weight_up, !weight_node by assumption. unfold child_weight.
  rewrite weight_up, !spine_plain by assumption. cbn [echoes]. rewrite Hh, Hh'.
  pose proof (rank_below_strength b).
  pose proof
    (burdened_children _ _ _ (2 * load + echoes t) (2 * load + (strength b + echoes t)) Hrest).
  pose proof (cost_le (4 * load + 2 * (strength b' + echoes t) + rank (diff_of b'))
                      (4 * load + 2 * (strength b + echoes t) + rank (diff_of b))).
  paid_by (2 * load + (strength b + echoes t)).
Qed.

(** * From a subterm to the term *)

Lemma lighter_child t' t load : lighter t' t -> child_weight load t' < child_weight load t.
Proof. intros [He Hw]. apply Nat.add_le_lt_mono; auto. apply cost_le. lia. Qed.

Lemma lighter_wrap l t' t : lighter t' t -> lighter (wrap t' l) (wrap t l).
Proof.
  intros H. pose proof H as [He Hw].
  destruct l as [[h θ [| first front] back] | b]; unfold wrap, fill;
    cbn [frame_head frame_instance before after app]; (split; [cbn [echoes] | intros load]).
  - destruct (on_spine h 0); auto.
  - rewrite !weight_node. apply Nat.add_lt_mono_l, Nat.add_lt_le_mono; [now apply lighter_child |].
    apply children_weight_le. destruct (on_spine h 0); lia.
  - auto.
  - rewrite !weight_node. do 2 apply Nat.add_lt_mono_l. unfold children_weight.
    rewrite !map_app, !list_sum_app. now apply Nat.add_lt_mono_l, Nat.add_lt_mono_r, lighter_child.
  - lia.
  - cbn [weight echoes]. destruct (is_up _); apply Nat.add_le_lt_mono; auto; apply cost_le; lia.
Qed.

Lemma echoes_without_boundary t : has_boundary t = false -> echoes t = 0.
Proof.
  induction t as [| h θ ts [| first rest Hfirst _] |] using term_induction; try easy.
  intros [H _]%orb_false_iff. cbn [echoes]. destruct (on_spine h 0); auto.
Qed.
