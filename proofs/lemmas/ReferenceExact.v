(** The reference sampler's geometric draw, and the two Laplace laws made from it. *)
From Sidehush Require Export Bernoulli Truncated.
Open Scope R_scope.

Lemma decay_scaled t s k : (0 < t)%Z -> (0 < s)%Z -> decay (IZR t) (s * k) = decay (IZR t / IZR s) k.
Proof. intros t_pos%IZR_lt s_pos%IZR_lt. unfold decay. f_equal. rewrite mult_IZR. field. lra. Qed.

Lemma fraction_pos t s : (0 < t)%Z -> (0 < s)%Z -> 0 < IZR t / IZR s.
Proof. intros. apply Rdiv_lt_0_compat; now apply IZR_lt. Qed.

Section Geometric.
  Variable t : Z.
  Hypothesis t_pos : (0 < t)%Z.
  Notation b := (IZR t).
  Let b_pos : 0 < b := IZR_lt _ _ t_pos.

  Lemma worth_remainder payoff : worth (fun n => geometric_remainder n t) payoff (digit_mean b 1 t payoff).
  Proof.
    pose proof (ratio_range b b_pos). pose proof (decay_range b b_pos t t_pos).
    assert (weights : forall f, total t (fun u => decay b u * f u) = geometric_total b 1 t f / (1 - decay b 1)).
    { intros f. unfold Rdiv, geometric_total, geometric_mass. rewrite Rmult_comm, <- total_scale.
      apply total_ext. intros u _. rewrite Z.mul_1_l. field. lra. }
    assert (accepted : 0 < total t (fun u => decay b u * 1) <= b * 1).
    { split.
      - rewrite weights, geometric_total_const, Z.mul_1_l by lia. apply Rdiv_lt_0_compat; lra.
      - rewrite <- total_const by lia. apply total_le. intros u range.
        rewrite Rmult_1_r, decay_as_cost, <- (cost_0 b). apply cost_mono; trivial. lia. }
    apply worth_retry with (q := 1 - total t (fun u => decay b u * 1) / b).
    - set (mass := total _ _) in *. assert (mass / b * b = mass) by (field; lra). nra.
    - intros x. apply worth_bind with (between := fun u =>
        if ((0 <=? u) && (u <? t))%Z then decay b u * payoff u + (- x * (decay b u * 1) + x) else 0).
      + eapply worth_eq; [now apply worth_uniform |].
        rewrite (total_ext _ _ (fun u => decay b u * payoff u + (- x * (decay b u * 1) + x)))
          by (intros; now compare_cases).
        rewrite !total_plus, total_scale, total_const, (weights payoff), (weights (fun _ => 1)) by lia.
        unfold digit_mean. rewrite geometric_total_const, Z.mul_1_l by lia. field. lra.
      + intros u. compare_cases; cbn [andb]; try (apply worth_nothing; lra).
        apply worth_map. eapply worth_eq; [apply worth_bernoulli_exp_unit; lia |]. unfold biased. simpl. ring.
  Qed.

  Lemma worth_quotient count payoff : (0 <= count)%Z ->
    worth geometric_quotient payoff (geometric_total b t count payoff).
  Proof.
    intros nonneg. apply (worth_loop _ (Z.to_nat count)). rewrite <- (Z2Nat.id count) at 1 by trivial.
    change payoff with (fun i => payoff (0 + i)%Z) at 2. generalize 0%Z.
    induction (Z.to_nat count) as [| turns IH]; intros start.
    - apply worth_nothing. unfold geometric_total. rewrite total_0. lra.
    - eapply worth_eq; [eapply worth_trial; [reflexivity | now apply worth_bernoulli_exp_unit | apply IH] |].
      replace (decay 1 1) with (decay b t) by (unfold decay; f_equal; field; lra).
      replace (Z.of_nat (S turns)) with (1 + Z.of_nat turns)%Z by lia.
      unfold biased, geometric_total, geometric_mass. rewrite total_split, total_1, <- total_scale by lia.
      rewrite Z.mul_0_r, Z.add_0_r, decay_0, Rmult_1_r, Rplus_comm. f_equal.
      apply total_ext. intros i _. rewrite Z.mul_add_distr_l, Z.mul_1_r, decay_add, Z.add_assoc. ring.
  Qed.

  Lemma worth_geometric s count payoff : (0 < s)%Z -> (0 <= count)%Z ->
    worth (fun n => geometric n t s) payoff (geometric_total (b / IZR s) 1 (t * count) payoff).
  Proof.
    intros s_pos nonneg.
    apply worth_bind with (between := fun u => geometric_total b t (s * count) (fun q => payoff ((u + t * q) / s)%Z));
      [| intros u; apply worth_map, worth_quotient; nia].
    eapply worth_eq; [apply worth_remainder |].
    (* Both sides are the mean of payoff (x / s) for a geometric x of scale t. *)
    transitivity (geometric_total b 1 (t * (s * count)) (fun x => payoff (x / s)%Z)).
    - rewrite geometric_digits, Z.mul_1_l by (trivial; nia). unfold digit_mean, geometric_total, Rdiv.
      rewrite (total_ext t _ (fun u => total (s * count) (fun q =>
        geometric_mass b 1 u * (geometric_mass b t q * payoff ((u + t * q) / s)%Z)))) by (intros; now rewrite <- total_scale).
      rewrite total_swap, Rmult_comm, <- total_scale. apply total_ext. intros q _.
      rewrite (Rmult_comm (total _ _)), <- !total_scale. apply total_ext. intros u _. rewrite (Z.add_comm u). ring.
    - replace (t * (s * count))%Z with (s * (t * count))%Z by ring.
      rewrite geometric_digits, Z.mul_1_l by (trivial; nia). apply total_ext. intros y _. f_equal.
      + unfold geometric_mass. now rewrite <- !(decay_scaled t s), Z.mul_1_r, Z.mul_1_l.
      + apply digit_mean_const; trivial; [lia |]. intros low range. f_equal.
        symmetry. apply Z.div_unique_pos with low; trivial.
  Qed.
End Geometric.

(** Giving a fair sign to a magnitude whose law on 0..count-1 is [w], and starting again on -0. *)
Lemma worth_two_sided magnitude count (w : Z -> R) value : (0 < count)%Z -> 0 <= w 0%Z <= 1 ->
  (forall payoff, worth magnitude payoff (total count (fun m => w m * payoff m))) ->
  worth (fun n => two_sided n (magnitude n)) (exactly value)
    (indicator (Z.abs value <? count)%Z * w (Z.abs value) / (2 - w 0%Z)).
Proof.
  intros count_pos zero_mass magnitude_worth. apply worth_retry with (q := w 0%Z / 2); [lra |].
  intros x. eapply worth_eq; [apply worth_bit; intros negative; apply worth_map, magnitude_worth |].
  cbv beta iota. cbn [outcome_payoff]. unfold exactly at 1.
  rewrite (total_ext _ (fun m => w m * outcome_payoff _ _ _)
    (fun m => (w m * x) * indicator (m =? 0)%Z + (w m * indicator (0 <? m)%Z) * indicator (m =? - value)%Z)).
  - rewrite total_plus, !total_point by lia.
    destruct (Z.abs_spec value) as [[? ->] | [? ->]]; compare_cases; simpl; field; lra.
  - intros m range. unfold exactly. destruct (Z.eqb_spec m 0); cbn [outcome_payoff]; compare_cases; simpl; ring.
Qed.

Lemma discrete_laplace_exact t s : (0 < t)%Z -> (0 < s)%Z ->
  samples (fun fuel => sample_discrete_laplace fuel t s) (laplace (IZR t / IZR s)).
Proof.
  intros t_pos s_pos. pose proof (fraction_pos t s t_pos s_pos) as b_pos. set (b := IZR t / IZR s) in *.
  pose proof (ratio_range b b_pos). apply samples_if_worth; [side |]. intros value.
  assert (zero_mass : geometric_mass b 1 0 = 1 - decay b 1) by (unfold geometric_mass; simpl; rewrite decay_0; ring).
  eapply worth_eq.
  - apply (worth_two_sided _ (t * (Z.abs value + 1)) (geometric_mass b 1)); [nia | lra |].
    intros payoff. apply worth_geometric; lia.
  - rewrite zero_mass, (proj2 (Z.ltb_lt _ _)) by nia. unfold geometric_mass, laplace, indicator.
    rewrite Z.mul_1_l. field. lra.
Qed.

Lemma truncated_laplace_exact t s bound : (0 < t)%Z -> (0 < s)%Z -> (0 <= bound)%Z ->
  samples (fun fuel => sample_truncated_laplace fuel t s bound) (truncated_laplace (IZR t / IZR s) bound).
Proof.
  intros t_pos s_pos nonneg. pose proof (fraction_pos t s t_pos s_pos) as b_pos. set (b := IZR t / IZR s) in *.
  pose proof (ratio_range b b_pos). pose proof (decay_at_most_ratio b b_pos (bound + 1) ltac:(lia)).
  apply samples_if_worth; [now apply truncated_is_law |]. intros value.
  set (w m := (1 - decay b 1) * decay b m / (1 - decay b (bound + 1))).
  eapply worth_eq; [apply (worth_two_sided _ (bound + 1) w); [lia | |] |].
  - assert (w 0%Z * (1 - decay b (bound + 1)) = 1 - decay b 1) by (unfold w; rewrite decay_0; field; lra). nra.
  - intros payoff. eapply worth_eq; [apply (worth_modulo b t); trivial; [lia | intros; now apply worth_geometric] |].
    unfold digit_mean, geometric_total, geometric_mass, Rdiv. rewrite Rmult_comm, <- total_scale.
    apply total_ext. intros m _. unfold w. rewrite !Z.mul_1_l. field. lra.
  - unfold truncated_laplace, w. rewrite kept_mass_formula, decay_0 by trivial. unfold laplace.
    compare_cases; simpl indicator; field; lra.
Qed.
