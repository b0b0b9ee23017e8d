(** The result of a state, as a function: innermost boundaries first.

    The _value_ of a term is what it becomes by itself, before anything around it is known: a term
    without boundaries, inside the up boundaries that still want to leave it. The form around it
    then decides what they do. On a spine they go on; anywhere else an echo stops. *)

From Pantograph Require Export Facts.Repaired Confluence.Recursion.

Inductive task :=
| Eval (t : term)                     (* the value of a term *)
| Cross (b : boundary) (v : term)     (* of a boundary around a value *)
| Shift (Δ : context_diff) (v : term) (* of a down boundary without a type diff around a value *)
| Close (v : term)                    (* of a value whose echoes must stop *)
| Settle (spine : bool) (v : term)    (* of a child: [Close], unless it is on a spine *)
| Join (h : head) (θ : instance) (vs : list term)  (* of a form over values *)
| Lift (h : head) (θ : instance) (vs : list term). (* of a form over settled values *)

(** The first child that has a boundary at its root, and its siblings. *)
Fixpoint first_bounded (vs : list term) : option (list term * boundary * term * list term) :=
  match vs with
  | [] => None
  | Bounded b v :: after => Some ([], b, v, after)
  | u :: vs =>
      option_map (fun '(before, b, v, after) => (u :: before, b, v, after)) (first_bounded vs)
  end.

(** The context diff of child [j]. *)
Definition under (L : language) (h : head) (θ : instance) (Δ : context_diff) (j : nat) :=
  context_of (sent (form_of L h) (map identity θ) Δ false j).

Definition is_live_echo (b : boundary) : bool :=
  is_echo (role_of b) && is_nil (context_of b) && negb (is_identity (diff_of b)).

Notation "'let*' x ':=' q 'in' k" := (Then q (fun x => k)) (at level 200, x name).

Definition body (L : language) (q : task) : @program task term :=
  match q with
  | Eval (Var i) => Return (Var i)
  | Eval (Bounded b t) => let* v := Eval t in Call (Cross b v)
  | Eval (Node h θ ts) => Each (fun _ => Eval) 0 ts (fun vs => Call (Join h θ vs))

  | Cross b v =>
      if is_idle b then Return v
      else if is_up (role_of b) then Return (Bounded b v)
      else if is_identity (diff_of b) then Call (Shift (context_of b) v)
      else let* u := Close v in
           match next L repaired (Site [] b u) with Some t => Call (Eval t) | None => Fail end

  | Shift Δ (Var i) =>
      match fate_of Δ i with
      | Kept j => Return (Var j)
      | Retyped j δ => Return (unless_idle (Boundary Echo [] δ) (Var j))
      | Removed x A => Return (Node (Free x) [A] [])
      end
  | Shift Δ (Bounded b v) =>
      if is_live_echo b then let* w := Shift Δ v in Return (Bounded b w) else Fail
  | Shift Δ (Node h θ us) =>
      match captured Δ (Node h θ us) with
      | Some j => Return (Var j)
      | None => Each (fun j => Shift (under L h θ Δ j)) 0 us (fun ws => Call (Join h θ ws))
      end

  | Close (Bounded b v) =>
      match is_echo (role_of b), stop b with
      | true, Stay h θ others b' =>
          let* joined := Join h θ (v :: others) in let* w := Cross b' joined in Call (Close w)
      | _, _ => Return (Bounded b v)
      end
  | Close v => Return v

  | Settle spine v => if spine then Return v else Call (Close v)

  | Join h θ vs => Each (fun j => Settle (on_spine h j)) 0 vs (fun us => Call (Lift h θ us))

  | Lift h θ us =>
      match first_bounded us with
      | None => Return (Node h θ us)
      | Some (before, b, v, after) =>
          match up_move L h θ (length before) b with
          | Stay h' θ' others b' =>
              let* joined := Join h' θ' (v :: others) in
              let* w := Cross b' joined in
              Call (Join h θ (before ++ w :: after))
          | Back b' => let* w := Cross b' v in Call (Join h θ (before ++ w :: after))
          | Leave h' θ' send reflected b' =>
              Each (fun j => Cross (send j)) 0 before (fun before' =>
              Each (fun j => Cross (send j)) (S (length before)) after (fun after' =>
              let* w := Cross reflected v in
              let* joined := Join h' θ' (before' ++ w :: after') in
              Call (Cross b' joined)))
          end
      end
  end.

Definition answers (L : language) : task -> term -> Prop := computes (body L).

(** The result of a state: its value, with the echoes at its root stopped. *)
Definition results_in (L : language) (state result : term) : Prop :=
  exists v, answers L (Eval state) v /\ answers L (Close v) result.
