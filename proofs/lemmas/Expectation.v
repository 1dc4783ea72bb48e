(** Expectations of functions with values in 0..1, and the rules of [Pr]. *)
From Coq Require Import FunctionalExtensionality.
From Sidehush Require Export Sums.
Open Scope R_scope.

Definition in_unit (x : R) : Prop := 0 <= x <= 1.
Definition unit_valued (f : Z -> R) : Prop := forall k, in_unit (f k).

(** Side conditions: that something is a law, or lies in 0..1. *)
Create HintDb prob discriminated.
#[export] Hint Extern 1 (unit_valued _) => intro; cbv beta : prob.
#[export] Hint Constructors List.Forall : prob.
Ltac side := solve [auto 8 with prob].

Lemma indicator_in_unit holds : in_unit (indicator holds).
Proof. destruct holds; unfold in_unit; simpl; lra. Qed.

Lemma zero_in_unit : in_unit 0.
Proof. exact (indicator_in_unit false). Qed.

Lemma repeat_laws p n : is_law p -> List.Forall is_law (repeat p n).
Proof. induction n; simpl; auto. Qed.

#[export] Hint Resolve indicator_in_unit zero_in_unit repeat_laws : prob.

Lemma expect_ext p f g : (forall k, f k = g k) -> expect p f = expect p g.
Proof. intros same. apply sum_ext. intros k. now rewrite same. Qed.

Lemma expect_scale p c f : expect p (fun k => c * f k) = c * expect p f.
Proof. unfold expect. rewrite <- sum_scale. apply sum_ext. intros k. ring. Qed.

Section OneLaw.
  Variable p : law.
  Hypothesis p_law : is_law p.

  Lemma sums_expect f : unit_valued f -> sums_to (fun k => p k * f k) (expect p f).
  Proof.
    intros range. destruct p_law as [nonneg total]. apply (sums_dominated _ _ _ total).
    intros k. specialize (nonneg k). destruct (range k). nra.
  Qed.

  Lemma expect_const c : expect p (fun _ => c) = c.
  Proof.
    apply sums_value. eapply sums_ext; [apply (sums_scale c), p_law | intros k; simpl |]; ring.
  Qed.

  Lemma expect_plus f g : unit_valued f -> unit_valued g ->
    expect p (fun k => f k + g k) = expect p f + expect p g.
  Proof.
    intros f_range g_range. apply sums_value.
    eapply sums_ext; [apply sums_plus; [apply (sums_expect f) | apply (sums_expect g)] | |];
      trivial. intros k; simpl. ring.
  Qed.

  Lemma expect_le f g : unit_valued f -> unit_valued g ->
    (forall k, f k <= g k) -> expect p f <= expect p g.
  Proof.
    intros f_range g_range below. apply (sums_le _ _ _ _ (sums_expect f f_range) (sums_expect g g_range)).
    intros k. apply Rmult_le_compat_l; [apply p_law | apply below].
  Qed.

  Lemma expect_in_unit f : unit_valued f -> in_unit (expect p f).
  Proof.
    intros range. split; [rewrite <- (expect_const 0) at 1 | rewrite <- (expect_const 1)];
      apply expect_le; trivial; try apply range; intros k; unfold in_unit; lra.
  Qed.

  (** Averaging a bound on a difference; [risk] is the part of the bound that depends on the draw. *)
  Lemma expect_close f g risk slack : unit_valued f -> unit_valued g -> unit_valued risk ->
    (forall k, Rabs (f k - g k) <= risk k + slack) ->
    Rabs (expect p f - expect p g) <= expect p risk + slack.
  Proof.
    assert (one_way : forall f g, unit_valued f -> unit_valued g -> unit_valued risk ->
      (forall k, f k <= g k + risk k + slack) ->
      expect p f <= expect p g + expect p risk + slack * 1).
    { intros f' g' f_range g_range risk_range below. eapply sums_le.
      - now apply sums_expect.
      - apply sums_plus; [apply sums_plus; now apply sums_expect | apply sums_scale, p_law].
      - intros k; simpl. specialize (below k). pose proof (proj1 p_law k). nra. }
    intros f_range g_range risk_range near. apply Rabs_le.
    enough (expect p f <= expect p g + expect p risk + slack * 1 /\
            expect p g <= expect p f + expect p risk + slack * 1) by lra.
    split; apply one_way; trivial; intros k; specialize (near k); split_Rabs; lra.
  Qed.

  Lemma expect_if (test : Z -> bool) yes no :
    expect p (fun k => if test k then yes else no) = Pr1 p test * yes + (1 - Pr1 p test) * no.
  Proof.
    apply sums_value. eapply sums_ext.
    - apply sums_plus; [apply (sums_scale (yes - no)) | apply (sums_scale no), p_law].
      apply (sums_expect (fun k => indicator (test k))). side.
    - intros k; simpl. destruct (test k); simpl; ring.
    - unfold Pr1; simpl. ring.
  Qed.

  (** The coupling argument: outside [bad], moving the draw by [d] costs a factor [c] at most. *)
  Lemma expect_coupling d c (bad : Z -> bool) f g : unit_valued f -> unit_valued g -> 0 <= c ->
    (forall k, bad k = false -> p k * f k <= c * (p (k + d)%Z * g (k + d)%Z)) ->
    expect p f <= c * expect p g + Pr1 p bad.
  Proof.
    intros f_range g_range c_nonneg coupled. eapply sums_le.
    - now apply sums_expect.
    - apply sums_plus; [apply sums_scale, (sums_shift d), sums_expect, g_range |].
      apply (sums_expect (fun k => indicator (bad k))). side.
    - intros k; simpl. specialize (coupled k). destruct (bad k); simpl.
      + destruct (f_range k), (g_range (k + d)%Z).
        pose proof (proj1 p_law k). pose proof (proj1 p_law (k + d)%Z).
        assert (0 <= c * (p (k + d)%Z * g (k + d)%Z)) by (repeat apply Rmult_le_pos; trivial). nra.
      + specialize (coupled eq_refl). lra.
  Qed.

  Lemma expect_reflect f : (forall k, p (- k)%Z = p k) -> unit_valued f ->
    expect p (fun k => f (- k)%Z) = expect p f.
  Proof.
    intros symmetric range. apply sums_value.
    eapply sums_ext; [apply sums_reflect, sums_expect, range | | reflexivity].
    intros k; simpl. now rewrite symmetric.
  Qed.
