(** Sums over Z: linearity, order, shifts, reflection, and the geometric series. *)
From Coq Require Export Lia Lra.
From Coq Require Import FunctionalExtensionality.
From Coquelicot Require Import Hierarchy Series.
From Sidehush Require Export Probability.
Open Scope R_scope.

(** Splits on every comparison of integers in the goal and drops the impossible cases. *)
Ltac compare_cases :=
  repeat match goal with
         | |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b)
         | |- context [(?a <? ?b)%Z] => destruct (Z.ltb_spec a b)
         | |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b)
         end; try lia.

Lemma sum_ext f g : (forall k, f k = g k) -> sum f = sum g.
Proof. intros same. f_equal. now apply functional_extensionality. Qed.

Lemma sum_scale c f : sum (fun k => c * f k) = c * sum f.
Proof. unfold sum, from_zero_up, below_zero. rewrite !Series_scal_l. ring. Qed.

Lemma sums_value f s : sums_to f s -> sum f = s.
Proof. now intros (_ & _ & value). Qed.

Lemma sums_ext f g s t : sums_to f s -> (forall k, f k = g k) -> s = t -> sums_to g t.
Proof. intros sums same <-. now rewrite <- (functional_extensionality f g same). Qed.

Lemma sums_of_halves f a b :
  is_series (from_zero_up f) a -> is_series (below_zero f) b -> sums_to f (a + b).
Proof.
  intros up down. repeat split; [now exists a | now exists b |].
  unfold sum. now rewrite (is_series_unique _ _ up), (is_series_unique _ _ down).
Qed.

Lemma sums_plus f g s t : sums_to f s -> sums_to g t -> sums_to (fun k => f k + g k) (s + t).
Proof.
  intros (f_up & f_down & <-) (g_up & g_down & <-).
  eapply sums_ext; [apply (sums_of_halves (fun k => f k + g k)) | reflexivity |].
  - apply (is_series_plus (from_zero_up f) (from_zero_up g)); now apply Series_correct.
  - apply (is_series_plus (below_zero f) (below_zero g)); now apply Series_correct.
  - unfold sum, plus; simpl. ring.
Qed.

Lemma sums_scale c f s : sums_to f s -> sums_to (fun k => c * f k) (c * s).
Proof.
  intros (up & down & <-). repeat split; [| | apply sum_scale].
  - now apply (ex_series_scal_l c (from_zero_up f)).
  - now apply (ex_series_scal_l c (below_zero f)).
Qed.

Lemma sums_nonneg f s : sums_to f s -> (forall k, 0 <= f k) -> 0 <= s.
Proof.
  intros (up & down & <-) nonneg. rewrite <- (Rmult_0_l (sum f)), <- sum_scale.
  apply Rplus_le_compat; apply Series_le; trivial; intros n; unfold from_zero_up, below_zero;
    rewrite Rmult_0_l; auto with real.
Qed.

Lemma sums_le f g s t : sums_to f s -> sums_to g t -> (forall k, f k <= g k) -> s <= t.
Proof.
  intros f_sums g_sums below. enough (0 <= t + -1 * s) by lra.
  apply (sums_nonneg _ _ (sums_plus _ _ _ _ g_sums (sums_scale (-1) _ _ f_sums))).
  intros k. specialize (below k). lra.
Qed.

Lemma sums_dominated f g t : sums_to g t -> (forall k, 0 <= f k <= g k) -> sums_to f (sum f).
Proof.
  intros (up & down & _) between. repeat split.
  - apply (ex_series_le (from_zero_up f) (from_zero_up g)); trivial.
    intros n. change norm with Rabs. rewrite Rabs_pos_eq; apply between.
  - apply (ex_series_le (below_zero f) (below_zero g)); trivial.
    intros n. change norm with Rabs. rewrite Rabs_pos_eq; apply between.
Qed.

(** k -> -k-1 swaps the two halves. *)
Lemma sums_swap f s : sums_to f s -> sums_to (fun k => f (- k - 1)%Z) s.
Proof.
  intros (up & down & <-). unfold sum. rewrite Rplus_comm. apply sums_of_halves.
  - now apply Series_correct.
  - apply (is_series_ext (from_zero_up f)); [| now apply Series_correct].
    intros n. unfold from_zero_up, below_zero. f_equal. lia.
Qed.

Lemma sums_succ f s : sums_to f s -> sums_to (fun k => f (k + 1)%Z) s.
Proof.
  intros (up & down & <-). set (g := fun k => f (k + 1)%Z).
  assert (up_moves : forall n, from_zero_up f (S n) = from_zero_up g n)
    by (intros; unfold from_zero_up, g; f_equal; lia).
  assert (down_moves : forall n, below_zero f n = below_zero g (S n))
    by (intros; unfold below_zero, g; f_equal; lia).
  assert (g_down : ex_series (below_zero g))
    by apply ex_series_incr_1, (ex_series_ext _ _ down_moves), down.
  repeat split; trivial.
  - apply (ex_series_ext _ _ up_moves), (ex_series_incr_1 (from_zero_up f)), up.
  - unfold sum. rewrite (Series_incr_1 _ up), (Series_incr_1 _ g_down).
    rewrite (Series_ext _ _ up_moves), (Series_ext _ _ down_moves).
    change (below_zero g 0) with (from_zero_up f 0). ring.
Qed.

Lemma sums_reflect f s : sums_to f s -> sums_to (fun k => f (- k)%Z) s.
Proof.
  intros sums. eapply sums_ext; [apply sums_swap, sums_succ, sums | | reflexivity].
  intros k; simpl. f_equal. lia.
Qed.

Lemma sums_shift d f s : sums_to f s -> sums_to (fun k => f (k + d)%Z) s.
Proof.
  intros sums. induction d as [| d shifted | d shifted] using Z.peano_ind.
  - eapply sums_ext; [apply sums | | reflexivity]. intros k. f_equal. lia.
  - eapply sums_ext; [apply sums_succ, shifted | | reflexivity]. intros k; simpl. f_equal. lia.
  - eapply sums_ext; [apply sums_reflect, sums_swap, shifted | | reflexivity].
    intros k; simpl. f_equal. lia.
Qed.

(** A sequence that is 1 at [start], falls by the ratio [q] from there on, and is 0 before. *)
Lemma sums_geometric q start : 0 <= q < 1 ->
  sums_to (fun k => if (start <=? k)%Z then q ^ Z.to_nat (k - start) else 0) (/ (1 - q)).
Proof.
  intros ratio. set (f := fun k => if (0 <=? k)%Z then q ^ Z.to_nat k else 0).
  assert (series : is_series (fun n => q ^ n) (/ (1 - q)))
    by (apply is_series_geom; rewrite Rabs_pos_eq; lra).
  assert (from_zero : sums_to f (/ (1 - q) + 0 * / (1 - q))).
  { apply sums_of_halves.
    - eapply is_series_ext, series. intros n. unfold from_zero_up, f. rewrite Nat2Z.id.
      now compare_cases.
    - eapply is_series_ext, (is_series_scal_l 0 _ _ series). intros n. unfold below_zero, f.
      compare_cases. apply Rmult_0_l. }
  eapply sums_ext; [apply (sums_shift (- start)), from_zero | | ring].
  intros k. unfold f. now compare_cases.
Qed.

Lemma sums_point j : sums_to (fun k => indicator (k =? j)%Z) 1.
Proof.
  eapply sums_ext; [apply (sums_geometric 0 j); lra | | field].
  intros k; simpl. compare_cases; simpl; trivial.
  - now replace (Z.to_nat (k - j)) with O by lia.
  - apply pow_i. lia.
Qed.
