(** The words that the theorems on chance are stated in. *)
From Tducb Require Export Betting Sequential.
Local Open Scope R_scope.

(** Finitely many outcomes, as pairs of a chance and a value. *)
Definition is_distribution {A} (outcomes : list (R * A)) : Prop :=
  Forall (fun outcome => 0 <= fst outcome) outcomes /\ expected (fun _ => 1) outcomes = 1.

Definition chance {A} (event : A -> bool) (outcomes : list (R * A)) : R :=
  expected (fun value => if event value then 1 else 0) outcomes.

Definition surely {A} (P : A -> Prop) (outcomes : list (R * A)) : Prop :=
  Forall (fun outcome => P (snd outcome)) outcomes.

(** A tree of outcomes. A node is the outcomes so far, latest first, and its branches are the
    outcomes that may come next. These may depend on the past in any way. *)
Definition tree (A : Type) := list A -> list (R * A).

(** The chance that [event] holds now, or after any of the next [depth] outcomes. *)
Fixpoint chance_ever {A} (next : tree A) (event : list A -> bool) (depth : nat) (past : list A) :=
  if event past then 1
  else match depth with
       | O => 0
       | S depth => expected (fun value => chance_ever next event depth (value :: past)) (next past)
       end.

(** A wealth that is never negative, and on average never grows. *)
Definition supermartingale {A} (next : tree A) (wealth : list A -> R) : Prop :=
  forall past, is_distribution (next past) /\ 0 <= wealth past /\
    expected (fun value => wealth (value :: past)) (next past) <= wealth past.

(** * The checker's test *)

(** The lie gains nothing on average. *)
Definition honest (gains : list (R * R)) : Prop :=
  is_distribution gains /\ expected (fun gain => gain) gains <= 0.

(** The test's assumption: no loss is over twice the stake, or twice a swing that is common. *)
Definition tame (stake rarest : R) (gains : list (R * R)) : Prop :=
  exists usual, / rarest <= chance (fun gain => usual <=? Rabs gain) gains /\
    surely (fun gain => - gain <= 2 * Rmax stake usual) gains.

(** A bet's draws are independent, from the suspect that was chosen when it started. *)
Definition draws_from (t : tester) (suspect : list R -> list (R * R)) : tree R :=
  fun past => suspect (since (bet_after t past)).

(** * One worker's completion times *)

(** Each outcome is a whole job. The past decides whether the worker has a task in it, and [time]
    is then its duration over its fraction of the job. *)
Fixpoint samples_in {A} (works : list A -> bool) (time : A -> R) (past : list A) : list R :=
  match past with
  | [] => []
  | job :: before =>
      if works before then time job :: samples_in works time before
      else samples_in works time before
  end.

(** [time] is not negative, has the mean [mjct], and varies no more than a log-normal of the shape
    sigma does. *)
Definition fits_the_model {A} (s : settings) (mjct : R) (time : A -> R) (jobs : list (R * A)) :=
  surely (fun job => 0 <= time job) jobs /\ expected time jobs = mjct /\
  expected (fun job => (time job - mjct) ^ 2) jobs <= relative_variance s * mjct ^ 2.
