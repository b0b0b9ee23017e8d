(** Every step of the repaired rules is a contraction of one redex. *)

From Pantograph Require Export Facts.Down Facts.Up.

Section Repaired.
  Variable L : language.

  Lemma stopped_stays b t :
    (added_parameter (diff_of b) = None -> is_identity (diff_of b) = false) ->
    stays b t (stopped b t).
  Proof.
    destruct b as [r Δ δ]. unfold stopped, stop. cbn [diff_of role_of context_of].
    destruct (added_parameter δ) as [[A δ'] |] eqn:E; intros H.
    - apply added_parameter_some in E as ->. constructor.
    - constructor. auto.
  Qed.

  Lemma up_move_contracts f b t
      (result := perform (up_move L (frame_head f) (frame_instance f) (position f) b) f t) :
    leaves L f b t result \/ exists stayed, stays b t stayed /\ result = fill f stayed.
  Proof.
    subst result.
    destruct (up_move_cases L (frame_head f) (frame_instance f) (position f) b)
      as [| | | r Δ A δ Hh Hi | b m Hecho Hm].
    1-3: right; eexists; split; [| reflexivity]; now constructor.
    - left. destruct f as [h θ [] after]; try discriminate. cbn in Hh. subst h.
      cbn [perform before Term.after map_from app]. unfold unless_idle, is_idle.
      cbn [context_of diff_of].
      rewrite is_identity_identity, !map_from_constant. constructor.
    - left. apply by_propagate_up; auto. now rewrite propagate_up_perform, Hm.
  Qed.

  Lemma no_boundary_in_function t : has_boundary t = false -> function_has_boundary t = false.
  Proof.
    destruct t as [| h θ [| f ts] |]; auto. cbn. intros [-> _]%orb_false_iff. apply andb_false_r.
  Qed.

  Theorem step_contracts s s' :
    step L repaired s s' ->
    exists above t t', s = plug above t /\ s' = plug above t' /\ contracts L t t'.
  Proof.
    intros (above & b & t & -> & Hnext)%step_iff.
    destruct (is_idle b) eqn:Hidle.
    { rewrite next_idle in Hnext by auto. invert Hnext. eauto 7 using by_identity. }
    assert (Hready := next_ready L (Site above b t) _ Hidle Hnext).
    destruct (is_up (role_of b)) eqn:Hup;
      [destruct (in_form above) eqn:Habove | destruct (is_bounded t) eqn:Ht].
    - destruct above as [| [f |] above]; try discriminate.
      rewrite next_in_form in Hnext by auto. invert Hnext.
      destruct (up_move_contracts f b t) as [H | (stayed & H & ->)].
      + eexists above, (fill f (Bounded b t)), _. eauto using by_leaving.
      + exists (InForm f :: above), (Bounded b t), stayed. auto using by_staying.
    - rewrite next_outside_forms in Hnext by auto.
      destruct (_ && _ && _) eqn:Hwhen in Hnext; invert Hnext.
      exists above, (Bounded b t), (stopped b t). repeat split.
      apply by_staying, stopped_stays; auto.
      intros E. rewrite E in Hwhen. destruct (is_identity _); auto.
      now rewrite andb_false_r in Hwhen.
    - destruct t as [| | [r' Δ' δ'] t], b as [r Δ δ]; try discriminate.
      rewrite next_interchange in Hnext by auto. cbn [role_of context_of diff_of] in *.
      destruct (is_identity δ) eqn:Hδ, (is_up r') eqn:Hr', Δ'; invert Hnext.
      eexists above, _, _. repeat split. apply by_interchange; auto.
      intros ->. unfold is_idle in Hidle. cbn in Hidle. congruence.
    - rewrite ready_down in Hready by auto.
      destruct (next_descends L b t) as (result & H & Hresult); rewrite ?ready_down; auto.
      rewrite Hresult in Hnext. invert Hnext. exists above, (Bounded b t), result. repeat split.
      apply negb_true_iff in Hready.
      apply by_descending; auto; destruct (is_identity _); auto using no_boundary_in_function. easy.
  Qed.
End Repaired.
