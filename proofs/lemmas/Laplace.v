(** The discrete Laplace law: its total, the cost of a shift, and its tail. *)
From Sidehush Require Export Expectation.
Open Scope R_scope.

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [less | ->]; [left; now apply exp_increasing | lra]. Qed.

(** The factor by which moving a draw of scale [b] by [d] can change a probability. *)
Definition cost (b : R) (d : Z) : R := exp (IZR d / b).

(** The probability of a draw of [j] or more. *)
Definition tail (b : R) (j : Z) : R := Pr1 (laplace b) (fun k => j <=? k)%Z.

Lemma cost_pos b d : 0 < cost b d.
Proof. apply exp_pos. Qed.

Lemma cost_0 b : cost b 0 = 1.
Proof. unfold cost, Rdiv. now rewrite Rmult_0_l, exp_0. Qed.

Lemma cost_add b d e : cost b (d + e) = cost b d * cost b e.
Proof. unfold cost. rewrite <- exp_plus, plus_IZR. f_equal. lra. Qed.

Lemma decay_as_cost b k : decay b k = cost b (- k).
Proof. unfold cost. now rewrite opp_IZR. Qed.

Lemma decay_pos b k : 0 < decay b k.
Proof. apply exp_pos. Qed.

Lemma decay_0 b : decay b 0 = 1.
Proof. rewrite decay_as_cost. apply cost_0. Qed.

Lemma decay_add b j k : decay b (j + k) = decay b j * decay b k.
Proof. now rewrite !decay_as_cost, Z.opp_add_distr, cost_add. Qed.

Lemma decay_pow b step n : decay b (step * Z.of_nat n) = decay b step ^ n.
Proof.
  induction n as [| n IH]; [rewrite Z.mul_0_r; apply decay_0 |].
  rewrite Nat2Z.inj_succ, Z.mul_succ_r, decay_add, IH. simpl. ring.
Qed.

Lemma laplace_symmetric b k : laplace b (- k)%Z = laplace b k.
Proof. unfold laplace. now rewrite Z.abs_opp. Qed.

