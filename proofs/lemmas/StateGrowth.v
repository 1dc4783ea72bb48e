(** One more contribution lengthens a state by at most [state_growth], so replacing one does too. *)
From Coq Require Import Lia Permutation.
From Sidehush Require Export Tables Varints Loads.
Open Scope Z_scope.

Lemma load_plus w w' rows : load (fun k => w k + w' k) rows = load w rows + load w' rows.
Proof. induction rows; simpl; [| destruct (in_dec _ _ _)]; lia. Qed.

Lemma load_nonneg w rows : (forall k, 0 <= w k) -> 0 <= load w rows.
Proof. intros nonneg. apply (load_mono w nonneg []), incl_nil_l. Qed.

Lemma load_at_most w width rows : (forall k, w k <= width) -> load w rows <= distinct rows * width.
Proof.
  intros below. unfold distinct. induction rows as [| k rows IH]; cbn [load]; [lia |].
  specialize (below k). destruct (in_dec _ _ _); lia.
Qed.

Lemma distinct_nonneg rows : 0 <= distinct rows.
Proof. now apply load_nonneg. Qed.

Lemma distinct_zero rows : distinct rows = 0 -> rows = [].
Proof.
  destruct rows as [| k rows]; trivial. intros none.
  enough (1 <= distinct (k :: rows)) by lia. apply (load_mono (fun _ => 1) ltac:(easy) [k]), incl_cons, incl_nil_l. apply in_eq.
Qed.

Lemma cell_range q key_column cell group :
  fits (max_string_length q) key_column cell -> 0 <= cell group <= max_width q key_column.
Proof.
  intros fit. specialize (fit group). destruct key_column; simpl; [lia |]. destruct fit as (bytes & range & ->).
  pose proof (varint_pos bytes). pose proof (varint_mono bytes (max_string_length q)). lia.
Qed.

