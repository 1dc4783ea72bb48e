(** The fast sampler, bit for bit as in laplace_tables.cpp and inversion.cpp. The magnitude is made
    of a top part and some base-128 digits. Each is drawn by inverting S(j) = Pr[part > j] at a
    uniform real number, of which only as many bits are read as it takes. *)
From Sidehush Require Export Coins.
Open Scope Z_scope.

(** [floors width j] is floor(2^width * S(j)). It is all that the C++ takes from MPFR. *)
Definition floors := nat -> Z -> Z.

Definition prefix_bits : nat := 15.
Definition round_bits : nat := 112.

(** The least k whose floor is below the bits read so far. A tie reads more bits.
    The C++ look-up table holds the result of every search that ends without a tie. *)
Definition search_turn (floor : floors) (state : nat * Z * Z) : sampler (turn (nat * Z * Z) Z) :=
  let '(width, prefix, k) := state in
  match floor width k ?= prefix with
  | Lt => Return (Done k)
  | Gt => Return (Again (width, prefix, k + 1))
  | Eq => do longer <- read_bits round_bits prefix; Return (Again ((width + round_bits)%nat, longer, k))
  end.

(** A part starts on a 16-bit word: the prefix, and then a spare bit. *)
Definition draw_part (fuel : nat) (floor : floors) : sampler (Z * bool) :=
  do prefix <- read_bits prefix_bits 0;
  ReadBit (fun spare =>
    do part <- loop fuel (search_turn floor) (prefix_bits, prefix, 0); Return (part, spare)).

(** Appends [count] digits to [high], the highest first. *)
Fixpoint append_digits (fuel : nat) (digit_floors : nat -> floors) (count : nat) (high : Z) : sampler Z :=
  match count with
  | O => Return high
  | S place =>
      do (digit, _) <- draw_part fuel (digit_floors place);
      append_digits fuel digit_floors place (128 * high + digit)
  end.

Definition fast_laplace (fuel : nat) (top_floors : floors) (digit_floors : nat -> floors) (digits : nat)
    : sampler Z :=
  do (top, negative) <- draw_part fuel top_floors;
  do below <- append_digits fuel digit_floors digits (top - 1);
  let magnitude := Z.max 0 (below + 1) in
  Return (if negative then - magnitude else magnitude).
