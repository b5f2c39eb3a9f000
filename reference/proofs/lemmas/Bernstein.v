(** The sequential learner's upper index of MJCT rarely misses. Each doubling of the number of
    samples has a supermartingale that is large at a miss, and Ville's inequality bounds their
    sum. *)
From Tducb Require Export Ville.
Local Open Scope R_scope.

(** With the rate 1 / (2/3 + r), the exponent reaches the level wherever the samples fall short by
    the width. *)
Lemma exponent_at_a_miss v l n m short : 0 <= v -> 0 < l -> 0 < n <= m -> m <= 2 * n ->
  n * relative_width v l n <= short ->
  let rate := / (2 / 3 + sqrt (m * v / (2 * l))) in
  l <= rate * short - n * (rate * rate / (2 * (1 - rate / 3)) * v).
Proof.
  intros V L N M Miss. unfold relative_width in Miss.
  assert (R2 : 0 <= m * v / (2 * l)) by (apply le_div; nra).
  assert (S2 : 0 <= v * l / n) by (apply le_div; nra).
  pose proof (sqrt_pos (m * v / (2 * l))) as R. apply sqrt_sqrt in R2.
  set (r := sqrt (m * v / _)) in *.
  assert (Square : 2 * l * (r * r) = m * v) by (rewrite R2; field; lra).
  assert (Root : l * r <= n * sqrt (v * l / n)).
  { apply le_root; [lra | easy |]. replace (n * n * (v * l / n)) with (l * (n * v)) by (field; lra).
    replace (l * r * (l * r)) with (l * (m * v / 2)) by (rewrite <- Square; field).
    apply Rmult_le_compat_l; nra. }
  replace (n * _) with (2 * (n * sqrt (v * l / n)) + 2 * l / 3) in Miss by (field; lra).
  assert (Drift : n * v / (2 * (1 / 3 + r)) <= l * r) by (apply div_le; nra).
  cbv zeta.
  replace (_ - _) with ((short - n * v / (2 * (1 / 3 + r))) / (2 / 3 + r)) by (field; lra).
  apply le_div; lra.
Qed.

