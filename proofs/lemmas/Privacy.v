(** Ways to reach [private]: from closeness to a pure mechanism, and from single outcomes. *)
From Sidehush Require Export Laplace.
Open Scope R_scope.

Lemma set_as_event {Output} (set : Output -> Prop) :
  exists event : Output -> bool, forall output, event output = false <-> ~ set output.
Proof.
  exists (fun output => if ClassicalDedekindReals.sig_not_dec (set output) then true else false).
  intros output. now destruct (ClassicalDedekindReals.sig_not_dec _).
Qed.

Lemma private_if_close {Input Output} epsilon delta neighbours noise
    (pure mechanism : Input -> tape -> Output) :
  private epsilon 0 neighbours noise pure ->
  (forall x y, neighbours x y \/ neighbours y x ->
     close (delta / (1 + exp epsilon)) noise (mechanism x) (pure x)) ->
  private epsilon delta neighbours noise mechanism.
Proof.
  intros [laws pure_bound] near. split; trivial. intros x y pair event.
  pose proof (pure_bound x y pair event) as bound.
  pose proof (near x y pair event) as near_x.
  pose proof (near y x (proj1 (or_comm _ _) pair) event) as near_y.
  pose proof (exp_pos epsilon). set (h := delta / _) in *.
  replace delta with (h * (1 + exp epsilon)) by (unfold h; field; lra).
  split_Rabs; nra.
Qed.

Lemma close_weaken {Output} near far noise (run run' : tape -> Output) :
  close near noise run run' -> near <= far -> close far noise run run'.
Proof. intros is_close ordered event. now apply Rle_trans with near. Qed.

Lemma in_unit_distance x y : in_unit x -> in_unit y -> Rabs (x - y) <= 1.
Proof. unfold in_unit. intros. split_Rabs; lra. Qed.

Lemma no_distance x bound : 0 <= bound -> Rabs (x - x) <= bound.
Proof. intros. split_Rabs; lra. Qed.

Lemma expect_near p f g slack : is_law p -> unit_valued f -> unit_valued g ->
  (forall k, Rabs (f k - g k) <= slack) -> Rabs (expect p f - expect p g) <= slack.
Proof.
  intros p_law f_range g_range near. rewrite <- (Rplus_0_l slack), <- (expect_const p p_law 0).
  apply expect_close; [side .. |]. intros k. rewrite Rplus_0_l. apply near.
Qed.

Lemma product_le a a' c x x' e : 0 <= a <= c * a' -> 0 <= x <= e * x' -> a * x <= c * e * (a' * x').
Proof.
  intros. replace (c * e * _) with ((c * a') * (e * x')) by ring. apply Rmult_le_compat; lra.
Qed.

(** * Mechanisms whose output is a vector of bits *)

Fixpoint same_bits (xs ys : list bool) : bool :=
  match xs, ys with
  | [], [] => true
  | x :: xs', y :: ys' => eqb x y && same_bits xs' ys'
  | _, _ => false
  end.

Lemma same_bits_spec xs ys : reflect (xs = ys) (same_bits xs ys).
Proof.
  apply iff_reflect. revert ys. induction xs as [| x xs IH]; intros [| y ys]; simpl; try easy.
  rewrite andb_true_iff, eqb_true_iff, <- IH. split; [now intros [= -> ->] | now intros [-> ->]].
Qed.

Fixpoint vectors_up_to (n : nat) : list (list bool) :=
  [] :: match n with
        | O => []
        | S shorter => map (cons true) (vectors_up_to shorter) ++ map (cons false) (vectors_up_to shorter)
        end.

Lemma in_vectors_up_to n bits : (length bits <= n)%nat -> In bits (vectors_up_to n).
Proof.
  revert bits. induction n as [| n IH]; intros [| bit bits]; simpl; auto; [lia |].
  intros short. right. apply in_or_app. destruct bit; [left | right]; apply in_map, IH; lia.
Qed.

Section Outcomes.
  Variables (noise : list law) (run run' : tape -> list bool) (c : R).
  Hypothesis laws : List.Forall is_law noise.
  Hypothesis c_nonneg : 0 <= c.
  Hypothesis each_outcome : forall bits,
    Pr noise (fun t => same_bits (run t) bits) <= c * Pr noise (fun t => same_bits (run' t) bits).

  Lemma listed_outcomes outcomes : forall event : list bool -> bool,
    (forall t, event (run t) = true -> In (run t) outcomes) ->
    Pr noise (fun t => event (run t)) <= c * Pr noise (fun t => event (run' t)).
  Proof.
    induction outcomes as [| bits others IH]; intros event listed.
    - rewrite (Pr_ext _ _ (fun _ => false)), Pr_const; trivial.
      + apply Rmult_le_pos; trivial. now apply Pr_in_unit.
      + intros t. specialize (listed t). destruct (event (run t)); [now destruct listed | trivial].
    - assert (first : forall f : tape -> list bool,
        Pr noise (fun t => event (f t)) =
        indicator (event bits) * Pr noise (fun t => same_bits (f t) bits)
        + Pr noise (fun t => negb (same_bits (f t) bits) && event (f t))).
      { intros f. rewrite (Pr_split _ (fun t => same_bits (f t) bits)) by trivial. f_equal.
        rewrite (Pr_ext _ _ (fun t => event bits && same_bits (f t) bits)).
        - destruct (event bits); simpl; [| rewrite Pr_const by trivial; simpl]; ring.
        - intros t. destruct (same_bits_spec (f t) bits) as [-> | _]; now destruct (event bits). }
      rewrite (first run), (first run'), Rmult_plus_distr_l. apply Rplus_le_compat.
      + specialize (each_outcome bits). destruct (event bits); simpl; lra.
      + apply (IH (fun out => negb (same_bits out bits) && event out)). intros t.
        destruct (same_bits_spec (run t) bits); [easy |]. intros happens.
        destruct (listed t happens); [congruence | trivial].
  Qed.

  (** A bound on each outcome is a bound on every event. *)
  Lemma all_events n (event : list bool -> bool) : (forall t, length (run t) <= n)%nat ->
    Pr noise (fun t => event (run t)) <= c * Pr noise (fun t => event (run' t)).
  Proof. intros short. apply (listed_outcomes (vectors_up_to n)). intros t _. now apply in_vectors_up_to. Qed.
End Outcomes.
