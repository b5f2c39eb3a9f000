(** The words that the theorems over the real numbers are stated in. *)
From Tducb Require Export Laws Doubles.
Local Open Scope R_scope.

(** * The deadline and the failure bound *)

(** The capacity of capacity.hpp, before it is rounded down. *)
Definition capacity_bound (deadline epsilon mjct mttf demand : R) : R :=
  demand * Rmin deadline (mttf * ln (1 / (1 - epsilon))) / mjct.

(** The chance of an error within [duration], where the time to failure is exponential. *)
Definition failure_chance (mttf duration : R) : R := 1 - exp (- (duration / mttf)).

(** The mean of [f] over finitely many outcomes, given as pairs of a chance and a value. *)
Definition expected {A} (f : A -> R) (outcomes : list (R * A)) : R :=
  fold_right (fun outcome rest => fst outcome * f (snd outcome) + rest) 0 outcomes.

Definition has_mean (outcomes : list (R * R)) (mean : R) : Prop :=
  Forall (fun outcome => 0 <= fst outcome) outcomes /\
  expected (fun _ => 1) outcomes = 1 /\ expected (fun duration => duration) outcomes = mean.

(** * The fast engine on an auction *)

Definition unused (a : auction) (w : nat) : Q := (capacity a w - share (td_ucb a) w)%Q.
Definition rivals (a : auction) (i : nat) : list nat :=
  filter (fun w => negb (w =? i)%nat) (merit_order (bids a)).

(** What these workers leave unused, in their order, and then the ceiling. *)
Definition offers_of (a : auction) (workers : list nat) : list (R * R) :=
  map (fun w => (Q2R (bid a w), Q2R (unused a w))) workers ++ [(Q2R (ceiling a), 0)].

(** The model may pay worker [i] the amount [paid]. No capacity is left unused below the price [b],
    for which the engine takes the marginal bid, or in a shortfall the ceiling. *)
Definition pays (a : auction) (i : nat) (paid : R) : Prop :=
  let s := share (td_ucb a) i in
  Q2R s = 0 /\ paid = 0 \/
  exists b, (bid a i <= b <= ceiling a)%Q /\
    (forall w, is_worker a w -> 0 < unused a w -> b <= bid a w)%Q /\
    let is_dearer w := (b <? bid a w)%Q in
    settles (Q2R (bid a i)) (Q2R b)
            (Q2R (sum (fun w => if is_dearer w then 0%Q else unused a w) (rivals a i)))
            (offers_of a (filter is_dearer (rivals a i))) (Q2R s) paid.

(** The share that it returns. *)
Definition rounded_share (a : auction) (i : nat) : R := rnd (Q2R (share (td_ucb a) i)).

Definition has_few_workers (a : auction) : Prop := INR (size a) < 2 ^ 48.
