(** Small facts about lists, identity diffs, layers and the named rows. *)

From Coq Require Export Lia.
From Pantograph Require Export Calculus.Interpreter Facts.Induction.

Ltac invert H := inversion H; subst; clear H.

(** * Lists *)

Lemma is_nil_true {A} (xs : list A) : is_nil xs = true <-> xs = [].
Proof. destruct xs; cbn; split; congruence. Qed.

Lemma map_from_length {A B} (g : nat -> A -> B) xs : forall i, length (map_from g i xs) = length xs.
Proof. induction xs; cbn; auto. Qed.

Lemma map_from_app {A B} (g : nat -> A -> B) xs ys : forall i,
  map_from g i (xs ++ ys) = map_from g i xs ++ map_from g (i + length xs) ys.
Proof.
  induction xs as [| x xs IH]; intros i; cbn; [| rewrite IH]; repeat (f_equal; try lia).
Qed.

Lemma map_from_nth_error {A B} (g : nat -> A -> B) xs : forall i j,
  nth_error (map_from g i xs) j = option_map (g (i + j)) (nth_error xs j).
Proof.
  induction xs as [| x xs IH]; intros i [| j]; cbn; auto.
  - now rewrite Nat.add_0_r.
  - now rewrite IH, Nat.add_succ_r.
Qed.

Lemma Forall_map_from {A B} (P : A -> Prop) (Q : B -> Prop) g xs : forall i,
  Forall P xs -> (forall j x, i <= j -> P x -> Q (g j x)) -> Forall Q (map_from g i xs).
Proof.
  induction xs as [| x xs IH]; intros i Hxs Hg; invert Hxs; constructor; auto.
  apply IH; auto. intros; apply Hg; auto; lia.
Qed.

Lemma map_same {A} (f : A -> A) xs : Forall (fun x => f x = x) xs -> map f xs = xs.
Proof. induction 1; cbn; congruence. Qed.

Lemma Forall_middle {A} (P : A -> Prop) xs x ys :
  Forall P (xs ++ x :: ys) <-> Forall P xs /\ P x /\ Forall P ys.
Proof. now rewrite Forall_app, Forall_cons_iff. Qed.

(** * Identity diffs *)

Lemma source_identity s : source (identity s) = s.
Proof. induction s using tree_induction. cbn. now rewrite map_map, map_same. Qed.

Lemma target_identity s : target (identity s) = s.
Proof. induction s using tree_induction. cbn. now rewrite map_map, map_same. Qed.

Lemma is_identity_identity s : is_identity (identity s) = true.
Proof.
  induction s as [l ss IH] using tree_induction. cbn.
  induction IH as [| s ss Hs _ IH]; cbn; [| rewrite Hs]; auto.
Qed.

Lemma identity_source d : is_identity d = true -> identity (source d) = d.
Proof.
  induction d as [l ds IH | | |] using diff_induction; try discriminate. cbn. intros H.
  rewrite map_map, map_same; auto. rewrite forallb_forall in H. rewrite Forall_forall in *. auto.
Qed.

Lemma identity_endpoints d : is_identity d = true -> target d = source d.
Proof. intros H. rewrite <- (identity_source d H) at 1. apply target_identity. Qed.

Lemma as_parameter_some c A : as_parameter c = Some A -> c = Param A.
Proof. destruct c as [[] [| ? []] []]; cbn; congruence. Qed.

Lemma added_parameter_some d A δ : added_parameter d = Some (A, δ) -> d = Plus (Param A) δ.
Proof.
  destruct d; try discriminate. cbn. destruct (as_parameter c) eqn:E; intros [= <- <-].
  now rewrite (as_parameter_some _ _ E).
Qed.

Lemma removed_parameter_some d A δ : removed_parameter d = Some (A, δ) -> d = Minus (Param A) δ.
Proof.
  destruct d; try discriminate. cbn. destruct (as_parameter c) eqn:E; intros [= <- <-].
  now rewrite (as_parameter_some _ _ E).
Qed.

Lemma is_idle_true r Δ δ : is_idle (Boundary r Δ δ) = true <-> Δ = [] /\ is_identity δ = true.
Proof. unfold is_idle. cbn. now rewrite andb_true_iff, is_nil_true. Qed.

(** * Terms *)

Lemma plug_app inner outer t : plug (inner ++ outer) t = plug outer (plug inner t).
Proof. apply fold_left_app. Qed.

Lemma has_boundary_node h θ ts :
  has_boundary (Node h θ ts) = false <-> Forall (fun t => has_boundary t = false) ts.
Proof.
  cbn. induction ts as [| t ts IH]; cbn; [split; auto |].
  now rewrite orb_false_iff, Forall_cons_iff, IH.
Qed.

(** * The named rows *)

Definition named_form (h : head) : option form :=
  match h with
  | Fun _ => Some fun_form
  | Let _ => Some let_form
  | App => Some app_form
  | Commented => Some commented_form
  | Error => Some error_form
  | Hole _ | Free _ => Some leaf_form
  | _ => None
  end.

Lemma named_row L h f :
  table_ok L = true -> named_form h = Some f -> nth_error L (row_of h) = Some f.
Proof.
  unfold table_ok. rewrite forallb_forall. intros Hok Hf.
  assert (Hin : In (row_of h, f) named_rows) by (destruct h; invert Hf; cbn; tauto).
  specialize (Hok _ Hin). cbn beta iota in Hok.
  destruct (nth_error L _) as [g |]; [destruct (form_eq_dec g f) |]; congruence.
Qed.

Lemma form_of_named L h f : table_ok L = true -> named_form h = Some f -> form_of L h = f.
Proof. intros Hok Hf. now apply nth_error_nth, named_row. Qed.

(** Puts in the rows of the named forms, given [Hok : table_ok L = true]. *)
Ltac named_rows Hok :=
  repeat match goal with
  | |- context [form_of ?L ?h] => rewrite (form_of_named L h _ Hok eq_refl)
  | H : context [form_of ?L ?h] |- _ => rewrite (form_of_named L h _ Hok eq_refl) in H
  end.
