(** With exploration separated, the learner knows the same whatever is bid. So each job has the
    same capacities under a lie as under the truth, and the one-job theorems add up. *)
From Tducb Require Export Incentives.

Lemma valid_auction_of j limit :
  valid_job j -> (forall id, 0 <= limit id) -> valid (auction_of j limit).
Proof.
  intros [? ? ? Length ? _] L. constructor; auto; cbn in *.
  - now rewrite map_length in *.
  - now apply Forall_map, Forall_forall.
Qed.

Lemma one_id_each j limit : valid_job j -> length (bidders j) = size (auction_of j limit).
Proof. intros [_ _ _ Length _ _]. cbn in Length. now rewrite map_length in Length. Qed.

Lemma exploration_lineup a ids exploration :
  length ids = size a -> lineup a (exploration_order ids exploration).
Proof.
  intros Length. unfold lineup, exploration_order, workers.
  rewrite Permutation_app_comm, firstn_skipn, <- Length. apply sort_permutation.
Qed.

Lemma explore_ignores_bids a i lie ids exploration :
  explore (with_bid a i lie) ids exploration = explore a ids exploration.
Proof. unfold explore. now rewrite (allocate_ignores_bids (with_bid a i lie) a). Qed.

Lemma clear_job_feasible rule a ids number : valid a -> length ids = size a ->
  feasible a (share (clear_job rule a ids number)).
Proof.
  intros V Length. unfold clear_job. destruct (exploration_of rule a ids number).
  - now apply allocate_feasible, exploration_lineup.
  - now apply td_ucb_feasible.
Qed.

Lemma clear_job_rational rule a ids number i : valid a -> length ids = size a -> is_worker a i ->
  0 <= utility (bid a i) (clear_job rule a ids number) i.
Proof.
  intros V Length I. destruct (proj1 (clear_job_feasible rule a ids number V Length) i I) as [S _].
  unfold clear_job in *. destruct (exploration_of rule a ids number); [|now apply td_ucb_rational].
  unfold utility, payment, share, explore in *. cbn [payments allocation] in *. rewrite get_scaled.
  pose proof (bid_at_most_ceiling a V i). nra.
Qed.

(** Here [i] may be the place of a worker who is absent. *)
Lemma clear_job_truthful rule a ids number i lie : valid a -> in_range a lie ->
  utility (bid a i) (clear_job rule (with_bid a i lie) ids number) i
  <= utility (bid a i) (clear_job rule a ids number) i.
Proof.
  intros V R. unfold clear_job.
  change (exploration_of rule (with_bid a i lie)) with (exploration_of rule a).
  destruct (exploration_of rule a ids number).
  - rewrite explore_ignores_bids. apply Qle_refl.
  - destruct (le_lt_dec (size a) i); [|now apply td_ucb_truthful].
    unfold with_bid. rewrite set_outside by easy. destruct a. apply Qle_refl.
Qed.

Lemma separated_truthful when : truthful_over_any_horizon (Separated when).
Proof.
  intros l jobs id s L Valid. unfold run.
  generalize 1%Z as number, (prior l) as known.
  generalize (@nil (auction * outcome)) at 1 as past.
  generalize (@nil (auction * outcome)) as past'.
  induction Valid as [|j later V _ IH]; intros past' past number known Range; [apply Qle_refl|].
  unfold total_utility in *. cbn [run_from combine]. rewrite !sum_cons.
  set (a := auction_of j (estimate l known number)). set (i := place_of id (bidders j)).
  change (auction_of (Build_job _ _ _ _ (deviating id s past j)) _) with (with_bid a i (s past j)).
  change (auction_of (Build_job _ _ _ _ (as_given past' j)) _) with a.
  apply Qplus_le_compat.
  - apply (clear_job_truthful _ a); [now apply valid_auction_of | apply Range; now left].
  - unfold clear_job. cbn [learns_from exploration_of capacities with_bid].
    destruct (when number (bidders j) (capacities a)); rewrite ?explore_ignores_bids;
      apply IH; intros ? ? ?; apply Range; now right.
Qed.

Lemma every_job_of_a_run (P : auction -> outcome -> Prop) rule :
  (forall a ids number, valid a -> length ids = size a -> P a (clear_job rule a ids number)) ->
  forall l jobs a o, valid_learner l -> Forall valid_job jobs ->
  In (a, o) (run rule l as_given jobs) -> P a o.
Proof.
  intros Each l jobs a o L Valid. unfold run.
  generalize 1%Z as number, (prior l) as known, (@nil (auction * outcome)) as past.
  induction Valid as [|j later V _ IH]; [easy|]. intros number known past [Here | Later]; [|eauto].
  injection Here as <- <-.
  apply (Each (auction_of j _)); [now apply valid_auction_of | now apply one_id_each].
Qed.

Lemma run_rational rule l jobs a o : valid_learner l -> Forall valid_job jobs ->
  In (a, o) (run rule l as_given jobs) -> forall i, is_worker a i -> 0 <= utility (bid a i) o i.
Proof.
  apply (every_job_of_a_run (fun a o => forall i, is_worker a i -> 0 <= utility (bid a i) o i)).
  auto using clear_job_rational.
Qed.

Lemma run_feasible rule l jobs a o : valid_learner l -> Forall valid_job jobs ->
  In (a, o) (run rule l as_given jobs) -> feasible a (share o).
Proof. apply (every_job_of_a_run (fun a o => feasible a (share o))), clear_job_feasible. Qed.
