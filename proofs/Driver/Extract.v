(** What is extracted to OCaml. Numbers stay as Coq defines them: only booleans, options, pairs and
    lists become OCaml's own. *)

From Coq Require Import Extraction ExtrOcamlBasic.
From Pantograph Require Import Executable.TypeCheck Executable.Normalise.
From Pantograph Require Languages.Core Languages.Pairs Languages.Sums.

Definition core := Core.table.
Definition pairs := Pairs.table.
Definition sums := Sums.table.

Extraction "model.ml"
  core pairs sums table_ok check check_program check_fit
  compose flip narrow set_up steps finish normalise.
