(** What [allocate] computes, in any order of the workers. *)
From Tducb Require Export Sorting.

(** Under the shares [x], each worker of [order] in turn takes its limit, or what is left. *)
Fixpoint fills (limit x : nat -> Q) (order : list nat) (wanted : Q) : Prop :=
  match order with
  | [] => True
  | w :: rest => x w == min (limit w) wanted /\ fills limit x rest (wanted - x w)
  end.

Lemma fills_ext limit x y order : forall r s,
  r == s -> (forall w, In w order -> x w == y w) -> fills limit x order r -> fills limit y order s.
Proof.
  induction order as [|w rest IH]; [easy|]. intros r s E Same [Head Tail].
  assert (Ew : x w == y w) by auto with datatypes. split.
  - now rewrite <- E, <- Ew.
  - apply (IH (r - x w)); auto with datatypes. lra.
Qed.

Section Limits.
  Variable limit : nat -> Q.
  Hypothesis limit_not_negative : forall w, 0 <= limit w.

  Lemma fills_nothing order : forall r, r == 0 -> fills limit (fun _ => 0) order r.
  Proof.
    induction order as [|w rest IH]; [easy|]. intros r E. split; [|apply IH; lra].
    specialize (limit_not_negative w). min_cases; lra.
  Qed.

  Lemma fills_bounds x order i : forall r,
    0 <= r -> fills limit x order r -> In i order -> 0 <= x i <= limit i /\ x i <= r.
  Proof.
    induction order as [|w rest IH]; [easy|]. intros r R [Head Tail] I.
    specialize (limit_not_negative w). destruct I as [-> | I]; [min_cases; lra|].
    apply IH in Tail; [| |easy]; min_cases; lra.
  Qed.

  Lemma fills_total x order : forall r,
    0 <= r -> fills limit x order r -> sum x order == min r (sum limit order).
  Proof.
    induction order as [|w rest IH]; intros r R F; [cbn; min_cases; lra|].
    destruct F as [Head Tail]. rewrite !sum_cons.
    assert (0 <= sum limit rest) by now apply sum_not_negative.
    apply IH in Tail; min_cases; lra.
  Qed.
End Limits.

(** With smaller limits more is left for each worker, so a winner stays one. *)
Lemma fills_keep_winners limit smaller x y order i :
  (forall w, smaller w <= limit w) -> (0 < limit i -> 0 < smaller i) -> forall r s,
  r <= s -> fills limit x order r -> fills smaller y order s -> In i order -> 0 < x i -> 0 < y i.
Proof.
  intros Smaller Positive. induction order as [|w rest IH]; [easy|].
  intros r s L [Hx Tx] [Hy Ty] [-> | I] Wins.
  - min_cases; lra.
  - apply (IH (r - x w) (s - y w)); auto. specialize (Smaller w). min_cases; lra.
Qed.

Lemma allocate_loop_length a order zeros : forall r,
  length (allocate_loop a order r zeros) = length zeros.
Proof.
  induction order; intros r; cbn [allocate_loop]; [easy|]. compare_cases; now rewrite ?set_length.
Qed.

Lemma allocate_loop_fills a n order : valid a -> NoDup order ->
  (forall w, In w order -> (w < n)%nat) ->
  forall r, 0 <= r -> fills (capacity a) (get (allocate_loop a order r (repeat 0 n))) order r.
Proof.
  intros V. induction 1 as [|w rest Fresh _ IH]; [easy|]. intros Inside r R.
  cbn [allocate_loop]. compare_cases.
  - cbn [fills]. rewrite get_set_same
      by (rewrite allocate_loop_length, repeat_length; auto with datatypes).
    split; [easy|]. eapply fills_ext; [reflexivity | | apply IH; auto with datatypes].
    + intros v I. now rewrite get_set_other by congruence.
    + min_cases; lra.
  - apply (fills_ext _ (fun _ => 0) _ _ r); [easy | intros; now rewrite get_zeros |].
    apply fills_nothing; [now apply capacity_not_negative | lra].
Qed.

Lemma allocate_fills a order : valid a -> lineup a order ->
  fills (capacity a) (get (allocate a order)) order (demand a).
Proof.
  intros V L. apply allocate_loop_fills; [easy | now apply (lineup_no_duplicates a) | |].
  - intros w I. rewrite (Permutation_length L). unfold workers. rewrite seq_length.
    now apply (in_lineup a order).
  - apply Qlt_le_weak, V.
Qed.

Lemma allocate_feasible a order : valid a -> lineup a order -> feasible a (get (allocate a order)).
Proof.
  intros V L. pose proof (allocate_fills a order V L) as F.
  pose proof (capacity_not_negative a V) as C. pose proof (Qlt_le_weak _ _ (demand_positive a V)).
  split.
  - intros i I. apply (in_lineup a order i L) in I.
    now apply (fills_bounds _ C _ order i (demand a)).
  - rewrite <- !(sum_permutation _ _ _ L). now apply fills_total.
Qed.

(** The allocation reads the bids only through the order. *)
Lemma allocate_ignores_bids a b order :
  demand a = demand b -> capacities a = capacities b -> allocate a order = allocate b order.
Proof.
  intros D C. unfold allocate. rewrite D. generalize (demand b), (repeat 0 (length order)).
  induction order as [|w rest IH]; intros r zeros; cbn [allocate_loop]; [easy|].
  unfold capacity. now rewrite IH, C.
Qed.

Lemma td_ucb_fills a : valid a ->
  fills (capacity a) (share (td_ucb a)) (merit_order (bids a)) (demand a).
Proof. intros V. exact (allocate_fills a _ V (merit_lineup a)). Qed.

Lemma td_ucb_feasible a : valid a -> feasible a (share (td_ucb a)).
Proof. intros V. exact (allocate_feasible a _ V (merit_lineup a)). Qed.
