(** Inversion with lazily read bits returns [target] with probability S(target - 1) - S(target). *)
From Sidehush Require Export Worth.
Open Scope R_scope.

(** The length of the part of 0..top that lies below [x]. *)
Definition clamp (top x : R) : R := Rmax 0 (Rmin top x).

Ltac clamp_cases := unfold clamp, Rmax, Rmin; repeat destruct (Rle_dec _ _); lra.

Lemma total_clamp count x : (0 <= count)%Z -> total count (fun i => clamp 1 (x - IZR i)) = clamp (IZR count) x.
Proof.
  intros nonneg. rewrite (total_telescope _ (fun i => clamp (IZR i) x)); [clamp_cases | trivial |].
  intros i i_nonneg%IZR_le. rewrite plus_IZR.
  unfold clamp, Rmin. repeat destruct (Rle_dec _ _); clamp_cases.
Qed.

Lemma clamp_scale top x : 0 < top -> clamp top (top * x) = top * clamp 1 x.
Proof. intros positive. unfold clamp, Rmin. repeat destruct (Rle_dec _ _); unfold Rmax; repeat destruct (Rle_dec _ _); nra. Qed.

Lemma two_pow_pos width : 0 < 2 ^ width.
Proof. apply pow_lt. lra. Qed.

Lemma floor_from_enclosure (lower x upper : R) width floor : lower <= x <= upper ->
  IZR floor <= 2 ^ width * lower -> 2 ^ width * upper < IZR floor + 1 ->
  IZR floor <= 2 ^ width * x < IZR floor + 1.
Proof. pose proof (two_pow_pos width). nra. Qed.

(** The probability that a uniform real whose first [width] bits are [prefix] lies in low..high. *)
Definition share (low high : R) (width : nat) (prefix : Z) : R :=
  clamp 1 (2 ^ width * high - IZR prefix) - clamp 1 (2 ^ width * low - IZR prefix).

Lemma worth_share low high width more prefix :
  worth (fun _ => read_bits more prefix) (share low high (width + more)) (share low high width prefix).
Proof.
  eapply worth_eq; [apply worth_read_bits |]. pose proof (two_pow_pos more).
  set (cell x (i : Z) := clamp 1 (2 ^ more * (2 ^ width * x - IZR prefix) - IZR i)).
  rewrite (total_ext _ _ (fun i => cell high i + -1 * cell low i)).
  - unfold cell, share. rewrite total_plus, total_scale, !total_clamp, <- pow_IZR, !clamp_scale by (trivial; lia).
    field. lra.
  - intros i _. unfold share, cell. rewrite pow_add, plus_IZR, mult_IZR, <- pow_IZR.
    assert (same : forall x, 2 ^ width * 2 ^ more * x - (2 ^ more * IZR prefix + IZR i)
                             = 2 ^ more * (2 ^ width * x - IZR prefix) - IZR i) by (intros; ring).
    rewrite !same. ring.
Qed.

(** One part, from a first prefix of [width] bits. *)
Definition invert (width : nat) (floor : floors) (fuel : nat) : sampler Z :=
  do prefix <- read_bits width 0; loop fuel (search_turn floor) (width, prefix, 0%Z).

