(** What [clear] says of the parts of a state, and of the terms in which nothing happens. *)

From Pantograph Require Export Progress.Clear Invariant.Inversion.

Section Places.
  Variable L : language.

  (** [Applied] asks the most of a term, and [Elsewhere] the least. *)
  Lemma clear_weaken t p q : p = Applied \/ q = Elsewhere -> clear L p t -> clear L q t.
  Proof.
    intros Hpq. induction t as [| | b t IH]; inversion 1 as [| | | ? ? ? ? Hadmits |]; subst;
      auto using clear.
    apply clear_down; auto. intros Hb%Hadmits. destruct Hpq; subst; [destruct q |]; cbn in *; tauto.
  Qed.

  Lemma clear_applied t p : clear L Applied t -> clear L p t.
  Proof. apply clear_weaken. auto. Qed.

  Lemma clear_elsewhere t p : clear L p t -> clear L Elsewhere t.
  Proof. apply clear_weaken. auto. Qed.

  Lemma still_clear t : still t -> forall p, clear L p t.
  Proof.
    induction t as [| h θ ts IH | [r Δ δ] t IH] using term_induction; intros H p; invert H;
      [constructor | |].
    - destruct IH; constructor; rewrite Forall_cons_iff, ?Forall_forall in *; intuition.
    - rewrite is_idle_true in *.
      destruct (is_up r) eqn:Hr; [apply clear_up | apply clear_down]; cbn; auto;
        intuition congruence.
  Qed.

  Lemma all_still_clear ts : Forall still ts -> Forall (clear L Elsewhere) ts.
  Proof. apply Forall_impl. auto using still_clear. Qed.

  Definition place_in (f : frame) : place :=
    if is_nil (before f) then first_place (frame_head f) else Elsewhere.

  Lemma clear_fill p f t :
    clear L p (fill f t) ->
    clear L (place_in f) t /\ Forall (clear L Elsewhere) (after f) /\
    forall t', clear L (place_in f) t' -> clear L p (fill f t').
  Proof.
    destruct f as [h θ [| first before] after]; unfold fill; cbn;
      inversion 1 as [| | ? ? ? ? ? ? Hothers | |]; subst.
    - auto using clear_node.
    - apply Forall_middle in Hothers as (? & ? & ?). repeat split; auto.
      intros. apply clear_node; auto. now apply Forall_middle.
  Qed.

  Fixpoint place_at (above : list layer) : place :=
    match above with
    | [] => Elsewhere
    | InForm f :: _ => place_in f
    | InBoundary b :: above => if is_up (role_of b) then Applied else place_at above
    end.

  Lemma clear_plug above : forall t, clear L Elsewhere (plug above t) -> clear L (place_at above) t.
  Proof.
    induction above as [| [f | b] above IH]; auto; intros t H%IH; cbn in *;
      [now apply clear_fill in H |].
    inversion H as [| | | ? ? ? Hup | ? ? ? Hup]; subst; now rewrite Hup.
  Qed.

  (** What [clear] says of a type diff on its way down. *)
  Lemma clear_admits above b t :
    clear L Elsewhere (plug above (Bounded b t)) ->
    is_up (role_of b) = false -> is_identity (diff_of b) = false -> admits L (place_at above) b t.
  Proof. intros H%clear_plug Hup. invert H; [auto | congruence]. Qed.
End Places.
