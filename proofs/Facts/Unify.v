(** Propagate on diffs that change nothing, and on the forms whose types are metavariables. *)

From Pantograph Require Export Facts.Basics.

Notation identities := (Forall (fun d => is_identity d = true)).

Lemma is_identity_keep l ds : is_identity (Keep l ds) = true <-> identities ds.
Proof. cbn. now rewrite forallb_forall, Forall_forall. Qed.

Lemma identities_map_identity θ : identities (map identity θ).
Proof. apply Forall_map, Forall_forall. auto using is_identity_identity. Qed.

Lemma target_map_identity θ : map target (map identity θ) = θ.
Proof. rewrite map_map. apply map_same, Forall_forall. auto using target_identity. Qed.

Lemma meta_diff_identity σ m : identities σ -> is_identity (meta_diff σ m) = true.
Proof. unfold meta_diff. intros H. revert m. induction H; intros [| m]; cbn; auto. Qed.

Lemma substitute_identity σ p : identities σ -> is_identity (substitute σ p) = true.
Proof.
  intros Hσ. induction p using pattern_induction; [now apply meta_diff_identity |].
  now apply is_identity_keep, Forall_map.
Qed.

Lemma reflect_identity σ p : identities σ -> forall d, is_identity (reflection σ p d) = true.
Proof.
  intros Hσ. induction p as [m | l ps IH] using pattern_induction; intros d.
  - cbn. destruct (is_identity d); auto using meta_diff_identity, is_identity_identity.
  - destruct d as [l' ds | | |]; try apply is_identity_identity. apply is_identity_keep.
    revert ds. induction IH; intros [| d ds]; cbn; auto.
Qed.

Lemma changes_identity p : forall d, is_identity d = true -> changes p d = [].
Proof.
  induction p as [m | l ps IH] using pattern_induction; intros d Hd.
  - cbn. now rewrite Hd.
  - destruct d as [l' ds | | |]; auto. apply is_identity_keep in Hd. cbn.
    revert ds Hd. induction IH as [| p ps Hp _ IH]; intros ds []; cbn; auto. now rewrite Hp, IH.
Qed.

Lemma agrees_identity σ p d : is_identity d = true -> agrees σ p d = true.
Proof. intros H. destruct p; cbn; now rewrite H. Qed.

Lemma candidate_nil θ : candidate θ [] = map identity θ.
Proof. unfold candidate. generalize 0. induction θ; cbn; intros; f_equal; auto. Qed.

Lemma unify_identity θ p d : is_identity d = true -> unify θ [p] [d] = Some (map identity θ).
Proof.
  intros H. unfold unify. cbn [map2 concat forallb2].
  rewrite changes_identity, agrees_identity by auto. cbn [app andb]. now rewrite candidate_nil.
Qed.

Lemma unify_identities θ ps ds σ : identities ds -> unify θ ps ds = Some σ -> identities σ.
Proof.
  intros Hds. unfold unify. replace (concat (map2 changes ps ds)) with (@nil (nat * diff)).
  - rewrite candidate_nil. destruct (forallb2 _ _ _); intros [= <-]. apply identities_map_identity.
  - revert ps. induction Hds; intros [| p ps]; cbn; auto. rewrite changes_identity; cbn; auto.
Qed.

(** A boundary that changes only the context passes any form, and changes nothing in it. *)
Lemma propagate_down_identity L b h θ ts :
  is_identity (diff_of b) = true ->
  propagate_down L b h θ ts =
  Some (Node h θ (map_from (fun j => Bounded
    (sent (form_of L h) (map identity θ) (context_of b)
      (is_seek (role_of b) && applies h) j)) 0 ts)).
Proof.
  intros H. unfold propagate_down, unless_idle, is_idle. rewrite unify_identity by auto.
  cbn [context_of diff_of is_nil andb].
  now rewrite reflect_identity, target_map_identity by apply identities_map_identity.
Qed.

Lemma unify_some θ ps ds σ :
  unify θ ps ds = Some σ ->
  σ = candidate θ (concat (map2 changes ps ds)) /\ forallb2 (agrees σ) ps ds = true.
Proof. unfold unify. destruct (forallb2 _ _ _) eqn:E; intros [= <-]; auto. Qed.

Lemma meta_diff_candidate θ found m :
  meta_diff (candidate θ found) m = identity (meta θ m) \/
  In (m, meta_diff (candidate θ found) m) found.
Proof.
  unfold meta_diff, meta, candidate. rewrite <- !nth_default_eq. unfold nth_default.
  rewrite map_from_nth_error. destruct (nth_error θ m); cbn; auto.
  destruct (find _ found) as [[m' d] |] eqn:E; auto.
  apply find_some in E as [Hin <-%Nat.eqb_eq]. auto.
Qed.

Lemma changes_metas m d' p : forall d, In (m, d') (changes p d) -> In m (metas_in p).
Proof.
  induction p as [m' | l ps IH] using pattern_induction; intros d; cbn.
  - destruct (is_identity d); cbn; intuition congruence.
  - destruct d as [l' ds | | |]; try (cbn; tauto). revert ds.
    induction IH; intros [| d ds]; cbn; try tauto. rewrite !in_app_iff. intros []; eauto.
Qed.

(** A metavariable that the pattern lacks stays the identity. *)
Lemma unify_elsewhere θ p d σ m :
  unify θ [p] [d] = Some σ -> ~ In m (metas_in p) -> is_identity (meta_diff σ m) = true.
Proof.
  intros [-> _]%unify_some Hm. cbn [map2 concat]. rewrite app_nil_r.
  destruct (meta_diff_candidate θ (changes p d) m) as [-> | H%changes_metas];
    [apply is_identity_identity | tauto].
Qed.

(** Nothing is reflected where a metavariable occurs once. *)
Lemma reflect_meta θ m d σ :
  unify θ [Meta m] [d] = Some σ -> is_identity (reflection σ (Meta m) d) = true.
Proof.
  intros H. destruct (is_identity d) eqn:Hd.
  - rewrite unify_identity in H by auto. invert H. apply reflect_identity, identities_map_identity.
  - cbn. rewrite Hd. apply is_identity_identity.
Qed.

Lemma reflect_arrow θ d σ (p := Con LArrow [Meta 0; Meta 1]) :
  unify θ [p] [d] = Some σ -> is_identity (reflection σ p d) = true.
Proof.
  intros [Hσ _]%unify_some. destruct d as [l ds | | |]; try apply is_identity_identity.
  assert (Hfound := fun m => meta_diff_candidate θ (concat (map2 changes [p] [Keep l ds])) m).
  rewrite <- Hσ in Hfound. clear Hσ.
  assert (Hmeta : forall m, (forall d, ~ In (m, d) (concat (map2 changes [p] [Keep l ds]))) ->
                            is_identity (meta_diff σ m) = true).
  { intros m Hm.
    destruct (Hfound m) as [-> | H]; [apply is_identity_identity | now apply Hm in H]. }
  apply is_identity_keep.
  destruct ds as [| d0 [| d1 ds]]; cbn [map2 reflection]; repeat constructor.
  all: match goal with |- context [if ?c then _ else _] => destruct c eqn:E end;
    try apply is_identity_identity; apply Hmeta; cbn; rewrite E; cbn; auto.
  all: match goal with |- context [if ?c then _ else _] => destruct c end; cbn;
    intuition congruence.
Qed.

Lemma extend_all_identities δs : identities δs -> extend_all δs [] = [].
Proof.
  induction 1 as [| δ δs Hδ _ IH]; auto. unfold extend_all in *. cbn. rewrite IH.
  unfold extend. now rewrite Hδ.
Qed.

Lemma extend_all_nonempty δs Δ : Δ <> [] -> extend_all δs Δ <> [].
Proof.
  intros H. induction δs as [| δ δs IH]; auto. unfold extend_all in *. cbn. unfold extend at 1.
  destruct (is_identity δ), (fold_right extend Δ δs); cbn; congruence.
Qed.

(** A boundary that leaves a child without binders. *)
Lemma arrival_unbound f θ i b σ Δ reflected :
  binders_over f i = [] -> arrival f θ i b = Some (σ, Δ, reflected) ->
  unify θ [child_type f i] [diff_of b] = Some σ /\ Δ = context_of b /\
  reflected = Boundary Fall [] (reflection σ (child_type f i) (diff_of b)).
Proof.
  unfold arrival. intros ->. cbn [map split_binders].
  destruct (unify _ _ _); intros [= <- <- <-]; auto.
Qed.

Lemma applies_unbound L h j :
  table_ok L = true -> applies h || is_error h = true -> binders_over (form_of L h) j = [].
Proof.
  intros Hok Hh. destruct h; try discriminate; named_rows Hok; destruct j as [| [| [| j]]]; auto.
Qed.
