(** The two instances that show what the paper's Theorems 2 and 3 need. *)
From Tducb Require Export Witnesses Steady.
From Coq Require Export Lra.
Local Open Scope R_scope.

Lemma third_wins a rest : valid a -> merit_order (bids a) = (0 :: 1 :: 2 :: rest)%nat ->
  (capacity a 0 + capacity a 1 < demand a)%Q -> (0 < capacity a 2)%Q -> wins a 2.
Proof.
  intros V Order ? ?. pose proof (td_ucb_fills a V) as F. rewrite Order in F.
  destruct F as (? & ? & ? & _). unfold wins. pose proof (capacity_not_negative a V 1).
  min_cases; Lqa.lra.
Qed.

(** * Exact cover *)

Lemma valid_exact_cover_settings sigma : valid_settings (exact_cover_settings sigma).
Proof. unfold valid_settings. cbn. lra. Qed.

Lemma deadline_binds s mjct mttf : deadline s = 30 -> epsilon s = 9 / 10 -> 25 <= mttf ->
  capacity_for s mjct mttf = 30 / mjct.
Proof.
  intros D E M. unfold capacity_for, capacity_bound. rewrite D, E, Rmin_left; [lra|].
  assert (L : ln (2 * 2 * 2) <= ln (1 / (1 - 9 / 10))) by (apply ln_le; lra).
  rewrite !ln_mult in L by lra. pose proof ln_lt_2. nra.
Qed.

Lemma exact_cover_third_wins sigma down slack errors t : rounds_down down slack ->
  let l := robust_ucb (exact_cover_settings sigma) down (steady (fun _ => 60) errors) in
  wins (with_capacities exact_cover (learnt_for l exact_cover t)) 2.
Proof.
  intros Down l. pose proof (valid_exact_cover_settings sigma) as S.
  assert (V : valid exact_cover) by evaluate.
  assert (Below :
    forall i, is_worker exact_cover i -> (get (learnt_for l exact_cover t) i < 1#2)%Q).
  { intros i I. apply Rlt_Qlt. eapply Rle_lt_trans; [now apply (learnt_capacity _ _ slack)|].
    destruct (steady_indices _ down exact_cover S (fun _ => 60) errors t i I) as (_ & Slow & _);
      [cbn; lra|]. lapply Slow; [intros ? | cbn; lra]. unfold pessimistic_capacity.
    rewrite deadline_binds; [|easy | easy | apply (indices_within _ _ _ S)].
    unfold Q2R. cbn [Qnum Qden]. apply Rnot_le_lt. rewrite le_div; lra. }
  apply (third_wins _ []); [now apply (valid_job_of_run _ _ slack) | easy | |].
  - apply (Qlt_le_trans _ ((1#2) + (1#2))); [|easy].
    apply Qplus_lt_le_compat; [|apply Qlt_le_weak]; apply Below; evaluate.
  - apply (learnt_positive _ _ slack); [easy | easy | evaluate].
Qed.

(** * A fixed delta *)

Lemma valid_long_trials_settings delta : valid_settings (long_trials_settings delta).
Proof. unfold valid_settings. cbn. lra. Qed.

Lemma hazard_bounds : 78 / 100 <= ln (1 / (1 - 55 / 100)) <= 8 / 10.
Proof.
  pose proof (exp_above_power 32 (- 78 / 3200)) as Low.
  pose proof (exp_above_power 256 (1 / 320)) as High.
  rewrite INR_IZR_INZ in Low, High. cbn [Z.of_nat Pos.of_succ_nat Pos.succ] in Low, High. split.
  - rewrite <- (ln_exp (78 / 100)). apply ln_le. split; [apply exp_pos|].
    replace (32 * _) with (- (78 / 100)) in Low by lra. pose proof (exp_opposite (78 / 100)).
    assert (45 / 100 <= exp (- (78 / 100))) by lra. apply le_div; nra.
  - rewrite <- (ln_exp (8 / 10)). apply ln_le. replace (256 * _) with (8 / 10) in High by lra. lra.
Qed.

Lemma surrogate_of_ten : 25 <= surrogate_mean 35 10 <= 305 / 10.
Proof.
  pose proof (exp_above_power 32 (1 / 112)) as E. pose proof (exp_below_pole (10 / 35)).
  replace (INR 32 * _) with (10 / 35) in E by (cbn; lra). split; [apply le_div | apply div_le]; lra.
Qed.

Section LongTrials.
  Variables (down : R -> Q) (delta : R).
  Hypothesis Down : rounds_down down (1 / 1000).
  Notation s := (long_trials_settings delta).
  Notation truth := (long_trials down delta).
  Let Settings := valid_long_trials_settings delta.

  Lemma true_capacity : (109#200 <= down (capacity_for s 50 35) <= 14#25)%Q.
  Proof.
    pose proof hazard_bounds. assert (C : 546 / 1000 <= capacity_for s 50 35 <= 56 / 100)
      by (unfold capacity_for, capacity_bound; cbn; extremes; lra).
    destruct (Down (capacity_for s 50 35)); [lra|].
    split; apply Rle_Qle; [unfold Q2R at 1 | unfold Q2R at 2]; cbn [Qnum Qden]; lra.
  Qed.

  Lemma valid_long_trials : valid truth.
  Proof.
    pose proof true_capacity. constructor; try easy; cbn [long_trials bids capacities repeat].
    - now repeat constructor.
    - repeat constructor; Lqa.lra.
  Qed.

  Lemma five_costs x : (social_cost truth x
    == 100 - 90 * x 0%nat - 80 * x 1%nat - 50 * x 2%nat - 40 * x 3%nat - 30 * x 4%nat)%Q.
  Proof. unfold social_cost, total_cost, bid. cbn -[Qplus Qminus Qmult]. ring. Qed.

  Lemma optimum_of_long_trials :
    ~ wins truth 2 /\ (1#20 <= separation truth /\
    social_cost truth (share (td_ucb truth)) <= 146#10)%Q.
  Proof.
    pose proof true_capacity as K. pose proof (td_ucb_fills _ valid_long_trials) as F.
    change (merit_order _) with [0; 1; 2; 3; 4]%nat in F. rewrite five_costs.
    unfold wins, separation, over_winners. change (workers truth) with [0; 1; 2; 3; 4]%nat.
    generalize dependent (share (td_ucb truth)). intros x.
    cbn [fills sum fold_right long_trials capacity capacities demand repeat get nth].
    set (k := down _) in *. clearbody k. intros (X0 & X1 & X2 & X3 & X4 & _).
    assert (x 0%nat == k)%Q by (clear - X0 K; min_cases; Lqa.lra). clear X0.
    assert (x 1%nat == 1 - k)%Q by (clear X2 X3 X4; min_cases; Lqa.lra). clear X1.
    assert (x 2%nat == 0 /\ x 3%nat == 0 /\ x 4%nat == 0)%Q by (min_cases; Lqa.lra). clear X2 X3 X4.
    repeat (compare_cases; try (exfalso; Lqa.lra)). Lqa.lra.
  Qed.

  Section AnyWorld.
    Variable w : world.
    Notation learnt t := (learnt_for (robust_ucb s down w) truth t).

    Lemma capacity_by_index t i most : is_worker truth i ->
      lower (of_mttf (indices_for s down truth w t i)) <= Q2R most * 125 / 2 ->
      (get (learnt t) i <= most)%Q.
    Proof.
      intros I Index. apply Rle_Qle.
      eapply Rle_trans; [apply (learnt_capacity _ _ _ _ Settings Down _ _ _ I)|].
      destruct (indices_within s down truth Settings w t i) as [Mjct Mttf].
      pose proof hazard_bounds.
      unfold pessimistic_capacity, capacity_for, capacity_bound.
      set (known := indices_for _ _ _ _ _ _) in *. clearbody known. cbn in *.
      apply div_le; [lra|]. replace (upper _) with 50 by lra. extremes; nra.
    Qed.

    (** If the two cheapest can take at most [most] each, the rest costs at least 50. *)
    Lemma dear_job t most : (most < 1#2)%Q ->
      (forall i, (i < 2)%nat ->
      lower (of_mttf (indices_for s down truth w t i)) <= Q2R most * 125 / 2) ->
      wins (with_capacities truth (learnt t)) 2 /\
      (50 - 70 * most <= social_cost truth (share (td_ucb (with_capacities truth (learnt t)))))%Q.
    Proof.
      intros Most Index.
      pose proof (valid_job_of_run _ _ _ _ Settings Down valid_long_trials w t) as V.
      assert (C0 : (get (learnt t) 0 <= most)%Q) by (apply capacity_by_index, Index; cbv; lia).
      assert (C1 : (get (learnt t) 1 <= most)%Q) by (apply capacity_by_index, Index; cbv; lia).
      assert (C2 : (0 < get (learnt t) 2)%Q)
        by (apply (learnt_positive _ _ _ _ Settings Down); cbv; lia).
      generalize dependent (learnt t). intros estimates V ? ? ?. split.
      - apply (third_wins _ [3; 4]%nat); try easy. unfold capacity.
        cbn [capacities demand with_capacities long_trials]. Lqa.lra.
      - pose proof (td_ucb_feasible _ V) as F. pose proof (feasible_within_demand _ _ F) as Total.
        rewrite five_costs. generalize dependent (share (td_ucb (with_capacities truth estimates))).
        intros x [F _] Total. cbn -[Qplus] in Total.
        assert (B : forall i, (i <? 5)%nat = true -> (0 <= x i <= get estimates i)%Q)
          by (intros i I%Nat.ltb_lt; now apply F).
        generalize (B 0%nat eq_refl), (B 1%nat eq_refl), (B 3%nat eq_refl), (B 4%nat eq_refl).
        Lqa.lra.
    Qed.
  End AnyWorld.

  Section TooLong.
    Variable errors : Z -> nat -> option R.
    Hypothesis Long : 20 < delta.
    Notation w := (steady (fun _ => 50) errors).

    Lemma floor_without_trials t i :
      failures (known_after (robust_ucb s down w) truth (pred t) i) = [] ->
      lower (of_mttf (indices_for s down truth w t i)) <= Q2R (2#5) * 125 / 2.
    Proof. cbn [indices_for robust_indices of_mttf]. intros ->. unfold Q2R. cbn. lra. Qed.

    (** A task within the starting capacity lasts at most 20. *)
    Lemma no_trial t i : is_worker truth i ->
      failures (known_after (robust_ucb s down w) truth t i) = [].
    Proof.
      intros I. induction t as [|t IH]; [easy|]. rewrite record_after by easy.
      destruct (less _ _); [|easy]. set (x := share _ i).
      assert (X : (x <= 2#5)%Q).
      { eapply Qle_trans, (capacity_by_index _ _ _ _ I (floor_without_trials (S t) i IH)).
        pose proof (valid_job_of_run _ _ _ _ Settings Down valid_long_trials w (S t)) as V.
        now apply (td_ucb_feasible _ V). }
      apply Qle_Rle in X. unfold Q2R at 2 in X. cbn [Qnum Qden] in X.
      cbn [learn failures steady duration Indices.delta long_trials_settings].
      real_case; [lra | easy].
    Qed.
  End TooLong.
End LongTrials.

Lemma dear_without_trials down delta errors t : rounds_down down (1 / 1000) -> 20 < delta ->
  let truth := long_trials down delta in
  let l := robust_ucb (long_trials_settings delta) down (steady (fun _ => 50) errors) in
  let learnt := with_capacities truth (learnt_for l truth t) in
  wins learnt 2 /\
  ((3#2) * social_cost truth (share (td_ucb truth)) <= social_cost truth (share (td_ucb learnt)))%Q.
Proof.
  intros Down Long. destruct (optimum_of_long_trials down delta Down) as (_ & _ & Optimum).
  destruct (dear_job down delta Down (steady (fun _ => 50) errors) t (2#5)); [easy | |].
  - intros i I. apply floor_without_trials, no_trial; try easy. unfold is_worker. cbn. lia.
  - cbv zeta. split; [easy | Lqa.lra].
Qed.

Lemma dear_with_bias down w t : rounds_down down (1 / 1000) ->
  let s := long_trials_settings 10 in let truth := long_trials down 10 in
  let estimates := learnt_for (robust_ucb s down w) truth t in
  (forall i, (i < 2)%nat ->
     lower (of_mttf (indices_for s down truth w t i)) <= surrogate_mean 35 10) ->
  wins (with_capacities truth estimates) 2 /\ (1 <= regret truth estimates)%Q.
Proof.
  cbv zeta. intros Down Index. destruct (optimum_of_long_trials down 10 Down) as (_ & _ & Optimum).
  destruct (dear_job down 10 Down w t (49#100)); [easy | |].
  - intros i I%Index. pose proof surrogate_of_ten. unfold Q2R. cbn [Qnum Qden]. lra.
  - split; [easy | unfold regret; Lqa.lra].
Qed.
