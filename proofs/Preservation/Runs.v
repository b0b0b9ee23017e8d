(** Every state that an edit reaches is orderly and well typed. *)

From Pantograph Require Export Preservation.Setup Preservation.Tidy.

Section Runs.
  Variables (L : language) (p : term) (e : edit).
  Hypotheses (Hok : table_ok L = true) (Hprogram : is_program L p) (Hfits : fits L p e).

  Lemma reached_invariant s :
    reaches L repaired (set_up L repaired p e) s -> orderly s /\ typed L [] s (type_of L [] p).
  Proof.
    intros Hrun. pattern s. eapply reaches_keeps; [| apply Hrun |].
    - intros ? ? []. eauto using step_orderly, step_typed.
    - destruct Hprogram as (Hplain & T & Hp). rewrite (typed_type_of _ _ _ _ Hp).
      auto using set_up_orderly, set_up_typed.
  Qed.

  Lemma reached_typed s :
    reaches L repaired (set_up L repaired p e) s ->
    typed L [] s (type_of L [] p) /\ forall result, finish repaired s = Some result ->
    is_program L result.
  Proof. intros [_ Hs]%reached_invariant. eauto using finish_is_program. Qed.
End Runs.
