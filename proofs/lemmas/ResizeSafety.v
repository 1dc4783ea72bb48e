(** The rebased rule never lets the load pass the capacity. *)
From Coq Require Import Lia.
From Sidehush Require Export Resize Loads.
Open Scope Z_scope.

Lemma checks_all max_weight shift arrived : forall capacity counted threshold noise,
  let bits := resizes_from max_weight shift capacity counted threshold arrived noise in
  length bits = length arrived \/ 2 ^ 64 <= capacity_after capacity bits.
Proof.
  induction arrived as [| weight later IH]; intros capacity counted threshold noise; [now left |].
  cbn [resizes_from]. destruct (_ || _); [destruct (can_double capacity) eqn:fits |];
    cbn [length capacity_after]; rewrite ?Nat.succ_inj_wd; try apply IH.
  right. now apply Z.ltb_ge.
Qed.

Lemma resizes_check_all weight max_weight shift capacity stream noise :
  let bits := resizes weight max_weight shift capacity stream noise in
  length bits = length stream \/ 2 ^ 64 <= capacity_after capacity bits.
Proof. rewrite <- (arrivals_length weight stream []). apply checks_all. Qed.

Section Safety.
  Variables (weight : key -> Z) (max_weight shift : Z).
  Hypothesis weight_nonneg : forall k, 0 <= weight k.

  Lemma load_reordered keys later held :
    load weight ((keys ++ later) ++ held) = load weight (later ++ keys ++ held).
  Proof. apply Z.le_antisymm; apply load_mono; trivial; intros k; rewrite !in_app_iff; tauto. Qed.

  Lemma room_invariant stream : Forall (weighs_at_most weight max_weight) stream ->
    forall held capacity counted threshold noise i,
    load weight held <= counted -> counted + max_weight <= capacity ->
    let bits := resizes_from max_weight shift capacity counted threshold (arrivals weight held stream) noise in
    let tally := count_after capacity counted (arrivals weight held stream) (firstn i bits) in
    let room := capacity_after capacity (firstn i bits) in
    (i < length bits)%nat ->
    load weight (concat (firstn i stream) ++ held) <= tally /\ tally + max_weight <= room /\
    load weight (concat (firstn (S i) stream) ++ held) <= room.
  Proof.
    induction 1 as [| keys later light _ IH]; intros held capacity counted threshold noise i covered room;
      [simpl; lia |].
    pose proof (gain_range weight weight_nonneg keys held).
    pose proof (gain_range weight weight_nonneg held []). unfold weighs_at_most in light.
    destruct i as [| i]; [simpl; rewrite app_nil_r; lia |].
    rewrite !firstn_cons. cbn [concat arrivals resizes_from]. rewrite !load_reordered. intros in_run.
    destruct (_ || _) eqn:resized.
    - destruct (can_double capacity); [| simpl in in_run; lia].
      apply IH; [lia | lia | now apply Nat.succ_lt_mono].
    - apply orb_false_elim in resized as [not_forced%Z.ltb_ge _].
      apply IH; [lia | lia | now apply Nat.succ_lt_mono].
  Qed.

  Lemma resizes_leave_room capacity stream noise i :
    max_weight <= capacity -> Forall (weighs_at_most weight max_weight) stream ->
    let bits := resizes weight max_weight shift capacity stream noise in
    let tally := count_after capacity 0 (arrivals weight [] stream) (firstn i bits) in
    let room := capacity_after capacity (firstn i bits) in
    (i < length bits)%nat ->
    load weight (concat (firstn i stream)) <= tally /\ tally + max_weight <= room /\
    load weight (concat (firstn (S i) stream)) <= room.
  Proof.
    intros room light. rewrite <- (app_nil_r (concat (firstn i _))), <- (app_nil_r (concat (firstn (S i) _))).
    apply room_invariant; trivial. reflexivity.
  Qed.
End Safety.
