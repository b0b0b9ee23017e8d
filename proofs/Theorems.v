(** The theorems of §5.6, for the repaired rules: in every language whose table passes its test,
    for every well-typed program, every edit that fits its place and every order of steps. *)

From Pantograph Require Export Calculus.Interpreter.
From Pantograph Require Preservation.Runs Progress.Runs Termination.Terminates Confluence.Runs.

Section Theorems.
  Variable L : language.
  Hypothesis table_passes : table_ok L = true.

  Variables (program : term) (e : edit).
  Hypothesis well_typed : is_program L program.
  Hypothesis edit_fits : fits L program e.

  Local Notation start := (set_up L repaired program e).
  Local Notation step := (step L repaired).
  Local Notation reaches := (reaches L repaired).
  Local Notation finished := (finished L repaired).

  (** Each state that is reached has the program's type, and the final program is well typed. *)
  Theorem preservation : forall state,
    reaches start state ->
    typed L [] state (type_of L [] program) /\
    forall result, finish repaired state = Some result -> is_program L result.
  Proof. now apply Preservation.Runs.reached_typed. Qed.

  (** A state that is reached can step, or is finished. *)
  Theorem progress : forall state,
    reaches start state -> (exists next, step state next) \/ exists result, finished state result.
  Proof. now apply Progress.Runs.reached_progress. Qed.

  (** There is no infinite run: [⇝] is well founded from the start. It is stated under the same
      hypotheses as the others, but [terminates] shows it of every term. *)
  Theorem termination : Acc (fun next state => step state next) start.
  Proof using All. now apply Termination.Terminates.terminates. Qed.

  (** All runs end in the same program. *)
  Theorem confluence : forall state1 state2 result1 result2,
    reaches start state1 -> finished state1 result1 ->
    reaches start state2 -> finished state2 result2 ->
    result1 = result2.
  Proof. now apply Confluence.Runs.one_result. Qed.

  (** Together: an edit has a finished state, and every state that it reaches leads there. So any
      two runs can be joined, before [tidy] and with no renaming. *)
  Corollary every_run_meets : exists last result,
    finished last result /\ forall state, reaches start state -> reaches state last.
  Proof. now apply Confluence.Runs.one_end. Qed.
End Theorems.
