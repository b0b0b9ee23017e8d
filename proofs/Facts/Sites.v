(** [sites] finds every boundary, so a step is the step of some boundary. *)

From Pantograph Require Export Facts.Basics.

Lemma in_sites_node s outer h θ ts :
  In s (sites outer (Node h θ ts)) <->
  exists before t after,
    ts = before ++ t :: after /\ In s (sites (InForm (Frame h θ before after) :: outer) t).
Proof.
  cbn. match goal with |- In s (?f [] ts) <-> _ => set (children := f) end.
  enough (H : forall seen, In s (children seen ts) <->
    exists before t after, ts = before ++ t :: after /\
      In s (sites (InForm (Frame h θ (seen ++ before) after) :: outer) t)) by apply (H []).
  induction ts as [| t ts IH]; intros seen; cbn.
  - split; [tauto | intros ([] & ? & ? & [=] & _)].
  - rewrite in_app_iff, IH. split.
    + intros [H | (before & u & after & -> & H)].
      * exists [], t, ts. now rewrite app_nil_r.
      * exists (t :: before), u, after. now rewrite <- app_assoc in H.
    + intros ([| ? before] & u & after & [= <- ->] & H).
      * left. now rewrite app_nil_r in H.
      * right. exists before, u, after. now rewrite <- app_assoc.
Qed.

Lemma sites_sound s t : forall outer,
  In s (sites outer t) -> plug outer t = plug (above s) (Bounded (boundary_of s) (inner s)).
Proof.
  induction t as [i | h θ ts IH | b t IH] using term_induction; intros outer.
  - intros [].
  - rewrite in_sites_node. intros (before & t & after & -> & H).
    apply Forall_middle in IH as (_ & IH & _). apply (IH _ H).
  - intros [<- | H]; [reflexivity | apply (IH _ H)].
Qed.

Lemma sites_complete s layers : forall t, In s (sites layers t) -> In s (sites [] (plug layers t)).
Proof.
  induction layers as [| [[h θ before after] | b] layers IH]; intros t H; auto; apply IH.
  - apply in_sites_node. now exists before, t, after.
  - now right.
Qed.

Lemma in_sites above b t s : In (Site above b t) (sites [] s) <-> s = plug above (Bounded b t).
Proof.
  split; [apply (sites_sound (Site above b t) s []) | intros ->; apply sites_complete; now left].
Qed.

(** The state after the step of one boundary. *)
Definition next (L : language) (R : rule_set) (s : site) : option term :=
  option_map snd (step_at L R s).

Lemma in_steps L R s r s' :
  In (r, s') (steps L R s) <->
  exists above b t, s = plug above (Bounded b t) /\ step_at L R (Site above b t) = Some (r, s').
Proof.
  unfold steps. rewrite in_flat_map. split.
  - intros ([above b t] & Hin%in_sites & H). exists above, b, t.
    destruct (step_at _ _ _); [destruct H as [-> | []] | destruct H]; auto.
  - intros (above & b & t & Hin%in_sites & H). exists (Site above b t). rewrite H. cbn. auto.
Qed.

Lemma step_iff L R s s' :
  step L R s s' <->
  exists above b t, s = plug above (Bounded b t) /\ next L R (Site above b t) = Some s'.
Proof.
  unfold step, next. split.
  - intros (r & (above & b & t & -> & H)%in_steps). exists above, b, t. now rewrite H.
  - intros (above & b & t & -> & H). destruct (step_at _ _ _) as [[r ?] |] eqn:E; invert H.
    exists r. apply in_steps. eauto.
Qed.

Lemma reaches_trans L R s1 s2 s3 : reaches L R s1 s2 -> reaches L R s2 s3 -> reaches L R s1 s3.
Proof. induction 1; eauto using reaches. Qed.

(** What every step keeps holds of every state that is reached. *)
Lemma reaches_keeps L R (P : term -> Prop) :
  (forall s s', P s -> step L R s s' -> P s') -> forall s s', reaches L R s s' -> P s -> P s'.
Proof. intros Hstep s s'. induction 1; eauto. Qed.
