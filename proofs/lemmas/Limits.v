(** Lower bounds in the limit, and why they suffice when the limit is a probability law. *)
From Coquelicot Require Import Rbar Hierarchy Lim_seq Series.
From Sidehush Require Export Totals.
Open Scope R_scope.

(** The lower limit of [u] is at least [v]. *)
Definition attains (u : nat -> R) (v : R) : Prop :=
  forall error, 0 < error -> exists start, forall n, (start <= n)%nat -> v - error <= u n.

Lemma attains_always u v : (forall n, v <= u n) -> attains u v.
Proof. intros above error positive. exists O. intros n _. specialize (above n). lra. Qed.

Lemma attains_weaken u u' v v' start : attains u v ->
  (forall n, (start <= n)%nat -> u n <= u' n) -> v' <= v -> attains u' v'.
Proof.
  intros reached larger smaller error positive. destruct (reached error positive) as [from near].
  exists (start + from)%nat. intros n late. specialize (near n ltac:(lia)). specialize (larger n ltac:(lia)). lra.
Qed.

Lemma attains_limit u approximations v :
  Un_cv approximations v -> (forall j, attains u (approximations j)) -> attains u v.
Proof.
  intros converges reached error positive. destruct (converges (error / 2)) as [j near]; [lra |].
  specialize (near j (le_n j)). destruct (reached j (error / 2)) as [start above]; [lra |].
  exists start. intros n late. specialize (above n late). unfold R_dist in near. split_Rabs; lra.
Qed.

Lemma attains_plus u u' v v' : attains u v -> attains u' v' -> attains (fun n => u n + u' n) (v + v').
Proof.
  intros first second error positive.
  destruct (first (error / 2)) as [start near], (second (error / 2)) as [start' near']; try lra.
  exists (start + start')%nat. intros n late.
  specialize (near n ltac:(lia)). specialize (near' n ltac:(lia)). lra.
Qed.

Lemma attains_mult u u' v v' : (forall n, 0 <= u n) -> (forall n, 0 <= u' n) -> 0 <= v -> 0 <= v' ->
  attains u v -> attains u' v' -> attains (fun n => u n * u' n) (v * v').
Proof.
  intros u_nonneg u'_nonneg v_nonneg v'_nonneg first second error positive.
  set (small := error / (v + v' + 1)).
  assert (small_pos : 0 < small) by (apply Rdiv_lt_0_compat; lra).
  assert (error = small * (v + v' + 1)) by (unfold small; field; lra).
  destruct (first small small_pos) as [start near], (second small small_pos) as [start' near'].
  exists (start + start')%nat. intros n late.
  specialize (near n ltac:(lia)). specialize (near' n ltac:(lia)).
  specialize (u_nonneg n). specialize (u'_nonneg n).
  destruct (Rle_dec small v), (Rle_dec small v'); nra.
Qed.

Lemma attains_total count (u : nat -> Z -> R) v : (0 <= count)%Z ->
  (forall i, (0 <= i < count)%Z -> attains (fun n => u n i) (v i)) ->
  attains (fun n => total count (u n)) (total count v).
Proof.
  intros nonneg. pattern count. revert count nonneg. apply count_ind.
  - intros _. apply attains_always. intros n. rewrite !total_0. lra.
  - intros count nonneg IH reached.
    eapply (attains_weaken _ _ _ _ 0); [apply attains_plus; [apply IH; intros; apply reached | apply (reached count)]; lia | |];
      intros; rewrite total_succ by trivial; lra.
Qed.

Lemma geometric_error_vanishes q v : 0 <= q < 1 -> Un_cv (fun j => (1 - q ^ j) * v) v.
Proof.
  intros ratio. apply is_lim_seq_Reals. replace (Finite v) with (Finite ((1 - 0) * v)) by (f_equal; ring).
  apply is_lim_seq_mult'; [| apply is_lim_seq_const].
  apply is_lim_seq_minus'; [apply is_lim_seq_const |]. apply is_lim_seq_geom. rewrite Rabs_pos_eq; lra.
Qed.

Lemma fatou_series (u : nat -> nat -> R) v : (forall n i, 0 <= u n i) ->
  (forall n, ex_series (u n)) -> ex_series v -> (forall i, attains (fun n => u n i) (v i)) ->
  attains (fun n => Series (u n)) (Series v).
Proof.
  intros nonneg u_sums v_sums reached.
  apply (attains_limit _ (sum_f_R0 v)); [now apply is_series_Reals, Series_correct |]. intros j.
  apply (attains_weaken (fun n => sum_f_R0 (u n) j) _ (sum_f_R0 v j) _ 0); [| | lra].
  - induction j; simpl; [| apply attains_plus]; trivial.
  - intros n _. apply sum_incr; [now apply is_series_Reals, Series_correct | trivial].
Qed.

Lemma fatou (u : nat -> Z -> R) v totals s : (forall n k, 0 <= u n k) ->
  (forall n, sums_to (u n) (totals n)) -> sums_to v s -> (forall k, attains (fun n => u n k) (v k)) ->
  attains totals s.
Proof.
  intros nonneg u_sums (up & down & <-) reached.
  apply (attains_weaken (fun n => sum (u n)) _ (sum v) _ 0); [| intros n _; right; apply u_sums | lra].
  apply attains_plus; apply fatou_series; trivial; intros; (apply nonneg || apply u_sums || apply reached).
Qed.

(** If every value gets its due in the limit, and the dues add up to 1, none can get more. *)
Lemma lower_bounds_converge (u : nat -> Z -> R) totals p : is_law p -> (forall n k, 0 <= u n k) ->
  (forall n, sums_to (u n) (totals n) /\ totals n <= 1) -> (forall k, attains (fun n => u n k) (p k)) ->
  forall k, Un_cv (fun n => u n k) (p k).
Proof.
  intros [_ p_sums] nonneg u_sums reached k error positive.
  set (without (f : Z -> R) j := if (j =? k)%Z then 0 else f j).
  assert (without_sums : forall f s, sums_to f s -> sums_to (without f) (s - f k)).
  { intros f s sums. eapply sums_ext; [apply (sums_plus _ _ _ _ sums (sums_scale (- f k) _ _ (sums_point k))) | | ring].
    intros j. unfold without. compare_cases; subst; simpl; ring. }
  assert (others : attains (fun n => totals n - u n k) (1 - p k)).
  { apply (fatou (fun n => without (u n)) (without p)); [| intros n; apply without_sums, u_sums | auto |];
      intros; unfold without; destruct (_ =? k)%Z; auto using attains_always with real. }
  destruct (reached k (error / 2)) as [start low], (others (error / 2)) as [start' high]; try lra.
  exists (start + start')%nat. intros n late. specialize (low n ltac:(lia)). specialize (high n ltac:(lia)).
  destruct (u_sums n). unfold R_dist. split_Rabs; lra.
Qed.
