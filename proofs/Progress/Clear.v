(** The second invariant: no echo is ever trapped.

    An echo could be stuck in two places: inside a type diff that waits for it in function
    position, where Neutral-Error does not apply, and inside the rise at the root. [clear] says
    that neither happens. It also carries what Lemma 2 needs. *)

From Pantograph Require Export Calculus.Interpreter Invariant.Orderly.

Definition retypes_nothing : context_diff -> Prop :=
  Forall (fun c => match c with Retype _ => False | _ => True end).

(** No echo will come out of the term, except the identity. *)
Fixpoint quiet (t : term) : Prop :=
  match t with
  | Node h _ (function :: _) => applies h = true -> quiet function
  | Bounded b t => is_identity (diff_of b) = true /\ retypes_nothing (context_of b) /\
                   (is_up (role_of b) = true -> context_of b = []) /\ quiet t
  | _ => True
  end.

(** Where a term stands, looking through down boundaries. Inside an up boundary counts as
    [Applied], since Insert-App may make it so. *)
Inductive place := Applied | UnderComment | Elsewhere.

Definition first_place (h : head) : place :=
  match h with App => Applied | Commented => UnderComment | _ => Elsewhere end.

Definition is_keep (d : diff) : bool := match d with Keep _ _ => true | _ => false end.

Section Clear.
  Variable L : language.

  (** What a down boundary with a type diff may hold, in each place. *)
  Definition admits (p : place) (b : boundary) (t : term) : Prop :=
    match p with
    | Elsewhere => True
    | UnderComment => still t
    | Applied =>
        still t /\ is_keep (diff_of b) = true /\
        (role_of b = Fall -> has_boundary t = false /\ is_neutral L repaired t = false)
    end.

  Inductive clear : place -> term -> Prop :=
  | clear_var p i : clear p (Var i)
  | clear_leaf p h θ : clear p (Node h θ [])
  | clear_node p h θ first others :
      clear (first_place h) first -> Forall (clear Elsewhere) others ->
      clear p (Node h θ (first :: others))
  | clear_down p b t :
      is_up (role_of b) = false -> (is_identity (diff_of b) = false -> admits p b t) ->
      clear p t -> clear p (Bounded b t)
  | clear_up p b t :
      is_up (role_of b) = true ->
      (role_of b = Rise -> is_identity (diff_of b) = false -> quiet t) ->
      clear Applied t -> clear p (Bounded b t).
End Clear.
