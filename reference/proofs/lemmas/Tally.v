(** How a worker's tally moves from one job to the next. *)
From Tducb Require Export Errors MjctIndices.
Local Open Scope R_scope.

Section Worker.
  Context {A : Type} (fraction : list A -> R) (luck_in : A -> luck).
  Notation seen := (tally_in fraction luck_in).

  Lemma exposure_grows job past : exposure (seen past) <= exposure (seen (job :: past)).
  Proof.
    cbn. real_case; [lra|]. unfold with_task, time_worked. cbn.
    pose proof (Rmax_l 0 (whole_time (luck_in job))).
    real_case; [extremes; lra | nra].
  Qed.

  Lemma exposure_not_negative past : 0 <= exposure (seen past).
  Proof. induction past as [|job past]; [cbn | pose proof (exposure_grows job past)]; lra. Qed.

  Lemma errors_within_samples past : (error_count (seen past) <= length (samples (seen past)))%nat.
  Proof. induction past; cbn; [easy|]. real_case; [easy|]. cbn. real_case; lia. Qed.

  Definition has_a_task past := negb (fraction past <=? 0).
  Definition time_in job := Rmax 0 (whole_time (luck_in job)).

  Lemma samples_of_the_tally past : samples (seen past) = samples_in has_a_task time_in past.
  Proof.
    induction past as [|job past IH]; [easy|]. cbn. unfold has_a_task at 1. real_case; [easy|].
    cbn. rewrite IH. f_equal. unfold time_in. field. lra.
  Qed.

  Context {next : tree A} {w : worker} (Brings : brings next luck_in w).

  Lemma mean_after_a_job past (f : tally -> R) b :
    (fraction past <= 0 -> f (seen past) <= b) ->
    (0 < fraction past ->
     luck_of w
       (fun l => f (with_task (seen past) (fraction past) (task_of (fraction past) l))) b) ->
    next past (fun job => f (seen (job :: past))) b.
  Proof.
    intros Idle Works. destruct (Brings past) as [L Luck]. cbn [tally_in].
    real_case; [apply L; auto | exact (Luck _ _ (Works ltac:(easy)))].
  Qed.

  Hypotheses (Times : is_law (times w)) (Mttf : 0 < mttf_of w).

  (** A function of the errors and the exposure keeps its mean, if its slope in the exposure makes
      up for its jump at an error. *)
  Lemma keeps_its_mean (value : nat -> R -> R) past :
    (forall n e, 0 <= e -> is_derive (value n) e ((value n e - value (S n) e) / mttf_of w)) ->
    let of_tally r := value (error_count r) (exposure r) in
    next past (fun job => of_tally (seen (job :: past))) (of_tally (seen past)).
  Proof.
    intros Slope of_tally. apply mean_after_a_job; [lra | intros Works].
    pose proof (exposure_not_negative past). set (r := seen past) in *.
    apply (mean_over_luck w _ (fun t => of_tally (with_task r _ t)) (fun _ => of_tally r));
      [lra | | apply Times; lra].
    intros d D.
    apply (mean_over_a_task _ Mttf (fun t => value (error_count r) (exposure r + t))
             (fun t => value (S (error_count r)) (exposure r + t)) d
               (fun t => of_tally (with_task r _ t)));
      [easy | | now right | rewrite Rplus_0_r; now right].
    intros t T. assert (E : 0 <= exposure r + t) by lra. split; [|split; [|now right]].
    - auto_derive; [eexists; now apply Slope|]. rewrite Rmult_1_l.
      now apply is_derive_unique, Slope.
    - auto_derive. eexists. now apply Slope.
  Qed.

  Lemma mean_of_a_time past f b :
    times w f b -> next past (fun job => f (whole_time (luck_in job))) b.
  Proof.
    intros Mean. apply (proj2 (Brings past) (fun l => f (whole_time l))). exists f. split; [easy|].
    intros time. cbn. apply (exponential_is_law _ Mttf). lra.
  Qed.

  Lemma times_in_fit s past : fits_the_model s (mjct_of w) (fun time => time) (times w) ->
    fits_the_model s (mjct_of w) time_in (next past).
  Proof.
    intros (Sure & [Above Below] & Variance).
    assert (Same : forall f b, times w f b -> next past (fun job => f (time_in job)) b).
    { intros f b Mean. apply (mean_of_a_time past (fun time => f (Rmax 0 time))), (Sure _ _ _ Mean).
      intros time Time. rewrite Rmax_right; lra. }
    split; [|exact (conj (conj (Same _ _ Above) (Same _ _ Below)) (Same _ _ Variance))].
    intros f g b G Smaller. apply (mean_monotone _ (proj1 (Brings past)) _ _ _ _ G); [|lra].
    intros job. apply Smaller, Rmax_l.
  Qed.
End Worker.
