(** The paper's six examples meet the hypotheses of the theorems, and end as the paper says. *)

From Coq Require Import ZArith.
From Pantograph Require Import Examples.Syntax Executable.Run Executable.TypeCheckCorrect.

Definition edits_to (before : written) (e : edit) (after : written) : Prop :=
  table_ok core = true /\ is_program core (closed before) /\ fits core (closed before) e /\
  exists last, reaches core repaired (set_up core repaired (closed before) e) last /\
               finished core repaired last (closed after).

Ltac by_running :=
  split; [exact Core.table_passes |];
  split; [apply check_program_correct; vm_compute; reflexivity |];
  split; [apply check_fit_correct; vm_compute; reflexivity |];
  eexists; split; [apply (after_steps_reaches _ _ (repeat 0 1000)) |];
  split; vm_compute; reflexivity.

Definition x : name := 1.
Definition y : name := 2.
Definition f : name := 3.
Definition l : name := 4.
Definition h : name := 5.
Definition t : name := 6.
Definition map : name := 7.

Example section_4 :
  edits_to (fun_ x Int (var x) @ integer 10)
    (Insert [1] (under_fun y Bool Int))
    (fun_ x (Bool --> Int) (var x @ hole Bool) @ fun_ y Bool (integer 10)).
Proof. by_running. Qed.

(** * §3 *)

(** [fun l : List Bool => match l with | nil => nil | cons h t => cons first (rest t)] *)
Definition mapping (A : tree) (first rest : written) : written :=
  fun_ l (List Bool) (match_ (var l) (nil_ A) h t (cons_ A @ first @ (rest @ var t))).

Definition booleans : written := cons_ Bool @ true_ @ (cons_ Bool @ false_ @ nil_ Bool).

Example add_a_parameter :
  edits_to
    (let_ map (List Bool --> List Bool) (mapping Bool (not_ @ var h) (var map))
       (var map @ booleans))
    (Insert [0] (under_fun f (Bool --> Bool) (List Bool --> List Bool)))
    (let_ map ((Bool --> Bool) --> List Bool --> List Bool)
       (fun_ f (Bool --> Bool) (mapping Bool (not_ @ var h) (var map @ hole (Bool --> Bool))))
       (var map @ hole (Bool --> Bool) @ booleans)).
Proof. by_running. Qed.

Definition map_not : written :=
  let_ map ((Bool --> Bool) --> List Bool --> List Bool)
    (fun_ f (Bool --> Bool) (mapping Bool (var f @ var h) (var map @ var f)))
    (var map @ not_ @ booleans).

Example add_a_parameter_to_the_mapped_function :
  edits_to map_not
    (Annotate [0] (Plus (Param Int) (identity (Bool --> Bool))))
    (let_ map ((Int --> Bool --> Bool) --> List Bool --> List Bool)
       (fun_ f (Int --> Bool --> Bool) (mapping Bool (var f @ hole Int @ var h) (var map @ var f)))
       (var map @ fun_ blank Int not_ @ booleans)).
Proof. by_running. Qed.

Example delete_a_parameter :
  edits_to map_not
    (Delete [0] [0])
    (let_ map (List Bool --> List Bool)
       (mapping Bool (free f (Bool --> Bool) @ var h) (var map @~ free f (Bool --> Bool)))
       (var map @~ not_ @ booleans)).
Proof. by_running. Qed.

Definition map_with_errors : written :=
  let_ map ((Bool --> Int) --> List Bool --> List Bool)
    (fun_ f (Bool --> Int) (mapping Bool (error (var f @ var h) Bool) (var map @ var f)))
    (var map @ error not_ (Bool --> Int) @ booleans).

Example replace_a_type :
  edits_to map_not (Annotate [0] (Keep LArrow [identity Bool; Replace Bool Int])) map_with_errors.
Proof. by_running. Qed.

Example delete_the_error_boundary :
  edits_to map_with_errors
    (Delete [0; 0; 0; 2; 0; 1] [0])
    (let_ map ((Bool --> Int) --> List Bool --> List Int)
       (fun_ f (Bool --> Int) (mapping Int (var f @ var h) (var map @ var f)))
       (error (var map @ error not_ (Bool --> Int) @ booleans) (List Bool))).
Proof. by_running. Qed.
