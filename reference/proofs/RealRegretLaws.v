(** The words in which Theorems 2 and 3 are examined. The demand is 1, as in the paper. *)
From Tducb Require Export RegretLaws RobustUcb.
Local Open Scope R_scope.

(** * Indices that close in on the means *)

Definition width (b : bounds) : R := upper b - lower b.

(** The most capacity that is lost for each unit of width, in the MJCT and in the MTTF. *)
Definition loss_per_mjct (s : settings) : R := deadline s / mjct_min s ^ 2.
Definition loss_per_mttf (s : settings) : R := ln (1 / (1 - epsilon s)) / mjct_min s.

(** A worker has the capacity [true] and is given [learnt], from indices that bracket its means and
    are at most [most] wide. Rounding down costs it at most [slack]. *)
Definition learnt_within (s : settings) (most slack : R) (true learnt : Q) : Prop :=
  exists mjct mttf known, mjct_min s <= mjct /\ Q2R true <= capacity_for s mjct mttf /\
    brackets (of_mjct known) mjct /\ brackets (of_mttf known) mttf /\
    width (of_mjct known) <= most /\ width (of_mttf known) <= most /\
    pessimistic_capacity s known - slack <= Q2R learnt.

(** In each job [t] up to [horizon] the capacities are pessimistic, and the optimum's winners have
    indices that are at most c * sqrt (ln t / t) wide. Nothing is asked of the others' widths. *)
Definition converges (s : settings) (c slack : R) (truth : auction) (estimates : nat -> list Q)
    (horizon : nat) : Prop :=
  forall t, (1 <= t <= horizon)%nat -> pessimistic truth (estimates t) /\
    forall i, is_worker truth i -> wins truth i ->
      learnt_within s (c * sqrt (ln (Rmax (INR t) 2) / INR t)) slack
                    (capacity truth i) (get (estimates t) i).

Definition number_of_winners (truth : auction) : R := Q2R (over_winners truth (fun _ => 1%Q)).

(** K: the deficit of job t is then at most K * sqrt (ln t / t), apart from rounding. *)
Definition deficit_factor (s : settings) (c : R) (truth : auction) : R :=
  number_of_winners truth * c * (loss_per_mjct s + loss_per_mttf s).

(** * Robust UCB on one job, over and over *)

(** The indices of worker [i] for job number [t]. *)
Definition indices_for (s : settings) (down : R -> Q) (a : auction) (w : world) (t i : nat) :=
  robust_indices s (known_after (robust_ucb s down w) a (pred t) i) (Z.of_nat t).

(** Steady workers always take exactly their mean. Their errors come whenever [errors] says, given
    the job's number and the worker. *)
Definition steady (mjct : nat -> R) (errors : Z -> nat -> option R) : world :=
  fun job id fraction => {| duration := fraction * mjct id; failed_at := errors job id |}.

(** * The two counterexamples *)

(** Three workers with an MJCT of 60, under --deadline 30 --epsilon 0.9 and any --sigma. *)
Definition exact_cover : auction :=
  {| demand := 1; floor := 0; ceiling := 100; bids := [10; 20; 50]%Q;
     capacities := repeat (1#2) 3 |}.

Definition exact_cover_settings (sigma : R) : settings :=
  {| deadline := 30; epsilon := 9 / 10; mjct_min := 50; mjct_max := 100;
     mttf_min := 25; mttf_max := 35; sigma := sigma; delta := 1 / 10 |}.

(** Five workers with an MJCT of 50 and an MTTF of 35, under --mjct-max 50 --deadline 50
    --epsilon 0.55 --sigma 0. Their true capacity is about 0.559, and is rounded by [down]. *)
Definition long_trials_settings (delta : R) : settings :=
  {| deadline := 50; epsilon := 55 / 100; mjct_min := 50; mjct_max := 50;
     mttf_min := 25; mttf_max := 35; sigma := 0; delta := delta |}.

Definition long_trials (down : R -> Q) (delta : R) : auction :=
  {| demand := 1; floor := 0; ceiling := 100; bids := [10; 20; 50; 60; 70]%Q;
     capacities := repeat (down (capacity_for (long_trials_settings delta) 50 35)) 5 |}.
