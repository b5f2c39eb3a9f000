(** The checker's test in expectation, as docs/chance.md describes it. A value is what a lie gained
    in one draw, beyond the tolerance. Lists of values have the latest first. *)
From Tducb Require Export Indices.
Local Open Scope R_scope.

(** All that the test is free to choose. Each function is given the values seen so far. *)
Record tester := {
  error : R;                     (* The part of the run's error that this case may spend. *)
  rarest : R;                    (* A swing that comes once in this many draws is common. *)
  boldness : R;                  (* The most of its wealth that a bet may risk on one draw. *)
  fraction_after : list R -> R;  (* What it would like to bet on the next draw. *)
  bound_after : list R -> R;     (* B, for a bet that starts now. *)
  moves_on : list R -> bool      (* Whether it drops this suspect for another. *)
}.

(** What one draw multiplies the wealth by. *)
Definition growth (t : tester) (bound : R) (before : list R) (value : R) : R :=
  1 + clamp (fraction_after t before) 0 (boldness t / bound) * value.

(** * One bet, where a bound on the values is known *)

Fixpoint wealth_after (t : tester) (bound : R) (past : list R) : R :=
  match past with
  | [] => 1
  | value :: before => wealth_after t bound before * growth t bound before value
  end.

(** * The whole test, where no bound is known *)

(** [since] is the values that had been seen when the bet started. *)
Record bet := { number : nat; since : list R; draws : nat; wealth : R; has_won : bool }.

Definition new_bet (number : nat) (past : list R) : bet :=
  {| number := number; since := past; draws := O; wealth := 1; has_won := false |}.

(** The parts of the error, which sum to all of it. *)
Definition error_of (t : tester) (number : nat) : R :=
  error t / ((INR number + 1) * (INR number + 2)).

(** A value that is over half the bound in size ends the bet, and a new one starts after it. *)
Definition is_swing (bound value : R) : bool := negb (2 * Rabs value <=? bound).

Fixpoint bet_after (t : tester) (past : list R) : bet :=
  match past with
  | [] => new_bet O []
  | value :: before =>
      let b := bet_after t before in
      let bound := bound_after t (since b) in
      let grown := wealth b * growth t bound before value in
      if is_swing bound value || moves_on t past then new_bet (S (number b)) past
      else {| number := number b; since := since b; draws := S (draws b); wealth := grown;
              has_won := has_won b || (2 / error_of t (number b) <=? grown) |}
  end.

(** A bet stands once it has won, and has waited long enough for a common swing to show. *)
Definition accuses (t : tester) (past : list R) : bool :=
  let b := bet_after t past in
  has_won b && (ln (2 / error_of t (number b)) * rarest t <=? INR (draws b)).
