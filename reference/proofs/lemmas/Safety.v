(** While the indices bracket the means, every task of a separated run is safe. *)
From Tducb Require Export Constraints SeparatedRun Coverage.
Local Open Scope R_scope.

Definition failure (t : task) : R := match failed_at t with Some _ => 1 | None => 0 end.

Lemma mean_of_failure mttf d k : 0 < mttf -> 0 <= d ->
  exponential mttf (fun error => k * failure (task_lasting d error)) (k * failure_chance mttf d).
Proof.
  intros Mttf D.
  apply (mean_over_a_task mttf Mttf (fun t => k * failure_chance mttf (d - t)) (fun _ => k) d
           (fun t => k * failure t)); [easy | | | rewrite Rminus_0_r; lra]; unfold failure_chance.
  - intros t _. split; [|split; [now auto_derive | cbn; lra]]. auto_derive; [easy|].
    unfold Rdiv, Rminus. lra.
  - replace (- ((d - d) / mttf)) with 0 by lra. rewrite exp_0. cbn. lra.
Qed.

Lemma safe_within_capacity s w known fraction :
  valid_settings s -> fits s w -> brackets_both known w -> 0 < lower (of_mttf known) ->
  0 <= fraction <= pessimistic_capacity s known -> is_safe s w fraction.
Proof.
  intros (_ & Epsilon & Least & _) [Mjct _ Times Fit] [[_ Slow] [Short _]] Positive Fraction.
  assert (Mttf : 0 < mttf_of w) by lra.
  destruct (share_within_bound (deadline s) (epsilon s) (mjct_of w) (upper (of_mjct known))
              (mttf_of w) (lower (of_mttf known)) 1 fraction)
    as [Deadline Failure]; try easy; try lra.
  replace (fraction / 1) with fraction in * by lra. split.
  - apply (mean_over_luck w _ duration (fun d => d));
      [easy | intros d _; now apply (mean_below (exponential_is_law _ Mttf)); right |].
    apply (mean_below_parabola _ _ _ _ (fraction * mjct_of w) fraction 0 _ _ Times Fit);
      [| intros; rewrite Rmax_right |]; lra.
  - exists (fun l => 1 * failure (task_of fraction l)). split.
    + apply (mean_over_luck w _ (fun t => 1 * failure t)
              (fun d => 1 * failure_chance (mttf_of w) d));
        [easy | intros; now apply mean_of_failure |].
      set (mean := fraction * mjct_of w) in *.
      apply (mean_below_parabola _ _ _ _ (failure_chance (mttf_of w) mean)
               (exp (- (mean / mttf_of w)) / mttf_of w * fraction) 0 _ _ Times Fit); [lra | | lra].
      intros time Time. rewrite Rmax_right by easy.
      pose proof (failure_below_tangent (mttf_of w) mean (fraction * time)). unfold mean in *. lra.
    + intros l. unfold failure. destruct (failed_at _); split; easy || lra.
Qed.

Lemma tasks_are_rarely_unsafe p jobs : valid_platform p -> (Z.of_nat jobs < job_limit)%Z ->
  chance_at_most (fates p jobs) (some_task_is_unsafe p) (error_probability p).
Proof.
  intros Valid Few. pose proof (terms_are_valid _ Valid) as Settings.
  eapply (chance_monotone (paths_is_law _ (next_job_is_law p Valid) jobs [])); [| |apply Rle_refl].
  { apply (no_worker_is_misjudged (next_job p) _ jobs Settings Few _ luck_of_worker (shown p)
            (crew p) (size (costs p)));
      [now apply next_job_is_law | apply Valid
      | split; [now apply next_job_brings | apply Valid]]. }
  intros f (a & o & i & Job & I & Unsafe). rewrite cleared_job_by_job, <- in_rev in Job.
  induction f as [|job past IH]; [easy|]. right.
  destruct Job as [[= <- <-] | Earlier]; [clear IH | auto].
  assert (Now : forall P : fate -> Prop, P past -> ever P past) by (destruct past; now left).
  apply Now. exists i. split; [easy|]. rewrite <- tallies_of_one_worker. intros Brackets.
  apply Unsafe, (safe_within_capacity _ _ _ _ Settings (crew_fits _ Valid i) Brackets).
  - pose proof (indices_in_range p Valid i (tallies p past i)).
    destruct Settings as (_ & _ & _ & ?).
    unfold indices_of in *. lra.
  - destruct (proj1 (outcome_on_is_feasible p Valid (tallies p past) (length past)) i I)
      as [?%real_not_negative Within%Qle_Rle].
    rewrite capacity_on in Within by easy. split; [easy|].
    apply (Rle_trans _ _ _ Within), (rounded_capacity p Valid).
Qed.
