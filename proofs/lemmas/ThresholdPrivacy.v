(** The AboveThreshold family is differentially private, and the strict variant stops in time. *)
From Sidehush Require Export Thresholds Neighbours Privacy.
Open Scope R_scope.

Notation never := (fun _ : Z => false).

Lemma answers_length must_stop threshold queries : forall noise,
  (length (answers must_stop threshold queries noise) <= length queries)%nat.
Proof.
  induction queries as [| query later IH]; intros noise; simpl; [lia |].
  specialize (IH (rest noise)). destruct (_ || _); simpl; lia.
Qed.

Lemma answers_stop must_stop threshold queries : forall noise i query,
  nth_error queries i = Some query -> must_stop query = true ->
  exists halt, (halt <= i)%nat /\ answers must_stop threshold queries noise = repeat false halt ++ [true].
Proof.
  induction queries as [| first later IH]; intros noise [| i] query; simpl; try discriminate.
  - intros [= ->] ->. now exists O.
  - intros found stops. destruct (_ || _); [exists O; split; [lia | trivial] |].
    destruct (IH (rest noise) i query found stops) as (halt & early & ->).
    exists (S halt). split; [lia | trivial].
Qed.

Lemma moved_by_flip low high n xs ys : moved_by low high n xs ys -> moved_by (- high) (- low) n ys xs.
Proof.
  intros [<- moved]. induction moved as [| x y xs ys near _ [same_length IH]]; split; simpl; auto.
  constructor; [lia | trivial].
Qed.

