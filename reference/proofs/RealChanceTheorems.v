(** What is proved about chance: the paper's Lemma 1, Ville's inequality, and two uses of it.
    RealChanceLaws.v defines the words. These rest on the axioms of Coq's real numbers. *)
From Tducb Require Import RealChanceLaws RobustUcb.
From Tducb Require Import Surrogate Bets Coverage Normal.
Local Open Scope R_scope.

(** * The samples of the MTTF *)

(** The two means are what their names say: each sums a sample's values times their chances. *)
Theorem surrogates_have_these_means : forall mttf delta, 0 < mttf -> 0 < delta ->
  infinite_sum (fun k => delta * INR k * chance_of_passing mttf delta k)
               (surrogate_mean mttf delta) /\
  infinite_sum (fun k => delta * (INR k + 1) * chance_of_passing mttf delta k)
               (printed_surrogate_mean mttf delta).
Proof. exact both_means. Qed.

(** Our surrogate's mean is below the MTTF, which is the safe side, by at most half of delta. The
    paper's is above it. *)
Theorem surrogate_mean_is_below_the_mttf : forall mttf delta, 0 < mttf -> 0 < delta ->
  mttf - delta / 2 <= surrogate_mean mttf delta < mttf /\ mttf < printed_surrogate_mean mttf delta.
Proof.
  intros mttf delta M D. rewrite printed_is_one_trial_more by easy.
  pose proof (surrogate_bounds mttf delta M D). lra.
Qed.

(** Lemma 1. Both means tend to the MTTF as delta falls to 0. *)
Theorem surrogate_means_tend_to_the_mttf : forall mttf, 0 < mttf ->
  limit1_in (printed_surrogate_mean mttf) (fun delta => 0 < delta) mttf 0 /\
  limit1_in (surrogate_mean mttf) (fun delta => 0 < delta) mttf 0.
Proof.
  intros mttf M. split; apply tends_to_the_mttf; intros delta D;
    rewrite ?printed_is_one_trial_more by easy; pose proof (surrogate_bounds mttf delta M D); lra.
Qed.

Example the_default_delta_costs_little : 2995 / 100 <= surrogate_mean 30 (1 / 10) < 30.
Proof. destruct (surrogate_mean_is_below_the_mttf 30 (1 / 10)); lra. Qed.

(** * Ville's inequality *)

(** A wealth that does not grow on average is unlikely ever to reach a goal far above its start,
    however long one watches. *)
Theorem ville : forall A (next : tree A) wealth goal depth,
  supermartingale next wealth -> 0 < goal ->
  chance_at_most (paths next depth []) (ever (fun past => goal <= wealth past)) (wealth [] / goal).
Proof.
  intros A next wealth goal depth Fair G. now apply (ville_for_event _ wealth _ goal); [..|right].
Qed.

Example double_or_nothing_reaches_the_bound :
  let coin (_ : list bool) := finite [(/ 2, true); (/ 2, false)] in
  let wealth := fold_right (fun (heads : bool) w => if heads then 2 * w else 0) 1 in
  supermartingale coin wealth /\
  forall b, chance_at_most (paths coin 2 []) (ever (fun past => 4 <= wealth past)) b -> 1 / 4 <= b.
Proof.
  intros coin wealth. split.
  - intros past. split; [apply finite_is_law; repeat constructor; cbn; lra|].
    split; [induction past as [|[] past]|]; unfold coin, finite; cbn; lra.
  - intros b (f & (g & First & Then) & F).
    destruct (Then true) as (h & Heads & H), (Then false) as (k & Tails & K).
    pose proof (conj (conj (H true) (H false)) (conj (K true) (K false))) as Ends.
    assert (1 <= f [true; true]) by (apply F; left; cbn; lra).
    destruct (F [false; true]), (F [true; false]), (F [false; false]).
    unfold coin, finite in *. cbn in First, Heads, Tails, Ends. lra.
Qed.

(** * The checker's test in expectation *)

(** Where no loss can exceed the bound, one bet against an honest subject rarely wins. The draws
    need not be independent. *)
Theorem one_bet_rarely_wins : forall t, 0 <= boldness t <= 1 ->
  forall next bound goal depth, 0 < bound -> 0 < goal ->
  (forall past, honest (next past) /\ surely (fun gain => - gain <= bound) (next past)) ->
  chance_at_most (paths (fun past => finite (next past)) depth [])
                 (ever (fun past => goal <= wealth_after t bound past)) (1 / goal).
Proof. exact one_bet_is_valid. Qed.

(** The whole test, with its guessed bounds, its new bets and its changes of suspect, accuses an
    honest subject with a chance of at most its error, however long it runs. *)
Theorem betting_test_is_valid : forall t, 0 <= boldness t <= 1 -> forall stake suspect,
  0 < error t -> 0 < rarest t -> 0 < stake -> (forall past, 2 * stake <= bound_after t past) ->
  (forall past, honest (suspect past) /\ tame stake (rarest t) (suspect past)) ->
  forall depth, chance_at_most (paths (draws_from t suspect) depth [])
                               (ever (fun past => accuses t past = true)) (error t).
Proof. exact whole_test_is_valid. Qed.

(** This lie nearly always gains, and is honest only because of a rare loss far beyond the stake. *)
Example a_rare_loss_is_tame : let gains := [(999 / 1000, 1); (1 / 1000, - 999)] in
  honest gains /\ tame 1 1000 gains /\ surely (fun gain => - gain <= 999) gains.
Proof.
  split; [repeat split; [repeat constructor|..]; cbn; lra|].
  split; [exists 999; split; [unfold chance; cbn; compute_cases; lra|] |];
    repeat constructor; cbn; extremes; lra.
Qed.

Example steady_gains_are_accused :
  let t := {| error := 1; rarest := 1; boldness := 1; fraction_after _ := 1 / 2;
              bound_after _ := 2; moves_on _ := false |} in
  accuses t [1; 1; 1; 1] = true.
Proof.
  intros t. assert (Calm : is_swing 2 1 = false) by (unfold is_swing; now compute_cases).
  assert (Grows : forall before, growth t 2 before 1 = 3 / 2)
    by (intros; unfold growth; cbn; extremes; lra).
  assert (Wait : ln (2 / error_of t 0) <= 4).
  { rewrite <- (ln_exp 4). apply ln_le. pose proof (exp_ineq1_le 4). unfold error_of. cbn. lra. }
  assert (Steady : forall n, let b := bet_after t (repeat 1 n) in
            number b = O /\ draws b = n /\ wealth b = (3 / 2) ^ n).
  { induction n as [|n (N & D & W)]; [easy|]. cbn. rewrite Calm, Grows, D, W. cbn.
    split; [easy | split; [easy | ring]]. }
  destruct (Steady 3%nat) as (N & D & W). unfold accuses.
  change [1; 1; 1; 1] with (1 :: repeat 1 3). generalize dependent (repeat 1 3). intros past N D W.
  cbn. rewrite Calm, Grows, N, D, W. cbn.
  replace (error_of t 0) with (1 / 2) in * by (unfold error_of; cbn; lra).
  compute_cases. now rewrite orb_true_r.
Qed.

(** * The sequential learner *)

(** A worker's upper index of MJCT is ever below its MJCT with a chance of at most a quarter of the
    worker's budget, over all jobs together. Which jobs it works in may depend on the past. *)
Theorem sequential_upper_index_holds_at_all_times : forall A (next : tree A) works time s mjct,
  0 < mjct <= mjct_max s ->
  (forall past, is_law (next past) /\
                (works past = true -> fits_the_model s mjct time (next past))) ->
  forall budget, 0 < budget <= 1 -> forall jobs, (Z.of_nat jobs < job_limit)%Z ->
  let misses past := sequential_mjct_upper s budget (samples_in works time past) < mjct in
  chance_at_most (paths next jobs []) (ever misses) (budget / 4).
Proof. exact @upper_index_rarely_misses. Qed.

(** Its lower index is as rarely above. *)
Theorem sequential_lower_index_holds_at_all_times : forall A (next : tree A) works time s mjct,
  0 < mjct <= mjct_max s ->
  (forall past, is_law (next past) /\
                (works past = true -> fits_the_model s mjct time (next past))) ->
  forall budget, 0 < budget <= 1 -> forall jobs, (Z.of_nat jobs < job_limit)%Z ->
  mjct_min s <= mjct ->
  let misses past := mjct < sequential_mjct_lower s budget (samples_in works time past) in
  chance_at_most (paths next jobs []) (ever misses) (budget / 4).
Proof. exact @lower_index_rarely_misses. Qed.

Example two_completion_times_fit_the_model : forall s, sigma s = 1 / 4 ->
  let jobs := finite [(/ 2, 45); (/ 2, 75)] in is_law jobs /\ fits_the_model s 60 (fun t => t) jobs.
Proof.
  intros s Sigma. pose proof (exp_ineq1_le (sigma s * sigma s)).
  assert (D : is_distribution [(/ 2, 45); (/ 2, 75)]) by (repeat constructor; cbn; lra).
  split; [now apply finite_is_law|]. split; [apply finite_surely; [easy|]|].
  - repeat (apply Forall_cons; [cbn; lra|]). easy.
  - unfold mean_is, finite, relative_variance. cbn. nra.
Qed.

(** Its indices of MTTF ever miss with a chance of at most half of its budget. The time to failure
    is exponential, the completion time has any law at all, and the past may decide each share. *)
Theorem sequential_mttf_indices_hold_at_all_times :
  forall A (next : tree A) luck_in fraction w s budget jobs,
  brings next luck_in w -> is_law (times w) -> 0 < mttf_of w ->
  mttf_min s <= mttf_of w <= mttf_max s -> 0 < budget <= 1 ->
  let known past := sequential_indices s budget (tally_in fraction luck_in past) in
  let misses past := ~ brackets (of_mttf (known past)) (mttf_of w) in
  chance_at_most (paths next jobs []) (ever misses) (budget / 2).
Proof. exact @mttf_indices_rarely_miss. Qed.

Example independent_jobs_bring_a_worker : forall w, is_law (times w) -> 0 < mttf_of w ->
  brings (fun _ => luck_of w) (fun l => l) w.
Proof. split; [now apply luck_is_law | easy]. Qed.

(** The budgets add up. Except with the error probability, all four indices of each of the workers
    0 to n - 1 bracket its means in every job. Their luck may be correlated within a job. *)
Theorem sequential_indices_all_hold : forall A (next : tree A) s jobs,
  valid_settings s -> (Z.of_nat jobs < job_limit)%Z ->
  forall error_probability luck_in fraction crew n,
  (forall past, is_law (next past)) -> 0 < error_probability <= 1 ->
  (forall i, (i < n)%nat -> brings next (luck_in i) (crew i) /\ fits s (crew i)) ->
  let known i past :=
    sequential_indices s (budget_of error_probability i) (tally_in (fraction i) (luck_in i) past) in
  let misses past := exists i, (i < n)%nat /\ ~ brackets_both (known i past) (crew i) in
  chance_at_most (paths next jobs []) (ever misses) error_probability.
Proof. exact @no_worker_is_misjudged. Qed.

(** The paper's own completion times, which are log-normal, are covered at any shape up to sigma. *)
Theorem log_normal_times_fit_the_model : forall s mjct shape, 0 <= mjct -> 0 <= shape <= sigma s ->
  is_law (log_normal mjct shape) /\ fits_the_model s mjct (fun t => t) (log_normal mjct shape).
Proof. exact log_normal_fits. Qed.

Example a_worker_of_the_experiment_fits :
  let s := {| deadline := 50; epsilon := 1 / 100; mjct_min := 50; mjct_max := 100;
              mttf_min := 25; mttf_max := 35; sigma := 1 / 4; delta := 1 / 10 |} in
  let w := {| mjct_of := 60; mttf_of := 30; times := log_normal 60 (1 / 4) |} in
  valid_settings s /\ fits s w /\ brings (fun _ => luck_of w) (fun l => l) w.
Proof.
  intros s w. destruct (log_normal_fits s 60 (1 / 4)) as [Law Fit]; [cbn; lra..|].
  split; [unfold valid_settings; cbn; lra | split; [constructor; easy || (cbn; lra)|]].
  apply independent_jobs_bring_a_worker; [easy | cbn; lra].
Qed.
