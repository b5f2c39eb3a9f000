(** Means over an exponential time to failure, of which a task shows only the part that it lasts. *)
From Tducb Require Export Integrals Workers.
Local Open Scope R_scope.

Section Mttf.
  Variable mttf : R.
  Hypothesis Mttf : 0 < mttf.

  Lemma exponential_tail c d :
    is_RInt_gen (fun t => c * (exp (- t / mttf) / mttf)) (at_point d) infinity
      (c * exp (- d / mttf)).
  Proof.
    replace (c * exp _) with (- c * 0 - - c * exp (- d / mttf)) by lra.
    apply (integral_by_antiderivative (fun t => - c * exp (- t / mttf))).
    - intros t. auto_derive; [easy | unfold Rdiv; lra].
    - intros t. now smooth.
    - intros P Near. exact (locally_singleton _ _ Near).
    - apply (is_lim_scal_l _ (- c) p_infty 0). eapply filterlim_comp; [|apply is_lim_exp_m].
      intros P [low Low]. exists (- low * mttf). intros t T. apply Low.
      apply Rnot_le_lt. rewrite le_div; lra.
  Qed.

  Lemma exponential_is_law : is_law (exponential mttf).
  Proof.
    apply density_is_law; [exact _ | apply Rle_refl | |].
    { intros. apply Rlt_le, Rdiv_lt_0_compat, Mttf. apply exp_pos. }
    apply (integral_of_equal _ _ _ _ (exponential_tail 1 0)); [intros; lra|].
    replace (- 0 / mttf) with 0 by lra. rewrite exp_0. lra.
  Qed.

  (** Something is worth [failed t] if the error comes at the time [t], and [running t] while none
      has come. If its slope just makes up for the risk of that jump, it keeps its mean. *)
  Lemma mean_over_a_task (running failed : R -> R) d (f : task -> R) b : 0 <= d ->
    (forall t, 0 <= t <= d -> is_derive running t ((running t - failed t) / mttf) /\
                              ex_derive failed t /\ f (Build_task d (Some t)) <= failed t) ->
    f (Build_task d None) <= running d -> running 0 <= b ->
    exponential mttf (fun error => f (task_lasting d error)) b.
  Proof.
    intros D During End Start.
    exists (fun t => if t <=? d then failed (Rmax 0 t) else running d), (running 0).
    split; [|split; [easy|]].
    { intros t. unfold task_lasting. real_case; [apply During; extremes; lra | easy]. }
    set (F t := - running t * exp (- t / mttf)).
    replace (running 0) with (F d - F 0 + running d * exp (- d / mttf))
      by (unfold F; replace (- 0 / mttf) with 0 by lra; rewrite exp_0; lra).
    apply (@is_RInt_gen_Chasles R_NormedModule _ _ _ _ _ d).
    - apply is_RInt_gen_at_point, (is_RInt_ext (fun t => failed t * (exp (- t / mttf) / mttf))).
      { rewrite Rmin_left, Rmax_right by easy. intros t T.
        real_case; [rewrite Rmax_right|]; easy || lra. }
      apply (@is_RInt_derive R_CompleteNormedModule F); rewrite Rmin_left, Rmax_right by easy;
        intros t (Slope & Smooth & _)%During; [|now smooth].
      unfold F. auto_derive; [eexists; exact Slope|].
      replace (Derive _ t) with ((running t - failed t) / mttf)
        by now apply eq_sym, is_derive_unique.
      unfold Rdiv. lra.
    - refine (is_RInt_gen_ext _ _ _ _ (exponential_tail (running d) d)).
      apply (Filter_prod _ _ _ (eq d) (Rlt d)); [easy | now exists d |].
      intros ? y <- Y t. cbn [fst snd]. rewrite Rmin_left by lra. real_case; easy || lra.
  Qed.
End Mttf.

Lemma luck_is_law w : is_law (times w) -> 0 < mttf_of w -> is_law (luck_of w).
Proof. intros. apply and_then_is_law; auto using exponential_is_law. Qed.

(** A mean over a task is taken first over its error, and then over its duration. *)
Lemma mean_over_luck w fraction (f : task -> R) (g : R -> R) b : 0 <= fraction ->
  (forall d, 0 <= d -> exponential (mttf_of w) (fun error => f (task_lasting d error)) (g d)) ->
  times w (fun time => g (fraction * Rmax 0 time)) b ->
  luck_of w (fun l => f (task_of fraction l)) b.
Proof.
  intros Fraction Each Mean. eexists. split; [exact Mean|]. intros time.
  apply (Each (fraction * Rmax 0 time)), Rmult_le_pos, Rmax_l. easy.
Qed.