Section Worker.
  Context {A : Type}.
  Variables (next : tree A) (works : list A -> bool) (time : A -> R) (s : settings) (mjct : R).
  Hypothesis Mjct : 0 < mjct <= mjct_max s.
  Hypothesis Model : forall past, is_distribution (next past) /\
    (works past = true -> fits_the_model s mjct time (next past)).
  Notation v := (relative_variance s).
  Notation count past := (INR (length (samples_in works time past))).

  Lemma variance_not_negative : 0 <= v.
  Proof. unfold relative_variance. pose proof (exp_ineq1_le (sigma s * sigma s)). nra. Qed.

  (** By how many times their mean the samples fall short of it, in all. *)
  Let short past := count past - fold_right Rplus 0 (samples_in works time past) / mjct.
  Let drift rate := rate * rate / (2 * (1 - rate / 3)).
  Let wealth_at rate past := exp (rate * short past - count past * (drift rate * v)).

  Lemma one_sample rate jobs :
    0 < rate < 3 -> is_distribution jobs -> fits_the_model s mjct time jobs ->
    expected (fun job => exp (rate * (1 - time job / mjct))) jobs <= exp (drift rate * v).
  Proof.
    intros Rate D (Sure & Mean & Variance). eapply Rle_trans; [|apply exp_ineq1_le].
    assert (0 <= drift rate) by (apply le_div; nra).
    assert (0 <= drift rate / mjct ^ 2) by (apply le_div; nra). eapply Rle_trans.
    - apply (expected_below_line _ _
               (fun job => - rate / mjct * time job + drift rate / mjct ^ 2 * (time job - mjct) ^ 2)
               (1 + rate) 1 _ D Sure).
      intros job Time. assert (0 <= time job / mjct) by (apply le_div; lra).
      eapply Rle_trans; [apply (exp_below_parabola _ rate); nra|]. right. unfold drift. field. lra.
    - rewrite expected_plus, !expected_scaled, Mean.
      replace (1 + drift rate * v)
        with (1 + rate + (- rate / mjct * mjct + drift rate / mjct ^ 2 * (v * mjct ^ 2)))
        by (field; lra).
      apply (Rmult_le_compat_l (drift rate / mjct ^ 2)) in Variance; lra.
  Qed.

  Lemma wealth_is_fair rate : 0 < rate < 3 -> supermartingale next (wealth_at rate).
  Proof.
    intros Rate past. destruct (Model past) as [D Fits]. pose proof (exp_pos (- (drift rate * v))).
    assert (W : 0 < wealth_at rate past) by apply exp_pos. split; [easy | split; [lra|]].
    unfold wealth_at at 1, short. cbn [samples_in]. destruct (works past).
    2: now apply Req_le, expected_constant.
    eapply Rle_trans.
    - apply (expected_below_line _ _ (fun job => exp (rate * (1 - time job / mjct)))
               0 (wealth_at rate past * exp (- (drift rate * v))) _ D (surely_true _)).
      intros job _. unfold wealth_at, short. cbn [length fold_right].
      rewrite S_INR, Rplus_0_l, <- !exp_plus. apply Raux.exp_le. lra.
    - pose proof (one_sample rate _ Rate D (Fits eq_refl)) as One.
      rewrite Rplus_0_l, Rmult_assoc. pose proof (exp_opposite (drift rate * v)).
      rewrite <- Rmult_1_r. apply Rmult_le_compat_l; nra.
  Qed.

  Variable budget : R.
  Hypothesis Budget : 0 < budget <= 1.
  Notation l := (mjct_level budget).

  Lemma level_spec : 0 < l /\ exp l = 4 * IZR sample_doublings / budget.
  Proof.
    assert (2 <= 4 * IZR sample_doublings / budget) by (apply le_div; unfold sample_doublings; lra).
    split; [rewrite <- ln_1; apply ln_increasing | apply exp_ln]; lra.
  Qed.

  Let misses past := negb (mjct <=? sequential_mjct_upper s budget (samples_in works time past)).

  Lemma short_at_a_miss past : misses past = true ->
    1 <= count past /\ count past * relative_width v l (count past) <= short past.
  Proof.
    unfold misses, short, sequential_mjct_upper. destruct (samples_in works time past) as [|x rest].
    { real_case; [easy | lra]. }
    assert (N : 1 <= INR (length (x :: rest))) by (apply (le_INR 1); cbn; lia).
    set (n := INR _) in *. set (w := relative_width _ _ _). set (total := fold_right _ _ _).
    destruct (at_most_spec 1 w); real_case; try easy; try lra. intros _. split; [easy|].
    assert (Low : total / n / (1 - w) <= mjct) by (revert H0; extremes; lra).
    rewrite !div_le in Low by lra.
    enough (total / mjct <= n * (1 - w)) by lra. apply div_le; lra.
  Qed.

  Lemma mixture doublings : exists wealth, supermartingale next wealth /\
    wealth [] = INR doublings /\
    forall past, misses past = true -> count past < 2 ^ doublings -> exp l <= wealth past.
  Proof.
    induction doublings as [|k (earlier & Fair & Start & Rich)].
    - exists (fun _ => 0). split; [|split; [easy | intros past ?%short_at_a_miss; cbn; lra]].
      intros past. rewrite expected_constant by apply Model. split; [apply Model | lra].
    - set (rate := / (2 / 3 + sqrt (2 ^ S k * v / (2 * l)))).
      assert (Rate : 0 < rate < 3).
      { pose proof (sqrt_pos (2 ^ S k * v / (2 * l))). split; [apply Rinv_0_lt_compat; lra|].
        rewrite <- (Rinv_inv 3). apply Rinv_lt_contravar; lra. }
      exists (fun past => earlier past + wealth_at rate past). split; [|split].
      + now apply supermartingale_plus, wealth_is_fair.
      + rewrite Start, S_INR, <- exp_0. unfold wealth_at, short. cbn. do 2 f_equal. lra.
      + intros past Miss Few. destruct (Fair past) as (_ & ? & _).
        assert (0 < wealth_at rate past) by apply exp_pos.
        destruct (Rlt_or_le (count past) (2 ^ k)) as [?%Rich | Many]; [lra | easy |].
        apply short_at_a_miss in Miss as [N Miss]. enough (exp l <= wealth_at rate past) by lra.
        apply Raux.exp_le, exponent_at_a_miss;
          [apply variance_not_negative | apply level_spec | lra | cbn; lra | easy].
  Qed.

  Lemma upper_index_rarely_misses jobs : (Z.of_nat jobs < job_limit)%Z ->
    chance_ever next misses jobs [] <= budget / 4.
  Proof.
    intros Few. destruct (mixture (Z.to_nat sample_doublings)) as (wealth & Fair & Start & Rich).
    eapply Rle_trans; [apply (ville_for_event _ _ _ (exp l) jobs Fair (exp_pos l))|].
    - intros past Short Miss. apply (Rich _ Miss).
      assert (length (samples_in works time past) <= length past)%nat.
      { clear. induction past; cbn; [|destruct (works past); cbn]; lia. }
      rewrite INR_IZR_INZ, pow_IZR. apply IZR_lt, (Z.lt_le_trans _ job_limit); [lia | easy].
    - rewrite Start, (proj2 level_spec), INR_IZR_INZ, Z2Nat.id by easy. right.
      unfold sample_doublings. field. lra.
  Qed.
End Worker.