End OneLaw.

Lemma Pr_ext noise event event' : (forall t, event t = event' t) -> Pr noise event = Pr noise event'.
Proof. intros same. f_equal. now apply functional_extensionality. Qed.

Lemma Pr_in_unit noise event : List.Forall is_law noise -> in_unit (Pr noise event).
Proof.
  intros laws. revert event. induction laws; intros event; simpl; [| apply expect_in_unit]; side.
Qed.

Lemma Pr1_in_unit p test : is_law p -> in_unit (Pr1 p test).
Proof. intros. apply Pr_in_unit. side. Qed.

#[export] Hint Resolve Pr_in_unit Pr1_in_unit expect_in_unit : prob.

Lemma Pr_const noise holds : List.Forall is_law noise -> Pr noise (fun _ => holds) = indicator holds.
Proof. induction 1; simpl; [| rewrite expect_const]; trivial. Qed.

Lemma Pr_mono noise (event event' : tape -> bool) : List.Forall is_law noise ->
  (forall t, event t = true -> event' t = true) -> Pr noise event <= Pr noise event'.
Proof.
  intros laws. revert event event'. induction laws; intros event event' implies; simpl.
  - specialize (implies []). destruct (event []); [rewrite implies; trivial; lra |].
    apply indicator_in_unit.
  - apply expect_le; side.
Qed.

Lemma Pr_split noise (case event : tape -> bool) : List.Forall is_law noise ->
  Pr noise event =
  Pr noise (fun t => case t && event t) + Pr noise (fun t => negb (case t) && event t).
Proof.
  intros laws. revert case event. induction laws as [| p later p_law laws IH]; intros case event; simpl.
  - destruct (case []); simpl; ring.
  - rewrite <- expect_plus by side. apply expect_ext. intros k. apply IH.
Qed.

(** A program that branches on its next draw. *)
Lemma Pr_branch p later (test : Z -> bool) (yes no event : tape -> bool) : is_law p ->
  (forall k t, event (k :: t) = if test k then yes t else no t) ->
  Pr (p :: later) event = Pr1 p test * Pr later yes + (1 - Pr1 p test) * Pr later no.
Proof.
  intros p_law branches. rewrite <- expect_if by trivial. apply expect_ext. intros k.
  specialize (branches k). destruct (test k); now apply Pr_ext.
Qed.

Lemma Pr1_ext p test test' : (forall k, test k = test' k) -> Pr1 p test = Pr1 p test'.
Proof. intros same. apply Pr_ext. intros t. apply same. Qed.

Lemma Pr1_mono p (test test' : Z -> bool) : is_law p ->
  (forall k, test k = true -> test' k = true) -> Pr1 p test <= Pr1 p test'.
Proof. intros. apply Pr_mono; side. Qed.

Lemma Pr1_not p test : is_law p -> Pr1 p (fun k => negb (test k)) = 1 - Pr1 p test.
Proof.
  intros p_law. transitivity (expect p (fun k => if test k then 0 else 1)).
  - apply expect_ext. intros k; simpl. now destruct (test k).
  - rewrite expect_if by trivial. ring.
Qed.

Lemma Pr1_point p j : Pr1 p (fun k => k =? j)%Z = p j.
Proof.
  apply sums_value. eapply sums_ext; [apply (sums_scale (p j)), (sums_point j) | | ring].
  intros k; simpl. compare_cases; subst; simpl; ring.
Qed.

Lemma Pr1_reflect p test : is_law p -> (forall k, p (- k)%Z = p k) ->
  Pr1 p (fun k => test (- k)%Z) = Pr1 p test.
Proof. intros. apply (expect_reflect p) with (f := fun k => indicator (test k)); side. Qed.
