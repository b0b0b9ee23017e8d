(** Each set-up is orderly. *)

From Pantograph Require Export Invariant.Inversion.

Lemma fill_all_app inner outer t : fill_all (inner ++ outer) t = fill_all outer (fill_all inner t).
Proof. unfold fill_all. now rewrite map_app, plug_app. Qed.

Lemma focus_sound p : forall t C u, focus p t = Some (C, u) -> t = fill_all C u.
Proof.
  induction p as [| i p IH]; intros t C u H; [now invert H |].
  destruct t as [| h θ ts |]; try discriminate. cbn [focus] in H.
  destruct (nth_error ts i) as [child |] eqn:Hchild; try discriminate.
  destruct (focus p child) as [[C' u'] |] eqn:E; try discriminate.
  cbn [option_map] in H. remember (skipn (S i) ts) as rest eqn:Hrest. injection H as <- <-.
  rewrite fill_all_app, <- (IH _ _ _ E). cbn. unfold fill. cbn. f_equal. subst rest. clear -Hchild.
  revert ts Hchild. induction i; intros [| t ts] H; cbn in *; try congruence. f_equal. auto.
Qed.

Lemma no_boundary_fill f t :
  has_boundary (fill f t) = false ->
  Forall still (before f) /\ has_boundary t = false /\ Forall still (after f).
Proof.
  intros (? & ? & ?)%has_boundary_node%Forall_middle.
  repeat split; auto; now apply (Forall_impl _ no_boundary_still).
Qed.

(** A one-hole context without boundaries is as orderly as what fills it. *)
Lemma no_boundary_fill_all C : forall t,
  has_boundary (fill_all C t) = false ->
  has_boundary t = false /\
  (forall s, calm s -> calm (fill_all C s)) /\ (forall s, orderly s -> orderly (fill_all C s)).
Proof.
  induction C as [| f C IH]; [auto |]. intros t H.
  destruct (IH (fill f t) H) as ((? & ? & ?)%no_boundary_fill & Hcalm & Horderly).
  repeat split; auto; intros s Hs.
  - apply (Hcalm (fill f s)), calm_fill. auto using all_still_calm.
  - apply (Horderly (fill f s)), orderly_node; auto using all_still_calm.
Qed.

(** The three set-ups, with what [fits] says of each. *)
Lemma set_up_annotate_some t δ s :
  set_up_annotate t δ = Some s ->
  exists x A B body,
    t = Node (Fun x) [A; B] [body] /\
    s = rise (Keep LArrow [δ; identity B])
          (Node (Fun x) [target δ; B] [fall (extend δ []) (identity B) body]) \/
    exists definition,
      t = Node (Let x) [A; B] [definition; body] /\
      s = Node (Let x) [target δ; B] [fall (extend δ []) δ definition;
         fall (extend δ []) (identity B) body].
Proof.
  unfold set_up_annotate.
  repeat (match goal with |- match ?x with _ => _ end = _ -> _ => destruct x; try discriminate end);
    intros [= <-]; eauto 9.
Qed.

Theorem set_up_orderly L p e :
  has_boundary p = false -> fits L p e -> orderly (set_up L repaired p e).
Proof.
  unfold fits, set_up. intros Hp Hfits.
  assert (Hcalm : forall t, has_boundary t = false -> calm t)
    by auto using still_calm, no_boundary_still.
  destruct (focus (place_of e) p) as [[around t] |] eqn:Hfocus; [| easy].
  destruct (set_up_at _ _ _ _ _) as [s |] eqn:Hs; [| auto using orderly_calm].
  apply focus_sound in Hfocus as ->. apply no_boundary_fill_all in Hp as (Ht & _ & Haround).
  apply Haround. destruct e as [place C | place hole | place δ]; cbn in Hs.
  - invert Hs. destruct Hfits as [(_ & HC & _)%no_boundary_fill_all _].
    apply orderly_rise; [now left | auto using calm_fall].
  - destruct (focus hole t) as [[C u] |] eqn:Hhole; invert Hs. apply focus_sound in Hhole as ->.
    apply no_boundary_fill_all in Ht as [Hu _].
    apply orderly_rise; [now left | auto using calm_fall].
  - apply set_up_annotate_some in Hs as (x & A & B & body & [[-> ->] | (definition & -> & ->)]);
      apply has_boundary_node in Ht; rewrite ?Forall_cons_iff in Ht.
    + apply orderly_rise; [now left |]. intuition auto using calm_node, calm_fall.
    + apply orderly_calm, calm_node. intuition auto using calm_fall.
Qed.
