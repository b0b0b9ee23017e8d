(** The printed measure does not fall with every step of the printed rules, against Appendix B.1. *)

From Coq Require Import Lia Permutation ZArith.
From Pantograph Require Import Examples.Syntax Executable.Run Executable.TypeCheckCorrect.
From Pantograph Require Export Refutations.PrintedMeasure.

(** Some edit reaches a step by this rule, across which the measures are related so. *)
Definition has_step (r : rule) (related : list (nat * nat * nat) -> _ -> Prop) : Prop :=
  exists program e state next,
    is_program core program /\ fits core program e /\
    reaches core paper (set_up core paper program e) state /\
    In (r, next) (steps core paper state) /\
    related (printed_measure core state) (printed_measure core next).

Lemma above_all_does_not_fall before after top :
  In top after -> Forall (fun x => lower x top) before -> ~ falls before after.
Proof.
  rewrite Forall_forall. intros Htop Hbelow (kept & removed & new & Hbefore & Hafter & _ & Hnew).
  assert (Hold : forall y, In y removed \/ In y kept -> lower y top).
  { intros y Hy. apply Hbelow. rewrite Hbefore. now apply in_or_app. }
  rewrite Hafter in Htop. destruct top as [[a b] c], (in_app_or _ _ _ Htop) as [H | H].
  - destruct (Hnew _ H) as ([[a' b'] c'] & Hy & Hlower).
    specialize (Hold _ (or_introl Hy)). cbn in *. lia.
  - specialize (Hold _ (or_intror H)). cbn in *. lia.
Qed.

(** Leaves the goal about the measures, for the first step after the steps [choices]. *)
Ltac first_step_after program e choices :=
  exists (closed program), e; do 2 eexists;
  split; [apply check_program_correct; vm_compute; reflexivity |];
  split; [apply check_fit_correct; vm_compute; reflexivity |];
  split; [apply (after_steps_reaches _ _ choices) |];
  split; [vm_compute; left; reflexivity |].

(** In [let f : Int -> Int = ? in f 0], the argument becomes [0 < 1]. The boundary that passes from
    the argument to the function is then further from its end than any boundary was before. *)
Theorem printed_measure_does_not_fall :
  has_step PropagateUp (fun before after => ~ falls before after).
Proof.
  first_step_after (let_ 1 (Int --> Int) (hole (Int --> Int)) (var 1 @ integer 0))
    (Insert [1; 1] [less_than (closed (integer 1))]) (@nil nat).
  apply (above_all_does_not_fall _ _ (2, 2, 0)); [vm_compute; auto |].
  set (before := printed_measure _ _). vm_compute in before.
  repeat (apply Forall_cons; [cbn; lia |]). constructor.
Qed.

(** In [let x : Int = 0 in 0], the annotation becomes [Bool]. The error rule leaves every triple as
    it was, so no other order on them would help. *)
Theorem printed_measure_can_stand_still : has_step FallthroughErrorDown eq.
Proof.
  first_step_after (let_ 1 Int (integer 0) (integer 0)) (Annotate [] (Replace Int Bool)) (@nil nat).
  vm_compute. reflexivity.
Qed.
