(** No theorem is vacuous: here each is used with real numbers. The budget is epsilon = 1 and
    delta = 1e-4, and the shifts are those that the C++ calibration finds. *)
From Sidehush Require Import Padding Thresholds Resize Neighbours Tables Exactness Theorems Numbers.
Open Scope R_scope.

Example simple_padding : private 1 1e-4 (within 1) [laplace 1] (pad 10).
Proof. apply pad_dp_simple, simple_shift_10; lra. Qed.

Example clamped_padding : private 1 1e-4 (within 1) [laplace 1] (pad 9).
Proof. apply pad_dp_clamped, clamped_shift_9; lra. Qed.

Example truncated_padding : private 1 1e-4 (within 1) [truncated_laplace 1 9] (pad 9).
Proof. apply pad_dp_truncated, truncated_shift_9; lra || lia. Qed.

Example textbook n :
  private 1 0 (moved_by (-1) 1 n) (laplace 2 :: repeat (laplace 4) n) (above_threshold 100).
Proof. apply (textbook_dp 1 2 4 1); lra || lia. Qed.

Example uds n : private 1 0 (unidirectional 1 n) (repeat (laplace 2) (1 + n)) (above_threshold 100).
Proof. apply uds_dp; lra || lia. Qed.

Example strict n :
  private 1 1e-4 (unidirectional 1 n) (repeat (laplace 2) (1 + n)) (strict_above_threshold 100 23).
Proof. apply strict_dp, strict_shift_23; lra || lia. Qed.

Example map_of_capacity_1024 n :
  private 1 1e-4 (one_replaced (weighs_at_most (fun _ => 1%Z) 1) n) (repeat (laplace 2) (1 + 2 * n))
    (resizes (fun _ => 1%Z) 1 32 1024).
Proof. apply resize_dp, resize_shift_32; lra || lia. Qed.

(** The pair of streams that breaks the paper's rule is a pair of neighbours here. *)
Example repeated_key_is_a_neighbour :
  one_replaced (weighs_at_most (fun _ => 1) 1)%Z 3 [[1]; [2]; [3]]%Z [[1]; [1]; [3]]%Z.
Proof. split; trivial. now exists [[1%Z]], [2%Z], [1%Z], [[3%Z]]. Qed.

(** The definition can fail: a length that is sent as it is is not private. *)
Example no_padding epsilon : ~ private epsilon 0.99 (within 1) [] (fun length _ => length).
Proof.
  intros [_ bound]. specialize (bound 0%Z 1%Z ltac:(now left) (Z.eqb 0)). simpl in bound. lra.
Qed.

(** The paper's query: two string keys, two sums of doubles, one group a client. *)
Definition paper_table : table := {|
  query := {| key_columns := [Text; Text]; sum_widths := [8; 8]; max_groups := 1;
              max_string_length := 256; counter_step := 0 |};
  cells := [fun _ => 258; fun _ => 258];
  counter_cap := 0 |}%Z.

Example paper_query :
  well_formed paper_table /\ sensitivity_bound (query paper_table) = 550%Z /\
  (state_length paper_table 1 [7] - state_length paper_table 1 [] = 544)%Z.
Proof. repeat split; try easy; repeat constructor; try easy; now exists 256%Z. Qed.

Example true_floors_exist domain survival :
  true_floors domain survival (fun width j => Int_part (2 ^ width * survival j)).
Proof. intros width j _. pose proof (base_Int_part (2 ^ width * survival j)). lra. Qed.
