(** What the two learners share, as in learner.hpp. Numbers are real, so no logarithm or root is
    rounded here. The C++ rounds each index outwards. *)
From Tducb Require Export RealLaws.
Local Open Scope R_scope.

Definition at_most (x y : R) : bool := if Rle_dec x y then true else false.
Infix "<=?" := at_most (at level 70) : R_scope.

(** [std::clamp]. *)
Definition clamp (x low high : R) : R := Rmax low (Rmin x high).

Record settings := {
  deadline : R;
  epsilon : R;
  mjct_min : R;
  mjct_max : R;
  mttf_min : R;
  mttf_max : R;
  sigma : R;
  delta : R
}.

Definition valid_settings (s : settings) : Prop :=
  0 < deadline s /\ 0 < epsilon s < 1 /\
  0 < mjct_min s <= mjct_max s /\ 0 < mttf_min s <= mttf_max s.

(** The lower and the upper index of one mean. *)
Record bounds := { lower : R; upper : R }.

Definition brackets (b : bounds) (mean : R) : Prop := lower b <= mean <= upper b.

Record indices := { of_mjct : bounds; of_mttf : bounds }.

(** The capacity of a worker with these means, as a fraction of the job. *)
Definition capacity_for (s : settings) (mjct mttf : R) : R :=
  capacity_bound (deadline s) (epsilon s) mjct mttf 1.

Definition pessimistic_capacity (s : settings) (learnt : indices) : R :=
  capacity_for s (upper (of_mjct learnt)) (lower (of_mttf learnt)).

(** A job is cleared on rational capacities. [down] makes one, and loses at most [slack]. *)
Definition rounds_down (down : R -> Q) (slack : R) : Prop :=
  forall x, 0 < x -> 0 < Q2R (down x) <= x /\ x - slack <= Q2R (down x).

(** One finished task, and the time of its first error if it had one. *)
Record task := { duration : R; failed_at : option R }.

(** How a task turns out, given the job's number, the worker's id and its fraction of the job. *)
Definition world := Z -> nat -> R -> task.

Fixpoint share_of (id : nat) (tasks : list (nat * Q)) : Q :=
  match tasks with
  | [] => 0%Q
  | (worker, share) :: rest => if (worker =? id)%nat then share else share_of id rest
  end.
