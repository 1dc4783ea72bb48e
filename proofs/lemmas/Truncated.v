(** The truncated discrete Laplace law. *)
From Sidehush Require Export Laplace.
Open Scope R_scope.

Section Truncated.
  Variables (b : R) (m : Z).
  Hypothesis b_pos : 0 < b.
  Hypothesis m_nonneg : (0 <= m)%Z.

  Lemma kept_mass_pos : 0 < Pr1 (laplace b) (fun j => Z.abs j <=? m)%Z.
  Proof.
    apply Rlt_le_trans with (laplace b 0%Z); [now apply laplace_pos |].
    rewrite <- (Pr1_point (laplace b)). apply Pr1_mono; [side |]. intros k. compare_cases.
  Qed.

  Lemma window_mass low : (low <= m + 1)%Z ->
    Pr1 (laplace b) (fun j => (low <=? j) && (j <=? m))%Z = tail b low - tail b (m + 1).
  Proof.
    intros ordered. enough (tail b low = Pr1 (laplace b) (fun j => (low <=? j) && (j <=? m))%Z + tail b (m + 1)) by lra.
    unfold tail, Pr1. rewrite (Pr_split _ (fun t => next t <=? m)%Z) by side.
    f_equal; apply Pr_ext; intros t; now compare_cases.
  Qed.

  Lemma kept_mass_formula :
    Pr1 (laplace b) (fun j => Z.abs j <=? m)%Z = (1 + decay b 1 - 2 * decay b (m + 1)) / (1 + decay b 1).
  Proof.
    pose proof (ratio_range b b_pos).
    rewrite (Pr1_ext _ _ (fun j => (- m <=? j) && (j <=? m))%Z) by (intros; now compare_cases).
    rewrite window_mass, (tail_complement b b_pos (- m)) by lia. replace (1 - - m)%Z with (m + 1)%Z by lia.
    rewrite tail_formula by (trivial; lia). field. lra.
  Qed.

  Lemma truncated_is_law : is_law (truncated_laplace b m).
  Proof.
    pose proof kept_mass_pos as kept. unfold truncated_laplace. set (mass := Pr1 _ _) in *. split.
    - intros k. pose proof (laplace_pos b b_pos k). apply Rmult_le_pos; [| auto with real].
      apply Rmult_le_pos; [apply indicator_in_unit | lra].
    - eapply sums_ext.
      + apply (sums_scale (/ mass)), (sums_expect (laplace b)) with (f := fun j => indicator (Z.abs j <=? m)%Z); side.
      + intros k; simpl. field. lra.
      + apply (Rinv_l mass). lra.
  Qed.

  Lemma truncated_symmetric k : truncated_laplace b m (- k)%Z = truncated_laplace b m k.
  Proof. unfold truncated_laplace. now rewrite Z.abs_opp, laplace_symmetric. Qed.

  Lemma truncated_outside k : (m < Z.abs k)%Z -> truncated_laplace b m k = 0.
  Proof. intros outside. unfold truncated_laplace. compare_cases. simpl. lra. Qed.

  Lemma truncated_moved k d : (Z.abs (k + d) <= m)%Z ->
    truncated_laplace b m k <= cost b (Z.abs d) * truncated_laplace b m (k + d)%Z.
  Proof.
    intros inside. pose proof (Rinv_0_lt_compat _ kept_mass_pos).
    pose proof (laplace_moved b b_pos k d). pose proof (laplace_pos b b_pos k).
    unfold truncated_laplace. set (mass := Pr1 _ _) in *. compare_cases; simpl; nra.
  Qed.

  Lemma truncated_low_end width : (0 <= width <= m + 1)%Z ->
    Pr1 (truncated_laplace b m) (fun k => m + k <? width)%Z =
    (decay b (m + 1 - width) - decay b (m + 1)) / (1 + decay b 1 - 2 * decay b (m + 1)).
  Proof.
    intros narrow. pose proof (ratio_range b b_pos). pose proof (decay_at_most_ratio b b_pos (m + 1) ltac:(lia)).
    rewrite <- (Pr1_reflect _ _ truncated_is_law truncated_symmetric).
    transitivity (/ Pr1 (laplace b) (fun j => Z.abs j <=? m)%Z
                  * Pr1 (laplace b) (fun j => (m + 1 - width <=? j) && (j <=? m))%Z).
    - unfold truncated_laplace. set (mass := Pr1 (laplace b) _). unfold Pr1, Pr, expect, next.
      rewrite <- sum_scale. apply sum_ext. intros k. compare_cases; simpl; lra.
    - rewrite kept_mass_formula, window_mass, !tail_formula by (trivial; lia). field. lra.
  Qed.
End Truncated.
