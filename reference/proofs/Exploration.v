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

(** How many of the first [jobs] jobs explore: min(jobs, ceil(2 * jobs^(2/3))). *)
Definition explorations_among (jobs : Z) : Z := Z.min jobs (cube_root_up (8 * jobs * jobs)).

(** Whether job number [job], counted from 1, explores. *)
Definition is_exploration (job : Z) : bool :=
  explorations_among (job - 1) <? explorations_among job.

(** The places of the bidders in the order of their ids, turned one step for each exploration. *)
Definition exploration_order (ids : list nat) (job : Z) : list nat :=
  let order := stable_sort (fun v w => nth v ids O <? nth w ids O)%nat (seq 0 (length ids)) in
  let start := Z.to_nat ((explorations_among job - 1) mod Z.of_nat (length ids)) in
  skipn start order ++ firstn start order.

(** Fills the workers to capacity in that order, and pays the ceiling for every unit. *)
Definition explore (a : auction) (ids : list nat) (job : Z) : outcome :=
  let shares := allocate a (exploration_order ids job) in
  {| allocation := shares; payments := map (fun share => ceiling a * share)%Q shares |}.
