(** Three means that say how much a worker's tally tells: its samples stay near the MJCT, its errors
    stay near what its exposure predicts, and that exposure grows. *)
From Tducb Require Export Tally.
Local Open Scope R_scope.

(** On average, a fraction of at least [least] shrinks exp (- E / MTTF) by a fixed factor. *)
Lemma exposure_of_a_large_task s w least : valid_settings s -> fits s w -> 0 < least ->
  exists rate, 0 < rate /\ forall fraction, least <= fraction ->
    luck_of w (fun l => exp (- time_worked (task_of fraction l) / mttf_of w)) (exp (- rate)).
Proof.
  intros (_ & _ & ? & ?) [Mjct Mttf Times Fit] Least. pose proof (variance_not_negative s) as V.
  set (mttf := mttf_of w) in *. set (mjct := mjct_of w) in *. set (v := relative_variance s) in *.
  assert (Slope : exists k, 0 < k /\ k <= 2 * least / mttf /\ k * ((1 + v) * mjct) <= 1).
  { exists (Rmin (2 * least / mttf) (1 / ((1 + v) * mjct))).
    split; [apply Rmin_glb_lt; apply Rdiv_lt_0_compat; nra | split; [apply Rmin_l|]].
    apply le_div; [nra | apply Rmin_r]. }
  destruct Slope as (k & K & Gentle & Small). exists (k * mjct / 4). split; [nra|].
  intros fraction Large.
  apply (mean_over_luck w _ (fun t => exp (- time_worked t / mttf))
          (fun d => (1 + exp (- 2 * d / mttf)) / 2));
    [lra | |].
  - intros d D.
    apply (mean_over_a_task mttf ltac:(lra)
            (fun t => (exp (- t / mttf) + exp ((t - 2 * d) / mttf)) / 2)
             (fun t => exp (- t / mttf)) d (fun t => exp (- time_worked t / mttf))); [easy | ..].
    + intros t _. split; [|split; [now auto_derive | now right]]. auto_derive; [easy|].
      unfold Rdiv, Rminus. lra.
    + cbn. replace (d - 2 * d) with (- d) by lra. lra.
    + replace (- 0 / mttf) with 0 by lra. replace (0 - 2 * d) with (- 2 * d) by lra. rewrite exp_0.
      lra.
  - apply (mean_below_parabola _ _ _ _ (1 - k * mjct / 2 + (k * mjct) ^ 2 / 4)
            (- k / 2 + k * k * mjct / 2)
             (k * k / 4) _ _ Times Fit); [nra | |].
    + intros time Time. rewrite Rmax_right by easy.
      assert (2 * least / mttf <= 2 * fraction / mttf)
        by (apply Rmult_le_compat_r; [apply Rlt_le, Rinv_0_lt_compat|]; lra).
      assert (Shorter : - 2 * (fraction * time) / mttf <= - (k * time)) by nra.
      apply Raux.exp_le in Shorter.
      pose proof (exp_below_parabola (- (k * time)) 0 ltac:(nra)) as Parabola.
      replace (2 * (1 - 0 / 3)) with 2 in Parabola by lra. fold mjct. lra.
    + pose proof (exp_ineq1_le (- (k * mjct / 4))).
      apply (Rmult_le_compat_l (k * mjct)) in Small; [|nra].
      fold mjct v. lra.
Qed.

