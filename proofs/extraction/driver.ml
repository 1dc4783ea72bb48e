(* Answers questions about the extracted models, one a line. A question is a name and then lists of
   integers, all separated by semicolons; an answer is one list. This file only converts. *)

let rec to_positive n =
  if Z.equal n Z.one then Model.XH
  else
    let half = to_positive (Z.shift_right n 1) in
    if Z.is_odd n then Model.XI half else Model.XO half

let to_coq n =
  match Z.sign n with
  | 0 -> Model.Z0
  | 1 -> Model.Zpos (to_positive n)
  | _ -> Model.Zneg (to_positive (Z.neg n))

let rec of_positive = function
  | Model.XH -> Z.one
  | Model.XO half -> Z.shift_left (of_positive half) 1
  | Model.XI half -> Z.succ (Z.shift_left (of_positive half) 1)

let of_coq = function
  | Model.Z0 -> Z.zero
  | Model.Zpos p -> of_positive p
  | Model.Zneg p -> Z.neg (of_positive p)

let rec to_nat n = if n = 0 then Model.O else Model.S (to_nat (n - 1))
let rec of_nat = function Model.O -> 0 | Model.S n -> 1 + of_nat n
let to_int n = Z.to_int (of_coq n)
let of_int n = to_coq (Z.of_int n)
let of_bool holds = of_int (Bool.to_int holds)

(* More than any loop can use on the tests' tapes. *)
let fuel = to_nat 50_000

(* The value and the number of bits read, or nothing if the tape runs out. *)
let sample convert program bits =
  match Model.run program bits with
  | Some (value, unread) -> [ convert value; of_int (List.length bits - List.length unread) ]
  | None -> []

let scale t s = Q.make (of_coq t) (of_coq s)
let floors survival width j = to_coq (Floors.floor survival (of_nat width) (to_int j))
let weight base place = Z.pow (Z.of_int base) place

let digit_floors b base place =
  floors (Floors.digit b base (weight base (of_nat place)))

let fast b digits =
  let top = Floors.decaying b (Floors.laplace_nonzero b) (weight 128 digits) in
  Model.fast_laplace fuel (floors top) (digit_floors b 128) (to_nat digits)

let fixed_time b bits nonzero reduce =
  let high = Floors.decaying b (Floors.decay b (weight 2 bits)) (weight 2 bits) in
  Model.fixed_time_laplace fuel
    (floors (Floors.coin nonzero))
    (floors high) (digit_floors b 2) (to_nat bits) reduce

(* A key column of width 0 holds strings. *)
let schema limits keys sum_widths =
  match limits with
  | [ max_groups; max_string_length; counter_step ] ->
      let column width = if width = Model.Z0 then Model.Text else Model.Fixed width in
      { Model.key_columns = List.map column keys; sum_widths; max_groups; max_string_length;
        counter_step }
  | _ -> failwith "a schema has three limits"

(* A function on the keys 0, 1, 2, ..., from the list of its values. *)
let look_up values key = List.nth values (to_int key)

let answer name arguments =
  let open Model in
  match (name, arguments) with
  | "padded_length", [ [ length; shift; noise ] ] -> [ padded_length length shift noise ]
  | "pad_each", [ [ shift ]; lengths; noise ] -> pad_each shift lengths noise
  | "above_threshold", [ [ threshold ]; queries; noise ] ->
      List.map of_bool (above_threshold threshold queries noise)
  | "strict_above_threshold", [ [ threshold; shift ]; queries; noise ] ->
      List.map of_bool (strict_above_threshold threshold shift queries noise)
  | "loads", [ writes ] -> loads [] writes
  | "ranks", [ cuts; values ] -> ranks cuts values
  | "resizes", [ max_weight; shift; capacity ] :: weights :: noise :: stream ->
      List.map of_bool (resizes (look_up weights) max_weight shift capacity stream noise)
  | "encoded_length", [ limits; keys; sums; [ inputs; groups; counter_bytes ]; key_bytes ] ->
      [ encoded_length (schema limits keys sums) { inputs; groups; key_bytes; counter_bytes } ]
  | "part_length", limits :: keys :: sums :: [ inputs; counter_cap; part ] :: part_of :: rows :: cells ->
      let table = { query = schema limits keys sums; cells = List.map look_up cells; counter_cap } in
      let number n = to_nat (to_int n) in
      [ part_length table inputs (fun key -> number (look_up part_of key)) rows (number part) ]
  | "sensitivity_bound", [ limits; keys; sums ] -> [ sensitivity_bound (schema limits keys sums) ]
  | "partition_bound", [ limits; keys; sums; [ parts ] ] ->
      [ partition_bound (schema limits keys sums) parts ]
  | "uniform", [ [ count ]; bits ] -> sample Fun.id (uniform_below fuel count) bits
  | "bernoulli", [ [ p; q ]; bits ] -> sample of_bool (bernoulli fuel p q) bits
  | "bernoulli_exp", [ [ p; q ]; bits ] -> sample of_bool (bernoulli_exp fuel p q) bits
  | "geometric", [ [ t; s ]; bits ] -> sample Fun.id (geometric fuel t s) bits
  | "discrete_laplace", [ [ t; s ]; bits ] -> sample Fun.id (sample_discrete_laplace fuel t s) bits
  | "truncated_laplace", [ [ t; s; bound ]; bits ] ->
      sample Fun.id (sample_truncated_laplace fuel t s bound) bits
  | "rounded_laplace", [ [ t; s ]; bits ] -> sample Fun.id (sample_rounded_laplace fuel t s) bits
  | "fast_laplace", [ [ t; s; digits ]; bits ] ->
      sample Fun.id (fast (scale t s) (to_int digits)) bits
  | "fixed_time_discrete", [ [ t; s; places ]; bits ] ->
      let b = scale t s in
      sample Fun.id (fixed_time b (to_int places) (Floors.laplace_nonzero b) Fun.id) bits
  | "fixed_time_truncated", [ [ t; s; places; bound ]; bits ] ->
      let b = scale t s in
      let nonzero = Floors.truncated_nonzero b (of_coq bound) in
      sample Fun.id (fixed_time b (to_int places) nonzero (below_bound bound)) bits
  | "fixed_time_rounded", [ [ t; s; places ]; bits ] ->
      let b = scale t s in
      sample Fun.id (fixed_time b (to_int places) (Floors.rounded_nonzero b) Fun.id) bits
  | _ -> failwith ("no model takes these arguments: " ^ name)

let integers text =
  String.split_on_char ' ' text
  |> List.filter (( <> ) "")
  |> List.map (fun word -> to_coq (Z.of_string word))

let rec serve () =
  match String.split_on_char ';' (input_line stdin) with
  | name :: lists ->
      let values = answer name (List.map integers lists) in
      print_endline (String.concat " " (List.map (fun n -> Z.to_string (of_coq n)) values));
      serve ()
  | [] | (exception End_of_file) -> ()

let () = serve ()
