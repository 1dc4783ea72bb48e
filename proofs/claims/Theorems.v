(** Everything that is claimed. Each [Theorem] is named after its clause of the spec.
    The definitions are in this folder and in model/; lemmas/ holds only proofs. *)
From Sidehush Require Import Padding Thresholds Resize ReferenceSampler.
From Sidehush Require Import Probability Neighbours Tables Exactness.
From Sidehush Require Composition PaddingPrivacy PartitionPrivacy QuantilePrivacy.
From Sidehush Require ThresholdPrivacy Gap ResizeSafety ResizePrivacy.
From Sidehush Require PartitionGrowth ReferenceExact FastExact FixedTimeExact.
Open Scope R_scope.

(** * Foundations *)

(** Events are boolean tests; that loses nothing, since every set has one. *)
Corollary every_set_is_an_event : forall (Output : Type) (set : Output -> Prop),
  exists event : Output -> bool, forall output, event output = false <-> ~ set output.
Proof. exact @Privacy.set_as_event. Qed.

Theorem laplace_shift : forall b, 0 < b ->
  is_law (laplace b) /\ forall k d, laplace b k <= exp (IZR (Z.abs d) / b) * laplace b (k + d)%Z.
Proof. split; [now apply Laplace.laplace_is_law | now apply Laplace.laplace_moved]. Qed.

Theorem close_to_pure :
  forall (Input Output : Type) epsilon delta neighbours noise (pure mechanism : Input -> tape -> Output),
  private epsilon 0 neighbours noise pure ->
  (forall x, close (delta / (1 + exp epsilon)) noise (mechanism x) (pure x)) ->
  private epsilon delta neighbours noise mechanism.
Proof. intros. eapply Privacy.private_if_close; eauto. Qed.

