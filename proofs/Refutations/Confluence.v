(** The printed rules are not confluent, against §5.6. *)

From Coq Require Import ZArith.
From Pantograph Require Import Examples.Syntax Executable.Run Executable.TypeCheckCorrect.

(** Under the printed rules, one run of the edit ends in this program. *)
Definition can_end_in (program : term) (e : edit) (result : term) : Prop :=
  exists last, reaches core paper (set_up core paper program e) last /\
               finished core paper last result.

(** The run that takes these steps, and from then on always the first. *)
Ltac by_steps choices :=
  eexists; split; [apply (after_steps_reaches _ _ (choices ++ repeat 0 100)) |];
  split; vm_compute; reflexivity.

Definition f : name := 1.
Definition x : name := 2.

(** [let f : A -> Int = fun x : A => f argument in 0] *)
Definition recursion (A : tree) (argument : written) : term :=
  closed (let_ f (A --> Int) (fun_ x A (var f @ argument)) (integer 0)).

(** [x] gets a parameter. The argument stays [x], or becomes [fun _ => x ?]. *)
Theorem printed_rules_are_not_confluent :
  exists program e result1 result2,
    is_program core program /\ fits core program e /\
    can_end_in program e result1 /\ can_end_in program e result2 /\ result1 <> result2.
Proof.
  exists (recursion Int (var x)), (Annotate [0] (Plus (Param Bool) (identity Int))),
         (recursion (Bool --> Int) (var x)),
         (recursion (Bool --> Int) (fun_ blank Bool (var x @ leaf (Hole true) [Bool]))).
  split; [apply check_program_correct; vm_compute; reflexivity |].
  split; [apply check_fit_correct; vm_compute; reflexivity |].
  split; [by_steps [0] |]. split; [by_steps [1; 2; 2] |].
  vm_compute. discriminate.
Qed.
