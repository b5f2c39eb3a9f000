(** What the paper's abstract promises, proved of td-ucb-separated with the sequential learner.
    RealPromiseLaws.v defines the words. These rest on the axioms of Coq's real numbers. *)
From Tducb Require Import Examples Witnesses Normal Safety SeparatedRegret.
From Tducb Require Import RealPromiseLaws.
Local Open Scope R_scope.

(** Read [fates p T f b] as: over T jobs, the mean of [f] is at most [b]. *)
Theorem separated_keeps_every_promise : forall p, valid_platform p ->
  (* However the tasks turn out, no lie pays across jobs, and no truthful worker loses. *)
  (forall f, no_lie_pays p f /\ no_truthful_worker_loses p f) /\
  (* Except with the error probability, every task keeps the deadline and the failure bound. *)
  (forall T, (Z.of_nat T < job_limit)%Z ->
     chance_at_most (fates p T) (some_task_is_unsafe p) (error_probability p)) /\
  (* Expected regret per job tends to 0, apart from what rounding the capacities costs. *)
  (forall margin, 0 < margin -> exists start, forall T best,
     (start <= T)%nat -> within_true_capacities p best ->
     fates p T (fun f => run_regret p best f / INR T) (cost_of_rounding p + margin)).
Proof.
  intros p Valid. split; [intros f; split | split].
  - intros jobs id lie. apply separated_truthful, sequential_is_valid, Valid.
  - intros jobs a o i Jobs Job.
    exact (run_rational _ _ _ _ _ (sequential_is_valid p Valid _) Jobs Job i).
  - intros T. now apply tasks_are_rarely_unsafe.
  - now apply regret_per_job_vanishes.
Qed.

(** The rate. One constant serves for every horizon and every allocation. *)
Theorem separated_regret_grows_as_two_thirds : forall p, valid_platform p ->
  exists k, 0 <= k /\ forall T best, (2 <= T)%nat -> within_true_capacities p best ->
    fates p T (run_regret p best)
          (k * Rpower (INR T) (2 / 3) * ln (INR T) + cost_of_rounding p * INR T).
Proof. exact regret_grows_slowly. Qed.

(** * The words mean what they say *)

(** [fates] obeys the rules of a mean. So it does not grant every bound, and those above say
    something. *)
Theorem fates_are_a_law : forall p T, valid_platform p -> is_law (fates p T).
Proof. intros p T Valid. exact (paths_is_law _ (next_job_is_law p Valid) T nil). Qed.

(** Under [exponential], a task fails with exactly the chance that the capacity's formula uses. *)
Theorem errors_come_with_the_failure_chance : forall mttf d, 0 < mttf -> 0 <= d ->
  mean_is (exponential mttf) (fun error => if failed_at (task_lasting d error) then 1 else 0)
          (failure_chance mttf d).
Proof.
  intros mttf d Mttf D. pose proof (exponential_is_law _ Mttf) as L.
  split; [apply (mean_monotone _ L _ _ _ _ (mean_of_failure mttf d 1 Mttf D))
         | apply (mean_monotone _ L _ _ _ _ (mean_of_failure mttf d (- 1) Mttf D))];
    intros; unfold failure; lra.
Qed.

(** Three workers cost 10, 20 and 50. Their times are log-normal with a mean of 60 and a shape of
    1/4, and their MTTF is 45. The two cheapest can share the job equally. That takes learning both
    means: with either index still at the end of its range, a capacity is below a half. *)
Example three_random_workers_are_learnt : forall slack, 0 < slack <= 1 / 10 -> exists down,
  let s := {| deadline := 50; epsilon := 1 / 2; mjct_min := 50; mjct_max := 100;
              mttf_min := 25; mttf_max := 50; sigma := 1 / 4; delta := 1 |} in
  let p := {| terms := s; error_probability := 1 / 100; first_jobs := 0;
              down := down; slack := slack; costs := three_workers;
              crew _ := {| mjct_of := 60; mttf_of := 45; times := log_normal 60 (1 / 4) |} |} in
  valid_platform p /\ within_true_capacities p (get [1#2; 1#2; 0]%Q) /\
  capacity_for s (mjct_max s) 45 < 1 / 2 /\ capacity_for s 60 (mttf_min s) < 1 / 2.
Proof.
  intros slack Slack. destruct (rounding_exists slack) as [down Down]; [easy|]. exists down.
  intros s p.
  assert (Hazard : 2 / 3 <= ln (1 / (1 - 1 / 2)) <= 1).
  { replace (1 / (1 - 1 / 2)) with 2 by lra. rewrite <- (ln_exp (2 / 3)), <- (ln_exp 1).
    pose proof (exp_against_pade (2 / 3)). pose proof (exp_pos (2 / 3)).
    pose proof (exp_ineq1_le 1).
    split; apply ln_le; lra. }
  assert (Capacity : forall mjct mttf, 0 <= mttf <= 50 ->
            capacity_for s mjct mttf = mttf * ln (1 / (1 - 1 / 2)) / mjct).
  { intros. unfold capacity_for, capacity_bound. cbn. rewrite Rmin_right; [lra | nra]. }
  split; [constructor | split; [split|]]; unfold valid_settings, starting_capacity;
    cbn [p terms crew mjct_of mttf_of]; rewrite ?Capacity; try (cbn; lra); try easy.
  - evaluate.
  - intros _. constructor; try apply (log_normal_fits s); cbn; lra.
  - intros i I%in_workers. repeat (destruct I as [<- | I]; [unfold Q2R; cbn; lra|]). destruct I.
Qed.
