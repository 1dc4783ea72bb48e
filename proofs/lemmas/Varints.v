(** How varints, and the fields that they frame, grow. *)
From Coq Require Import Lia.
From Sidehush Require Export Encoding.
Open Scope Z_scope.

Notation v := varint_size.

Lemma varint_pos x : 1 <= v x.
Proof. unfold v. pose proof (Z.div_pos _ 7 (Z.log2_nonneg x)). lia. Qed.

Lemma varint_mono x y : x <= y -> v x <= v y.
Proof. intros ordered%Z.log2_le_mono. apply Z.add_le_mono_r, Z.div_le_mono; lia. Qed.

(** A sum has at most one bit, and so one byte, more than its larger term. *)
Lemma varint_subadditive x d y : y <= x + d -> v y <= v x + v d.
Proof.
  intros below. set (larger := Z.max x d).
  assert (bits : Z.log2 y <= Z.log2 larger + 1).
  { eapply Z.le_trans; [apply (Z.log2_le_mono y (2 * larger)); lia |].
    destruct (Z.lt_ge_cases 0 larger); [rewrite Z.log2_double | rewrite !Z.log2_nonpos]; lia. }
  assert (v y <= v larger + 1) by (unfold v; Z.div_mod_to_equations; lia).
  pose proof (varint_pos x). pose proof (varint_pos d). unfold larger in *.
  destruct (Z.max_spec x d) as [[_ same] | [_ same]]; rewrite same in *; lia.
Qed.

Lemma varint_small x : x < 128 -> v x = 1.
Proof. intros small. apply Z.le_antisymm; [apply (varint_mono x 127); lia | apply varint_pos]. Qed.

(** From [x] to [y] is a rise of at most [d]. *)
Definition grows (d x y : Z) : Prop := x <= y <= x + d.

Lemma varint_grows d x y : grows d x y -> grows (v d) (v x) (v y).
Proof. intros [low high]. split; [now apply varint_mono | now apply varint_subadditive]. Qed.

Lemma field_grows d x y : grows d x y -> grows (with_prefix d) (field_length x) (field_length y).
Proof. intros rise. pose proof (varint_grows _ _ _ rise). unfold grows, with_prefix, field_length in *. lia. Qed.

Lemma optional_grows d x y : 0 <= x -> grows d x y -> grows (field_length d) (optional_length x) (optional_length y).
Proof.
  intros nonneg rise. pose proof (varint_grows _ _ _ rise). pose proof (varint_mono y d). pose proof (varint_pos y).
  unfold grows, optional_length, field_length in *. destruct (Z.eqb_spec x 0), (Z.eqb_spec y 0); lia.
Qed.

(** Below 2^64 a varint has at most 10 bytes, so the two frames around the shape keep their size. *)
Lemma shape_length count : count < 2 ^ 64 -> field_length (field_length (v count)) = 4 + v count.
Proof.
  intros small. assert (v count <= 10) by (apply (varint_mono count (2 ^ 64)); lia).
  unfold field_length. rewrite (varint_small (v count)), (varint_small (1 + 1 + v count)); lia.
Qed.

Lemma key_column_grows k count count' d content content' :
  grows k count count' -> count' < 2 ^ 64 -> 0 <= content -> grows d content content' ->
  grows (with_prefix (field_length d + v k)) (key_column_length count content) (key_column_length count' content').
Proof.
  intros more small nonneg longer. apply field_grows.
  pose proof (varint_grows _ _ _ more). pose proof (optional_grows _ _ _ nonneg longer).
  unfold grows in *. rewrite !shape_length; lia.
Qed.

Lemma sum_column_grows input_count d content content' : 0 <= content -> grows d content content' ->
  grows (with_prefix (field_length d)) (sum_column_length input_count content) (sum_column_length input_count content').
Proof.
  intros nonneg longer. apply field_grows. pose proof (optional_grows _ _ _ nonneg longer). unfold grows in *. lia.
Qed.

(** [f k] bounds the growth by [k] groups of content [width] each: content and framing both rise with
    [k], and never faster than in proportion. *)
Definition growth_bound (width : Z) (f : Z -> Z) : Prop :=
  0 <= width /\ 0 <= f 0 /\
  (forall j k, 0 <= j <= k -> f j + (k - j) * width <= f k) /\ (forall j k, f (j + k) <= f j + f k).

Lemma growth_bound_zero : growth_bound 0 (fun _ => 0).
Proof. repeat split; lia. Qed.

Lemma growth_bound_plus w w' f g : growth_bound w f -> growth_bound w' g -> growth_bound (w + w') (fun k => f k + g k).
Proof.
  intros (? & ? & f_rises & f_splits) (? & ? & g_rises & g_splits). repeat split; try lia; intros j k.
  - specialize (f_rises j k). specialize (g_rises j k). lia.
  - specialize (f_splits j k). specialize (g_splits j k). lia.
Qed.

Lemma growth_bound_varint w f : growth_bound w f -> growth_bound 0 (fun k => v (f k)).
Proof.
  intros (? & _ & rises & splits). pose proof (varint_pos (f 0)). repeat split; try lia; intros j k.
  - intros ordered. specialize (rises j k ordered). rewrite Z.mul_0_r, Z.add_0_r. apply varint_mono. nia.
  - apply varint_subadditive, splits.
Qed.

Lemma growth_bound_prefix w f : growth_bound w f -> growth_bound w (fun k => with_prefix (f k)).
Proof. intros bound. rewrite <- (Z.add_0_r w). exact (growth_bound_plus _ _ _ _ bound (growth_bound_varint _ _ bound)). Qed.

Lemma growth_bound_field w : 0 <= w -> growth_bound w (fun k => field_length (k * w)).
Proof.
  intros nonneg. apply (growth_bound_plus 0 w (fun k => 1 + v (k * w))); [| repeat split; lia].
  apply (growth_bound_plus 0 0); [| apply (growth_bound_varint w)]; repeat split; lia.
Qed.

Lemma growth_bound_columns {A} (width : A -> Z) (f : Z -> A -> Z) items :
  Forall (fun item => growth_bound (width item) (fun k => f k item)) items ->
  growth_bound (add_up width items) (fun k => add_up (f k) items).
Proof. induction 1; [apply growth_bound_zero | now apply growth_bound_plus]. Qed.

Lemma growth_bound_linear w f : growth_bound w f -> forall k, 1 <= k -> f k <= k * f 1.
Proof.
  intros (_ & _ & _ & splits). apply Z.le_ind; [now intros ? ? -> | lia |].
  intros k _ IH. specialize (splits k 1). unfold Z.succ. lia.
Qed.