Section Table.
  Variables (t : table) (input_count : Z).
  Hypothesis formed : well_formed t.
  Notation q := (query t).
  Notation step := (counter_step q).

  Lemma state_growth_bound : growth_bound (max_group_content q) (state_growth q).
  Proof.
    destruct formed as (keys_fit & sums_nonneg & _). apply growth_bound_plus; [apply growth_bound_plus |].
    - apply (growth_bound_columns _ (fun k c => with_prefix (field_length (k * max_width q c) + v k))).
      induction keys_fit as [| c cell ? ? fit]; constructor; trivial.
      apply growth_bound_prefix. rewrite <- (Z.add_0_r (max_width q c)) at 1. apply growth_bound_plus.
      + apply growth_bound_field. pose proof (cell_range _ _ _ 0 fit). lia.
      + apply (growth_bound_varint 1 (fun k => k)). repeat split; lia.
    - apply (growth_bound_columns _ (fun k width => with_prefix (field_length (k * width)))).
      eapply Forall_impl, sums_nonneg. intros width nonneg. now apply growth_bound_prefix, growth_bound_field.
    - destruct (step =? 0); [apply growth_bound_zero | apply growth_bound_field]. pose proof (varint_pos step). lia.
  Qed.

  Definition within_step (added : list key) : Prop := step <> 0 -> forall group, occurrences added group <= step.

  Section Added.
    Variables base added rows : list key.
    Hypothesis merged : Permutation rows (added ++ base).
    Hypothesis countable : distinct rows < 2 ^ 64.
    Hypothesis small_steps : within_step added.

    Lemma merged_in group : In group rows <-> In group added \/ In group base.
    Proof. now rewrite merged, in_app_iff. Qed.

    Lemma content_grows cell width : (forall group, 0 <= cell group <= width) ->
      grows (distinct added * width) (load cell base) (load cell rows).
    Proof.
      intros range. assert (nonneg : forall group, 0 <= cell group) by apply range.
      replace (load cell rows) with (load cell (added ++ base))
        by (apply Z.le_antisymm; apply load_mono; trivial; intros group; now rewrite merged).
      pose proof (gain_range cell nonneg added base).
      pose proof (load_at_most cell width added ltac:(apply range)). unfold grows. lia.
    Qed.

    Let counter held group := v (Z.min (counter_cap t) (occurrences held group)).

    Lemma counter_nonneg held group : 0 <= counter held group.
    Proof. eapply Z.le_trans, varint_pos. lia. Qed.

    Lemma counters_grow : step <> 0 ->
      grows (distinct added * v step) (load (counter base) base) (load (counter rows) rows).
    Proof.
      intros counted. pose proof (varint_pos step).
      assert (adds_up : forall group, occurrences rows group = occurrences added group + occurrences base group).
      { intros group. unfold occurrences. rewrite (proj1 (Permutation_count_occ Z.eq_dec _ _) merged), count_occ_app.
        apply Nat2Z.inj_add. }
      assert (absent : forall held group, ~ In group held -> occurrences held group = 0)
        by (intros held group none%(count_occ_not_In Z.eq_dec); unfold occurrences; lia).
      split.
      - apply load_dominated; [apply counter_nonneg |]. intros group held.
        destruct (in_dec _ _ _) as [| []]; [| apply merged_in; auto].
        apply varint_mono. rewrite adds_up. unfold occurrences. lia.
      - set (old group := if in_dec Z.eq_dec group base then counter base group else 0).
        set (new group := if in_dec Z.eq_dec group added then v step else 0).
        apply Z.le_trans with (load (fun group => old group + new group) rows).
        + apply load_dominated.
          * intros group. pose proof (counter_nonneg base group). unfold old, new.
            destruct (in_dec Z.eq_dec group base), (in_dec Z.eq_dec group added); lia.
          * intros group held. destruct (in_dec _ _ _); [| contradiction]. apply merged_in in held.
            pose proof (small_steps counted group). pose proof (absent base group). pose proof (absent added group).
            unfold old, new, counter. rewrite adds_up. repeat destruct (in_dec _ _ _); [| | | tauto].
            -- apply varint_subadditive. destruct formed as (_ & _ & ?). lia.
            -- rewrite Z.add_0_r. apply varint_mono. intuition lia.
            -- apply varint_mono. intuition lia.
        + rewrite load_plus. apply Z.add_le_mono; [now apply load_dominated; [apply counter_nonneg |] |].
          eapply Z.le_trans, (load_at_most (fun _ => v step)); [apply load_dominated |]; intros; now try lia.
    Qed.

    Lemma state_grows : grows (state_growth q (distinct added)) (state_length t input_count base) (state_length t input_count rows).
    Proof.
      destruct formed as (keys_fit & sums_nonneg & _).
      assert (more_groups : grows (distinct added) (distinct base) (distinct rows))
        by (rewrite <- (Z.mul_1_r (distinct added)); now apply content_grows).
      assert (plus : forall d x y d' x' y', grows d x y -> grows d' x' y' -> grows (d + d') (x + x') (y + y'))
        by (unfold grows; lia).
      unfold state_length, encoded_length, state_growth. cbn [inputs groups key_bytes counter_bytes].
      apply plus; [apply plus; [apply (plus 0); [unfold grows; lia |] |] |].
      - induction keys_fit as [| c cell ? ? fit]; [now split | apply plus; trivial].
        pose proof (fun group => cell_range _ _ _ group fit) as range.
        apply key_column_grows; trivial; [apply load_nonneg, range | now apply content_grows].
      - induction sums_nonneg; [now split | apply plus; trivial]. pose proof (distinct_nonneg base).
        apply sum_column_grows; unfold grows in *; nia.
      - destruct (Z.eqb_spec step 0); [now split |].
        apply optional_grows; [apply load_nonneg, (counter_nonneg base) | now apply counters_grow].
    Qed.
  End Added.

  (** Two states that share all but one contribution, of at most [k] groups. *)
  Lemma replacement_moves before x y after k :
    distinct (before ++ x ++ after) < 2 ^ 64 -> distinct (before ++ y ++ after) < 2 ^ 64 ->
    within_step x -> within_step y -> distinct x <= k -> distinct y <= k ->
    Z.abs (state_length t input_count (before ++ x ++ after) - state_length t input_count (before ++ y ++ after))
    <= state_growth q k.
  Proof.
    intros x_countable y_countable x_steps y_steps x_few y_few. destruct state_growth_bound as (? & _ & rises & _).
    pose proof (state_grows _ _ _ (Permutation_app_swap_app before x after) x_countable x_steps).
    pose proof (state_grows _ _ _ (Permutation_app_swap_app before y after) y_countable y_steps).
    pose proof (rises _ k (conj (distinct_nonneg x) x_few)). pose proof (rises _ k (conj (distinct_nonneg y) y_few)).
    unfold grows in *. nia.
  Qed.

  Lemma state_length_sensitivity n xs ys :
    one_replaced (bounded_contribution q) n xs ys -> encodable xs -> encodable ys ->
    within (sensitivity_bound q) (state_length t input_count (concat xs)) (state_length t input_count (concat ys)).
  Proof.
    intros (_ & before & x & y & after & [x_few x_steps] & [y_few y_steps] & -> & ->).
    unfold encodable. rewrite !concat_app. intros. now apply replacement_moves.
  Qed.
End Table.
