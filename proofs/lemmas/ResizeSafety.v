(** The rebased rule never lets the load pass the capacity. *)
From Coq Require Import Lia.
From Sidehush Require Export Resize Loads.
Open Scope Z_scope.

Section Safety.
  Variables (weight : key -> Z) (max_weight shift : Z).
  Hypothesis weight_nonneg : forall k, 0 <= weight k.

  (** Before each contribution the count is at least the load, and leaves room for [max_weight]. *)
  Lemma room_invariant stream : Forall (weighs_at_most weight max_weight) stream ->
    forall held capacity counted threshold noise i,
    load weight held <= counted -> counted + max_weight <= capacity ->
    let bits := resizes_from max_weight shift capacity counted threshold (arrivals weight held stream) noise in
    (i < length bits)%nat ->
    load weight (concat (firstn (S i) stream) ++ held) <= capacity_after capacity (firstn i bits).
  Proof.
    induction 1 as [| keys later light _ IH]; intros held capacity counted threshold noise i covered room;
      [simpl; lia |].
    pose proof (gain_range weight weight_nonneg keys held).
    pose proof (gain_range weight weight_nonneg held []). unfold weighs_at_most in light.
    destruct i as [| i]; [simpl; rewrite app_nil_r; lia |].
    rewrite firstn_cons. cbn [concat arrivals resizes_from]. intros in_run.
    apply Z.le_trans with (load weight (concat (firstn (S i) later) ++ keys ++ held)).
    { apply load_mono; trivial. intros k. rewrite !in_app_iff. tauto. }
    destruct (_ || _) eqn:resized.
    - destruct (can_double capacity); [| simpl in in_run; lia].
      apply IH; [lia | lia | now apply Nat.succ_lt_mono].
    - apply orb_false_elim in resized as [not_forced%Z.ltb_ge _].
      apply IH; [lia | lia | now apply Nat.succ_lt_mono].
  Qed.

  Lemma resizes_leave_room capacity stream noise i :
    max_weight <= capacity -> Forall (weighs_at_most weight max_weight) stream ->
    let bits := resizes weight max_weight shift capacity stream noise in
    (i < length bits)%nat ->
    load weight (concat (firstn (S i) stream)) <= capacity_after capacity (firstn i bits).
  Proof.
    intros room light. rewrite <- (app_nil_r (concat _)). apply room_invariant; trivial. reflexivity.
  Qed.
End Safety.
