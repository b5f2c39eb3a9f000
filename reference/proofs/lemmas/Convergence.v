(** On average, the pessimistic indices of a worker who gets its turns close in on its means. *)
From Tducb Require Export Widths Moments.
Local Open Scope R_scope.

Section Worker.
  Context {A : Type} (fraction : list A -> R) (luck_in : A -> luck).
  Context {next : tree A} {w : worker} {s : settings}.
  Hypotheses (Brings : brings next luck_in w) (Settings : valid_settings s) (Fits : fits s w).
  Variables (budget least k : R) (turns : nat -> nat).
  Hypotheses (Budget : 0 < budget <= 1) (Turns : takes_turns fraction turns least) (K : 0 <= k).
  Notation seen := (tally_in fraction luck_in).
  Notation count past := (INR (length (samples (seen past)))).
  Notation known past := (sequential_indices s budget (seen past)).

  (** The worker has at most about [k] tasks for each of its turns. *)
  Hypothesis Rounds : forall past, count past <= k * (INR (turns (length past)) + 1).

  Let Means t : is_law (paths next t []) := paths_is_law _ (fun past => proj1 (Brings past)) _ _.

  (** After about r^2 / k turns, the mean of [gap] is at most about ln r / r. *)
  Definition closes (gap : list A -> R) : Prop := exists c, 0 <= c /\ forall t r,
    1 <= r -> r ^ 2 <= k * (INR (turns t) + 1) -> paths next t [] gap (c * ((1 + ln r) / r)).

  (** Before the first turn, any bound will do. *)
  Lemma closes_once_it_has_turns gap top c : 0 <= top -> (forall past, gap past <= top) -> 0 <= c ->
    (forall t r, let m := INR (turns t) in 1 <= r -> 0 < m -> r / m <= 2 * k / r ->
       (forall past, length past = t -> m <= count past <= 2 * k * m) ->
       paths next t [] gap (c * ((1 + ln r) / r))) -> closes gap.
  Proof.
    intros Top Bounded C Later. exists (c + top * k). split; [nra|]. intros t r R Enough.
    pose proof (ln_not_negative r R). assert (0 <= (1 + ln r) / r) by (apply le_div; lra).
    assert (0 <= top * k) by nra.
    destruct (Nat.eq_0_gt_0_cases (turns t)) as [None | Some%(le_INR 1)].
    - rewrite None in Enough. cbn [INR] in Enough. apply (mean_below (Means t)). intros past.
      assert (1 <= k * (1 + ln r) / r) by (apply le_div; nra). specialize (Bounded past).
      set (rate := (1 + ln r) / r) in *. assert (1 <= k * rate) by (unfold rate; lra).
      clearbody rate. nra.
    - cbn [INR] in Some.
      eapply (mean_monotone _ (Means t)); [apply (Later t r R) | intros; apply Rle_refl | nra].
      + lra.
      + apply le_div; [lra|]. replace (_ * r) with (r ^ 2 / INR (turns t)) by lra.
        apply div_le; nra.
      + intros past <-. split; [now apply le_INR, (a_sample_each_turn _ _ _ least)|].
        specialize (Rounds past). nra.
  Qed.

  Lemma mjct_closes : closes (fun past => Rmax 0 (upper (of_mjct (known past)) - mjct_of w)).
  Proof.
    destruct Settings as (_ & _ & Range & _), Fits as [Mjct _ _ _], (level_spec _ Budget) as [L _].
    pose proof (variance_not_negative s) as V.
    set (v := relative_variance s) in *. set (l := mjct_level budget) in *.
    set (slope := mjct_max s * ((v + 1) * l) + v * mjct_of w ^ 2 * (2 * k)).
    assert (Slope : 0 <= slope) by (apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra).
    apply (closes_once_it_has_turns _ (mjct_max s) (mjct_max s + 1 + slope * (2 * k)));
      [lra | | nra |].
    { intros past. pose proof (mjct_upper_within s budget (samples (seen past))). cbn.
      apply Rmax_lub; lra. }
    intros t r m R M Ratio Count. set (base := mjct_max s * (/ r + (v + 1) * l * (r / m)) + / r).
    eapply paths_monotone_at.
    - eapply (mean_below_line (Means t) _ _ base (r / m ^ 2));
        [apply (samples_stay_near fraction luck_in Brings Settings Fits t (2 * k * m));
         now apply Count
        | apply le_div; nra | intros past; apply Rle_refl |].
      apply Rle_trans with ((mjct_max s + 1) / r + slope * (r / m));
        [right; unfold base, slope, v; field; lra|].
      apply (Rmult_le_compat_l _ _ _ Slope) in Ratio.
      assert (0 <= (mjct_max s + 1 + slope * (2 * k)) * (ln r / r))
        by (apply Rmult_le_pos, Rdiv_le_0_compat; auto using ln_not_negative; nra). lra.
    - intros past [Many _]%Count. cbn [sequential_indices of_mjct upper].
      eapply Rle_trans; [apply (mjct_width s (mjct_of w) budget r m); lra|]. right.
      unfold base, v, l. field. lra.
  Qed.

  (** Either the exposure is at least [few], or the last term is large. *)
  Lemma mttf_width_at_any_exposure r few n e : 1 <= r -> 0 < few ->
    let mttf := mttf_of w in
    Rmax 0 (mttf - sequential_mttf_lower s budget (INR n) e)
    <= mttf * (4 / r + 2 * r * (steady_level s mttf budget r / few))
       + mttf * r / few ^ 2 * ((INR n - e / mttf) ^ 2 + 4 * exp (2 * few - e / mttf)).
  Proof.
    intros R Few mttf. destruct Settings as (_ & _ & _ & Range), Fits as [_ Mttf _ _].
    fold mttf in Mttf.
    assert (Weight : 0 < mttf * r / few ^ 2) by (apply Rdiv_lt_0_compat; nra).
    destruct (Rle_or_lt few (e / mttf)) as [Long | Short].
    - eapply Rle_trans; [apply (mttf_width s mttf budget r few); lra|].
      pose proof (Rmult_lt_0_compat _ _ Weight (exp_pos (2 * few - e / mttf))).
      replace (((INR n - e / mttf) / few) ^ 2) with ((INR n - e / mttf) ^ 2 / few ^ 2)
        by (field; lra). lra.
    - assert (Large : few ^ 2 <= (INR n - e / mttf) ^ 2 + 4 * exp (2 * few - e / mttf)).
      { pose proof (exp_above_power 2 (few / 2) ltac:(lra)).
        pose proof (pow2_ge_0 (INR n - e / mttf)).
        assert (exp (INR 2 * (few / 2)) <= exp (2 * few - e / mttf))
          by (apply Raux.exp_le; cbn; lra). lra. }
      apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Weight)) in Large.
      replace (_ * few ^ 2) with (mttf * r) in Large by (field; lra).
      assert (0 <= steady_level s mttf budget r / few)
        by (apply Rdiv_le_0_compat; [apply steady_level_not_negative|]; lra).
      assert (0 <= mttf * (4 / r + 2 * r * (steady_level s mttf budget r / few))).
      { pose proof (Rinv_0_lt_compat r). apply Rmult_le_pos; nra. }
      pose proof (mttf_lower_within s budget (INR n) e).
      assert (mttf <= mttf * r) by (clear - R Mttf Range; nra).
      apply Rmax_lub; lra.
  Qed.

  Lemma mttf_closes : closes (fun past => Rmax 0 (mttf_of w - lower (of_mttf (known past)))).
  Proof.
    destruct (exposure_grows_by_turns fraction luck_in Brings Settings Fits _ _ Turns) as
      (rate & Rate & Grows).
    pose proof Settings as (_ & _ & _ & Range). pose proof (mttf_in_range _ _ Fits) as Mttf.
    assert (Level : 0 <= steady_level s (mttf_of w) budget 1)
      by (apply steady_level_not_negative; lra).
    pose proof (Rinv_0_lt_compat _ Rate) as Inverse. set (mttf := mttf_of w) in *.
    set (slope := 4 * (steady_level s mttf budget 1 + 2) / rate + (2 * k + 4) * (2 / rate) ^ 2).
    assert (Slope : 0 <= slope) by (apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; lra).
    apply (closes_once_it_has_turns _ mttf (mttf * (4 + slope * (2 * k))));
      [lra | | apply Rmult_le_pos; nra |].
    { intros past.
      pose proof (mttf_lower_within s budget (INR (error_count (seen past)))
                   (exposure (seen past))).
      cbn. apply Rmax_lub; lra. }
    intros t r m R M Ratio Count. set (few := rate * m / 2).
    assert (Few : 0 < few) by (unfold few; nra).
    pose proof (errors_stay_near fraction luck_in Brings Settings Fits t (2 * k * m)
                 (fun past L => proj2 (Count past L))) as Near.
    assert (One : 4 * 1 <= 4 * m) by (apply Rmult_le_compat_l, (le_INR 1), INR_lt; [lra | exact M]).
    assert (Both := mean_of_sum _ (Means t) _ _ _ _ Near
                      (mean_monotone _ (Means t) _ _ _ _
                         (mean_of_multiple _ (Means t) 4 _ _ ltac:(lra) (Grows t))
                         (fun past => Rle_refl _) One)).
    apply (mean_below_line (Means t) _ _
            (mttf * (4 / r + 2 * r * (steady_level s mttf budget r / few)))
             (mttf * r / few ^ 2) _ _ Both); [apply le_div; nra | |].
    - intros past. fold m. replace (rate * m) with (2 * few) by (unfold few; lra).
      now apply mttf_width_at_any_exposure.
    - pose proof (ln_not_negative r R) as Log. assert (0 <= r / m) by (apply le_div; lra).
      apply Rle_trans with (mttf * (4 / r + (slope + 8 / rate * (ln r - 1)) * (r / m))).
      { right. unfold slope, few, steady_level. rewrite ln_1. set (prior := 2 * mttf_max s / mttf).
        field. lra. }
      rewrite Rmult_assoc. apply Rmult_le_compat_l; [lra|].
      assert (Part : 8 / rate <= slope).
      { assert (0 <= (2 * k + 4) * (2 / rate) ^ 2) by (apply Rmult_le_pos, pow2_ge_0; lra).
        assert (0 <= steady_level s mttf budget 1 / rate) by (apply le_div; lra). unfold slope.
        lra. }
      clearbody slope.
      assert ((slope + 8 / rate * (ln r - 1)) * (r / m) <= slope * (1 + ln r) * (2 * k / r))
        by (apply Rmult_le_compat; [| easy | | easy]; clear - Part Log Inverse; nra).
      assert (0 <= ln r / r) by (apply le_div; lra). lra.
  Qed.
End Worker.
