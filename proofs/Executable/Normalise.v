(** The normaliser: the one program in which an edit ends. It takes no fuel. *)

From Pantograph Require Export Executable.Run.
From Pantograph Require Import Theorems Termination.Terminates.

Section Normalise.
  Variable L : language.
  Hypothesis table_passes : table_ok L = true.

  Variables (program : term) (e : edit).

  Local Notation start := (set_up L repaired program e).
  Local Notation start_halts := (terminates L table_passes start).

  Definition normalise : term := tidy (unbounded (last_state L repaired start start_halts)).

  Hypothesis well_typed : is_program L program.
  Hypothesis edit_fits : fits L program e.

  Lemma normalise_ends_a_run :
    exists last, reaches L repaired start last /\ finished L repaired last normalise.
  Proof.
    destruct (last_state_ends L repaired start start_halts) as [Hreached Hnone].
    eexists. split; [exact Hreached |]. split; [exact Hnone |].
    destruct (Theorems.progress L table_passes program e well_typed edit_fits _ Hreached)
      as [(next & r & Hstep) | (result & _ & Hfinish)].
    - now rewrite Hnone in Hstep.
    - unfold finish in *. now destruct (has_boundary _).
  Qed.

  (** A run ends in [normalise], and no run ends in anything else. *)
  Theorem normalise_correct result :
    (exists last, reaches L repaired start last /\ finished L repaired last result) <->
    result = normalise.
  Proof.
    split; [| intros ->; exact normalise_ends_a_run].
    intros (last & Hreached & Hfinished). destruct normalise_ends_a_run as (own & Hown & Hends).
    exact (confluence L table_passes program e well_typed edit_fits _ _ _ _
             Hreached Hfinished Hown Hends).
  Qed.
End Normalise.
