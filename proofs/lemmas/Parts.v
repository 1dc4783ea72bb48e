(** The three kinds of part that the table samplers invert: coins, decaying parts and digits. *)
From Sidehush Require Export Inversion.
Open Scope R_scope.

Lemma worth_coin width probability floor payoff :
  in_unit probability -> coin_floors probability floor -> (forall k, 0 <= payoff k) ->
  worth (invert width floor) payoff ((1 - probability) * payoff 0%Z + probability * payoff 1%Z).
Proof.
  intros [] floor_is_true nonneg. eapply worth_eq; [apply (worth_invert _ _ _ 2) with (2 := floor_is_true); trivial |].
  - lia.
  - intros. compare_cases; lra.
  - rewrite (total_succ 1 _ : _ -> total 2 _ = _), total_1 by lia. unfold part_mass. simpl. ring.
Qed.

(** [count] digits appended to [high], each drawn by an inversion of its own. *)
Fixpoint digits_after (width : nat) (base : Z) (floor : nat -> floors) (count : nat) (high : Z) (fuel : nat)
    : sampler Z :=
  match count with
  | O => Return high
  | S place =>
      do digit <- invert width (floor place) fuel; digits_after width base floor place (base * high + digit) fuel
  end.

Section Scale.
  Variable b : R.
  Hypothesis b_pos : 0 < b.

  Lemma decay_falls step i j : (0 < step)%Z -> (0 <= i <= j)%Z ->
    0 < decay b (step * j) <= decay b (step * i) /\ decay b (step * i) <= 1.
  Proof.
    intros. rewrite <- (cost_0 b), !decay_as_cost.
    repeat split; [apply cost_pos | apply cost_mono; trivial; nia ..].
  Qed.

  Section Decaying.
    Variables (width : nat) (first : R) (step : Z).
    Hypothesis first_range : in_unit first.
    Hypothesis step_pos : (0 < step)%Z.
    Notation survival := (fun j => first * decay b (step * j)).

    Lemma decaying_falls i j : (0 <= i <= j)%Z -> 0 <= survival j <= survival i /\ survival i <= 1.
    Proof. intros ordered%(decay_falls step); trivial. destruct first_range. cbv beta. nra. Qed.

    Lemma decaying_mass_nonneg k : (0 <= k)%Z -> 0 <= part_mass survival k.
    Proof.
      intros nonneg. unfold part_mass.
      compare_cases; [pose proof (decaying_falls k k ltac:(lia)) | pose proof (decaying_falls (k - 1) k ltac:(lia))];
        cbv beta in *; lra.
    Qed.

    Lemma worth_decaying floor count payoff : (0 <= count)%Z ->
      decaying_floors b first step floor -> (forall k, 0 <= payoff k) ->
      worth (invert width floor) payoff (total count (fun k => part_mass survival k * payoff k)).
    Proof.
      intros count_nonneg floor_is_true. apply worth_invert; trivial.
      - intros bits j []. now apply floor_is_true.
      - intros. now apply decaying_falls.
    Qed.
  End Decaying.

  Lemma worth_digit width base step floor payoff : (0 < base)%Z -> (0 < step)%Z ->
    true_floors (fun j => 0 <= j < base)%Z (digit_survival b base step) floor -> (forall d, 0 <= payoff d) ->
    worth (invert width floor) payoff (digit_mean b step base payoff).
  Proof.
    intros base_pos step_pos floor_is_true nonneg. pose proof (decay_range b b_pos (step * base) ltac:(nia)).
    eapply worth_eq; [apply worth_invert with (2 := floor_is_true); [lia | | trivial] |].
    - intros i j ordered inside. unfold digit_survival, Rdiv.
      pose proof (decay_falls step (i + 1) (j + 1) step_pos ltac:(lia)).
      pose proof (decay_falls step (j + 1) base step_pos ltac:(lia)).
      pose proof (Rinv_0_lt_compat (1 - decay b (step * base)) ltac:(lra)).
      pose proof (Rinv_r (1 - decay b (step * base)) ltac:(lra)). nra.
    - unfold digit_mean, geometric_total, Rdiv. rewrite Rmult_comm, <- total_scale. apply total_ext. intros d _.
      unfold part_mass, digit_survival, geometric_mass. rewrite Z.sub_add, Z.mul_add_distr_l, Z.mul_1_r, decay_add.
      compare_cases; subst; rewrite ?Z.mul_0_r, ?decay_0; field; lra.
  Qed.

  Lemma worth_digits width base digits floor payoff : (0 < base)%Z ->
    all_digit_floors b base digits floor -> (forall k, 0 <= payoff k) -> forall count high, (count <= digits)%nat ->
    worth (digits_after width base floor count high) payoff
      (digit_mean b 1 (base ^ Z.of_nat count) (fun low => payoff (base ^ Z.of_nat count * high + low)%Z)).
  Proof.
    intros base_pos floors_are_true nonneg. induction count as [| place IH]; intros high in_use.
    - apply worth_return. right. apply digit_mean_const; trivial; try lia. intros i range. f_equal. lia.
    - rewrite Nat2Z.inj_succ, Z.pow_succ_r, (Z.mul_comm base) by lia. specialize (floors_are_true place in_use).
      set (weight := (base ^ Z.of_nat place)%Z) in *. assert (0 < weight)%Z by (apply Z.pow_pos_nonneg; lia).
      apply worth_bind with (between := fun d => digit_mean b 1 weight (fun low => payoff (weight * (base * high + d) + low)%Z));
        [| intros d; apply IH; lia].
      eapply worth_eq; [apply (worth_digit _ base weight); trivial; intros d; now apply digit_mean_nonneg |].
      unfold digit_mean at 1 3. rewrite geometric_digits, !Z.mul_1_l by (trivial; lia). f_equal.
      apply geometric_total_ext. intros d _. unfold digit_mean. f_equal.
      apply geometric_total_ext. intros low _. f_equal. ring.
  Qed.
End Scale.
