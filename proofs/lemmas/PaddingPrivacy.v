(** The three paddings are differentially private. *)
From Sidehush Require Export Padding Neighbours Privacy Truncated.
Open Scope R_scope.

Lemma padded_length_not_shorter length shift noise : (length <= padded_length length shift noise)%Z.
Proof. unfold padded_length. lia. Qed.

Lemma within_either sensitivity x y :
  within sensitivity x y \/ within sensitivity y x -> (Z.abs (x - y) <= sensitivity)%Z.
Proof. unfold within. lia. Qed.

Section Budget.
  Variables (epsilon delta b : R) (sensitivity shift : Z).
  Hypothesis b_pos : 0 < b.
  Hypothesis enough_noise : IZR sensitivity / b <= epsilon.

  Lemma cost_of_neighbour d : (Z.abs d <= sensitivity)%Z -> cost b (Z.abs d) <= exp epsilon.
  Proof. intros near. eapply Rle_trans; [apply cost_mono, near; trivial | now apply exp_le]. Qed.

  (** Outside [bad], a draw k for length x gives the same output as k + x - y does for length y. *)
  Lemma outputs_coupled p (output : Z -> Z -> Z) (bad event : Z -> bool) x y :
    is_law p -> (Z.abs (x - y) <= sensitivity)%Z ->
    (forall k, bad k = false -> p k = 0 \/
       p k <= cost b (Z.abs (x - y)) * p (k + (x - y))%Z /\ output x k = output y (k + (x - y))%Z) ->
    Pr1 p (fun k => event (output x k)) <= exp epsilon * Pr1 p (fun k => event (output y k)) + Pr1 p bad.
  Proof.
    intros p_law near coupled. pose proof (exp_pos epsilon). pose proof (cost_of_neighbour _ near).
    apply (expect_coupling p p_law (x - y)); simpl; [side | side | lra |].
    intros k good. pose proof (proj1 p_law (k + (x - y))%Z).
    destruct (coupled k good) as [-> | [moved ->]]; destruct (event (output y _)); simpl; nra.
  Qed.

  Lemma unclamped_private :
    private epsilon 0 (within sensitivity) [laplace b] (fun length t => length + (shift + next t))%Z.
  Proof.
    split; [side |]. intros x y near%within_either event.
    replace 0 with (Pr1 (laplace b) (fun _ => false)) by (apply (Pr_const _ false); side).
    apply (outputs_coupled (laplace b) (fun length k => length + (shift + k))%Z (fun _ => false)); [side .. |].
    intros k _. right. split; [now apply laplace_moved | lia].
  Qed.

  Lemma clamp_is_rare length :
    close (Pr1 (laplace b) (fun k => shift + k <? 0)%Z) [laplace b]
      (pad shift length) (fun t => length + (shift + next t))%Z.
  Proof.
    intros event. rewrite <- (Rplus_0_r (Pr1 _ _)). apply expect_close; simpl; [side .. |].
    intros k. rewrite Rplus_0_r. unfold pad, padded_length, next. compare_cases.
    - apply in_unit_distance; side.
    - rewrite Z.max_r by trivial. apply no_distance. simpl. lra.
  Qed.

  Lemma simple_padding_private :
    Pr1 (laplace b) (fun k => shift + k <? 0)%Z <= delta / (1 + exp epsilon) ->
    private epsilon delta (within sensitivity) [laplace b] (pad shift).
  Proof.
    intros rare. apply (private_if_close _ _ _ _ _ _ unclamped_private).
    intros x _ _. exact (close_weaken _ _ _ _ _ (clamp_is_rare x) rare).
  Qed.

  Lemma clamped_padding_private :
    Pr1 (laplace b) (fun k => shift + k <? sensitivity)%Z <= delta ->
    private epsilon delta (within sensitivity) [laplace b] (pad shift).
  Proof.
    intros rare. split; [side |]. intros x y near%within_either event.
    eapply Rle_trans; [| apply Rplus_le_compat_l, rare].
    apply (outputs_coupled (laplace b) (fun length => padded_length length shift)); [side .. |].
    intros k good%Z.ltb_ge. right. split; [now apply laplace_moved | unfold padded_length; lia].
  Qed.

  Lemma truncated_padding_private : (0 <= shift)%Z ->
    Pr1 (truncated_laplace b shift) (fun k => shift + k <? sensitivity)%Z <= delta ->
    private epsilon delta (within sensitivity) [truncated_laplace b shift] (pad shift).
  Proof.
    intros shift_nonneg rare. pose proof (truncated_is_law b shift b_pos shift_nonneg) as is_a_law.
    split; [side |]. intros x y near%within_either event.
    (* The draws that cannot be matched lie at the low end if x < y, and otherwise at the high end. *)
    set (bad k := (shift + (if (x <? y)%Z then k else - k) <? sensitivity)%Z).
    assert (bad_is_rare : Pr1 (truncated_laplace b shift) bad <= delta).
    { unfold bad. destruct (x <? y)%Z; trivial.
      now rewrite (Pr1_reflect _ (fun k => shift + k <? sensitivity)%Z is_a_law (truncated_symmetric b shift)). }
    eapply Rle_trans; [| apply Rplus_le_compat_l, bad_is_rare].
    apply (outputs_coupled _ (fun length => padded_length length shift)); trivial.
    intros k good%Z.ltb_ge. destruct (Z.lt_ge_cases shift (Z.abs k)).
    - left. now apply truncated_outside.
    - right. split; [apply truncated_moved; trivial | unfold padded_length];
        destruct (Z.ltb_spec x y); lia.
  Qed.
End Budget.
