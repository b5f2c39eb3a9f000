(** Everything that is proved over the real numbers. Doubles.v and RealLaws.v define the words.
    These rest on the axioms of Coq's real numbers, which the audit names, and on no other. *)
From Tducb Require Import RealLaws Examples.
From Tducb Require Import ErrorFree Filter FastPayments Constraints Witnesses.
From Coq Require Import Lra.
Local Open Scope R_scope.

(** * From indices to constraints *)

(** If the indices bracket the means, then any feasible share, TD-UCB's or an exploration job's,
    meets the deadline on average and the failure bound. The bound holds for a task that takes
    exactly its mean, as the paper has it, and for a random duration with that mean. *)
Theorem indices_keep_constraints : forall a i deadline epsilon mjct mjct_upper mttf mttf_lower,
  valid a -> is_worker a i -> 0 < epsilon < 1 -> 0 < mjct <= mjct_upper -> 0 < mttf_lower <= mttf ->
  Q2R (capacity a i) <= capacity_bound deadline epsilon mjct_upper mttf_lower (Q2R (demand a)) ->
  forall x, feasible a x ->
  let mean := Q2R (x i) / Q2R (demand a) * mjct in
  mean <= deadline /\ failure_chance mttf mean <= epsilon /\
  forall durations, has_mean durations mean -> expected (failure_chance mttf) durations <= epsilon.
Proof.
  intros * V I E Mjct Mttf Within x [F _] mean. destruct (F i I) as [S%real_not_negative C%Qle_Rle].
  pose proof (Qlt_Rlt _ _ (demand_positive a V)) as D. rewrite Q2R_zero in D.
  destruct (share_within_bound deadline _ _ _ _ _ _ (Q2R (x i)) E Mjct Mttf D) as [? Safe]; [lra|].
  repeat split; try easy. intros durations Random%(random_failure_within mttf).
  fold mean in Safe. lra.
Qed.

Example a_capacity_within_its_bound :
  Q2R (capacity three_workers 0) <= capacity_bound 30 (/ 2) 50 60 (Q2R (demand three_workers)) /\
  has_mean [(/ 2, 20); (/ 2, 40)] 30.
Proof.
  split; [|repeat constructor; cbn; lra]. pose proof ln_lt_2. unfold capacity_bound.
  replace (1 / (1 - / 2)) with 2 by lra. rewrite Rmin_left by lra. unfold Q2R. cbn. lra.
Qed.

(** * The fast engine *)

Theorem sums_are_error_free : forall a b, is_double a -> is_double b ->
  total (two_sum a b) = a + b /\
  (a = 0 \/ Rabs b <= Rabs a -> total (ordered_two_sum a b) = a + b).
Proof. auto using two_sum_exact, ordered_two_sum_exact. Qed.

Theorem products_are_error_free : forall a b, is_input a -> is_input b ->
  total (two_product a b) = a * b.
Proof. exact two_product_exact. Qed.

(** The rounding of the theorems below is that of IEEE 754, short of underflow and overflow. *)
Theorem rounding_is_ieee : forall x, x = 0 \/ / 2 ^ 1022 <= Rabs x -> ieee x = rnd x.
Proof. exact rnd_is_ieee. Qed.

(** Where the selection lets doubles compare a supply with a need, they get it right. *)
Theorem filter_never_errs : forall offers n supply estimate need,
  summed n supply estimate -> (n <= offers)%nat -> 0 <= need ->
  doubles_decide offers estimate need ->
  (estimate > rnd need -> supply > need) /\ (estimate <= rnd need -> supply < need).
Proof. exact filter_is_right. Qed.

Example the_filter_can_decide : summed 0 0 0 /\ doubles_decide 0 0 1.
Proof.
  split; [constructor|]. unfold doubles_decide. rewrite Rmult_0_r.
  pose proof (rnd_error 0). pose proof (rnd_error 1). pose proof (rnd_error (0 - rnd 1)). linear.
Qed.

(** A payment is within 13u times the ceiling times the share of TD-UCB's. *)
Theorem payment_error_bound : forall a i paid,
  valid a -> has_few_workers a -> is_worker a i -> pays a i paid ->
  Rabs (paid - Q2R (payment (td_ucb a) i))
  <= 13 * u * (Q2R (ceiling a) * Q2R (share (td_ucb a) i)).
Proof. exact paid_within. Qed.

Example the_model_pays_every_worker : forall a i,
  valid a -> is_worker a i -> exists paid, pays a i paid.
Proof. exact something_is_paid. Qed.

(** Rounding never makes a truthful worker lose. *)
Theorem rounded_ir : forall a i paid, valid a -> is_worker a i -> pays a i paid ->
  Q2R (bid a i) * rounded_share a i <= paid.
Proof. exact paid_its_bid. Qed.

(** Rounding lets a liar gain at most 28u times the ceiling times the demand. *)
Theorem rounded_dsic : forall a i lie paid paid_on_lie,
  valid a -> has_few_workers a -> is_worker a i -> in_range a lie ->
  pays a i paid -> pays (with_bid a i lie) i paid_on_lie ->
  (paid_on_lie - Q2R (bid a i) * rounded_share (with_bid a i lie) i)
  - (paid - Q2R (bid a i) * rounded_share a i) <= 28 * u * (Q2R (ceiling a) * Q2R (demand a)).
Proof. exact gain_within. Qed.

(** The constants that the C++ promises are no smaller than those above. *)
Theorem promises_are_kept : (forall x, Rabs (rnd x - x) <= Q2R share_error * Rabs x) /\
  13 * u <= Q2R payment_error /\ 28 * u <= 2 * (Q2R payment_error + Q2R share_error).
Proof.
  unfold Q2R. cbn [Qnum Qden share_error payment_error].
  split; [intros x; pose proof (rnd_error x)|]; linear.
Qed.
