(** Composition is associative on regular diffs. There a [+c] that meets a [-c'] has [c = c'], so
    the two cancel, and no replacement is ever made. The proof is by induction on the total size. *)

From Pantograph Require Export Laws.Endpoints Laws.Regular.

Local Arguments compose : simpl never.

Fixpoint diff_size (d : diff) : nat :=
  match d with
  | Keep _ ds => S (list_sum (map diff_size ds))
  | Plus _ d | Minus _ d => S (diff_size d)
  | Replace _ _ => 1
  end.

Lemma child_size l d ds : In d ds -> diff_size d < diff_size (Keep l ds).
Proof.
  intros (xs & ys & ->)%in_split. cbn. rewrite map_app, list_sum_app. cbn. lia.
Qed.

(** * Lists of diffs that meet *)

Lemma map2_middle {A B C} (f : A -> B -> C) x xs' y ys' xs : forall ys,
  length xs = length ys ->
  map2 f (xs ++ x :: xs') (ys ++ y :: ys') = map2 f xs ys ++ f x y :: map2 f xs' ys'.
Proof. induction xs; intros [|] [=]; cbn; f_equal; auto. Qed.

Lemma same_length {A B C} (f : A -> C) (g : B -> C) xs ys :
  map f xs = map g ys -> length xs = length ys.
Proof. intros H%(f_equal (@length C)). now rewrite !map_length in H. Qed.

Lemma split_alike (f g : diff -> tree) ds xs x ys :
  map f ds = map g (xs ++ x :: ys) ->
  exists us u vs, ds = us ++ u :: vs /\ map f us = map g xs /\ f u = g x /\ map f vs = map g ys.
Proof.
  rewrite map_app. intros (us & rest & -> & ? & (u & vs & -> & ? & ?)%map_eq_cons)%map_eq_app.
  eauto 7.
Qed.

Lemma compose_each_endpoints ds es :
  map target ds = map source es ->
  map source (map2 compose ds es) = map source ds /\
  map target (map2 compose ds es) = map target es.
Proof.
  intros H. destruct (compose_endpoints (Keep LInt ds) (Keep LInt es)) as [Hs Ht];
    [cbn; congruence |].
  rewrite compose_keep in Hs, Ht. cbn in Hs, Ht. split; congruence.
Qed.

Lemma compose_each_length ds es :
  map target ds = map source es -> length (map2 compose ds es) = length ds.
Proof. intros [H _]%compose_each_endpoints. exact (same_length _ _ _ _ H). Qed.

(** * Steps that meet *)

Lemma same_hole {A} (x y : A) xs' ys' xs : forall ys,
  length xs = length ys -> xs ++ x :: xs' = ys ++ y :: ys' -> xs = ys /\ x = y /\ xs' = ys'.
Proof.
  induction xs as [| u xs IH]; intros [| v ys] [=] [= -> E]; auto.
  now destruct (IH ys) as (-> & ?).
Qed.

Lemma same_step place c c' s s' :
  hole_of c = place (label_of c) -> hole_of c' = place (label_of c') ->
  plug_tree c s = plug_tree c' s' -> c = c' /\ s = s'.
Proof.
  destruct c, c'. cbn. intros H H' [= <- E]. apply same_hole in E as (-> & -> & ->); auto.
  congruence.
Qed.

Lemma compose_cancel c d e : compose (Plus c d) (Minus c e) = compose d e.
Proof. rewrite compose_plus_minus. now destruct (tree_step_eq_dec c c). Qed.

Definition is_plus (d : diff) : bool := match d with Plus _ _ => true | _ => false end.

Lemma compose_minus c d e : is_plus e = false -> compose (Minus c d) e = Minus c (compose d e).
Proof. now destruct e. Qed.

Lemma compose_not_plus d e :
  is_plus d = false -> is_plus e = false -> is_plus (compose d e) = false.
Proof.
  destruct d, e; try easy. intros _ _. unfold compose at 1. now destruct (nth_error _ _).
