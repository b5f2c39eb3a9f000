(** The checker's test rarely accuses an honest subject. *)
From Tducb Require Export RealChanceLaws Ville.
Local Open Scope R_scope.

Section Tester.
  Variable t : tester.
  Hypothesis Bold : 0 <= boldness t <= 1.

  Lemma bet_within bound before : 0 < bound ->
    let part := clamp (fraction_after t before) 0 (boldness t / bound) in
    0 <= part /\ part * bound <= 1.
  Proof.
    intros B part. destruct (clamp_within (fraction_after t before) 0 (boldness t / bound))
      as [? ?%le_div]; [apply le_div| |]; subst part; lra.
  Qed.

  (** The positive part of a wealth is used, so that nothing need be known of impossible pasts. *)
  Lemma growth_is_fair bound before w gains : 0 < bound -> honest gains ->
    surely (fun gain => - gain <= bound) gains ->
    expected (fun gain => Rmax 0 (w * growth t bound before gain)) gains <= Rmax 0 w.
  Proof.
    intros B [D Mean] Sure. destruct (bet_within bound before B) as [Least Most]. unfold growth.
    set (part := clamp _ _ _) in *. clearbody part. eapply Rle_trans.
    - apply (expected_below_line _ _ (fun gain => gain) (Rmax 0 w) (Rmax 0 w * part) _ D Sure).
      intros gain G. assert (0 <= 1 + part * gain) by nra. extremes; nra.
    - assert (0 <= Rmax 0 w * part) by (pose proof (Rmax_l 0 w); nra). nra.
  Qed.

  Lemma one_bet_is_valid next bound goal depth : 0 < bound -> 0 < goal ->
    (forall past, honest (next past) /\ surely (fun gain => - gain <= bound) (next past)) ->
    chance_at_most (paths (fun past => finite (next past)) depth [])
                   (ever (fun past => goal <= wealth_after t bound past)) (1 / goal).
  Proof.
    intros B G Honest.
    apply (ville_for_event _ (fun past => Rmax 0 (wealth_after t bound past)) _ goal); [|easy|..].
    - intros past. destruct (Honest past) as [H Sure].
      split; [apply finite_is_law, H | split; [apply Rmax_l | now apply growth_is_fair]].
    - intros past _. extremes; lra.
    - cbn. rewrite Rmax_right; lra.
  Qed.

  Variables (stake : R) (suspect : list R -> list (R * R)).
  Hypotheses (Error : 0 < error t) (Rare : 0 < rarest t) (Stake : 0 < stake).
  Hypothesis Wide : forall past, 2 * stake <= bound_after t past.
  Hypothesis Honest : forall past, honest (suspect past) /\ tame stake (rarest t) (suspect past).

  (** Either a bet's bound is right, or a swing that ends the bet is common. *)
  Let is_right start := forallb (fun o => - snd o <=? bound_after t start) (suspect start).

  Lemma right_bound start : is_right start = true ->
    surely (fun gain => - gain <= bound_after t start) (suspect start).
  Proof.
    unfold is_right. rewrite forallb_forall. intros All. apply Forall_forall. intros o I%All.
    revert I. now real_case.
  Qed.

  Lemma wrong_bound start : is_right start = false ->
    / rarest t <= chance (is_swing (bound_after t start)) (suspect start).
  Proof.
    intros Wrong. destruct (Honest start) as ([D _] & usual & Common & Sure).
    specialize (Wide start).
    destruct (Rle_or_lt (2 * usual) (bound_after t start)).
    - enough (is_right start = true) by congruence. apply forallb_forall. intros o I.
      apply (proj1 (Forall_forall _ _) Sure) in I. real_case; [easy|]. revert I. extremes; lra.
    - apply (Rle_trans _ _ _ Common), (expected_le _ _ _ _ D (surely_true _)). intros gain _.
      unfold is_swing. do 2 real_case; cbn; lra.
  Qed.

  (** A bound on the chance that this bet will stand: by its wealth if its bound is right, and by
      the chance of no swing so far if it is wrong. *)
  Let risk (b : bet) : R :=
    let half := error_of t (number b) / 2 in
    if is_right (since b) then if has_won b then 1 else half * Rmax 0 (wealth b)
    else half * exp (INR (draws b) / rarest t).

  (** The error that is kept for the bets after this one. *)
  Let kept (number : nat) : R := error t / (INR number + 2).

  Lemma errors_add_up n : 0 < error_of t n /\ 0 < kept n /\ error_of t (S n) + kept (S n) = kept n.
  Proof.
    unfold error_of, kept. rewrite S_INR. pose proof (pos_INR n).
    repeat split; [apply Rdiv_lt_0_compat; nra.. | field; lra].
  Qed.

  Lemma first_risk n past : risk (new_bet n past) = error_of t n / 2.
  Proof.
    unfold risk. cbn. unfold Rdiv at 3. rewrite Rmult_0_l, exp_0, Rmax_right by lra.
    destruct (is_right past); lra.
  Qed.

  Lemma risk_not_negative b : 0 <= risk b.
  Proof.
    unfold risk. destruct (errors_add_up (number b)) as [E _]. pose proof (Rmax_l 0 (wealth b)).
    pose proof (exp_pos (INR (draws b) / rarest t)). destruct (is_right _), (has_won b); nra.
  Qed.

  Let total_risk past := risk (bet_after t past) + kept (number (bet_after t past)).

  Lemma risk_is_fair : supermartingale (draws_from t suspect) total_risk.
  Proof.
    intros past. unfold draws_from, total_risk. unfold finite at 2. cbn [bet_after].
    set (b := bet_after t past).
    destruct (Honest (since b)) as [H _]. pose proof (proj1 H) as D. pose proof (Wide (since b)).
    destruct (errors_add_up (number b)) as (E & K & Next), (errors_add_up (S (number b))) as [E' _].
    pose proof (risk_not_negative b). split; [now apply finite_is_law | split; [lra|]].
    pose proof (right_bound (since b)) as Sure. pose proof (wrong_bound (since b)) as Common.
    set (bound := bound_after t (since b)) in *. unfold risk at 2.
    destruct (is_right (since b)) eqn:Right; [destruct (has_won b)|]; eapply Rle_trans.
    - apply (expected_below_line _ _ (fun _ => 0) (1 + kept (number b)) 0 _ D (surely_true _)).
      intros gain _. destruct (is_swing _ _ || _); [rewrite first_risk | unfold risk]; cbn;
        rewrite ?Right; lra.
    - lra.
    - apply (expected_below_line _ _ (fun gain => Rmax 0 (wealth b * growth t bound past gain))
               (kept (number b)) (error_of t (number b) / 2) _ D (surely_true _)).
      intros gain _. set (grown := wealth b * _). pose proof (Rmax_l 0 grown).
      pose proof (Rmax_r 0 grown).
      destruct (is_swing _ _ || _); [rewrite first_risk; cbn; nra|]. unfold risk. cbn.
      rewrite Right.
      destruct (at_most_spec (2 / error_of t (number b)) grown) as [Won|];
        [rewrite div_le in Won|]; nra.
    - assert (B : 0 < bound) by lra.
      pose proof (growth_is_fair bound past (wealth b) _ B H (Sure eq_refl)). nra.
    - set (later := error_of t (number b) / 2 * exp (INR (S (draws b)) / rarest t)).
      assert (0 < later) by (apply Rmult_lt_0_compat, exp_pos; lra).
      apply (expected_below_line _ _ (fun gain => if is_swing bound gain then 1 else 0)
               (kept (number b) + later) (- later) _ D (surely_true _)).
      intros gain _. destruct (is_swing _ _), (moves_on _ _); cbn [orb]; rewrite ?first_risk;
        unfold risk; cbn [number since draws new_bet]; rewrite ?Right; fold later; lra.
    - specialize (Common eq_refl). unfold chance in Common. rewrite S_INR.
      replace ((INR (draws b) + 1) / rarest t) with (INR (draws b) / rarest t + / rarest t) by lra.
      rewrite exp_plus, <- Rmult_assoc. set (now := _ * exp (INR _ / _)).
      assert (0 < now) by (apply Rmult_lt_0_compat, exp_pos; lra).
      pose proof (exp_below_pole (/ rarest t)). pose proof (exp_pos (/ rarest t)).
      set (swings := expected _ _) in *. assert ((1 - swings) * exp (/ rarest t) <= 1) by nra. nra.
  Qed.

  Lemma whole_test_is_valid depth :
    chance_at_most (paths (draws_from t suspect) depth [])
                   (ever (fun past => accuses t past = true)) (error t).
  Proof.
    apply (ville_for_event _ _ _ 1 depth _ risk_is_fair Rlt_0_1); unfold total_risk.
    - intros past _ [Won Waited]%andb_true_iff. set (b := bet_after t past) in *.
      destruct (errors_add_up (number b)) as (E & K & _). unfold risk. rewrite Won.
      destruct (is_right _); [lra|]. revert Waited. real_case; [intros _ | easy].
      assert (L : ln (2 / error_of t (number b)) <= INR (draws b) / rarest t) by now apply le_div.
      apply Raux.exp_le in L. rewrite exp_ln in L by (apply Rdiv_lt_0_compat; lra).
      apply div_le in L; lra.
    - cbn [bet_after]. rewrite first_risk. unfold error_of, kept. cbn. lra.
  Qed.
End Tester.
