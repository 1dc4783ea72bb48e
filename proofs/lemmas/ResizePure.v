(** Without its forced resizes the rebased rule is purely private. The cost is the L1 distance
    between the two sequences of arrivals, however many resizes there are. *)
From Sidehush Require Export Resize Loads Privacy.
Open Scope R_scope.

(** [resizes_from] without the forced resize. Only [margin], the noisy threshold less the count, matters. *)
Fixpoint unforced (shift capacity margin : Z) (arrived : list Z) (noise : tape) : list bool :=
  match arrived with
  | [] => []
  | weight :: later =>
      if (margin - weight <=? next noise)%Z then
        true :: if can_double capacity
                then unforced shift (2 * capacity) (capacity - shift + next (rest noise)) later (rest (rest noise))
                else []
      else false :: unforced shift capacity (margin - weight) later (rest noise)
  end.

Lemma unforced_length shift arrived : forall capacity margin noise,
  (length (unforced shift capacity margin arrived noise) <= length arrived)%nat.
Proof.
  induction arrived as [| weight later IH]; intros; cbn [unforced]; trivial.
  destruct (_ <=? _)%Z; [destruct (can_double _) |]; apply le_n_S; (apply IH || apply Nat.le_0_l).
Qed.

Section Scale.
  Variables (b : R) (shift : Z).
  Hypothesis b_pos : 0 < b.
  Notation draws n := (repeat (laplace b) n).

  (** The probability of [bits] from the middle of an epoch ... *)
  Definition mid_epoch n capacity margin arrived bits : R :=
    Pr (draws n) (fun t => same_bits (unforced shift capacity margin arrived t) bits).

  (** ... and from its start, before the threshold's noise is added to [margin]. *)
  Definition new_epoch n capacity margin arrived bits : R :=
    expect (laplace b) (fun k => mid_epoch n capacity (margin + k) arrived bits).

  Lemma mid_epoch_in_unit n capacity margin arrived bits : in_unit (mid_epoch n capacity margin arrived bits).
  Proof. unfold mid_epoch. side. Qed.
  Hint Resolve mid_epoch_in_unit : prob.

  Lemma epoch_step n capacity margin weight later bits :
    mid_epoch (S (S n)) capacity margin (weight :: later) bits =
    match bits with
    | [] => 0
    | true :: more =>
        tail b (margin - weight) *
        if can_double capacity then new_epoch n (2 * capacity) (capacity - shift) later more
        else indicator (same_bits [] more)
    | false :: more => (1 - tail b (margin - weight)) * mid_epoch (S n) capacity (margin - weight) later more
    end.
  Proof.
    unfold mid_epoch at 1. change (draws (S (S n))) with (laplace b :: draws (S n)).
    set (resized t := if can_double capacity
      then unforced shift (2 * capacity) (capacity - shift + next t) later (rest t) else []).
    rewrite (Pr_branch _ _ (fun k => margin - weight <=? k)%Z (fun t => same_bits (true :: resized t) bits)
               (fun t => same_bits (false :: unforced shift capacity (margin - weight) later t) bits));
      [| side | intros k t; cbn [unforced next rest]; now destruct (_ <=? k)%Z].
    fold (tail b (margin - weight)).
    destruct bits as [| [|] more]; cbn [same_bits eqb andb]; rewrite !Pr_const by side; cbn [indicator].
    - ring.
    - rewrite Rmult_0_r, Rplus_0_r. f_equal. unfold resized.
      destruct (can_double capacity); [reflexivity | apply Pr_const; side].
    - unfold mid_epoch. ring.
  Qed.

  (** Raising the threshold by [lift] or more lets the run on [ys] follow the run on [xs] to the end
      of this epoch. The lift has to be paid for when the threshold is drawn, so only the rest of the
      distance is spent from here on. *)
  Definition follows n capacity xs ys bits (lift : Z) : Prop :=
    (0 <= lift)%Z /\ forall extra margin, (0 <= extra)%Z ->
    mid_epoch n capacity margin xs bits
    <= cost b (distance xs ys - lift + extra) * mid_epoch n capacity (margin + lift + extra) ys bits.

  Lemma pay_for_lift n capacity margin xs ys bits lift : follows n capacity xs ys bits lift ->
    new_epoch n capacity margin xs bits <= cost b (distance xs ys) * new_epoch n capacity margin ys bits.
  Proof.
    intros [nonneg bound].
    replace (distance xs ys) with (Z.abs lift + (distance xs ys - lift + 0))%Z by lia.
    rewrite cost_add. apply expect_moved; [side .. | left; apply cost_pos |]. intros k.
    replace (margin + (k + lift))%Z with (margin + k + lift + 0)%Z by lia. now apply bound.
  Qed.

  (** A check that does not resize costs nothing if the second run's margin is at least as large. *)
  Lemma follows_quiet n capacity x y xs ys more lift : follows (S n) capacity xs ys more lift ->
    follows (S (S n)) capacity (x :: xs) (y :: ys) (false :: more) (Z.max 0 (lift + y - x)).
  Proof.
    intros [nonneg bound]. split; [lia |]. intros extra margin extra_nonneg. rewrite !epoch_step.
    set (total := (Z.max 0 (lift + y - x) + extra)%Z).
    rewrite <- (Rmult_1_l (cost _ _)). apply product_le; split.
    - destruct (tail_in_unit b b_pos (margin - x)). lra.
    - rewrite Rmult_1_l. apply Rplus_le_compat_l, Ropp_le_contravar, tail_antitone; trivial. lia.
    - apply mid_epoch_in_unit.
    - eapply Rle_trans; [apply (bound (total - (lift + y - x))%Z); lia |].
      apply Rmult_le_compat; [left; apply cost_pos | apply mid_epoch_in_unit | |].
      + apply cost_mono; trivial. cbn [distance]. lia.
      + right. f_equal. lia.
  Qed.

  (** A check that resizes moves its own draw. After it the two counts are equal again. *)
  Lemma follows_resize n capacity x y xs ys more lift : follows n (2 * capacity) xs ys more lift ->
    follows (S (S n)) capacity (x :: xs) (y :: ys) (true :: more) 0.
  Proof.
    intros next_epoch. split; [lia |]. intros extra margin extra_nonneg. rewrite !epoch_step.
    replace (distance _ _ - 0 + extra)%Z with ((Z.abs (x - y) + extra) + distance xs ys)%Z
      by (cbn [distance]; lia).
    rewrite cost_add. apply product_le.
    - split; [now apply tail_in_unit | apply tail_moved; trivial; lia].
    - destruct (can_double capacity).
      + split; [apply expect_in_unit; side | exact (pay_for_lift _ _ _ _ _ _ _ next_epoch)].
      + pose proof (cost_at_least_1 b b_pos _ (distance_nonneg xs ys)).
        destruct (same_bits [] more); simpl; lra.
  Qed.

  Lemma some_lift xs : forall ys n capacity bits, length ys = length xs -> (2 * length xs <= n)%nat ->
    exists lift, follows n capacity xs ys bits lift.
  Proof.
    induction xs as [| x xs IH]; intros [| y ys] n capacity bits [=] long.
    - exists 0%Z. split; [lia |]. intros extra margin nonneg.
      rewrite <- (Rmult_1_l (mid_epoch _ _ _ _ _)) at 1.
      apply Rmult_le_compat_r; [apply mid_epoch_in_unit | now apply cost_at_least_1].
    - simpl in long. destruct n as [| [| n]]; try lia. destruct bits as [| [|] more].
      + exists 0%Z. split; [lia |]. intros. rewrite !epoch_step. lra.
      + destruct (IH ys n (2 * capacity)%Z more) as [lift found]; [lia .. |].
        eexists. eapply follows_resize, found.
      + destruct (IH ys (S n) capacity more) as [lift found]; [lia .. |].
        eexists. apply follows_quiet, found.
  Qed.

  Lemma unforced_private epsilon weight max_weight capacity n :
    (forall k, 0 <= weight k)%Z -> 2 * IZR max_weight / b <= epsilon ->
    private epsilon 0 (one_replaced (weighs_at_most weight max_weight) n) (draws (S (2 * n)))
      (fun stream t => unforced shift capacity (capacity - shift + next t) (arrivals weight [] stream) (rest t)).
  Proof.
    intros weight_nonneg enough_noise. split; [side |].
    intros xs ys pair%one_replaced_either event. rewrite Rplus_0_r.
    eapply all_events; [side | left; apply exp_pos | | intros t; apply unforced_length]. intros bits.
    destruct (some_lift (arrivals weight [] xs) (arrivals weight [] ys) (2 * n) capacity bits) as [lift found];
      [rewrite !arrivals_length, ?(one_replaced_length _ _ _ _ pair), (proj1 pair); trivial .. |].
    eapply Rle_trans; [exact (pay_for_lift _ _ (capacity - shift) _ _ _ _ found) |].
    apply Rmult_le_compat_r; [apply expect_in_unit; side |].
    eapply Rle_trans; [apply cost_mono, (replacement_distance weight weight_nonneg _ _ _ _ pair); trivial |].
    apply exp_le. now rewrite mult_IZR.
  Qed.
End Scale.
