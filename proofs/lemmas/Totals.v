(** Finite sums over 0..n-1, and the geometric law cut into digits. *)
From Sidehush Require Export Laplace.
Open Scope R_scope.

Fixpoint first_terms (n : nat) (f : Z -> R) : R :=
  match n with O => 0 | S less => first_terms less f + f (Z.of_nat less) end.

Definition total (n : Z) (f : Z -> R) : R := first_terms (Z.to_nat n) f.

Lemma total_0 f : total 0 f = 0.
Proof. reflexivity. Qed.

Lemma total_succ n f : (0 <= n)%Z -> total (n + 1) f = total n f + f n.
Proof.
  intros nonneg. unfold total. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  simpl. now rewrite Z2Nat.id.
Qed.

Lemma total_1 f : total 1 f = f 0%Z.
Proof. apply Rplus_0_l. Qed.

Lemma total_le n f g : (forall i, (0 <= i < n)%Z -> f i <= g i) -> total n f <= total n g.
Proof.
  intros below. unfold total. assert (short : (Z.to_nat n <= Z.to_nat n)%nat) by trivial.
  revert short. generalize (Z.to_nat n) at 1 3 4. intros m. induction m; intros; simpl; [lra |].
  apply Rplus_le_compat; [apply IHm | apply below]; lia.
Qed.

Lemma total_ext n f g : (forall i, (0 <= i < n)%Z -> f i = g i) -> total n f = total n g.
Proof. intros same. apply Rle_antisym; apply total_le; intros; rewrite same; auto with real. Qed.

Lemma total_plus n f g : total n (fun i => f i + g i) = total n f + total n g.
Proof. unfold total. induction (Z.to_nat n); simpl; lra. Qed.

Lemma total_scale n c f : total n (fun i => c * f i) = c * total n f.
Proof. unfold total. induction (Z.to_nat n) as [| m IH]; simpl; rewrite ?IH; ring. Qed.

Lemma total_zero n : total n (fun _ => 0) = 0.
Proof. unfold total. induction (Z.to_nat n); simpl; lra. Qed.

Lemma total_swap m n (f : Z -> Z -> R) :
  total m (fun i => total n (f i)) = total n (fun j => total m (fun i => f i j)).
Proof.
  unfold total at 1 4. induction (Z.to_nat m) as [| k IH]; simpl.
  - now rewrite total_zero.
  - now rewrite total_plus, IH.
Qed.

(* Unfolding [total (2 ^ 112)] would never end. *)
#[global] Opaque total.

Lemma count_ind (P : Z -> Prop) :
  P 0%Z -> (forall n, (0 <= n)%Z -> P n -> P (n + 1)%Z) -> forall n, (0 <= n)%Z -> P n.
Proof. apply natlike_ind. Qed.

Lemma total_nonneg n f : (forall i, (0 <= i < n)%Z -> 0 <= f i) -> 0 <= total n f.
Proof. intros nonneg. rewrite <- (total_zero n). now apply total_le. Qed.

Lemma total_telescope f F n : (0 <= n)%Z ->
  (forall i, (0 <= i)%Z -> f i = F (i + 1)%Z - F i) -> total n f = F n - F 0%Z.
Proof.
  intros nonneg steps. revert n nonneg. apply count_ind; [rewrite total_0; ring |].
  intros n nonneg IH. rewrite total_succ, IH, steps by trivial. ring.
Qed.

Lemma total_const n c : (0 <= n)%Z -> total n (fun _ => c) = IZR n * c.
Proof.
  intros nonneg. rewrite (total_telescope _ (fun i => IZR i * c)); intros; rewrite ?plus_IZR; trivial; ring.
Qed.

Lemma total_split m n f : (0 <= m)%Z -> (0 <= n)%Z ->
  total (m + n) f = total m f + total n (fun i => f (m + i)%Z).
Proof.
  intros m_nonneg. revert n. apply count_ind; [rewrite Z.add_0_r, total_0; ring |].
  intros n nonneg IH. rewrite Z.add_assoc, !total_succ, IH by lia. ring.
Qed.

Lemma total_digits base n f : (0 <= base)%Z -> (0 <= n)%Z ->
  total (base * n) f = total n (fun high => total base (fun low => f (base * high + low)%Z)).
Proof.
  intros base_nonneg. revert n. apply count_ind; [now rewrite Z.mul_0_r, !total_0 |].
  intros n nonneg IH. now rewrite total_succ, <- IH, Z.mul_add_distr_l, Z.mul_1_r, total_split by nia.
Qed.

Lemma total_cut m n f c : (0 <= m <= n)%Z ->
  total n (fun i => if (i <? m)%Z then f i else c) = total m f + (IZR n - IZR m) * c.
Proof.
  intros ordered. replace n with (m + (n - m))%Z at 1 by lia.
  rewrite total_split, <- minus_IZR, <- total_const by lia.
  f_equal; apply total_ext; intros; now compare_cases.
Qed.

