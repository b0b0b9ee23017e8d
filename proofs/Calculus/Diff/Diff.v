(** The category of diffs (§5.2). *)

From Pantograph Require Export Calculus.Tree.

(** [d ::= l d… | +c[d] | -c[d] | (s / s)] *)
Inductive diff :=
| Keep (l : label) (children : list diff)
| Plus (c : tree_step) (d : diff)
| Minus (c : tree_step) (d : diff)
| Replace (from to : tree).

(** [id_s] *)
Fixpoint identity (s : tree) : diff :=
  let 'Tree l children := s in Keep l (map identity children).

(** Whether the diff has no [+], [-] or replacement. [(Int / Int)] is not the identity. *)
Fixpoint is_identity (d : diff) : bool :=
  match d with Keep _ ds => forallb is_identity ds | _ => false end.

(** [d.1] *)
Fixpoint source (d : diff) : tree :=
  match d with
  | Keep l ds => Tree l (map source ds)
  | Plus _ d => source d
  | Minus c d => plug_tree c (source d)
  | Replace s _ => s
  end.

(** [d.2] *)
Fixpoint target (d : diff) : tree :=
  match d with
  | Keep l ds => Tree l (map target ds)
  | Plus c d => plug_tree c (target d)
  | Minus _ d => target d
  | Replace _ s => s
  end.

(** [flip d] (§5.3), which goes from [d.2] to [d.1]. *)
Fixpoint flip (d : diff) : diff :=
  match d with
  | Keep l ds => Keep l (map flip ds)
  | Plus c d => Minus c (flip d)
  | Minus c d => Plus c (flip d)
  | Replace s s' => Replace s' s
  end.

(** [(s / s')], pushed inside the labels that its sides share. *)
Fixpoint narrow_replace (s s' : tree) : diff :=
  let 'Tree l ss := s in
  let 'Tree l' ss' := s' in
  if label_eq_dec l l' then
    if length ss =? length ss' then Keep l (map2 narrow_replace ss ss') else Replace s s'
  else Replace s s'.

(** The [narrow] repair. *)
Fixpoint narrow (d : diff) : diff :=
  match d with
  | Keep l ds => Keep l (map narrow ds)
  | Plus c d => Plus c (narrow d)
  | Minus c d => Minus c (narrow d)
  | Replace s s' => narrow_replace s s'
  end.

(** The [A] and [δ] of [+[A -> [δ]]]. *)
Definition added_parameter (d : diff) : option (tree * diff) :=
  match d with Plus c δ => option_map (fun A => (A, δ)) (as_parameter c) | _ => None end.

(** The [A] and [δ] of [-[A -> [δ]]]. *)
Definition removed_parameter (d : diff) : option (tree * diff) :=
  match d with Minus c δ => option_map (fun A => (A, δ)) (as_parameter c) | _ => None end.

Fixpoint diff_eq_dec (d d' : diff) : {d = d'} + {d <> d'}.
Proof.
  decide equality;
    first [apply (list_eq_dec diff_eq_dec) | apply label_eq_dec | apply tree_step_eq_dec
          | apply tree_eq_dec].
Defined.
