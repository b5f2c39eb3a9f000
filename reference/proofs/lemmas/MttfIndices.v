(** The sequential learner's indices of MTTF rarely miss. The likelihood ratio M keeps its mean over
    a task of any length, and is large at a miss. *)
From Tducb Require Export Logarithms Tally.
Local Open Scope R_scope.

Lemma mttf_level_at_least s budget n e : 0 < mttf_max s -> 0 < e ->
  ln (2 / budget) <= mttf_level s budget (INR n) e.
Proof.
  intros B E. unfold mttf_level, stirling_factor. pose proof (pos_INR n).
  assert (Y : 0 < e / mttf_max s /\ 0 < mttf_max s / e) by auto using Rdiv_lt_0_compat.
  assert (Inverse : e / mttf_max s * (mttf_max s / e) = 1) by (field; lra).
  set (y := e / _) in *. set (z := _ / e) in *. pose proof (poly n z (proj2 Y)) as Power.
  assert (Positive : 0 < 1 + INR n * z) by nra.
  assert (Product : 1 + 5 * INR n <= ((1 + y) * (1 + INR n * z)) ^ 2).
  { assert (Mixed : y * (INR n * z) = INR n) by nra. assert (0 <= INR n * z) by nra.
    set (x := INR n * z) in *. rewrite <- Mixed. pose proof (pow2_ge_0 (y - x)).
    assert (0 <= y * x) by nra. nra. }
  apply (conj (A := 0 < 1 + 5 * INR n) ltac:(lra)), ln_le in Product.
  apply (conj Positive), ln_le in Power. rewrite ln_pow in Power by lra.
  rewrite ln_pow, ln_mult in Product by nra. cbn [INR] in Product. lra.
Qed.

(** How unlikely [n] errors are where [x] are expected. *)
Definition surprise (n x : R) : R := x - n - n * (ln x - ln n).

Lemma too_few_errors n x c : 0 <= n -> 0 < c -> n + sqrt (2 * c * n) + c <= x -> c <= surprise n x.
Proof.
  unfold surprise. pose proof (sqrt_pos (2 * c * n)) as Root. intros [N | <-] C Far; [|lra].
  assert (Square : sqrt (2 * c * n) * sqrt (2 * c * n) = 2 * c * n) by (apply sqrt_sqrt; nra).
  set (root := sqrt _) in *. set (near := n + root + c) in *.
  assert (Near : 0 < near <= n * exp (root / n)).
  { split; [unfold near; lra|]. eapply Rle_trans;
      [|apply Rmult_le_compat_l, (exp_ge_taylor _ 2), Rdiv_le_0_compat; lra].
    right. unfold near. replace c with (root * root / (2 * n)) at 1 by (rewrite Square; field; lra).
    cbn. field. lra. }
  pose proof (ln_below_tangent x near ltac:(lra) (proj1 Near)) as Tangent.
  assert (1 <= x / near) by (apply le_div; lra).
  assert (x / near * near = x) by (field; lra).
  apply ln_le in Near. rewrite ln_mult, ln_exp in Near by (easy || apply exp_pos).
  assert (n * (ln x - ln n) <= n * (root / n + x / near - 1)) by (apply Rmult_le_compat_l; lra).
  assert (n * (root / n) = root) by (field; lra). set (ratio := x / near) in *. unfold near in *.
  nra.
Qed.

Lemma too_many_errors n x c : 0 < c -> 0 < x <= n - sqrt (2 * c * n) -> c <= surprise n x.
Proof.
  intros C Far. pose proof (sqrt_pos (2 * c * n)). assert (N : 0 < n) by lra.
  assert (sqrt (2 * c * n) * sqrt (2 * c * n) = 2 * c * n) by (apply sqrt_sqrt; nra).
  assert (Part : 0 < x / n <= 1) by (split; [apply Rdiv_lt_0_compat | apply div_le]; lra).
  apply ln_below_parabola, (Rmult_le_compat_l n) in Part; [|lra]. rewrite ln_div in Part by lra.
  replace (n * (_ - _ / 2)) with (x - n - (n - x) ^ 2 / (2 * n)) in Part by (field; lra).
  enough (c <= (n - x) ^ 2 / (2 * n)) by (unfold surprise; lra). apply le_div; nra.
Qed.

