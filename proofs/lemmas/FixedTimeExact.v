(** The fixed-time sampler's coins add up to the discrete and the truncated Laplace law. *)
From Sidehush Require Export Parts Truncated.
Open Scope R_scope.

Notation invert_word := (invert word_prefix_bits).

Lemma word_mean fuel floor (f : bool -> Z -> R) :
  mean read_word (fun word => mean (settle fuel floor (fst word)) (f (snd word))) =
  (mean (invert_word floor fuel) (f false) + mean (invert_word floor fuel) (f true)) / 2.
Proof.
  unfold read_word, invert. generalize (read_bits word_prefix_bits 0). intros read.
  now rewrite !mean_bind, <- mean_average.
Qed.

Lemma prefix_mean fuel floor f :
  mean read_word (fun word => mean (settle fuel floor (fst word)) f) = mean (invert_word floor fuel) f.
Proof. rewrite (word_mean fuel floor (fun _ => f)). lra. Qed.

(* Unfolding these would walk through all 2^127 prefixes. *)
#[local] Opaque read_word invert.

Lemma append_bits_mean fuel floor f count : forall high,
  mean (read_prefixes count) (fun prefixes => mean (append_bits fuel floor count prefixes high) f) =
  mean (digits_after word_prefix_bits 2 floor count high fuel) f.
Proof.
  induction count as [| place IH]; intros high; trivial. cbn [read_prefixes digits_after].
  rewrite !mean_bind, <- prefix_mean. apply mean_ext. intros word.
  rewrite mean_bind, <- (mean_ext _ _ _ (fun bit => IH (2 * high + bit)%Z)), mean_swap.
  apply mean_ext. intros later. apply mean_bind.
Qed.

Section Scale.
  Variables (b : R) (nonzero_floors high_floors : floors) (bit_floors : nat -> floors) (bits : nat).
  Notation weight := (2 ^ Z.of_nat bits)%Z.
  Notation r := (decay b 1).
  Notation fixed_time reduce := (fun fuel => fixed_time_laplace fuel nonzero_floors high_floors bit_floors bits reduce).
  Hypothesis b_pos : 0 < b.
  Hypothesis high_is_true : decaying_floors b (decay b weight) weight high_floors.
  Hypothesis bits_are_true : all_digit_floors b 2 bits bit_floors.

  Definition geometric (fuel : nat) : sampler Z :=
    do high <- invert_word high_floors fuel; digits_after word_prefix_bits 2 bit_floors bits high fuel.

  Definition geometric_from_words (fuel : nat) (f : Z -> R) : R :=
    mean read_word (fun high_word => mean (read_prefixes bits) (fun low_prefixes =>
      mean (settle fuel high_floors (fst high_word)) (fun high =>
        mean (append_bits fuel bit_floors bits low_prefixes high) f))).

  Lemma geometric_mean fuel f : geometric_from_words fuel f = mean (geometric fuel) f.
  Proof.
    unfold geometric. rewrite mean_bind, <- prefix_mean. apply mean_ext. intros high_word.
    rewrite mean_swap. apply mean_ext. intros high. apply append_bits_mean.
  Qed.

  (** Reading all words first gives the same law as drawing one part after the other. *)
  Lemma one_part_at_a_time reduce fuel f :
    mean (fixed_time reduce fuel) f =
    mean (ReadBit (fun negative => do nonzero <- invert_word nonzero_floors fuel;
                   do beyond <- (do k <- geometric fuel; Return (reduce k)); Return (signed nonzero negative beyond))) f.
  Proof.
    cbn [mean]. unfold fixed_time_laplace. rewrite !mean_bind.
    rewrite <- (word_mean fuel nonzero_floors (fun negative nonzero =>
      mean (do beyond <- (do k <- geometric fuel; Return (reduce k)); Return (signed nonzero negative beyond)) f)).
    apply mean_ext. intros first_word.
    transitivity (mean (settle fuel nonzero_floors (fst first_word)) (fun nonzero =>
      geometric_from_words fuel (fun k => f (signed nonzero (snd first_word) (reduce k))))).
    - unfold geometric_from_words. rewrite mean_bind, mean_swap. apply mean_ext. intros high_word.
      rewrite mean_bind, mean_swap. apply mean_ext. intros low_prefixes.
      do 2 (rewrite mean_bind; apply mean_ext; intros ?). apply mean_bind.
    - apply mean_ext. intros nonzero. rewrite 2 mean_bind. apply geometric_mean.
  Qed.

  Lemma worth_geometric count payoff : (0 <= count)%Z -> (forall k, 0 <= payoff k) ->
    worth geometric payoff (geometric_total b 1 (weight * count) payoff).
  Proof.
    intros count_nonneg nonneg. pose proof (decay_range b b_pos weight ltac:(lia)).
    apply worth_bind with (between := fun high => digit_mean b 1 weight (fun low => payoff (weight * high + low)%Z));
      [| intros high; now apply (worth_digits b b_pos _ 2 bits)].
    eapply worth_eq.
    - apply (worth_decaying b b_pos _ (decay b weight) weight) with (count := count); trivial; [split; lra | lia |].
      intros high. apply digit_mean_nonneg; trivial; lia.
    - rewrite geometric_digits, Z.mul_1_l by (trivial; lia). apply total_ext. intros high _. f_equal.
      unfold part_mass, geometric_mass. compare_cases; [subst; rewrite Z.mul_0_r, decay_0; ring |].
      rewrite <- (decay_add b weight (weight * (high - 1))).
      replace (weight + weight * (high - 1))%Z with (weight * high)%Z by ring. ring.
  Qed.

  (** The law is [p] if [p] is symmetric, and what is drawn beyond 1 has the law of [p] there. *)
  Lemma signed_exact reduce p (beyond : Z -> R) : is_law p -> coin_floors (1 - p 0%Z) nonzero_floors ->
    let reduced n := do k <- geometric n; Return (reduce k) in
    worth reduced (fun k => indicator (0 <=? k)%Z) 1 ->
    (forall k, (0 <= k)%Z -> 0 <= beyond k /\ worth reduced (exactly k) (beyond k)) ->
    (forall value, value <> 0%Z -> p value = (1 - p 0%Z) * beyond (Z.abs value - 1)%Z / 2) ->
    samples (fixed_time reduce) p.
  Proof.
    intros p_law coin_is_true reduced ends each shape. apply samples_if_worth; trivial. intros value.
    assert (coin_range : in_unit (1 - p 0%Z)).
    { rewrite <- (Pr1_point p 0). destruct (Pr1_in_unit p (fun k => k =? 0)%Z p_law). split; lra. }
    eapply worth_same_mean; [intros; apply one_part_at_a_time |].
    set (gain negative nonzero :=
      if (value =? 0)%Z then indicator (nonzero =? 0)%Z
      else if negb (nonzero =? 0)%Z && eqb negative (value <? 0)%Z then beyond (Z.abs value - 1)%Z else 0).
    eapply worth_eq; [apply worth_bit; intros negative; apply (worth_bind (gain negative)) |].
    - apply (worth_coin _ _ _ _ coin_range coin_is_true). intros nonzero. unfold gain.
      destruct (Z.eqb_spec value 0); [apply indicator_in_unit |]. destruct (_ && _); [apply each; lia | lra].
    - intros nonzero. apply worth_map. unfold gain, signed.
      destruct (Z.eqb_spec value 0) as [-> |], (nonzero =? 0)%Z; cbn [negb andb indicator]; try (apply worth_nothing; lra).
      + apply (worth_richer _ _ _ _ ends). intros k. apply indicator_in_unit.
      + destruct (eqb_spec negative (value <? 0)%Z) as [-> |]; [| apply worth_nothing; lra].
        eapply worth_richer; [apply each; lia |]. intros k. unfold exactly.
        destruct (Z.ltb_spec value 0); compare_cases; simpl; lra.
    - unfold gain. destruct (Z.eqb_spec value 0) as [-> | nonzero]; [simpl; field |].
      rewrite (shape value nonzero). destruct (value <? 0)%Z; simpl; field.
  Qed.

  Lemma discrete_exact : coin_floors (1 - laplace b 0%Z) nonzero_floors -> samples (fixed_time (fun k => k)) (laplace b).
  Proof.
    intros coin_is_true. pose proof (ratio_range b b_pos). pose proof (decay_range b b_pos weight ltac:(lia)).
    apply (signed_exact _ _ (geometric_mass b 1)); [side | trivial | | |].
    - eapply worth_limit; [apply (geometric_error_vanishes (decay b weight)); lra |]. intros j.
      apply worth_map. eapply worth_eq; [apply (worth_geometric (Z.of_nat j)); [lia | intros; apply indicator_in_unit] |].
      rewrite (geometric_total_ext _ _ _ _ (fun _ => 1)), geometric_total_const, Z.mul_1_l, decay_pow; trivial; [lia |].
      intros. now compare_cases.
    - intros k nonneg. split; [left; now apply geometric_mass_pos |]. apply worth_map.
      eapply worth_eq; [apply (worth_geometric (k + 1)); [lia | apply exactly_nonneg] |].
      unfold geometric_total, exactly. rewrite total_point by lia. compare_cases; [simpl; ring | nia].
    - intros value nonzero. unfold laplace, geometric_mass. rewrite decay_0.
      replace (Z.abs value) with (1 + 1 * (Z.abs value - 1))%Z at 1 by lia. rewrite decay_add. field. lra.
  Qed.

  Lemma truncated_exact bound : (0 <= bound)%Z -> coin_floors (1 - truncated_laplace b bound 0%Z) nonzero_floors ->
    samples (fixed_time (below_bound bound)) (truncated_laplace b bound).
  Proof.
    intros bound_nonneg coin_is_true. pose proof (ratio_range b b_pos). unfold below_bound.
    set (modulus := Z.max 1 bound). pose proof (decay_range b b_pos modulus ltac:(lia)) as modulus_range.
    assert (reduced : forall payoff, (forall k, 0 <= payoff k) ->
      worth (fun n => do k <- geometric n; Return (k mod modulus)%Z) payoff (digit_mean b 1 modulus payoff)).
    { intros payoff nonneg. apply (worth_modulo b weight); trivial; try lia.
      intros. apply worth_geometric; trivial. intros k. apply nonneg. }
    apply (signed_exact _ _ (fun k => digit_mean b 1 modulus (exactly k))); [now apply truncated_is_law | trivial | | |].
    - eapply worth_eq; [apply reduced; intros; apply indicator_in_unit |].
      apply digit_mean_const; trivial; try lia. intros. now compare_cases.
    - intros k _. split; [apply digit_mean_nonneg; trivial; try lia | apply reduced]; apply exactly_nonneg.
    - intros value nonzero. pose proof (decay_at_most_ratio b b_pos (bound + 1) ltac:(lia)) as far_end.
      unfold digit_mean, geometric_total, exactly, truncated_laplace. rewrite total_point, kept_mass_formula by (trivial; lia).
      unfold laplace, geometric_mass. rewrite decay_0, !Z.mul_1_l, decay_add in *.
      replace (decay b (Z.abs value)) with (r * decay b (Z.abs value - 1)) by (rewrite <- decay_add; f_equal; lia).
      destruct (Z.eq_dec bound 0) as [-> |]; [rewrite decay_0 | replace modulus with bound in * by lia];
        compare_cases; simpl indicator; field; lra.
  Qed.
End Scale.
