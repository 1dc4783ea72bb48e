(** The length of the state that contributions build. A contribution is a list of rows, and a row is
    known by the key of its group. *)
From Sidehush Require Export Encoding Queries.
Open Scope Z_scope.

Definition occurrences (rows : list key) (group : key) : Z := Z.of_nat (count_occ Z.eq_dec rows group).
Definition distinct (rows : list key) : Z := load (fun _ => 1) rows.

Record table := {
  query : schema;
  cells : list (key -> Z);  (* for each key column, the bytes that each group takes in it *)
  counter_cap : Z           (* counters stop here *)
}.

Definition state_length (t : table) (input_count : Z) (rows : list key) : Z :=
  encoded_length (query t) {|
    inputs := input_count;
    groups := distinct rows;
    key_bytes := map (fun cell => load cell rows) (cells t);
    counter_bytes :=
      if counter_step (query t) =? 0 then 0
      else load (fun group => varint_size (Z.min (counter_cap t) (occurrences rows group))) rows |}.

(** The length of one part of a state that is split by key. *)
Definition part_length (t : table) (input_count : Z) (part_of : key -> nat) (rows : list key) (part : nat) : Z :=
  state_length t input_count (filter (fun group => (part_of group =? part)%nat) rows).
