(** How loads, arrivals and ranks change when one input is replaced. *)
From Coq Require Import Lia.
From Sidehush Require Export Neighbours.
Open Scope Z_scope.

Lemma distance_nonneg xs : forall ys, 0 <= distance xs ys.
Proof. induction xs as [| x xs IH]; intros [| y ys]; simpl; try specialize (IH ys); lia. Qed.

Lemma one_replaced_either {Item} (allowed : Item -> Prop) n xs ys :
  one_replaced allowed n xs ys \/ one_replaced allowed n ys xs -> one_replaced allowed n xs ys.
Proof.
  intros [pair | (<- & before & y & x & after & y_allowed & x_allowed & -> & ->)]; trivial.
  split; [now rewrite !app_length | now exists before, x, y, after].
Qed.

Lemma one_replaced_length {Item} (allowed : Item -> Prop) n xs ys :
  one_replaced allowed n xs ys -> length ys = n.
Proof. intros pair. apply (one_replaced_either allowed n ys xs). now right. Qed.

Lemma arrivals_length weight stream : forall held, length (arrivals weight held stream) = length stream.
Proof. induction stream; intros held; simpl; auto. Qed.

Section Weights.
  Variable weight : key -> Z.
  Hypothesis weight_nonneg : forall k, 0 <= weight k.
  Notation gain keys held := (load weight (keys ++ held) - load weight held).

  (** The more keys are held, the less a contribution adds. *)
  Lemma gain_diminishes keys few many : incl few many -> 0 <= gain keys many <= gain keys few.
  Proof.
    intros subset. induction keys as [| k keys IH]; simpl; [lia |]. specialize (weight_nonneg k).
    destruct (in_dec Z.eq_dec k (keys ++ many)) as [| absent], (in_dec Z.eq_dec k (keys ++ few)) as [present |]; try lia.
    destruct absent. rewrite in_app_iff in *. intuition.
  Qed.

  Lemma gain_range keys held : 0 <= gain keys held <= load weight keys.
  Proof.
    pose proof (gain_diminishes keys [] held (incl_nil_l _)) as bound.
    rewrite app_nil_r in bound. simpl in bound. lia.
  Qed.

  Lemma load_remove k keys :
    load weight keys = (if in_dec Z.eq_dec k keys then weight k else 0) + load weight (remove Z.eq_dec k keys).
  Proof.
    induction keys as [| j keys IH]; [reflexivity |]. cbn [load remove]. rewrite IH.
    pose proof (in_remove Z.eq_dec keys j k). pose proof (@in_in_remove _ Z.eq_dec keys j k).
    destruct (Z.eq_dec k j) as [-> |]; cbn [load];
      repeat destruct (in_dec _ _ _); simpl in *; try lia; intuition congruence.
  Qed.

  Lemma load_dominated lighter few : forall many,
    (forall k, In k few -> lighter k <= if in_dec Z.eq_dec k many then weight k else 0) ->
    load lighter few <= load weight many.
  Proof.
    induction few as [| k few IH]; intros many below; simpl.
    - pose proof (gain_range many []). lia.
    - destruct (in_dec Z.eq_dec k few) as [| absent]; [apply IH; auto using in_cons |].
      rewrite (load_remove k many). apply Z.add_le_mono; [apply below, in_eq |].
      apply IH. intros j held. specialize (below j (in_cons _ _ _ held)). specialize (weight_nonneg j).
      destruct (in_dec Z.eq_dec j (remove _ _ _)) as [| gone], (in_dec Z.eq_dec j many); try lia.
      destruct gone. apply in_in_remove; [now intros -> | trivial].
  Qed.

  Lemma load_mono few many : incl few many -> load weight few <= load weight many.
  Proof.
    intros subset. apply load_dominated. intros k present%subset. now destruct (in_dec _ _ _).
  Qed.

  (** Each run differs from the one that starts with [common] by no more than its extra load. *)
  Lemma arrivals_distance stream : forall common held held', incl common held -> incl common held' ->
    distance (arrivals weight held stream) (arrivals weight held' stream)
    <= (load weight held - load weight common) + (load weight held' - load weight common).
  Proof.
    induction stream as [| keys later IH]; intros common held held' subset subset'; simpl.
    - pose proof (load_mono _ _ subset). pose proof (load_mono _ _ subset'). lia.
    - specialize (IH (keys ++ common) (keys ++ held) (keys ++ held')
        (incl_app_app (incl_refl _) subset) (incl_app_app (incl_refl _) subset')).
      pose proof (gain_diminishes keys _ _ subset). pose proof (gain_diminishes keys _ _ subset'). lia.
  Qed.

  Lemma replacement_distance max_weight n xs ys : one_replaced (weighs_at_most weight max_weight) n xs ys ->
    distance (arrivals weight [] xs) (arrivals weight [] ys) <= 2 * max_weight.
  Proof.
    intros (_ & before & x & y & after & x_light & y_light & -> & ->). generalize (@nil key).
    induction before as [| keys before IH]; intros held; cbn [app arrivals distance].
    - pose proof (arrivals_distance after held (x ++ held) (y ++ held)
        (incl_appr _ (incl_refl _)) (incl_appr _ (incl_refl _))).
      pose proof (gain_range x held). pose proof (gain_range y held).
      unfold weighs_at_most in *. lia.
    - specialize (IH (keys ++ held)). lia.
  Qed.
End Weights.

Notation count := (load (fun _ => 1)).

Lemma loads_length writes : forall held, length (loads held writes) = length writes.
Proof. induction writes; intros held; simpl; auto. Qed.

Lemma count_same_keys held held' : (forall k, In k held <-> In k held') -> count held = count held'.
Proof. intros same. apply Z.le_antisymm; apply load_mono; try easy; intros k; apply same. Qed.

(** Two maps hold the keys of [shared], and one more each. If [x] is among the shared keys, the
    second is level or ahead for good. *)
Lemma loads_ahead x y writes : forall shared held held', In x shared ->
  (forall k, In k held <-> In k (x :: shared)) -> (forall k, In k held' <-> In k (y :: shared)) ->
  Forall2 (fun a b => 0 <= b - a <= 1) (count held :: loads held writes) (count held' :: loads held' writes).
Proof.
  assert (now_ahead : forall shared, In x shared -> 0 <= count (y :: shared) - count (x :: shared) <= 1)
    by (intros shared present; cbn [load]; repeat destruct (in_dec _ _ _); (lia || contradiction)).
  induction writes as [| w later IH]; intros shared held held' present keys keys';
    (constructor; [rewrite (count_same_keys _ _ keys), (count_same_keys _ _ keys'); auto |]).
  - constructor.
  - apply (IH (w :: shared)); [now right | |]; intros k; simpl; rewrite ?keys, ?keys'; simpl; tauto.
Qed.

Definition one_way (xs ys : list Z) : Prop :=
  Forall2 (fun a b => 0 <= b - a <= 1) xs ys \/ Forall2 (fun a b => -1 <= b - a <= 0) xs ys.

Lemma one_way_cons a xs ys : one_way xs ys -> one_way (a :: xs) (a :: ys).
Proof. intros [moved | moved]; [left | right]; (constructor; [lia | trivial]). Qed.

Lemma one_way_back xs ys : Forall2 (fun a b => 0 <= b - a <= 1) ys xs -> one_way xs ys.
Proof. intros moved. right. induction moved; constructor; trivial; lia. Qed.

(** The loads agree until [x] or [y] turns up among the other keys; that settles the direction. *)
Lemma loads_one_way x y writes : forall shared held held',
  (forall k, In k held <-> In k (x :: shared)) -> (forall k, In k held' <-> In k (y :: shared)) ->
  one_way (count held :: loads held writes) (count held' :: loads held' writes).
Proof.
  induction writes as [| w later IH]; intros shared held held' keys keys';
    (destruct (in_dec Z.eq_dec x shared) as [| x_new]; [left; now apply (loads_ahead x y _ shared) |]);
    (destruct (in_dec Z.eq_dec y shared) as [y_old | y_new];
      [now apply one_way_back, (loads_ahead y x _ shared) |]);
    replace (count held') with (count held)
      by (rewrite (count_same_keys _ _ keys), (count_same_keys _ _ keys'); cbn [load];
          repeat destruct (in_dec _ _ _); easy);
    apply one_way_cons.
  - left. constructor.
  - apply (IH (w :: shared)); intros k; simpl; rewrite ?keys, ?keys'; simpl; tauto.
Qed.

Lemma loads_unidirectional n xs ys : one_replaced anything n xs ys ->
  unidirectional 1 n (loads [] xs) (loads [] ys).
Proof.
  intros (<- & before & x & y & after & _ & _ & -> & ->).
  enough (one_way (loads [] (before ++ x :: after)) (loads [] (before ++ y :: after))) as [moved | moved]
    by ((left + right); split; [apply loads_length | exact moved]).
  generalize (@nil key). induction before as [| k before IH]; intros held.
  - now apply (loads_one_way x y after held).
  - apply one_way_cons, IH.
Qed.

Lemma ranks_unidirectional cuts n xs ys : one_replaced anything n xs ys ->
  unidirectional 1 (length cuts) (ranks cuts xs) (ranks cuts ys).
Proof.
  intros (_ & before & x & y & after & _ & _ & -> & ->).
  destruct (Z.le_ge_cases y x); [left | right]; (split; [apply map_length |]);
    induction cuts as [| cut cuts IH]; constructor; trivial;
    rewrite !filter_app, !app_length; simpl;
    destruct (Z.leb_spec x cut), (Z.leb_spec y cut); simpl; lia.
Qed.
