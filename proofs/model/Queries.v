(** What the thresholds are asked about: loads of a map, and ranks in a data set. *)
From Sidehush Require Export Tape.
Open Scope Z_scope.

(** Keys are only compared for equality, so integers stand for keys of any type. *)
Definition key := Z.

(** The total weight of the distinct keys. In a map a key weighs 1; in an arena, its bytes. *)
Fixpoint load (weight : key -> Z) (keys : list key) : Z :=
  match keys with
  | [] => 0
  | k :: others => (if in_dec Z.eq_dec k others then 0 else weight k) + load weight others
  end.

(** The number of distinct keys after each write. *)
Fixpoint loads (held writes : list key) : list Z :=
  match writes with
  | [] => []
  | k :: later => load (fun _ => 1) (k :: held) :: loads (k :: held) later
  end.

(** For each contribution, the weight of its keys that were never seen before. *)
Fixpoint arrivals (weight : key -> Z) (held : list key) (stream : list (list key)) : list Z :=
  match stream with
  | [] => []
  | keys :: later =>
      load weight (keys ++ held) - load weight held :: arrivals weight (keys ++ held) later
  end.

(** For each cut, how many values are at most that cut. *)
Definition ranks (cuts values : list Z) : list Z :=
  map (fun cut => Z.of_nat (length (filter (fun value => value <=? cut) values))) cuts.
