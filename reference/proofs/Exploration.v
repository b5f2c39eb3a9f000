(** The exploration jobs of td-ucb-separated, as in exploration.hpp. Nothing here reads a bid. *)
From Tducb Require Export Clearing.
Local Open Scope Z_scope.

(** The largest whole number whose cube is below [n], which is in 1 .. 8^bits. *)
Fixpoint root_below (bits : nat) (n : Z) (root : Z) : Z :=
  match bits with
  | O => root
  | S bits =>
      let next := root + 2 ^ Z.of_nat bits in
      root_below bits n (if next ^ 3 <? n then next else root)
  end.

Definition cube_root_up (n : Z) : Z := root_below (Z.to_nat (Z.log2 n / 3 + 1)) n 0 + 1.

(** How many of the first [jobs] jobs explore: min(jobs, max(first, ceil(2 * jobs^(2/3)))). *)
Definition explorations_among (jobs first : Z) : Z :=
  Z.min jobs (Z.max first (cube_root_up (8 * jobs * jobs))).

(** Whether job number [job], counted from 1, explores. *)
Definition is_exploration (job first : Z) : bool :=
  explorations_among (job - 1) first <? explorations_among job first.

(** A schedule says which exploration a job is, counted from 1, or [None] if the job does not
    explore. It is given the job's number, the bidders' ids and their learnt capacities. It is not
    given a bid. *)
Definition schedule := Z -> list nat -> list Q -> option Z.

(** The schedule of [--explore-first], where 0 stands for leaving the option out. *)
Definition explore_first (first : Z) : schedule :=
  fun job _ _ => if is_exploration job first then Some (explorations_among job first) else None.

(** The places of the bidders in the order of their ids, turned one step for each exploration. *)
Definition exploration_order (ids : list nat) (exploration : Z) : list nat :=
  let order := stable_sort (fun v w => nth v ids O <? nth w ids O)%nat (seq 0 (length ids)) in
  let start := Z.to_nat ((exploration - 1) mod Z.of_nat (length ids)) in
  skipn start order ++ firstn start order.

(** Fills the workers to capacity in that order, and pays the ceiling for every unit. *)
Definition explore (a : auction) (ids : list nat) (exploration : Z) : outcome :=
  let shares := allocate a (exploration_order ids exploration) in
  {| allocation := shares; payments := map (fun share => ceiling a * share)%Q shares |}.
