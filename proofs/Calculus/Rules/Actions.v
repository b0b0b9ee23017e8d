(** What each step rule of §5.5 does to a boundary, if its left side matches. *)

From Pantograph Require Export Calculus.Rules.Propagate Calculus.Rules.Conditions.

(** What takes the place of the boundary, or of the form around it. *)
Inductive contractum := Here (t : term) | Parent (t : term).

Definition action := site -> option contractum.

Definition fall (Δ : context_diff) (δ : diff) : term -> term := Bounded (Boundary Fall Δ δ).

(** * Propagation rules *)

Definition do_propagate_down (L : language) : action := fun '(Site _ b t) =>
  match t with Node h θ ts => option_map Here (propagate_down L b h θ ts) | _ => None end.

Definition do_propagate_up (L : language) : action := fun '(Site above b t) =>
  match above with InForm f :: _ => option_map Parent (propagate_up L f b t) | _ => None end.

(** [↓{x}[Δ, x : δ ⊢ id]  ⇝  ↑{x}[id ⊢ δ]] *)
Definition do_propagate_var_1 : action := fun '(Site _ (Boundary _ Δ same) t) =>
  match t, is_identity same with
  | Var i, true =>
      match fate_of Δ i with
      | Kept j => Some (Here (Bounded (Boundary Echo [] same) (Var j)))
      | Retyped j δ => Some (Here (Bounded (Boundary Echo [] δ) (Var j)))
      | Removed _ _ => None
      end
  | _, _ => None
  end.

(** [↓{x}[Δ, x : id ⊢ δ]  ⇝  ↑{x}[Δ, x : δ ⊢ id]] *)
Definition do_propagate_var_2 : action := fun '(Site _ (Boundary _ Δ δ) t) =>
  match t with
  | Var i =>
      match fate_of Δ i with
      | Kept j => Some (Here (Bounded (Boundary Rise (retype Δ i δ) (identity (target δ))) (Var j)))
      | _ => None
      end
  | _ => None
  end.

(** * Alteration rules *)

(** [↓{t}[Δ ⊢ +[A -> [δ]]]  ⇝  fun _ : A => ↓{t}[+[Δ, _ : A] ⊢ δ]] *)
Definition do_insert_abs : action := fun '(Site _ (Boundary _ Δ d) t) =>
  match added_parameter d with
  | Some (A, δ) => Some (Here (Node (Fun blank) [A; target δ] [fall (Add blank A :: Δ) δ t]))
  | None => None
  end.

Definition as_fun (t : term) : option (name * term) :=
  match t with Node (Fun x) _ [body] => Some (x, body) | _ => None end.

(** [↓{fun x : A => t}[Δ ⊢ -[A -> [δ]]]  ⇝  ↓{t}[-[Δ, x : A] ⊢ δ]] *)
Definition do_delete_abs_down : action := fun '(Site _ (Boundary _ Δ d) t) =>
  match removed_parameter d, as_fun t with
  | Some (A, δ), Some (x, body) => Some (Here (fall (Remove x A :: Δ) δ body))
  | _, _ => None
  end.

(** [fun x : A => ↑{t}[Δ, x : id ⊢ +[A -> [δ]]]  ⇝  ↑{↓{t}[-[Δ, x : A] ⊢ id]}[Δ ⊢ A -> δ]] *)
Definition do_delete_abs_up : action := fun '(Site above (Boundary r Δx d) t) =>
  match above, added_parameter d, hd Same Δx with
  | InForm (Frame (Fun x) θ _ _) :: _, Some (A, δ), Same =>
      if tree_eq_dec (meta θ 0) A then
        Some (Parent (Bounded (Boundary r (tl Δx) (Keep LArrow [identity A; δ]))
                        (fall (Remove x A :: tl Δx) (identity (target d)) t)))
      else None
  | _, _, _ => None
  end.

(** [↑{t}[Δ ⊢ +[A -> [δ]]]  ⇝  ↑{t ?}[Δ ⊢ δ]] *)
Definition do_insert_app : action := fun '(Site _ (Boundary r Δ d) t) =>
  match added_parameter d with
  | Some (A, δ) =>
      Some (Here (Bounded (Boundary r Δ δ) (Node App [A; target δ] [t; Node (Hole true) [A] []])))
  | None => None
  end.

(** [↑{t₁}[Δ ⊢ -[A -> [δ]]] t₂  ⇝  ↑{t₁ ~↓{t₂}[Δ ⊢ id]}[Δ ⊢ δ]]. What is [after] the function is
    just [t₂]. *)
