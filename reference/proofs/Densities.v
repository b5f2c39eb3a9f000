(** The paper's two distributions, as laws. The integrals are Coquelicot's, which are Riemann's. *)
From Coquelicot Require Import Coquelicot.
From Tducb Require Export Chance.
Local Open Scope R_scope.

(** The law with this density on the numbers from [start] up. The mean of [f] is at most [b] if [f]
    lies below a function whose integral against the density is. *)
Definition with_density (start : (R -> Prop) -> Prop) (density : R -> R) : law R :=
  fun f b => exists g mean, (forall x, f x <= g x) /\ mean <= b /\
    is_RInt_gen (fun x => g x * density x) start (Rbar_locally p_infty) mean.

Definition exponential (mean : R) : law R :=
  with_density (at_point 0) (fun t => exp (- t / mean) / mean).

Definition bell (z : R) : R := exp (- (z * z) / 2).
Definition bell_area : R := RInt_gen bell (Rbar_locally m_infty) (Rbar_locally p_infty).

Definition standard_normal : law R :=
  with_density (Rbar_locally m_infty) (fun z => bell z / bell_area).

Definition log_normal (mean shape : R) : law R :=
  fun f => standard_normal (fun z => f (mean * exp (shape * z - shape * shape / 2))).
