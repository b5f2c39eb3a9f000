(** Robust UCB on workers who always take their mean. Its indices then bracket the MJCT strictly,
    with no appeal to chance. *)
From Tducb Require Export Rates.
Local Open Scope R_scope.

(** Only the first x^2 * L / u samples are cut. *)
Lemma truncated_sum_of_equal moment level x n : 0 < moment -> 0 < level -> 0 < x ->
  let total := truncated_sum moment level (repeat x n) in
  0 <= total <= x * INR n /\ x * (INR n - x * x * level / moment) <= total.
Proof.
  intros U L X. assert (0 <= x * x * level / moment) by (apply le_div; nra).
  induction n as [|n IH]; [cbn; nra|]. cbn [repeat truncated_sum length] in *.
  rewrite repeat_length, S_INR. real_case; [lra|].
  assert (INR n + 1 <= x * x * level / moment).
  { apply le_div; [easy|]. apply Rlt_le in H0. rewrite div_le in H0; lra. }
  nra.
Qed.

Lemma bounds_of_equal low high moment job x n : 0 < x -> low <= x <= high -> x * x <= moment ->
  let b := robust_bounds low high moment job (repeat x n) in
  brackets b x /\ (x < high -> x < upper b) /\
  (n <> O -> width b <= 8 * sqrt (moment * confidence_level job / INR n)).
Proof.
  intros X Range U. unfold robust_bounds, brackets, width. rewrite repeat_length.
  destruct n as [|n]; [now cbn|]. assert (N : 0 < INR (S n)) by (apply lt_0_INR; lia).
  assert (L : 0 < confidence_level job)
    by (pose proof (level_positive (IZR job)); unfold confidence_level; lra).
  assert (Moment : 0 < moment) by nra.
  destruct (truncated_sum_of_equal moment _ x (S n) Moment L X) as [Total Cut].
  set (total := truncated_sum _ _ _) in *. set (level := confidence_level job) in *.
  cbn [repeat lower upper]. set (count := INR (S n)) in *. clearbody total level count.
  assert (Mean : 0 <= total / count <= x) by (split; [apply le_div | apply div_le]; lra).
  assert (Spread : 0 < level / count) by now apply Rdiv_lt_0_compat.
  assert (Bias : x - total / count <= 1 * sqrt (moment * level / count)).
  { assert (B : x - x * (x * x / moment) * (level / count) <= total / count).
    { apply le_div; [easy|]. eapply Rle_trans; [|exact Cut]. right. field. lra. }
    assert (x * x / moment <= 1) by (apply div_le; lra).
    assert (x - total / count <= x * (level / count)) by (assert (0 < x * (level / count)); nra).
    apply le_root; [lra | nra |]. apply Rle_trans with (x * (x * (level / count))); [|nra].
    apply Rmult_le_compat; lra. }
  assert (0 < sqrt (moment * level / count)) by (apply sqrt_lt_R0; nra).
  set (root := sqrt _) in *. set (mean := total / count) in *. clear Cut. extremes; lra.
Qed.

Lemma bounds_within low high moment job samples : low <= high ->
  let b := robust_bounds low high moment job samples in
  low <= lower b <= high /\ low <= upper b <= high.
Proof. intros. destruct samples; [cbn; lra | split; now apply clamp_within]. Qed.

