(** The changes to all parts of a split state add up to at most [partition_bound]. *)
From Coq Require Import Lia.
From Sidehush Require Export StateGrowth.
Open Scope Z_scope.

Lemma add_up_linear {A} (f g : A -> Z) slope offset items :
  (forall item, f item <= slope * g item + offset) ->
  add_up f items <= slope * add_up g items + offset * Z.of_nat (length items).
Proof. intros below. induction items as [| item items IH]; cbn [add_up fold_right length]; [| specialize (below item); unfold add_up in IH]; lia. Qed.

Lemma add_up_plus {A} (f g : A -> Z) items : add_up (fun item => f item + g item) items = add_up f items + add_up g items.
Proof. unfold add_up. induction items; simpl; lia. Qed.

Lemma distinct_filter test rows : distinct (filter test rows) = load (fun group => Z.b2z (test group)) rows.
Proof.
  unfold distinct. induction rows as [| k rows IH]; trivial. cbn [filter load]. rewrite <- IH.
  pose proof (filter_In test k rows). destruct (test k); cbn [load Z.b2z]; repeat destruct (in_dec _ _ _); tauto.
Qed.

Lemma distinct_filter_le test rows : distinct (filter test rows) <= distinct rows.
Proof. apply load_mono; [easy | apply incl_filter]. Qed.

Lemma occurrences_filter test rows group : occurrences (filter test rows) group <= occurrences rows group.
Proof.
  apply inj_le. induction rows as [| k rows IH]; trivial. simpl. destruct (test k); simpl; destruct (Z.eq_dec k group); lia.
Qed.

Section Parts.
  Variable part_of : key -> nat.
  Notation only part := (filter (fun group => (part_of group =? part)%nat)).

  Lemma parts_share_groups rows parts : forall first,
    add_up (fun part => distinct (only part rows)) (seq first parts)
    <= load (fun group => Z.b2z (first <=? part_of group)%nat) rows.
  Proof.
    induction parts as [| parts IH]; intros first; [apply load_nonneg; intros k; now destruct (_ <=? _)%nat |].
    eapply Z.le_trans; [exact (Zplus_le_compat_l _ _ (distinct (only first rows)) (IH (S first))) |].
    rewrite distinct_filter, <- load_plus.
    apply load_dominated; intros k; [now destruct (_ <=? _)%nat |]. intros held. destruct (in_dec _ _ _); [| contradiction].
    destruct (Nat.eqb_spec (part_of k) first), (Nat.leb_spec (S first) (part_of k)), (Nat.leb_spec first (part_of k)); simpl; lia.
  Qed.

  Variables (t : table) (input_count : Z) (before x y after : list key).
  Notation q := (query t).
  Notation k := (max_groups q).
  Hypothesis formed : well_formed t.
  Hypothesis x_bounded : bounded_contribution q x.
  Hypothesis y_bounded : bounded_contribution q y.
  Hypothesis x_countable : distinct (before ++ x ++ after) < 2 ^ 64.
  Hypothesis y_countable : distinct (before ++ y ++ after) < 2 ^ 64.

  Definition change (part : nat) : Z :=
    Z.abs (part_length t input_count part_of (before ++ x ++ after) part
           - part_length t input_count part_of (before ++ y ++ after) part).

  (** How many groups of this part the two contributions touch between them. *)
  Definition touched (part : nat) : Z := distinct (only part x) + distinct (only part y).

  Lemma all_touched parts : add_up touched (seq 0 parts) <= 2 * k.
  Proof.
    unfold touched. rewrite add_up_plus. destruct x_bounded, y_bounded.
    pose proof (parts_share_groups x parts 0 : _ <= distinct x).
    pose proof (parts_share_groups y parts 0 : _ <= distinct y). lia.
  Qed.

  Lemma part_change part :
    touched part = 0 /\ change part = 0 \/
    exists j, 1 <= j <= touched part /\ j <= k /\ change part <= state_growth q j.
  Proof.
    unfold change, touched, part_length. destruct x_bounded as [x_few x_steps], y_bounded as [y_few y_steps].
    set (test group := (part_of group =? part)%nat).
    pose proof (distinct_nonneg (filter test x)). pose proof (distinct_filter_le test x).
    pose proof (distinct_nonneg (filter test y)). pose proof (distinct_filter_le test y).
    pose proof (distinct_filter_le test (before ++ x ++ after)). pose proof (distinct_filter_le test (before ++ y ++ after)).
    rewrite !filter_app in *. destruct (Z.eq_dec (distinct (filter test x) + distinct (filter test y)) 0).
    - left. split; trivial. rewrite (distinct_zero (filter test x)), (distinct_zero (filter test y)); lia.
    - right. exists (Z.max (distinct (filter test x)) (distinct (filter test y))). repeat split; try lia.
      apply replacement_moves; trivial; try lia; intros counted group;
        (eapply Z.le_trans; [apply occurrences_filter | auto]).
  Qed.

  Lemma parts_change parts : add_up change (seq 0 parts) <= partition_bound q (Z.of_nat parts).
  Proof.
    pose proof (state_growth_bound t formed) as bound. pose proof (growth_bound_linear _ _ bound) as linear.
    destruct bound as (width_nonneg & start_nonneg & rises & _).
    assert (k_nonneg : 0 <= k) by (eapply Z.le_trans, x_bounded; apply distinct_nonneg).
    pose proof (rises 0 k ltac:(lia)). pose proof (rises 0 1 ltac:(lia)). pose proof (all_touched parts).
    unfold partition_bound, sensitivity_bound. cbv zeta. set (width := max_group_content q) in *.
    set (framing := state_growth q k - k * width). assert (0 <= framing) by lia.
    assert (each : forall part, change part <= state_growth q k /\ change part <= state_growth q 1 * touched part + 0 /\
      change part <= (width + framing) * touched part + 0 /\ change part <= width * touched part + framing).
    { intros part. destruct (part_change part) as [[-> ->] | (j & ? & ? & ?)]; [nia |].
      pose proof (rises j k ltac:(lia)). pose proof (linear j ltac:(lia)). repeat split; nia. }
    destruct (Z.eqb_spec (Z.of_nat parts) 1).
    - replace parts with 1%nat by lia. simpl. rewrite Z.add_0_r. apply each.
    - pose proof (add_up_linear change touched (state_growth q 1) 0 (seq 0 parts) ltac:(apply each)).
      pose proof (add_up_linear change touched (width + framing) 0 (seq 0 parts) ltac:(apply each)).
      pose proof (add_up_linear change touched width framing (seq 0 parts) ltac:(apply each)).
      rewrite seq_length in *. apply Z.min_glb; [nia |]. apply Z.min_case; nia.
  Qed.
End Parts.

Lemma part_lengths_sensitivity t input_count part_of parts n xs ys : well_formed t ->
  one_replaced (bounded_contribution (query t)) n xs ys -> encodable xs -> encodable ys ->
  add_up (fun part => Z.abs (part_length t input_count part_of (concat xs) part
                             - part_length t input_count part_of (concat ys) part)) (seq 0 parts)
  <= partition_bound (query t) (Z.of_nat parts).
Proof.
  intros formed (_ & before & x & y & after & x_bounded & y_bounded & -> & ->).
  unfold encodable. rewrite !concat_app. intros. now apply parts_change.
Qed.