Section Worker.
  Context {A : Type} (fraction : list A -> R) (luck_in : A -> luck).
  Context {next : tree A} {w : worker} {s : settings}.
  Hypotheses (Brings : brings next luck_in w) (Settings : valid_settings s) (Fits : fits s w).
  Notation seen := (tally_in fraction luck_in).
  Notation count past := (INR (length (samples (seen past)))).

  Let Laws past : is_law (next past) := proj1 (Brings past).
  Let Times := times_are_a_law _ _ Fits.

  Let Mttf : 0 < mttf_of w.
  Proof. destruct Settings as (_ & _ & _ & ?), Fits. lra. Qed.

  (** If [f] less [paid] starts at 0 and does not grow, then a bound on [paid] bounds its mean. *)
  Lemma mean_if_paid_for (f paid : list A -> R) jobs most : f [] = paid [] ->
    (forall past,
      next past (fun job => f (job :: past) - paid (job :: past)) (f past - paid past)) ->
    (forall past, length past = jobs -> paid past <= most) -> paths next jobs [] f most.
  Proof.
    intros Start Fair Most.
    apply (paths_monotone_at _ _ _ (fun past => most + 1 * (f past - paid past))).
    - apply (mean_below_line (paths_is_law _ Laws _ _) _ _ most 1 _ _
               (mean_along_paths next (fun past => f past - paid past) jobs Fair [])); intros; lra.
    - intros past ?%Most. lra.
  Qed.

  Variables (jobs : nat) (most : R).
  Hypothesis Most : forall past, length past = jobs -> count past <= most.

  Lemma samples_stay_near :
    paths next jobs []
      (fun past => (sum_of (fun x => x) (samples (seen past)) - count past * mjct_of w) ^ 2)
      (relative_variance s * mjct_of w ^ 2 * most).
  Proof.
    apply (mean_if_paid_for _ (fun past => relative_variance s * mjct_of w ^ 2 * count past));
      [cbn; lra | |].
    - intros past. cbn [tally_in]. real_case; [apply Laws; lra|].
      set (off := sum_of _ (samples (seen past)) - _). set (variance := relative_variance s * _).
      apply (mean_below_parabola s (mjct_of w) (time_in luck_in) _
              (off ^ 2 - variance * (count past + 1))
               (2 * off) 1 _ _ (Laws past) (times_in_fit _ Brings Mttf _ _ (times_fit _ _ Fits)));
        [lra | | unfold variance; lra].
      intros job _. cbn [with_task samples length sum_of task_of task_lasting duration].
      rewrite S_INR.
      right. unfold off, time_in. field. lra.
    - intros past ?%Most.
      apply Rmult_le_compat_l; auto using Rmult_le_pos, variance_not_negative, pow2_ge_0.
  Qed.

  Lemma errors_stay_near :
    paths next jobs []
      (fun past => (INR (error_count (seen past)) - exposure (seen past) / mttf_of w) ^ 2) most.
  Proof.
    apply (mean_if_paid_for _ (fun past => INR (error_count (seen past)))); [cbn; lra | |];
      intros past.
    - apply (keeps_its_mean fraction luck_in Brings Times Mttf
              (fun n e => (INR n - e / mttf_of w) ^ 2 - INR n)).
      intros n e _. rewrite S_INR. auto_derive; [easy | field; lra].
    - intros ?%Most. pose proof (le_INR _ _ (errors_within_samples fraction luck_in past)). lra.
  Qed.

  (** Of the first [t] jobs, [turns t] give the worker at least the fraction [least]. *)
  Definition takes_turns (turns : nat -> nat) (least : R) : Prop :=
    0 < least /\ turns O = O /\ forall past, let t := length past in
      turns (S t) = turns t \/ turns (S t) = S (turns t) /\ least <= fraction past.

  Lemma a_sample_each_turn turns least past :
    takes_turns turns least -> (turns (length past) <= length (samples (seen past)))%nat.
  Proof.
    intros (Least & Start & Step). induction past as [|job past IH]; cbn; [lia|].
    destruct (Step past) as [-> | [-> Large]]; real_case; cbn; lia || lra.
  Qed.

  Lemma exposure_grows_by_turns turns least : takes_turns turns least ->
    exists rate, 0 < rate /\ forall t,
      paths next t [] (fun past => exp (rate * INR (turns t) - exposure (seen past) / mttf_of w)) 1.
  Proof.
    intros (Least & Start & Step).
    destruct (exposure_of_a_large_task s w least Settings Fits Least) as (rate & Rate & Shrinks).
    exists rate. split; [easy|]. intros t.
    set (wealth past := exp (rate * INR (turns (length past)) - exposure (seen past) / mttf_of w)).
    apply (paths_monotone_at _ _ _ wealth); [|intros past <-; now right].
    replace 1 with (wealth []) by (unfold wealth; cbn; rewrite Start, <- exp_0; f_equal; cbn; lra).
    apply mean_along_paths. intros past. unfold wealth at 1. cbn [length].
    destruct (Step past) as [-> | [-> Large]].
    - apply (mean_below (Laws past)). intros job. apply Raux.exp_le.
      pose proof (exposure_grows fraction luck_in job past). pose proof (Rinv_0_lt_compat _ Mttf).
      nra.
    - apply (mean_after_a_job fraction luck_in Brings past
               (fun r => exp (rate * INR (S (turns (length past))) - exposure r / mttf_of w)));
               [lra | intros _].
      apply (mean_below_line (luck_is_law w Times Mttf) _ _ 0 (wealth past * exp rate) _ _
              (Shrinks _ Large));
        [apply Rlt_le, Rmult_lt_0_compat; apply exp_pos | intros l |]; unfold wealth;
        rewrite Rplus_0_l, <- !exp_plus, ?S_INR; apply Raux.exp_le; [|lra].
      cbn [with_task exposure]. lra.
  Qed.
End Worker.
