(** Recursive definitions that need not be structural, as relations.

    A [body] says how to answer a task from the answers to other tasks. [computes] is its least
    fixed point: a partial function, with an induction principle. Confluence needs no more, since
    its proof builds each answer from one that it is given. *)

From Pantograph Require Export Facts.Basics.

(** [Forall2], with the elements numbered from [i]. *)
Inductive each {A B} (P : nat -> A -> B -> Prop) : nat -> list A -> list B -> Prop :=
| each_nil i : each P i [] []
| each_cons i x y xs ys : P i x y -> each P (S i) xs ys -> each P i (x :: xs) (y :: ys).

#[export] Hint Resolve each_nil each_cons : core.

Section Each.
  Context {A B : Type}.
  Implicit Types P Q : nat -> A -> B -> Prop.

  Lemma each_impl P Q i xs ys :
    each P i xs ys ->
    (forall j x y, i <= j -> nth_error xs (j - i) = Some x -> P j x y -> Q j x y) ->
    each Q i xs ys.
  Proof.
    induction 1 as [| i x y xs ys Hx _ IH]; intros H; constructor.
    - apply H; auto. now rewrite Nat.sub_diag.
    - apply IH. intros j ? ? Hj Hnth. apply H; [lia |].
      now replace (j - i) with (S (j - S i)) by lia.
  Qed.

  Lemma each_length P i xs ys : each P i xs ys -> length ys = length xs.
  Proof. induction 1; cbn; auto. Qed.

  Lemma each_middle P xs x xs' : forall i zs,
    each P i (xs ++ x :: xs') zs <->
    exists ys y ys', zs = ys ++ y :: ys' /\
      each P i xs ys /\ P (i + length xs) x y /\ each P (S (i + length xs)) xs' ys'.
  Proof.
    induction xs as [| x0 xs IH]; intros i zs; cbn; rewrite ?Nat.add_0_r, ?Nat.add_succ_r; split.
    - inversion 1; subst. eexists [], _, _. repeat split; auto.
    - intros (ys & y & ys' & -> & H & ? & ?). invert H. now constructor.
    - inversion 1 as [| ? ? y0 ? rest ? Hrest]; subst.
      apply IH in Hrest as (ys & y & ys' & -> & ? & ? & ?).
      exists (y0 :: ys), y, ys'. auto.
    - intros (ys & y & ys' & -> & H & ? & ?). invert H. constructor; auto. apply IH. eauto 7.
  Qed.

  Lemma each_all P (R : B -> Prop) i xs ys :
    each P i xs ys -> (forall j x y, i <= j -> In x xs -> P j x y -> R y) -> Forall R ys.
  Proof.
    induction 1 as [| i x y xs ys ? _ IH]; intros HR; constructor; [apply (HR i x); cbn; auto |].
    apply IH. intros j x' y' ? ?. apply HR; cbn; auto with arith.
  Qed.
End Each.

Lemma each_same {A} (P : nat -> A -> A -> Prop) xs :
  Forall (fun x => forall j, P j x x) xs -> forall i, each P i xs xs.
Proof. induction 1; constructor; auto. Qed.

Lemma each_compose {A B C} (P : nat -> A -> B -> Prop) (Q : nat -> B -> C -> Prop) i xs zs :
  each (fun j x z => exists y, P j x y /\ Q j y z) i xs zs <->
  exists ys, each P i xs ys /\ each Q i ys zs.
Proof.
  split.
  - induction 1 as [| ? ? ? ? ? (y & ? & ?) _ (ys & ? & ?)]; eauto.
  - intros (ys & H & H'). revert zs H'. induction H; inversion 1; subst; eauto.
Qed.

Lemma each_map_from {A B C} (P : nat -> B -> C -> Prop) (g : nat -> A -> B) xs : forall i zs,
  each P i (map_from g i xs) zs -> each (fun j x => P j (g j x)) i xs zs.
Proof. induction xs; inversion 1; subst; constructor; auto. Qed.

Section Recursion.
  Context {task value : Type}.

  Inductive program :=
  | Return (v : value)
  | Fail
  | Call (q : task)
  | Then (q : task) (k : value -> program)
  (* One task for each of [vs], numbered from [i]. *)
  | Each (q : nat -> value -> task) (i : nat) (vs : list value) (k : list value -> program).

  (** The program gives [r], if [P] says how its tasks are answered. *)
  Fixpoint gives (P : task -> value -> Prop) (p : program) (r : value) : Prop :=
    match p with
    | Return v => r = v
    | Fail => False
    | Call q => P q r
    | Then q k => exists v, P q v /\ gives P (k v) r
    | Each q i vs k => exists ws, each (fun j v => P (q j v)) i vs ws /\ gives P (k ws) r
    end.

  Variable body : task -> program.

  Definition computes (q : task) (r : value) : Prop :=
    forall P : task -> value -> Prop, (forall q r, gives P (body q) r -> P q r) -> P q r.

  Lemma gives_impl (P Q : task -> value -> Prop) p r :
    (forall q v, P q v -> Q q v) -> gives P p r -> gives Q p r.
  Proof.
    intros H. induction p; cbn; auto; intros (v & Hv & ?); exists v; split; auto.
    eapply each_impl; eauto.
  Qed.

  Lemma computes_fold q r : gives computes (body q) r -> computes q r.
  Proof. intros H P HP. apply HP. revert H. apply gives_impl. intros ? ? H. now apply H. Qed.

  Lemma computes_unfold q r : computes q r -> gives computes (body q) r.
  Proof. intros H. apply H. intros ? ?. apply gives_impl, computes_fold. Qed.

  Lemma computes_induction (P : task -> value -> Prop) :
    (forall q r, computes q r -> gives (fun q v => computes q v /\ P q v) (body q) r -> P q r) ->
    forall q r, computes q r -> P q r.
  Proof.
    intros HP q r H. apply (H (fun q v => computes q v /\ P q v)). intros q' r' H'.
    assert (computes q' r') by (apply computes_fold; revert H'; apply gives_impl; tauto). auto.
  Qed.

  Theorem computes_once q r r' : computes q r -> computes q r' -> r = r'.
  Proof.
    intros H. revert r'. apply H. clear. intros q r H r' H'%computes_unfold.
    induction (body q) as [| | | q' k IH | q' i vs k IH]; cbn in *; auto; try easy; try congruence;
      destruct H as (v & Hv & H), H' as (v' & Hv' & H'); apply (IH v H); replace v with v'; auto.
    - symmetry. auto.
    - clear -Hv Hv'. revert v' Hv'. induction Hv; inversion 1; subst; f_equal; auto. symmetry. auto.
  Qed.
End Recursion.
