(* The floors that the table samplers invert, after the formulas in claims/Exactness.v. They are
   computed here in plain fixed point, so that the tests hold the C++ enclosures against arithmetic
   that owes nothing to MPFR. *)

let point = 1280

(* Hundreds of guard bits keep rounding errors far below the last bit of any floor. *)
let widest = 768
let one = Z.shift_left Z.one point
let times a b = Z.shift_right (Z.mul a b) point
let over a b = Z.div (Z.shift_left a point) b

(* exp (-x) for a rational x >= 0: Taylor's series at a small fraction of x, then squarings. *)
let exp_minus x =
  let halvings = Z.numbits (Q.to_bigint x) + 16 in
  let small = Q.to_bigint (Q.mul_2exp x (point - halvings)) in
  let rec series sum term n =
    if Z.equal term Z.zero then sum
    else series (Z.add sum term) (Z.div (times term small) (Z.of_int (-n))) (n + 1)
  in
  let rec square value n = if n = 0 then value else square (times value value) (n - 1) in
  square (series Z.zero one 1) halvings

let decay scale k = exp_minus (Q.div (Q.of_bigint k) scale)

(* A survival function in fixed point; each value is computed once. *)
type survival = int -> Z.t

let remembered (step : Z.t -> Z.t) (first : Z.t) : survival =
  let known = Hashtbl.create 64 in
  let rec value j =
    match Hashtbl.find_opt known j with
    | Some found -> found
    | None ->
        let found = if j = 0 then first else step (value (j - 1)) in
        Hashtbl.add known j found;
        found
  in
  value

let coin probability : survival = fun j -> if j = 0 then probability else Z.zero
let decaying scale first step : survival = remembered (times (decay scale step)) first

let digit scale base step : survival =
  let power = decaying scale one step in
  fun j -> over (Z.sub (power (j + 1)) (power base)) (Z.sub one (power base))

let floor (survival : survival) width j =
  if width > widest then failwith "a tape ties for too long";
  Z.shift_right (survival j) (point - width)

(* Pr[X <> 0] under each law. *)
let laplace_nonzero scale =
  let r = decay scale Z.one in
  over (Z.add r r) (Z.add one r)

let truncated_nonzero scale bound =
  let r = decay scale Z.one and far = decay scale (Z.succ bound) in
  over (Z.shift_left (Z.sub r far) 1) (Z.sub (Z.add one r) (Z.add far far))

let rounded_nonzero scale = decay (Q.add scale scale) Z.one
