(** Which inputs the theorems call neighbours. *)
From Sidehush Require Export Queries.
Open Scope Z_scope.

(** Two lengths. *)
Definition within (sensitivity x y : Z) : Prop := Z.abs (x - y) <= sensitivity.

Fixpoint distance (xs ys : list Z) : Z :=
  match xs, ys with x :: xs', y :: ys' => Z.abs (x - y) + distance xs' ys' | _, _ => 0 end.

(** Two lists of [n] lengths. *)
Definition within_in_all (sensitivity : Z) (n : nat) (xs ys : list Z) : Prop :=
  length xs = n /\ length ys = n /\ distance xs ys <= sensitivity.

(** Two sequences of [n] query values; from the first to the second, each changes by [low]..[high]. *)
Definition moved_by (low high : Z) (n : nat) (xs ys : list Z) : Prop :=
  length xs = n /\ Forall2 (fun x y => low <= y - x <= high) xs ys.

(** No value falls, or no value rises. *)
Definition unidirectional (sensitivity : Z) (n : nat) (xs ys : list Z) : Prop :=
  moved_by 0 sensitivity n xs ys \/ moved_by (- sensitivity) 0 n xs ys.

(** Two lists of [n] items, equal except at one position, where both items are [allowed]. *)
Definition one_replaced {Item : Type} (allowed : Item -> Prop) (n : nat) (xs ys : list Item) : Prop :=
  length xs = n /\
  exists before x y after,
    allowed x /\ allowed y /\ xs = before ++ x :: after /\ ys = before ++ y :: after.

Definition anything {Item : Type} (_ : Item) : Prop := True.

(** Two data sets, of which the second has one value replaced or one more. *)
Definition one_value_changed (xs ys : list Z) : Prop :=
  one_replaced anything (length xs) xs ys \/
  exists before y after, xs = before ++ after /\ ys = before ++ y :: after.

(** A contribution whose distinct keys weigh at most [max_weight]. *)
Definition weighs_at_most (weight : key -> Z) (max_weight : Z) (keys : list key) : Prop :=
  load weight keys <= max_weight.
