(** The reference sampler's uniform and Bernoulli draws. *)
From Coquelicot Require Import Rbar Hierarchy Lim_seq Series PSeries ElemFct.
From Sidehush Require Export ReferenceSampler Worth.
Open Scope R_scope.

Lemma worth_uniform count payoff : (0 < count)%Z ->
  worth (fun n => uniform_below n count) payoff (total count payoff / IZR count).
Proof.
  intros positive. unfold uniform_below. set (width := Z.to_nat (Z.log2_up count)).
  assert (fits : (count <= 2 ^ Z.of_nat width)%Z).
  { unfold width. rewrite Z2Nat.id by apply Z.log2_up_nonneg. now apply Z.log2_log2_up_spec. }
  assert (range : 0 < IZR count <= 2 ^ width) by (rewrite pow_IZR; split; [apply IZR_lt | apply IZR_le]; trivial).
  apply worth_retry with (q := 1 - IZR count / 2 ^ width).
  - assert (IZR count / 2 ^ width * 2 ^ width = IZR count) by (field; lra). nra.
  - intros x. apply worth_map. eapply worth_eq; [apply worth_read_bits |].
    rewrite (total_ext _ _ (fun i => if (i <? count)%Z then payoff i else x)), total_cut, <- pow_IZR.
    + field. lra.
    + lia.
    + intros i _. rewrite Z.mul_0_r, Z.add_0_l. now destruct (i <? count)%Z.
Qed.

(** The mean of [payoff] under a coin that comes up [true] with probability [p]. *)
Definition biased (p : R) (payoff : bool -> R) : R := p * payoff true + (1 - p) * payoff false.

Lemma worth_bernoulli numerator denominator payoff : (0 <= numerator <= denominator)%Z -> (0 < denominator)%Z ->
  worth (fun n => bernoulli n numerator denominator) payoff (biased (IZR numerator / IZR denominator) payoff).
Proof.
  intros proper positive. apply worth_map. eapply worth_eq; [now apply worth_uniform |].
  rewrite (total_ext _ _ (fun i => if (i <? numerator)%Z then payoff true else payoff false))
    by (intros; now destruct (_ <? _)%Z).
  rewrite total_cut, total_const by lia. apply IZR_lt in positive. unfold biased. field. lra.
Qed.

(** One turn of a loop that goes on while a trial succeeds. *)
Lemma worth_trial {State A} (body : nat -> State -> sampler (turn State A)) trial turns state state' value payoff later v :
  (forall n, body n state = do success <- trial n; Return (if success : bool then Again state' else Done value)) ->
  worth trial (fun success => if success then later else payoff value) v ->
  worth (fun n => loop turns (body n) state') payoff later ->
  worth (fun n => loop (S turns) (body n) state) payoff v.
Proof.
  intros unfolds trial_worth later_worth actual nonneg reached.
  eapply (attains_weaken _ _ _ _ 0);
    [apply (trial_worth (fun n success => if success then mean (loop turns (body n) state') (actual n) else actual n value))
    | | apply Rle_refl].
  - intros n [|]; [now apply mean_nonneg | trivial].
  - intros [|]; [now apply later_worth | trivial].
  - intros n _. cbn [loop]. rewrite unfolds, !mean_bind. apply mean_le. intros [|]; simpl; lra.
Qed.

Section ExpSeries.
  Variables (gamma : R) (payoff : bool -> R).

  (** The probability that the first [k] trials all succeed. *)
  Definition survives (k : nat) : R := gamma ^ k / INR (fact k).

  (** The payoff collected by runs that stop within [k] trials. *)
  Fixpoint collected (k : nat) : R :=
    match k with O => 0 | S j => collected j + (survives j - survives k) * payoff (Nat.even j) end.

  (** What [turns] more trials collect, given that the first [k] succeeded. *)
  Fixpoint to_come (turns k : nat) : R :=
    match turns with
    | O => 0
    | S fewer => biased (gamma / INR (S k)) (fun success => if success then to_come fewer (S k) else payoff (Nat.even k))
    end.

  Lemma survives_succ k : survives (S k) = survives k * (gamma / INR (S k)).
  Proof.
    unfold survives. rewrite fact_simpl, mult_INR. cbn [pow]. field.
    split; [now apply not_0_INR | apply INR_fact_neq_0].
  Qed.

  Lemma to_come_as_collected turns : forall k, survives k * to_come turns k = collected (turns + k) - collected k.
  Proof.
    induction turns as [| turns IH]; intros k; [simpl; ring |].
    specialize (IH (S k)). rewrite Nat.add_succ_r in IH. cbn [to_come Nat.add]. unfold biased.
    change (collected (S k)) with (collected k + (survives k - survives (S k)) * payoff (Nat.even k)) in IH.
    rewrite survives_succ in IH. lra.
  Qed.

  Definition exp_term (k : nat) : R := / INR (fact k) * (- gamma) ^ k.

  Lemma exp_term_sign k : exp_term k = if Nat.even k then survives k else - survives k.
  Proof.
    unfold exp_term, survives. replace ((- gamma) ^ k) with (if Nat.even k then gamma ^ k else - gamma ^ k).
    - destruct (Nat.even k); lra.
    - induction k as [| k IH]; trivial. rewrite Nat.even_succ, <- Nat.negb_even. cbn [pow]. rewrite <- IH.
      destruct (Nat.even k); simpl; ring.
  Qed.

  Lemma collected_formula k :
    collected k = (payoff true + payoff false) / 2 * (1 - survives k)
                  + (payoff true - payoff false) / 2 * (2 * sum_f_R0 exp_term k - exp_term k - 1).
  Proof.
    induction k as [| k IH]; [unfold exp_term, survives; simpl; field |].
    cbn [collected sum_f_R0]. rewrite IH, !exp_term_sign, Nat.even_succ, <- Nat.negb_even.
    destruct (Nat.even k); simpl negb; cbv iota; field.
  Qed.

  Lemma to_come_limit : Un_cv (fun turns => to_come turns 0) (biased (exp (- gamma)) payoff).
  Proof.
    assert (series : Un_cv (sum_f_R0 exp_term) (exp (- gamma))) by (unfold exp; now destruct (exist_exp _)).
    assert (terms : is_lim_seq exp_term 0).
    { apply ex_series_lim_0. exists (exp (- gamma)). now apply is_series_Reals. }
    apply is_lim_seq_Reals in series. pose proof (proj2 (is_lim_seq_Reals survives 0) (cv_speed_pow_fact gamma)).
    replace (biased _ _) with ((payoff true + payoff false) / 2 * (1 - 0)
      + (payoff true - payoff false) / 2 * (2 * exp (- gamma) - 0 - 1)) by (unfold biased; field).
    apply is_lim_seq_Reals. eapply is_lim_seq_ext.
    - intros turns. pose proof (to_come_as_collected turns 0) as same.
      rewrite Nat.add_0_r in same. unfold survives in same. simpl in same.
      symmetry. transitivity (collected turns); [lra | apply collected_formula].
    - apply is_lim_seq_plus'; (apply is_lim_seq_mult'; [apply is_lim_seq_const |]).
      + apply is_lim_seq_minus'; [apply is_lim_seq_const | trivial].
      + apply is_lim_seq_minus'; [| apply is_lim_seq_const]. apply is_lim_seq_minus'; trivial.
        apply is_lim_seq_mult'; [apply is_lim_seq_const | trivial].
  Qed.
End ExpSeries.

Lemma worth_bernoulli_exp_unit numerator denominator payoff :
  (0 <= numerator <= denominator)%Z -> (0 < denominator)%Z ->
  worth (fun n => bernoulli_exp_unit n numerator denominator) payoff (biased (decay (IZR denominator) numerator) payoff).
Proof.
  intros proper positive. set (gamma := IZR numerator / IZR denominator).
  replace (decay _ _) with (exp (- gamma)) by (unfold decay, gamma; f_equal; lra).
  apply (worth_limit _ _ _ _ (to_come_limit gamma payoff)). intros turns.
  apply (worth_loop _ turns).
  replace (true, denominator) with (Nat.even 0, denominator * Z.of_nat 1)%Z by (f_equal; lia).
  generalize 0%nat at 1 2 3. induction turns as [| turns IH]; intros k; [apply worth_nothing; simpl; lra |].
  eapply worth_eq.
  - eapply worth_trial; [reflexivity | apply worth_bernoulli; nia |].
    rewrite Nat.negb_even, <- Nat.even_succ, <- Z.mul_succ_r, <- Nat2Z.inj_succ. apply IH.
  - cbn [to_come]. f_equal. rewrite mult_IZR, <- INR_IZR_INZ. unfold gamma. field.
    split; [apply not_0_IZR; lia | now apply not_0_INR].
Qed.
