(** The allocation has the least social cost, and the payment is the Clarke pivot. *)
From Tducb Require Export Buying.

Lemma payment_loop_buys a shares i order :
  (forall w, In w order -> get shares w <= capacity a w) -> forall paid r, 0 <= r ->
  payment_loop a (spare_capacity a order shares) i paid r
  == paid + buy (ceiling a) (bid a) (fun w => capacity a w - get shares w) (others i order) r.
Proof.
  induction order as [|w rest IH]; intros Within paid r R; [reflexivity|].
  specialize (IH (fun v I => Within v (or_intror I))). pose proof (Within w (in_eq _ _)).
  unfold spare_capacity in *. cbn [flat_map]. compare_cases; cbn [app payment_loop].
  - compare_cases.
    + rewrite others_cons. destruct (w =? i)%nat; [auto|].
      rewrite IH by (min_cases; lra). cbn [buy]. ring.
    + setoid_replace r with 0 by lra. rewrite buy_nothing; [ring|].
      intros v I. apply in_others, proj1, Within in I. lra.
  - rewrite others_cons. destruct (w =? i)%nat; [auto|]. rewrite buy_skip; [auto | min_cases; lra].
Qed.

Lemma payment_formula a i : is_worker a i ->
  payment (td_ucb a) i =
  externality_payment a (spare_capacity a (merit_order (bids a)) (allocation (td_ucb a))) i
                      (share (td_ucb a) i).
Proof. intros I. unfold payment, td_ucb, workers. cbn [payments]. now rewrite get_tabulated. Qed.

Lemma social_cost_in_order a order x : lineup a order ->
  social_cost a x == sum (fun w => bid a w * x w) order + (demand a - sum x order) * ceiling a.
Proof. intros L. now rewrite !(sum_permutation _ _ _ L). Qed.

Definition least_cost (a : auction) : Q := social_cost a (share (td_ucb a)).

Lemma least_cost_buys a : valid a ->
  least_cost a == buy (ceiling a) (bid a) (capacity a) (merit_order (bids a)) (demand a).
Proof.
  intros V. rewrite (buy_filled _ _ _ _ _ _ (td_ucb_fills a V)).
  apply social_cost_in_order, merit_lineup.
Qed.

Lemma least_cost_is_least a y : valid a ->
  (forall i, is_worker a i -> 0 <= y i <= capacity a i) -> sum y (workers a) <= demand a ->
  least_cost a <= social_cost a y.
Proof.
  intros V Y Total. pose proof (merit_lineup a) as L.
  rewrite least_cost_buys, (social_cost_in_order a _ y L) by easy. apply buy_is_cheapest.
  - now apply bid_at_most_ceiling.
  - apply (sort_ascending (bid a)).
  - intros w I. now apply Y, (in_lineup _ _ _ L).
  - now rewrite (sum_permutation _ _ _ L).
Qed.

Lemma feasible_within_demand a y : feasible a y -> sum y (workers a) <= demand a.
Proof. intros [_ Total]. min_cases; lra. Qed.

Lemma td_ucb_optimal a y : valid a -> feasible a y ->
  total_cost a (share (td_ucb a)) <= total_cost a y.
Proof.
  intros V F. pose proof (least_cost_is_least a y V (proj1 F) (feasible_within_demand a y F)) as L.
  unfold least_cost, social_cost in L. rewrite (proj2 F), (proj2 (td_ucb_feasible a V)) in L. lra.
Qed.

Section Worker.
  Variables (a : auction) (i : nat).
  Hypotheses (V : valid a) (I : is_worker a i).
  Notation x := (share (td_ucb a)).
  Notation rivals := (others i (merit_order (bids a))).

  Lemma ordered_share_bounds w : In w (merit_order (bids a)) -> 0 <= x w <= capacity a w.
  Proof. intros W. now apply (td_ucb_feasible a V), (in_lineup _ _ _ (merit_lineup a)). Qed.

  Lemma payment_buys :
    payment (td_ucb a) i == buy (ceiling a) (bid a) (fun w => capacity a w - x w) rivals (x i).
  Proof.
    rewrite payment_formula by easy. unfold externality_payment. rewrite payment_loop_buys.
    - apply Qplus_0_l.
    - apply ordered_share_bounds.
    - now apply (td_ucb_feasible a V).
  Qed.

  Lemma capacity_without : capacity (without a i) i = 0.
  Proof. apply get_set_same. now rewrite (one_capacity_each a V). Qed.

  Lemma least_cost_without :
    least_cost (without a i) == buy (ceiling a) (bid a) (capacity a) rivals (demand a).
  Proof.
    rewrite least_cost_buys by now apply valid_without.
    rewrite (buy_from_others _ _ _ i); [| now rewrite capacity_without | apply Qlt_le_weak, V].
    rewrite (buy_ext _ _ (bid a) _ (capacity a)); [reflexivity|].
    intros w W. apply in_others in W. split; [easy | now apply get_set_other].
  Qed.

  Lemma payment_is_pivot :
    payment (td_ucb a) i == least_cost (without a i) - (least_cost a - bid a i * x i).
  Proof.
    pose proof (merit_lineup a) as L.
    rewrite payment_buys, least_cost_without, least_cost_buys by easy.
    rewrite (buy_without _ _ _ (capacity_not_negative a V) x).
    - ring.
    - now apply (lineup_no_duplicates a).
    - now apply (in_lineup a).
    - apply Qlt_le_weak, V.
    - now apply td_ucb_fills.
  Qed.

  Lemma payment_bounded : payment (td_ucb a) i <= ceiling a * x i.
  Proof.
    rewrite payment_buys. apply buy_at_most.
    - now apply bid_at_most_ceiling.
    - intros w W. apply in_others, proj1, ordered_share_bounds in W. lra.
    - now apply (td_ucb_feasible a V).
  Qed.
End Worker.
