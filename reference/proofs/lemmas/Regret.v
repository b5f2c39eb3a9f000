(** What a deficit in the learnt capacities does to the set of winners, and to the cost. *)
From Tducb Require Export RegretLaws PriceBounds Pessimism.

Lemma sum_minus {A} (f g : A -> Q) l : sum (fun v => f v - g v) l == sum f l - sum g l.
Proof. induction l; [cbn [sum fold_right] | rewrite !sum_cons]; lra. Qed.

Lemma sum_scaled {A} k (f : A -> Q) l : sum (fun v => k * f v) l == k * sum f l.
Proof. induction l; [cbn [sum fold_right] | rewrite !sum_cons]; lra. Qed.

Lemma valid_with_capacities a amounts : valid a -> length amounts = size a ->
  (forall i, is_worker a i -> 0 <= get amounts i) -> valid (with_capacities a amounts).
Proof.
  intros V Length Each. constructor; try apply V; [easy|]. apply Forall_nth. intros i d I. cbn in *.
  rewrite (nth_indep _ d 0) by easy. apply Each. now rewrite Length in I.
Qed.

(** Cut each share of [x] to the capacity, and buy the rest at the ceiling. TD-UCB does no worse
    than that. *)
Lemma dearer_by_what_is_cut a x : valid a -> (forall i, is_worker a i -> 0 <= x i) ->
  sum x (workers a) <= demand a ->
  social_cost a (share (td_ucb a)) - social_cost a x
  <= (ceiling a - floor a) * sum (fun i => x i - min (capacity a i) (x i)) (workers a).
Proof.
  intros V X Total. set (cut i := min (capacity a i) (x i)).
  assert (Cheaper : least_cost a <= social_cost a cut).
  { apply (least_cost_is_least a cut V).
    - intros i ?%X. pose proof (capacity_not_negative a V i). unfold cut. min_cases; lra.
    - eapply Qle_trans; [|exact Total]. apply sum_le. intros. unfold cut. min_cases; lra. }
  assert (Loss :
           sum (fun i => ceiling a * (x i - cut i) - (bid a i * x i - bid a i * cut i)) (workers a)
                 <= (ceiling a - floor a) * sum (fun i => x i - cut i) (workers a)).
  { rewrite <- sum_scaled. apply sum_le. intros i I%in_workers. destruct (bid_in_range _ i V I).
    unfold cut. min_cases; nra. }
  change (sum (fun i => x i - min _ _) _) with (sum (fun i => x i - cut i) (workers a)).
  rewrite sum_linear, !sum_minus in *. unfold least_cost, social_cost, total_cost in *. lra.
Qed.

Lemma social_cost_in_range a x : valid a -> (forall i, is_worker a i -> 0 <= x i) ->
  sum x (workers a) <= demand a -> floor a * demand a <= social_cost a x <= ceiling a * demand a.
Proof.
  intros V X Total. destruct (floor_in_range _ V).
  assert (floor a * sum x (workers a) <= total_cost a x <= ceiling a * sum x (workers a)).
  { rewrite <- !sum_scaled. split; apply sum_le; intros i I%in_workers; specialize (X i I);
      destruct (bid_in_range _ i V I); nra. }
  unfold social_cost. nra.
Qed.

Section Orders.
  Variables limit smaller x y : nat -> Q.
  Hypothesis within : forall w, 0 <= smaller w <= limit w.

  (** Over [order], this sums to the separation less the deficit. *)
  Let margin w := if 0 <? x w then smaller w - x w else 0.

  Lemma no_margin_once_filled order : forall r, r == 0 -> fills limit x order r ->
    sum margin order == 0.
  Proof.
    induction order as [|w rest IH]; [easy|]. intros r R [Head Tail]. pose proof (within w).
    rewrite sum_cons. apply IH in Tail; [unfold margin at 1; compare_cases|]; min_cases; lra.
  Qed.

  (** While the margin covers what the smaller limits have left over, a loser stays one. *)
  Lemma fills_keep_losers order i : In i order -> x i <= 0 -> forall r s, 0 <= r -> 0 <= s ->
    fills limit x order r -> fills smaller y order s -> s <= r + sum margin order -> y i <= 0.
  Proof.
    intros I Loses. induction order as [|w rest IH]; [easy|]. intros r s R S X Y Covered.
    assert (Most : forall order s, 0 <= s -> fills smaller y order s -> In i order -> y i <= s)
      by (intros; eapply fills_bounds; eauto; apply within).
    destruct (Qlt_le_dec 0 r) as [Left | Filled].
    2: { rewrite (no_margin_once_filled _ r) in Covered by (easy || lra).
         apply Most in Y; try easy. lra. }
    destruct X as [Hx Tx], Y as [Hy Ty]. pose proof (within w).
    destruct I as [-> | I]; [min_cases; lra|].
    destruct (Qlt_le_dec s (smaller w)); [apply Most in Ty; try easy; min_cases; lra|].
    rewrite sum_cons in Covered. unfold margin at 1 in Covered.
    apply (IH I (r - x w) (s - y w)); try easy; revert Covered; compare_cases; min_cases; lra.
  Qed.
End Orders.