Section Scale.
  Variable b : R.
  Hypothesis b_pos : 0 < b.
  Notation r := (decay b 1).

  Lemma cost_mono d e : (d <= e)%Z -> cost b d <= cost b e.
  Proof.
    intros ordered. apply exp_le, Rmult_le_compat_r; [| now apply IZR_le].
    left. now apply Rinv_0_lt_compat.
  Qed.

  Lemma cost_at_least_1 d : (0 <= d)%Z -> 1 <= cost b d.
  Proof. rewrite <- (cost_0 b). apply cost_mono. Qed.

  Lemma decay_range k : (0 < k)%Z -> 0 < decay b k < 1.
  Proof.
    intros positive. split; [apply decay_pos |]. rewrite <- exp_0. apply exp_increasing.
    apply IZR_lt in positive. pose proof (Rinv_0_lt_compat b b_pos). nra.
  Qed.

  Lemma ratio_range : 0 < r < 1.
  Proof. now apply decay_range. Qed.

  Lemma decay_at_most_ratio k : (1 <= k)%Z -> decay b k <= r.
  Proof. intros. rewrite !decay_as_cost. apply cost_mono. lia. Qed.

  Lemma sums_decay step start : (0 < step)%Z ->
    sums_to (fun k => if (start <=? k)%Z then decay b (step * (k - start)) else 0)
            (/ (1 - decay b step)).
  Proof.
    intros positive. pose proof (decay_range step positive).
    eapply sums_ext; [apply (sums_geometric (decay b step) start); lra | | reflexivity].
    intros k; simpl. compare_cases; trivial. rewrite <- decay_pow. do 2 f_equal. lia.
  Qed.

  Lemma laplace_pos k : 0 < laplace b k.
  Proof.
    pose proof ratio_range. apply Rmult_lt_0_compat; [apply Rdiv_lt_0_compat; lra | apply decay_pos].
  Qed.

  Lemma sums_tail j : (0 <= j)%Z ->
    sums_to (fun k => laplace b k * indicator (j <=? k)%Z) (decay b j / (1 + r)).
  Proof.
    intros nonneg. pose proof ratio_range. eapply sums_ext.
    - apply (sums_scale ((1 - r) / (1 + r) * decay b j)), (sums_decay 1 j). lia.
    - intros k. cbv beta. unfold laplace, indicator. compare_cases; [| ring].
      replace (Z.abs k) with (j + 1 * (k - j))%Z by lia. rewrite decay_add. ring.
    - field. lra.
  Qed.

  Lemma laplace_is_law : is_law (laplace b).
  Proof.
    split; [intros k; left; apply laplace_pos |]. pose proof ratio_range. eapply sums_ext.
    - apply sums_plus; [apply (sums_tail 0) | apply sums_reflect, (sums_tail 1)]; lia.
    - intros k. cbv beta. rewrite laplace_symmetric. compare_cases; simpl; ring.
    - rewrite decay_0. field. lra.
  Qed.
  Hint Resolve laplace_is_law : prob.

  Lemma laplace_moved k d : laplace b k <= cost b (Z.abs d) * laplace b (k + d)%Z.
  Proof.
    pose proof ratio_range. assert (0 < (1 - r) / (1 + r)) by (apply Rdiv_lt_0_compat; lra).
    enough (decay b (Z.abs k) <= cost b (Z.abs d) * decay b (Z.abs (k + d))) by (unfold laplace; nra).
    rewrite !decay_as_cost, <- cost_add. apply cost_mono. lia.
  Qed.

  (** Moving the draw by [d] inside an expectation. *)
  Lemma expect_moved d c f g : unit_valued f -> unit_valued g -> 0 <= c ->
    (forall k, f k <= c * g (k + d)%Z) ->
    expect (laplace b) f <= cost b (Z.abs d) * c * expect (laplace b) g.
  Proof.
    intros f_range g_range c_nonneg below. eapply sums_le.
    - apply sums_expect; side.
    - apply sums_scale, (sums_shift d), sums_expect; side.
    - intros k; simpl. eapply Rle_trans.
      + apply Rmult_le_compat; [left; apply laplace_pos | apply f_range | | apply below].
        apply (laplace_moved k d).
      + right. ring.
  Qed.

  Lemma tail_in_unit j : in_unit (tail b j).
  Proof. unfold tail. side. Qed.

  Lemma tail_antitone i j : (i <= j)%Z -> tail b j <= tail b i.
  Proof. intros ordered. apply Pr1_mono; [side |]. intros k. compare_cases. Qed.

  Lemma tail_moved d i j : (0 <= d)%Z -> (j <= i + d)%Z -> tail b i <= cost b d * tail b j.
  Proof.
    intros nonneg near. replace (cost b d) with (cost b (Z.abs d) * 1)
      by (rewrite Z.abs_eq by trivial; ring).
    apply expect_moved; simpl; [side | side | lra |]. intros k. compare_cases; simpl; lra.
  Qed.

  Lemma tail_formula j : (0 <= j)%Z -> tail b j = decay b j / (1 + r).
  Proof. intros nonneg. now apply sums_value, sums_tail. Qed.

  Lemma tail_as_lower j : Pr1 (laplace b) (fun k => k <=? - j)%Z = tail b j.
  Proof.
    rewrite <- Pr1_reflect by (side || apply laplace_symmetric). apply Pr1_ext. intros k. compare_cases.
  Qed.

  Lemma tail_complement j : tail b j = 1 - tail b (1 - j).
  Proof.
    rewrite <- (tail_as_lower (1 - j)), <- Pr1_not by side. apply Pr1_ext. intros k. now compare_cases.
  Qed.

  Lemma lower_tail_formula shift width : (width <= shift + 1)%Z ->
    Pr1 (laplace b) (fun k => shift + k <? width)%Z = decay b (shift + 1 - width) / (1 + r).
  Proof.
    intros narrow. rewrite <- tail_formula, <- tail_as_lower by lia. apply Pr1_ext. intros k. now compare_cases.
  Qed.
End Scale.

#[export] Hint Resolve laplace_is_law tail_in_unit : prob.
