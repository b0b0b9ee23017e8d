(** Confluence, for the states that an edit reaches. By progress and termination every run can be
    finished, so any two runs can be brought together. *)

From Pantograph Require Import Confluence.Unique Progress.Runs Termination.Terminates.

Section Runs.
  Variables (L : language) (p : term) (e : edit).
  Hypotheses (Hok : table_ok L = true) (Hprogram : is_program L p) (Hfits : fits L p e).
  Notation reached := (reaches L repaired (set_up L repaired p e)).

  Lemma one_last_state s1 s2 result1 result2 :
    reached s1 -> finished L repaired s1 result1 -> reached s2 -> finished L repaired s2 result2 ->
    s1 = s2.
  Proof.
    destruct (reached_invariant L p e Hok Hprogram Hfits _ (reaches_refl _ _ _))
      as [Horderly Htyped].
    eapply one_finished_state; eauto.
  Qed.

  Lemma one_result s1 s2 result1 result2 :
    reached s1 -> finished L repaired s1 result1 -> reached s2 -> finished L repaired s2 result2 ->
    result1 = result2.
  Proof.
    intros Hrun1 Hfinished1 Hrun2 Hfinished2.
    assert (s1 = s2) as <- by (eapply one_last_state; eauto).
    destruct Hfinished1, Hfinished2. congruence.
  Qed.

  Lemma can_finish s :
    reached s -> exists last result, reaches L repaired s last /\ finished L repaired last result.
  Proof.
    induction (terminates L Hok s) as [s _ IH]. intros Hrun.
    destruct (reached_progress L p e Hok Hprogram Hfits s Hrun) as [[s' Hstep] | [result ?]];
      [| eauto using reaches].
    destruct (IH s' Hstep) as (last & result & ? & ?); eauto using reaches_trans, reaches.
  Qed.

  Lemma one_end : exists last result,
    finished L repaired last result /\ forall s, reached s -> reaches L repaired s last.
  Proof.
    destruct (can_finish _ (reaches_refl _ _ _)) as (last & result & Hrun & Hfinished).
    exists last, result. split; auto. intros s Hs.
    destruct (can_finish s Hs) as (last' & result' & Hrun' & ?).
    replace last with last'; auto. eapply one_last_state; eauto using reaches_trans.
  Qed.
End Runs.
