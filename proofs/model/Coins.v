(** Programs that read fair bits, and how they run on a tape of zeros and ones. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

Inductive sampler (A : Type) : Type :=
| Return (value : A)
| ReadBit (continue : bool -> sampler A)
| OutOfFuel.
Arguments Return {A}.
Arguments ReadBit {A}.
Arguments OutOfFuel {A}.

(** The value and the unread bits; nothing if the tape or the fuel runs out. *)
Fixpoint run {A} (program : sampler A) (bits : tape) : option (A * tape) :=
  match program, bits with
  | Return value, _ => Some (value, bits)
  | ReadBit continue, bit :: later => run (continue (bit =? 1)) later
  | _, _ => None
  end.

Fixpoint bind {A B} (program : sampler A) (continue : A -> sampler B) : sampler B :=
  match program with
  | Return value => continue value
  | ReadBit branch => ReadBit (fun bit => bind (branch bit) continue)
  | OutOfFuel => OutOfFuel
  end.

Notation "'do' x <- program ; continue" := (bind program (fun x => continue))
  (at level 200, x pattern, program at level 100, continue at level 200).

Inductive turn (State A : Type) : Type := Again (state : State) | Done (value : A).
Arguments Again {State A}.
Arguments Done {State A}.

(** A [while] loop that is cut off after [fuel] turns. The theorems let the fuel grow without bound. *)
Fixpoint loop {State A} (fuel : nat) (body : State -> sampler (turn State A)) (state : State)
    : sampler A :=
  match fuel with
  | O => OutOfFuel
  | S less =>
      do outcome <- body state;
      match outcome with Again state' => loop less body state' | Done value => Return value end
  end.

(** Appends [width] bits to [prefix], most significant first. *)
Fixpoint read_bits (width : nat) (prefix : Z) : sampler Z :=
  match width with
  | O => Return prefix
  | S less => ReadBit (fun bit => read_bits less (2 * prefix + Z.b2z bit))
  end.