Section Ratio.
  Variables (s : settings) (mttf budget : R).
  Hypotheses (Mttf : 0 < mttf) (Range : mttf_min s <= mttf <= mttf_max s).
  Hypothesis Budget : 0 < budget <= 1.
  Notation b := (mttf_max s).

  (** M = b N! exp(E / MTTF) MTTF^N / (E + b)^(N + 1). *)
  Definition ratio (n : nat) (e : R) : R :=
    exp (ln b + ln (INR (fact n)) + e / mttf + INR n * ln mttf - (INR n + 1) * ln (e + b)).

  Lemma slope_of_the_ratio n e :
    0 <= e -> is_derive (ratio n) e ((ratio n e - ratio (S n) e) / mttf).
  Proof.
    intros E. pose proof (pos_INR n). pose proof (INR_fact_lt_0 n).
    replace (ratio (S n) e)
      with (ratio n e * exp (ln (INR n + 1)) * exp (ln mttf) * exp (- ln (e + b))).
    - rewrite exp_Ropp, !exp_ln by lra. unfold ratio. auto_derive; [lra|]. unfold Rdiv, Rminus.
      field. lra.
    - unfold ratio. rewrite <- !exp_plus, fact_simpl, mult_INR, S_INR, ln_mult by lra. f_equal. lra.
  Qed.

  Lemma goal_above_one : 1 < 2 / budget.
  Proof. apply Rnot_le_lt. rewrite div_le; lra. Qed.

  Lemma mttf_level_positive n e : 0 < e -> 0 < mttf_level s budget (INR n) e.
  Proof.
    intros E. eapply Rlt_le_trans; [|apply mttf_level_at_least; lra].
    rewrite <- ln_1. apply ln_increasing, goal_above_one. lra.
  Qed.

  Lemma rich_if_surprised n e : 0 < e ->
    mttf_level s budget (INR n) e <= surprise (INR n) (e / mttf) -> 2 / budget <= ratio n e.
  Proof.
    intros E. unfold mttf_level, stirling_factor, surprise.
    pose proof goal_above_one. pose proof (stirling n).
    replace (1 + e / b) with ((e + b) / b) by (field; lra).
    replace (1 + b / e) with ((e + b) / e) by (field; lra).
    rewrite (ln_div e), !(ln_div (e + b)) by lra. intros Surprised.
    rewrite <- (exp_ln (2 / budget)) by lra. apply Raux.exp_le. lra.
  Qed.

  Lemma rich_at_a_miss n e :
    ~ sequential_mttf_lower s budget (INR n) e <= mttf
    <= sequential_mttf_upper s budget (INR n) e ->
    2 / budget <= ratio n e.
  Proof.
    unfold sequential_mttf_lower, sequential_mttf_upper.
    destruct (at_most_spec e 0) as [|E]; [lra|].
    pose proof (mttf_level_positive n e E) as C. pose proof (pos_INR n) as N.
    intros Miss. apply (rich_if_surprised n e E). set (c := mttf_level _ _ _ _) in *.
    pose proof (sqrt_pos (2 * c * INR n)).
    destruct (Rle_or_lt mttf (e / (INR n + sqrt (2 * c * INR n) + c))) as [High | Fine].
    - apply too_few_errors; try easy. rewrite le_div in * by lra. lra.
    - apply too_many_errors; [easy|]. split; [now apply Rdiv_lt_0_compat|]. revert Miss.
      real_case; [extremes; lra|]. intros Miss.
      assert (Low : e / (INR n - sqrt (2 * c * INR n)) <= mttf) by (revert Miss; extremes; lra).
      rewrite div_le in * by lra. lra.
  Qed.
End Ratio.

Lemma mttf_indices_rarely_miss {A} (next : tree A) luck_in fraction w s budget jobs :
  brings next luck_in w -> is_law (times w) -> 0 < mttf_of w ->
  mttf_min s <= mttf_of w <= mttf_max s ->
  0 < budget <= 1 ->
  let known past := sequential_indices s budget (tally_in fraction luck_in past) in
  chance_at_most (paths next jobs [])
    (ever (fun past => ~ brackets (of_mttf (known past)) (mttf_of w))) (budget / 2).
Proof.
  intros Brings Times Mttf Range Budget known. pose proof (goal_above_one _ Budget).
  set (seen := tally_in fraction luck_in).
  apply (ville_for_event _
           (fun past => ratio s (mttf_of w) (error_count (seen past)) (exposure (seen past)))
           _ (2 / budget)); [|lra|..].
  - intros past. split; [apply Brings | split; [apply Rlt_le, exp_pos|]].
    apply (keeps_its_mean fraction luck_in Brings Times Mttf (ratio s (mttf_of w))).
    intros. now apply slope_of_the_ratio.
  - intros past _. now apply rich_at_a_miss.
  - unfold ratio. cbn. rewrite ln_1, !Rplus_0_l. replace (_ - _) with 0 by lra. rewrite exp_0.
    right. field. lra.
Qed.
