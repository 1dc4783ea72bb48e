(** The reference samplers, function for function and bit for bit as in reference.cpp.
    A scale is the fraction t/s. *)
From Sidehush Require Export Coins.
Open Scope Z_scope.

Definition uniform_below (fuel : nat) (count : Z) : sampler Z :=
  loop fuel (fun _ =>
    do value <- read_bits (Z.to_nat (Z.log2_up count)) 0;
    Return (if value <? count then Done value else Again tt)) tt.

Definition bernoulli (fuel : nat) (numerator denominator : Z) : sampler bool :=
  do value <- uniform_below fuel denominator; Return (value <? numerator).

Definition bernoulli_exp_unit (fuel : nat) (numerator denominator : Z) : sampler bool :=
  loop fuel (fun '(odd, divisor) =>
    do success <- bernoulli fuel numerator divisor;
    Return (if success then Again (negb odd, divisor + denominator) else Done odd)) (true, denominator).

Definition bernoulli_exp (fuel : nat) (numerator denominator : Z) : sampler bool :=
  loop fuel (fun remaining =>
    if denominator <? remaining then
      do success <- bernoulli_exp_unit fuel 1 1;
      Return (if success then Again (remaining - denominator) else Done false)
    else
      do success <- bernoulli_exp_unit fuel remaining denominator; Return (Done success)) numerator.

Definition geometric_remainder (fuel : nat) (t : Z) : sampler Z :=
  loop fuel (fun _ =>
    do remainder <- uniform_below fuel t;
    do accepted <- bernoulli_exp_unit fuel remainder t;
    Return (if accepted then Done remainder else Again tt)) tt.

Definition geometric_quotient (fuel : nat) : sampler Z :=
  loop fuel (fun quotient =>
    do success <- bernoulli_exp_unit fuel 1 1;
    Return (if success then Again (quotient + 1) else Done quotient)) 0.

Definition geometric (fuel : nat) (t s : Z) : sampler Z :=
  do remainder <- geometric_remainder fuel t;
  do quotient <- geometric_quotient fuel;
  Return ((remainder + t * quotient) / s).

Definition two_sided (fuel : nat) (draw_magnitude : sampler Z) : sampler Z :=
  loop fuel (fun _ => ReadBit (fun negative =>
    do magnitude <- draw_magnitude;
    Return (if negative then if magnitude =? 0 then Again tt else Done (- magnitude)
            else Done magnitude))) tt.

Definition sample_discrete_laplace (fuel : nat) (t s : Z) : sampler Z :=
  two_sided fuel (geometric fuel t s).

Definition sample_truncated_laplace (fuel : nat) (t s bound : Z) : sampler Z :=
  two_sided fuel (do magnitude <- geometric fuel t s; Return (magnitude mod (bound + 1))).

Definition sample_rounded_laplace (fuel : nat) (t s : Z) : sampler Z :=
  do nonzero <- bernoulli_exp fuel s (2 * t);
  if nonzero then
    ReadBit (fun negative =>
      do beyond <- geometric fuel t s; Return (if negative then - (1 + beyond) else 1 + beyond))
  else Return 0.
