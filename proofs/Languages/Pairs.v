(** A language's typing rules, and the four theorems for it. Written by [pantograph extract --coq].
    After [make] in [proofs], check it with [coqc -Q proofs Pantograph FILE]. *)

From Coq Require Import String.
From Pantograph Require Import Theorems.
From Pantograph Require Languages.Core.

Definition types : list (string * label) := [
  ("Pair", Named 0)
]%string.

(** Each rule has its number of metavariables, its binders, its premises and its conclusion. *)
Definition rules : list (string * form) := [
  ("pair", Form 2 []
     [Premise [] (Meta 0); Premise [] (Meta 1)]
     (Con (Named 0) [Meta 0; Meta 1]));
  ("fst", Form 2 []
     [Premise [] (Con (Named 0) [Meta 0; Meta 1])]
     (Meta 0));
  ("snd", Form 2 []
     [Premise [] (Con (Named 0) [Meta 0; Meta 1])]
     (Meta 1));
  ("split", Form 3 [Meta 0; Meta 1]
     [Premise [] (Con (Named 0) [Meta 0; Meta 1]); Premise [1; 0] (Meta 2)]
     (Meta 2))
]%string.

Definition table : language := Eval compute in Core.table ++ map snd rules.

Lemma table_passes : table_ok table = true.
Proof. reflexivity. Qed.

Section Edit.
  Variables (program : term) (e : edit).
  Hypotheses (well_typed : is_program table program) (edit_fits : fits table program e).

  Local Notation start := (set_up table repaired program e).
  Local Notation step := (step table repaired).
  Local Notation reaches := (reaches table repaired).
  Local Notation finished := (finished table repaired).

  Theorem preservation : forall state,
    reaches start state ->
    typed table [] state (type_of table [] program) /\
    forall result, finish repaired state = Some result -> is_program table result.
  Proof. exact (Theorems.preservation table table_passes program e well_typed edit_fits). Qed.

  Theorem progress : forall state,
    reaches start state -> (exists next, step state next) \/ exists result, finished state result.
  Proof. exact (Theorems.progress table table_passes program e well_typed edit_fits). Qed.

  Theorem termination : Acc (fun next state => step state next) start.
  Proof. exact (Theorems.termination table table_passes program e well_typed edit_fits). Qed.

  Theorem confluence : forall state1 state2 result1 result2,
    reaches start state1 -> finished state1 result1 ->
    reaches start state2 -> finished state2 result2 ->
    result1 = result2.
  Proof. exact (Theorems.confluence table table_passes program e well_typed edit_fits). Qed.
End Edit.
