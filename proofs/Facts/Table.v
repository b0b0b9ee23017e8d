(** Opening the table of repaired rules: Identity comes first, and every other rule waits. *)

From Pantograph Require Export Facts.Sites.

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

Ltac open_table :=
  unfold next, step_at; rewrite first_of_attempt; cbn [boundary_of role_of].

Ltac past_identity Hup Hidle :=
  open_table; cbn [role_of] in Hup; rewrite Hup; unfold up_rules, down_rules;
  cbn [first_of forallb do_identity]; rewrite Hidle, first_of_waiting.

Section Table.
  Variable L : language.
  Notation next := (next L repaired).

  Lemma next_idle above b t : is_idle b = true -> next (Site above b t) = Some (plug above t).
  Proof.
    intros H. open_table.
    destruct (is_up _); cbn [up_rules down_rules first_of forallb do_identity]; now rewrite H.
  Qed.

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
End Table.
