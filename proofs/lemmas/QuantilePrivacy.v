(** The quantile is private when a value is replaced, added or removed. *)
From Sidehush Require Export Loads ThresholdPrivacy.
Open Scope R_scope.

Lemma threshold_lowered by_ threshold queries noise :
  above_threshold (threshold + by_) queries noise = above_threshold threshold (map (fun q => q - by_)%Z queries) noise.
Proof.
  unfold above_threshold. generalize (next noise), (rest noise). intros first.
  induction queries as [| query later IH]; intros draws; simpl; trivial. rewrite IH. now compare_cases.
Qed.

Lemma ranks_after_adding cuts before y after rise : (0 <= rise <= 1)%Z ->
  unidirectional 1 (length cuts) (ranks cuts (before ++ after)) (map (fun q => q - rise)%Z (ranks cuts (before ++ y :: after))).
Proof.
  intros small. destruct (Z.eq_dec rise 0); [left | right]; (split; [apply map_length |]);
    induction cuts as [| cut cuts IH]; constructor; trivial;
    rewrite !filter_app, !app_length; simpl; destruct (y <=? cut)%Z; simpl; lia.
Qed.

Lemma quantile_private epsilon b (target : nat -> Z) cuts :
  0 < b -> 2 / b <= epsilon -> (forall n, 0 <= target (S n) - target n <= 1)%Z ->
  private epsilon 0 one_value_changed (repeat (laplace b) (1 + length cuts))
    (fun values => above_threshold (target (length values)) (ranks cuts values)).
Proof.
  intros b_pos enough_noise slow. split; [side |].
  assert (as_queries : forall xs ys, one_value_changed xs ys -> exists queries,
    unidirectional 1 (length cuts) (ranks cuts xs) queries /\
    forall t, above_threshold (target (length ys)) (ranks cuts ys) t = above_threshold (target (length xs)) queries t).
  { intros xs ys [pair | (before & y & after & -> & ->)].
    - exists (ranks cuts ys). rewrite (one_replaced_length _ _ _ _ pair). eauto using ranks_unidirectional.
    - eexists. split; [apply (ranks_after_adding cuts before y after _ (slow (length (before ++ after)))) |].
      intros t. rewrite <- threshold_lowered, Zplus_minus, !app_length. simpl. now rewrite Nat.add_succ_r. }
  intros xs ys [(queries & pair & same)%as_queries | (queries & pair & same)%as_queries] event;
    rewrite (Pr_ext _ _ _ (fun t => f_equal event (same t)));
    apply (unidirectional_private b b_pos epsilon 1 (length cuts)); auto; (lia || lra).
Qed.