Section Run.
  Variables (s : settings) (down : R -> Q) (slack : R) (a : auction).
  Hypotheses (Settings : valid_settings s) (Down : rounds_down down slack) (V : valid a).

  Section AnyWorld.
    Variable w : world.
    Notation l := (robust_ucb s down w).

    Notation indices_for := (indices_for s down a w).

    Lemma indices_within t i :
      mjct_min s <= upper (of_mjct (indices_for t i)) <= mjct_max s /\
      mttf_min s <= lower (of_mttf (indices_for t i)) <= mttf_max s.
    Proof. split; apply bounds_within, Settings. Qed.

    Lemma learnt_capacity t i : is_worker a i ->
      let exact := pessimistic_capacity s (indices_for t i) in
      0 < Q2R (get (learnt_for l a t) i) <= exact /\
      exact - slack <= Q2R (get (learnt_for l a t) i).
    Proof.
      intros I. unfold learnt_for, workers. rewrite get_tabulated by easy. apply Down.
      pose proof (indices_within t i). apply capacity_positive; [easy | |];
        destruct Settings as (_ & _ & ?); fold (indices_for t i); lra.
    Qed.

    Lemma learnt_positive t i : is_worker a i -> (0 < get (learnt_for l a t) i)%Q.
    Proof. intros I. apply Rlt_Qlt. rewrite Q2R_zero. now apply learnt_capacity. Qed.

    Lemma one_learnt_each t : length (learnt_for l a t) = size a.
    Proof. unfold learnt_for, workers. now rewrite map_length, seq_length. Qed.

    Lemma valid_job_of_run t : valid (with_capacities a (learnt_for l a t)).
    Proof.
      apply valid_with_capacities; [easy | apply one_learnt_each|].
      intros. now apply Qlt_le_weak, learnt_positive.
    Qed.

    Lemma record_after t i : is_worker a i ->
      let x := share (td_ucb (with_capacities a (learnt_for l a (S t)))) i in
      known_after l a (S t) i
      = if less 0 x then learn s (known_after l a t i) (Q2R x) (w (Z.of_nat (S t)) i (Q2R x))
        else known_after l a t i.
    Proof.
      intros I x. unfold x, share.
      rewrite <- (share_of_place (workers a) _ 0 i); unfold workers; now rewrite ?seq_length.
    Qed.
  End AnyWorld.

  Variables (mjct : nat -> R) (errors : Z -> nat -> option R).
  Notation world := (steady mjct errors).
  Notation l := (robust_ucb s down world).

  (** There is one sample for each job that the worker has won. *)
  Lemma equal_samples t i : is_worker a i ->
    exists n, completions (known_after l a t i) = repeat (mjct i) n /\
      ((forall t, wins (with_capacities a (learnt_for l a t)) i) -> n = t).
  Proof.
    intros I. induction t as [|t (n & Equal & Count)]; [now exists O|].
    rewrite record_after by easy.
    destruct (less_spec 0 (share (td_ucb (with_capacities a (learnt_for l a (S t)))) i)) as [W | W].
    - exists (S n). split; [|auto]. apply Qlt_Rlt in W. rewrite Q2R_zero in W.
      cbn [learn completions steady duration repeat]. f_equal; [field; lra | easy].
    - exists n. split; [easy|]. intros Wins. now destruct (Qlt_not_le _ _ (Wins (S t))).
  Qed.

  Lemma moment_suffices x : 0 <= x <= mjct_max s -> x * x <= mjct_moment s.
  Proof.
    intros X. unfold mjct_moment. pose proof (exp_ineq1_le (sigma s * sigma s)).
    assert (1 <= exp (sigma s * sigma s)) by nra. assert (x * x <= mjct_max s * mjct_max s); nra.
  Qed.

  Lemma steady_indices t i : is_worker a i -> mjct_min s <= mjct i <= mjct_max s ->
    let b := of_mjct (indices_for s down a world t i) in
    brackets b (mjct i) /\ (mjct i < mjct_max s -> mjct i < upper b) /\
    ((1 <= t)%nat -> (forall t, wins (with_capacities a (learnt_for l a t)) i) ->
     width b <= 23 * sqrt (mjct_moment s) * sqrt (ln (Rmax (INR t) 2) / INR t)).
  Proof.
    intros I Range. destruct (equal_samples (pred t) i I) as (n & Equal & Count).
    destruct Settings as (_ & _ & Least & _). cbn [indices_for robust_indices of_mjct].
    rewrite Equal.
    destruct (bounds_of_equal (mjct_min s) (mjct_max s) (mjct_moment s) (Z.of_nat t) (mjct i) n)
      as (B & Strict & Width); [lra | easy | apply moment_suffices; lra |].
    do 2 (split; [easy|]). intros Job Wins%Count. replace t with (S n) in * by lia.
    unfold confidence_level in Width. rewrite <- INR_IZR_INZ in Width.
    pose proof (level_positive (INR (S n))) as Level. set (level := ln _) in *. clearbody level.
    assert (U : mjct_max s * mjct_max s <= mjct_moment s) by (apply moment_suffices; lra).
    rewrite S_INR, Rmult_assoc, <- sqrt_mult_alt by nra. pose proof (pos_INR n).
    assert (0 <= level / (INR n + 1)) by (apply le_div; lra).
    destruct n as [|n]; [apply le_root; unfold width; cbn; nra|].
    apply (Rle_trans _ _ _ (Width (Nat.neq_succ_0 n))).
    assert (N : 1 <= INR (S n)) by (apply (le_INR 1); lia).
    set (count := INR (S n)) in *. assert (Half : level / count <= 2 * (level / (count + 1))).
    { apply div_le; [lra|]. assert (level / (count + 1) * (count + 1) = level) by (field; lra). nra.
      }
    assert (Square : 0 <= mjct_moment s * (4 * level) / count) by (apply le_div; nra).
    apply sqrt_sqrt in Square. apply le_root; [lra | nra |].
    assert (0 <= mjct_moment s) by nra. nra.
  Qed.

  (** Where the MTTF is known, only the MJCT has to be learnt. *)
  Lemma steady_workers_converge horizon : mttf_min s = mttf_max s ->
    (forall i, is_worker a i -> mjct_min s <= mjct i <= mjct_max s /\
                                Q2R (capacity a i) = capacity_for s (mjct i) (mttf_min s)) ->
    converges s (23 * sqrt (mjct_moment s)) slack a (learnt_for l a) horizon.
  Proof.
    intros Known True. pose proof Settings as (Deadline & _ & Mjct & Mttf).
    assert (Point : forall t i, let b := of_mttf (indices_for s down a world t i) in
                                lower b = mttf_min s /\ upper b = mttf_min s).
    { intros t i. pose proof (bounds_within _ _ (mttf_moment s) (Z.of_nat t)
                                (failures (known_after l a (pred t) i)) (proj2 Mttf)) as B.
      cbn [indices_for robust_indices of_mttf] in *. lra. }
    assert (P : forall t, pessimistic a (learnt_for l a t)).
    { intros t. constructor; [apply one_learnt_each | | auto using learnt_positive]. intros i I.
      split; [now apply Qlt_le_weak, learnt_positive|]. destruct (True i I) as [Range E].
      apply Rle_Qle. rewrite E. eapply Rle_trans; [now apply learnt_capacity|].
      unfold pessimistic_capacity. rewrite (proj1 (Point t i)).
      pose proof (hazard_positive s Settings).
      apply Rmult_le_compat_l; [extremes; nra|].
      apply Rinv_le_contravar; [lra | now apply steady_indices]. }
    intros t Job. split; [easy|]. intros i I W. destruct (True i I) as [Range E], (Point t i).
    destruct (steady_indices t i I Range) as (B & _ & Width).
    exists (mjct i), (mttf_min s), (indices_for s down a world t i).
    repeat split; try lra; try apply B; [| |now apply learnt_capacity].
    - apply Width; [easy|]. intros. now apply winners_keep_winning.
    - apply Rle_trans with 0; [unfold width; lra|]. pose proof (sqrt_pos (mjct_moment s)).
      apply Rmult_le_pos; [lra | apply sqrt_pos].
  Qed.
End Run.
