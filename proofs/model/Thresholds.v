(** The AboveThreshold family. The output has one bit for each query answered, and ends at the
    first [true]. A run that never halts answers [false] throughout. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

Fixpoint answers (must_stop : Z -> bool) (noisy_threshold : Z) (queries : list Z) (noise : tape)
    : list bool :=
  match queries with
  | [] => []
  | query :: later =>
      if must_stop query || (noisy_threshold <=? query + next noise) then [true]
      else false :: answers must_stop noisy_threshold later (rest noise)
  end.

(** The textbook mechanism and UDSAboveThreshold differ only in the scale of the noise. *)
Definition above_threshold (threshold : Z) (queries : list Z) (noise : tape) : list bool :=
  answers (fun _ => false) (threshold + next noise) queries (rest noise).

Definition strict_above_threshold (threshold shift : Z) (queries : list Z) (noise : tape)
    : list bool :=
  answers (fun query => threshold <=? query) (threshold - shift + next noise) queries (rest noise).