Section QueryNoise.
  Variable b : R.
  Hypothesis b_pos : 0 < b.
  Notation draws n := (repeat (laplace b) n).

  (** The probability of an outcome once the noisy threshold is fixed. *)
  Definition given n threshold queries bits : R :=
    Pr (draws n) (fun t => same_bits (answers never threshold queries t) bits).

  Lemma given_in_unit n threshold queries bits : in_unit (given n threshold queries bits).
  Proof. unfold given. side. Qed.

  Lemma given_step n threshold query later bits :
    given (S n) threshold (query :: later) bits =
    match bits with
    | [] => 0
    | true :: more => tail b (threshold - query) * indicator (same_bits [] more)
    | false :: more => (1 - tail b (threshold - query)) * given n threshold later more
    end.
  Proof.
    unfold given. cbn [repeat].
    rewrite (Pr_branch _ _ (fun k => threshold - query <=? k)%Z (fun _ => same_bits [true] bits)
               (fun t => same_bits (false :: answers never threshold later t) bits)).
    - fold (tail b (threshold - query)).
      destruct bits as [| [|] more]; simpl; rewrite ?Pr_const by side; simpl; ring.
    - side.
    - intros k t. simpl. now compare_cases.
  Qed.

  (** Raising the threshold by [high] keeps every "below" answer, so only the last draw has to move. *)
  Lemma given_moved low high xs ys threshold : (low <= high)%Z ->
    Forall2 (fun x y => low <= y - x <= high)%Z xs ys -> forall bits,
    given (length xs) threshold xs bits <= cost b (high - low) * given (length xs) (threshold + high) ys bits.
  Proof.
    intros ordered. pose proof (cost_at_least_1 b b_pos (high - low) ltac:(lia)).
    induction 1 as [| x y xs ys near _ IH]; intros bits.
    - unfold given; simpl. destruct bits; simpl; lra.
    - cbn [length]. rewrite !given_step. destruct bits as [| [|] more]; [lra | |].
      + pose proof (tail_moved b b_pos (high - low) (threshold - x) (threshold + high - y) ltac:(lia) ltac:(lia)).
        destruct (same_bits [] more); simpl; lra.
      + rewrite <- (Rmult_1_l (cost _ _)). apply product_le; [| split; [apply given_in_unit | apply IH]].
        pose proof (tail_antitone b b_pos (threshold - x) (threshold + high - y) ltac:(lia)).
        destruct (tail_in_unit b b_pos (threshold - x)). lra.
  Qed.

  Lemma above_threshold_moved threshold_scale low high n threshold xs ys (event : list bool -> bool) :
    0 < threshold_scale -> (low <= high)%Z -> moved_by low high n xs ys ->
    Pr (laplace threshold_scale :: draws n) (fun t => event (above_threshold threshold xs t))
    <= cost threshold_scale (Z.abs high) * cost b (high - low)
       * Pr (laplace threshold_scale :: draws n) (fun t => event (above_threshold threshold ys t)).
  Proof.
    intros scale_pos ordered [<- moved]. pose proof (cost_pos b (high - low)).
    apply all_events with (n := length xs); [side | | | intros t; apply answers_length].
    - pose proof (cost_pos threshold_scale (Z.abs high)). nra.
    - intros bits. apply expect_moved; [side .. | lra |]. intros k.
      unfold above_threshold, next, rest. rewrite Z.add_assoc. now apply given_moved.
  Qed.

  Lemma unidirectional_private epsilon sensitivity n threshold :
    (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
    private epsilon 0 (unidirectional sensitivity n) (draws (S n)) (above_threshold threshold).
  Proof.
    intros nonneg enough_noise. split; [side |]. intros xs ys pair event. rewrite Rplus_0_r.
    assert (exists low high, moved_by low high n xs ys /\
              (high - low = sensitivity /\ Z.abs high <= sensitivity)%Z) as (low & high & moved & width & top).
    { destruct pair as [[moved | moved] | [moved%moved_by_flip | moved%moved_by_flip]];
        do 2 eexists; (split; [exact moved | lia]). }
    eapply Rle_trans; [apply (above_threshold_moved b low high); [trivial | lia | exact moved] |].
    apply Rmult_le_compat_r; [apply Pr_in_unit; side |]. rewrite <- cost_add.
    apply Rle_trans with (cost b (2 * sensitivity)); [apply cost_mono; trivial; lia |].
    apply exp_le. now rewrite mult_IZR.
  Qed.

  Lemma endless_run_bounded epsilon sensitivity threshold (xs ys : nat -> list Z) :
    (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
    (forall n, unidirectional sensitivity n (xs n) (ys n)) ->
    let still_running queries n :=
      Pr (draws (S n)) (fun t => forallb negb (above_threshold threshold (queries n) t)) in
    forall p, (forall n, p <= still_running xs n) -> forall n, p <= exp epsilon * still_running ys n.
  Proof.
    intros nonneg enough_noise pair still_running p below n.
    rewrite <- Rplus_0_r. apply (Rle_trans _ _ _ (below n)).
    apply (unidirectional_private epsilon sensitivity n); auto.
  Qed.

  Lemma textbook_private epsilon threshold_scale sensitivity n threshold :
    0 < threshold_scale -> (0 <= sensitivity)%Z ->
    IZR sensitivity / threshold_scale + 2 * IZR sensitivity / b <= epsilon ->
    private epsilon 0 (moved_by (- sensitivity) sensitivity n) (laplace threshold_scale :: draws n)
      (above_threshold threshold).
  Proof.
    intros scale_pos nonneg enough_noise. split; [side |]. intros xs ys pair event. rewrite Rplus_0_r.
    assert (moved : moved_by (- sensitivity) sensitivity n xs ys).
    { destruct pair as [moved | moved%moved_by_flip]; now rewrite ?Z.opp_involutive in moved. }
    eapply Rle_trans; [eapply above_threshold_moved, moved; trivial; lia |].
    apply Rmult_le_compat_r; [apply Pr_in_unit; side |]. unfold cost. rewrite <- exp_plus.
    apply exp_le. rewrite Z.abs_eq, minus_IZR, opp_IZR by trivial. lra.
  Qed.

  (** The two variants part only if, at the first query that reaches the threshold, the draw is low. *)
  Lemma strict_near_plain threshold shift first queries : forall event : list bool -> bool,
    Rabs (Pr (draws (length queries))
            (fun t => event (answers (fun query => threshold <=? query)%Z (threshold - shift + first) queries t))
          - Pr (draws (length queries)) (fun t => event (answers never (threshold - shift + first) queries t)))
    <= Pr1 (laplace b) (fun k => shift + 1 <=? first - k)%Z.
  Proof.
    assert (0 <= Pr1 (laplace b) (fun k => shift + 1 <=? first - k)%Z) by (apply Pr1_in_unit; side).
    induction queries as [| query later IH]; intros event; [now apply no_distance |].
    cbn [length repeat Pr answers next rest]. destruct (Z.leb_spec threshold query); cbn [orb].
    - rewrite <- (Rplus_0_r (Pr1 _ _)). apply expect_close; [side .. |]. intros k. simpl.
      rewrite Rplus_0_r. destruct (Z.leb_spec (shift + 1) (first - k)).
      + apply in_unit_distance; side.
      + compare_cases. apply no_distance. simpl. lra.
    - apply expect_near; [side .. |]. intros k. destruct (_ <=? query + k)%Z.
      + now apply no_distance.
      + apply (IH (fun bits => event (false :: bits))).
  Qed.

  Lemma strict_private epsilon delta sensitivity n threshold shift :
    (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
    Pr_gap (laplace b) (shift + 1) <= delta / (1 + exp epsilon) ->
    private epsilon delta (unidirectional sensitivity n) (draws (S n))
      (strict_above_threshold threshold shift).
  Proof.
    intros nonneg enough_noise rare.
    apply (private_if_close _ _ _ _ (above_threshold (threshold - shift))); [now apply unidirectional_private |].
    intros xs ys pair. eapply close_weaken, rare. intros event.
    assert (length xs = n) as <-
      by (destruct pair as [[moved | moved] | [moved%moved_by_flip | moved%moved_by_flip]]; apply moved).
    rewrite <- (Rplus_0_r (Pr_gap _ _)). apply expect_close; [side .. |]. intros first.
    rewrite Rplus_0_r. apply (strict_near_plain threshold shift first).
  Qed.
End QueryNoise.
