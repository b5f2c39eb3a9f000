(** What is true of the paper's Theorems 2 and 3 in each job, for any number of workers and any
    learner. These are over the rationals, with no axiom. RegretLaws.v defines the words. *)
From Tducb Require Import RegretLaws Examples.
From Tducb Require Import Regret Witnesses.

(** Whoever wins in the optimum wins on pessimistic capacities too, and so is seen at work. *)
Theorem optimal_winners_are_sampled : forall truth estimates,
  valid truth -> pessimistic truth estimates ->
  forall i, is_worker truth i -> wins truth i -> wins (with_capacities truth estimates) i.
Proof. exact winners_keep_winning. Qed.

(** If the deficit d is at most the separation Delta, the winners are exactly the optimum's. *)
Theorem small_deficit_picks_the_optimal_set : forall truth estimates,
  valid truth -> pessimistic truth estimates ->
  deficit truth estimates <= separation truth -> picks_the_optimal_set truth estimates.
Proof. exact small_deficit_picks. Qed.

(** If it is any larger they are not, unless nobody else has any capacity. So where Delta is 0, only
    a learner that knows the winners' capacities exactly finds the optimal set. *)
Theorem large_deficit_misses_the_optimal_set : forall truth estimates,
  valid truth -> pessimistic truth estimates ->
  forall loser, is_worker truth loser -> ~ wins truth loser -> 0 < get estimates loser ->
  separation truth < deficit truth estimates -> ~ picks_the_optimal_set truth estimates.
Proof. exact large_deficit_misses. Qed.

(** A job's regret is at most the range of the bids times the deficit. *)
Theorem regret_is_bounded_by_the_deficit : forall truth estimates,
  valid truth -> pessimistic truth estimates ->
  0 <= regret truth estimates <= (ceiling truth - floor truth) * deficit truth estimates.
Proof. auto using regret_not_negative, regret_within_deficit. Qed.

Example on_either_side_of_the_separation :
  let truth := three_workers in let near := [1#2; 1#2; 1#2] in let far := [2#5; 2#5; 2#5] in
  pessimistic truth near /\ pessimistic truth far /\ ~ wins truth 2 /\ wins truth 1 /\
  separation truth == 1#5 /\ deficit truth near == 1#5 /\ deficit truth far == 2#5 /\
  regret truth near == 1 /\ regret truth far == 8.
Proof.
  do 2 (split; [constructor; [easy | each_worker..]|]). split; [easy | evaluate].
Qed.

Example the_bound_on_regret_is_reached :
  let truth := {| demand := 1; floor := 10; ceiling := 100; bids := [10]; capacities := [1] |} in
  pessimistic truth [1#2] /\ valid truth /\ regret truth [1#2] == (100 - 10) * deficit truth [1#2].
Proof. split; [constructor; [easy | each_worker..] | evaluate]. Qed.

(** [learnt_for] gives the capacities of a run of td-ucb in which the same job comes again and
    again. So what is proved of it holds for the mechanism of Mechanism.v. *)
Theorem learnt_for_follows_the_run : forall l a horizon,
  run EveryJob l as_given (repeat (job_of a) horizon)
  = map (fun t => let learnt := with_capacities a (learnt_for l a t) in (learnt, td_ucb learnt))
        (seq 1 horizon).
Proof. exact run_of_one_job. Qed.

Example winners_are_trusted_in_the_second_job :
  map (learnt_for trust_once_seen three_workers) [1; 2]%nat = [[1#2; 1; 1#2]; [1; 1; 1#2]].
Proof. reflexivity. Qed.
