(** The state that a stream of contributions builds. A contribution is a list of rows, and a row is
    known by the key of its group. *)
From Sidehush Require Export Encoding Neighbours.
Open Scope Z_scope.

Definition occurrences (rows : list key) (group : key) : Z := Z.of_nat (count_occ Z.eq_dec rows group).
Definition distinct (rows : list key) : Z := load (fun _ => 1) rows.

Record table := {
  query : schema;
  cells : list (key -> Z);  (* for each key column, the bytes that each group takes in it *)
  counter_cap : Z           (* counters stop here *)
}.

(** A number takes its width; a string within the limit takes its length and a varint for that. *)
Definition fits (limit : Z) (key_column : column) (cell : key -> Z) : Prop :=
  forall group, match key_column with
                | Fixed width => 0 <= width /\ cell group = width
                | Text => exists bytes, 0 <= bytes <= limit /\ cell group = varint_size bytes + bytes
                end.

Definition well_formed (t : table) : Prop :=
  Forall2 (fits (max_string_length (query t))) (key_columns (query t)) (cells t) /\
  Forall (fun width => 0 <= width) (sum_widths (query t)) /\ 0 <= counter_step (query t).

Definition bounded_contribution (q : schema) (rows : list key) : Prop :=
  distinct rows <= max_groups q /\
  (counter_step q <> 0 -> forall group, occurrences rows group <= counter_step q).

Definition state_length (t : table) (input_count : Z) (rows : list key) : Z :=
  encoded_length (query t) {|
    inputs := input_count;
    groups := distinct rows;
    key_bytes := map (fun cell => load cell rows) (cells t);
    counter_bytes :=
      if counter_step (query t) =? 0 then 0
      else load (fun group => varint_size (Z.min (counter_cap t) (occurrences rows group))) rows |}.

(** The wire format counts groups in 64 bits. *)
Definition encodable (stream : list (list key)) : Prop := distinct (concat stream) < 2 ^ 64.

(** The length of one part of a state that is split by key. *)
Definition part_length (t : table) (input_count : Z) (part_of : key -> nat) (rows : list key) (part : nat) : Z :=
  state_length t input_count (filter (fun group => (part_of group =? part)%nat) rows).
