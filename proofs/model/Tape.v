(** A mechanism is a function of its input and of a tape of integer noise. *)
From Coq Require Export Bool List ZArith.
Export ListNotations.

Definition tape := list Z.

(** The next value of a tape, and the tape after it. The theorems supply tapes that never run out. *)
Definition next (noise : tape) : Z := match noise with [] => 0 | value :: _ => value end.
Definition rest (noise : tape) : tape := match noise with [] => [] | _ :: later => later end.
