(** Probability over tapes, the noise laws, and the one definition of differential privacy. *)
From Coq Require Export Reals.
From Coquelicot Require Import Hierarchy Series.
From Sidehush Require Export Tape.
Open Scope R_scope.

(** * Sums over all of Z *)

Definition from_zero_up (f : Z -> R) (n : nat) : R := f (Z.of_nat n).
Definition below_zero (f : Z -> R) (n : nat) : R := f (- Z.of_nat n - 1)%Z.

Definition sum (f : Z -> R) : R := Series (from_zero_up f) + Series (below_zero f).

(** Both series converge, so that [sum f] means what it says. *)
Definition sums_to (f : Z -> R) (total : R) : Prop :=
  ex_series (from_zero_up f) /\ ex_series (below_zero f) /\ sum f = total.

(** * Probability *)

Definition law := Z -> R.
Definition is_law (p : law) : Prop := (forall k, 0 <= p k) /\ sums_to p 1.

Definition expect (p : law) (f : Z -> R) : R := sum (fun k => p k * f k).
Definition indicator (holds : bool) : R := if holds then 1 else 0.

(** The probability of [event] on a tape whose values are drawn independently, one from each law. *)
Fixpoint Pr (noise : list law) (event : tape -> bool) : R :=
  match noise with
  | [] => indicator (event [])
  | p :: later => expect p (fun k => Pr later (fun t => event (k :: t)))
  end.

(** The probability that a single draw passes [test]. *)
Definition Pr1 (p : law) (test : Z -> bool) : R := Pr [p] (fun t => test (next t)).

(** The probability that the first of two draws exceeds the second by [gap] or more. *)
Definition Pr_gap (p : law) (gap : Z) : R :=
  Pr [p; p] (fun t => gap <=? next t - next (rest t))%Z.

(** * Laws *)

(** [decay b k] is r^k, for r = e^(-1/b). *)
Definition decay (b : R) (k : Z) : R := exp (- IZR k / b).

(** The discrete Laplace law of scale [b]. *)
Definition laplace (b : R) : law :=
  fun k => (1 - decay b 1) / (1 + decay b 1) * decay b (Z.abs k).

(** The same, given that the draw lies in -m..m. *)
Definition truncated_laplace (b : R) (m : Z) : law :=
  fun k => indicator (Z.abs k <=? m)%Z * laplace b k / Pr1 (laplace b) (fun j => Z.abs j <=? m)%Z.

(** * Differential privacy *)

(** [mechanism], run on a tape drawn from [noise], is (epsilon, delta)-DP: for every pair of
    neighbours, taken in either order, and every set of outputs. *)
Definition private {Input Output : Type} (epsilon delta : R) (neighbours : Input -> Input -> Prop)
    (noise : list law) (mechanism : Input -> tape -> Output) : Prop :=
  List.Forall is_law noise /\
  forall x y, neighbours x y \/ neighbours y x ->
  forall event : Output -> bool,
    Pr noise (fun t => event (mechanism x t))
    <= exp epsilon * Pr noise (fun t => event (mechanism y t)) + delta.

(** Two output laws are within [distance] of each other in total variation. *)
Definition close {Output : Type} (distance : R) (noise : list law) (run run' : tape -> Output) : Prop :=
  forall event : Output -> bool,
    Rabs (Pr noise (fun t => event (run t)) - Pr noise (fun t => event (run' t))) <= distance.
