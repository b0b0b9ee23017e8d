(** Confluence, for the states that an edit reaches. *)

From Pantograph Require Import Confluence.Unique Preservation.Runs.

Section Runs.
  Variables (L : language) (p : term) (e : edit).
  Hypotheses (Hok : table_ok L = true) (Hprogram : is_program L p) (Hfits : fits L p e).
  Notation reached := (reaches L repaired (set_up L repaired p e)).

  Lemma one_result s1 s2 result1 result2 :
    reached s1 -> finished L repaired s1 result1 -> reached s2 -> finished L repaired s2 result2 ->
    result1 = result2.
  Proof.
    intros Hrun1 Hfinished1 Hrun2 Hfinished2.
    destruct (reached_invariant L p e Hok Hprogram Hfits _ (reaches_refl _ _ _)) as [Horderly Htyped].
    assert (s1 = s2) as <- by (eapply one_finished_state; eauto).
    destruct Hfinished1, Hfinished2. congruence.
  Qed.
End Runs.
