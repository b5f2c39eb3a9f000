(** The words in which the promises of td-ucb-separated with the sequential learner are stated. *)
From Tducb Require Export RegretLaws RealChanceLaws.
Local Open Scope R_scope.

(** * The platform *)

(** The same job comes again and again, and the same workers bid. A worker's id is its place. *)
Record platform := {
  terms : settings;
  error_probability : R;
  first_jobs : Z;        (* --explore-first, or 0. *)
  down : R -> Q;         (* How a capacity is rounded, *)
  slack : R;             (* and the most that this loses. *)
  costs : auction;       (* Its bids are the workers' costs. Its capacities are not read. *)
  crew : nat -> worker   (* Their means and laws, which the mechanism does not know. *)
}.

(** That of a worker who has not been seen. *)
Definition starting_capacity (s : settings) : R := capacity_for s (mjct_max s) (mttf_min s).

Record valid_platform (p : platform) : Prop := {
  terms_are_valid : valid_settings (terms p);
  error_in_range : 0 < error_probability p <= 1;
  rounding_is_down : rounds_down (down p) (slack p);
  rounding_is_fine : slack p < starting_capacity (terms p);
  costs_are_valid : valid (costs p);
  one_unit_a_job : (demand (costs p) == 1)%Q;
  crew_fits : forall i, fits (terms p) (crew p i)
}.

(** * Chance *)

(** [n] independent outcomes, latest first. Number [i], counted from 0, has the law [each i]. *)
Definition independent {A} (each : nat -> law A) (n : nat) : law (list A) :=
  paths (fun past => each (length past)) n [].

Definition drawn {A} (default : A) (i : nat) (outcomes : list A) : A :=
  nth i (rev outcomes) default.

(** A fate is each worker's luck in each job. *)
Definition fate := list (list luck).

Definition fates (p : platform) (jobs : nat) : law fate :=
  independent (fun _ => independent (fun i => luck_of (crew p i)) (size (costs p))) jobs.

Definition luck_of_worker : nat -> list luck -> luck :=
  drawn {| whole_time := 0; first_error := 0 |}.

(** * The run *)

(** The run of Mechanism.v, with the learner of Sequential.v. Fate decides each task. *)
Definition run_under (p : platform) (f : fate) :=
  let luck_in job id := luck_of_worker id (drawn [] (Z.to_nat (job - 1)) f) in
  run (Separated (explore_first (first_jobs p)))
      (sequential (terms p) (error_probability p) (down p)
                  (fun job id fraction => task_of fraction (luck_in job id))).

(** Each job's auction and outcome, where everyone bids its cost. *)
Definition cleared (p : platform) (f : fate) : history :=
  run_under p f as_given (repeat (job_of (costs p)) (length f)).

(** * The promises *)

(** These two are for any jobs. The bidders, their costs and the rivals' bids may change. *)
Definition no_lie_pays (p : platform) (f : fate) : Prop :=
  forall jobs id lie, Forall valid_job jobs -> bids_within_range lie jobs ->
    (total_utility id jobs (run_under p f (deviating id lie) jobs)
     <= total_utility id jobs (run_under p f as_given jobs))%Q.

Definition no_truthful_worker_loses (p : platform) (f : fate) : Prop :=
  forall jobs a o i, Forall valid_job jobs -> In (a, o) (run_under p f as_given jobs) ->
    is_worker a i -> (0 <= utility (bid a i) o i)%Q.

(** A task of this size takes at most the deadline on average, and fails with a chance of at most
    epsilon. *)
Definition is_safe (s : settings) (w : worker) (fraction : R) : Prop :=
  luck_of w (fun l => duration (task_of fraction l)) (deadline s) /\
  chance_at_most (luck_of w) (fun l => failed_at (task_of fraction l) <> None) (epsilon s).

Definition some_task_is_unsafe (p : platform) (f : fate) : Prop :=
  exists a o i, In (a, o) (cleared p f) /\ is_worker a i /\
    ~ is_safe (terms p) (crew p i) (Q2R (share o i)).

(** Shares that one who knew the means could give. The optimum is the cheapest of these. *)
Definition within_true_capacities (p : platform) (best : nat -> Q) : Prop :=
  (sum best (workers (costs p)) <= 1)%Q /\ forall i, is_worker (costs p) i ->
    0 <= Q2R (best i) <= capacity_for (terms p) (mjct_of (crew p i)) (mttf_of (crew p i)).

(** What a job costs beyond [best], with any shortfall priced at the ceiling. A job that costs less,
    as it may if a task is unsafe, makes up for nothing. *)
Definition job_regret (best : nat -> Q) (job : auction * outcome) : R :=
  Rmax 0 (Q2R (social_cost (fst job) (share (snd job)) - social_cost (fst job) best)).

Definition run_regret (p : platform) (best : nat -> Q) (f : fate) : R :=
  sum_of (job_regret best) (cleared p f).

(** The most that rounding the capacities can cost in a job. No learning removes it. *)
Definition cost_of_rounding (p : platform) : R :=
  Q2R (ceiling (costs p) - floor (costs p)) * (INR (size (costs p)) * slack p).
