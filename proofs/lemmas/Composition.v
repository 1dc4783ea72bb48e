(** Budgets add when mechanisms with independent noise run on the same input. *)
From Sidehush Require Export Privacy.
Open Scope R_scope.

(** The mean of a function of the tape. *)
Fixpoint Ex (noise : list law) (f : tape -> R) : R :=
  match noise with
  | [] => f []
  | p :: later => expect p (fun k => Ex later (fun t => f (k :: t)))
  end.

Lemma Pr_as_Ex noise : forall event, Pr noise event = Ex noise (fun t => indicator (event t)).
Proof. induction noise as [| p later IH]; intros event; trivial. apply expect_ext. intros k. apply IH. Qed.

Lemma Pr_app noise noise' : forall event : tape -> tape -> bool,
  Pr (noise ++ noise') (fun t => event (firstn (length noise) t) (skipn (length noise) t)) =
  Ex noise (fun t => Pr noise' (event t)).
Proof.
  induction noise as [| p later IH]; intros event; trivial.
  apply expect_ext. intros k. apply (IH (fun t => event (k :: t))).
Qed.

Lemma Ex_in_unit noise : List.Forall is_law noise -> forall f, (forall t, in_unit (f t)) -> in_unit (Ex noise f).
Proof. induction 1; intros f range; simpl; [| apply expect_in_unit]; side. Qed.

(** Linearity and order at once, in the form that keeps every function within 0..1. *)
Lemma Ex_combination noise u v w slack : List.Forall is_law noise -> forall f g h,
  (forall t, in_unit (f t)) -> (forall t, in_unit (g t)) -> (forall t, in_unit (h t)) ->
  (forall t, u * f t <= v * g t + w * h t + slack) ->
  u * Ex noise f <= v * Ex noise g + w * Ex noise h + slack * 1.
Proof.
  induction 1 as [| p later p_law laws IH]; intros f g h f_range g_range h_range below; simpl.
  - specialize (below []). lra.
  - pose proof (Ex_in_unit later laws). eapply sums_le.
    + apply sums_scale, sums_expect; side.
    + apply sums_plus; [apply sums_plus |]; apply sums_scale; [apply sums_expect; side .. | apply p_law].
    + intros k. cbv beta. pose proof (proj1 p_law k).
      specialize (IH (fun t => f (k :: t)) (fun t => g (k :: t)) (fun t => h (k :: t))
        (fun t => f_range _) (fun t => g_range _) (fun t => h_range _) (fun t => below _)). nra.
Qed.

Section OnePair.
  Context {Output : Type}.
  Variables (noise : list law) (run run' : tape -> Output) (c delta : R).
  Hypothesis laws : List.Forall is_law noise.
  Hypothesis c_nonneg : 0 <= c.
  Hypothesis on_events : forall event : Output -> bool,
    Pr noise (fun t => event (run t)) <= c * Pr noise (fun t => event (run' t)) + delta.

  Lemma delta_nonneg : 0 <= delta.
  Proof.
    pose proof (on_events (fun _ => false)) as bound.
    cbv beta in bound. rewrite Pr_const in bound by trivial. simpl in bound. lra.
  Qed.

  (** A payoff in 0..1 is half an event, its first binary digit, and half another such payoff. *)
  Lemma on_payoffs_nearly digits : forall f : Output -> R, (forall o, in_unit (f o)) ->
    Ex noise (fun t => f (run t)) <= c * Ex noise (fun t => f (run' t)) + delta + (/ 2) ^ digits.
  Proof.
    induction digits as [| digits IH]; intros f range.
    - pose proof delta_nonneg.
      destruct (Ex_in_unit noise laws (fun t => f (run t))), (Ex_in_unit noise laws (fun t => f (run' t))); trivial.
      simpl. nra.
    - set (digit o := if Rle_dec (/ 2) (f o) then true else false). set (g o := 2 * f o - indicator (digit o)).
      assert (g_range : forall o, in_unit (g o)).
      { intros o. destruct (range o). unfold in_unit, g, digit. destruct (Rle_dec _ _); simpl; lra. }
      assert (halves : forall r : tape -> Output,
        2 * Ex noise (fun t => f (r t)) = Pr noise (fun t => digit (r t)) + Ex noise (fun t => g (r t))).
      { intros r. rewrite Pr_as_Ex.
        assert (either_sign : forall s, s * 2 * Ex noise (fun t => f (r t))
          <= s * Ex noise (fun t => indicator (digit (r t))) + s * Ex noise (fun t => g (r t)) + 0 * 1).
        { intros s. apply Ex_combination; [side .. |]. intros t. unfold g. lra. }
        pose proof (either_sign 1). pose proof (either_sign (-1)). lra. }
      pose proof (halves run). pose proof (f_equal (Rmult c) (halves run')).
      pose proof (on_events digit). specialize (IH g g_range). cbn [pow]. lra.
  Qed.

  Lemma on_payoffs (f : Output -> R) : (forall o, in_unit (f o)) ->
    Ex noise (fun t => f (run t)) <= c * Ex noise (fun t => f (run' t)) + delta.
  Proof.
    intros range. apply le_epsilon. intros error positive.
    destruct (pow_lt_1_zero (/ 2) ltac:(rewrite Rabs_pos_eq; lra) error positive) as [digits small].
    specialize (small digits (le_n _)). pose proof (Rle_abs ((/ 2) ^ digits)).
    pose proof (on_payoffs_nearly digits f range). lra.
  Qed.

  (** What follows the first mechanism is any pair of events, chosen by its output. *)
  Lemma followed_by noise' c' delta' (event event' : Output -> tape -> bool) :
    List.Forall is_law noise' -> 0 <= c' -> 0 <= delta' ->
    (forall o, Pr noise' (event o) <= c' * Pr noise' (event' o) + delta') ->
    Ex noise (fun t => Pr noise' (event (run t)))
    <= c * c' * Ex noise (fun t => Pr noise' (event' (run' t))) + (delta + delta').
  Proof.
    intros laws' c'_nonneg delta'_nonneg second. set (capped o := Rmin 1 (c' * Pr noise' (event' o))).
    assert (range : forall o, in_unit (capped o)).
    { intros o. destruct (Pr_in_unit noise' (event' o) laws'). split; [apply Rmin_glb; nra | apply Rmin_l]. }
    assert (1 * Ex noise (fun t => Pr noise' (event (run t)))
            <= 1 * Ex noise (fun t => capped (run t)) + 0 * Ex noise (fun _ => 0) + delta' * 1).
    { apply Ex_combination; [side .. |]. intros t. specialize (second (run t)).
      destruct (Pr_in_unit noise' (event (run t)) laws'). unfold capped, Rmin. destruct (Rle_dec _ _); lra. }
    assert (1 * Ex noise (fun t => capped (run' t))
            <= c' * Ex noise (fun t => Pr noise' (event' (run' t))) + 0 * Ex noise (fun _ => 0) + 0 * 1).
    { apply Ex_combination; [side .. |]. intros t. unfold capped, Rmin. destruct (Rle_dec _ _); lra. }
    pose proof (on_payoffs capped range). nra.
  Qed.
End OnePair.

Lemma composed_private {Input First Second} epsilon epsilon' delta delta' neighbours noise noise'
    (first : Input -> tape -> First) (second : Input -> tape -> Second) :
  private epsilon delta neighbours noise first -> private epsilon' delta' neighbours noise' second ->
  private (epsilon + epsilon') (delta + delta') neighbours (noise ++ noise')
    (fun x t => (first x (firstn (length noise) t), second x (skipn (length noise) t))).
Proof.
  intros [laws first_bound] [laws' second_bound]. split; [now apply Forall_app |]. intros x y pair event.
  rewrite (Pr_app _ _ (fun t t' => event (first x t, second x t'))),
          (Pr_app _ _ (fun t t' => event (first y t, second y t'))), exp_plus.
  pose proof (exp_pos epsilon). pose proof (exp_pos epsilon').
  apply (followed_by noise (first x) (first y) (exp epsilon) delta laws ltac:(lra) (first_bound x y pair)
           noise' _ _ (fun o t => event (o, second x t)) (fun o t => event (o, second y t))); [trivial | lra | |].
  - exact (delta_nonneg _ _ _ _ _ laws' (second_bound x y pair)).
  - intros o. apply (second_bound x y pair (fun o' => event (o, o'))).
Qed.
