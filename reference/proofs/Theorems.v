(** Everything that is proved over the rationals, with no axiom. Laws.v defines the words, and
    Examples.v the examples. Each example meets the hypotheses of the theorems above it. The
    arguments are in lemmas/. *)
From Tducb Require Import Laws Examples WholeUnits.
From Tducb Require Import Incentives Rank Pessimism Horizon Witnesses Restating Overflow.

(** * One job, with any number of workers *)

(** No worker gains by bidding anything but its cost. *)
Theorem dsic : truthful td_ucb.
Proof. exact td_ucb_truthful. Qed.

(** A truthful worker's utility is never negative. *)
Theorem ir : forall a i, valid a -> is_worker a i -> 0 <= utility (bid a i) (td_ucb a) i.
Proof. exact td_ucb_rational. Qed.

(** Each share is within its capacity, and they sum to the demand or to all the capacity. *)
Theorem feasibility : forall a, valid a -> feasible a (share (td_ucb a)).
Proof. exact td_ucb_feasible. Qed.

(** A higher bid never wins a larger share. *)
Theorem monotonicity : forall a i higher,
  valid a -> is_worker a i -> bid a i < higher <= ceiling a ->
  share (td_ucb (with_bid a i higher)) i <= share (td_ucb a) i.
Proof. exact (truthful_monotone td_ucb dsic). Qed.

(** A worker is paid what the others' work would cost without it, less what it costs with it. *)
Theorem payment_is_clarke_pivot : forall a i, valid a -> is_worker a i ->
  payment (td_ucb a) i ==
  social_cost (without a i) (share (td_ucb (without a i)))
  - (social_cost a (share (td_ucb a)) - bid a i * share (td_ucb a) i).
Proof. exact payment_is_pivot. Qed.

Theorem payment_at_most_ceiling : forall a i, valid a -> is_worker a i ->
  payment (td_ucb a) i <= ceiling a * share (td_ucb a) i.
Proof. exact payment_bounded. Qed.

Example ordinary_job : let a := three_workers in
  valid a /\ is_worker a 1 /\ in_range a 51 /\ bid a 1 < 51 <= ceiling a /\
  share (td_ucb a) 1 == 2#5 /\ payment (td_ucb a) 1 == 20 /\ payment (td_ucb a) 0 == 24 /\
  share (td_ucb (with_bid a 1 51)) 1 == 0.
Proof. cbv zeta. evaluate. Qed.

Example awkward_job :
  valid awkward /\ sum (share (td_ucb awkward)) (workers awkward) == 9 /\
  payment (td_ucb awkward) 0 == 400 /\ payment (td_ucb awkward) 1 == 0.
Proof. evaluate. Qed.

(** No feasible allocation costs less. *)
Theorem optimality : forall a x, valid a -> feasible a x ->
  total_cost a (share (td_ucb a)) <= total_cost a x.
Proof. exact td_ucb_optimal. Qed.

Example dearer_allocation : let a := three_workers in
  feasible a (fun _ => 1#3) /\ total_cost a (share (td_ucb a)) < total_cost a (fun _ => 1#3).
Proof. split; [split; [each_worker|] |]; evaluate. Qed.

(** A worker's outcome depends on its own bid only through its rank, and its rank only on how the
    bid compares with each rival's. So one probe at each rival's bid, and one in each gap, find
    every outcome that a lie can reach. *)
Theorem outcome_depends_on_rank : forall a i price,
  is_worker a i -> rank (with_bid a i price) i = rank a i ->
  share (td_ucb (with_bid a i price)) i = share (td_ucb a) i /\
  payment (td_ucb (with_bid a i price)) i = payment (td_ucb a) i.
Proof. exact same_rank_same_outcome. Qed.

Theorem rank_depends_on_comparisons : forall a i price, is_worker a i ->
  (forall j, is_worker a j -> j <> i -> (price ?= bid a j) = (bid a i ?= bid a j)) ->
  rank (with_bid a i price) i = rank a i.
Proof. exact same_comparisons_same_rank. Qed.

Example bids_in_one_gap : let a := three_workers in
  (forall j, is_worker a j -> j <> 1%nat -> (49 ?= bid a j) = (bid a 1 ?= bid a j)) /\
  rank (with_bid a 1 49) 1 = rank a 1 /\ rank (with_bid a 1 51) 1 = 2%nat.
Proof. split; [each_worker | evaluate]. Qed.

(** Clearing on smaller capacities keeps the true ones, and a true winner still wins as long as its
    smaller capacity is positive. *)
Theorem pessimism : forall a estimates, let cautious := with_capacities a estimates in
  valid a -> valid cautious -> (forall j, is_worker a j -> capacity cautious j <= capacity a j) ->
  forall i, is_worker a i ->
    share (td_ucb cautious) i <= capacity a i /\
    (0 < capacity cautious i -> 0 < share (td_ucb a) i -> 0 < share (td_ucb cautious) i).
Proof. exact td_ucb_pessimism. Qed.

Example caution_adds_a_winner :
  let a := three_workers in let cautious := with_capacities a [2#5; 2#5; 2#5] in
  (forall j, is_worker a j -> 0 < capacity cautious j <= capacity a j) /\ valid cautious /\
  share (td_ucb a) 2 == 0 /\ share (td_ucb cautious) 2 == 1#5.
Proof. split; [each_worker | evaluate]. Qed.

(** Let each learnt capacity be from 1 - eta times the true one up to the true one, and [k] the
    largest true capacity. Then a price per unit lies between two bids that the truth fixes. *)
Theorem price_bounds : forall a estimates eta k, let learnt := with_capacities a estimates in
  valid a -> valid learnt -> eta <= 1 ->
  (forall j, is_worker a j ->
     (1 - eta) * capacity a j <= capacity learnt j <= capacity a j /\ capacity a j <= k) ->
  forall i, is_worker a i ->
    least_bid_covering a (supply a) * share (td_ucb learnt) i
    <= payment (td_ucb learnt) i
    <= least_bid_covering a (fun p => (1 - eta) * (supply a p - k)) * share (td_ucb learnt) i.
Proof.
  intros a estimates eta k learnt V L Eta Near i I.
  split; [apply price_at_least | apply price_at_most]; try easy; intros; now apply Near.
Qed.

Example both_bounds_are_reached : let a := three_workers in
  least_bid_covering a (supply a) == 20 /\
  least_bid_covering a (fun p => (1 - 0) * (supply a p - (3#5))) == 50 /\
  least_bid_covering a (fun p => (1 - (1#5)) * (supply a p - (3#5))) == 100 /\
  payment (td_ucb a) 1 == 50 * share (td_ucb a) 1 /\
  least_bid_covering awkward (supply awkward) * share (td_ucb awkward) 0
  == payment (td_ucb awkward) 0.
Proof. cbv zeta. evaluate. Qed.

(** The merit order is the one order that a stable sort can give. *)
Theorem merit_order_is_stable : forall a,
  Permutation (merit_order (bids a)) (workers a) /\
  StronglySorted (fun v w => bid a v < bid a w \/ bid a v == bid a w /\ (v < w)%nat)
                 (merit_order (bids a)).
Proof. exact (fun a => conj (merit_lineup a) (sort_stable (bid a) (size a) 0)). Qed.

(** The check on input accepts exactly the auctions that the theorems cover. *)
Theorem validate_decides_validity : forall a, validate a = true <-> valid a.
Proof. exact validate_iff. Qed.

(** * The code that runs by default *)

(** Clearing on the supply curve gives the outcome of the specification, under every rule. *)
Theorem curve_is_specification : forall a, valid a ->
  forall r, same_outcome a (clear_on_curve r a) (clear r a).
Proof. exact curve_agrees. Qed.

(** The steps of the curve are in order, as a search by bisection needs. *)
Theorem curve_is_sorted : forall a shares marginal,
  StronglySorted (fun s t => from s < from t) (curve_of a shares marginal).
Proof. intros. apply steps_in_order. Qed.

(** Clearing in whole units, with the capacities cut, gives the same outcome in those units. *)
Theorem whole_units_change_nothing : forall p q a whole,
  0 < p -> 0 < q -> valid a -> valid whole -> restates p q a whole -> forall r i, is_worker a i ->
  share (clear_on_curve r whole) i == q * share (clear r a) i /\
  payment (clear_on_curve r whole) i == p * q * payment (clear r a) i.
Proof. exact whole_units_agree. Qed.

(** Behind the guard, every number that clearing works out fits in a signed 64-bit integer. *)
Theorem no_overflow : forall r whole c d,
  valid whole -> ceiling whole == inject_Z c -> demand whole == inject_Z d ->
  (forall i, capacity whole i <= inject_Z max_demands * demand whole) -> guard c d = true ->
  Forall fits_64_bits (numbers_on_curve r whole).
Proof. exact guarded_numbers_fit. Qed.

(** Nor does the way into whole units overflow. A number is multiplied only where the product is
    within its limit. A ceiling or a demand that was cut to its limit fails the guard. The product
    of two denominators fits, and so does the limit on capacities. *)
Theorem conversion_is_safe :
  (forall n factor limit, 0 < factor -> units_in n factor limit = Z.min (n * factor) limit)%Z /\
  (forall c d, 0 < c -> 0 < d -> guard c d = true -> c <= max_product /\ d <= max_product)%Z /\
  (max_denominator * max_denominator < 2 ^ 63 /\ max_demands * max_product < 2 ^ 63)%Z.
Proof. exact (conj units_in_is_cut (conj guard_bounds_each (conj eq_refl eq_refl))). Qed.

Example in_fifths :
  let whole := {| demand := 5; floor := 0; ceiling := 100;
                  bids := [10; 20; 50]; capacities := [3; 3; 3] |} in
  restates 1 5 three_workers whole /\ valid whole /\ guard 100 5 = true /\
  payment (clear_on_curve TdUcb whole) 1 == 100 /\ guard (2 ^ 58) 5 = false.
Proof.
  cbv zeta. split; [|evaluate]. constructor; try easy; intros [|[|[|[|i]]]]; reflexivity.
Qed.

(** * Other payments: worker 1 of [three_workers] gains by bidding 49 for a cost of 20 *)

Theorem as_printed_is_not_truthful : ~ truthful td_ucb_as_printed.
Proof. apply (refuted_by _ three_workers 1%nat 49). evaluate. Qed.

Theorem paying_the_bid_is_not_truthful : ~ truthful sw_greedy.
Proof. apply (refuted_by _ three_workers 1%nat 49). evaluate. Qed.

Theorem uniform_price_is_not_truthful : ~ truthful uniform_price.
Proof. apply (refuted_by _ three_workers 1%nat 49). evaluate. Qed.

Example as_printed_rewards_the_lie :
  payment (td_ucb_as_printed three_workers) 1 == 14 /\
  payment (td_ucb_as_printed (with_bid three_workers 1 49)) 1 == 99#5.
Proof. evaluate. Qed.

(** * Any number of jobs, with any learner *)

(** Under td-ucb-separated, no strategy earns more in total than bidding the cost in every job.
    That holds for every schedule of exploration, since a schedule is not given the bids. *)
Theorem horizon_dsic : forall when : schedule, truthful_over_any_horizon (Separated when).
Proof. exact separated_truthful. Qed.

(** Each job of a run is individually rational and feasible, under any schedule. *)
Theorem horizon_ir : forall rule l jobs a o, valid_learner l -> Forall valid_job jobs ->
  In (a, o) (run rule l as_given jobs) -> forall i, is_worker a i -> 0 <= utility (bid a i) o i.
Proof. exact run_rational. Qed.

Theorem horizon_feasibility : forall rule l jobs a o, valid_learner l -> Forall valid_job jobs ->
  In (a, o) (run rule l as_given jobs) -> feasible a (share o).
Proof. exact run_feasible. Qed.

(** Under td-ucb, a worker can underbid so that its rival is never seen at work. *)
Theorem learning_from_every_job_is_not_truthful : ~ truthful_over_any_horizon EveryJob.
Proof. exact every_job_refuted. Qed.

Example underbidding_pays_unless_separated :
  (valid_learner trust_once_seen /\ Forall valid_job (repeat close_rivals 12) /\
   bids_within_range (always 9) (repeat close_rivals 12)) /\
  earnings EveryJob 2 11 == 89#2 /\ earnings EveryJob 2 9 == 88 /\
  earnings (Separated (explore_first 0)) 12 9 < earnings (Separated (explore_first 0)) 12 11 /\
  earnings (Separated (explore_first 11)) 12 9 < earnings (Separated (explore_first 11)) 12 11 /\
  earnings (Separated until_trusted) 12 9 < earnings (Separated until_trusted) 12 11.
Proof. split; [apply close_rivals_qualify|]; evaluate. Qed.

(** Under [--explore-first], the first jobs all explore. *)
Theorem the_first_jobs_explore : forall job first,
  (1 <= job <= first)%Z -> is_exploration job first = true.
Proof. intros job first Early. apply Z.ltb_lt. unfold explorations_among. lia. Qed.

Example exploration_resumes_once_the_schedule_catches_up :
  filter (fun job => is_exploration job 12) (map Z.of_nat (seq 11 10)) = [11; 12; 15; 17; 19]%Z.
Proof. reflexivity. Qed.
