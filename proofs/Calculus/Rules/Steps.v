(** The steps that a state can take. *)

From Pantograph Require Export Calculus.Rules.Table.

(** The boundaries of [t], in preorder, where [t] stands in these layers. *)
Fixpoint sites (above : list layer) (t : term) : list site :=
  match t with
  | Var _ => []
  | Bounded b t => Site above b t :: sites (InBoundary b :: above) t
  | Node h θ ts =>
      (fix children (before after : list term) {struct after} :=
         match after with
         | [] => []
         | t :: after =>
             sites (InForm (Frame h θ before after) :: above) t ++ children (before ++ [t]) after
         end) [] ts
  end.

(** The whole state, after the rewrite. *)
Definition rewritten (s : site) (c : contractum) : term :=
  match c with Here t => plug (above s) t | Parent t => plug (tl (above s)) t end.

Section Steps.
  Variables (L : language) (R : rule_set).

  Definition attempt (s : site) (d : definition) : option (rule * term) :=
    if forallb (holds L R s) (conditions d)
    then option_map (fun c => (rule_of d, rewritten s c)) (action_of d s)
    else None.

  (** The step of one boundary: that of the first rule that applies. *)
  Definition step_at (s : site) : option (rule * term) :=
    first_some (attempt s)
      (if is_up (role_of (boundary_of s)) then up_rules L R else down_rules L R).

  (** Every step that a state can take, with the state after it: at most one for each boundary. *)
  Definition steps (state : term) : list (rule * term) :=
    flat_map (fun s => match step_at s with Some step => [step] | None => [] end) (sites [] state).

  (** [state ⇝ next], at any boundary that can step. *)
  Definition step (state next : term) : Prop := exists r, In (r, next) (steps state).

  (** Any number of steps, in any order. *)
  Inductive reaches (state : term) : term -> Prop :=
  | reaches_refl : reaches state state
  | reaches_step next last : step state next -> reaches next last -> reaches state last.
End Steps.
