(** Under the repaired rules no term has an infinite run, whether or not it is well typed or an
    edit can reach it. *)

From Pantograph Require Export Termination.Decrease.
From Pantograph Require Import Facts.Repaired.

Lemma smaller_wrap l t' t : smaller t' t -> smaller (wrap t' l) (wrap t l).
Proof.
  unfold smaller. destruct (ascent_wrap l) as (rest & factor & Hascent). rewrite !Hascent.
  intros [H | [H Hlighter]]; [left; nia | right; split; [nia | now apply lighter_wrap]].
Qed.

Lemma smaller_plug above : forall t' t, smaller t' t -> smaller (plug above t') (plug above t).
Proof. induction above as [| l above IH]; intros t' t H; [exact H | apply IH, smaller_wrap, H]. Qed.

Lemma smaller_well_founded : well_founded smaller.
Proof.
  enough (H : forall a w t, ascent t <= a -> weight t 0 <= w -> Acc smaller t) by (intros t; eauto).
  induction a as [a IHa] using lt_wf_ind. induction w as [w IHw] using lt_wf_ind.
  intros t Ha Hw. constructor. intros t' [Hlower | (Hsame & _ & Hlighter)].
  - apply (IHa (ascent t')) with (w := weight t' 0); lia.
  - specialize (Hlighter 0). apply (IHw (weight t' 0)); lia.
Qed.

Section Terminates.
  Variables (L : language) (Hok : table_ok L = true).

  Theorem step_smaller s s' : step L repaired s s' -> smaller s' s.
  Proof.
    intros (above & t & t' & -> & -> & H)%step_contracts.
    apply smaller_plug, (contracts_smaller L Hok), H.
  Qed.

  Theorem terminates s : Acc (fun next s => step L repaired s next) s.
  Proof. induction (smaller_well_founded s). constructor. auto using step_smaller. Qed.

  Corollary no_infinite_run (run : nat -> term) : ~ forall n, step L repaired (run n) (run (S n)).
  Proof.
    intros Hrun. enough (H : forall s n, s <> run n) by now apply (H (run 0) 0).
    intros s. induction (terminates s) as [s _ IH]. intros n ->. now apply (IH _ (Hrun n) (S n)).
  Qed.
End Terminates.