Section Learnt.
  Variables (truth : auction) (estimates : list Q).
  Hypotheses (V : valid truth) (P : pessimistic truth estimates).
  Notation learnt := (with_capacities truth estimates).
  Notation x := (share (td_ucb truth)).
  Notation y := (share (td_ucb learnt)).

  Lemma estimates_within i : 0 <= get estimates i <= capacity truth i.
  Proof.
    destruct (le_lt_dec (size truth) i); [|now apply P]. unfold get.
    rewrite nth_overflow by now rewrite (one_estimate_each _ _ P).
    split; [lra | now apply capacity_not_negative].
  Qed.

  Lemma valid_learnt : valid learnt.
  Proof. apply valid_with_capacities; [easy | apply P..]. Qed.

  Lemma winners_keep_winning i : is_worker truth i -> wins truth i -> wins learnt i.
  Proof.
    intros I W. apply (td_ucb_pessimism truth estimates V valid_learnt); try easy.
    - intros. apply estimates_within.
    - now apply P.
  Qed.

  Lemma separation_less_deficit : separation truth - deficit truth estimates
    == over_winners truth (fun i => get estimates i - x i).
  Proof.
    unfold separation, deficit, over_winners. rewrite <- sum_minus. apply sum_ext. intros.
    compare_cases; lra.
  Qed.

  Lemma small_deficit_picks : deficit truth estimates <= separation truth ->
    picks_the_optimal_set truth estimates.
  Proof.
    intros Small i I. split; [|now apply winners_keep_winning]. intros W.
    apply Qnot_le_lt. intros Loses. apply (Qlt_not_le _ _ W). pose proof (demand_positive _ V).
    apply (fills_keep_losers (capacity truth) (get estimates) x y estimates_within
             (merit_order (bids truth)) i) with (r := demand truth) (s := demand truth); try lra.
    - now apply (in_lineup _ _ _ (merit_lineup truth)).
    - now apply td_ucb_fills.
    - exact (td_ucb_fills _ valid_learnt).
    - rewrite (sum_permutation _ _ _ (merit_lineup truth)).
      pose proof separation_less_deficit as E. unfold over_winners in E. lra.
  Qed.

  (** Were the winners the optimum's, they could not cover the job, and so everyone would be
      full. *)
  Lemma large_deficit_misses loser : is_worker truth loser -> ~ wins truth loser ->
    0 < get estimates loser -> separation truth < deficit truth estimates ->
    ~ picks_the_optimal_set truth estimates.
  Proof.
    intros I Loses Room Large Same. destruct (td_ucb_feasible _ valid_learnt) as [Y Total].
    change (workers learnt) with (workers truth) in Total. cbn [demand with_capacities] in Total.
    assert (Short : sum y (workers truth) - sum x (workers truth)
                    <= separation truth - deficit truth estimates).
    { rewrite separation_less_deficit, <- sum_minus. apply sum_le. intros w W%in_workers.
      pose proof (Y w W : _ <= _ <= get estimates w). pose proof (share_bounds _ V w W).
      compare_cases; [lra|].
      destruct (Qlt_le_dec 0 (y w)) as [Wins%(Same w W) | ?]; unfold wins in *; lra. }
    assert (Unused : capacity learnt loser - y loser
                     <= sum (capacity learnt) (workers truth) - sum y (workers truth)).
    { rewrite <- sum_minus, (sum_others _ loser) by (apply seq_NoDup || now apply in_workers).
      enough (0 <= sum (fun w => capacity learnt w - y w) (others loser (workers truth))) by lra.
      apply sum_not_negative. intros w [W%in_workers _]%in_others. specialize (Y w W). lra. }
    pose proof (feasible_within_demand _ _ (td_ucb_feasible _ V)).
    apply Loses, (Same _ I). unfold wins. change (get estimates) with (capacity learnt) in Room.
    min_cases; lra.
  Qed.

  Lemma regret_not_negative : 0 <= regret truth estimates.
  Proof.
    pose proof (td_ucb_feasible _ valid_learnt) as F. unfold regret. fold (least_cost truth).
    enough (least_cost truth <= social_cost truth y) by lra.
    apply least_cost_is_least; [easy | | exact (feasible_within_demand _ _ F)].
    intros i I. pose proof (proj1 F i I : _ <= _ <= get estimates i).
    pose proof (estimates_within i). lra.
  Qed.

  Lemma regret_within_deficit :
    regret truth estimates <= (ceiling truth - floor truth) * deficit truth estimates.
  Proof.
    eapply Qle_trans; [apply (dearer_by_what_is_cut learnt x valid_learnt)|].
    - intros i I. now apply (share_bounds _ V).
    - exact (feasible_within_demand _ _ (td_ucb_feasible _ V)).
    - unfold deficit, over_winners. rewrite <- !sum_scaled. apply sum_le. intros i I%in_workers.
      pose proof (estimates_within i). pose proof (share_bounds _ V i I).
      destruct (floor_in_range _ V).
      change (capacity learnt) with (get estimates). cbn [ceiling floor with_capacities].
      compare_cases; min_cases; nra.
  Qed.
End Learnt.

Lemma run_of_one_job l a horizon :
  run EveryJob l as_given (repeat (job_of a) horizon)
  = map (fun t => let learnt := with_capacities a (learnt_for l a t) in (learnt, td_ucb learnt))
        (seq 1 horizon).
Proof.
  unfold run. change 1%Z with (Z.of_nat 1). change (prior l) with (known_after l a 0).
  generalize 0%nat as t, (@nil (auction * outcome)) as past.
  induction horizon as [|n IH]; intros t past; [easy|]. cbn [repeat run_from seq map]. f_equal.
  replace (Z.of_nat (S t) + 1)%Z with (Z.of_nat (S (S t))) by lia. apply (IH (S t)).
Qed.
