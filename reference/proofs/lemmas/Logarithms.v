(** Bounds on the logarithm, as far as Stirling's. *)
From Tducb Require Export Integrals.
Local Open Scope R_scope.

Lemma ln_below_tangent x y : 0 < x -> 0 < y -> ln x <= ln y + x / y - 1.
Proof.
  intros X Y. pose proof (exp_ineq1_le (ln (x / y))) as E.
  rewrite exp_ln, ln_div in E by auto using Rdiv_lt_0_compat. lra.
Qed.

Lemma ln_not_negative x : 1 <= x -> 0 <= ln x.
Proof. intros. rewrite <- ln_1. apply Exponential.ln_le. lra. Qed.

Lemma ln_below_parabola x : 0 < x <= 1 -> ln x <= (x - 1) - (x - 1) ^ 2 / 2.
Proof.
  intros X. set (f t := ln t - (t - 1) + (t - 1) ^ 2 / 2).
  enough (F : f x <= f 1) by (unfold f in F; rewrite ln_1 in F; lra).
  apply (rises f (fun t => (t - 1) ^ 2 / t)); [easy|]. intros t T.
  split; [unfold f; auto_derive; [|field]; lra
         | apply le_div; [|pose proof (pow2_ge_0 (t - 1))]; lra].
Qed.

(** Simpson's rule overestimates the integral of 1 / t. *)
Lemma ln_below_simpson x y :
  0 < x <= y -> ln y - ln x <= (y - x) / 6 * (1 / x + 8 / (x + y) + 1 / y).
Proof.
  intros X. set (f t := (t - x) / 6 * (1 / x + 8 / (x + t) + 1 / t) - ln t).
  enough (F : f x <= f y) by (unfold f in F; lra).
  apply (rises f (fun t => ((t - x) ^ 2 / (t * (x + t))) ^ 2 / (6 * x))); [easy|]. intros t T.
  split; [unfold f; auto_derive; [|field]; lra|]. apply Rdiv_le_0_compat; [apply pow2_ge_0 | lra].
Qed.

Lemma stirling n : INR n * ln (INR n) - INR n + ln (1 + 5 * INR n) / 2 <= ln (INR (fact n)).
Proof.
  induction n as [|n IH]; [cbn; rewrite Rmult_0_r, Rplus_0_r, ln_1; lra|].
  rewrite fact_simpl, mult_INR, ln_mult, S_INR by (apply INR_fact_lt_0 || apply lt_0_INR; lia).
  pose proof (pos_INR n) as N. set (x := INR n) in *.
  pose proof (ln_below_simpson (1 + 5 * x) (1 + 5 * (x + 1)) ltac:(lra)) as Root.
  destruct N as [N | Zero]; [|rewrite <- Zero, Rplus_0_l, ln_1 in *; lra].
  assert (One : 1 <= x) by (apply (le_INR 1), INR_lt; exact N).
  pose proof (ln_below_simpson x (x + 1) ltac:(lra)) as Power.
  apply (Rmult_le_compat_l x) in Power; [|lra].
  match type of Root with _ <= ?root => match type of Power with _ <= ?power =>
    enough (0 <= 1 - power - root / 2) by lra end end.
  replace (1 - _ - _)
    with ((100 * x ^ 3 + 140 * x ^ 2 - x - 65)
          / (12 * (2 * x + 1) * (x + 1) * (5 * x + 1) * (10 * x + 7) * (5 * x + 6)))
          by (field; lra).
  apply Rdiv_le_0_compat; [nra | repeat apply Rmult_lt_0_compat; lra].
Qed.
