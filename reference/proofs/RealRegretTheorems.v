(** The paper's Theorems 2 and 3: what they need, and their proofs under those conditions.
    RealRegretLaws.v defines the words. These rest on the axioms of Coq's real numbers. *)
From Tducb Require Import RealRegretLaws Examples.
From Tducb Require Import Counterexamples.
Local Open Scope R_scope.

(** * The paper needs its premises: a positive Delta, and tasks that last at least delta *)

(** Two workers cover the job exactly. Robust UCB never learns their capacities in full, so the
    third worker wins in every job, although all three always take exactly their mean. *)
Theorem exact_cover_keeps_a_third_winner : forall sigma down slack errors t,
  rounds_down down slack ->
  let l := robust_ucb (exact_cover_settings sigma) down (steady (fun _ => 60) errors) in
  wins (with_capacities exact_cover (learnt_for l exact_cover t)) 2.
Proof. exact exact_cover_third_wins. Qed.

Example exact_cover_has_no_separation :
  (forall sigma, Q2R (capacity exact_cover 0) = capacity_for (exact_cover_settings sigma) 60 30) /\
  ~ wins exact_cover 2 /\ valid exact_cover /\ (separation exact_cover == 0)%Q.
Proof.
  split; [|split; [easy | evaluate]]. intros. rewrite deadline_binds by (easy || lra).
  unfold Q2R. cbn. lra.
Qed.

(** With a delta above 20, no task is long enough to be a trial. In every job the third worker wins,
    and the cost is at least one and a half times the optimum. *)
Theorem without_trials_the_cost_stays_high : forall down delta errors t,
  rounds_down down (1 / 1000) -> 20 < delta ->
  let truth := long_trials down delta in
  let l := robust_ucb (long_trials_settings delta) down (steady (fun _ => 50) errors) in
  let learnt := with_capacities truth (learnt_for l truth t) in
  wins learnt 2 /\
  ((3#2) * social_cost truth (share (td_ucb truth)) <= social_cost truth (share (td_ucb learnt)))%Q.
Proof. exact dear_without_trials. Qed.

(** * Within those premises, a fixed delta breaks both theorems *)

(** With a delta of 10 there are trials, but their samples have a mean below 31, not 35. However the
    tasks turn out, a job has a third winner and a regret of at least 1 if the lower indices of the
    two cheapest workers are below that mean. That is assumed: it is Robust UCB's confidence, which
    is not proved here. *)
Theorem a_biased_surrogate_keeps_regret_from_vanishing : forall down w t,
  rounds_down down (1 / 1000) ->
  let s := long_trials_settings 10 in let truth := long_trials down 10 in
  let estimates := learnt_for (robust_ucb s down w) truth t in
  (forall i, (i < 2)%nat ->
     lower (of_mttf (indices_for s down truth w t i)) <= surrogate_mean 35 10) ->
  wins (with_capacities truth estimates) 2 /\ (1 <= regret truth estimates)%Q.
Proof. exact dear_with_bias. Qed.

(** The optimum has two winners, and Delta is positive, as the paper assumes. *)
Example long_trials_are_separated : exists down, rounds_down down (1 / 1000) /\
  (forall delta, let truth := long_trials down delta in
     valid truth /\ ~ wins truth 2 /\ (1#20 <= separation truth)%Q) /\
  forall w i,
    lower (of_mttf (indices_for (long_trials_settings 10) down (long_trials down 10) w 1 i))
    <= surrogate_mean 35 10.
Proof.
  destruct (rounding_exists (1 / 1000)) as [down Down]; [lra|]. exists down.
  split; [easy | split; [intros delta | intros; apply surrogate_of_ten]].
  destruct (optimum_of_long_trials down delta Down) as (Loses & Room & _).
  exact (conj (valid_long_trials down delta Down) (conj Loses Room)).
Qed.

(** * What is true, for any number of workers *)

(** A capacity falls short by at most a multiple of the widths of indices that bracket the means. *)
Theorem narrow_indices_lose_little_capacity : forall s known mjct mttf,
  valid_settings s -> mjct_min s <= mjct ->
  brackets (of_mjct known) mjct -> brackets (of_mttf known) mttf ->
  capacity_for s mjct mttf - pessimistic_capacity s known
  <= loss_per_mjct s * width (of_mjct known) + loss_per_mttf s * width (of_mttf known).
Proof. exact capacity_loss. Qed.

(** Theorem 2. Where Delta exceeds what rounding costs, the winners are the optimum's in every job
    from K^2 * ln T / Delta^2 to the horizon T, with that cost taken off Delta. *)
Theorem the_optimal_set_is_reached : forall s c slack truth estimates T,
  valid_settings s -> valid truth -> 0 <= c -> (2 <= T)%nat ->
  converges s c slack truth estimates T ->
  let rounding := number_of_winners truth * slack in
  forall t, rounding < Q2R (separation truth) -> (1 <= t <= T)%nat ->
    deficit_factor s c truth ^ 2 * ln (INR T) / (Q2R (separation truth) - rounding) ^ 2 <= INR t ->
    picks_the_optimal_set truth (estimates t).
Proof. exact optimal_from. Qed.

(** Theorem 3. Apart from rounding, regret grows no faster than sqrt (T ln T), whatever Delta is. *)
Theorem regret_grows_as_a_square_root : forall s c slack truth estimates T,
  valid_settings s -> valid truth -> 0 <= c -> (2 <= T)%nat ->
  converges s c slack truth estimates T ->
  Q2R (total_regret truth estimates T)
  <= Q2R (ceiling truth - floor truth)
     * (2 * deficit_factor s c truth * sqrt (INR T * ln (INR T))
        + number_of_winners truth * slack * INR T).
Proof. intros. now apply regret_up_to. Qed.

(** Robust UCB meets those conditions at every horizon, with no appeal to chance, if the workers
    always take their mean and the MTTF is known. *)
Theorem robust_ucb_converges_on_steady_workers : forall s down slack truth,
  valid_settings s -> rounds_down down slack -> valid truth ->
  forall mjct errors T, mttf_min s = mttf_max s ->
  (forall i, is_worker truth i -> mjct_min s <= mjct i <= mjct_max s /\
                                  Q2R (capacity truth i) = capacity_for s (mjct i) (mttf_min s)) ->
  converges s (23 * sqrt (mjct_moment s)) slack truth
            (learnt_for (robust_ucb s down (steady mjct errors)) truth) T.
Proof. exact steady_workers_converge. Qed.

Example three_workers_converge :
  let s := {| deadline := 30; epsilon := 9 / 10; mjct_min := 40; mjct_max := 100;
              mttf_min := 30; mttf_max := 30; sigma := 0; delta := 1 |} in
  valid_settings s /\
  number_of_winners three_workers * (1 / 1000) < Q2R (separation three_workers) /\
  exists l, forall T,
    converges s (23 * sqrt (mjct_moment s)) (1 / 1000) three_workers (learnt_for l three_workers) T.
Proof.
  intros s. assert (S : valid_settings s) by (unfold valid_settings; cbn; lra).
  split; [easy | split].
  - unfold number_of_winners. rewrite (Qeq_eqR (separation _) (1#5)), (Qeq_eqR _ 2) by evaluate.
    unfold Q2R. cbn. lra.
  - destruct (rounding_exists (1 / 1000)) as [down Down]; [lra|].
    exists (robust_ucb s down (steady (fun _ => 50) (fun _ _ => None))). intros T.
    apply steady_workers_converge; [easy | easy | evaluate | easy |].
    intros i I%in_workers. rewrite deadline_binds by (cbn; lra).
    repeat (destruct I as [<- | I]; [unfold Q2R; cbn; lra|]). destruct I.
Qed.
