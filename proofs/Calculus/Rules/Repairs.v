(** The repairs, and the rule sets that they make. [docs/repairs.md] says why each is needed. *)

Inductive repair :=
| Wait        (* a boundary waits for those that could change what it finds *)
| Roles       (* Neutral-Error goes by a boundary's role, not by where it stands *)
| InsertAppOnlyApplied (* Insert-App fires only on an echo, or on a function that is applied *)
| KeepAbs     (* Delete-Abs ↑ is dropped *)
| Builtins    (* a built-in does not head a neutral form *)
| FreeNeutral (* a free variable heads a neutral form, and never changes type *)
| Narrow      (* the replacements in a one-hole context's diff are narrowed *)
| Absorb      (* an error boundary takes a type diff before any alteration rule does *)
| Tidy        (* marks with nothing left to say are removed at the end *)
| FallthroughContext. (* a change that a binder cannot take is sent back *)

Definition rule_set := repair -> bool.

(** The calculus as printed. *)
Definition paper : rule_set := fun _ => false.

(** The calculus with every repair. *)
Definition repaired : rule_set := fun _ => true.
