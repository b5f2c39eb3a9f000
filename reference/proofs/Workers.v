(** The paper's model of a worker: a random completion time, and an exponential time to failure. *)
From Tducb Require Export Densities.
Local Open Scope R_scope.

(** [times] is the law of the time that it takes for a whole job. *)
Record worker := { mjct_of : R; mttf_of : R; times : law R }.

(** A worker's luck in one job: how long the whole job would take it, and how long it would work
    before its first error. The two are independent. *)
Record luck := { whole_time : R; first_error : R }.

Definition luck_of (w : worker) : law luck :=
  and_then (times w) (fun _ => exponential (mttf_of w)) Build_luck.

(** A task ends without an error if the error would have come later. Neither time is negative
    except with a chance of 0, and [Rmax 0] spares each theorem from saying so. *)
Definition task_lasting (duration error : R) : task :=
  {| duration := duration; failed_at := if error <=? duration then Some (Rmax 0 error) else None |}.

Definition task_of (fraction : R) (l : luck) : task :=
  task_lasting (fraction * Rmax 0 (whole_time l)) (first_error l).
