(** The mean of the samples of the MTTF, and the paper's Lemma 1. *)
From Tducb Require Export RobustUcb Exponential.
Local Open Scope R_scope.

Lemma weighted_geometric_sum q offset n : q <> 1 ->
  sum_f_R0 (fun k => (INR k + offset) * (q ^ k * (1 - q))) n
  = q / (1 - q) + offset - q ^ S n * (INR (S n) + offset + q / (1 - q)).
Proof.
  intros Q. induction n as [|n IH]; [cbn; field; lra|].
  rewrite tech5, IH, (S_INR (S n)). cbn [pow]. field. lra.
Qed.

(** With q = r * r, the factor n * r^n stays bounded, and the other r^n vanishes. *)
Lemma geometric_tail q c : 0 < q < 1 -> 0 <= c -> Un_cv (fun n => q ^ n * (INR n + c)) 0.
Proof.
  intros Q C e E. pose proof (sqrt_pos q).
  assert (Square : sqrt q * sqrt q = q) by (apply sqrt_sqrt; lra).
  set (r := sqrt q) in *. assert (R : 0 < r < 1) by (clearbody r; split; nra).
  assert (Bounded : forall n, 0 < r ^ n /\ r ^ n * (INR n * (1 - r) + 1) <= 1).
  { induction n as [|n [? ?]]; [cbn; lra|]. rewrite S_INR. cbn [pow]. pose proof (pos_INR n).
    assert (r * (INR n * (1 - r) + 2 - r) <= INR n * (1 - r) + 1).
    { assert (0 <= (INR n + 1) * (1 - r) ^ 2) by (apply Rmult_le_pos, pow2_ge_0; lra). lra. }
    split; nra. }
  set (most := 1 / (1 - r) + c). assert (1 <= 1 / (1 - r)) by (apply le_div; lra).
  destruct (pow_lt_1_zero r) with (y := e / most) as [N Small];
    [rewrite Rabs_pos_eq; lra | apply Rdiv_lt_0_compat; unfold most; lra |].
  exists N. intros n Late%Small. destruct (Bounded n) as [P B]. pose proof (pos_INR n).
  assert (0 <= INR n * (1 - r)) by nra. assert (r ^ n <= 1) by nra.
  assert (r ^ n * INR n <= 1 / (1 - r)) by (apply le_div; lra).
  assert (0 <= r ^ n * (INR n + c) <= most) by (unfold most; nra).
  assert (e / most * most = e) by (field; unfold most; lra).
  assert (0 < most) by (unfold most; lra).
  unfold R_dist. rewrite Rabs_pos_eq in Late by lra.
  rewrite Rminus_0_r, <- Square, Rpow_mult_distr, Rabs_pos_eq; nra.
Qed.

Section Trials.
  Variables mttf delta : R.
  Hypotheses (Mttf : 0 < mttf) (Delta : 0 < delta).
  Notation x := (delta / mttf).

  Lemma exp_beyond_line : 0 < x /\ 1 + x < exp x.
  Proof. pose proof (Rdiv_lt_0_compat _ _ Delta Mttf). split; [|apply exp_ineq1]; lra. Qed.

  Lemma printed_is_one_trial_more :
    printed_surrogate_mean mttf delta = surrogate_mean mttf delta + delta.
  Proof.
    unfold printed_surrogate_mean, surrogate_mean, failure_chance. rewrite exp_Ropp.
    pose proof exp_beyond_line. field. lra.
  Qed.

  Lemma mean_of_samples offset : 0 <= offset ->
    infinite_sum (fun k => delta * (INR k + offset) * chance_of_passing mttf delta k)
                 (surrogate_mean mttf delta + offset * delta).
  Proof.
    intros O e E. pose proof exp_beyond_line. pose proof (exp_opposite x).
    set (q := exp (- x)) in *.
    assert (Q : 0 < q < 1) by (split; [apply exp_pos | nra]).
    assert (Odds : 0 <= q / (1 - q)) by (apply le_div; lra).
    destruct (geometric_tail q (offset + q / (1 - q)) Q) with (eps := e / delta) as [N Small];
      [lra | now apply Rdiv_lt_0_compat |].
    exists N. intros n Late. specialize (Small (S n) (le_S _ _ Late)).
    rewrite (sum_eq _ (fun k => (INR k + offset) * (q ^ k * (1 - q)) * delta)).
    2: { intros k _. unfold chance_of_passing, failure_chance. fold q.
         replace (1 - (1 - q)) with q; ring. }
    rewrite <- scal_sum, weighted_geometric_sum by lra.
    replace (surrogate_mean mttf delta) with (delta * (q / (1 - q)))
      by (unfold surrogate_mean, q; rewrite exp_Ropp; field; lra).
    assert (e / delta * delta = e) by (field; lra). apply Rabs_def2 in Small. apply Rabs_def1; nra.
  Qed.

  Lemma both_means :
    infinite_sum (fun k => delta * INR k * chance_of_passing mttf delta k)
                 (surrogate_mean mttf delta) /\
    infinite_sum (fun k => delta * (INR k + 1) * chance_of_passing mttf delta k)
                 (printed_surrogate_mean mttf delta).
  Proof.
    pose proof (mean_of_samples 0 (Rle_refl 0)) as Ours.
    pose proof (mean_of_samples 1 Rle_0_1) as Printed.
    rewrite Rmult_0_l, Rplus_0_r in Ours.
    rewrite Rmult_1_l, <- printed_is_one_trial_more in Printed.
    split; [|easy]. eapply Un_cv_ext, Ours. intros n. apply sum_eq. intros. ring.
  Qed.

  Lemma surrogate_bounds : mttf - delta / 2 <= surrogate_mean mttf delta < mttf.
  Proof.
    destruct exp_beyond_line as [X Line]. pose proof (proj1 (exp_against_pade x) (Rlt_le _ _ X)).
    assert (E : x * mttf = delta) by (field; lra). unfold surrogate_mean. set (y := x) in *.
    clearbody y. subst delta. split; [apply le_div; nra|]. apply Rnot_le_lt. intros L%le_div; nra.
  Qed.
End Trials.

Lemma tends_to_the_mttf mean mttf :
  (forall delta, 0 < delta -> mttf - delta <= mean delta <= mttf + delta) ->
  limit1_in mean (fun delta => 0 < delta) mttf 0.
Proof.
  intros Near e E. exists e. split; [easy|]. intros delta [D%Near Small%Rabs_def2].
  apply Rabs_def1; lra.
Qed.
