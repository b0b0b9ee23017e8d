(** Each set-up has the context and the type of the subterm that it replaces. *)

From Pantograph Require Export Preservation.Steps Invariant.Start.

(** The diffs lead from one type to the other, each starting where the last ends. *)
Fixpoint leads (ds : list diff) (from to : tree) : Prop :=
  match ds with [] => from = to | d :: ds => source d = from /\ leads ds (target d) to end.

Lemma compose_all_endpoints ds : forall d to,
  leads ds (target d) to ->
  source (fold_left compose ds d) = source d /\ target (fold_left compose ds d) = to.
Proof.
  induction ds as [| e ds IH]; cbn; auto. intros d to [He Hds].
  destruct (compose_endpoints d e) as [<- Htarget]; auto. apply IH. now rewrite Htarget.
Qed.

Section Setup.
  Variable L : language.
  Hypothesis Hok : table_ok L = true.

  Lemma type_diff_endpoints R C from to :
    leads (map (step_diff L) C) from to ->
    source (type_diff_of L R C from) = from /\ target (type_diff_of L R C from) = to.
  Proof.
    intros H. unfold type_diff_of. destruct (R Narrow); rewrite ?source_narrow, ?target_narrow.
    all: destruct (map _ C); destruct H; subst;
      auto using source_identity, target_identity, compose_all_endpoints.
  Qed.

  Lemma step_diff_endpoints f (form := form_of L (frame_head f)) :
    source (step_diff L f) = instantiate (frame_instance f) (child_type form (position f)) /\
    (position f < length (premises form) ->
    target (step_diff L f) = instantiate (frame_instance f) (conclusion form)).
  Proof.
    subst form. destruct f as [h θ before after]. unfold step_diff, position.
    cbn [frame_head frame_instance Term.before].
    destruct h, before; try destruct (tree_eq_dec _ _); cbn [source target];
      rewrite ?source_identity, ?target_identity; auto; named_rows Hok; cbn; auto.
    split; [auto | lia].
  Qed.

  Lemma context_at_cons f C Γ :
    context_at L (f :: C) ++ Γ = child_context L (frame_head f) (frame_instance f) (position f)
      (context_at L C ++ Γ).
  Proof.
    destruct f. unfold context_at, child_context, binders_over. cbn.
    now rewrite map_app, !map_map, app_assoc.
  Qed.

  Lemma typed_fill_all Γ T C : forall t,
    typed L Γ (fill_all C t) T ->
    exists A, typed L (context_at L C ++ Γ) t A /\ leads (map (step_diff L) C) A T /\
      forall t', typed L (context_at L C ++ Γ) t' A -> typed L Γ (fill_all C t') T.
  Proof.
    induction C as [| f C IH]; intros t H; [now exists T |].
    destruct (IH (fill f t) H) as (A & Hf & Hleads & Hfill). rewrite context_at_cons.
    destruct (typed_fill _ _ _ _ _ Hf) as [Ht Hrefill], (step_diff_endpoints f)
      as [Hsource Htarget].
    apply typed_node_iff in Hf as ((_ & _ & _ & Hlength) & _ & ->).
    eexists. split; [apply Ht |].
    repeat split; [auto | | intros; now apply (Hfill (fill f t')), Hrefill].
    rewrite Htarget; auto. rewrite <- Hlength, app_length. unfold position. cbn. lia.
  Qed.

  Lemma relates_context_diff C Γ : relates (context_diff_of L C) (context_at L C ++ Γ) Γ.
  Proof.
    unfold context_diff_of, context_at. induction (bound_by L C) as [| []]; now constructor.
  Qed.

  Lemma typed_rise Γ δ t T : source δ = T -> typed L Γ t (target δ) -> typed L Γ (rise δ t) T.
  Proof. intros <-. apply typed_up; constructor. Qed.

  Theorem set_up_typed R p e T : typed L [] p T -> fits L p e -> typed L [] (set_up L R p e) T.
  Proof.
    unfold fits, set_up. intros Hp Hfits.
    destruct (focus (place_of e) p) as [[around t] |] eqn:Hfocus; auto.
    destruct (set_up_at _ _ _ _ _) as [s |] eqn:Hs; auto.
    apply focus_sound in Hfocus as ->. apply typed_fill_all in Hp as (A & Ht & _ & Haround).
    apply Haround. rewrite app_nil_r in *. clear Haround.
    destruct e as [place C | place hole | place δ]; cbn in Hs.
    - invert Hs. rewrite (typed_type_of _ _ _ _ Ht) in *.
      destruct Hfits as (_ & B & (A' & [[= <-] _]%typed_hole & Hleads & HC)%typed_fill_all); auto.
      destruct (type_diff_endpoints R _ _ _ Hleads) as [Hsource Htarget]. apply typed_rise; auto.
      rewrite Htarget.
      eapply HC, typed_context_only; eauto using relates_flip, relates_context_diff.
    - destruct (focus hole t) as [[C u] |] eqn:Hhole; invert Hs. apply focus_sound in Hhole as ->.
      apply typed_fill_all in Ht as (B & Hu & Hleads & _). rewrite (typed_type_of _ _ _ _ Hu).
      destruct (type_diff_endpoints R _ _ _ Hleads) as [Hsource Htarget].
      apply typed_rise; rewrite ?source_flip, ?target_flip, ?Hsource; auto.
      eapply typed_context_only; eauto using relates_context_diff.
    - assert (HΔ := relates_extend δ _ _ _ (relates_nil (context_at L around))).
      apply set_up_annotate_some in Hs as (x & A' & B & body & [[-> ->] | (definition & -> & ->)]);
        cbn in Hfits; subst A'.
      + apply typed_fun in Ht as (? & ? & ? & [= <- <-] & [= <-] & -> & Hbody); auto.
        apply typed_rise; cbn; rewrite ?source_identity, ?target_identity; auto.
        apply typed_fun; auto. repeat esplit. eapply typed_context_only; eauto.
      + apply typed_let in Ht as (? & ? & ? & [= <- <-] & [= <- <-] & Hdefinition & Hbody); auto.
        apply typed_let; auto.
        repeat esplit; [eapply typed_down | eapply typed_context_only]; eauto.
  Qed.
End Setup.
