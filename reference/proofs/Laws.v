(** The words that the theorems are stated in. *)
From Tducb Require Export Mechanism.

Definition sum {A} (f : A -> Q) (items : list A) : Q :=
  fold_right (fun item total => f item + total) 0 items.

(** * One job *)

Definition is_worker (a : auction) (i : nat) : Prop := (i < size a)%nat.
Definition in_range (a : auction) (price : Q) : Prop := floor a <= price <= ceiling a.

(** Nothing here rules out equal bids, zero capacities or a demand that cannot be covered. *)
Record valid (a : auction) : Prop := {
  demand_positive : 0 < demand a;
  ceiling_positive : 0 < ceiling a;
  floor_in_range : 0 <= floor a <= ceiling a;
  one_capacity_each : length (capacities a) = size a;
  bids_in_range : Forall (in_range a) (bids a);
  capacities_not_negative : Forall (fun amount => 0 <= amount) (capacities a)
}.

Definition with_bid (a : auction) (i : nat) (price : Q) : auction :=
  {| demand := demand a; floor := floor a; ceiling := ceiling a;
     bids := set (bids a) i price; capacities := capacities a |}.

Definition with_capacities (a : auction) (amounts : list Q) : auction :=
  {| demand := demand a; floor := floor a; ceiling := ceiling a;
     bids := bids a; capacities := amounts |}.

Definition without (a : auction) (i : nat) : auction := with_capacities a (set (capacities a) i 0).

Definition rank (a : auction) (i : nat) : nat := place_of i (merit_order (bids a)).

Definition utility (cost : Q) (o : outcome) (i : nat) : Q := payment o i - cost * share o i.

(** In [a], worker [i] bids its cost, and the others bid anything. *)
Definition truthful (rule : auction -> outcome) : Prop :=
  forall a i lie, valid a -> is_worker a i -> in_range a lie ->
    utility (bid a i) (rule (with_bid a i lie)) i <= utility (bid a i) (rule a) i.

Definition feasible (a : auction) (x : nat -> Q) : Prop :=
  (forall i, is_worker a i -> 0 <= x i <= capacity a i) /\
  sum x (workers a) == min (demand a) (sum (capacity a) (workers a)).

Definition total_cost (a : auction) (x : nat -> Q) : Q := sum (fun i => bid a i * x i) (workers a).

(** The total cost, when an outside supplier makes up any shortfall at the ceiling. *)
Definition social_cost (a : auction) (x : nat -> Q) : Q :=
  total_cost a x + (demand a - sum x (workers a)) * ceiling a.

Definition same_outcome (a : auction) (o o' : outcome) : Prop :=
  forall i, is_worker a i -> share o i == share o' i /\ payment o i == payment o' i.

(** * Prices *)

(** S(p): the capacity that is offered at prices up to [p]. *)
Definition supply (a : auction) (p : Q) : Q :=
  sum (fun i => if p <? bid a i then 0 else capacity a i) (workers a).

(** The least bid at which [quantity] reaches the demand, or the ceiling if there is none. *)
Definition least_bid_covering (a : auction) (quantity : Q -> Q) : Q :=
  fold_right (fun i least => if quantity (bid a i) <? demand a then least else min (bid a i) least)
             (ceiling a) (workers a).

(** * Many jobs *)

Definition valid_learner (l : learner) : Prop :=
  forall known number id, 0 <= estimate l known number id.

(** Its terms and prices are valid, and each bidder has one price. *)
Definition valid_job (j : job) : Prop := valid (auction_of j (fun _ => 0)).

(** A worker may choose its bid from all that has happened, and from the job at hand, its rivals'
    bids included. A sequence of lies fixed in advance is the case that reads only [length past]. *)
Definition strategy := history -> job -> Q.

Definition bids_within_range (s : strategy) (jobs : list job) : Prop :=
  forall past j, In j jobs -> job_floor j <= s past j <= job_ceiling j.

Definition as_given : history -> job -> list Q := fun _ j => prices j.

Definition deviating (id : nat) (s : strategy) : history -> job -> list Q :=
  fun past j => set (prices j) (place_of id (bidders j)) (s past j).

(** The worker's cost in each job is its price in [jobs]. Where it does not bid, it earns 0. *)
Definition total_utility (id : nat) (jobs : list job) (cleared : list (auction * outcome)) : Q :=
  sum (fun '(j, (_, o)) => let i := place_of id (bidders j) in utility (get (prices j) i) o i)
      (combine jobs cleared).

(** In [jobs], worker [id] bids its costs, and the others bid anything. Their bids may change from
    job to job, but are the same whether or not it lies. *)
Definition truthful_over_any_horizon (rule : learning) : Prop :=
  forall l jobs id s, valid_learner l -> Forall valid_job jobs -> bids_within_range s jobs ->
    total_utility id jobs (run rule l (deviating id s) jobs)
    <= total_utility id jobs (run rule l as_given jobs).
