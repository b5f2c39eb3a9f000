(** A share within the pessimistic capacity keeps the deadline and the failure bound. *)
From Tducb Require Export FastPayments.
From Coq Require Import Lra.
Local Open Scope R_scope.

(** The chance of failure is concave in the duration, so it lies below its tangent at the mean. *)
Lemma failure_below_tangent mttf mean t :
  failure_chance mttf t <= failure_chance mttf mean + exp (- (mean / mttf)) / mttf * (t - mean).
Proof.
  unfold failure_chance. replace (- (t / mttf)) with (- (mean / mttf) + (mean - t) / mttf) by lra.
  rewrite exp_plus. pose proof (exp_ineq1_le ((mean - t) / mttf)) as E.
  apply (Rmult_le_compat_l (exp (- (mean / mttf)))) in E; [lra | apply Rlt_le, exp_pos].
Qed.

Lemma mean_failure_below_tangent mttf mean outcomes :
  Forall (fun outcome => 0 <= fst outcome) outcomes ->
  expected (failure_chance mttf) outcomes
  <= failure_chance mttf mean * expected (fun _ => 1) outcomes
     + exp (- (mean / mttf)) / mttf
       * (expected (fun t => t) outcomes - mean * expected (fun _ => 1) outcomes).
Proof.
  induction 1 as [|[chance t] rest Chance _ IH]; [cbn; lra|]. unfold expected in *.
  cbn [fold_right fst snd] in *.
  pose proof (Rmult_le_compat_l _ _ _ Chance (failure_below_tangent mttf mean t)). lra.
Qed.

Lemma failure_within epsilon mttf mean : epsilon < 1 -> 0 < mttf ->
  mean <= mttf * ln (1 / (1 - epsilon)) -> failure_chance mttf mean <= epsilon.
Proof.
  intros E M Short. unfold failure_chance. unfold Rdiv in Short.
  rewrite Rmult_1_l, ln_Rinv in Short by lra.
  enough (L : ln (1 - epsilon) <= - (mean / mttf))
    by (apply Raux.exp_le in L; rewrite exp_ln in L; lra).
  apply (Rmult_le_reg_l mttf); [easy|].
  replace (mttf * - (mean / mttf)) with (- mean) by (field; lra).
  lra.
Qed.

Lemma random_failure_within mttf mean durations : has_mean durations mean ->
  expected (failure_chance mttf) durations <= failure_chance mttf mean.
Proof.
  intros (Chances & One & Average).
  pose proof (mean_failure_below_tangent mttf mean _ Chances) as T.
  rewrite One, Average in T. lra.
Qed.

Lemma share_within_bound deadline epsilon mjct mjct_upper mttf mttf_lower whole part :
  0 < epsilon < 1 -> 0 < mjct <= mjct_upper -> 0 < mttf_lower <= mttf -> 0 < whole ->
  0 <= part <= capacity_bound deadline epsilon mjct_upper mttf_lower whole ->
  part / whole * mjct <= deadline /\ failure_chance mttf (part / whole * mjct) <= epsilon.
Proof.
  intros E Mjct Mttf D [S Within]. set (mean := part / whole * mjct).
  unfold capacity_bound in Within. set (hazard := ln _) in *.
  assert (H : 0 < hazard).
  { rewrite <- ln_1. apply ln_increasing; [lra|]. apply (Rmult_lt_reg_r (1 - epsilon)); [lra|].
    field_simplify; lra. }
  pose proof (Rmin_l deadline (mttf_lower * hazard)).
  pose proof (Rmin_r deadline (mttf_lower * hazard)).
  set (longest := Rmin _ _) in *.
  assert (Mean : mean <= longest).
  { apply Rle_trans with (part * (mjct_upper / whole)).
    - unfold mean. assert (0 <= part / whole)
        by (apply Rmult_le_pos, Rlt_le, Rinv_0_lt_compat; lra). nra.
    - replace longest with (whole * longest / mjct_upper * (mjct_upper / whole))
        by (field; lra).
      apply Rmult_le_compat_r; [apply Rlt_le, Rdiv_lt_0_compat|]; lra. }
  split; [lra | apply failure_within; [lra | lra | fold hazard; nra]].
Qed.
