(** Rules that allocate as TD-UCB does and pay otherwise, as in comparison_rules.hpp. *)
From Tducb Require Export Clearing.

(** Each worker is paid its bid. *)
Definition sw_greedy (a : auction) : outcome :=
  let shares := allocate a (merit_order (bids a)) in
  {| allocation := shares;
     payments := map (fun worker => bid a worker * get shares worker) (workers a) |}.

(** The payment formula to the letter: the marginal worker's own spare capacity is priced too. *)
Definition td_ucb_as_printed (a : auction) : outcome :=
  let order := merit_order (bids a) in
  let shares := allocate a order in
  let spares := spare_capacity a order shares in
  let nobody := length order in
  {| allocation := shares; payments := map (externality_payment a spares nobody) shares |}.

(** Every unit is paid the last accepted bid. *)
Definition uniform_price (a : auction) : outcome :=
  let order := merit_order (bids a) in
  let shares := allocate a order in
  let accept price worker := if 0 <? get shares worker then bid a worker else price in
  let price := fold_left accept order (floor a) in
  {| allocation := shares; payments := map (fun share => price * share) shares |}.
