(** The chances that the sequential learner's indices miss add up to its error probability. *)
From Tducb Require Export MttfIndices.
Local Open Scope R_scope.

Lemma ever_implies {A} (P Q : list A -> Prop) past :
  (forall past, P past -> Q past) -> ever P past -> ever Q past.
Proof. intros Implies. induction past; cbn; intuition. Qed.

Lemma ever_either {A} (next : tree A) depth (P Q R : list A -> Prop) a b c :
  (forall past, is_law (next past)) ->
  chance_at_most (paths next depth []) (ever P) a ->
  chance_at_most (paths next depth []) (ever Q) b ->
  (forall past, R past -> P past \/ Q past) -> a + b <= c ->
  chance_at_most (paths next depth []) (ever R) c.
Proof.
  intros Laws One Other Split. pose proof (paths_is_law next Laws depth []) as L.
  apply (chance_monotone L _ _ _ _ (chance_of_either L _ _ _ _ One Other)).
  intros past. induction past; cbn; intros [?%Split | ?]; tauto.
Qed.

Section Budgets.
  Variable error_probability : R.
  Hypothesis Error : 0 < error_probability <= 1.

  (** The part that is kept for the ids from [n] on. *)
  Definition kept_from (n : nat) : R :=
    error_probability * IZR budget_workers / (INR n + IZR budget_workers).

  Lemma budgets_telescope n : budget_of error_probability n = kept_from n - kept_from (S n).
  Proof.
    unfold budget_of, kept_from, budget_workers. rewrite S_INR. pose proof (pos_INR n). field. lra.
  Qed.

  Lemma budget_in_range n : 0 < budget_of error_probability n <= 1.
  Proof.
    unfold budget_of, budget_workers. pose proof (pos_INR n).
    split; [apply Rdiv_lt_0_compat | apply div_le]; nra.
  Qed.
End Budgets.

Section Run.
  Context {A : Type} (next : tree A) (s : settings) (jobs : nat).
  Hypotheses (Settings : valid_settings s) (Few : (Z.of_nat jobs < job_limit)%Z).

  Lemma indices_rarely_miss luck_in fraction w budget :
    brings next luck_in w -> fits s w -> 0 < budget <= 1 ->
    let known past := sequential_indices s budget (tally_in fraction luck_in past) in
    chance_at_most (paths next jobs []) (ever (fun past => ~ brackets_both (known past) w)) budget.
  Proof.
    intros Brings [Mjct Mttf Times Fit] Budget known. destruct Settings as (_ & _ & ? & ?).
    assert (Laws : forall past, is_law (next past)) by apply Brings.
    assert (Positive : 0 < mjct_of w <= mjct_max s /\ 0 < mttf_of w) by lra.
    destruct Positive as [M F].
    assert (Model : forall past, is_law (next past) /\ (has_a_task fraction past = true ->
                      fits_the_model s (mjct_of w) (time_in luck_in) (next past)))
      by auto using (times_in_fit luck_in Brings F).
    apply (ever_either _ _ (fun past => ~ brackets (of_mjct (known past)) (mjct_of w)) _ _
            (budget / 2) _ _ Laws)
      with (2 :=
        mttf_indices_rarely_miss next luck_in fraction w s budget jobs Brings Times F Mttf Budget);
      [|unfold brackets_both, brackets; intros past; fold (known past); lra | lra].
    apply (ever_either _ _ _ _ _ _ _ _ Laws
            (upper_index_rarely_misses _ _ _ _ _ M Model _ Budget _ Few)
             (lower_index_rarely_misses _ _ _ _ _ M Model _ Budget _ Few (proj1 Mjct))); [|lra].
    intros past. rewrite <- samples_of_the_tally. unfold brackets. cbn. lra.
  Qed.

  Lemma no_worker_is_misjudged error_probability luck_in fraction crew n :
    (forall past, is_law (next past)) -> 0 < error_probability <= 1 ->
    (forall i, (i < n)%nat -> brings next (luck_in i) (crew i) /\ fits s (crew i)) ->
    let known i past :=
      sequential_indices s (budget_of error_probability i)
        (tally_in (fraction i) (luck_in i) past) in
    chance_at_most (paths next jobs [])
      (ever (fun past => exists i, (i < n)%nat /\ ~ brackets_both (known i past) (crew i)))
      error_probability.
  Proof.
    intros Laws Error Crew known. pose proof (paths_is_law next Laws jobs []) as L.
    assert (Left : 0 <= kept_from error_probability n)
      by (pose proof (pos_INR n); unfold kept_from, budget_workers; apply le_div; lra).
    eapply (chance_monotone L _ _ (error_probability - kept_from error_probability n));
      [clear Left | exact (fun _ Ever => Ever) | lra].
    induction n as [|n IH].
    - exists (fun _ => 0). split; [apply L; unfold kept_from, budget_workers; cbn; lra|].
      intros past. split; [lra|].
      induction past; cbn; intros [(i & I & _) | ?]; auto; easy.
    - destruct (Crew n (le_n _)) as [Brings Fits].
      apply (ever_either _ _ _ _ _ _ _ _ Laws (IH ltac:(auto))
               (indices_rarely_miss _ (fraction n) _ _ Brings Fits (budget_in_range _ Error n)));
        [|rewrite budgets_telescope; lra].
      intros past (i & I & Miss). destruct (Nat.eq_dec i n) as [-> | ?]; [now right | left].
      exists i. split; [lia | easy].
  Qed.
End Run.
