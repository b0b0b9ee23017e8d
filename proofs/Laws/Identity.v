(** Identity-Compose (§5.2), and that [flip] undoes itself. *)

From Pantograph Require Export Laws.Endpoints.

Theorem flip_involutive d : flip (flip d) = d.
Proof.
  induction d using diff_induction; cbn; try congruence. now rewrite map_map, map_same.
Qed.

Lemma identity_plug l before after s :
  identity (plug_tree (TreeStep l before after) s) =
  Keep l (map identity before ++ identity s :: map identity after).
Proof. cbn. now rewrite map_app. Qed.

Lemma endpoint_identities (endpoint : diff -> tree) ss :
  (forall s, endpoint (identity s) = s) -> map endpoint (map identity ss) = ss.
Proof. intros H. rewrite map_map. now apply map_same, Forall_forall. Qed.

Theorem identity_compose d : compose (identity (source d)) d = d.
Proof.
  induction d as [l ds IH | c d IH | [l before after] d IH | s s'] using diff_induction;
    cbn [source].
  - cbn [identity]. rewrite compose_keep. f_equal. induction IH; cbn [map map2]; congruence.
  - now rewrite compose_plus, IH.
  - rewrite identity_plug, compose_keep_minus by now rewrite map_length.
    now rewrite IH, !endpoint_identities by apply source_identity.
  - transitivity (Replace (source (identity s)) s'); [now destruct s | now rewrite source_identity].
Qed.

Theorem compose_identity d : compose d (identity (target d)) = d.
Proof.
  induction d as [l ds IH | [l before after] d IH | c d IH | s s'] using diff_induction;
    cbn [target].
  - cbn [identity]. rewrite compose_keep. f_equal. induction IH; cbn [map map2]; congruence.
  - rewrite identity_plug, compose_plus_keep by now rewrite map_length.
    now rewrite IH, !endpoint_identities by apply target_identity.
  - rewrite <- IH at 3. now destruct (target d).
  - transitivity (Replace s (target (identity s')));
      [now destruct s' | now rewrite target_identity].
Qed.
