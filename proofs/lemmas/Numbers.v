(** The arithmetic behind the examples: at epsilon = 1 and delta = 1/10000, the shifts that the C++
    calibration finds meet the theorems' conditions. *)
From Sidehush Require Export Gap Truncated.
Open Scope R_scope.

Lemma exp_doubled low x y low' : low <= exp x -> 0 <= low /\ low' <= low * low /\ y = x + x -> low' <= exp y.
Proof. intros below (nonneg & square & ->). rewrite exp_plus. nra. Qed.

(** From 1 + x <= e^x at x = -1/1024 and 1/1024, squared nine times. *)
Lemma half_step : 0.6063 <= decay 2 1 <= 0.6068.
Proof.
  assert (low : 0.6063 <= decay 2 1).
  { apply (exp_doubled 0.7786909 (- 1 / 4)); [| lra].
    apply (exp_doubled 0.8824347 (- 1 / 8)); [| lra].
    apply (exp_doubled 0.9393800 (- 1 / 16)); [| lra].
    apply (exp_doubled 0.9692162 (- 1 / 32)); [| lra].
    apply (exp_doubled 0.9844878 (- 1 / 64)); [| lra].
    apply (exp_doubled 0.9922136 (- 1 / 128)); [| lra].
    apply (exp_doubled 0.9960992 (- 1 / 256)); [| lra].
    apply (exp_doubled 0.9980477 (- 1 / 512)); [| lra].
    apply (exp_doubled 0.9990234 (- 1 / 1024)); [| lra].
    eapply Rle_trans, exp_ineq1_le. lra. }
  assert (high : 1.6482 <= exp (1 / 2)).
  { apply (exp_doubled 1.2838358 (1 / 4)); [| lra].
    apply (exp_doubled 1.1330648 (1 / 8)); [| lra].
    apply (exp_doubled 1.0644552 (1 / 16)); [| lra].
    apply (exp_doubled 1.0317244 (1 / 32)); [| lra].
    apply (exp_doubled 1.0157384 (1 / 64)); [| lra].
    apply (exp_doubled 1.0078385 (1 / 128)); [| lra].
    apply (exp_doubled 1.0039116 (1 / 256)); [| lra].
    apply (exp_doubled 1.0019539 (1 / 512)); [| lra].
    apply (exp_doubled 1.0009765 (1 / 1024)); [| lra].
    eapply Rle_trans, exp_ineq1_le. lra. }
  assert (decay 2 1 * exp (1 / 2) = 1) by (unfold decay; rewrite <- exp_plus; transitivity (exp 0); [f_equal; lra | apply exp_0]).
  nra.
Qed.

Lemma whole_step : 0.3675 <= decay 1 1 <= 0.3683.
Proof.
  pose proof half_step.
  replace (decay 1 1) with (decay 2 1 * decay 2 1) by (unfold decay; rewrite <- exp_plus; f_equal; lra). nra.
Qed.

Lemma decay_at_most b high n : decay b 1 <= high -> 0 < decay b (Z.of_nat n) <= high ^ n.
Proof.
  intros below. split; [apply decay_pos |]. rewrite <- (Z.mul_1_l (Z.of_nat n)), decay_pow.
  apply pow_incr. pose proof (decay_pos b 1). lra.
Qed.

Lemma quotient_at_most x y bound : 0 < y -> x <= bound * y -> x / y <= bound.
Proof. intros positive below. assert (x / y * y = x) by (field; lra). nra. Qed.

Lemma share_of_delta p runs : 0 < runs -> p <= 1e-4 / (runs * 3.722) -> p <= 1e-4 / (runs * (1 + exp 1)).
Proof.
  intros positive small. apply (Rle_trans _ _ _ small), Rmult_le_compat_l; [lra |].
  pose proof whole_step. pose proof (exp_pos 1).
  assert (decay 1 1 * exp 1 = 1) by (unfold decay; rewrite <- exp_plus; transitivity (exp 0); [f_equal; lra | apply exp_0]).
  assert (exp 1 <= 2.722) by nra. apply Rinv_le_contravar; nra.
Qed.

Lemma simple_shift_10 : Pr1 (laplace 1) (fun k => 10 + k <? 0)%Z <= 1e-4 / (1 + exp 1).
Proof.
  rewrite <- (Rmult_1_l (1 + exp 1)), lower_tail_formula by (lra || lia). apply share_of_delta; [lra |].
  pose proof whole_step as [? ?%(decay_at_most _ _ 11)]. apply quotient_at_most; simpl in *; lra.
Qed.

Lemma clamped_shift_9 : Pr1 (laplace 1) (fun k => 9 + k <? 1)%Z <= 1e-4.
Proof.
  rewrite lower_tail_formula by (lra || lia).
  pose proof whole_step as [? ?%(decay_at_most _ _ 9)]. apply quotient_at_most; simpl in *; lra.
Qed.

Lemma truncated_shift_9 : Pr1 (truncated_laplace 1 9) (fun k => 9 + k <? 1)%Z <= 1e-4.
Proof.
  rewrite truncated_low_end by (lra || lia). destruct whole_step as [low high].
  pose proof (decay_at_most _ _ 9 high). pose proof (decay_at_most _ _ 10 high).
  apply quotient_at_most; simpl in *; lra.
Qed.

Lemma gap_at_most n : Pr_gap (laplace 2) (Z.of_nat n) <= 0.6068 ^ n * (2.344 + INR n * 0.6325) / 4.144.
Proof.
  rewrite gap_formula, <- INR_IZR_INZ by (lra || lia). destruct half_step as [low high].
  pose proof (decay_at_most _ _ n high). pose proof (pos_INR n). set (r := decay 2 1) in *.
  assert (0.3675 <= r ^ 2 <= 0.3683) by nra. assert (4.144 <= (1 + r) ^ 3) by nra.
  assert (0 <= 1 + r + 2 * r ^ 2 + INR n * (1 - r ^ 2) <= 2.344 + INR n * 0.6325) by nra.
  apply Rmult_le_compat; [nra | left; apply Rinv_0_lt_compat; lra | nra | apply Rinv_le_contravar; lra].
Qed.

Lemma strict_shift_23 : Pr_gap (laplace 2) 24 <= 1e-4 / (1 + exp 1).
Proof.
  rewrite <- (Rmult_1_l (1 + exp 1)). apply share_of_delta; [lra |].
  apply (Rle_trans _ _ _ (gap_at_most 24)). simpl. lra.
Qed.

Lemma resize_shift_32 : Pr_gap (laplace 2) 33 <= 1e-4 / (64 * (1 + exp 1)).
Proof. apply share_of_delta; [lra |]. apply (Rle_trans _ _ _ (gap_at_most 33)). simpl. lra. Qed.
