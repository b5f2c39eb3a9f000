(** The argument of Vickrey, Clarke and Groves. A worker's utility is a term that its bid cannot
    move, less the true social cost, and the truth makes that cost least. *)
From Tducb Require Export Pivot.

Lemma least_cost_without_ignores_bid a i lie : valid a -> is_worker a i -> in_range a lie ->
  least_cost (without (with_bid a i lie) i) == least_cost (without a i).
Proof.
  intros V I R. rewrite !least_cost_without by auto using valid_with_bid, is_worker_with_bid.
  rewrite rivals_keep_their_order, (buy_ext _ _ (bid a) _ (capacity a)); [reflexivity|].
  intros w W. apply in_others in W. split; [now apply rival_bid | easy].
Qed.

Lemma workers_with_bid a i lie : workers (with_bid a i lie) = workers a.
Proof. unfold workers. now rewrite size_with_bid. Qed.

Lemma social_cost_with_bid a i lie x : is_worker a i ->
  social_cost (with_bid a i lie) x - lie * x i == social_cost a x - bid a i * x i.
Proof.
  intros I. unfold social_cost, total_cost. rewrite workers_with_bid.
  cbn [demand ceiling with_bid].
  assert (E := sum_except (fun w => bid (with_bid a i lie) w * x w) (fun w => bid a w * x w)
                          (workers a) i (seq_NoDup _ _) (proj2 (in_workers a i) I)).
  cbn beta in E. rewrite own_bid in E by easy.
  lapply E; [lra|]. intros j Other. now rewrite rival_bid.
Qed.

Lemma td_ucb_truthful : truthful td_ucb.
Proof.
  intros a i lie V I R. pose proof (valid_with_bid a i lie V R) as V'. unfold utility.
  rewrite !payment_is_pivot, own_bid, least_cost_without_ignores_bid
    by auto using is_worker_with_bid.
  set (x := share (td_ucb (with_bid a i lie))).
  pose proof (td_ucb_feasible _ V' : feasible _ x) as F.
  assert (least_cost a <= social_cost a x).
  { apply least_cost_is_least; [easy | |].
    - intros j J. now apply F, is_worker_with_bid.
    - rewrite <- (workers_with_bid a i lie). exact (feasible_within_demand _ _ F). }
  pose proof (social_cost_with_bid a i lie x I).
  change (least_cost (with_bid a i lie)) with (social_cost (with_bid a i lie) x). lra.
Qed.

Lemma td_ucb_rational a i : valid a -> is_worker a i -> 0 <= utility (bid a i) (td_ucb a) i.
Proof.
  intros V I. unfold utility. rewrite payment_is_pivot by easy.
  pose proof (td_ucb_feasible _ (valid_without a i V)) as F.
  enough (least_cost a <= least_cost (without a i)) by lra.
  apply (least_cost_is_least a (share (td_ucb (without a i))) V).
  - intros j J. pose proof (proj1 F j J) as B. destruct (Nat.eq_dec j i) as [-> | Other].
    + rewrite capacity_without in B by easy. pose proof (capacity_not_negative a V i). lra.
    + unfold capacity in *. cbn [capacities without with_capacities] in B.
      now rewrite get_set_other in B.
  - exact (feasible_within_demand _ _ F).
Qed.

(** Any truthful rule is monotone: add the inequalities for the two lies. *)
Lemma truthful_monotone rule : truthful rule ->
  forall a i higher, valid a -> is_worker a i -> bid a i < higher <= ceiling a ->
  share (rule (with_bid a i higher)) i <= share (rule a) i.
Proof.
  intros T a i higher V I H. pose proof (bid_in_range a i V I) as Own.
  assert (R : in_range a higher) by (unfold in_range in *; lra).
  pose proof (T a i higher V I R) as Up.
  pose proof (T _ i (bid a i) (valid_with_bid a i higher V R)
                (is_worker_with_bid a i higher i I) Own) as Down.
  rewrite own_bid, with_bid_twice, with_same_bid in Down by easy. unfold utility in *. nra.
Qed.
