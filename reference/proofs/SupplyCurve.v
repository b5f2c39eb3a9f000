(** Clearing on the supply curve, which is what [clear_quickly] runs. Read it beside
    supply_curve.hpp. *)
From Tducb Require Export ComparisonRules.

Inductive rule := TdUcb | SwGreedy | AsPrinted | UniformPrice.

(** The specification of each rule. *)
Definition clear (r : rule) : auction -> outcome :=
  match r with
  | TdUcb => td_ucb
  | SwGreedy => sw_greedy
  | AsPrinted => td_ucb_as_printed
  | UniformPrice => uniform_price
  end.

(** From the quantity [from] on, [q] units cost [intercept + slope * q]. *)
Record step := { from : Q; intercept : Q; slope : Q }.

Definition step_at (quantity cost price : Q) : step :=
  {| from := quantity; intercept := cost - price * quantity; slope := price |}.

(** The curve is built only as far as [reach]. *)
Fixpoint supply_curve (a : auction) (shares : nat -> Q) (reach : Q) (order : list nat)
    (quantity cost : Q) : list step :=
  match order with
  | [] => [step_at quantity cost (ceiling a)]
  | worker :: rest =>
      if reach <? quantity then []
      else if shares worker <? capacity a worker then
        let spare := capacity a worker - shares worker in
        step_at quantity cost (bid a worker)
        :: supply_curve a shares reach rest (quantity + spare) (cost + bid a worker * spare)
      else supply_curve a shares reach rest quantity cost
  end.

(** The cost on the last step that starts at or before [quantity]. The C++ finds that step by
    bisection, which gives the same one because the steps are in order. *)
Fixpoint cost_of (steps : list step) (quantity so_far : Q) : Q :=
  match steps with
  | [] => so_far
  | next :: rest =>
      if quantity <? from next then so_far
      else cost_of rest quantity (intercept next + slope next * quantity)
  end.

(** The last winner in the order. *)
Fixpoint marginal_worker (shares : nat -> Q) (order : list nat) : option nat :=
  match order with
  | [] => None
  | worker :: rest =>
      match marginal_worker shares rest with
      | None => if 0 <? shares worker then Some worker else None
      | found => found
      end
  end.

(** The most that any payment asks of the curve. *)
Definition reach_of (a : auction) (shares : nat -> Q) (marginal : nat) : Q :=
  fold_right (fun worker most => if most <? shares worker then shares worker else most)
             (capacity a marginal) (workers a).

Definition curve_of (a : auction) (shares : nat -> Q) (marginal : nat) : list step :=
  supply_curve a shares (reach_of a shares marginal) (merit_order (bids a)) 0 0.

Definition payment_on_curve (r : rule) (a : auction) (shares : nat -> Q) (marginal worker : nat) :=
  let cost quantity := cost_of (curve_of a shares marginal) quantity 0 in
  let share := shares worker in
  if negb (0 <? share) then 0
  else match r with
       | SwGreedy => share * bid a worker
       | UniformPrice => share * bid a marginal
       | AsPrinted => cost share
       | TdUcb => if (worker =? marginal)%nat
                  then cost (capacity a marginal) - cost (capacity a marginal - share)
                  else cost share
       end.

Definition clear_on_curve (r : rule) (a : auction) : outcome :=
  let shares := allocate a (merit_order (bids a)) in
  {| allocation := shares;
     payments := match marginal_worker (get shares) (merit_order (bids a)) with
                 | None => repeat 0 (size a)
                 | Some marginal => map (payment_on_curve r a (get shares) marginal) (workers a)
                 end |}.
