(** TD-UCB on one job. Read it beside clearing.hpp: the functions have the same names and take the
    same steps. Each loop that can break is the [Fixpoint] just above its function. *)
From Tducb Require Export Auction.

(** [std::stable_sort], by insertion. *)
Fixpoint insert (before : nat -> nat -> bool) (item : nat) (sorted : list nat) : list nat :=
  match sorted with
  | [] => [item]
  | first :: rest => if before first item then first :: insert before item rest else item :: sorted
  end.

Definition stable_sort (before : nat -> nat -> bool) (items : list nat) : list nat :=
  fold_right (insert before) [] items.

(** The workers, cheapest bid first. Equal bids keep their input order. *)
Definition merit_order (bids : list Q) : list nat :=
  stable_sort (fun v w => get bids v <? get bids w) (seq 0 (length bids)).

Fixpoint allocate_loop (a : auction) (order : list nat) (remaining : Q) (zeros : list Q) : list Q :=
  match order with
  | [] => zeros
  | worker :: rest =>
      if negb (0 <? remaining) then zeros
      else
        let taken := min (capacity a worker) remaining in
        set (allocate_loop a rest (remaining - taken) zeros) worker taken
  end.

(** Each worker in turn takes its capacity, or what is left. *)
Definition allocate (a : auction) (order : list nat) : list Q :=
  allocate_loop a order (demand a) (repeat 0 (length order)).

(** All unused capacity, cheapest first, as pairs of a worker and an amount. *)
Definition spare_capacity (a : auction) (order : list nat) (shares : list Q) : list (nat * Q) :=
  flat_map
    (fun worker =>
       if get shares worker <? capacity a worker
       then [(worker, capacity a worker - get shares worker)]
       else [])
    order.

Fixpoint payment_loop (a : auction) (spares : list (nat * Q)) (worker : nat) (paid unplaced : Q) :=
  match spares with
  | [] => paid + unplaced * ceiling a
  | (other, spare) :: rest =>
      if negb (0 <? unplaced) then paid + unplaced * ceiling a
      else if (other =? worker)%nat then payment_loop a rest worker paid unplaced
      else
        let externality := min spare unplaced in
        payment_loop a rest worker (paid + externality * bid a other) (unplaced - externality)
  end.

(** What [worker]'s share would cost from the others, with the ceiling as the price of what they
    cannot take. *)
Definition externality_payment (a : auction) (spares : list (nat * Q)) (worker : nat) (share : Q) :=
  payment_loop a spares worker 0 share.

(** Allocates and pays one job. *)
Definition td_ucb (a : auction) : outcome :=
  let order := merit_order (bids a) in
  let shares := allocate a order in
  let spares := spare_capacity a order shares in
  {| allocation := shares;
     payments :=
       map (fun worker => externality_payment a spares worker (get shares worker)) (workers a) |}.