Lemma total_point n k f : (0 <= n)%Z ->
  total n (fun i => f i * indicator (i =? k)%Z) = f k * indicator ((0 <=? k) && (k <? n))%Z.
Proof.
  intros nonneg. rewrite (total_telescope _ (fun i => f k * indicator ((0 <=? k) && (k <? i))%Z));
    trivial; intros; compare_cases; subst; simpl; ring.
Qed.

Lemma total_term n k f : (0 <= k < n)%Z -> (forall i, (0 <= i < n)%Z -> 0 <= f i) -> f k <= total n f.
Proof.
  intros inside nonneg. apply Rle_trans with (total n (fun i => f i * indicator (i =? k)%Z)).
  - rewrite total_point by lia. compare_cases. simpl. lra.
  - apply total_le. intros i range%nonneg. destruct (i =? k)%Z; simpl; lra.
Qed.

Section Geometric.
  Variable b : R.
  Hypothesis b_pos : 0 < b.

  (** The geometric law of ratio [decay b step]: its mass at [i], and its first [n] terms applied to [f]. *)
  Definition geometric_mass (step i : Z) : R := (1 - decay b step) * decay b (step * i).
  Definition geometric_total (step n : Z) (f : Z -> R) : R := total n (fun i => geometric_mass step i * f i).

  (** The mean of [f] under that law, given that the value is below [n]. *)
  Definition digit_mean (step n : Z) (f : Z -> R) : R := geometric_total step n f / (1 - decay b (step * n)).

  Lemma geometric_mass_pos step i : (0 < step)%Z -> 0 < geometric_mass step i.
  Proof. intros positive%(decay_range b b_pos). apply Rmult_lt_0_compat; [lra | apply decay_pos]. Qed.

  Lemma geometric_total_ext step n f g : (forall i, (0 <= i < n)%Z -> f i = g i) ->
    geometric_total step n f = geometric_total step n g.
  Proof. intros same. apply total_ext. intros. now rewrite same. Qed.

  Lemma geometric_total_const step n c : (0 <= n)%Z ->
    geometric_total step n (fun _ => c) = (1 - decay b (step * n)) * c.
  Proof.
    intros nonneg. unfold geometric_total, geometric_mass.
    rewrite (total_telescope _ (fun i => - decay b (step * i) * c)); trivial.
    - rewrite Z.mul_0_r, decay_0. ring.
    - intros i _. rewrite Z.mul_add_distr_l, Z.mul_1_r, decay_add. ring.
  Qed.

  Lemma digit_mean_const step n f c : (0 < step)%Z -> (0 < n)%Z ->
    (forall i, (0 <= i < n)%Z -> f i = c) -> digit_mean step n f = c.
  Proof.
    intros step_pos n_pos constant. pose proof (decay_range b b_pos (step * n) ltac:(nia)).
    unfold digit_mean. rewrite (geometric_total_ext _ _ _ _ constant), geometric_total_const by lia.
    field. lra.
  Qed.

  Lemma digit_mean_term step n k f : (0 < step)%Z -> (0 <= k < n)%Z -> (forall i, 0 <= f i) ->
    geometric_mass step k * f k / (1 - decay b (step * n)) <= digit_mean step n f.
  Proof.
    intros step_pos inside nonneg. pose proof (decay_range b b_pos (step * n) ltac:(nia)).
    apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra |].
    apply (total_term n k (fun i => geometric_mass step i * f i)); trivial.
    intros i _. apply Rmult_le_pos; [left; now apply geometric_mass_pos | trivial].
  Qed.

  Lemma digit_mean_nonneg step n f : (0 < step)%Z -> (0 < n)%Z -> (forall i, 0 <= f i) -> 0 <= digit_mean step n f.
  Proof.
    intros step_pos n_pos nonneg. pose proof (decay_range b b_pos (step * n) ltac:(nia)).
    apply Rmult_le_pos; [| left; apply Rinv_0_lt_compat; lra]. apply total_nonneg.
    intros i _. apply Rmult_le_pos; [left; now apply geometric_mass_pos | trivial].
  Qed.

  (** The quotient and the remainder of a geometric variable are independent, and geometric too. *)
  Lemma geometric_digits step base n f : (0 < step)%Z -> (0 < base)%Z -> (0 <= n)%Z ->
    geometric_total step (base * n) f =
    geometric_total (step * base) n (fun high => digit_mean step base (fun low => f (base * high + low)%Z)).
  Proof.
    intros step_pos base_pos nonneg. pose proof (decay_range b b_pos (step * base) ltac:(nia)).
    unfold digit_mean, geometric_total. rewrite total_digits by lia. apply total_ext. intros high _.
    unfold geometric_mass at 2.
    transitivity (decay b (step * base * high)
                  * total base (fun low => geometric_mass step low * f (base * high + low)%Z)); [| field; lra].
    rewrite <- total_scale. apply total_ext. intros low _. unfold geometric_mass.
    rewrite Z.mul_add_distr_l, Z.mul_assoc, decay_add. ring.
  Qed.
End Geometric.
