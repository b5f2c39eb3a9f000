(** The 64-bit path of [clear_quickly], as in whole_units.cpp. [Constants] is written by the build,
    from the C++ headers. *)
From Tducb Require Export SupplyCurve Constants.

(** [whole] is [a] with prices times [p] and quantities times [q], and with its capacities cut. *)
Record restates (p q : Q) (a whole : auction) : Prop := {
  same_size : size whole = size a;
  scaled_demand : demand whole == q * demand a;
  scaled_ceiling : ceiling whole == p * ceiling a;
  scaled_bids : forall i, bid whole i == p * bid a i;
  scaled_capacities : forall i,
    capacity whole i == min (q * capacity a i) (inject_Z max_demands * demand whole)
}.

(** A numerator times a factor, cut to [limit]. It multiplies only where the product fits. *)
Definition units_in (numerator factor limit : Z) : Z :=
  (if limit / factor <? numerator then limit else numerator * factor)%Z.

(** The test that [in_whole_units] makes before it takes the 64-bit path. *)
Definition guard (ceiling demand : Z) : bool := (ceiling <=? max_product / demand)%Z.

Definition fits_64_bits (x : Q) : Prop := - inject_Z (2 ^ 63) < x < inject_Z (2 ^ 63).

(** * The result of every sum, difference and product that clearing on the curve works out *)

Fixpoint allocation_numbers (a : auction) (order : list nat) (remaining : Q) : list Q :=
  match order with
  | [] => []
  | worker :: rest =>
      let left := remaining - min (capacity a worker) remaining in
      left :: allocation_numbers a rest left
  end.

Fixpoint curve_numbers (a : auction) (shares : nat -> Q) (reach : Q) (order : list nat)
    (quantity cost : Q) : list Q :=
  match order with
  | [] => [ceiling a * quantity; cost - ceiling a * quantity]
  | worker :: rest =>
      if reach <? quantity then []
      else if shares worker <? capacity a worker then
        let price := bid a worker in
        let spare := capacity a worker - shares worker in
        [spare; price * quantity; cost - price * quantity;
         quantity + spare; price * spare; cost + price * spare]
        ++ curve_numbers a shares reach rest (quantity + spare) (cost + price * spare)
      else curve_numbers a shares reach rest quantity cost
  end.

(** This takes in the product on every step, though the C++ works out only one. *)
Definition cost_numbers (steps : list step) (quantity : Q) : list Q :=
  cost_of steps quantity 0 :: map (fun s => slope s * quantity) steps.

Definition numbers_on_curve (r : rule) (a : auction) : list Q :=
  let order := merit_order (bids a) in
  let shares := get (allocate a order) in
  allocation_numbers a order (demand a) ++ map (payment (clear_on_curve r a)) (workers a) ++
  match marginal_worker shares order with
  | None => []
  | Some marginal =>
      let spare := capacity a marginal - shares marginal in
      spare :: curve_numbers a shares (reach_of a shares marginal) order 0 0
      ++ flat_map (cost_numbers (curve_of a shares marginal))
                  (capacity a marginal :: spare :: map shares (workers a))
  end.
