(** The step rules of §5.5, in order of precedence, with the repairs as switches. *)

From Pantograph Require Export Calculus.Rules.Actions.

(** The twenty step rules, under the paper's names. *)
Inductive rule :=
| PropagateDown | PropagateUp | PropagateVar1 | PropagateVar2
| InsertAbs | DeleteAbsDown | DeleteAbsUp | InsertApp | DisplaceApp | DeleteApp
| LocalToFree | FreeToLocal
| IdentityDown | IdentityUp | Interchange1 | Interchange2
| NeutralErrorDown | NeutralErrorUp | FallthroughErrorDown | FallthroughErrorUp.

(** A step rule as one rule set has it. *)
Record definition := Rule { rule_of : rule; action_of : action; conditions : list condition }.

Definition only_if {A} (switch : bool) (x : A) : list A := if switch then [x] else [].

Section Table.
  Variables (L : language) (R : rule_set).

  (** Under [wait], every rule but Identity needs its boundary to be ready. *)
  Definition waiting (rules : list definition) : list definition :=
    map (fun '(Rule name act when) => Rule name act (only_if (R Wait) Ready ++ when)) rules.

  (** The rules for a down boundary. The first that applies is the one that fires. *)
  Definition down_rules : list definition :=
    Rule IdentityDown do_identity [] :: waiting (
      only_if (R Absorb) (Rule PropagateDown (do_propagate_down L) [TypeChanges; OnError]) ++
      [ Rule DeleteApp do_delete_app [];
        Rule InsertAbs do_insert_abs [];
        Rule DeleteAbsDown do_delete_abs_down [];
        Rule LocalToFree do_local_to_free [];
        Rule FreeToLocal do_free_to_local [];
        Rule NeutralErrorDown do_error_down
          [TypeChanges; if R Roles then IsFall else NotFunction; OnNeutral];
        Rule Interchange1 do_interchange_1 [];
        Rule Interchange2 do_interchange_2 [];
        Rule PropagateVar1 do_propagate_var_1 [];
        Rule PropagateVar2 do_propagate_var_2 [];
        Rule PropagateDown (do_propagate_down L) (only_if (R FreeNeutral) KeepsFreeVariable);
        Rule FallthroughErrorDown do_error_down [TypeChanges; Unblocked] ]).

  (** The rules for an up boundary, likewise. *)
  Definition up_rules : list definition :=
    Rule IdentityUp do_identity [] :: waiting (
      only_if (R Absorb) (Rule PropagateUp (do_propagate_up L) [TypeChanges; ResolvesError]) ++
      only_if (negb (R KeepAbs)) (Rule DeleteAbsUp do_delete_abs_up []) ++
      [ Rule InsertApp do_insert_app (only_if (R InsertAppOnlyApplied) EchoOrApplied);
        Rule DisplaceApp do_displace_app [];
        Rule NeutralErrorUp do_error_up
          [TypeChanges; if R Roles then IsEcho else OnNeutral; NotFunction];
        Rule PropagateUp (do_propagate_up L) [];
        Rule FallthroughErrorUp do_error_up [TypeChanges; Unblocked] ] ++
      only_if (R FallthroughContext) (Rule FallthroughErrorUp do_fallthrough_context [Unblocked])).
End Table.
