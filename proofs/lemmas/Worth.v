(** A logic for samplers. [worth program payoff v] says that, as the fuel grows, the mean payoff of
    the value returned comes to [v] or more. Running out of fuel pays nothing. *)
From Sidehush Require Export Exactness Limits.
Open Scope R_scope.

Fixpoint mean {A} (program : sampler A) (payoff : A -> R) : R :=
  match program with
  | Return value => payoff value
  | ReadBit continue => (mean (continue false) payoff + mean (continue true) payoff) / 2
  | OutOfFuel => 0
  end.

Definition exactly (value k : Z) : R := indicator (k =? value)%Z.

Lemma exactly_nonneg value k : 0 <= exactly value k.
Proof. apply indicator_in_unit. Qed.

Lemma mean_le {A} (program : sampler A) f g : (forall a, f a <= g a) -> mean program f <= mean program g.
Proof.
  intros below. induction program as [| continue IH |]; simpl; [trivial | | lra].
  pose proof (IH false). pose proof (IH true). lra.
Qed.

Lemma mean_nonneg {A} (program : sampler A) f : (forall a, 0 <= f a) -> 0 <= mean program f.
Proof.
  intros nonneg. induction program as [| continue IH |]; simpl; [trivial | | lra].
  pose proof (IH false). pose proof (IH true). lra.
Qed.

Lemma mean_average {A} (program : sampler A) f g :
  mean program (fun a => (f a + g a) / 2) = (mean program f + mean program g) / 2.
Proof. induction program as [| continue IH |]; simpl; rewrite ?IH; lra. Qed.

Lemma mean_bind {A B} (program : sampler A) (continue : A -> sampler B) f :
  mean (bind program continue) f = mean program (fun a => mean (continue a) f).
Proof. induction program as [| branch IH |]; simpl; now rewrite ?IH. Qed.

Lemma mean_ext {A} (program : sampler A) f g : (forall a, f a = g a) -> mean program f = mean program g.
Proof. intros same. apply Rle_antisym; apply mean_le; intros; rewrite same; lra. Qed.

