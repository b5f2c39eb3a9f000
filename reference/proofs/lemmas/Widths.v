(** How far the pessimistic indices of the sequential learner can be from the means, given what it
    has seen. Each bound holds for any [r] >= 1, and is near 1 / r after about r^2 tasks. *)
From Tducb Require Export MttfIndices.
Local Open Scope R_scope.

(** A square has a mean that is easy to follow, so it stands in for the number itself. *)
Lemma below_a_square r x : 0 < r -> 2 * x <= / r + r * x ^ 2.
Proof.
  intros R.
  assert (Square : 0 <= (r * x - 1) ^ 2 / r) by (apply Rdiv_le_0_compat; [apply pow2_ge_0 | easy]).
  replace (_ / r) with (/ r + r * x ^ 2 - 2 * x) in Square by (field; lra). lra.
Qed.

Lemma over_more x few many r : 0 < r -> 0 < few <= many -> x / many <= / r + r * (x / few) ^ 2.
Proof.
  intros R More. pose proof (below_a_square r (x / few) R). pose proof (Rinv_0_lt_compat _ R).
  pose proof (pow2_ge_0 (x / few)). assert (0 < / many <= / few)
    by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  assert (0 <= r * (x / few) ^ 2) by nra. set (square := r * _) in *. destruct (Rle_or_lt x 0); nra.
Qed.

Lemma mjct_upper_within s budget samples : mjct_min s <= mjct_max s ->
  mjct_min s <= sequential_mjct_upper s budget samples <= mjct_max s.
Proof.
  intros. destruct samples; unfold sequential_mjct_upper;
    [|real_case; [|now apply clamp_within]]; lra.
Qed.

Lemma mttf_lower_within s budget n e : mttf_min s <= mttf_max s ->
  mttf_min s <= sequential_mttf_lower s budget n e <= mttf_max s.
Proof. intros. unfold sequential_mttf_lower. real_case; [lra | now apply clamp_within]. Qed.

Section Mjct.
  Variables (s : settings) (mjct budget r m : R) (samples : list R).
  Hypotheses (Mjct : 0 < mjct_min s <= mjct) (Budget : 0 < budget <= 1) (Large : 1 <= r).
  Hypotheses (Most : mjct <= mjct_max s) (Many : 0 < m <= INR (length samples)).
  Notation v := (relative_variance s).
  Notation l := (mjct_level budget).
  Notation n := (INR (length samples)).

  Lemma relative_width_within : 0 <= relative_width v l n <= / r + (v + 1) * l * (r / m).
  Proof.
    destruct (level_spec _ Budget) as [L _]. pose proof (variance_not_negative s) as V.
    assert (N : 0 < / n <= / m) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
    assert (Each : 0 <= l / n <= l / m) by nra. assert (Spread : 0 <= v * l / n) by nra.
    pose proof (below_a_square r (sqrt (v * l / n)) ltac:(lra)) as Root.
    rewrite pow2_sqrt in Root by easy.
    pose proof (sqrt_pos (v * l / n)). unfold relative_width.
    replace (2 * l / (3 * n)) with (2 / 3 * (l / n)) by (field; lra).
    assert (r * v * (l / n) <= r * v * (l / m)) by (apply Rmult_le_compat_l; nra).
    assert (l / m <= r * (l / m)) by nra. lra.
  Qed.

  Lemma mjct_width : Rmax 0 (sequential_mjct_upper s budget samples - mjct)
    <= mjct_max s * (/ r + (v + 1) * l * (r / m))
       + (/ r + r * ((sum_of (fun x => x) samples - n * mjct) / m) ^ 2).
  Proof.
    pose proof relative_width_within as [W Within].
    apply (Rmult_le_compat_l (mjct_max s)) in Within; [|lra].
    set (total := sum_of _ _).
    pose proof (over_more (total - n * mjct) m n r ltac:(lra) Many) as Off.
    replace ((total - n * mjct) / n) with (total / n - mjct) in Off by (field; lra).
    assert (0 <= / r + r * ((total - n * mjct) / m) ^ 2).
    { pose proof (Rinv_0_lt_compat r). pose proof (pow2_ge_0 ((total - n * mjct) / m)). nra. }
    set (off := / r + r * _) in *. set (w := relative_width _ _ _) in *.
    enough (sequential_mjct_upper s budget samples - mjct <= mjct_max s * w + off)
      by (apply Rmax_lub; nra).
    unfold sequential_mjct_upper. fold w total. destruct samples; [cbn in Many; lra|].
    set (mean := total / _) in *. real_case; [nra|].
    assert (Ratio : mean / (1 - w) * (1 - w) = mean) by (field; lra). set (ratio := mean / _) in *.
    clearbody off w ratio mean. clear Within. extremes; nra.
  Qed.
End Mjct.

