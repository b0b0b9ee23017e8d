(** The step of an up boundary under the repaired rules, as a function of the form around it and
    of nothing else: not of the term inside, nor of the siblings. *)

From Pantograph Require Export Facts.Contracts.

Inductive move :=
(* Insert-App and the errors: [b] stays, over a new form that has the term as its first child. *)
| Stay (h : head) (θ : instance) (others : list term) (b : boundary)
(* The fallthrough for contexts: [b] takes the boundary's place. *)
| Back (b : boundary)
(* Propagate and Displace-App: [b] stands around the form, which becomes [h] at [θ]. *)
| Leave (h : head) (θ : instance) (send : nat -> boundary) (reflected b : boundary).

(** What becomes of [fill f (Bounded _ t)]. *)
Definition perform (m : move) (f : frame) (t : term) : term :=
  match m with
  | Stay h θ others b => fill f (Bounded b (Node h θ (t :: others)))
  | Back b => fill f (Bounded b t)
  | Leave h θ send reflected b =>
      let sent := map_from (fun j => Bounded (send j)) in
      Bounded b (Node h θ
        (sent 0 (before f) ++ unless_idle reflected t :: sent (S (position f)) (after f)))
  end.

Definition mark (b : boundary) : move :=
  let 'Boundary r Δ δ := b in
  Stay Error [target δ; source δ] [] (Boundary r Δ (identity (source δ))).

(** Insert-App if it fits, or else an error. It is all that an echo can do outside a spine. *)
Definition stop (b : boundary) : move :=
  match added_parameter (diff_of b) with
  | Some (A, δ) =>
      Stay App [A; target δ] [Node (Hole true) [A] []] (Boundary (role_of b) (context_of b) δ)
  | None => mark b
  end.

Definition propagation (L : language) (h : head) (θ : instance) (i : nat) (b : boundary) :=
  let f := form_of L h in
  option_map (fun '(σ, Δ, reflected) =>
      Leave h (map target σ) (sent f σ Δ (is_app h && negb (is_identity (diff_of b)))) reflected
        (Boundary (role_of b) Δ (substitute σ (conclusion f))))
    (arrival f θ i b).

(** The move of [b] in child [i] of [h] at [θ]. *)
Definition up_move (L : language) (h : head) (θ : instance) (i : nat) (b : boundary) : move :=
  let 'Boundary r Δ δ := b in
  let first := i =? 0 in
  let applied := is_app h && first in
  let resolves :=
    is_error h && first && if tree_eq_dec (meta θ 1) (target δ) then true else false in
  match (if negb (is_identity δ) && resolves then propagation L h θ i b else None),
        (if is_echo r || applied then added_parameter δ else None),
        (if applied then removed_parameter δ else None) with
  | Some absorbed, _, _ => absorbed
  | _, Some _, _ => stop b
  | _, _, Some (A, δ') =>
      Leave Commented [target δ'; A] (fun _ => Boundary Fall Δ (identity A))
        (Boundary Fall [] (identity (target δ'))) (Boundary r Δ δ')
  | _, _, _ =>
      if negb (is_identity δ) && is_echo r && negb (applies h && first) then mark b else
      match propagation L h θ i b with
      | Some propagated => propagated
      | None => if is_identity δ then Back (Boundary Fall (flip_context Δ) δ) else mark b
      end
  end.
