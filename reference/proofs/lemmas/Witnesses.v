(** The examples meet the theorems' hypotheses, and refute the flawed rules. *)
From Tducb Require Export Examples Validity.

(** Proves facts about given numbers by computing them. *)
Ltac evaluate :=
  repeat match goal with |- _ /\ _ => split | |- in_range _ _ => split end;
  match goal with
  | |- valid _ => apply validate_iff
  | |- is_worker _ _ => apply Nat.ltb_lt
  | |- _ <= _ => apply Qle_bool_iff
  | _ => idtac
  end;
  vm_compute; reflexivity.

(** Proves a fact about each worker of a given auction. *)
Ltac each_worker :=
  let I := fresh in
  intros ? I; apply in_workers in I; repeat (destruct I as [<- | I]; [try easy; intros; evaluate|]);
  destruct I.

Lemma refuted_by rule a i lie :
  valid a /\ is_worker a i /\ in_range a lie /\
  utility (bid a i) (rule a) i < utility (bid a i) (rule (with_bid a i lie)) i -> ~ truthful rule.
Proof. intros (V & I & R & Gain) T. exact (Qlt_not_le _ _ Gain (T a i lie V I R)). Qed.

Lemma close_rivals_qualify n price : 0 <= price <= 100 ->
  valid_learner trust_once_seen /\ Forall valid_job (repeat close_rivals n) /\
  bids_within_range (always price) (repeat close_rivals n).
Proof.
  intros R. split; [|split].
  - intros trusted number id. cbn. destruct (existsb _ _); lra.
  - apply Forall_forall. intros j ->%repeat_spec. now apply validate_iff.
  - now intros past j ->%repeat_spec.
Qed.

Lemma every_job_refuted : ~ truthful_over_any_horizon EveryJob.
Proof.
  intros T. destruct (close_rivals_qualify 2 9) as (L & V & R); [lra|].
  apply (Qle_not_lt _ _ (T _ _ 1%nat _ L V R)). evaluate.
Qed.
