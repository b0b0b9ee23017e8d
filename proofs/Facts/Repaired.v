(** What [step_at] comes to under the repaired rules. No other proof looks into the table. *)

From Pantograph Require Export Facts.Sites Facts.Unify Facts.Moves.

(** The state after the first of these rules that applies. *)
Fixpoint first_of (L : language) (s : site) (rules : list definition) : option term :=
  match rules with
  | [] => None
  | Rule _ act when :: rules =>
      match (if forallb (holds L repaired s) when then act s else None) with
      | Some c => Some (rewritten s c)
      | None => first_of L s rules
      end
  end.

Lemma first_of_attempt L s rules :
  option_map snd (first_some (attempt L repaired s) rules) = first_of L s rules.
Proof.
  induction rules as [| [name act when] rules IH]; auto. cbn. unfold attempt at 1. cbn.
  destruct (forallb _ when), (act s); auto.
Qed.

Lemma first_of_waiting L s rules :
  first_of L s (waiting repaired rules) = if is_ready s then first_of L s rules else None.
Proof.
  assert (Hready : holds L repaired s Ready = is_ready s) by now destruct s as [? [] ?].
  induction rules as [| [name act when] rules IH]; [now destruct (is_ready s) |].
  unfold waiting in *. cbn [map first_of]. rewrite IH.
  cbn [repaired only_if app forallb]. rewrite Hready. now destruct (is_ready s).
Qed.