Section Target.
  Variables (survival : Z -> R) (floor : floors) (target : Z) (high : R).
  Hypothesis target_nonneg : (0 <= target)%Z.
  Hypothesis floor_is_true : true_floors (fun j => 0 <= j <= target)%Z survival floor.
  Hypothesis earlier_above : forall j, (0 <= j < target)%Z -> high <= survival j.

  Section Margin.
    (** Reals that keep [margin] from both ends of the target's interval are decided in finitely many rounds. *)
    Variable margin : R.
    Hypothesis margin_pos : 0 < margin.
    Notation inner := (share (survival target + margin) (high - margin)).

    (** Inside the interval the search is never sent the wrong way, and ties only while it is coarse. *)
    Lemma search_on_course width prefix k : (0 <= k <= target)%Z -> 0 < inner width prefix ->
      match (floor width k ?= prefix)%Z with
      | Lt => k = target
      | Gt => (k < target)%Z
      | Eq => 2 ^ width * margin < 1
      end.
    Proof.
      intros range overlaps. pose proof (two_pow_pos width). destruct (floor_is_true width k range).
      assert (IZR prefix < 2 ^ width * (high - margin) /\ 2 ^ width * (survival target + margin) < IZR prefix + 1)
        as [] by (revert overlaps; unfold share, clamp, Rmin; repeat destruct (Rle_dec _ _); clamp_cases).
      destruct (Z.compare_spec (floor width k) prefix) as [<- | apart | apart];
        (destruct (Z.eq_dec k target) as [-> | early]; [| pose proof (earlier_above k ltac:(lia))]);
        try lia; try nra;
        apply Zlt_le_succ, IZR_le in apart; rewrite succ_IZR in apart; exfalso; nra.
    Qed.

    Lemma worth_search turns : forall rounds width prefix k, (0 <= k <= target)%Z ->
      1 <= 2 ^ (width + rounds * round_bits) * margin -> (Z.of_nat rounds + target - k < Z.of_nat turns)%Z ->
      worth (fun _ => loop turns (search_turn floor) (width, prefix, k)) (exactly target) (inner width prefix).
    Proof.
      induction turns as [| turns IH]; intros rounds width prefix k range fine enough; [lia |].
      destruct (Rle_lt_dec (inner width prefix) 0) as [| overlaps]; [now apply worth_nothing |].
      pose proof (search_on_course width prefix k range overlaps) as course.
      cbn [loop search_turn]. destruct (floor width k ?= prefix)%Z.
      - destruct rounds as [| rounds]; [rewrite Nat.add_0_r in fine; lra |].
        apply worth_then. eapply worth_bind; [apply worth_share |]. intros longer.
        apply (IH rounds); [trivial | | lia]. now rewrite <- Nat.add_assoc.
      - apply worth_return. subst k. unfold exactly, share. rewrite Z.eqb_refl. simpl. clamp_cases.
      - apply (IH rounds); trivial; lia.
    Qed.
  End Margin.

  Lemma worth_target width : 0 <= survival target -> high <= 1 ->
    worth (invert width floor) (exactly target) (high - survival target).
  Proof.
    intros low_nonneg high_at_most_1 actual nonneg reached error positive.
    set (margin := error / 4). assert (margin_pos : 0 < margin) by (unfold margin; lra).
    destruct (Pow_x_infinity 2 ltac:(rewrite Rabs_pos_eq; lra) (/ margin)) as [rounds large].
    specialize (large (width + rounds * round_bits)%nat ltac:(unfold round_bits; lia)).
    rewrite Rabs_pos_eq in large by (left; apply two_pow_pos).
    assert (inside : worth (invert width floor) (exactly target) (share (survival target + margin) (high - margin) 0 0)).
    { eapply worth_bind; [apply worth_share |]. intros prefix.
      apply (worth_loop (fun _ => search_turn floor) (S (rounds + Z.to_nat target))).
      apply (worth_search margin margin_pos _ rounds); [lia | | lia].
      rewrite <- (Rinv_l margin) at 1 by lra. apply Rmult_le_compat_r; [lra | now apply Rge_le]. }
    destruct (inside actual nonneg reached (error / 2)) as [start near]; [lra |].
    exists start. intros n late. eapply Rle_trans, near, late.
    unfold share, margin, clamp, Rmin. simpl. repeat destruct (Rle_dec _ _); clamp_cases.
  Qed.
End Target.

Definition part_mass (survival : Z -> R) (k : Z) : R :=
  (if (k =? 0)%Z then 1 else survival (k - 1)%Z) - survival k.

Lemma worth_invert survival floor width count payoff : (0 <= count)%Z ->
  true_floors (fun j => 0 <= j < count)%Z survival floor ->
  (forall i j, (0 <= i <= j)%Z -> (j < count)%Z -> 0 <= survival j <= survival i /\ survival i <= 1) ->
  (forall k, 0 <= payoff k) ->
  worth (invert width floor) payoff (total count (fun k => part_mass survival k * payoff k)).
Proof.
  intros count_nonneg floor_is_true falls nonneg. apply worth_by_values; trivial. intros k range.
  pose proof (falls k k ltac:(lia) ltac:(lia)). pose proof (falls (k - 1)%Z k) as previous.
  unfold part_mass. split; [| apply worth_target].
  - compare_cases; [| specialize (previous ltac:(lia) ltac:(lia))]; lra.
  - lia.
  - intros bits j ?. apply floor_is_true. lia.
  - intros j ?. compare_cases. apply falls; lia.
  - lra.
  - compare_cases; [lra | apply previous; lia].
Qed.
