(** The repaired rules as a relation on redexes, without their precedence and without the side
    conditions that only choose between rules. Every step is one of these ([step_contracts]), which
    is all that preservation and termination need to know. *)

From Pantograph Require Export Calculus.Interpreter.

(** Whether child [i] of this form is one that an echo can leave. *)
Definition on_spine (h : head) (i : nat) : bool := (applies h || is_error h) && (i =? 0).

Section Contracts.
  Variable L : language.

  (** A down boundary on a variable or a form, and what takes its place. *)
  Inductive descends : boundary -> term -> term -> Prop :=
  | by_delete_app r Δ A δ θ f inserted :
      descends (Boundary r Δ (Plus (Param A) δ)) (Node App θ [f; Node (Hole inserted) [A] []])
        (Bounded (Boundary r Δ (Keep LArrow [identity A; δ])) f)
  | by_insert_abs r Δ A δ t :
      descends (Boundary r Δ (Plus (Param A) δ)) t
        (Node (Fun blank) [A; target δ] [fall (Add blank A :: Δ) δ t])
  | by_delete_abs r Δ A δ x θ t :
      descends (Boundary r Δ (Minus (Param A) δ)) (Node (Fun x) θ [t]) (fall (Remove x A :: Δ) δ t)
  | by_local_to_free r Δ δ i x A :
      is_identity δ = true -> fate_of Δ i = Removed x A ->
      descends (Boundary r Δ δ) (Var i) (Node (Free x) [A] [])
  | by_free_to_local r Δ δ x A j :
      is_identity δ = true -> find_added Δ x A = Some j ->
      descends (Boundary r Δ δ) (Node (Free x) [A] []) (Var j)
  | by_error_down r Δ δ t :
      is_identity δ = false ->
      descends (Boundary r Δ δ) t (Node Error [source δ; target δ] [fall Δ (identity (source δ)) t])
  | by_var_kept r Δ δ i j :
      is_identity δ = true -> fate_of Δ i = Kept j ->
      descends (Boundary r Δ δ) (Var i) (Bounded (Boundary Echo [] δ) (Var j))
  | by_var_retyped r Δ δ i j δ' :
      is_identity δ = true -> fate_of Δ i = Retyped j δ' ->
      descends (Boundary r Δ δ) (Var i) (Bounded (Boundary Echo [] δ') (Var j))
  | by_var_sought Δ δ i j :
      is_identity δ = false -> fate_of Δ i = Kept j ->
      descends (Boundary Seek Δ δ) (Var i)
        (Bounded (Boundary Rise (retype Δ i δ) (identity (target δ))) (Var j))
  | by_propagate_down b h θ ts result :
      (if is_identity (diff_of b) then captured (context_of b) (Node h θ ts) = None
       else h = App -> role_of b = Fall -> is_neutral L repaired (Node h θ ts) = false) ->
      propagate_down L b h θ ts = Some result ->
      descends b (Node h θ ts) result.

  (** An up boundary that steps without leaving its place, and what takes that place. *)
  Inductive stays : boundary -> term -> term -> Prop :=
  | by_insert_app r Δ A δ t :
      stays (Boundary r Δ (Plus (Param A) δ)) t
        (Bounded (Boundary r Δ δ) (Node App [A; target δ] [t; Node (Hole true) [A] []]))
  | by_error_up r Δ δ t :
      is_identity δ = false ->
      stays (Boundary r Δ δ) t
        (Bounded (Boundary r Δ (identity (source δ))) (Node Error [target δ; source δ] [t]))
  | by_fallthrough_context r Δ δ t :
      is_identity δ = true ->
      stays (Boundary r Δ δ) t (fall (flip_context Δ) δ t).

  (** An up boundary that leaves the form around it, and what takes the place of that form. *)
  Inductive leaves : frame -> boundary -> term -> term -> Prop :=
  | by_displace_app θ after r Δ A δ t :
      leaves (Frame App θ [] after) (Boundary r Δ (Minus (Param A) δ)) t
        (Bounded (Boundary r Δ δ)
           (Node Commented [target δ; A] (t :: map (fall Δ (identity A)) after)))
  | by_propagate_up f b t result :
      (role_of b = Echo -> is_identity (diff_of b) = false ->
       on_spine (frame_head f) (position f) = true) ->
      propagate_up L f b t = Some result ->
      leaves f b t result.

  Inductive contracts : term -> term -> Prop :=
  | by_identity b t :
      is_idle b = true -> contracts (Bounded b t) t
  | by_descending b t result :
      is_up (role_of b) = false -> is_idle b = false ->
      is_bounded t = false -> function_has_boundary t = false ->
      (is_identity (diff_of b) = false -> has_boundary t = false) ->
      descends b t result -> contracts (Bounded b t) result
  | by_interchange r Δ δ r' δ' t :
      is_up r = false -> Δ <> [] -> is_identity δ = true -> is_up r' = true ->
      contracts (Bounded (Boundary r Δ δ) (Bounded (Boundary r' [] δ') t))
        (Bounded (Boundary r' [] δ') (Bounded (Boundary r Δ (identity (target δ'))) t))
  | by_staying b t result :
      is_up (role_of b) = true -> is_idle b = false ->
      stays b t result -> contracts (Bounded b t) result
  | by_leaving f b t result :
      is_up (role_of b) = true -> is_idle b = false ->
      leaves f b t result -> contracts (fill f (Bounded b t)) result.
End Contracts.