Section Repaired.
  Variable L : language.
  Notation next := (next L repaired).

  Ltac open_table :=
    unfold Sites.next, step_at; rewrite first_of_attempt; cbn [boundary_of role_of].

  Ltac past_identity Hup Hidle :=
    open_table; cbn [role_of] in Hup; rewrite Hup; unfold up_rules, down_rules;
    cbn [first_of forallb do_identity]; rewrite Hidle, first_of_waiting.

  Lemma next_idle above b t : is_idle b = true -> next (Site above b t) = Some (plug above t).
  Proof. intros H. open_table. destruct (is_up _); cbn [up_rules down_rules first_of forallb do_identity]; now rewrite H. Qed.

  Lemma next_ready s s' : is_idle (boundary_of s) = false -> next s = Some s' -> is_ready s = true.
  Proof.
    destruct s as [above b t]. intros Hidle. cbn in Hidle.
    destruct (is_up (role_of b)) eqn:Hup; past_identity Hup Hidle; now destruct (is_ready _).
  Qed.

  Lemma ready_down above b t :
    is_up (role_of b) = false ->
    is_ready (Site above b t) =
    negb (if is_identity (diff_of b) then function_has_boundary t else has_boundary t).
  Proof.
    destruct b as [[] Δ δ]; try discriminate; unfold is_ready, carries_type_down; cbn;
      now destruct (is_identity δ).
  Qed.

  (** * Down boundaries *)

  Lemma applied_to_hole_some t A f :
    applied_to_hole t A = Some f -> exists θ inserted, t = Node App θ [f; Node (Hole inserted) [A] []].
  Proof.
    unfold applied_to_hole. repeat (match goal with |- match ?x with _ => _ end = _ -> _ =>
      destruct x; try discriminate end). intros [= <-]. subst. eauto.
  Qed.

  Lemma as_fun_some t x body : as_fun t = Some (x, body) -> exists θ, t = Node (Fun x) θ [body].
  Proof. destruct t as [| [] θ [| ? []] |]; intros [= <- <-]. eauto. Qed.

  Lemma captured_some Δ t j :
    captured Δ t = Some j -> exists x A, t = Node (Free x) [A] [] /\ find_added Δ x A = Some j.
  Proof. destruct t as [| [] [| A []] [] |]; try discriminate. eauto. Qed.

  Lemma identity_has_no_parameter δ :
    is_identity δ = true -> added_parameter δ = None /\ removed_parameter δ = None.
  Proof. now destruct δ. Qed.

  Ltac open_rules :=
    cbn -[propagate_down propagate_up is_neutral captured applied_to_hole as_fun plug].

  (** A down boundary that is ready, on a variable or a form, steps; and in the same way wherever
      it stands. *)
  Lemma next_descends b t :
    is_up (role_of b) = false -> is_idle b = false -> is_bounded t = false ->
    is_ready (Site [] b t) = true ->
    exists result, descends L b t result /\
      forall above, next (Site above b t) = Some (plug above result).
  Proof.
    intros Hup Hidle Ht Hready.
    match goal with |- exists r, ?P r /\ _ =>
      enough (H : exists r, P r /\ forall above, is_ready (Site above b t) = true ->
                                    next (Site above b t) = Some (plug above r)) end.
    { destruct H as (r & H & Hnext). exists r. split; auto. intros above. apply Hnext.
      now rewrite ready_down in *. }
    clear Hready. destruct b as [r Δ δ].
    Local Ltac chosen Hup Hidle :=
      let Hready := fresh in intros ? Hready; past_identity Hup Hidle; rewrite Hready; open_rules;
      repeat (match goal with H : ?x = _ |- context [?x] => rewrite H end; open_rules).
    destruct (is_identity δ) eqn:Hδ.
    - destruct (identity_has_no_parameter δ Hδ) as [Hplus Hminus].
      destruct t as [i | h θ ts |]; try discriminate.
      + destruct (fate_of Δ i) eqn:Hfate; eexists;
          (split; [eauto using by_var_kept, by_var_retyped, by_local_to_free |]);
          chosen Hup Hidle; reflexivity.
      + destruct (captured Δ (Node h θ ts)) eqn:Hfree.
        * exists (Var n). split; [| chosen Hup Hidle; reflexivity].
          apply captured_some in Hfree as (x & A & -> & H). now constructor.
        * assert (Hprop := propagate_down_identity L (Boundary r Δ δ) h θ ts Hδ).
          eexists. split; [apply by_propagate_down; [cbn [diff_of]; now rewrite Hδ | eauto] | chosen Hup Hidle; reflexivity].
    - assert (Hpropagate : forall h θ ts result,
        is_error h = true \/ is_fall r && (is_neutral L repaired (Node h θ ts) && true) = false ->
        propagate_down L (Boundary r Δ δ) h θ ts = Some result ->
        descends L (Boundary r Δ δ) (Node h θ ts) result).
      { intros h θ ts result Hwhen. apply by_propagate_down. cbn [diff_of role_of]. rewrite Hδ.
        intros -> ->. rewrite andb_true_r in Hwhen. now destruct Hwhen. }
      destruct (if match t with Node h _ _ => is_error h | _ => false end && true
                then do_propagate_down L (Site [] (Boundary r Δ δ) t) else None) as [c |] eqn:Habsorb.
      { destruct t as [| h θ ts |]; try discriminate. destruct (is_error h) eqn:Hh; try discriminate.
        cbn -[propagate_down] in Habsorb. destruct (propagate_down _ _ _ _ _) eqn:Hprop; try discriminate.
        eexists. split; [eauto | chosen Hup Hidle; reflexivity]. }
      cbn -[propagate_down] in Habsorb.
      destruct (added_parameter δ) as [[A δ'] |] eqn:Hplus.
      { destruct (applied_to_hole t A) as [f |] eqn:Hhole; eexists;
          (split; [| chosen Hup Hidle; reflexivity]); apply added_parameter_some in Hplus as ->.
        - apply applied_to_hole_some in Hhole as (θ & inserted & ->). constructor.
        - constructor. }
      destruct (match removed_parameter δ, as_fun t with
                | Some (A, δ'), Some (x, body) => Some (Here (fall (Remove x A :: Δ) δ' body))
                | _, _ => None end) eqn:Hminus.
      { clear Hpropagate. destruct (removed_parameter δ) as [[A δ'] |] eqn:Hδ', (as_fun t) as [[x body] |] eqn:Hfun;
          try discriminate. clear Hminus.
        eexists. split; [| chosen Hup Hidle; reflexivity].
        apply removed_parameter_some in Hδ' as ->. apply as_fun_some in Hfun as [θ ->]. constructor. }
      destruct t as [i | h θ ts |]; try discriminate.
      + destruct r; try discriminate; [destruct (fate_of Δ i) eqn:Hfate |]; eexists;
          (split; [| chosen Hup Hidle; reflexivity]); now constructor.
      + destruct (is_fall r && (is_neutral L repaired (Node h θ ts) && true)) eqn:Hneutral.
        { eexists. split; [| chosen Hup Hidle; reflexivity]. now constructor. }
        destruct (is_free h) eqn:Hfree, (propagate_down L (Boundary r Δ δ) h θ ts) eqn:Hprop;
          cbn [option_map] in Habsorb; eexists; (split; [| chosen Hup Hidle; reflexivity]);
          auto using by_error_down.
  Qed.

  (** On another boundary, it can only be Interchange 1. *)
  Lemma next_interchange above r Δ δ b t :
    is_up r = false -> is_idle (Boundary r Δ δ) = false ->
    next (Site above (Boundary r Δ δ) (Bounded b t)) =
    if is_identity δ && is_up (role_of b) && is_nil (context_of b)
    then Some (plug above (Bounded b (Bounded (Boundary r Δ (identity (target (diff_of b)))) t)))
    else None.
  Proof.
    intros Hup Hidle. past_identity Hup Hidle. rewrite ready_down by auto. cbn [diff_of].
    destruct (is_identity δ) eqn:Hδ; auto.
    destruct (identity_has_no_parameter δ Hδ) as [Hplus Hminus].
    unfold is_idle in Hidle. cbn in Hidle. rewrite Hδ, andb_true_r in Hidle.
    open_rules. rewrite Hδ, Hplus, Hminus, Hidle. cbn -[plug].
    destruct (is_up (role_of b) && _); auto. now destruct b.
  Qed.

  (** * Up boundaries *)

  Lemma propagate_up_perform f b t :
    propagate_up L f b t =
    option_map (fun m => perform m f t) (propagation L (frame_head f) (frame_instance f) (position f) b).
  Proof.
    destruct f. unfold propagate_up, propagation, position. cbn -[arrival].
    now destruct (arrival _ _ _ _) as [[[σ Δ] reflected] |].
  Qed.

  Lemma map_from_constant {A B} (g : A -> B) xs : forall i, map_from (fun _ => g) i xs = map g xs.
  Proof. induction xs; cbn; intros; f_equal; auto. Qed.

  (** Inside a form, an up boundary always steps. *)
  Lemma next_in_form f above b t :
    is_up (role_of b) = true -> is_idle b = false ->
    next (Site (InForm f :: above) b t) =
    Some (plug above (perform (up_move L (frame_head f) (frame_instance f) (position f) b) f t)).
  Proof.
    intros Hup Hidle. past_identity Hup Hidle. destruct b as [r Δ δ]. cbn [role_of] in Hup.
    replace (is_ready _) with true by now destruct r.
    unfold up_move, stop. cbn -[propagate_up propagation plug perform position].
    rewrite propagate_up_perform, Hup. unfold resolves_error, is_applied.
    replace (position f =? 0) with (is_nil (before f)) by now destruct f as [? ? []].
    rewrite !andb_true_r, <- (andb_assoc (negb _) (is_echo r)).
    generalize (propagation L (frame_head f) (frame_instance f) (position f) (Boundary r Δ δ)).
    intros propagated.
    destruct (negb (is_identity δ) && (is_error _ && _ && _)), propagated as [m |]; try reflexivity.
    all: cbn [option_map]; destruct (is_echo r || _), (added_parameter δ) as [[A δ'] |]; try reflexivity.
    all: destruct (is_app _ && is_nil _) eqn:Happlied, (removed_parameter δ) as [[A' δ''] |];
      try (destruct (negb _ && (is_echo r && _)), (is_identity δ); reflexivity).
    all: apply andb_true_iff in Happlied as [_ Hfirst%is_nil_true]; cbn [perform]; rewrite Hfirst;
      unfold unless_idle, is_idle; cbn [context_of diff_of]; rewrite is_identity_identity;
      now rewrite !map_from_constant.
  Qed.

  Definition in_form (above : list layer) : bool :=
    match above with InForm _ :: _ => true | _ => false end.

  (** What takes the place of a boundary that stops. *)
  Definition stopped (b : boundary) (t : term) : term :=
    match stop b with Stay h θ others b' => Bounded b' (Node h θ (t :: others)) | _ => t end.

  (** Elsewhere only an echo steps, and it stays. *)
  Lemma next_outside_forms above b t :
    is_up (role_of b) = true -> is_idle b = false -> in_form above = false ->
    next (Site above b t) =
    if is_ready (Site above b t) && is_echo (role_of b) &&
       (if added_parameter (diff_of b) then true else negb (is_identity (diff_of b) || is_function above))
    then Some (plug above (stopped b t)) else None.
  Proof.
    intros Hup Hidle Habove. past_identity Hup Hidle. destruct (is_ready _); auto.
    destruct b as [r Δ δ]. unfold stopped, stop.
    destruct above as [| [f | outer] above]; try discriminate; destruct r; try discriminate;
      cbn -[plug]; destruct (added_parameter δ) as [[A δ'] |], (is_identity δ); cbn -[plug]; auto.
    all: now destruct (is_function above).
  Qed.

  (** * Every step is a contraction *)

  Lemma stopped_stays b t :
    (added_parameter (diff_of b) = None -> is_identity (diff_of b) = false) -> stays b t (stopped b t).
  Proof.
    destruct b as [r Δ δ]. unfold stopped, stop. cbn [diff_of role_of context_of].
    destruct (added_parameter δ) as [[A δ'] |] eqn:E; intros H.
    - apply added_parameter_some in E as ->. constructor.
    - constructor. auto.
  Qed.

  (** The five things that [up_move] can be. *)
  Inductive up_move_is (h : head) (θ : instance) (i : nat) : boundary -> move -> Prop :=
  | moves_insert_app r Δ A δ :
      r = Echo \/ h = App /\ i = 0 ->
      up_move_is h θ i (Boundary r Δ (Plus (Param A) δ))
        (Stay App [A; target δ] [Node (Hole true) [A] []] (Boundary r Δ δ))
  | moves_mark r Δ δ :
      is_identity δ = false ->
      up_move_is h θ i (Boundary r Δ δ)
        (Stay Error [target δ; source δ] [] (Boundary r Δ (identity (source δ))))
  | moves_back r Δ δ :
      is_identity δ = true ->
      up_move_is h θ i (Boundary r Δ δ) (Back (Boundary Fall (flip_context Δ) δ))
  | moves_displace r Δ A δ :
      h = App -> i = 0 ->
      up_move_is h θ i (Boundary r Δ (Minus (Param A) δ))
        (Leave Commented [target δ; A] (fun _ => Boundary Fall Δ (identity A))
           (Boundary Fall [] (identity (target δ))) (Boundary r Δ δ))
  | moves_propagate b m :
      (role_of b = Echo -> is_identity (diff_of b) = false -> on_spine h i = true) ->
      propagation L h θ i b = Some m -> up_move_is h θ i b m.

  Lemma up_move_cases h θ i b : up_move_is h θ i b (up_move L h θ i b).
  Proof.
    destruct b as [r Δ δ]. unfold up_move.
    assert (Happlied : is_app h && (i =? 0) = true -> h = App /\ i = 0)
      by (destruct h, i; cbn; intuition congruence).
    destruct (if negb (is_identity δ) && _ then _ else None) eqn:Habsorb.
    { apply moves_propagate; [intros _ _ | now destruct (negb _ && _)].
      destruct h, i, (is_identity δ); try discriminate; reflexivity. }
    clear Habsorb. destruct (if is_echo r || _ then _ else None) as [[A δ'] |] eqn:Hplus.
    { destruct (is_echo r || _) eqn:Hwhen; try discriminate.
      apply added_parameter_some in Hplus as ->. constructor.
      apply orb_true_iff in Hwhen as [Hr | H]; auto. destruct r; try discriminate; auto. }
    clear Hplus. destruct (if is_app h && _ then _ else None) as [[A δ'] |] eqn:Hminus.
    { destruct (is_app h && _); try discriminate.
      apply removed_parameter_some in Hminus as ->. constructor; tauto. }
    destruct (negb (is_identity δ) && _ && _) eqn:Hneutral.
    { constructor. now destruct (is_identity δ). }
    destruct (propagation L h θ i _) eqn:Hprop.
    - apply moves_propagate; auto. cbn. intros -> Hδ. rewrite Hδ in Hneutral.
      destruct h, i; try discriminate; reflexivity.
    - destruct (is_identity δ) eqn:Hδ; now constructor.
  Qed.

  Lemma up_move_contracts f b t (result := perform (up_move L (frame_head f) (frame_instance f) (position f) b) f t) :
    leaves L f b t result \/ exists stayed, stays b t stayed /\ result = fill f stayed.
  Proof.
    subst result.
    destruct (up_move_cases (frame_head f) (frame_instance f) (position f) b) as [| | | r Δ A δ Hh Hi | b m Hecho Hm].
    1-3: right; eexists; split; [| reflexivity]; now constructor.
    - left. destruct f as [h θ [] after]; try discriminate. cbn in Hh. subst h.
      cbn [perform before Term.after map_from app]. unfold unless_idle, is_idle. cbn [context_of diff_of].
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
    assert (Hready := next_ready (Site above b t) _ Hidle Hnext).
    destruct (is_up (role_of b)) eqn:Hup; [destruct (in_form above) eqn:Habove | destruct (is_bounded t) eqn:Ht].
    - destruct above as [| [f |] above]; try discriminate.
      rewrite next_in_form in Hnext by auto. invert Hnext.
      destruct (up_move_contracts f b t) as [H | (stayed & H & ->)].
      + eexists above, (fill f (Bounded b t)), _. eauto using by_leaving.
      + exists (InForm f :: above), (Bounded b t), stayed. auto using by_staying.
    - rewrite next_outside_forms in Hnext by auto.
      destruct (_ && _ && _) eqn:Hwhen in Hnext; invert Hnext.
      exists above, (Bounded b t), (stopped b t). repeat split. apply by_staying, stopped_stays; auto.
      intros E. rewrite E in Hwhen. destruct (is_identity _); auto. now rewrite andb_false_r in Hwhen.
    - destruct t as [| | [r' Δ' δ'] t], b as [r Δ δ]; try discriminate.
      rewrite next_interchange in Hnext by auto. cbn [role_of context_of diff_of] in *.
      destruct (is_identity δ) eqn:Hδ, (is_up r') eqn:Hr', Δ'; invert Hnext.
      eexists above, _, _. repeat split. apply by_interchange; auto.
      intros ->. unfold is_idle in Hidle. cbn in Hidle. congruence.
    - rewrite ready_down in Hready by auto.
      destruct (next_descends b t) as (result & H & Hresult); rewrite ?ready_down; auto.
      rewrite Hresult in Hnext. invert Hnext. exists above, (Bounded b t), result. repeat split.
      apply negb_true_iff in Hready.
      apply by_descending; auto; destruct (is_identity _); auto using no_boundary_in_function. easy.
  Qed.
End Repaired.
