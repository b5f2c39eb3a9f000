(** Bernstein's maximal inequality, for every number of samples at once. Each doubling of that
    number has a supermartingale that is large where the sum is too high, and Ville's inequality
    bounds their sum. *)
From Tducb Require Export RealChanceLaws Ville.
Local Open Scope R_scope.

(** With the rate 1 / (2/3 + r), the exponent reaches the level wherever the mean of the terms
    reaches the width. *)
Lemma exponent_at_a_miss v l n m total : 0 <= v -> 0 < l -> 0 < n <= m -> m <= 2 * n ->
  n * relative_width v l n <= total ->
  let rate := / (2 / 3 + sqrt (m * v / (2 * l))) in
  l <= rate * total - n * (rate * rate / (2 * (1 - rate / 3)) * v).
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
  replace (_ - _) with ((total - n * v / (2 * (1 / 3 + r))) / (2 / 3 + r)) by (field; lra).
  apply le_div; lra.
Qed.

Section Terms.
  Context {A : Type}.
  Variables (next : tree A) (works : list A -> bool) (time : A -> R) (term : R -> R) (v l : R).
  Hypotheses (Variance : 0 <= v) (Level : 0 < l) (Laws : forall past, is_law (next past)).

  (** Each term is at most 1, has a mean of at most 0, and a mean square of at most [v]. *)
  Hypothesis Terms : forall past, works past = true ->
    almost_surely (next past) (fun job => term (time job) <= 1) /\
    next past (fun job => term (time job)) 0 /\ next past (fun job => term (time job) ^ 2) v.

  Notation count past := (INR (length (samples_in works time past))).
  Notation total past := (sum_of term (samples_in works time past)).
  Let drift rate := rate * rate / (2 * (1 - rate / 3)).
  Let wealth_at rate past := exp (rate * total past - count past * (drift rate * v)).

  Lemma one_sample rate past : 0 < rate < 3 -> works past = true ->
    next past (fun job => exp (rate * term (time job))) (exp (drift rate * v)).
  Proof.
    intros Rate (Sure & Mean & Square)%Terms. assert (0 <= drift rate) by (apply le_div; nra).
    apply (Sure _ (fun job => 1 + (rate * term (time job) + drift rate * term (time job) ^ 2))).
    - apply (mean_of_multiple _ (Laws past) rate) in Mean; [|lra].
      apply (mean_of_multiple _ (Laws past) (drift rate)) in Square; [|easy].
      pose proof (exp_ineq1_le (drift rate * v)).
      apply (mean_below_line (Laws past) _ _ 1 1 _ _
              (mean_of_sum _ (Laws past) _ _ _ _ Mean Square));
        intros; lra.
    - intros job Small. eapply Rle_trans; [apply (exp_below_parabola _ rate); nra|].
      right. unfold drift. field. lra.
  Qed.

  Lemma wealth_is_fair rate : 0 < rate < 3 -> supermartingale next (wealth_at rate).
  Proof.
    intros Rate past. pose proof (exp_pos (- (drift rate * v))).
    assert (W : 0 < wealth_at rate past) by apply exp_pos. split; [easy | split; [lra|]].
    unfold wealth_at at 1. cbn [samples_in]. destruct (works past) eqn:Works.
    2: apply Laws, Rle_refl.
    apply (mean_below_line (Laws past) _ _ 0 (wealth_at rate past * exp (- (drift rate * v))) _ _
             (one_sample rate past Rate Works)).
    - nra.
    - intros job. unfold wealth_at. cbn [length sum_of].
      rewrite S_INR, Rplus_0_l, <- !exp_plus. apply Raux.exp_le. lra.
    - pose proof (exp_opposite (drift rate * v)). nra.
  Qed.

  Let too_high past :=
    1 <= count past /\ count past * relative_width v l (count past) <= total past.

  Lemma mixture doublings : exists wealth, supermartingale next wealth /\
    wealth [] = INR doublings /\
    forall past, too_high past -> count past < 2 ^ doublings -> exp l <= wealth past.
  Proof.
    induction doublings as [|k (earlier & Fair & Start & Rich)].
    - exists (fun _ => 0). split; [|split; [easy | intros past []; cbn; lra]].
      intros past. split; [easy | split; [|apply Laws]; lra].
    - set (rate := / (2 / 3 + sqrt (2 ^ S k * v / (2 * l)))).
      assert (Rate : 0 < rate < 3).
      { pose proof (sqrt_pos (2 ^ S k * v / (2 * l))). split; [apply Rinv_0_lt_compat; lra|].
        rewrite <- (Rinv_inv 3). apply Rinv_lt_contravar; lra. }
      exists (fun past => earlier past + wealth_at rate past). split; [|split].
      + now apply supermartingale_plus, wealth_is_fair.
      + rewrite Start, S_INR, <- exp_0. unfold wealth_at. cbn. do 2 f_equal. lra.
      + intros past Miss Few. destruct (Fair past) as (_ & ? & _).
        assert (0 < wealth_at rate past) by apply exp_pos.
        destruct (Rlt_or_le (count past) (2 ^ k)) as [?%Rich | Many]; [lra | easy |].
        destruct Miss as [N Miss]. enough (exp l <= wealth_at rate past) by lra.
        apply Raux.exp_le, exponent_at_a_miss; [easy | easy | lra | cbn; lra | easy].
  Qed.

  Lemma bernstein (event : list A -> Prop) jobs : (Z.of_nat jobs < job_limit)%Z ->
    (forall past, event past -> too_high past) ->
    chance_at_most (paths next jobs []) (ever event) (IZR sample_doublings / exp l).
  Proof.
    intros Few High.
    destruct (mixture (Z.to_nat sample_doublings)) as (wealth & Fair & Start & Rich).
    apply (ville_for_event _ _ _ (exp l) jobs _ Fair (exp_pos l)).
    - intros past Short Miss%High. apply (Rich _ Miss).
      assert (length (samples_in works time past) <= length past)%nat.
      { clear. induction past; cbn; [|destruct (works past); cbn]; lia. }
      rewrite INR_IZR_INZ, pow_IZR. apply IZR_lt, (Z.lt_le_trans _ job_limit); [lia | easy].
    - rewrite Start, INR_IZR_INZ, Z2Nat.id by easy. lra.
  Qed.
End Terms.
