(** The difference of two Laplace draws, whose tail sets the shift of a forced stop. *)
From Sidehush Require Export Laplace.
Open Scope R_scope.

Section Scale.
  Variable b : R.
  Hypothesis b_pos : 0 < b.
  Notation r := (decay b 1).
  Notation p := (laplace b).

  Lemma gap_as_tails gap : Pr_gap p gap = expect p (fun first => tail b (gap - first)).
  Proof.
    apply expect_ext. intros first. rewrite <- tail_as_lower by trivial.
    apply expect_ext. intros second. simpl. now compare_cases.
  Qed.

  Lemma sums_gap gap : sums_to (fun k => p k * tail b (gap - k)) (Pr_gap p gap).
  Proof. rewrite gap_as_tails. apply sums_expect; side. Qed.

  Lemma tail_formula_below j : (j <= 1)%Z -> tail b j = 1 - decay b (1 - j) / (1 + r).
  Proof. intros low. rewrite tail_complement, tail_formula by (trivial; lia). reflexivity. Qed.

  Lemma gap_complement : Pr_gap p 0 + Pr_gap p 1 = 1.
  Proof.
    rewrite !gap_as_tails, <- (expect_reflect p) with (f := fun k => tail b (1 - k)), <- expect_plus
      by (side || apply laplace_symmetric).
    rewrite <- (expect_const p) by side. apply expect_ext. intros k.
    rewrite (tail_complement b b_pos (0 - k)). replace (0 - k)%Z with (- k)%Z by lia. ring.
  Qed.

  (** Raising the gap by one scales every term by r, except those with the first draw past the gap. *)
  Lemma gap_step gap : (0 <= gap)%Z ->
    Pr_gap p (gap + 1) = r * Pr_gap p gap + decay b gap * r * (1 - r) / (1 + r) ^ 2.
  Proof.
    intros nonneg. pose proof (ratio_range b b_pos). rewrite (gap_as_tails (gap + 1)).
    set (c := (1 - r) / (1 + r) * decay b gap * (1 - r)).
    assert (square : decay b 2 = r * r) by apply (decay_add b 1 1).
    apply sums_value. eapply sums_ext.
    - apply sums_plus; [apply (sums_scale r), (sums_gap gap) |].
      apply sums_plus; [apply (sums_scale c), (sums_decay b b_pos 1 gap) |
                        apply (sums_scale (- c)), (sums_decay b b_pos 2 gap)]; lia.
    - intros k. cbv beta. compare_cases.
      + rewrite !tail_formula_below by lia. unfold laplace, c.
        replace (Z.abs k) with (gap + (k - gap))%Z by lia.
        replace (1 - (gap - k))%Z with (1 + (k - gap))%Z by lia.
        replace (1 - (gap + 1 - k))%Z with (k - gap)%Z by lia.
        replace (2 * (k - gap))%Z with ((k - gap) + (k - gap))%Z by lia.
        rewrite Z.mul_1_l, !decay_add. field. lra.
      + rewrite !tail_formula by (trivial; lia).
        replace (gap + 1 - k)%Z with (1 + (gap - k))%Z by lia. rewrite decay_add. field. lra.
    - rewrite square. unfold c. field. nra.
  Qed.

  Lemma gap_formula gap : (0 <= gap)%Z ->
    Pr_gap p gap = decay b gap * (1 + r + 2 * r ^ 2 + IZR gap * (1 - r ^ 2)) / (1 + r) ^ 3.
  Proof.
    pose proof (ratio_range b b_pos). revert gap. apply natlike_ind.
    - pose proof gap_complement as total. rewrite (gap_step 0 : _ -> Pr_gap p 1 = _) in total by lia.
      rewrite decay_0 in *. apply Rmult_eq_reg_l with (1 + r); [| lra].
      transitivity (1 - 1 * r * (1 - r) / (1 + r) ^ 2); [lra | field; lra].
    - intros gap nonneg IH. unfold Z.succ. rewrite gap_step, IH, decay_add, plus_IZR by trivial.
      field. lra.
  Qed.

  (** The paper's union bound: a gap above 2q needs one of the two draws beyond q. *)
  Lemma gap_union_bound q : Pr_gap p (2 * q + 1) <= 2 * tail b (q + 1).
  Proof.
    replace (2 * tail b (q + 1)) with (tail b (q + 1) * 1 + tail b (q + 1) * 1) by ring.
    eapply sums_le; [apply sums_gap | |].
    - apply sums_plus; [rewrite Rmult_1_r | apply sums_scale, (laplace_is_law b b_pos)].
      apply (sums_expect p) with (f := fun k => indicator (q + 1 <=? k)%Z); side.
    - intros k. cbv beta. pose proof (laplace_pos b b_pos k).
      destruct (tail_in_unit b b_pos (2 * q + 1 - k)), (tail_in_unit b b_pos (q + 1)).
      compare_cases; simpl indicator; [nra |].
      pose proof (tail_antitone b b_pos (q + 1) (2 * q + 1 - k) ltac:(lia)). nra.
  Qed.

  Lemma paper_shift_is_enough q budget : 0 < budget ->
    forall delta, Pr1 p (fun k => q <? k)%Z <= delta / (2 * budget) -> Pr_gap p (2 * q + 1) <= delta / budget.
  Proof.
    intros positive delta. rewrite (Pr1_ext _ _ (fun k => q + 1 <=? k)%Z) by (intros; now compare_cases).
    fold (tail b (q + 1)). pose proof (gap_union_bound q).
    replace (delta / budget) with (2 * (delta / (2 * budget))) by (field; lra). lra.
  Qed.
End Scale.
