(** Propagate ↓ and Propagate ↑ (§5.4), written once for every typing rule.

    As in the paper's own specialisations, a reflected boundary is left out when it is the
    identity. Every other boundary is made, identity or not. *)

From Pantograph Require Export Calculus.Term.

(** [σ]: a diff for each metavariable of a rule. *)
Definition substitution := list diff.

Definition meta_diff (σ : substitution) (m : nat) : diff := nth m σ (identity Int).

(** [σ p] *)
Fixpoint substitute (σ : substitution) (p : pattern) : diff :=
  match p with Meta m => meta_diff σ m | Con l ps => Keep l (map (substitute σ) ps) end.

(** The changes that [d] makes where [p] has a metavariable. *)
Fixpoint changes (p : pattern) (d : diff) : list (nat * diff) :=
  match p, d with
  | Meta m, _ => if is_identity d then [] else [(m, d)]
  | Con _ ps, Keep _ ds => concat (map2 changes ps ds)
  | _, _ => []
  end.

(** Whether [d] is [σ p] wherever it is not the identity. *)
Fixpoint agrees (σ : substitution) (p : pattern) (d : diff) : bool :=
  is_identity d ||
  match p, d with
  | Meta m, _ => if diff_eq_dec (meta_diff σ m) d then true else false
  | Con l ps, Keep l' ds => if label_eq_dec l l' then forallb2 (agrees σ) ps ds else false
  | _, _ => false
  end.

(** Each metavariable gets the first change found for it, or else the identity. *)
Definition candidate (θ : instance) (found : list (nat * diff)) : substitution :=
  map_from (fun m A =>
    match find (fun change => fst change =? m) found with
    | Some (_, d) => d
    | None => identity A
    end) 0 θ.

(** The [σ] that starts at [θ] and with which each diff agrees at its pattern. *)
Definition unify (θ : instance) (ps : list pattern) (ds : list diff) : option substitution :=
  let σ := candidate θ (concat (map2 changes ps ds)) in
  if forallb2 (agrees σ) ps ds then Some σ else None.

(** What is left of [σ p] once [arrived] has happened: [σ] at just those occurrences of a
    metavariable where [arrived] is the identity. *)
Fixpoint reflection (σ : substitution) (p : pattern) (arrived : diff) : diff :=
  match p, arrived with
  | Meta m, _ => if is_identity arrived then meta_diff σ m else identity (target arrived)
  | Con l ps, Keep _ ds => Keep l (map2 (reflection σ) ps ds)
  | _, _ => identity (target arrived)
  end.

Definition unless_idle (b : boundary) (t : term) : term := if is_idle b then t else Bounded b t.

(** The boundary of [↓{tⱼ}[σ sⱼ]], where [σ Γ] is [Δ]. *)
Definition sent (f : form) (σ : substitution) (Δ : context_diff) (seeks : bool) (j : nat) :=
  Boundary (if seeks && (j =? 0) then Seek else Fall)
    (extend_all (map (substitute σ) (binders_over f j)) Δ)
    (substitute σ (child_type f j)).

(** [↓{r t₁ … tₙ}[σ s]  ⇝  ↑{r ↓{t₁}[σ s₁] … ↓{tₙ}[σ sₙ]}[the reflection in s]] *)
Definition propagate_down (L : language) (b : boundary) h θ (ts : list term) : option term :=
  let f := form_of L h in
  let seeks := is_seek (role_of b) in
  match unify θ [conclusion f] [diff_of b] with
  | Some σ =>
      let send j := Bounded (sent f σ (context_of b) (seeks && applies h) j) in
      let reflected := reflection σ (conclusion f) (diff_of b) in
      Some (unless_idle (Boundary (if seeks then Rise else Echo) [] reflected)
              (Node h (map target σ) (map_from send 0 ts)))
  | None => None
  end.

(** What a boundary that leaves child [i] says: [σ], [σ Γ], and the reflection in [sᵢ]. *)
Definition arrival (f : form) (θ : instance) (i : nat) (b : boundary)
    : option (substitution * context_diff * boundary) :=
  let bound := binders_over f i in
  match split_binders (map (instantiate θ) bound) (context_of b) with
  | Some (own, Δ) =>
      match unify θ (child_type f i :: bound) (diff_of b :: own) with
      | Some σ =>
          Some (σ, Δ, Boundary Fall (extend_all (map2 (reflection σ) bound own) [])
                        (reflection σ (child_type f i) (diff_of b)))
      | None => None
      end
  | None => None
  end.

(** [r t₁ … ↑{tᵢ}[σ sᵢ] … tₙ  ⇝
     ↑{r ↓{t₁}[σ s₁] … ↓{tᵢ}[the reflection in sᵢ] … ↓{tₙ}[σ sₙ]}[σ s]] *)
Definition propagate_up (L : language) (parent : frame) (b : boundary) (t : term) : option term :=
  let 'Frame h θ before after := parent in
  let f := form_of L h in
  let i := length before in
  match arrival f θ i b with
  | Some (σ, Δ, reflected) =>
      let send j := Bounded (sent f σ Δ (is_app h && negb (is_identity (diff_of b))) j) in
      Some (Bounded (Boundary (role_of b) Δ (substitute σ (conclusion f)))
              (Node h (map target σ)
                 (map_from send 0 before ++ unless_idle reflected t :: map_from send (S i) after)))
  | None => None
  end.
