(** A run of td-ucb-separated, job by job, as a function of the luck so far. *)
From Tducb Require Export Rotation Regret FastPayments Capacities Widths Independence.
Local Open Scope R_scope.

Section Platform.
  Variable p : platform.
  Hypothesis Valid : valid_platform p.
  Notation s := (terms p).
  Notation a := (costs p).
  Notation rule := (Separated (explore_first (first_jobs p))).
  Notation explored := (explored (first_jobs p)).

  Definition indices_of (i : nat) : tally -> indices :=
    sequential_indices s (budget_of (error_probability p) i).

  Definition auction_on (known : nat -> tally) : auction :=
    with_capacities a (map (fun i => down p (pessimistic_capacity s (indices_of i (known i))))
                        (workers a)).

  (** The outcome of the job that comes after [t] others, and what the learner is shown of it. *)
  Definition outcome_on (known : nat -> tally) (t : nat) : outcome :=
    if (explored t <? explored (S t))%Z then explore (auction_on known) (workers a) (explored t + 1)
    else td_ucb (auction_on known).

  Definition shown_on (known : nat -> tally) (t i : nat) : R :=
    if (explored t <? explored (S t))%Z then Q2R (share (outcome_on known t) i) else 0.

  Fixpoint tallies (past : fate) (i : nat) : tally :=
    match past with
    | [] => no_tasks
    | job :: before =>
        let part := shown_on (tallies before) (length before) i in
        if part <=? 0 then tallies before i
        else with_task (tallies before i) part (task_of part (luck_of_worker i job))
    end.

  Definition shown (i : nat) (past : fate) : R := shown_on (tallies past) (length past) i.

  Lemma tallies_of_one_worker past i : tallies past i = tally_in (shown i) (luck_of_worker i) past.
  Proof. induction past as [|job past IH]; [easy|]. cbn [tallies tally_in]. now rewrite <- IH. Qed.

  Definition job_after (past : fate) : auction * outcome :=
    (auction_on (tallies past), outcome_on (tallies past) (length past)).

  Fixpoint jobs_in (past : fate) : history :=
    match past with [] => [] | _ :: before => job_after before :: jobs_in before end.

  Lemma outcome_on_clears known t :
    clear_job rule (auction_on known) (workers a) (Z.of_nat (S t)) = outcome_on known t.
  Proof.
    unfold clear_job, exploration_of, outcome_on. rewrite schedule_of_job. now destruct (_ <? _)%Z.
  Qed.

  Lemma cleared_job_by_job f : cleared p f = rev (jobs_in f).
  Proof.
    unfold cleared, run_under, run. set (l := sequential _ _ _ _).
    enough (Rest : forall future past known earlier, f = rev future ++ past ->
              (forall i, is_worker a i -> known i = tallies past i) ->
              rev (jobs_in past) ++ run_from rule l as_given (repeat (job_of a) (length future))
                                             (Z.of_nat (S (length past))) known earlier
              = rev (jobs_in f)).
    { rewrite <- (rev_length f).
      apply (Rest (rev f) []); [now rewrite rev_involutive, app_nil_r | easy]. }
    induction future as [|job future IH]; intros past known earlier Fate Same;
      [rewrite Fate; apply app_nil_r|].
    cbn [rev] in Fate. rewrite <- app_assoc in Fate. cbn [length repeat run_from].
    replace (auction_of _ _) with (auction_on (tallies past)).
    2: { unfold auction_on, with_capacities, auction_of. cbn. f_equal. apply map_ext_in.
         intros i I%in_workers. now rewrite Same. }
    cbn [bidders job_of]. rewrite outcome_on_clears.
    replace (Z.of_nat (S (length past)) + 1)%Z with (Z.of_nat (S (length (job :: past))))
      by (cbn [length]; lia).
    change (?x ++ ?y :: ?z) with (x ++ (y :: nil) ++ z). rewrite app_assoc.
    apply (IH (job :: past)); [easy|].
    intros i I. unfold learns_from, exploration_of. rewrite schedule_of_job. cbn [tallies].
    unfold shown_on.
    destruct (_ <? _)%Z; [|real_case; [auto | lra]]. cbn [l observe sequential].
    rewrite (share_of_place (workers a) _ 0 i), Same by (unfold workers; now rewrite ?seq_length).
    replace (Z.to_nat _) with (length past) by lia. rewrite Fate. cbn [app].
    now rewrite drawn_in_the_middle.
  Qed.

  (** * Capacities *)

  Let Settings := terms_are_valid _ Valid.

  Lemma indices_in_range i r : mjct_min s <= upper (of_mjct (indices_of i r)) <= mjct_max s /\
                               mttf_min s <= lower (of_mttf (indices_of i r)) <= mttf_max s.
  Proof. split; [apply mjct_upper_within | apply mttf_lower_within]; apply Settings. Qed.

  Lemma rounded_capacity i r : let exact := pessimistic_capacity s (indices_of i r) in
    0 < Q2R (down p exact) <= exact /\ exact - slack p <= Q2R (down p exact).
  Proof.
    apply Valid. pose proof (indices_in_range i r).
    apply capacity_positive; [easy | |]; destruct Settings as (_ & _ & ?); lra.
  Qed.

  Lemma capacity_on known i : is_worker a i ->
    capacity (auction_on known) i = down p (pessimistic_capacity s (indices_of i (known i))).
  Proof.
    apply (get_tabulated (fun i => down p (pessimistic_capacity s (indices_of i (known i))))).
  Qed.

  Lemma sequential_is_valid w : valid_learner (sequential s (error_probability p) (down p) w).
  Proof. intros known job i. apply Rle_Qle. rewrite Q2R_zero. apply Rlt_le, rounded_capacity. Qed.

  Lemma valid_auction_on known : valid (auction_on known).
  Proof.
    apply valid_with_capacities;
      [apply Valid | unfold workers; now rewrite map_length, seq_length |].
    intros i I. unfold workers. rewrite get_tabulated by easy. apply Rle_Qle. rewrite Q2R_zero.
    apply Rlt_le, rounded_capacity.
  Qed.

  Lemma outcome_on_is_feasible known t : feasible (auction_on known) (share (outcome_on known t)).
  Proof.
    rewrite <- outcome_on_clears.
    apply clear_job_feasible; [apply valid_auction_on | apply seq_length].
  Qed.

  (** * Chance *)

  Definition next_job : tree (list luck) :=
    fun _ => independent (fun i => luck_of (crew p i)) (size a).

  Lemma crew_has_laws i : is_law (luck_of (crew p i)).
  Proof.
    destruct (crew_fits _ Valid i). apply luck_is_law; [easy|].
    destruct Settings as (_ & _ & _ & ?). lra.
  Qed.

  Lemma next_job_is_law past : is_law (next_job past).
  Proof. apply independent_is_law, crew_has_laws. Qed.

  Lemma next_job_brings i : is_worker a i -> brings next_job (luck_of_worker i) (crew p i).
  Proof.
    intros I past. split; [apply next_job_is_law|]. intros f b.
    now apply (mean_of_one_draw (fun i => luck_of (crew p i)) crew_has_laws).
  Qed.
End Platform.
