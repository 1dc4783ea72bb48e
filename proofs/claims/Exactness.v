(** What it means for a sampler to be exact, and what the table samplers are told about their parts. *)
From Sidehush Require Export Probability FixedTimeSampler.
Open Scope R_scope.

Definition coin : law := fun k => (indicator (k =? 0)%Z + indicator (k =? 1)%Z) / 2.

Fixpoint most_bits {A} (program : sampler A) : nat :=
  match program with
  | ReadBit continue => S (Nat.max (most_bits (continue false)) (most_bits (continue true)))
  | _ => O
  end.

(** The probability that [program] returns [value] on a tape of fair bits that is long enough. *)
Definition Pr_returns (program : sampler Z) (value : Z) : R :=
  Pr (repeat coin (most_bits program))
     (fun bits => match run program bits with Some (k, _) => (k =? value)%Z | None => false end).

(** As the fuel grows, each value's probability converges to that under [p]. Since [p] sums to 1,
    the sampler without a cut-off ends with probability 1. *)
Definition samples (program : nat -> sampler Z) (p : law) : Prop :=
  is_law p /\ forall value, Un_cv (fun fuel => Pr_returns (program fuel) value) (p value).

(** [floor] is right on the arguments in [domain]. It is whenever it was read off a sound enclosure
    whose two ends have the same floor. *)
Definition true_floors (domain : Z -> Prop) (survival : Z -> R) (floor : floors) : Prop :=
  forall width j, domain j ->
    IZR (floor width j) <= 2 ^ width * survival j < IZR (floor width j) + 1.

(** The three kinds of part, as in survival.cpp. First: 1 with the given probability, or else 0. *)
Definition coin_floors (probability : R) : floors -> Prop :=
  true_floors (fun j => 0 <= j < 2)%Z (fun j => if (j =? 0)%Z then probability else 0).

(** Pr[part > j] = first * r^(step * j). *)
Definition decaying_floors (b first : R) (step : Z) : floors -> Prop :=
  true_floors (fun j => 0 <= j)%Z (fun j => first * decay b (step * j)).

(** Pr[digit > j], for the digit of a geometric variable that has the weight [step]. *)
Definition digit_survival (b : R) (base step j : Z) : R :=
  (decay b (step * (j + 1)) - decay b (step * base)) / (1 - decay b (step * base)).

Definition all_digit_floors (b : R) (base : Z) (digits : nat) (floor : nat -> floors) : Prop :=
  forall place, (place < digits)%nat ->
    true_floors (fun j => 0 <= j < base)%Z (digit_survival b base (base ^ Z.of_nat place)) (floor place).
