(** The fast sampler's top part, digits and sign add up to the discrete Laplace law. *)
From Sidehush Require Export Parts.
Open Scope R_scope.

(** The spare bit is independent of the part, so it may as well be read first. *)
Lemma draw_part_mean fuel floor f :
  mean (draw_part fuel floor) f =
  mean (ReadBit (fun spare => do part <- invert prefix_bits floor fuel; Return (part, spare))) f.
Proof.
  unfold draw_part, invert. generalize (read_bits prefix_bits 0). intros read. cbn [mean].
  rewrite !mean_bind, <- mean_average. apply mean_ext. intros prefix. cbn [mean]. now rewrite !mean_bind.
Qed.

Lemma worth_part floor payoff (v : bool -> R) :
  (forall spare, worth (invert prefix_bits floor) (fun part => payoff (part, spare)) (v spare)) ->
  worth (fun n => draw_part n floor) payoff ((v false + v true) / 2).
Proof.
  intros each. eapply worth_same_mean; [intros; apply draw_part_mean |].
  apply worth_bit. intros spare. apply worth_map, each.
Qed.

Lemma append_digits_mean fuel floor f count : forall high,
  mean (append_digits fuel floor count high) f = mean (digits_after prefix_bits 128 floor count high fuel) f.
Proof.
  induction count as [| place IH]; intros high; trivial. cbn [append_digits digits_after].
  rewrite mean_bind, draw_part_mean. generalize (invert prefix_bits (floor place) fuel). intros digit.
  cbn [mean]. rewrite !mean_bind. cbn [mean]. rewrite (mean_ext _ _ _ (fun d => IH (128 * high + d)%Z)). lra.
Qed.

Section Scale.
  Variables (b : R) (top_floors : floors) (digit_floors : nat -> floors) (digits : nat).
  Notation r := (decay b 1).
  Notation weight place := (128 ^ Z.of_nat place)%Z.
  Hypothesis b_pos : 0 < b.
  Hypothesis top_is_true : decaying_floors b (2 * r / (1 + r)) (weight digits) top_floors.
  Hypothesis digits_are_true : all_digit_floors b 128 digits digit_floors.

  Definition top_mass : Z -> R := part_mass (fun j => 2 * r / (1 + r) * decay b (weight digits * j)).

  Lemma nonzero_in_unit : in_unit (2 * r / (1 + r)).
  Proof.
    pose proof (ratio_range b b_pos). assert (2 * r / (1 + r) * (1 + r) = 2 * r) by (field; lra).
    split; nra.
  Qed.

  Lemma top_mass_nonneg k : (0 <= k)%Z -> 0 <= top_mass k.
  Proof. apply decaying_mass_nonneg; [trivial | apply nonzero_in_unit | lia]. Qed.

  Lemma worth_top k payoff : (0 <= k)%Z -> (forall j, 0 <= payoff j) ->
    worth (invert prefix_bits top_floors) payoff (top_mass k * payoff k).
  Proof.
    intros k_nonneg nonneg. eapply worth_weaken.
    - apply (worth_decaying b b_pos _ _ (weight digits) nonzero_in_unit ltac:(lia) _ (k + 1)); trivial. lia.
    - apply (total_term _ k (fun j => top_mass j * payoff j)); [lia |].
      intros j range. apply Rmult_le_pos; [now apply top_mass_nonneg | trivial].
  Qed.

  (** What the digits are worth to [value], once the top part and the sign are drawn. *)
  Definition after_top (value top : Z) (negative : bool) : R :=
    digit_mean b 1 (weight digits) (fun low =>
      let magnitude := Z.max 0 (weight digits * (top - 1) + low + 1) in
      exactly value (if negative then - magnitude else magnitude)%Z).

  Lemma after_top_nonneg value top negative : 0 <= after_top value top negative.
  Proof. apply digit_mean_nonneg; trivial; try lia. intros. apply exactly_nonneg. Qed.

  Lemma worth_through_top value top : (0 <= top)%Z ->
    worth (fun n => fast_laplace n top_floors digit_floors digits) (exactly value)
      ((top_mass top * after_top value top false + top_mass top * after_top value top true) / 2).
  Proof.
    intros nonneg. apply worth_bind with (between := fun part => after_top value (fst part) (snd part)).
    - apply (worth_part _ _ (fun negative => top_mass top * after_top value top negative)). intros negative.
      apply (worth_top top (fun k => after_top value k negative)); trivial. intros. apply after_top_nonneg.
    - intros [k negative]. apply worth_map. eapply worth_same_mean; [intros; apply append_digits_mean |].
      eapply worth_eq; [apply (worth_digits b b_pos _ 128 digits); trivial; try lia; intros; apply exactly_nonneg | reflexivity].
  Qed.

  Lemma worth_zero : worth (fun n => fast_laplace n top_floors digit_floors digits) (exactly 0) (laplace b 0%Z).
  Proof.
    pose proof (ratio_range b b_pos). eapply worth_eq; [now apply (worth_through_top 0 0) |].
    assert (certain : forall negative, after_top 0 0 negative = 1).
    { intros negative. apply digit_mean_const; trivial; try lia. intros low range. unfold exactly.
      destruct negative; now compare_cases. }
    rewrite !certain. unfold top_mass, part_mass, laplace. rewrite Z.mul_0_r. simpl. rewrite decay_0. field. lra.
  Qed.

  Lemma worth_nonzero value : value <> 0%Z ->
    worth (fun n => fast_laplace n top_floors digit_floors digits) (exactly value) (laplace b value).
  Proof.
    intros nonzero. pose proof (ratio_range b b_pos). assert (step_pos : (0 < weight digits)%Z) by lia.
    pose proof (decay_range b b_pos _ step_pos).
    destruct (Zdiv_eucl_exist (Z.lt_gt _ _ step_pos) (Z.abs value - 1)) as [[high low] [split range]].
    assert (high_nonneg : (0 <= high)%Z) by nia.
    eapply worth_weaken; [apply (worth_through_top value (high + 1)); lia |].
    set (digit_mass := geometric_mass b 1 low * 1 / (1 - decay b (1 * weight digits))).
    assert (right_sign : digit_mass <= after_top value (high + 1) (value <? 0)%Z).
    { eapply Rle_trans, (digit_mean_term b b_pos 1 _ low); trivial; [| lia | intros; apply exactly_nonneg].
      right. unfold digit_mass, exactly. do 2 f_equal. cbv zeta. destruct (Z.ltb_spec value 0); now compare_cases. }
    assert (mass : top_mass (high + 1) = 2 * r / (1 + r) * decay b (weight digits * high) * (1 - decay b (weight digits))).
    { unfold top_mass, part_mass. compare_cases.
      rewrite Z.add_simpl_r, Z.mul_add_distr_l, Z.mul_1_r, decay_add. ring. }
    pose proof (top_mass_nonneg (high + 1) ltac:(lia)).
    replace (laplace b value) with (top_mass (high + 1) * digit_mass / 2).
    - pose proof (after_top_nonneg value (high + 1) false). pose proof (after_top_nonneg value (high + 1) true).
      destruct (value <? 0)%Z; nra.
    - rewrite mass. unfold laplace, digit_mass, geometric_mass.
      replace (Z.abs value) with (weight digits * high + low + 1)%Z by lia.
      rewrite !Z.mul_1_l, !decay_add. field. lra.
  Qed.

  Lemma fast_laplace_exact : samples (fun fuel => fast_laplace fuel top_floors digit_floors digits) (laplace b).
  Proof.
    apply samples_if_worth; [side |]. intros value.
    destruct (Z.eq_dec value 0) as [-> |]; [apply worth_zero | now apply worth_nonzero].
  Qed.
End Scale.