(** Two mechanisms on one input, each with noise of its own: a map's table and its arena. *)
Corollary budgets_add : forall (Input First Second : Type) epsilon epsilon' delta delta' neighbours noise noise'
    (first : Input -> tape -> First) (second : Input -> tape -> Second),
  private epsilon delta neighbours noise first -> private epsilon' delta' neighbours noise' second ->
  private (epsilon + epsilon') (delta + delta') neighbours (noise ++ noise')
    (fun x t => (first x (firstn (length noise) t), second x (skipn (length noise) t))).
Proof. exact @Composition.composed_private. Qed.

(** * Padding *)

Theorem pad_never_shortens : forall length shift noise, (length <= padded_length length shift noise)%Z.
Proof. exact PaddingPrivacy.padded_length_not_shorter. Qed.

Theorem pad_dp_simple : forall epsilon delta b sensitivity shift,
  0 < b -> IZR sensitivity / b <= epsilon ->
  Pr1 (laplace b) (fun noise => shift + noise <? 0)%Z <= delta / (1 + exp epsilon) ->
  private epsilon delta (within sensitivity) [laplace b] (pad shift).
Proof. exact PaddingPrivacy.simple_padding_private. Qed.

Theorem pad_dp_clamped : forall epsilon delta b sensitivity shift,
  0 < b -> IZR sensitivity / b <= epsilon ->
  Pr1 (laplace b) (fun noise => shift + noise <? sensitivity)%Z <= delta ->
  private epsilon delta (within sensitivity) [laplace b] (pad shift).
Proof. exact PaddingPrivacy.clamped_padding_private. Qed.

Theorem pad_dp_truncated : forall epsilon delta b sensitivity shift,
  0 < b -> IZR sensitivity / b <= epsilon -> (0 <= shift)%Z ->
  Pr1 (truncated_laplace b shift) (fun noise => shift + noise <? sensitivity)%Z <= delta ->
  private epsilon delta (within sensitivity) [truncated_laplace b shift] (pad shift).
Proof. exact PaddingPrivacy.truncated_padding_private. Qed.

(** The messages for [n] parts, whose lengths move by [sensitivity] in all. Delta is not divided. *)
Theorem partition_dp : forall epsilon delta b sensitivity shift n,
  0 < b -> IZR sensitivity / b <= epsilon -> (0 <= shift)%Z -> delta <= 1 / 2 ->
  Pr1 (truncated_laplace b shift) (fun noise => shift + noise <? sensitivity)%Z <= delta ->
  private epsilon delta (within_in_all sensitivity n) (repeat (truncated_laplace b shift) n) (pad_each shift).
Proof. intros. now apply PartitionPrivacy.parts_private. Qed.

(** The probabilities in those conditions, in closed form. *)
Corollary laplace_low_end : forall b, 0 < b -> forall shift width, (width <= shift + 1)%Z ->
  Pr1 (laplace b) (fun noise => shift + noise <? width)%Z = decay b (shift + 1 - width) / (1 + decay b 1).
Proof. exact Laplace.lower_tail_formula. Qed.

Corollary truncated_low_end : forall b shift, 0 < b -> (0 <= shift)%Z ->
  forall width, (0 <= width <= shift + 1)%Z ->
  Pr1 (truncated_laplace b shift) (fun noise => shift + noise <? width)%Z =
  (decay b (shift + 1 - width) - decay b (shift + 1)) / (1 + decay b 1 - 2 * decay b (shift + 1)).
Proof. exact Truncated.truncated_low_end. Qed.

(** * Thresholds, on any number [n] of queries *)

Theorem textbook_dp : forall epsilon threshold_scale query_scale sensitivity n threshold,
  0 < threshold_scale -> 0 < query_scale -> (0 <= sensitivity)%Z ->
  IZR sensitivity / threshold_scale + 2 * IZR sensitivity / query_scale <= epsilon ->
  private epsilon 0 (moved_by (- sensitivity) sensitivity n)
    (laplace threshold_scale :: repeat (laplace query_scale) n) (above_threshold threshold).
Proof. intros. now apply ThresholdPrivacy.textbook_private. Qed.

(** The outcomes include the run that answers [false] to all [n] queries. *)
Theorem uds_dp : forall epsilon b sensitivity n threshold,
  0 < b -> (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
  private epsilon 0 (unidirectional sensitivity n) (repeat (laplace b) (1 + n)) (above_threshold threshold).
Proof. intros. now apply ThresholdPrivacy.unidirectional_private. Qed.

(** On endless streams, whose first [n] queries are [xs n] and [ys n], the probability of never
    halting is the greatest lower bound of [still_running]. The same factor holds between the two. *)
Corollary uds_never_halts : forall epsilon b sensitivity threshold (xs ys : nat -> list Z),
  0 < b -> (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
  (forall n, unidirectional sensitivity n (xs n) (ys n)) ->
  let still_running queries n :=
    Pr (repeat (laplace b) (1 + n)) (fun t => forallb negb (above_threshold threshold (queries n) t)) in
  forall p, (forall n, p <= still_running xs n) -> forall n, p <= exp epsilon * still_running ys n.
Proof. intros epsilon b sensitivity threshold xs ys b_pos. now apply ThresholdPrivacy.endless_run_bounded. Qed.

Theorem strict_stops : forall threshold shift queries noise i query,
  nth_error queries i = Some query -> (threshold <= query)%Z ->
  exists halt, (halt <= i)%nat /\
    strict_above_threshold threshold shift queries noise = repeat false halt ++ [true].
Proof. intros. eapply ThresholdPrivacy.answers_stop; [eassumption | now apply Z.leb_le]. Qed.

Theorem strict_dp : forall epsilon delta b sensitivity n threshold shift,
  0 < b -> (0 <= sensitivity)%Z -> 2 * IZR sensitivity / b <= epsilon ->
  Pr_gap (laplace b) (shift + 1) <= delta / (1 + exp epsilon) ->
  private epsilon delta (unidirectional sensitivity n) (repeat (laplace b) (1 + n))
    (strict_above_threshold threshold shift).
Proof. intros. now apply ThresholdPrivacy.strict_private. Qed.

(** The probability in that condition, in closed form. *)
Corollary gap_tail : forall b, 0 < b -> forall gap, (0 <= gap)%Z ->
  let r := decay b 1 in
  Pr_gap (laplace b) gap = decay b gap * (1 + r + 2 * r ^ 2 + IZR gap * (1 - r ^ 2)) / (1 + r) ^ 3.
Proof. exact Gap.gap_formula. Qed.

(** The paper's shift 2q meets that condition. *)
Corollary paper_shift_suffices : forall epsilon delta b q, 0 < b ->
  Pr1 (laplace b) (fun noise => q <? noise)%Z <= delta / (2 * (1 + exp epsilon)) ->
  Pr_gap (laplace b) (2 * q + 1) <= delta / (1 + exp epsilon).
Proof. intros. apply Gap.paper_shift_is_enough; auto using Rplus_lt_0_compat, Rlt_0_1, exp_pos. Qed.

Theorem load_unidirectional : forall n writes writes',
  one_replaced anything n writes writes' -> unidirectional 1 n (loads [] writes) (loads [] writes').
Proof. exact Loads.loads_unidirectional. Qed.

Theorem rank_unidirectional : forall cuts n values values',
  one_replaced anything n values values' ->
  unidirectional 1 (length cuts) (ranks cuts values) (ranks cuts values').
Proof. exact Loads.ranks_unidirectional. Qed.

(** The rank that is looked for may follow the number of values, as max(1, ceil(q n)) does. *)
Theorem quantile_dp : forall epsilon b (target : nat -> Z) cuts,
  0 < b -> 2 / b <= epsilon -> (forall n, 0 <= target (S n) - target n <= 1)%Z ->
  private epsilon 0 one_value_changed (repeat (laplace b) (1 + length cuts))
    (fun values => above_threshold (target (length values)) (ranks cuts values)).
Proof. exact QuantilePrivacy.quantile_private. Qed.

(** * The rebased resize rule, on any number [n] of contributions *)

(** Before contribution [i], the count covers the load and leaves room for it. So it fits. *)
Theorem resize_never_overflows : forall weight max_weight shift capacity stream noise i,
  (forall k, 0 <= weight k)%Z -> (max_weight <= capacity)%Z ->
  Forall (weighs_at_most weight max_weight) stream ->
  let bits := resizes weight max_weight shift capacity stream noise in
  let count := count_after capacity 0 (arrivals weight [] stream) (firstn i bits) in
  let room := capacity_after capacity (firstn i bits) in
  (i < length bits)%nat ->
  (load weight (concat (firstn i stream)) <= count /\ count + max_weight <= room /\
   load weight (concat (firstn (S i) stream)) <= room)%Z.
Proof. intros. now apply ResizeSafety.resizes_leave_room. Qed.

(** That covers every contribution, unless the capacity has outgrown 64 bits. *)
Corollary resize_checks_all : forall weight max_weight shift capacity stream noise,
  let bits := resizes weight max_weight shift capacity stream noise in
  length bits = length stream \/ (2 ^ 64 <= capacity_after capacity bits)%Z.
Proof. exact ResizeSafety.resizes_check_all. Qed.

Theorem resize_dp : forall epsilon delta b weight max_weight shift capacity n,
  0 < b -> (forall k, 0 <= weight k)%Z -> (1 <= capacity)%Z ->
  2 * IZR max_weight / b <= epsilon ->
  Pr_gap (laplace b) (shift - max_weight + 2) <= delta / (64 * (1 + exp epsilon)) ->
  private epsilon delta (one_replaced (weighs_at_most weight max_weight) n)
    (repeat (laplace b) (1 + 2 * n)) (resizes weight max_weight shift capacity).
Proof. intros. now apply ResizePrivacy.resizes_private. Qed.

(** * The length of an encoded state *)

Theorem state_sensitivity : forall t n xs ys,
  well_formed t -> one_replaced (bounded_contribution (query t)) n xs ys -> encodable xs -> encodable ys ->
  within (sensitivity_bound (query t))
    (state_length t (Z.of_nat n) (concat xs)) (state_length t (Z.of_nat n) (concat ys)).
Proof. intros. eapply StateGrowth.state_length_sensitivity; eassumption. Qed.

Theorem partition_sensitivity : forall t part_of parts n xs ys,
  well_formed t -> one_replaced (bounded_contribution (query t)) n xs ys -> encodable xs -> encodable ys ->
  let length_of stream := part_length t (Z.of_nat n) part_of (concat stream) in
  within_in_all (partition_bound (query t) (Z.of_nat parts)) parts
    (map (length_of xs) (seq 0 parts)) (map (length_of ys) (seq 0 parts)).
Proof.
  intros t part_of parts n xs ys formed pair xs_fit ys_fit. apply PartitionPrivacy.parts_within.
  exact (PartitionGrowth.part_lengths_sensitivity t (Z.of_nat n) part_of parts n xs ys formed pair xs_fit ys_fit).
Qed.

(** * Samplers *)

Theorem sampler_exact : forall t s, (0 < t)%Z -> (0 < s)%Z ->
  samples (fun fuel => sample_discrete_laplace fuel t s) (laplace (IZR t / IZR s)).
Proof. exact ReferenceExact.discrete_laplace_exact. Qed.

Theorem sampler_truncated : forall t s bound, (0 < t)%Z -> (0 < s)%Z -> (0 <= bound)%Z ->
  samples (fun fuel => sample_truncated_laplace fuel t s bound) (truncated_laplace (IZR t / IZR s) bound).
Proof. exact ReferenceExact.truncated_laplace_exact. Qed.

Theorem fast_sampler_exact : forall b top_floors digit_floors digits, 0 < b ->
  decaying_floors b (2 * decay b 1 / (1 + decay b 1)) (128 ^ Z.of_nat digits) top_floors ->
  all_digit_floors b 128 digits digit_floors ->
  samples (fun fuel => fast_laplace fuel top_floors digit_floors digits) (laplace b).
Proof. exact FastExact.fast_laplace_exact. Qed.

(** For the discrete law, and for the truncated law with any bound. *)
Theorem fixed_time_exact : forall b nonzero_floors high_floors bit_floors bits, 0 < b ->
  decaying_floors b (decay b (2 ^ Z.of_nat bits)) (2 ^ Z.of_nat bits) high_floors ->
  all_digit_floors b 2 bits bit_floors ->
  let sampler reduce fuel := fixed_time_laplace fuel nonzero_floors high_floors bit_floors bits reduce in
  (coin_floors (1 - laplace b 0%Z) nonzero_floors -> samples (sampler (fun k => k)) (laplace b)) /\
  (forall bound, (0 <= bound)%Z -> coin_floors (1 - truncated_laplace b bound 0%Z) nonzero_floors ->
     samples (sampler (below_bound bound)) (truncated_laplace b bound)).
Proof.
  split; [now apply FixedTimeExact.discrete_exact | now apply FixedTimeExact.truncated_exact].
Qed.

(** Sound enclosures give true floors. *)
Corollary enclosure_gives_floor : forall (lower x upper : R) width floor, lower <= x <= upper ->
  IZR floor <= 2 ^ width * lower -> 2 ^ width * upper < IZR floor + 1 ->
  IZR floor <= 2 ^ width * x < IZR floor + 1.
Proof. exact Inversion.floor_from_enclosure. Qed.