Qed.

(** * The induction *)

Section Associativity.
  Variable place : label -> nat.
  Local Notation regular := (regular place).

  Definition associates (a b c : diff) : Prop :=
    regular a -> regular b -> regular c -> target a = source b -> target b = source c ->
    compose (compose a b) c = compose a (compose b c).

  (** The induction hypothesis: smaller triples associate. *)
  Definition smaller_associate (a b c : diff) : Prop :=
    forall a' b' c',
      diff_size a' + diff_size b' + diff_size c' < diff_size a + diff_size b + diff_size c ->
      associates a' b' c'.

  Lemma regular_child l xs x ys :
    regular (Keep l (xs ++ x :: ys)) ->
    regular x /\ diff_size x < diff_size (Keep l (xs ++ x :: ys)).
  Proof.
    inversion 1 as [? ? Hds | |]. apply Forall_middle in Hds as (_ & ? & _).
    auto using child_size, in_elt.
  Qed.

  (** Applies the induction hypothesis to parts of the three diffs. *)
  Ltac by_parts IH :=
    repeat match goal with
    | H : regular (Keep _ (_ ++ _ :: _)) |- _ => apply regular_child in H as [? ?]
    end;
    apply IH; auto; cbn [diff_size] in *; lia.

  Lemma middle_plus a x b c :
    is_plus c = false -> smaller_associate a (Plus x b) c -> associates a (Plus x b) c.
  Proof.
    intros Hc IH Ra Rb Rc Hab Hbc. rewrite compose_plus. inversion Rb as [| ? ? Hx Rb' |]; subst.
    inversion Rc as [l cs | | y c' Hy Rc']; subst; [| easy |].
    - apply eq_sym, split_at_hole in Hbc as (xs & u & ys & -> & -> & Hu).
      rewrite !compose_plus_keep, compose_plus by apply map_length. f_equal. by_parts IH.
    - apply (same_step place) in Hbc as [<- Hbc]; auto. rewrite !compose_cancel. by_parts IH.
  Qed.

  Lemma first_minus x a b c :
    is_plus b = false -> is_plus c = false ->
    smaller_associate (Minus x a) b c -> associates (Minus x a) b c.
  Proof.
    intros Hb Hc IH Ra Rb Rc Hab Hbc. invert Ra.
    rewrite !compose_minus by auto using compose_not_plus. f_equal. by_parts IH.
  Qed.

  Lemma middle_minus a x b c :
    is_plus c = false -> smaller_associate a (Minus x b) c -> associates a (Minus x b) c.
  Proof.
    intros Hc IH Ra Rb Rc Hab Hbc. inversion Rb as [| | ? ? Hx Rb']; subst.
    inversion Ra as [l ds | y a' Hy Ra' |]; subst; [| | now apply first_minus];
      rewrite (compose_minus x b) by auto.
    - apply split_at_hole in Hab as (xs & u & ys & -> & -> & Hu).
      rewrite !compose_keep_minus, compose_minus by auto using map_length. f_equal. by_parts IH.
    - apply (same_step place) in Hab as [<- Hab]; auto. rewrite !compose_cancel. by_parts IH.
  Qed.

  Lemma plus_keep x a l bs c :
    is_plus c = false ->
    smaller_associate (Plus x a) (Keep l bs) c -> associates (Plus x a) (Keep l bs) c.
  Proof.
    intros Hc IH Ra Rb Rc Hab Hbc. inversion Ra as [| ? ? Hx Ra' |]; subst.
    apply eq_sym, split_at_hole in Hab as (xs & b & ys & -> & -> & Hb).
    rewrite compose_plus_keep by apply map_length.
    inversion Rc as [l' cs | | y c' Hy Rc']; subst; [| easy |].
    - injection Hbc as <- (us & c & vs & -> & Hus%eq_sym & Hu & Hvs%eq_sym)%eq_sym%split_alike.
      rewrite compose_keep, map2_middle by exact (same_length _ _ _ _ Hus).
      rewrite !compose_plus_keep
        by (rewrite map_length, ?compose_each_length; eauto using same_length).
      destruct (compose_each_endpoints _ _ Hus) as [_ ->],
        (compose_each_endpoints _ _ Hvs) as [_ ->].
      f_equal. by_parts IH.
    - cbn [target] in Hbc. rewrite map_app in Hbc.
      apply (same_step place (TreeStep l _ _)) in Hbc as [<- Hbc]; auto;
        [| cbn in Hx |- *; now rewrite map_length in *].
      rewrite compose_keep_minus, !compose_cancel by apply map_length. by_parts IH.
  Qed.

  Lemma keep_keep l ds l' bs c :
    is_plus c = false ->
    smaller_associate (Keep l ds) (Keep l' bs) c -> associates (Keep l ds) (Keep l' bs) c.
  Proof.
    intros Hc IH Ra Rb Rc [= <- Hab] Hbc. rewrite compose_keep.
    inversion Rc as [l' cs Rcs | | y c' Hy Rc']; subst; [| easy |].
    - injection Hbc as <- Hbc. rewrite !compose_keep. f_equal.
      assert (Hparts : forall a b c, In a ds -> In b bs -> In c cs ->
                target a = source b -> target b = source c ->
                compose (compose a b) c = compose a (compose b c)).
      { intros a b c Ha Hb Hc'. invert Ra. invert Rb. rewrite Forall_forall in *. apply IH; auto.
        apply (child_size l) in Ha, Hb, Hc'. lia. }
      clear -Hab Hbc Hparts. revert bs cs Hab Hbc Hparts.
      induction ds as [| a ds IH]; intros [| b bs] [| c cs] [=] [=] Hparts; cbn; f_equal;
        auto 9 with datatypes.
    - apply split_at_hole in Hbc as (xs & b & ys & -> & -> & Hb).
      apply split_alike in Hab as (us & a & vs & -> & Hus & Hu & Hvs).
      pose proof (same_length _ _ _ _ Hus). rewrite map2_middle by assumption.
      rewrite !compose_keep_minus by now rewrite map_length, ?compose_each_length.
      destruct (compose_each_endpoints _ _ Hus) as [-> _],
        (compose_each_endpoints _ _ Hvs) as [-> _].
      f_equal. by_parts IH.
  Qed.

  Lemma associates_step a b c : smaller_associate a b c -> associates a b c.
  Proof.
    intros IH. destruct (is_plus c) eqn:Hc.
    { destruct c; try discriminate. intros Ra Rb Rc Hab Hbc. invert Rc.
      rewrite !compose_plus. f_equal. by_parts IH. }
    destruct b; [destruct a | | | now intros _ Rb];
      auto using middle_plus, middle_minus, first_minus, plus_keep, keep_keep. now intros Ra.
  Qed.

  Theorem restricted_associativity a b c :
    regular a -> regular b -> regular c -> target a = source b -> target b = source c ->
    compose (compose a b) c = compose a (compose b c).
  Proof.
    remember (diff_size a + diff_size b + diff_size c) as n eqn:Hn. revert a b c Hn.
    induction n as [n IH] using lt_wf_ind. intros a b c ->.
    apply associates_step. intros a' b' c' Hsize. exact (IH _ Hsize a' b' c' eq_refl).
  Qed.
End Associativity.

(** Whatever the diffs, both bracketings have the same endpoints. *)
Theorem bracketings_agree_on_endpoints a b c :
  target a = source b -> target b = source c ->
  source (compose (compose a b) c) = source (compose a (compose b c)) /\
  target (compose (compose a b) c) = target (compose a (compose b c)).
Proof.
  intros Hab Hbc. destruct (compose_endpoints a b Hab), (compose_endpoints b c Hbc).
  destruct (compose_endpoints (compose a b) c); [congruence |].
  destruct (compose_endpoints a (compose b c)); [| split]; congruence.
Qed.
