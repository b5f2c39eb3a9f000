(** The arithmetic of the rate T^(2/3). *)
From Tducb Require Export Rotation Logarithms.
Local Open Scope R_scope.

Definition cube_root (t : nat) : R := match t with O => 0 | _ => Rpower (INR t) (/ 3) end.

Lemma cube_le x y : 0 <= y -> x ^ 3 <= y ^ 3 -> x <= y.
Proof. intros Y Cubes. apply Rnot_lt_le. intros Less. assert (y * y < x * x) by nra. nra. Qed.

Lemma power_of_a_power x y n : Rpower x y ^ n = Rpower x (y * INR n).
Proof. now rewrite <- Rpower_mult, Rpower_pow by apply exp_pos. Qed.

Lemma cube_root_spec t : 0 <= cube_root t /\ cube_root t ^ 3 = INR t.
Proof.
  destruct t; [cbn; lra|]. split; [apply Rlt_le, exp_pos|]. unfold cube_root.
  rewrite power_of_a_power.
  replace (/ 3 * _) with 1 by (cbn; lra). apply Rpower_1, lt_0_INR. lia.
Qed.

Lemma cube_root_within t T : (1 <= t <= T)%nat -> 1 <= cube_root t <= INR T.
Proof.
  intros [One%(le_INR 1) Most%le_INR]. destruct (cube_root_spec t) as [Root Cube]. cbn [INR] in One.
  assert (1 <= cube_root t) by (apply cube_le; lra). nra.
Qed.

Lemma two_thirds t : (1 <= t)%nat -> Rpower (INR t) (2 / 3) = cube_root t ^ 2.
Proof.
  destruct t; [easy|]. intros _. unfold cube_root. rewrite power_of_a_power. f_equal. cbn. lra.
Qed.

(** The step of the sum of t^(-1/3), which is at most 3/2 T^(2/3). *)
Lemma cube_root_step t : / cube_root (S t) <= 3 / 2 * (cube_root (S t) ^ 2 - cube_root t ^ 2).
Proof.
  destruct (cube_root_spec t) as [X Cube], (cube_root_spec (S t)) as [_ Next].
  destruct (cube_root_within (S t) (S t)) as [Y _]; [lia|]. rewrite S_INR in Next.
  set (x := cube_root t) in *. set (y := cube_root (S t)) in *. rewrite <- (Rmult_1_l (/ y)).
  assert (0 <= (y - x) ^ 2 * (y + 2 * x)) by (apply Rmult_le_pos; [apply pow2_ge_0 | lra]).
  apply div_le; lra.
Qed.

Lemma explored_at_least first t : cube_root (S t) ^ 2 <= IZR (explored first t) + 1.
Proof.
  pose proof (IZR_le _ _ (enough_explored first t)) as Enough.
  rewrite <- (pow_IZR _ 2), <- (pow_IZR _ 3), !plus_IZR, <- INR_IZR_INZ, <- S_INR,
    <- (proj2 (cube_root_spec (S t))) in Enough.
  pose proof (IZR_le _ _ (proj1 (explored_within first t))). apply cube_le; lra.
Qed.

Lemma explored_at_most first t :
  IZR (explored first t) <= IZR (Z.abs first) + 1 + 2 * cube_root t ^ 2.
Proof.
  destruct (few_explored first t) as (root & Few%IZR_le & Cube%IZR_le). rewrite !plus_IZR in Few.
  rewrite mult_IZR, <- (pow_IZR _ 2), <- (pow_IZR _ 3), <- INR_IZR_INZ,
    <- (proj2 (cube_root_spec t)) in Cube.
  pose proof (pow2_ge_0 (cube_root t)).
  assert (IZR root <= 2 * cube_root t ^ 2) by (apply cube_le; lra). lra.
Qed.

Lemma rate_is_sublinear k margin :
  0 <= k -> 0 < margin -> exists start, forall T, (start <= T)%nat ->
  (2 <= T)%nat /\ k * Rpower (INR T) (2 / 3) * ln (INR T) <= margin * INR T.
Proof.
  intros K Margin.
  destruct (is_lim_seq_INR (Rlt ((6 * k / margin) ^ 6))) as [start Late];
    [now exists ((6 * k / margin) ^ 6)|].
  exists (2 + start)%nat. intros T Later. split; [lia|]. specialize (Late T ltac:(lia)).
  assert (Jobs : 0 < INR T) by (apply lt_0_INR; lia).
  set (q := Rpower (INR T) (/ 6)). assert (Q : 0 < q) by apply exp_pos.
  assert (Sixth : q ^ 6 = INR T).
  { unfold q. rewrite power_of_a_power. replace (/ 6 * _) with 1 by (cbn; lra).
    now apply Rpower_1. }
  replace (Rpower _ (2 / 3)) with (q ^ 4)
    by (unfold q; rewrite power_of_a_power; f_equal; cbn; lra).
  assert (Large : 6 * k / margin <= q).
  { apply Rnot_lt_le. intros Small. assert (q ^ 6 <= (6 * k / margin) ^ 6) by (apply pow_incr; lra).
    lra. }
  apply div_le in Large; [|easy]. rewrite <- Sixth, ln_pow by easy. cbn [INR].
  pose proof (ln_below_tangent q 1 Q Rlt_0_1) as Log. rewrite ln_1 in Log. clear Late Jobs Sixth.
  assert (Slow : 6 * k * ln q <= margin * q * q) by nra.
  apply (Rmult_le_compat_l (q ^ 4)) in Slow; [lra | apply pow_le; lra].
Qed.
