(** The length of an encoded state and the bounds on its change, as in state_length.cpp. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

Definition add_up {A} (f : A -> Z) (items : list A) : Z := fold_right (fun item more => f item + more) 0 items.

Inductive column := Fixed (width : Z) | Text.

Record schema := {
  key_columns : list column;
  sum_widths : list Z;
  max_groups : Z;         (* that one contribution touches *)
  max_string_length : Z;
  counter_step : Z        (* the most that one contribution adds to a counter; 0 if there are none *)
}.

Record sizes := { inputs : Z; groups : Z; key_bytes : list Z; counter_bytes : Z }.

Definition varint_size (value : Z) : Z := Z.log2 value / 7 + 1.
Definition field_length (bytes : Z) : Z := 1 + varint_size bytes + bytes.
Definition optional_length (bytes : Z) : Z := if bytes =? 0 then 0 else field_length bytes.
Definition count_length (count : Z) : Z := if count =? 0 then 0 else 1 + varint_size count.

Definition key_column_length (group_count content : Z) : Z :=
  field_length (2 + field_length (field_length (varint_size group_count)) + optional_length content).

Definition sum_column_length (input_count content : Z) : Z :=
  field_length (count_length input_count + optional_length content).

Definition encoded_length (query : schema) (state : sizes) : Z :=
  count_length (inputs state)
  + add_up (key_column_length (groups state)) (key_bytes state)
  + add_up (fun width => sum_column_length (inputs state) (groups state * width)) (sum_widths query)
  + optional_length (counter_bytes state).

Definition max_width (query : schema) (key_column : column) : Z :=
  match key_column with
  | Fixed width => width
  | Text => varint_size (max_string_length query) + max_string_length query
  end.

Definition with_prefix (bytes : Z) : Z := bytes + varint_size bytes.

(** The most that a state grows by a contribution to [k] groups. *)
Definition state_growth (query : schema) (k : Z) : Z :=
  add_up (fun c => with_prefix (field_length (k * max_width query c) + varint_size k)) (key_columns query)
  + add_up (fun width => with_prefix (field_length (k * width))) (sum_widths query)
  + if counter_step query =? 0 then 0 else field_length (k * varint_size (counter_step query)).

Definition sensitivity_bound (query : schema) : Z := state_growth query (max_groups query).

Definition max_group_content (query : schema) : Z :=
  add_up (max_width query) (key_columns query) + add_up (fun width => width) (sum_widths query)
  + if counter_step query =? 0 then 0 else varint_size (counter_step query).

Definition partition_bound (query : schema) (parts : Z) : Z :=
  if parts =? 1 then sensitivity_bound query else
  let k := max_groups query in
  let content := k * max_group_content query in
  let framing := state_growth query k - content in
  Z.min (2 * k * state_growth query 1) (2 * content + Z.min (2 * k) parts * framing).
