(** A model of the fast engine's arithmetic. A double is a real number, and each operation is the
    exact one followed by a rounding. [Constants] is written by the build, from the C++ headers. *)
From Coq Require Export Reals List Qreals.
From Flocq Require Import Core.
From Tducb Require Export Constants.
Export ListNotations.
Local Open Scope R_scope.

(** The relative error of one rounding: 2^-53. *)
Definition u : R := / 9007199254740992.

(** * Error-free sums and products, as in double_double.hpp *)

(** IEEE 754 doubles, subnormals included, with no largest one. *)
Definition is_double : R -> Prop := generic_format radix2 (FLT_exp (-1074) 53).
Definition ieee : R -> R := round radix2 (FLT_exp (-1074) 53) ZnearestE.

Section Ieee.
  Local Notation "x [+] y" := (ieee (x + y)) (at level 50, left associativity).
  Local Notation "x [-] y" := (ieee (x - y)) (at level 50, left associativity).
  Local Notation "x [x] y" := (ieee (x * y)) (at level 40, left associativity).

  Definition two_sum (a b : R) : R * R :=
    let sum := a [+] b in
    let from_b := sum [-] a in
    (sum, (a [-] (sum [-] from_b)) [+] (b [-] from_b)).

  Definition ordered_two_sum (a b : R) : R * R := let sum := a [+] b in (sum, b [-] (sum [-] a)).

  Definition upper_half (v : R) : R := Q2R splitter [x] v [-] (Q2R splitter [x] v [-] v).

  Definition two_product (a b : R) : R * R :=
    let a1 := upper_half a in
    let b1 := upper_half b in
    let a2 := a [-] a1 in
    let b2 := b [-] b1 in
    let product := a [x] b in
    (product, a1 [x] b1 [-] product [+] a1 [x] b2 [+] a2 [x] b1 [+] a2 [x] b2).
End Ieee.

Definition total (parts : R * R) : R := fst parts + snd parts.
Definition is_input (x : R) : Prop := is_double x /\ (x = 0 \/ Q2R min_magnitude <= Rabs x).

(** * From here on, rounding is to 53 bits with any exponent: nothing overflows or underflows *)

Definition has_53_bits : R -> Prop := generic_format radix2 (FLX_exp 53).
Definition rnd : R -> R := round radix2 (FLX_exp 53) ZnearestE.
Definition rnd_up : R -> R := round radix2 (FLX_exp 53) Zceil.

(** * The filter of selection.cpp *)

(** [summed n exact estimate]: n capacities, and any zeros, were added up in some order. *)
Inductive summed : nat -> R -> R -> Prop :=
| no_term : summed 0 0 0
| one_term x : has_53_bits x -> 0 <= x -> summed 1 x x
| added m n s t s' t' : summed m s s' -> summed n t t' -> summed (m + n) (s + t) (rnd (s' + t')).

Definition tolerance (offers : nat) : R :=
  rnd (rnd (INR offers + Q2R filter_margin) * Q2R filter_unit).

Definition doubles_decide (offers : nat) (estimate need : R) : Prop :=
  Rabs (rnd (estimate - rnd need)) > rnd (tolerance offers * estimate).

(** * Payments, as in premium_curve.hpp and settlement.cpp *)

(** An offer is a price and a capacity. What [x] units cost from [offers], beyond the price [last].
    This is exact. The last offer's price holds for any quantity. *)
Fixpoint premium (last : R) (offers : list (R * R)) (x : R) : R :=
  match offers with
  | [] => 0
  | (price, capacity) :: rest => (price - last) * Rmax 0 x + premium price rest (x - capacity)
  end.

(** A DoubleDouble plus a double. A DoubleDouble is held as the sum of its parts, of which the high
    one is the nearest double. The two error-free sums in it are taken as exact. *)
Definition wide_add (wide term : R) : R :=
  let high := rnd (rnd wide + term) in
  high + rnd ((rnd wide + term - high) + (wide - rnd wide)).

Record line := { start : R; rise : R; discount : R }.

(** [PremiumCurve::append], for each offer in turn. *)
Fixpoint lines (marginal_bid last length saved : R) (offers : list (R * R)) : list line :=
  match offers with
  | [] => []
  | (price, capacity) :: rest =>
      if Rlt_dec last price then
        let saved := wide_add saved (rnd (rnd length * rnd (price - last))) in
        {| start := rnd length; rise := rnd (price - marginal_bid); discount := rnd saved |}
        :: lines marginal_bid price (wide_add length capacity) saved rest
      else lines marginal_bid last (wide_add length capacity) saved rest
  end.

Definition on_line (l : line) (x : R) : R := rnd (rnd (rise l * x) - discount l).

(** The value on the last line that starts below [x]. *)
Fixpoint on_own_line (curve : list line) (x so_far : R) : R :=
  match curve with
  | [] => so_far
  | l :: rest => if Rlt_dec (start l) x then on_own_line rest x (on_line l x) else so_far
  end.

(** The scalar code takes the larger of zero and that value. The vector code takes the largest of
    zero and the values on several lines, among them that one. This covers both. *)
Definition evaluates (curve : list line) (x value : R) : Prop :=
  Rmax 0 (on_own_line curve x 0) <= value /\
  (value = 0 \/ exists l, In l curve /\ value = on_line l x).

(** [paid] is what the engine may pay for the exact [share], where [spare] is the exact capacity
    that rivals leave unused at the marginal bid, and [dearer] are the offers above it. *)
Definition settles (bid marginal_bid spare : R) (dearer : list (R * R)) (share paid : R) : Prop :=
  exists extra,
    evaluates (lines marginal_bid marginal_bid 0 0 dearer) (rnd (rnd share - rnd spare)) extra /\
    paid = Rmax (rnd (rnd (marginal_bid * rnd share) + extra)) (rnd_up (bid * rnd share)).