Section Mttf.
  Variables (s : settings) (mttf budget r few e : R) (n : nat).
  Hypotheses (Mttf : 0 < mttf_min s <= mttf) (Most : mttf <= mttf_max s) (Budget : 0 < budget <= 1).
  Hypotheses (Large : 1 <= r) (Exposed : 0 < few <= e / mttf).
  Notation x := (e / mttf).
  Notation c := (mttf_level s budget (INR n) e).

  Definition steady_level := ln (2 / budget) + 2 * mttf_max s / mttf + 2 * ln r.

  Lemma steady_level_not_negative : 0 <= steady_level.
  Proof.
    pose proof (ln_not_negative _ Large).
    pose proof (ln_not_negative _ (Rlt_le _ _ (goal_above_one _ Budget))).
    assert (0 <= 2 * mttf_max s / mttf) by (apply le_div; lra). unfold steady_level. lra.
  Qed.

  Lemma some_exposure : 0 < e.
  Proof. destruct Exposed as [? ?%le_div]; nra. Qed.

  Lemma mttf_level_within : INR n <= 2 * x -> c <= steady_level + x / r ^ 2.
  Proof.
    intros Few. pose proof some_exposure as E. pose proof (pos_INR n).
    unfold mttf_level, stirling_factor, steady_level.
    assert (Y : 0 < e / mttf_max s <= x).
    { split; [apply Rdiv_lt_0_compat | apply Rmult_le_compat_l, Rinv_le_contravar]; lra. }
    assert (Z : 0 < mttf_max s / e) by (apply Rdiv_lt_0_compat; lra).
    pose proof (ln_not_negative (1 + 5 * INR n) ltac:(lra)).
    assert (Square : 0 < / r ^ 2 <= 1).
    { split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_le_contravar]; nra. }
    pose proof (ln_below_tangent (1 + e / mttf_max s) (r ^ 2) ltac:(lra) ltac:(nra)) as Long.
    rewrite ln_pow in Long by lra. cbn [INR] in Long.
    assert (e / mttf_max s / r ^ 2 <= x / r ^ 2) by (apply Rmult_le_compat_r; lra).
    enough (INR n * ln (1 + mttf_max s / e) <= 2 * mttf_max s / mttf) by lra.
    replace (2 * mttf_max s / mttf) with (2 * x * (mttf_max s / e)) by (field; lra).
    apply Rmult_le_compat; [easy | apply ln_not_negative; lra | easy |].
    pose proof (ln_below_tangent (1 + mttf_max s / e) 1). rewrite ln_1 in *. lra.
  Qed.

  Lemma mttf_width : Rmax 0 (mttf - sequential_mttf_lower s budget (INR n) e)
    <= mttf * (4 / r + r * ((INR n - x) / few) ^ 2 + 2 * r * (steady_level / few)).
  Proof.
    pose proof some_exposure as E. pose proof (pos_INR n) as N. assert (R : 0 < r) by lra.
    pose proof (over_more (INR n - x) few x r R Exposed) as Off. pose proof (Rinv_0_lt_compat _ R).
    assert (Level : 0 <= r * (steady_level / x) <= r * (steady_level / few)).
    { pose proof steady_level_not_negative. split; [apply Rmult_le_pos, Rdiv_le_0_compat; lra|].
      apply Rmult_le_compat_l, Rmult_le_compat_l, Rinv_le_contravar; lra. }
    assert (0 <= r * ((INR n - x) / few) ^ 2) by (apply Rmult_le_pos, pow2_ge_0; lra).
    set (part := 4 / r + _ + _). assert (Part : 0 <= part) by (unfold part; lra).
    apply Rmax_lub; [nra|]. destruct (Rle_or_lt (INR n) (2 * x)) as [Few | Many].
    2: { assert (1 <= (INR n - x) / x) by (apply le_div; lra).
         assert (1 <= part) by (unfold part; lra).
         pose proof (mttf_lower_within s budget (INR n) e). clearbody part. nra. }
    pose proof (mttf_level_within Few) as Within.
    assert (C : 0 < c) by (apply (mttf_level_positive s mttf); lra).
    unfold sequential_mttf_lower. real_case; [lra|]. set (level := c) in *. clearbody level.
    assert (Root : sqrt (2 * level * INR n) <= x / r + r * level).
    { apply Rsqr_incr_0_var; [|assert (0 <= x / r) by (apply le_div; lra); nra].
      rewrite Rsqr_sqrt by nra. apply Rle_trans with (4 * (x / r) * (r * level)).
      - replace (4 * _ * _) with (2 * level * (2 * x)) by (field; lra).
        apply Rmult_le_compat_l; lra.
      - pose proof (pow2_ge_0 (x / r - r * level)). unfold Rsqr. lra. }
    pose proof (sqrt_pos (2 * level * INR n)). set (most := INR n + _ + _).
    assert (Near : most <= (1 + part) * x).
    { apply Rle_trans with ((1 + ((INR n - x) / x + 3 / r + 2 * (r * (steady_level / x)))) * x);
        [|apply Rmult_le_compat_r; unfold part; lra].
      replace (_ * x) with (INR n + x / r + 2 * (r * (steady_level + x / r ^ 2))) by (field; lra).
      apply (Rmult_le_compat_l r) in Within; [|lra].
      assert (level <= r * level) by (clear - C Large; nra).
      unfold most. lra. }
    assert (Positive : 0 < most) by (unfold most; lra). clearbody part most.
    enough (Low : mttf * (1 - part) <= e / most) by (clear - Low Part Mttf Most; extremes; nra).
    apply le_div; [easy|]. replace e with (mttf * x) at 1 by (field; lra). rewrite Rmult_assoc.
    apply Rmult_le_compat_l; [lra|]. assert (X : 0 < x) by lra. clear - Near Positive Part X.
    set (y := x) in *. destruct (Rle_or_lt part 1); [|nra]. assert (0 <= part * part * y) by nra.
    nra.
  Qed.
End Mttf.
