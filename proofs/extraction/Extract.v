(** Extraction of the models to OCaml. Integers stay Coq's own, so no arithmetic is swapped in. *)
From Coq Require Import Extraction ExtrOcamlBasic.
From Sidehush Require Import Padding Thresholds Resize States ReferenceSampler FixedTimeSampler.

Extraction "model.ml"
  padded_length pad_each above_threshold strict_above_threshold loads ranks resizes
  encoded_length part_length sensitivity_bound partition_bound
  run uniform_below bernoulli bernoulli_exp geometric
  sample_discrete_laplace sample_truncated_laplace sample_rounded_laplace
  fast_laplace fixed_time_laplace below_bound.