(** Two programs that do not use each other's value may run in either order. *)
Lemma mean_swap {A B} (first : sampler A) (second : sampler B) f :
  mean first (fun a => mean second (f a)) = mean second (fun b => mean first (fun a => f a b)).
Proof.
  induction first as [| continue IH |]; simpl; trivial.
  - now rewrite mean_average, !IH.
  - induction second as [| ? IH |]; simpl; rewrite <- ?IH; lra.
Qed.

Lemma mean_more_fuel {State A} (body : State -> sampler (turn State A)) f : (forall a, 0 <= f a) ->
  forall fuel more state, (fuel <= more)%nat -> mean (loop fuel body state) f <= mean (loop more body state) f.
Proof.
  intros nonneg. induction fuel as [| fuel IH]; intros more state ordered; [now apply (mean_nonneg (loop more _ _)) |].
  destruct more as [| more]; [lia |]. simpl. rewrite !mean_bind. apply mean_le.
  intros [state' | value]; [apply IH; lia | lra].
Qed.

(** Any payoff is at least the sum of its parts on the values 0..count-1. *)
Lemma mean_by_values (program : sampler Z) count f : (0 <= count)%Z -> (forall k, 0 <= f k) ->
  total count (fun k => mean program (exactly k) * f k) <= mean program f.
Proof.
  intros count_nonneg nonneg. induction program as [value | continue IH |]; simpl.
  - rewrite (total_ext _ _ (fun k => f k * indicator (k =? value)%Z)), total_point; trivial.
    + specialize (nonneg value). destruct (_ && _); simpl; lra.
    + intros k _. unfold exactly. rewrite Z.eqb_sym. ring.
  - rewrite (total_ext _ _ (fun k => / 2 * (mean (continue false) (exactly k) * f k
                                            + mean (continue true) (exactly k) * f k))) by (intros; field).
    rewrite total_scale, total_plus. pose proof (IH false). pose proof (IH true). lra.
  - rewrite total_scale. lra.
Qed.

(** * From tapes of fair bits to [mean] *)

Lemma sums_coin f : sums_to (fun k => coin k * f k) ((f 0%Z + f 1%Z) / 2).
Proof.
  eapply sums_ext.
  - apply sums_plus; [apply (sums_scale (f 0%Z / 2)), (sums_point 0) | apply (sums_scale (f 1%Z / 2)), (sums_point 1)].
  - intros k. unfold coin. compare_cases; subst; simpl; field.
  - field.
Qed.

Lemma coin_is_law : is_law coin.
Proof.
  split; [intros k; unfold coin; compare_cases; simpl; lra |].
  eapply sums_ext; [apply (sums_coin (fun _ => 1)) | intros k; simpl |]; field.
Qed.
#[export] Hint Resolve coin_is_law : prob.

Lemma Pr_returns_as_mean program value : Pr_returns program value = mean program (exactly value).
Proof.
  unfold Pr_returns. generalize (le_n (most_bits program)). generalize (most_bits program) at 2 3.
  induction program as [k | continue IH |]; intros n enough.
  - apply (Pr_const _ (k =? value)%Z). side.
  - simpl in enough. destruct n as [| n]; [lia |]. cbn [repeat Pr mean]. unfold expect.
    rewrite (sums_value _ _ (sums_coin _)), <- !(IH _ n) by lia. reflexivity.
  - apply (Pr_const _ false). side.
Qed.

Lemma sums_over_values (program : sampler Z) :
  sums_to (fun k => mean program (exactly k)) (mean program (fun _ => 1)) /\ mean program (fun _ => 1) <= 1.
Proof.
  induction program as [value | continue IH |]; simpl.
  - split; [| lra]. eapply sums_ext; [apply (sums_point value) | | reflexivity].
    intros k. unfold exactly. now rewrite Z.eqb_sym.
  - destruct (IH false) as [left_sums ?], (IH true) as [right_sums ?]. split; [| lra].
    eapply sums_ext; [apply (sums_scale (/ 2)), (sums_plus _ _ _ _ left_sums right_sums) | intros k; simpl |]; field.
  - split; [| lra]. eapply sums_ext; [apply (sums_scale 0), (sums_point 0) | intros k; simpl |]; ring.
Qed.

(** * The rules *)

(** What follows the program has fuel too, so the actual payoffs only approach [payoff]. *)
Definition worth {A} (program : nat -> sampler A) (payoff : A -> R) (v : R) : Prop :=
  forall actual : nat -> A -> R, (forall n a, 0 <= actual n a) ->
  (forall a, attains (fun n => actual n a) (payoff a)) ->
  attains (fun n => mean (program n) (actual n)) v.

Lemma worth_exactly program value v : worth program (exactly value) v ->
  attains (fun n => mean (program n) (exactly value)) v.
Proof.
  intros is_worth. apply (is_worth (fun _ => exactly value)); intros; [apply exactly_nonneg |].
  apply attains_always. intros. lra.
Qed.

Lemma samples_if_worth program p : is_law p ->
  (forall value, worth program (exactly value) (p value)) -> samples program p.
Proof.
  intros p_law each. split; trivial.
  apply (lower_bounds_converge (fun n => Pr_returns (program n)) (fun n => mean (program n) (fun _ => 1))); trivial.
  - intros n k. rewrite Pr_returns_as_mean. apply mean_nonneg, exactly_nonneg.
  - intros n. destruct (sums_over_values (program n)) as [sums ?]. split; trivial.
    eapply sums_ext; [exact sums | | reflexivity]. intros k. now rewrite Pr_returns_as_mean.
  - intros k. apply (attains_weaken _ _ _ _ 0 (worth_exactly _ _ _ (each k))); [| lra].
    intros n _. rewrite Pr_returns_as_mean. lra.
Qed.

Section Rules.
  Context {A : Type}.
  Implicit Types (program : nat -> sampler A) (payoff : A -> R).

  Lemma worth_weaken program payoff v v' : worth program payoff v -> v' <= v -> worth program payoff v'.
  Proof.
    intros is_worth smaller actual nonneg reached.
    apply (attains_weaken _ _ _ _ 0 (is_worth actual nonneg reached)); intros; lra.
  Qed.

  Lemma worth_eq program payoff v v' : worth program payoff v -> v = v' -> worth program payoff v'.
  Proof. now intros is_worth <-. Qed.

  Lemma worth_same_mean program' program payoff v : (forall n f, mean (program n) f = mean (program' n) f) ->
    worth program' payoff v -> worth program payoff v.
  Proof.
    intros same is_worth actual nonneg reached.
    apply (attains_weaken _ _ _ _ 0 (is_worth actual nonneg reached)); intros; rewrite ?same; lra.
  Qed.

  Lemma worth_richer program payoff payoff' v :
    worth program payoff v -> (forall a, payoff a <= payoff' a) -> worth program payoff' v.
  Proof.
    intros is_worth richer actual nonneg reached. apply is_worth; trivial. intros a.
    apply (attains_weaken _ _ _ _ 0 (reached a)); auto with real.
  Qed.

  Lemma worth_nothing program payoff v : v <= 0 -> worth program payoff v.
  Proof.
    intros low actual nonneg _. apply attains_always. intros n.
    apply Rle_trans with 0; [trivial | now apply mean_nonneg].
  Qed.

  Lemma worth_limit program payoff approximations v :
    Un_cv approximations v -> (forall j, worth program payoff (approximations j)) -> worth program payoff v.
  Proof. intros converges each actual nonneg reached. apply (attains_limit _ _ _ converges). intros j. now apply each. Qed.

  Lemma worth_return value payoff v : v <= payoff value -> worth (fun _ => Return value) payoff v.
  Proof. apply worth_weaken. intros actual _ reached. apply reached. Qed.

  Lemma worth_bit (continue : nat -> bool -> sampler A) payoff (v : bool -> R) :
    (forall bit, worth (fun n => continue n bit) payoff (v bit)) ->
    worth (fun n => ReadBit (continue n)) payoff ((v false + v true) / 2).
  Proof.
    intros each actual nonneg reached error positive.
    destruct (attains_plus _ _ _ _ (each false actual nonneg reached) (each true actual nonneg reached) error positive)
      as [start near].
    exists start. intros n late. specialize (near n late). simpl. lra.
  Qed.

  (** [between] is what the rest is worth after each value of the first part. *)
  Lemma worth_bind {B} (between : B -> R) (first : nat -> sampler B) (continue : nat -> B -> sampler A) payoff v :
    worth first between v -> (forall x, worth (fun n => continue n x) payoff (between x)) ->
    worth (fun n => bind (first n) (continue n)) payoff v.
  Proof.
    intros first_worth rest_worth actual nonneg reached.
    eapply (attains_weaken _ _ _ _ 0); [apply (first_worth (fun n x => mean (continue n x) (actual n))) | | apply Rle_refl].
    - intros. now apply mean_nonneg.
    - intros x. now apply rest_worth.
    - intros n _. rewrite mean_bind. lra.
  Qed.

  Lemma worth_map {B} (first : nat -> sampler B) (f : B -> A) payoff v :
    worth first (fun x => payoff (f x)) v -> worth (fun n => do x <- first n; Return (f x)) payoff v.
  Proof. intros is_worth. apply (worth_bind _ _ _ _ _ is_worth). intros x. apply worth_return. lra. Qed.

  Lemma worth_then {B C} (first : sampler B) (f : B -> C) (continue : C -> sampler A) payoff v :
    worth (fun _ => do x <- first; continue (f x)) payoff v ->
    worth (fun _ => bind (do x <- first; Return (f x)) continue) payoff v.
  Proof.
    apply worth_same_mean. intros. now rewrite !mean_bind.
  Qed.

  Section Loop.
    Context {State : Type} (body : nat -> State -> sampler (turn State A)).

    Lemma worth_loop turns state payoff v :
      worth (fun n => loop turns (body n) state) payoff v -> worth (fun n => loop n (body n) state) payoff v.
    Proof.
      intros is_worth actual nonneg reached.
      apply (attains_weaken _ _ _ _ turns (is_worth actual nonneg reached)); [| lra].
      intros n late. now apply mean_more_fuel.
    Qed.

    Definition outcome_payoff (again : State -> R) payoff (outcome : turn State A) : R :=
      match outcome with Again state => again state | Done value => payoff value end.

    Lemma worth_turn (again : State -> R) turns state payoff v :
      worth (fun n => body n state) (outcome_payoff again payoff) v ->
      (forall state', worth (fun n => loop turns (body n) state') payoff (again state')) ->
      worth (fun n => loop (S turns) (body n) state) payoff v.
    Proof.
      intros body_worth later. apply (worth_bind _ _ _ _ _ body_worth).
      intros [state' | value]; [apply later | apply worth_return; simpl; lra].
    Qed.
  End Loop.
End Rules.

(** Rejection sampling: a body that starts again with probability [q]. *)
Lemma worth_retry {A} (body : nat -> unit -> sampler (turn unit A)) payoff q v : 0 <= q < 1 ->
  (forall x, worth (fun n => body n tt) (outcome_payoff (fun _ => x) payoff) ((1 - q) * v + q * x)) ->
  worth (fun n => loop n (body n) tt) payoff v.
Proof.
  intros ratio body_worth. apply (worth_limit _ _ _ _ (geometric_error_vanishes q v ratio)).
  intros turns. apply (worth_loop body turns). induction turns as [| turns IH].
  - apply worth_nothing. simpl. lra.
  - apply (worth_turn body (fun _ => (1 - q ^ turns) * v)); [| now intros []].
    eapply worth_eq; [apply body_worth | simpl; ring].
Qed.

Lemma worth_by_values (program : nat -> sampler Z) count (p payoff : Z -> R) : (0 <= count)%Z ->
  (forall k, (0 <= k < count)%Z -> 0 <= p k /\ worth program (exactly k) (p k)) -> (forall k, 0 <= payoff k) ->
  worth program payoff (total count (fun k => p k * payoff k)).
Proof.
  intros count_nonneg each payoff_nonneg actual nonneg reached.
  eapply (attains_weaken _ _ _ _ 0); [| intros n _; now apply (mean_by_values _ count) | apply Rle_refl].
  apply (attains_total count (fun n k => mean (program n) (exactly k) * actual n k)); trivial.
  intros k [p_nonneg is_worth]%each. apply attains_mult; trivial; [| now apply worth_exactly].
  intros n. apply mean_nonneg, exactly_nonneg.
Qed.

Lemma worth_read_bits width payoff : forall prefix,
  worth (fun _ => read_bits width prefix) payoff
    (total (2 ^ Z.of_nat width) (fun low => payoff (2 ^ Z.of_nat width * prefix + low)%Z) / 2 ^ width).
Proof.
  induction width as [| width IH]; intros prefix.
  - apply worth_return. change (2 ^ Z.of_nat 0)%Z with 1%Z. rewrite total_1, Z.mul_1_l, Z.add_0_r. simpl. lra.
  - eapply worth_eq; [apply (worth_bit (fun _ bit => read_bits width (2 * prefix + Z.b2z bit))); intros bit; apply IH |].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. set (half := (2 ^ Z.of_nat width)%Z).
    replace (2 * half)%Z with (half + half)%Z by lia. rewrite total_split by lia. cbn [Z.b2z pow].
    rewrite (total_ext half (fun low => payoff (half * (2 * prefix + 0) + low)%Z)
               (fun low => payoff ((half + half) * prefix + low)%Z)),
            (total_ext half (fun low => payoff (half * (2 * prefix + 1) + low)%Z)
               (fun low => payoff ((half + half) * prefix + (half + low))%Z)) by (intros; f_equal; ring).
    field. apply pow_nonzero. lra.
Qed.

(** A geometric variable modulo n has the law of that variable given that it is below n. *)
Lemma worth_modulo b block modulus (geometric : nat -> sampler Z) payoff :
  0 < b -> (0 < block)%Z -> (0 < modulus)%Z ->
  (forall count, (0 <= count)%Z ->
     let reduced k := payoff (k mod modulus)%Z in worth geometric reduced (geometric_total b 1 (block * count) reduced)) ->
  worth (fun n => do k <- geometric n; Return (k mod modulus)%Z) payoff (digit_mean b 1 modulus payoff).
Proof.
  intros b_pos block_pos modulus_pos is_geometric. pose proof (decay_range b b_pos (1 * modulus * block) ltac:(nia)).
  eapply worth_limit; [apply (geometric_error_vanishes (decay b (1 * modulus * block))); lra |]. intros j.
  apply worth_map. eapply worth_eq; [apply (is_geometric (modulus * Z.of_nat j)%Z); nia |].
  replace (block * (modulus * Z.of_nat j))%Z with (modulus * (block * Z.of_nat j))%Z by ring.
  rewrite geometric_digits, <- decay_pow, <- Z.mul_assoc, <- geometric_total_const by (trivial; nia).
  apply geometric_total_ext. intros high _. unfold digit_mean. f_equal.
  apply geometric_total_ext. intros low range. f_equal. symmetry. now apply Z.mod_unique_pos with high.
Qed.
