(** What is shown of each rule. It goes backwards: given the value of the right side, the left side
    has it too. So no lemma has to know that a value exists. *)

From Pantograph Require Export Confluence.Values.

Section Inherits.
  Variable L : language.
  Notation "q ⇓ r" := (answers L q r) (at level 70).

  (** [t] has the value of [t']. *)
  Definition inherits (t t' : term) : Prop := forall v, Eval t' ⇓ v -> Eval t ⇓ v.

  Lemma inherits_plug above : forall t t', inherits t t' -> inherits (plug above t) (plug above t').
  Proof.
    induction above as [| [f | b] above IH]; auto; intros t t' H; apply IH; intros r; cbn [wrap].
    - rewrite !eval_fill. intros (left & u & right & ? & (v & ? & ?) & ? & ?).
      exists left, u, right. repeat split; auto. exists v. auto.
    - rewrite !eval_bounded. intros (v & ? & ?). eauto.
  Qed.

  Lemma identity_inherits b t : is_idle b = true -> inherits (Bounded b t) t.
  Proof. intros H v. rewrite eval_bounded. eauto using cross_idle. Qed.
End Inherits.
