(** Running a state to its end. *)

From Pantograph Require Export Calculus.Interpreter.

Section Run.
  Variables (L : language) (R : rule_set).

  (** No run from this state is infinite. *)
  Definition halts : term -> Prop := Acc (fun next state => step L R state next).

  Definition first_step (state : term) : {next | step L R state next} + {steps L R state = []}.
  Proof.
    unfold step. destruct (steps L R state) as [| [r next] others]; [now right |].
    left. exists next, r. now left.
  Defined.

  (** Takes the first step until there is none. The recursion is on the proof, which extraction
      erases. *)
  Fixpoint last_state (state : term) (H : halts state) : term :=
    match first_step state with
    | inleft (exist _ next Hstep) => last_state next (Acc_inv H Hstep)
    | inright _ => state
    end.

  Lemma last_state_ends : forall state H,
    reaches L R state (last_state state H) /\ steps L R (last_state state H) = [].
  Proof.
    fix IH 2. intros state [Hnext]. cbn. destruct (first_step state) as [[next Hstep] | Hnone].
    - destruct (IH next (Hnext next Hstep)). eauto using reaches_step.
    - auto using reaches_refl.
  Qed.

  (** For examples: the state after the steps with these numbers, as far as they exist. *)
  Fixpoint after_steps (choices : list nat) (state : term) : term :=
    match choices with
    | [] => state
    | i :: choices =>
        match nth_error (steps L R state) i with
        | Some (_, next) => after_steps choices next
        | None => state
        end
    end.

  Lemma after_steps_reaches choices : forall state, reaches L R state (after_steps choices state).
  Proof.
    induction choices as [| i choices IH]; intros state; cbn; [constructor |].
    destruct (nth_error _ i) as [[r next] |] eqn:E; [| constructor].
    apply (reaches_step _ _ _ next); [exists r; eapply nth_error_In |]; eauto.
  Qed.
End Run.
