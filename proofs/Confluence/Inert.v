(** What a new hole can become. It has no variable, so no change of context does anything to it. *)

From Pantograph Require Export Confluence.Values.

Definition is_hollow (h : head) : bool :=
  match h with Hole _ | Fun _ | Error => true | _ => false end.

(** Holes, functions, error boundaries and falls. *)
Inductive hollow : term -> Prop :=
| hollow_node h θ ts : is_hollow h = true -> Forall hollow ts -> hollow (Node h θ ts)
| hollow_fall b t : role_of b = Fall -> hollow t -> hollow (Bounded b t).

Definition inert (t : term) : Prop := hollow t /\ has_boundary t = false.

Lemma inert_node h θ ts : inert (Node h θ ts) <-> is_hollow h = true /\ Forall inert ts.
Proof.
  unfold inert at 1. rewrite has_boundary_node. split.
  - intros [H ?]. invert H. split; auto. now apply Forall_and.
  - intros [? [? ?]%Forall_and_inv]. auto using hollow_node.
Qed.

Lemma all_inert_plain ts : Forall inert ts -> Forall plain ts.
Proof. apply Forall_impl. now intros t []. Qed.

Lemma all_inert_bare ts : Forall inert ts -> Forall bare ts.
Proof. apply Forall_impl. intros t []. now apply plain_bare. Qed.

Section Inert.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.
  Notation "q ⇓ r" := (answers L q r) (at level 70).

  Lemma shift_inert t : inert t -> forall Δ, Shift Δ t ⇓ t.
  Proof.
    induction t as [| h θ ts IH |] using term_induction; [now intros [] | | now intros []].
    intros [Hh Hts]%inert_node Δ. answer. replace (captured _ _) with (@None nat) by now destruct h.
    exists ts. split; [| now apply join_plain, all_inert_plain].
    apply each_same. rewrite Forall_forall in *. auto.
  Qed.

  Lemma fall_keeps_hollow Δ δ t result :
    descends L (Boundary Fall Δ δ) t result -> hollow t -> hollow result.
  Proof.
    intros H Ht. inversion H as [| | | | | | | | | ? h θ ts ? _ Hprop]; subst;
      try solve [now invert Ht | repeat constructor; auto].
    - inversion Ht as [? ? ? _ Hts |]. invert Hts. now constructor.
    - inversion Ht as [? ? ? Hh Hts |]; subst. unfold propagate_down in Hprop.
      cbn [diff_of] in Hprop.
      destruct (unify _ _ _) as [σ |] eqn:Hσ; invert Hprop. unfold unless_idle.
      replace (is_idle _) with true.
      + constructor; auto. eapply Forall_map_from; eauto. intros. now constructor.
      + symmetry. destruct h; try discriminate; named_rows Hok;
          first [eapply reflect_meta, Hσ | eapply reflect_arrow, Hσ].
  Qed.

  Lemma cross_inert b t r : Cross b t ⇓ r -> role_of b = Fall -> inert t -> inert r.
  Proof.
    refine (answers_induction L (fun q r =>
      match q with
      | Eval t => hollow t -> inert r
      | Cross b t => role_of b = Fall -> inert t -> inert r
      | _ => True
      end) _ (Cross b t) r).
    clear b t r. intros [t | b t | | | | |] r _ H; auto.
    - intros Ht. destruct Ht as [h θ ts Hh Hts | b u Hb Hu]; cbn [body gives] in H.
      + destruct H as (us & Hus & Hr & _). assert (Hinert : Forall inert us).
        { apply (each_all _ _ _ _ _ Hus). rewrite Forall_forall in Hts. intros ? ? ? _ ? []; auto. }
        rewrite (answers_once _ _ _ _ Hr (join_plain _ _ _ _ (all_inert_plain _ Hinert))).
        now apply inert_node.
      + destruct H as (v & [_ ?] & _ & ?). auto.
    - intros Hb Ht. destruct b as [role Δ δ]. cbn in Hb. subst role.
      cbn [body role_of is_up diff_of context_of] in H.
      destruct (is_idle _) eqn:Hidle; [now rewrite H |]. destruct (is_identity δ) eqn:Hδ.
      + destruct H as [Hr _]. now rewrite (answers_once _ _ _ _ Hr (shift_inert _ Ht _)).
      + destruct H as (u & [Hu _] & H), Ht as [Hhollow Hplain].
        rewrite (answers_once _ _ _ _ Hu (close_bare _ _ (plain_bare _ Hplain))) in H.
        destruct (next_descends L (Boundary Fall Δ δ) t) as (result & Hdescends & Hnext);
          auto using plain_bare.
        { rewrite ready_down by auto. cbn. now rewrite Hδ, Hplain. }
        rewrite Hnext in H. apply H. eapply fall_keeps_hollow; eauto.
  Qed.
End Inert.
