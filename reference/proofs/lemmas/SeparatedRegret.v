(** The expected regret of a separated run: its explorations, and what the learnt capacities lack in
    the other jobs. *)
From Tducb Require Export SeparatedRun CubeRoots Convergence Coverage.
Local Open Scope R_scope.

Lemma sum_of_reversed {A} (f : A -> R) items : sum_of f (rev items) = sum_of f items.
Proof.
  assert (Last : forall x first, sum_of f (first ++ x :: nil) = f x + sum_of f first)
    by (induction first; cbn; lra).
  induction items; cbn; [|rewrite Last]; lra.
Qed.

Section Platform.
  Variable p : platform.
  Hypothesis Valid : valid_platform p.
  Notation s := (terms p).
  Notation a := (costs p).
  Notation n := (size (costs p)).
  Notation explored := (explored (first_jobs p)).
  Notation range := (Q2R (ceiling a - floor a)).

  Let Settings := terms_are_valid _ Valid.
  Let Means t : is_law (fates p t) := paths_is_law _ (next_job_is_law p Valid) _ _.

  Lemma range_not_negative : 0 <= range.
  Proof.
    apply real_not_negative. destruct (floor_in_range _ (costs_are_valid _ Valid)). Lqa.lra.
  Qed.

  Lemma slack_not_negative : 0 <= slack p.
  Proof. pose proof (rounding_is_down _ Valid 1). lra. Qed.

  (** * Each worker gets its turns *)

  Lemma a_sample_each_exploration i past :
    (Z.of_nat (length (samples (tallies p past i))) <= explored (length past))%Z.
  Proof.
    induction past as [|job past IH]; [apply explored_within|]. cbn [tallies length].
    pose proof (explored_step (first_jobs p) (length past)). unfold shown_on.
    destruct (Z.ltb_spec (explored (length past)) (explored (S (length past)))); real_case;
      cbn [with_task samples length]; lia || lra.
  Qed.

  Lemma each_worker_takes_turns i : is_worker a i ->
    takes_turns (shown p i) (turns_of (first_jobs p) n i) (Rmin (starting_capacity s - slack p) 1).
  Proof.
    intros I. pose proof (rounding_is_fine _ Valid).
    split; [extremes; lra | split; [now apply no_turn_at_first|]]. intros past t.
    destruct (turns_step (first_jobs p) n i I t) as [? | (? & Explores%Z.ltb_lt & Turn)];
      [now left | right].
    split; [easy|]. unfold shown, shown_on, outcome_on. fold t. rewrite Explores.
    rewrite (Qeq_eqR _ _
              (share_of_the_first (auction_on p _) i _ (valid_auction_on p Valid _) I Turn)).
    rewrite real_min, capacity_on by easy. cbn [demand auction_on with_capacities].
    rewrite (Qeq_eqR _ _ (one_unit_a_job _ Valid)), RMicromega.Q2R_1. apply Rle_min_compat_r.
    eapply Rle_trans; [|apply (rounded_capacity p Valid)]. apply Rplus_le_compat_r.
    pose proof (indices_in_range p Valid i (tallies p past i)).
    apply capacity_monotone; [easy | |]; destruct Settings as (_ & _ & ?); lra.
  Qed.

  Lemma a_turn_each_round i t : is_worker a i ->
    IZR (explored t) + 1 <= INR n * (INR (turns_of (first_jobs p) n i t) + 1).
  Proof.
    intros I. pose proof (turns_spec (first_jobs p) n i I t). unfold is_worker in I.
    rewrite !INR_IZR_INZ, <- !plus_IZR, <- mult_IZR. apply IZR_le. cbv zeta in *. lia.
  Qed.

  (** * What the capacities lack *)

  Definition lack (i : nat) (past : fate) : R :=
    Rmax 0 (capacity_for s (mjct_of (crew p i)) (mttf_of (crew p i))
            - pessimistic_capacity s (indices_of p i (tallies p past i))).

  Definition rate (t : nat) : R := (1 + ln (cube_root (S t))) / cube_root (S t).

  Lemma one_capacity_converges i : is_worker a i ->
    exists c, 0 <= c /\ forall t, fates p t (lack i) (c * rate t).
  Proof.
    intros I. pose proof (next_job_brings p Valid i I) as Brings.
    pose proof (crew_fits _ Valid i) as Fits.
    pose proof (budget_in_range _ (error_in_range _ Valid) i) as Budget.
    pose proof (each_worker_takes_turns i I) as Turns.
    assert (Rounds : forall past,
              INR (length (samples (tally_in (shown p i) (luck_of_worker i) past)))
              <= INR n * (INR (turns_of (first_jobs p) n i (length past)) + 1)).
    { intros past. rewrite <- tallies_of_one_worker, INR_IZR_INZ.
      pose proof (a_turn_each_round i (length past) I).
      pose proof (IZR_le _ _ (a_sample_each_exploration i past)). lra. }
    destruct (mjct_closes _ _ Brings Settings Fits _ _ _ _ Budget Turns (pos_INR n) Rounds) as
      (c & C & Mjct).
    destruct (mttf_closes _ _ Brings Settings Fits _ _ _ _ Budget Turns (pos_INR n) Rounds) as
      (d & D & Mttf).
    destruct (losses_positive s Settings) as [A%Rlt_le B%Rlt_le].
    exists (loss_per_mjct s * c + loss_per_mttf s * d). split; [nra|]. intros t.
    destruct (cube_root_within (S t) (S t)) as [Root _]; [lia|].
    pose proof (Rle_trans _ _ _ (explored_at_least (first_jobs p) t)
                 (a_turn_each_round i t I)) as Enough.
    apply (mean_monotone _ (Means t) _ _ _ _
             (mean_of_sum _ (Means t) _ _ _ _
                (mean_of_multiple _ (Means t) _ _ _ A (Mjct t _ Root Enough))
                (mean_of_multiple _ (Means t) _ _ _ B (Mttf t _ Root Enough))));
      [intros past | unfold rate; lra].
    rewrite <- tallies_of_one_worker. pose proof (indices_in_range p Valid i (tallies p past i)).
    apply Rmax_lub; [auto using Rplus_le_le_0_compat, Rmult_le_pos, Rmax_l|].
    apply capacity_loss_of_any_indices; [easy | ..]; destruct Settings as (_ & _ & ?), Fits;
      unfold indices_of in *; lra.
  Qed.

  Lemma capacities_converge ids : incl ids (workers a) -> exists c, 0 <= c /\ forall t,
    fates p t (fun past => sum_of (fun i => lack i past) ids) (c * rate t).
  Proof.
    induction ids as [|i ids IH].
    - exists 0. split; [lra|]. intros t. apply (mean_below (Means t)). cbn. intros. lra.
    - intros [I%in_workers (d & D & Rest)%IH]%incl_cons_inv.
      destruct (one_capacity_converges i I) as (c & C & One).
      exists (c + d). split; [lra|]. intros t. rewrite Rmult_plus_distr_r.
      now apply (mean_of_sum _ (Means t)).
  Qed.

  (** * One job *)

  Lemma regret_of_a_job best past : within_true_capacities p best ->
    job_regret best (job_after p past)
    <= range * (IZR (explored (S (length past))) - IZR (explored (length past)))
       + cost_of_rounding p + range * sum_of (fun i => lack i past) (workers a).
  Proof.
    intros [Total Best]. pose proof range_not_negative as Range. pose proof slack_not_negative.
    pose proof (one_unit_a_job _ Valid) as One. rewrite <- One in Total.
    pose proof (valid_auction_on p Valid (tallies p past)) as V.
    assert (Shares : forall i, is_worker a i -> (0 <= best i)%Q)
      by (intros i I; apply Rle_Qle; rewrite Q2R_zero; now apply Best).
    assert (Lack : 0 <= sum_of (fun i => lack i past) (workers a)).
    { clear. induction (workers a); cbn [sum_of];
        [lra | apply Rplus_le_le_0_compat; [apply Rmax_l | easy]]. }
    assert (Rounding : 0 <= cost_of_rounding p)
      by (apply Rmult_le_pos, Rmult_le_pos; auto using pos_INR).
    apply (Rmult_le_pos _ _ Range) in Lack.
    pose proof (explored_step (first_jobs p) (length past)) as Step.
    pose proof (outcome_on_is_feasible p Valid (tallies p past) (length past)) as Feasible.
    unfold job_regret, job_after, outcome_on in *. cbn [fst snd]. rewrite <- minus_IZR.
    destruct (Z.ltb_spec (explored (length past)) (explored (S (length past)))).
    - replace (_ - _)%Z with 1%Z by lia. apply Rmax_lub; [lra|].
      apply Rle_trans with range; [apply Qle_Rle | lra].
      destruct (social_cost_in_range _ best V Shares Total) as [Least _].
      destruct (social_cost_in_range _ _ V (fun i I => proj1 (proj1 Feasible i I))
                  (feasible_within_demand _ _ Feasible)) as [_ Most].
      cbn [demand floor ceiling auction_on with_capacities] in Least, Most.
      rewrite One in Least, Most. Lqa.lra.
    - replace (_ - _)%Z with 0%Z by lia. apply Rmax_lub; [lra|].
      apply (Rle_trans _ _ _ (Qle_Rle _ _ (dearer_by_what_is_cut _ best V Shares Total))).
      rewrite Q2R_mult, Rmult_0_r, Rplus_0_l. unfold cost_of_rounding.
      rewrite <- Rmult_plus_distr_l.
      apply (Rmult_le_compat_l range); [easy|]. change (workers (auction_on _ _)) with (workers a).
      rewrite <- (seq_length n 0). fold (workers a). generalize (fun i => proj1 (in_workers a i)).
      clear - Best Valid.
      induction (workers a) as [|i rest IH]; intros Inside; [cbn; rewrite Q2R_zero; lra|].
      assert (I : is_worker a i) by auto with datatypes.
      lapply IH; [clear IH | auto with datatypes].
      cbn [length sum_of].
      rewrite sum_cons, S_INR, Q2R_plus, Q2R_minus, real_min, capacity_on by easy.
      pose proof (Best i I). pose proof (rounded_capacity p Valid i (tallies p past i)).
      cbv zeta in *.
      unfold lack at 2. extremes; lra.
  Qed.

  (** * All jobs *)

  Lemma regret_adds_up best (bound : nat -> R) T : 0 <= bound O ->
    (forall t, (t < T)%nat ->
      fates p t (fun past => job_regret best (job_after p past)) (bound (S t) - bound t)) ->
    fates p T (run_regret p best) (bound T).
  Proof.
    intros Start Each.
    apply (mean_monotone _ (Means T) _ (fun f => sum_of (job_regret best) (jobs_in p f)) (bound T));
      [| intros f; unfold run_regret; rewrite cleared_job_by_job, sum_of_reversed; lra | lra].
    induction T as [|T IH]; [easy|].
    replace (bound (S T)) with (bound (S T) - bound T + bound T) by lra.
    rewrite <- (Nat.add_1_r T) at 1.
    apply (paths_in_two_parts _ (next_job_is_law p Valid) T 1 _ _ _ _
             (mean_of_sum _ (Means T) _ _ _ _ (Each T (le_n _)) (IH ltac:(auto)))).
    intros past _. apply (paths_below _ (next_job_is_law p Valid)). intros [|job [|]]; try easy.
    now right.
  Qed.

  Lemma regret_grows_slowly : exists k, 0 <= k /\ forall T best, (2 <= T)%nat ->
    within_true_capacities p best ->
    fates p T (run_regret p best)
      (k * Rpower (INR T) (2 / 3) * ln (INR T) + cost_of_rounding p * INR T).
  Proof.
    destruct (capacities_converge (workers a) (incl_refl _)) as (c & C & Converges).
    pose proof range_not_negative as Range. set (first := IZR (Z.abs (first_jobs p))).
    assert (First : 0 <= first) by apply IZR_le, Z.abs_nonneg.
    exists (range * (2 * (first + 3) + 9 / 2 * c)). split; [nra|]. intros T best Long Best.
    assert (Log : / 2 <= ln (INR T)).
    { apply (Rle_trans _ _ _ (Rlt_le _ _ ln_lt_2)), ln_le. apply le_INR in Long. cbn in Long. lra. }
    set (bound t := range * (IZR (explored t) + 9 / 2 * c * ln (INR T) * cube_root t ^ 2)
          + cost_of_rounding p * INR t).
    apply (mean_monotone _ (Means T) _ (run_regret p best) (bound T));
      [apply regret_adds_up | intros; lra |].
    - unfold bound.
      replace (explored 0) with 0%Z by (pose proof (explored_within (first_jobs p) 0); lia). cbn.
      lra.
    - intros t Early. eapply paths_monotone_at.
      + apply (mean_below_line (Means t) _ _
                (range * (IZR (explored (S t)) - IZR (explored t)) + cost_of_rounding p)
                 range _ _ (Converges t) Range (fun past => Rle_refl _)).
        destruct (cube_root_within (S t) T) as [Root Most]; [lia|].
        assert (Rate :
                 rate t <= 3 * ln (INR T) * (3 / 2 * (cube_root (S t) ^ 2 - cube_root t ^ 2))).
        { pose proof (ln_not_negative _ Root). pose proof (ln_le (cube_root (S t)) (INR T)).
          apply Rmult_le_compat; [| apply Rlt_le, Rinv_0_lt_compat | | apply cube_root_step]; lra. }
        apply (Rmult_le_compat_l _ _ _ C), (Rmult_le_compat_l _ _ _ Range) in Rate. unfold bound.
        rewrite S_INR. lra.
      + intros past <-. now apply regret_of_a_job.
    - rewrite two_thirds by lia. destruct (cube_root_within T T) as [Root _]; [lia|].
      assert (Few : IZR (explored T) <= (first + 3) * cube_root T ^ 2 * (2 * ln (INR T))).
      { apply (Rle_trans _ _ _ (explored_at_most _ T)). fold first.
        assert (1 <= cube_root T ^ 2) by nra.
        set (square := _ ^ 2) in *. assert (first + 1 + 2 * square <= (first + 3) * square) by nra.
        nra. }
      apply (Rmult_le_compat_l _ _ _ Range) in Few. unfold bound. lra.
  Qed.

  Lemma regret_per_job_vanishes margin : 0 < margin -> exists start, forall T best,
    (start <= T)%nat -> within_true_capacities p best ->
    fates p T (fun f => run_regret p best f / INR T) (cost_of_rounding p + margin).
  Proof.
    intros Margin. destruct regret_grows_slowly as (k & K & Slowly).
    destruct (rate_is_sublinear k margin K Margin) as [start Late]. exists start.
    intros T best [Long Small]%Late Best.
    assert (Jobs : 0 < INR T) by (apply lt_0_INR; lia).
    apply (mean_below_line (Means T) _ _ 0 (/ INR T) _ _ (Slowly T best Long Best));
      [now apply Rlt_le, Rinv_0_lt_compat | intros; lra |].
    rewrite Rplus_0_l, Rmult_comm. apply div_le; lra.
  Qed.
End Platform.
