(** Message padding. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

(** Every padding law is this function; the laws differ in the shift and in the noise. *)
Definition padded_length (length shift noise : Z) : Z := length + Z.max 0 (shift + noise).

Definition pad (shift length : Z) (noise : tape) : Z := padded_length length shift (next noise).

(** Several messages, each with a draw of its own. *)
Fixpoint pad_each (shift : Z) (lengths : list Z) (noise : tape) : list Z :=
  match lengths with
  | [] => []
  | length :: later => pad shift length noise :: pad_each shift later (rest noise)
  end.
