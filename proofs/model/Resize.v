(** The rebased resize rule. The output has one bit for each contribution: did it cause a resize? *)
From Sidehush Require Export Queries.
Open Scope Z_scope.

(** A capacity is a 64-bit number. The run ends at a resize that would not fit. *)
Definition can_double (capacity : Z) : bool := 2 * capacity <? 2 ^ 64.

(** [count] is the previous capacity plus the weight first seen since the last resize.
    [max_weight] bounds the weight of one contribution. *)
Fixpoint resizes_from (max_weight shift capacity count noisy_threshold : Z)
    (arrived : list Z) (noise : tape) : list bool :=
  match arrived with
  | [] => []
  | weight :: later =>
      let count := count + weight in
      if (capacity <? count + max_weight) || (noisy_threshold <=? count + next noise) then
        true :: if can_double capacity
                then resizes_from max_weight shift (2 * capacity) capacity
                       (2 * capacity - shift + next (rest noise)) later (rest (rest noise))
                else []
      else false :: resizes_from max_weight shift capacity count noisy_threshold later (rest noise)
  end.

Definition resizes (weight : key -> Z) (max_weight shift capacity : Z)
    (stream : list (list key)) (noise : tape) : list bool :=
  resizes_from max_weight shift capacity 0 (capacity - shift + next noise)
    (arrivals weight [] stream) (rest noise).

(** The capacity once the resizes in [bits] have happened. *)
Fixpoint capacity_after (capacity : Z) (bits : list bool) : Z :=
  match bits with
  | [] => capacity
  | resized :: later => capacity_after (if resized then 2 * capacity else capacity) later
  end.

(** The count at that moment. In an arena it is the bytes used or abandoned. *)
Fixpoint count_after (capacity count : Z) (arrived : list Z) (bits : list bool) : Z :=
  match bits, arrived with
  | true :: more, _ :: later => count_after (2 * capacity) capacity later more
  | false :: more, weight :: later => count_after capacity (count + weight) later more
  | _, _ => count
  end.