Definition do_displace_app : action := fun '(Site above (Boundary r Δ d) t) =>
  match above, removed_parameter d with
  | InForm f :: _, Some (A, δ) =>
      if is_applied f then
        Some (Parent (Bounded (Boundary r Δ δ)
                        (Node Commented [target δ; A] (t :: map (fall Δ (identity A)) (after f)))))
      else None
  | _, _ => None
  end.

(** The [f] of [f (? : A)]. *)
Definition applied_to_hole (t : term) (A : tree) : option term :=
  match t with
  | Node App _ [f; Node (Hole _) [B] []] => if tree_eq_dec B A then Some f else None
  | _ => None
  end.

(** [↓{t ?}[Δ ⊢ +[A -> [δ]]]  ⇝  ↓{t}[Δ ⊢ A -> δ]] *)
Definition do_delete_app : action := fun '(Site _ (Boundary r Δ d) t) =>
  match added_parameter d with
  | Some (A, δ) =>
      option_map (fun f => Here (Bounded (Boundary r Δ (Keep LArrow [identity A; δ])) f))
        (applied_to_hole t A)
  | None => None
  end.

(** [↓{x}[-[Δ, x : A] ⊢ id]  ⇝  ($x : A)] *)
Definition do_local_to_free : action := fun '(Site _ (Boundary _ Δ δ) t) =>
  match t, is_identity δ with
  | Var i, true =>
      match fate_of Δ i with Removed x A => Some (Here (Node (Free x) [A] [])) | _ => None end
  | _, _ => None
  end.

(** The variable that [t] becomes, if it is a free variable that [Δ] binds. *)
Definition captured (Δ : context_diff) (t : term) : option nat :=
  match t with Node (Free x) [A] [] => find_added Δ x A | _ => None end.

(** [↓{($x : A)}[+[Δ, x : A] ⊢ id]  ⇝  x] *)
Definition do_free_to_local : action := fun '(Site _ (Boundary _ Δ δ) t) =>
  if is_identity δ then option_map (fun j => Here (Var j)) (captured Δ t) else None.

(** * Diff boundary rules *)

(** [{t}[id ⊢ id]  ⇝  t], in either direction. *)
Definition do_identity : action := fun '(Site _ b t) => if is_idle b then Some (Here t) else None.

(** [↓{↑{t}[id ⊢ δ]}[Δ ⊢ id]  ⇝  ↑{↓{t}[Δ ⊢ id]}[id ⊢ δ]] *)
Definition do_interchange_1 : action := fun '(Site _ (Boundary r Δ same) t) =>
  match t with
  | Bounded up t =>
      if is_identity same && is_up (role_of up) && is_nil (context_of up) then
        Some (Here (Bounded up (Bounded (Boundary r Δ (identity (target (diff_of up)))) t)))
      else None
  | _ => None
  end.

(** [↓{↑{t}[Δ ⊢ id]}[id ⊢ δ]  ⇝  ↑{↓{t}[id ⊢ δ]}[Δ ⊢ id]] *)
Definition do_interchange_2 : action := fun '(Site _ down t) =>
  match t with
  | Bounded (Boundary r Δ same) t =>
      if is_nil (context_of down) && is_up r && is_identity same then
        Some (Here (Bounded (Boundary r Δ (identity (target (diff_of down)))) (Bounded down t)))
      else None
  | _ => None
  end.

(** [↓{t}[Δ ⊢ δ]  ⇝  { ↓{t}[Δ ⊢ id] : δ.1 / δ.2 }] *)
Definition do_error_down : action := fun '(Site _ (Boundary _ Δ δ) t) =>
  Some (Here (Node Error [source δ; target δ] [fall Δ (identity (source δ)) t])).

(** [↑{t}[Δ ⊢ δ]  ⇝  ↑{{ t : δ.2 / δ.1 }}[Δ ⊢ id]] *)
Definition do_error_up : action := fun '(Site _ (Boundary r Δ δ) t) =>
  Some (Here (Bounded (Boundary r Δ (identity (source δ))) (Node Error [target δ; source δ] [t]))).

(** [↑{t}[Δ ⊢ id]  ⇝  ↓{t}[flip Δ ⊢ id]]. Not in the paper: a language file may bind a variable
    at a type such as [Int -> A], which cannot take every change. *)
Definition do_fallthrough_context : action := fun '(Site _ (Boundary _ Δ δ) t) =>
  if is_identity δ then Some (Here (fall (flip_context Δ) δ t)) else None.
