(** The endpoints of a flipped, a narrowed and a composed diff (§5.2, Appendix C). *)

From Pantograph Require Export Facts.Basics.

Lemma source_flip d : source (flip d) = target d.
Proof.
  induction d using diff_induction; cbn; try congruence.
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

Lemma target_flip d : target (flip d) = source d.
Proof.
  induction d using diff_induction; cbn; try congruence.
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

Lemma narrow_replace_endpoints s : forall s',
  source (narrow_replace s s') = s /\ target (narrow_replace s s') = s'.
Proof.
  induction s as [l ss IH] using tree_induction. intros [l' ss']. cbn [narrow_replace].
  destruct (label_eq_dec l l') as [<- |]; auto.
  destruct (Nat.eqb_spec (length ss) (length ss')) as [Hlength |]; auto. cbn.
  enough (map source (map2 narrow_replace ss ss') = ss /\
          map target (map2 narrow_replace ss ss') = ss') as [-> ->] by auto.
  revert ss' Hlength. induction IH as [| s ss Hs _ IH]; intros [| s' ss'] [=]; cbn; auto.
  destruct (Hs s') as [-> ->], (IH ss') as [-> ->]; auto.
Qed.

Lemma source_narrow d : source (narrow d) = source d.
Proof.
  induction d using diff_induction; cbn; try congruence; [| apply narrow_replace_endpoints].
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

Lemma target_narrow d : target (narrow d) = target d.
Proof.
  induction d using diff_induction; cbn; try congruence; [| apply narrow_replace_endpoints].
  rewrite map_map. f_equal. now apply map_ext_Forall.
Qed.

(** * Composition, clause by clause *)

Lemma nth_error_middle {A} (xs : list A) x ys : nth_error (xs ++ x :: ys) (length xs) = Some x.
Proof. now induction xs. Qed.

Lemma siblings_middle endpoint l xs x ys :
  siblings endpoint l (xs ++ x :: ys) (length xs) = TreeStep l (map endpoint xs) (map endpoint ys).
Proof. unfold siblings. do 2 f_equal; induction xs; cbn; auto. now f_equal. Qed.

(** If an endpoint of [l ds…] is [c[s]], then [ds] splits at the hole of [c]. *)
Lemma split_at_hole (endpoint : diff -> tree) l ds c s :
  Tree l (map endpoint ds) = plug_tree c s ->
  exists xs x ys,
    ds = xs ++ x :: ys /\ c = TreeStep l (map endpoint xs) (map endpoint ys) /\ endpoint x = s.
Proof.
  destruct c as [l' before after]. intros [= <- H].
  apply map_eq_app in H as (xs & rest & -> & <- & H).
  apply map_eq_cons in H as (x & ys & -> & <- & <-). now exists xs, x, ys.
Qed.

Lemma plug_tree_injective c s s' : plug_tree c s = plug_tree c s' -> s = s'.
Proof. destruct c. intros [= H]. apply app_inv_head in H. congruence. Qed.

Lemma compose_keep l ds l' es : compose (Keep l ds) (Keep l' es) = Keep l (map2 compose ds es).
Proof. reflexivity. Qed.

Lemma compose_plus d c e : compose d (Plus c e) = Plus c (compose d e).
Proof. now destruct d. Qed.

Lemma compose_plus_minus c d c' e :
  compose (Plus c d) (Minus c' e) =
  if tree_step_eq_dec c c' then compose d e else Replace (source d) (target e).
Proof. reflexivity. Qed.

Lemma compose_plus_keep l before after d xs x ys :
  length before = length xs ->
  compose (Plus (TreeStep l before after) d) (Keep l (xs ++ x :: ys)) =
  Plus (TreeStep l (map target xs) (map target ys)) (compose d x).
Proof. intros H. cbn [compose hole_of]. now rewrite H, nth_error_middle, siblings_middle. Qed.

Lemma compose_keep_minus l before after e xs x ys :
  length before = length xs ->
  compose (Keep l (xs ++ x :: ys)) (Minus (TreeStep l before after) e) =
  Minus (TreeStep l (map source xs) (map source ys)) (compose x e).
Proof.
  intros H. cbn [compose hole_of].
  now rewrite H, (map_nth_error _ _ _ (nth_error_middle xs x ys)), siblings_middle.
Qed.

Local Arguments compose : simpl never.

Lemma compose_endpoints d : forall e,
  target d = source e -> source (compose d e) = source d /\ target (compose d e) = target e.
Proof.
  induction d as [l ds IH | c d IH | c d IH | s s'] using diff_induction;
    induction e as [l' es | c' e IHe | c' e _ | t t'] using diff_ind; intros Hmeet;
    try (rewrite compose_plus; destruct (IHe Hmeet) as [H1 H2];
         split; [exact H1 | exact (f_equal (plug_tree c') H2)]);
    try (destruct (IH _ Hmeet) as [H1 H2]; split; [exact (f_equal (plug_tree c) H1) | exact H2]);
    try (split; reflexivity).
  - injection Hmeet as <- Hmeet. rewrite compose_keep. cbn [source target].
    enough (map source (map2 compose ds es) = map source ds /\
            map target (map2 compose ds es) = map target es) as [-> ->] by auto.
    revert es Hmeet. induction IH as [| d ds Hd _ IH]; intros [| e es] [=]; cbn; auto.
    destruct (Hd e) as [-> ->]; auto. destruct (IH es) as [-> ->]; auto.
  - apply split_at_hole in Hmeet as (xs & x & ys & -> & -> & Hx).
    apply Forall_middle in IH as (_ & IH & _). rewrite compose_keep_minus by apply map_length.
    cbn. destruct (IH _ Hx) as [-> ->]. now rewrite map_app.
  - apply eq_sym, split_at_hole in Hmeet as (xs & x & ys & -> & -> & Hx).
    rewrite compose_plus_keep by apply map_length.
    cbn. destruct (IH _ (eq_sym Hx)) as [-> ->]. now rewrite map_app.
  - rewrite compose_plus_minus. destruct (tree_step_eq_dec c c') as [<- |]; auto.
    apply (IH e), (plug_tree_injective c), Hmeet.
Qed.
