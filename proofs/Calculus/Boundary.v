(** Diff boundaries (§5.3). *)

From Pantograph Require Export Calculus.Diff.Context.

(** Where a boundary was born. It fixes the direction. *)
Inductive role :=
| Rise  (* up and up-like: from the edit, or from a seek that reached a variable or a built-in *)
| Seek  (* down and up-like: sent by an argument to its function *)
| Echo  (* up and down-like: from a variable whose type changed, or a reflected fall *)
| Fall. (* down and down-like: every other down boundary *)

Definition is_up (r : role) : bool := match r with Rise | Echo => true | _ => false end.
Definition is_up_like (r : role) : bool := match r with Rise | Seek => true | _ => false end.
Definition is_seek (r : role) : bool := match r with Seek => true | _ => false end.
Definition is_echo (r : role) : bool := match r with Echo => true | _ => false end.
Definition is_fall (r : role) : bool := match r with Fall => true | _ => false end.

(** [↓{…}[Δ ⊢ δ]] or [↑{…}[Δ ⊢ δ]]. *)
Record boundary := Boundary { role_of : role; context_of : context_diff; diff_of : diff }.

(** Whether both diffs are the identity. *)
Definition is_idle (b : boundary) : bool := is_nil (context_of b) && is_identity (diff_of b).

Definition carries_type_down (b : boundary) : bool :=
  negb (is_up (role_of b)) && negb (is_identity (diff_of b)).
