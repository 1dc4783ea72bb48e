(** Message padding. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

(** Every padding law is this function; the laws differ in the shift and in the noise. *)
Definition padded_length (length shift noise : Z) : Z := length + Z.max 0 (shift + noise).

Definition pad (shift length : Z) (noise : tape) : Z := padded_length length shift (next noise).
