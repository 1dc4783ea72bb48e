(** The fixed-time sampler, bit for bit as in laplace_coins.cpp. The value is 0, or else a fair sign
    times 1 + [reduce] G, for a geometric G made of a high part and some binary digits. Each part is
    drawn by inversion as in the fast sampler, but the first words of all parts are read at once. *)
From Sidehush Require Export FastSampler.
Open Scope Z_scope.

Definition word_prefix_bits : nat := 127.

(** A 128-bit word: the prefix, and then a spare bit. *)
Definition read_word : sampler (Z * bool) :=
  do prefix <- read_bits word_prefix_bits 0; ReadBit (fun spare => Return (prefix, spare)).

Fixpoint read_prefixes (count : nat) : sampler (list Z) :=
  match count with
  | O => Return []
  | S fewer => do word <- read_word; do later <- read_prefixes fewer; Return (fst word :: later)
  end.

(** Short of a tie, this reads no bit. *)
Definition settle (fuel : nat) (floor : floors) (prefix : Z) : sampler Z :=
  loop fuel (search_turn floor) (word_prefix_bits, prefix, 0).

Fixpoint append_bits (fuel : nat) (bit_floors : nat -> floors) (count : nat) (prefixes : list Z)
    (high : Z) : sampler Z :=
  match count with
  | O => Return high
  | S place =>
      do bit <- settle fuel (bit_floors place) (hd 0 prefixes);
      append_bits fuel bit_floors place (tl prefixes) (2 * high + bit)
  end.

Definition signed (nonzero : Z) (negative : bool) (beyond : Z) : Z :=
  if nonzero =? 0 then 0 else if negative then - (1 + beyond) else 1 + beyond.

Definition fixed_time_laplace (fuel : nat) (nonzero_floors high_floors : floors)
    (bit_floors : nat -> floors) (bits : nat) (reduce : Z -> Z) : sampler Z :=
  do first_word <- read_word;
  do high_word <- read_word;
  do low_prefixes <- read_prefixes bits;
  do nonzero <- settle fuel nonzero_floors (fst first_word);
  do high <- settle fuel high_floors (fst high_word);
  do geometric <- append_bits fuel bit_floors bits low_prefixes high;
  Return (signed nonzero (snd first_word) (reduce geometric)).

(** The [reduce] of the truncated law; that of the others is the identity. *)
Definition below_bound (bound geometric : Z) : Z := geometric mod Z.max 1 bound.
