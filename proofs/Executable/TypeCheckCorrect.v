(** The type checker is sound and complete, and so are the tests built on it. *)

From Pantograph Require Export Executable.TypeCheck.
From Pantograph Require Import Facts.Basics.

Lemma same_tree_true s s' : same_tree s s' = true <-> s = s'.
Proof. unfold same_tree. destruct (tree_eq_dec s s'); split; congruence. Qed.

Lemma context_inside_sound up Δ : forall Γ inside,
  context_inside up Δ Γ = Some inside -> if up then relates Δ Γ inside else relates Δ inside Γ.
Proof.
  induction Δ as [| c Δ IH]; intros Γ inside H.
  - invert H. destruct up; constructor.
  - destruct c, up; cbn in H.
    all: try (lazymatch type of H with option_map _ _ = _ => fail | _ => idtac end;
              destruct Γ as [| B Γ]; [discriminate |]; cbn in H;
              destruct (tree_eq_dec _ _); [subst | discriminate]).
    all: destruct (context_inside _ Δ Γ) eqn:E; invert H; constructor; exact (IH _ _ E).
Qed.

Lemma context_inside_complete Δ Γ1 Γ2 :
  relates Δ Γ1 Γ2 -> context_inside true Δ Γ1 = Some Γ2 /\ context_inside false Δ Γ2 = Some Γ1.
Proof.
  induction 1 as [| ? ? ? ? _ [Hup Hdown] | ? ? ? ? _ [Hup Hdown]
                  | ? ? ? ? ? _ [Hup Hdown] | ? ? ? ? ? _ [Hup Hdown]]; [auto | ..].
  all: cbn; rewrite Hup, Hdown; repeat destruct (tree_eq_dec _ _); easy.
Qed.

Lemma all_from {A} (test : nat -> A -> bool) xs :
  forallb (fun ok => ok) (map_from test 0 xs) = true <->
  forall j x, nth_error xs j = Some x -> test j x = true.
Proof.
  rewrite forallb_forall. split.
  - intros H j x Hx. apply H, (nth_error_In _ j). now rewrite map_from_nth_error, Hx.
  - intros H ok [j Hj]%In_nth_error. rewrite map_from_nth_error in Hj.
    destruct (nth_error xs j) eqn:Hx; invert Hj. auto.
Qed.

Section Correct.
  Variable L : language.

  Lemma check_shape_true h θ n : check_shape L h θ n = true <-> well_shaped L h θ n.
  Proof.
    unfold check_shape, well_shaped. rewrite !andb_true_iff, Nat.ltb_lt, !Nat.eqb_eq. tauto.
  Qed.

  Lemma check_sound t : forall Γ T, check L Γ t T = true -> typed L Γ t T.
  Proof.
    induction t as [i | h θ ts IH | [r Δ δ] t IH] using term_induction;
      intros Γ T [<-%same_tree_true H]%andb_true_iff; cbn [type_of role_of diff_of].
    - now apply typed_var, nth_error_nth', Nat.ltb_lt.
    - apply andb_true_iff in H as [Hshape%check_shape_true Hts].
      rewrite all_from in Hts. rewrite Forall_forall in IH.
      constructor; eauto using nth_error_In.
    - destruct (context_inside _ Δ Γ) eqn:E; [apply context_inside_sound in E | discriminate].
      destruct (is_up r) eqn:Hr; [eapply typed_up | eapply typed_down]; eauto.
  Qed.

  Lemma type_is_read_off Γ t T : typed L Γ t T -> type_of L Γ t = T.
  Proof.
    destruct 1 as [? ? ? H | | ? ? ? ? ? ? H | ? ? ? ? ? ? H]; cbn; rewrite ?H; auto.
    now apply nth_error_nth.
  Qed.

  Lemma check_complete Γ t T : typed L Γ t T -> check L Γ t T = true.
  Proof.
    intros Ht. induction Ht as [Γ i T Hi | Γ h θ ts Hshape _ IH
                               | Γ1 Γ2 r Δ δ t Hr HΔ _ IH | Γ1 Γ2 r Δ δ t Hr HΔ _ IH];
      apply andb_true_iff; rewrite same_tree_true; cbn [type_of role_of diff_of].
    - split; [now apply nth_error_nth | apply Nat.ltb_lt, nth_error_Some; congruence].
    - now rewrite andb_true_iff, check_shape_true, all_from.
    - now rewrite Hr, (proj2 (context_inside_complete _ _ _ HΔ)).
    - now rewrite Hr, (proj1 (context_inside_complete _ _ _ HΔ)).
  Qed.

  Theorem check_correct Γ t T : check L Γ t T = true <-> typed L Γ t T.
  Proof. split; [apply check_sound | apply check_complete]. Qed.

  Lemma check_settled_correct Γ t :
    check_settled L Γ t = true <-> has_boundary t = false /\ exists T, typed L Γ t T.
  Proof.
    unfold check_settled. rewrite andb_true_iff, negb_true_iff, check_correct.
    split; [intros []; eauto |]. intros (Hsettled & T & Ht). now rewrite (type_is_read_off _ _ _ Ht).
  Qed.

  Theorem check_program_correct t : check_program L t = true <-> is_program L t.
  Proof. apply check_settled_correct. Qed.

  Theorem check_fit_correct program e : check_fit L program e = true <-> fits L program e.
  Proof.
    unfold check_fit, fits. destruct (focus _ program) as [[around t] |]; [| easy].
    destruct e as [place C | place hole | place δ].
    - apply check_settled_correct.
    - destruct (focus hole t); split; congruence.
    - destruct t as [| [] |]; try easy; apply same_tree_true.
  Qed.
End Correct.
