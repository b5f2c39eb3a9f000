(** From the widths of the indices to the deficit, and from there to Theorems 2 and 3. *)
From Tducb Require Export Regret FastPayments Capacities.
Local Open Scope R_scope.

Lemma sum_over_winners truth f most :
  (forall i, is_worker truth i -> wins truth i -> Q2R (f i) <= most) ->
  Q2R (over_winners truth f) <= number_of_winners truth * most.
Proof.
  setoid_rewrite <- in_workers. unfold number_of_winners, over_winners.
  induction (workers truth) as [|i rest IH]; intros Each; [cbn; rewrite Q2R_zero; lra|].
  rewrite !sum_cons, !Q2R_plus. specialize (IH (fun j J => Each j (or_intror J))).
  destruct (less_spec 0 (share (td_ucb truth) i)) as [W%(Each i (in_eq _ _)) | _];
    rewrite ?Q2R_zero, ?RMicromega.Q2R_1; lra.
Qed.

Lemma winners_not_negative truth : 0 <= number_of_winners truth.
Proof. apply real_not_negative, sum_not_negative. intros i _. now destruct (less _ _). Qed.

Lemma level_positive x : / 2 < ln (Rmax x 2).
Proof. eapply Rlt_le_trans; [apply ln_lt_2 | apply ln_le]. extremes; lra. Qed.

(** The step of the sum of 1 / sqrt t, which is at most 2 * sqrt T. *)
Lemma root_step level n : 0 <= level -> 0 <= n ->
  2 * sqrt (n * level) + sqrt (level / (n + 1)) <= 2 * sqrt ((n + 1) * level).
Proof.
  intros L N. rewrite sqrt_div_alt, !sqrt_mult by lra. pose proof (sqrt_pos level).
  assert (0 < sqrt (n + 1)) by (apply sqrt_lt_R0; lra). pose proof (sqrt_sqrt n N).
  assert (sqrt (n + 1) * sqrt (n + 1) = n + 1) by (apply sqrt_sqrt; lra).
  assert (1 / sqrt (n + 1) <= 2 * (sqrt (n + 1) - sqrt n))
    by (apply div_le; pose proof (pow2_ge_0 (sqrt (n + 1) - sqrt n)); lra).
  unfold Rdiv in *. nra.
Qed.

Section Converging.
  Variables (s : settings) (c slack : R) (truth : auction) (estimates : nat -> list Q) (T : nat).
  Hypotheses (Settings : valid_settings s) (V : valid truth) (C : 0 <= c) (Long : (2 <= T)%nat).
  Hypothesis Converges : converges s c slack truth estimates T.
  Notation K := (deficit_factor s c truth).
  Notation rounding := (number_of_winners truth * slack).

  Lemma factor_not_negative : 0 <= K.
  Proof.
    destruct (losses_positive s Settings). pose proof (winners_not_negative truth).
    unfold deficit_factor. apply Rmult_le_pos; nra.
  Qed.

  Lemma level_of_horizon t : (t <= T)%nat -> 0 < ln (Rmax (INR t) 2) <= ln (INR T).
  Proof.
    intros Early%le_INR. pose proof (le_INR _ _ Long : 1 + 1 <= _).
    pose proof (level_positive (INR t)).
    split; [lra | apply ln_le; extremes; lra].
  Qed.

  Lemma deficit_shrinks t : (1 <= t <= T)%nat ->
    Q2R (deficit truth (estimates t)) <= K * sqrt (ln (INR T) / INR t) + rounding.
  Proof.
    intros Job. destruct (losses_positive s Settings). set (root := sqrt _).
    assert (Root : c * sqrt (ln (Rmax (INR t) 2) / INR t) <= c * root).
    { apply Rmult_le_compat_l, sqrt_le_1_alt, Rmult_le_compat_r;
        [easy | | now apply level_of_horizon].
      apply Rlt_le, Rinv_0_lt_compat, lt_0_INR. lia. }
    eapply Rle_trans;
      [apply (sum_over_winners _ _ ((loss_per_mjct s + loss_per_mttf s) * (c * root) + slack))
      | unfold deficit_factor; lra].
    intros i I W.
    destruct (proj2 (Converges t Job) i I W) as (mjct & mttf & known & M & ? & B & B' & ?).
    pose proof (capacity_loss s known mjct mttf Settings M B B'). rewrite Q2R_minus. nra.
  Qed.

  Lemma optimal_from t : rounding < Q2R (separation truth) -> (1 <= t <= T)%nat ->
    K ^ 2 * ln (INR T) / (Q2R (separation truth) - rounding) ^ 2 <= INR t ->
    picks_the_optimal_set truth (estimates t).
  Proof.
    intros Room Job Late%div_le; [|nra]. apply small_deficit_picks; [easy | now apply Converges |].
    apply Rle_Qle, (Rle_trans _ _ _ (deficit_shrinks t Job)).
    assert (0 < INR t) by (apply lt_0_INR; lia). pose proof (level_of_horizon T (le_n T)).
    assert (Square : 0 <= ln (INR T) / INR t) by (apply le_div; lra). apply sqrt_sqrt in Square.
    set (root := sqrt _) in *. set (room := Q2R (separation truth) - rounding) in *.
    enough (K * root <= room) by (unfold room in *; lra).
    apply Rsqr_incr_0_var; [|unfold room; lra].
    replace (Rsqr (K * root)) with (K ^ 2 * (root * root)) by (unfold Rsqr; ring).
    rewrite Square. unfold Rdiv, Rsqr. rewrite <- Rmult_assoc. apply div_le; lra.
  Qed.

  Lemma regret_up_to n : (n <= T)%nat -> Q2R (total_regret truth estimates n)
    <= Q2R (ceiling truth - floor truth) * (2 * K * sqrt (INR n * ln (INR T)) + rounding * INR n).
  Proof.
    assert (Range : 0 <= Q2R (ceiling truth - floor truth))
      by (apply real_not_negative; destruct (floor_in_range _ V); Lqa.lra).
    unfold total_regret. induction n as [|n IH]; intros Early.
    - cbn. rewrite Rmult_0_l, sqrt_0, Q2R_zero. lra.
    - rewrite seq_S, (Qeq_eqR _ _ (sum_permutation _ _ _ (Permutation_app_comm _ _))).
      cbn [app Nat.add]. rewrite sum_cons, Q2R_plus. assert (Job : (1 <= S n <= T)%nat) by lia.
      pose proof (Qle_Rle _ _ (regret_within_deficit _ _ V (proj1 (Converges _ Job)))) as One.
      rewrite Q2R_mult in One. pose proof (deficit_shrinks _ Job) as Deficit. rewrite S_INR in *.
      destruct (level_of_horizon T (le_n T)). assert (Level : 0 <= ln (INR T)) by lra.
      pose proof (Rmult_le_compat_l _ _ _ factor_not_negative (root_step _ _ Level (pos_INR n)))
        as Step.
      apply (Rmult_le_compat_l _ _ _ Range) in Step, Deficit. lapply IH; [lra | lia].
  Qed.
End Converging.
