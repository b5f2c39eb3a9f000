(** The sequential learner, as in sequential.cpp, for a demand of 1. The letters are those of
    docs/learning.md. The test proofs.Sequential holds these indices to those of the C++. *)
From Tducb Require Export Indices.
Local Open Scope R_scope.

(** a: the part of the error probability that goes to the worker with this id. *)
Definition budget_of (error_probability : R) (id : nat) : R :=
  error_probability * IZR budget_workers
  / ((INR id + IZR budget_workers) * (INR id + IZR budget_workers + 1)).

(** * MJCT *)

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
Definition clip (s : settings) : R := IZR clip_factor * mjct_max s.

Definition sequential_mjct_lower (s : settings) (budget : R) (samples : list R) : R :=
  let n := INR (length samples) in
  let l := mjct_level budget in
  let spread := 2 * sqrt (relative_variance s * l / n) in
  let radius := mjct_max s * spread + clip s * (2 * l / (3 * n)) in
  match samples with
  | [] => mjct_min s
  | _ => clamp (sum_of (fun x => Rmin x (clip s)) samples / n - radius) (mjct_min s) (mjct_max s)
  end.

(** * MTTF *)

(** c, after [n] errors in the time [e]. *)
Definition mttf_level (s : settings) (budget n e : R) : R :=
  ln (2 / budget) + ln (1 + e / mttf_max s) + n * ln (1 + mttf_max s / e)
  - ln (1 + IZR stirling_factor * n) / 2.

Definition sequential_mttf_lower (s : settings) (budget n e : R) : R :=
  let c := mttf_level s budget n e in
  if e <=? 0 then mttf_min s else clamp (e / (n + sqrt (2 * c * n) + c)) (mttf_min s) (mttf_max s).

Definition sequential_mttf_upper (s : settings) (budget n e : R) : R :=
  let fewest := n - sqrt (2 * mttf_level s budget n e * n) in
  if e <=? 0 then mttf_max s
  else if fewest <=? 0 then mttf_max s else clamp (e / fewest) (mttf_min s) (mttf_max s).

(** * The learner *)

(** What is kept of one worker. Its [exposure], E, is all the time worked up to a first error. *)
Record tally := { samples : list R; error_count : nat; exposure : R }.

Definition no_tasks : tally := {| samples := []; error_count := O; exposure := 0 |}.

Definition time_worked (seen : task) : R :=
  match failed_at seen with Some time => time | None => duration seen end.

Definition with_task (r : tally) (fraction : R) (seen : task) : tally :=
  {| samples := duration seen / fraction :: samples r;
     error_count := if failed_at seen then S (error_count r) else error_count r;
     exposure := exposure r + time_worked seen |}.

Definition sequential_indices (s : settings) (budget : R) (r : tally) : indices :=
  {| of_mjct := {| lower := sequential_mjct_lower s budget (samples r);
                   upper := sequential_mjct_upper s budget (samples r) |};
     of_mttf := {| lower := sequential_mttf_lower s budget (INR (error_count r)) (exposure r);
                   upper := sequential_mttf_upper s budget (INR (error_count r)) (exposure r) |} |}.

Definition sequential (s : settings) (error_probability : R) (down : R -> Q) (w : world) :=
  {| knowledge := nat -> tally;
     prior _ := no_tasks;
     estimate known _ id :=
       let learnt := sequential_indices s (budget_of error_probability id) (known id) in
       down (pessimistic_capacity s learnt);
     observe known job tasks id :=
       let share := Q2R (share_of id tasks) in
       if share <=? 0 then known id else with_task (known id) share (w job id share) |}.
