(** The online mechanism, as in mechanism.hpp: job after job, with a learner in between. *)
From Tducb Require Export Exploration.

(** td-ucb learns from every job, and td-ucb-separated only from exploration jobs. *)
Inductive learning := EveryJob | Separated (when : schedule).

Definition exploration_of (rule : learning) (a : auction) (ids : list nat) (number : Z) :=
  match rule with EveryJob => None | Separated when => when number ids (capacities a) end.

Definition learns_from (rule : learning) (a : auction) (ids : list nat) (number : Z) : bool :=
  match rule, exploration_of rule a ids number with Separated _, None => false | _, _ => true end.

Definition clear_job (rule : learning) (a : auction) (ids : list nat) (number : Z) : outcome :=
  match exploration_of rule a ids number with
  | Some exploration => explore a ids exploration
  | None => td_ucb a
  end.

(** Any learner at all, together with the world that it observes. [observe] is given the job's
    number and each bidder's id and share, so how long a task takes and whether it fails may be any
    function of those. It is not given a bid. [estimate] gives the capacity of an id for a job. *)
Record learner := {
  knowledge : Type;
  prior : knowledge;
  estimate : knowledge -> Z -> nat -> Q;
  observe : knowledge -> Z -> list (nat * Q) -> knowledge
}.

(** What is brought to one job. The bidders, and their order, may change from job to job. *)
Record job := {
  job_demand : Q;
  job_floor : Q;
  job_ceiling : Q;
  bidders : list nat;  (* Their ids. *)
  prices : list Q
}.

Definition auction_of (j : job) (capacity_of : nat -> Q) : auction :=
  {| demand := job_demand j; floor := job_floor j; ceiling := job_ceiling j;
     bids := prices j; capacities := map capacity_of (bidders j) |}.

(** The jobs cleared so far, latest first. *)
Definition history := list (auction * outcome).

(** Clears the jobs in turn. [report] gives the prices that are really bid in each. *)
Fixpoint run_from (rule : learning) (l : learner) (report : history -> job -> list Q)
    (jobs : list job) (number : Z) (known : knowledge l) (past : history) :=
  match jobs with
  | [] => []
  | j :: later =>
      let reported := {| job_demand := job_demand j; job_floor := job_floor j;
                         job_ceiling := job_ceiling j; bidders := bidders j;
                         prices := report past j |} in
      let a := auction_of reported (estimate l known number) in
      let o := clear_job rule a (bidders j) number in
      let known := if learns_from rule a (bidders j) number
                   then observe l known number (combine (bidders j) (allocation o))
                   else known in
      (a, o) :: run_from rule l report later (number + 1) known ((a, o) :: past)
  end.

(** Each job's auction and outcome, first job first. *)
Definition run (rule : learning) (l : learner) (report : history -> job -> list Q)
    (jobs : list job) : list (auction * outcome) :=
  run_from rule l report jobs 1 (prior l) [].
