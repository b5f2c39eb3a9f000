(** The paper's learner, as in robust_ucb.cpp, with the default radius and a demand of 1. Lists of
    samples have the latest first. *)
From Tducb Require Export Indices.
Local Open Scope R_scope.

(** L, for a confidence of 1 - t^-4. *)
Definition confidence_level (job : Z) : R := 4 * ln (Rmax (IZR job) 2).

(** A sample counts only if its square is at most u times its ordinal over L. *)
Fixpoint truncated_sum (moment level : R) (samples : list R) : R :=
  match samples with
  | [] => 0
  | x :: earlier =>
      (if x * x <=? moment * INR (length samples) / level then x else 0)
      + truncated_sum moment level earlier
  end.

Definition robust_bounds (low high moment : R) (job : Z) (samples : list R) : bounds :=
  let n := INR (length samples) in
  let mean := truncated_sum moment (confidence_level job) samples / n in
  let radius := 4 * sqrt (moment * confidence_level job / n) in
  match samples with
  | [] => {| lower := low; upper := high |}
  | _ => {| lower := clamp (mean - radius) low high; upper := clamp (mean + radius) low high |}
  end.

Definition mjct_moment (s : settings) : R := mjct_max s * mjct_max s * exp (sigma s * sigma s).
Definition mttf_moment (s : settings) : R := 2 * mttf_max s * mttf_max s.

(** What is kept of one worker. [successes] counts the trials since the last failure. *)
Record record := { completions : list R; failures : list R; successes : nat }.

Definition robust_indices (s : settings) (r : record) (job : Z) : indices :=
  {| of_mjct := robust_bounds (mjct_min s) (mjct_max s) (mjct_moment s) job (completions r);
     of_mttf := robust_bounds (mttf_min s) (mttf_max s) (mttf_moment s) job (failures r) |}.

Definition learn (s : settings) (r : record) (fraction : R) (seen : task) : record :=
  let is_trial := delta s <=? duration seen in
  let fails := match failed_at seen with Some time => time <=? delta s | None => false end in
  {| completions := duration seen / fraction :: completions r;
     failures := if is_trial && fails then delta s * INR (successes r) :: failures r
                 else failures r;
     successes := if is_trial then if fails then O else S (successes r) else successes r |}.

Definition robust_ucb (s : settings) (down : R -> Q) (w : world) : learner :=
  {| knowledge := nat -> record;
     prior _ := {| completions := []; failures := []; successes := O |};
     estimate known job id := down (pessimistic_capacity s (robust_indices s (known id) job));
     observe known job tasks id :=
       let share := share_of id tasks in
       if less 0 share then learn s (known id) (Q2R share) (w job id (Q2R share)) else known id |}.

(** * The samples of the MTTF *)

(** The chance that exactly [k] trials pass before one fails. *)
Definition chance_of_passing (mttf delta : R) (k : nat) : R :=
  (1 - failure_chance mttf delta) ^ k * failure_chance mttf delta.

(** The mean of our samples, which count the trials that passed. *)
Definition surrogate_mean (mttf delta : R) : R := delta / (exp (delta / mttf) - 1).

(** The mean in the paper's Lemma 1, which counts the failing trial too. *)
Definition printed_surrogate_mean (mttf delta : R) : R := delta / failure_chance mttf delta.
