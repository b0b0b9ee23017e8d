(** The end of a run. *)

From Pantograph Require Export Calculus.Rules.Steps Calculus.Setup Calculus.Tidy.

(** The state without the up boundary at its root, which is the only one that may be left. *)
Definition unbounded (state : term) : term :=
  match state with
  | Bounded (Boundary r [] _) t => if is_up r then t else state
  | _ => state
  end.

(** The program that a state without steps stands for. [None] if the state is stuck. *)
Definition finish (R : rule_set) (state : term) : option term :=
  let program := unbounded state in
  if has_boundary program then None else Some (if R Tidy then tidy program else program).

(** The state has no step, and is not stuck: it stands for [program]. *)
Definition finished (L : language) (R : rule_set) (state program : term) : Prop :=
  steps L R state = [] /\ finish R state = Some program.
