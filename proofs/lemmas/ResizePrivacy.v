(** Forced resizes are rare, so the rebased rule is close to its unforced form, and private. *)
From Sidehush Require Export ResizePure.
Open Scope R_scope.

Section Rule.
  Variables (b : R) (max_weight shift : Z).
  Hypothesis b_pos : 0 < b.
  Notation draws n := (repeat (laplace b) n).

  (** Only a threshold draw that is this far above a check's draw lets the unforced rule overrun. *)
  Notation gap := (shift - max_weight + 2)%Z.
  Notation overrun first := (Pr1 (laplace b) (fun k => gap <=? first - k)%Z).
  Notation per_epoch := (Pr_gap (laplace b) gap).

  (** At most [doublings] more epochs follow the one at this capacity. *)
  Definition ends_within (doublings : nat) (capacity : Z) : Prop :=
    (2 ^ 63 <= 2 ^ Z.of_nat doublings * capacity)%Z.

  Lemma one_doubling_less doublings capacity : ends_within doublings capacity -> can_double capacity = true ->
    exists fewer, doublings = S fewer /\ ends_within fewer (2 * capacity).
  Proof.
    unfold ends_within. intros ends fits%Z.ltb_lt. destruct doublings as [| fewer]; [lia |].
    exists fewer. split; trivial. rewrite Nat2Z.inj_succ, Z.pow_succ_r in ends; lia.
  Qed.

  Lemma forced_near_unforced arrived : forall n doublings capacity counted first margin (event : list bool -> bool),
    (2 * length arrived <= n)%nat -> ends_within doublings capacity ->
    margin = (capacity - shift + first - counted)%Z ->
    Rabs (Pr (draws n) (fun t => event (resizes_from max_weight shift capacity counted (capacity - shift + first) arrived t))
          - Pr (draws n) (fun t => event (unforced shift capacity margin arrived t)))
    <= overrun first + INR doublings * per_epoch.
  Proof.
    assert (per_epoch_nonneg : 0 <= per_epoch) by (apply Pr_in_unit; side).
    induction arrived as [| weight later IH]; intros n doublings capacity counted first margin event long ends ->;
      assert (0 <= overrun first) by (apply Pr1_in_unit; side);
      assert (0 <= INR doublings * per_epoch) by (apply Rmult_le_pos; [apply pos_INR | trivial]).
    { apply no_distance. lra. }
    simpl in long. destruct n as [| [| n]]; try lia.
    assert (both_resize :
      Rabs (Pr (draws (S n)) (fun t => event (true :: if can_double capacity
              then resizes_from max_weight shift (2 * capacity) capacity (2 * capacity - shift + next t) later (rest t) else []))
            - Pr (draws (S n)) (fun t => event (true :: if can_double capacity
              then unforced shift (2 * capacity) (capacity - shift + next t) later (rest t) else [])))
      <= INR doublings * per_epoch).
    { destruct (can_double capacity) eqn:fits; [| now apply no_distance].
      destruct (one_doubling_less _ _ ends fits) as (fewer & -> & ends_sooner).
      replace (INR (S fewer) * per_epoch) with (per_epoch + INR fewer * per_epoch) by (rewrite S_INR; ring).
      apply expect_close; [side .. |]. intros k.
      apply (IH n fewer (2 * capacity)%Z capacity k (capacity - shift + k)%Z (fun bits => event (true :: bits))); trivial; lia. }
    change (draws (S (S n))) with (laplace b :: draws (S n)). cbn [Pr resizes_from unforced next rest].
    destruct (Z.ltb_spec capacity (counted + weight + max_weight)); cbn [orb].
    - apply expect_close; [side .. |]. intros k. cbn [Pr next].
      destruct (Z.leb_spec gap (first - k)); cbn [indicator].
      + eapply Rle_trans; [apply in_unit_distance; side | lra].
      + compare_cases. rewrite Rplus_0_l. exact both_resize.
    - apply expect_near; [side .. |]. intros k. compare_cases.
      + eapply Rle_trans; [exact both_resize | lra].
      + apply (IH (S n) doublings capacity _ first _ (fun bits => event (false :: bits))); trivial; lia.
  Qed.

  Lemma resizes_private epsilon delta weight capacity n :
    (forall k, 0 <= weight k)%Z -> (1 <= capacity)%Z -> 2 * IZR max_weight / b <= epsilon ->
    per_epoch <= delta / (64 * (1 + exp epsilon)) ->
    private epsilon delta (one_replaced (weighs_at_most weight max_weight) n) (draws (S (2 * n)))
      (resizes weight max_weight shift capacity).
  Proof.
    intros weight_nonneg capacity_pos enough_noise rare.
    eapply private_if_close; [now apply (unforced_private b shift b_pos epsilon weight max_weight capacity) |].
    intros xs ys [same_length _]%one_replaced_either.
    apply close_weaken with (per_epoch + INR 63 * per_epoch).
    - intros event. apply expect_close; [side .. |]. intros first.
      apply (forced_near_unforced _ _ 63 capacity 0%Z first (capacity - shift + first)%Z);
        [rewrite arrivals_length | unfold ends_within |]; lia.
    - pose proof (exp_pos epsilon). rewrite INR_IZR_INZ. simpl Z.of_nat.
      replace (delta / (1 + exp epsilon)) with (64 * (delta / (64 * (1 + exp epsilon)))) by (field; lra). lra.
  Qed.
End Rule.
