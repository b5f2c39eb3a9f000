(** The auctions, jobs and learner that the examples and counterexamples use. *)
From Tducb Require Export Laws ComparisonRules.

Definition three_workers : auction :=
  {| demand := 1; floor := 0; ceiling := 100;
     bids := [10; 20; 50]; capacities := [3#5; 3#5; 3#5] |}.

(** A tie, a zero capacity, a bid at the ceiling and a shortfall of 1. *)
Definition awkward : auction :=
  {| demand := 10; floor := 5; ceiling := 100;
     bids := [30; 5; 30; 100]; capacities := [4; 0; 3; 2] |}.

(** It knows that worker 1 can take a whole job. It trusts any other worker with half a job, until
    it has seen that worker finish a task. Its knowledge is the list of ids that it trusts. *)
Definition trust_once_seen : learner :=
  {| knowledge := list nat;
     prior := [1%nat];
     estimate trusted _ id := if existsb (Nat.eqb id) trusted then 1 else 1#2;
     observe trusted _ tasks := map fst (filter (fun task => 0 <? snd task) tasks) ++ trusted |}.

Definition close_rivals : job :=
  {| job_demand := 1; job_floor := 0; job_ceiling := 100;
     bidders := [0; 1]%nat; prices := [10; 11] |}.

(** A schedule that reads the capacities: it explores until each bidder can take a whole job. *)
Definition until_trusted : schedule :=
  fun job _ amounts => if existsb (fun amount => amount <? 1) amounts then Some job else None.

Definition always (price : Q) : strategy := fun _ _ => price.

(** What worker 1, whose cost is 11, earns over [n] jobs of [close_rivals] by bidding [price]. *)
Definition earnings (rule : learning) (n : nat) (price : Q) : Q :=
  let jobs := repeat close_rivals n in
  total_utility 1 jobs (run rule trust_once_seen (deviating 1 (always price)) jobs).
