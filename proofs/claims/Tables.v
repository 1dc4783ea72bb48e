(** Which tables and contributions the theorems on a state's length cover. *)
From Sidehush Require Export States Neighbours.
Open Scope Z_scope.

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

(** The wire format counts groups in 64 bits. *)
Definition encodable (stream : list (list key)) : Prop := distinct (concat stream) < 2 ^ 64.
