(** From a learner's indices to the capacities of a job. *)
From Tducb Require Export RealRegretLaws Exponential.
Local Open Scope R_scope.

Lemma hazard_positive s : valid_settings s -> 0 < ln (1 / (1 - epsilon s)).
Proof.
  intros (_ & E & _). rewrite <- ln_1. apply ln_increasing; [lra|].
  apply Rnot_le_lt. intros L%div_le; lra.
Qed.

Lemma losses_positive s : valid_settings s -> 0 < loss_per_mjct s /\ 0 < loss_per_mttf s.
Proof.
  intros V. pose proof (hazard_positive s V). destruct V as (D & _ & M & _).
  split; apply Rdiv_lt_0_compat; nra.
Qed.

Lemma capacity_loss s known mjct mttf : valid_settings s -> mjct_min s <= mjct ->
  brackets (of_mjct known) mjct -> brackets (of_mttf known) mttf ->
  capacity_for s mjct mttf - pessimistic_capacity s known
  <= loss_per_mjct s * width (of_mjct known) + loss_per_mttf s * width (of_mttf known).
Proof.
  intros V Least [Fast Slow] [Short Long]. pose proof (hazard_positive s V) as H.
  destruct V as (D & _ & [M _] & _).
  unfold pessimistic_capacity, capacity_for, capacity_bound, loss_per_mjct, loss_per_mttf, width.
  set (h := ln _) in *. set (slow := upper (of_mjct known)) in *.
  set (true := Rmin _ (mttf * h)). set (learnt := Rmin _ _).
  assert (Times : true <= deadline s /\ 0 <= true - learnt
                  <= h * (upper (of_mttf known) - lower (of_mttf known)))
    by (subst true learnt; extremes; nra).
  replace (_ - _) with (true * (slow - mjct) * / (mjct * slow) + (true - learnt) * / slow)
    by (field; lra).
  assert (0 < / (mjct * slow) <= / mjct_min s ^ 2)
    by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; nra).
  assert (0 < / slow <= / mjct_min s)
    by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  assert (true * (slow - mjct) <= deadline s * (slow - lower (of_mjct known))) by nra.
  assert (0 <= deadline s * (slow - lower (of_mjct known))) by nra.
  clearbody true learnt. apply Rplus_le_compat; unfold Rdiv; nra.
Qed.

Lemma capacity_positive s mjct mttf : valid_settings s -> 0 < mjct -> 0 < mttf ->
  0 < capacity_for s mjct mttf.
Proof.
  intros V ? ?. pose proof (hazard_positive s V). destruct V as [? _].
  apply Rdiv_lt_0_compat; [extremes; nra | easy].
Qed.

Lemma share_of_place ids : forall shares start i, ids = seq start (length ids) ->
  (i < length ids)%nat -> share_of (start + i) (combine ids shares) = get shares i.
Proof.
  induction ids as [|id ids IH]; [easy|]. intros [|x shares] start i [= -> E] I; [now destruct i|].
  cbn [combine share_of]. destruct i as [|i]; [now rewrite Nat.add_0_r, Nat.eqb_refl|].
  destruct (Nat.eqb_spec start (start + S i)); [lia|]. rewrite Nat.add_succ_r.
  apply (IH shares (S start)); [easy | cbn in I; lia].
Qed.

(** A rounding that meets [rounds_down]: to a multiple of a unit below both [x] and the slack. *)
Lemma rounding_exists slack : 0 < slack -> exists down, rounds_down down slack.
Proof.
  intros Slack. set (parts x := Z.to_pos (up (1 / Rmin x slack))).
  exists (fun x => (up (x * IZR (Zpos (parts x))) - 1)%Z # parts x). intros x X.
  assert (Unit : 0 < Rmin x slack <= x /\ Rmin x slack <= slack) by (extremes; lra).
  destruct (archimed (1 / Rmin x slack)) as [Many _].
  pose proof (Rdiv_lt_0_compat _ _ Rlt_0_1 (proj1 (proj1 Unit))).
  unfold Q2R, parts. cbn [Qnum Qden]. rewrite Z2Pos.id, minus_IZR by (apply lt_IZR; lra).
  set (n := IZR (up (1 / _))) in *. destruct (archimed (x * n)). assert (N : 0 < n) by lra.
  assert (1 / Rmin x slack * Rmin x slack = 1) by (field; lra).
  assert (1 < n * Rmin x slack) by nra.
  repeat split; [apply Rdiv_lt_0_compat | apply div_le | apply le_div]; nra.
Qed.

Lemma capacity_monotone s slow fast short long : valid_settings s ->
  0 < fast <= slow -> 0 < short <= long -> capacity_for s slow short <= capacity_for s fast long.
Proof.
  intros V Mjct Mttf. pose proof (hazard_positive s V). destruct V as [? _].
  apply Rmult_le_compat; [| apply Rlt_le, Rinv_0_lt_compat | | apply Rinv_le_contravar];
    extremes; nra.
Qed.

(** Whether or not the indices bracket the means, only a pessimistic one loses capacity. *)
Lemma capacity_loss_of_any_indices s mjct mttf slow short : valid_settings s ->
  mjct_min s <= mjct -> 0 < mttf -> 0 < slow -> 0 < short ->
  capacity_for s mjct mttf - capacity_for s slow short
  <= loss_per_mjct s * Rmax 0 (slow - mjct) + loss_per_mttf s * Rmax 0 (mttf - short).
Proof.
  intros V Least Mttf Slow Short.
  set (known := {| of_mjct := {| lower := mjct; upper := mjct + Rmax 0 (slow - mjct) |};
                   of_mttf := {| lower := mttf - Rmax 0 (mttf - short); upper := mttf |} |}).
  assert (Loss := capacity_loss s known mjct mttf V Least
                    ltac:(split; cbn; extremes; lra) ltac:(split; cbn; extremes; lra)).
  assert (pessimistic_capacity s known <= capacity_for s slow short)
    by (apply capacity_monotone; [easy | cbn; extremes; lra..]).
  unfold width in Loss. cbn [known of_mjct of_mttf lower upper] in Loss. lra.
Qed.
