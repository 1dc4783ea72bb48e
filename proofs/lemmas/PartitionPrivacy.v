(** The padded lengths of several parts are together private, with no more delta than for one. *)
From Sidehush Require Export Encoding Loads Composition PaddingPrivacy.
Open Scope R_scope.

Lemma parts_within sensitivity parts (f g : nat -> Z) :
  (add_up (fun part => Z.abs (f part - g part)) (seq 0 parts) <= sensitivity)%Z ->
  within_in_all sensitivity parts (map f (seq 0 parts)) (map g (seq 0 parts)).
Proof.
  intros near. repeat split; rewrite ?map_length, ?seq_length; trivial.
  eapply Z.le_trans, near. clear near. induction (seq 0 parts); simpl; lia.
Qed.

Lemma distance_symmetric xs : forall ys, distance xs ys = distance ys xs.
Proof. induction xs as [| x xs IH]; intros [| y ys]; simpl; rewrite ?IH; lia. Qed.

Section Law.
  Variables (b : R) (shift : Z).
  Hypothesis b_pos : 0 < b.
  Hypothesis shift_nonneg : (0 <= shift)%Z.
  Notation p := (truncated_laplace b shift).
  Let p_law : is_law p := truncated_is_law b shift b_pos shift_nonneg.

  Definition low_end (width : Z) : R := Pr1 p (fun k => shift + k <? width)%Z.

  Lemma low_end_mono d e : (d <= e)%Z -> low_end d <= low_end e.
  Proof. intros ordered. apply Pr1_mono; trivial. intros k. compare_cases. Qed.

  Lemma low_end_formula width : (0 <= width <= shift + 1)%Z ->
    low_end width = (cost b width - 1) * (decay b (shift + 1) / (1 + decay b 1 - 2 * decay b (shift + 1))).
  Proof.
    intros narrow. unfold low_end, Z.sub. rewrite truncated_low_end by trivial. unfold Z.sub.
    rewrite (decay_add b (shift + 1)), (decay_as_cost b (- width)), Z.opp_involutive. unfold Rdiv. ring.
  Qed.

  Lemma low_end_superadditive d e : (0 <= d)%Z -> (0 <= e)%Z -> (d + e <= shift + 1)%Z ->
    low_end d + low_end e <= low_end (d + e).
  Proof.
    intros. rewrite !low_end_formula, cost_add, <- Rmult_plus_distr_r by lia. apply Rmult_le_compat_r.
    - pose proof (ratio_range b b_pos). pose proof (decay_at_most_ratio b b_pos (shift + 1) ltac:(lia)).
      left. apply Rdiv_lt_0_compat; [apply decay_pos | lra].
    - pose proof (cost_at_least_1 b b_pos d ltac:(lia)). pose proof (cost_at_least_1 b b_pos e ltac:(lia)). nra.
  Qed.

  Lemma before_the_middle width : low_end width <= 1 / 2 -> (width <= shift)%Z.
  Proof.
    intros small. apply Z.nlt_ge. intros past. pose proof (low_end_mono (shift + 1) width ltac:(lia)) as middle.
    pose proof (ratio_range b b_pos). pose proof (decay_at_most_ratio b b_pos (shift + 1) ltac:(lia)).
    unfold low_end at 1 in middle. rewrite truncated_low_end, Z.sub_diag, decay_0 in middle by (trivial; lia).
    set (share := _ / _) in middle.
    assert (share * (1 + decay b 1 - 2 * decay b (shift + 1)) = 1 - decay b (shift + 1)) by (unfold share; field; lra).
    nra.
  Qed.

  Lemma parts_bounded xs : forall ys (event : list Z -> bool), length ys = length xs -> (distance xs ys <= shift)%Z ->
    Pr (repeat p (length xs)) (fun t => event (pad_each shift xs t))
    <= cost b (distance xs ys) * Pr (repeat p (length xs)) (fun t => event (pad_each shift ys t))
       + low_end (distance xs ys).
  Proof.
    assert (nonneg : forall d, 0 <= low_end d) by (intros; now apply Pr1_in_unit).
    induction xs as [| x xs IH]; intros [| y ys] event [=] near.
    - simpl. rewrite cost_0. specialize (nonneg 0%Z). lra.
    - cbn [distance] in *. pose proof (distance_nonneg xs ys). set (d := Z.abs (x - y)) in *. rewrite cost_add.
      eapply Rle_trans; [| apply Rplus_le_compat_l, low_end_superadditive; lia].
      destruct (truncated_padding_private (IZR d / b) (low_end d) b d shift) as [laws first]; auto using Rle_refl.
      apply (followed_by [p] (pad shift x) (pad shift y) (cost b d) (low_end d) laws (Rlt_le _ _ (cost_pos _ _))
               (first x y (or_introl (Z.le_refl _))) (repeat p (length xs)) _ _
               (fun o t => event (o :: pad_each shift xs t)) (fun o t => event (o :: pad_each shift ys t)));
        [side | left; apply cost_pos | trivial |].
      intros o. apply (IH ys (fun later => event (o :: later))); [trivial | lia].
  Qed.

  Lemma parts_private epsilon delta sensitivity n :
    IZR sensitivity / b <= epsilon -> delta <= 1 / 2 -> low_end sensitivity <= delta ->
    private epsilon delta (within_in_all sensitivity n) (repeat p n) (pad_each shift).
  Proof.
    intros enough_noise small rare. split; [side |]. intros xs ys pair event.
    assert (within_in_all sensitivity n xs ys) as (<- & same_length & near).
    { unfold within_in_all in *. rewrite (distance_symmetric ys) in pair. tauto. }
    pose proof (before_the_middle sensitivity ltac:(lra)).
    eapply Rle_trans; [apply (parts_bounded xs ys); [trivial | lia] |]. apply Rplus_le_compat.
    - apply Rmult_le_compat_r; [apply Pr_in_unit; side |].
      eapply Rle_trans; [apply cost_mono, near; trivial | now apply exp_le].
    - eapply Rle_trans; [apply low_end_mono, near | trivial].
  Qed.
End Law.
