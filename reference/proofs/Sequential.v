(** The indices of MJCT under the sequential learner, as in sequential.cpp. The letters are
    those of docs/learning.md. *)
From Tducb Require Export Indices.
Local Open Scope R_scope.

(** v: the largest variance of a completion time, over the square of its mean. *)
Definition relative_variance (s : settings) : R := exp (sigma s * sigma s) - 1.

(** l, for a worker whose part of the error probability is [budget]. *)
Definition mjct_level (budget : R) : R := ln (4 * IZR sample_doublings / budget).

(** w, after [n] samples. *)
Definition relative_width (variance level n : R) : R :=
  2 * sqrt (variance * level / n) + 2 * level / (3 * n).

Fixpoint sum_of {A} (f : A -> R) (items : list A) : R :=
  match items with [] => 0 | item :: rest => f item + sum_of f rest end.

Definition sequential_mjct_upper (s : settings) (budget : R) (samples : list R) : R :=
  let n := INR (length samples) in
  let w := relative_width (relative_variance s) (mjct_level budget) n in
  match samples with
  | [] => mjct_max s
  | _ => if 1 <=? w then mjct_max s
         else clamp (sum_of (fun x => x) samples / n / (1 - w)) (mjct_min s) (mjct_max s)
  end.

(** K: for the lower index, no sample counts for more than this. *)
Definition clip (s : settings) : R := 4 * mjct_max s.

Definition sequential_mjct_lower (s : settings) (budget : R) (samples : list R) : R :=
  let n := INR (length samples) in
  let l := mjct_level budget in
  let radius := mjct_max s * (2 * sqrt (relative_variance s * l / n)) + clip s * (2 * l / (3 * n)) in
  match samples with
  | [] => mjct_min s
  | _ => clamp (sum_of (fun x => Rmin x (clip s)) samples / n - radius) (mjct_min s) (mjct_max s)
  end.
