(** The words that the theorems on chance are stated in. *)
From Tducb Require Export Workers Betting Sequential.
Local Open Scope R_scope.

(** * The checker's test *)

Definition chance {A} (event : A -> bool) (outcomes : list (R * A)) : R :=
  expected (fun value => if event value then 1 else 0) outcomes.

(** The lie gains nothing on average. *)
Definition honest (gains : list (R * R)) : Prop :=
  is_distribution gains /\ expected (fun gain => gain) gains <= 0.

(** The test's assumption: no loss is over twice the stake, or twice a swing that is common. *)
Definition tame (stake rarest : R) (gains : list (R * R)) : Prop :=
  exists usual, / rarest <= chance (fun gain => usual <=? Rabs gain) gains /\
    surely (fun gain => - gain <= 2 * Rmax stake usual) gains.

(** A bet's draws are independent, from the suspect that was chosen when it started. *)
Definition draws_from (t : tester) (suspect : list R -> list (R * R)) : tree R :=
  fun past => finite (suspect (since (bet_after t past))).

(** * One worker's completion times *)

(** Each outcome is a whole job. The past decides whether the worker has a task in it, and [time]
    is then its duration over its fraction of the job. *)
Fixpoint samples_in {A} (works : list A -> bool) (time : A -> R) (past : list A) : list R :=
  match past with
  | [] => []
  | job :: before =>
      if works before then time job :: samples_in works time before
      else samples_in works time before
  end.

(** [time] is not negative, has the mean [mjct], and varies no more than a log-normal of the shape
    sigma does. *)
Definition fits_the_model {A} (s : settings) (mjct : R) (time : A -> R) (jobs : law A) : Prop :=
  almost_surely jobs (fun job => 0 <= time job) /\ mean_is jobs time mjct /\
  jobs (fun job => (time job - mjct) ^ 2) (relative_variance s * mjct ^ 2).

(** * One worker's tasks *)

(** Whatever came before, the worker's luck in the next job, which [luck_in] picks out, has the law
    of [w]. *)
Definition brings {A} (next : tree A) (luck_in : A -> luck) (w : worker) : Prop :=
  forall past, is_law (next past) /\
    forall f b, luck_of w f b -> next past (fun job => f (luck_in job)) b.

(** What the learner has seen of the worker. The past decides its [fraction] of the next job, which
    is 0 if it has no task or the learner is not shown the job. *)
Fixpoint tally_in {A} (fraction : list A -> R) (luck_in : A -> luck) (past : list A) : tally :=
  match past with
  | [] => no_tasks
  | job :: before =>
      let seen := tally_in fraction luck_in before in let part := fraction before in
      if part <=? 0 then seen else with_task seen part (task_of part (luck_in job))
  end.

(** Its means are within the known ranges, and its times vary no more than is allowed. *)
Record fits (s : settings) (w : worker) : Prop := {
  mjct_in_range : mjct_min s <= mjct_of w <= mjct_max s;
  mttf_in_range : mttf_min s <= mttf_of w <= mttf_max s;
  times_are_a_law : is_law (times w);
  times_fit : fits_the_model s (mjct_of w) (fun time => time) (times w)
}.

Definition brackets_both (known : indices) (w : worker) : Prop :=
  brackets (of_mjct known) (mjct_of w) /\ brackets (of_mttf known) (mttf_of w).
