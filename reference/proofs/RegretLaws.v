(** The words in which a job cleared on learnt capacities is compared with the optimum. Throughout,
    [truth] is the auction with the true capacities, and everyone bids its cost. *)
From Tducb Require Export Laws.

Definition wins (a : auction) (i : nat) : Prop := 0 < share (td_ucb a) i.

(** The sum of [f] over the optimum's winners. *)
Definition over_winners (truth : auction) (f : nat -> Q) : Q :=
  sum (fun i => if 0 <? share (td_ucb truth) i then f i else 0) (workers truth).

(** The paper's Delta: what the optimum's winners could take beyond their shares. All of it is the
    marginal worker's, since the others are full. *)
Definition separation (truth : auction) : Q :=
  over_winners truth (fun i => capacity truth i - share (td_ucb truth) i).

(** d: the total by which the learnt capacities of the optimum's winners fall short. *)
Definition deficit (truth : auction) (estimates : list Q) : Q :=
  over_winners truth (fun i => capacity truth i - get estimates i).

(** No learnt capacity is above the true one, and none of the optimum's winners has zero. *)
Record pessimistic (truth : auction) (estimates : list Q) : Prop := {
  one_estimate_each : length estimates = size truth;
  estimates_within_truth : forall i, is_worker truth i -> 0 <= get estimates i <= capacity truth i;
  winners_have_room : forall i, is_worker truth i -> wins truth i -> 0 < get estimates i
}.

Definition picks_the_optimal_set (truth : auction) (estimates : list Q) : Prop :=
  forall i, is_worker truth i -> wins (with_capacities truth estimates) i <-> wins truth i.

(** What a job costs beyond the optimum, with any shortfall priced at the ceiling. *)
Definition regret (truth : auction) (estimates : list Q) : Q :=
  social_cost truth (share (td_ucb (with_capacities truth estimates)))
  - social_cost truth (share (td_ucb truth)).

(** * One job, over and over, under td-ucb *)

(** The job in which the workers of [a] bid, each with its place as its id. *)
Definition job_of (a : auction) : job :=
  {| job_demand := demand a; job_floor := floor a; job_ceiling := ceiling a;
     bidders := workers a; prices := bids a |}.

(** What the learner [l] knows after [t] such jobs. *)
Fixpoint known_after (l : learner) (a : auction) (t : nat) : knowledge l :=
  match t with
  | O => prior l
  | S before =>
      let known := known_after l a before in
      let o := td_ucb (with_capacities a (map (estimate l known (Z.of_nat t)) (workers a))) in
      observe l known (Z.of_nat t) (combine (workers a) (allocation o))
  end.

(** The capacities on which it clears job number [t], counted from 1. *)
Definition learnt_for (l : learner) (a : auction) (t : nat) : list Q :=
  map (estimate l (known_after l a (pred t)) (Z.of_nat t)) (workers a).

(** The regret of jobs 1 to [horizon], where job [t] is cleared on [estimates t]. *)
Definition total_regret (truth : auction) (estimates : nat -> list Q) (horizon : nat) : Q :=
  sum (fun t => regret truth (estimates t)) (seq 1 horizon).
