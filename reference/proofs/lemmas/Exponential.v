(** Bounds on the exponential and the root, and comparisons of real numbers. *)
From Coq Require Export Lra Lia.
From Tducb Require Export Indices.
Local Open Scope R_scope.

Lemma at_most_spec x y : BoolSpec (x <= y) (y < x) (x <=? y).
Proof. unfold at_most. destruct (Rle_dec x y); constructor; lra. Qed.

(** Splits on a comparison in the goal, or on each minimum, maximum and absolute value in it. *)
Ltac real_case := match goal with |- context [?x <=? ?y] => destruct (at_most_spec x y) end.
Ltac extremes := unfold clamp, Rmax, Rmin, Rabs;
  repeat match goal with
         | |- context [Rle_dec ?x ?y] =>
             lazymatch constr:((x, y)) with
             | context [Rle_dec _ _] => fail
             | _ => destruct (Rle_dec x y)
             end
         | |- context [Rcase_abs ?x] => destruct (Rcase_abs x)
         end.

(** Decides each comparison of given numbers in the goal. *)
Ltac compute_cases :=
  repeat (real_case;
    try (exfalso; match goal with Case : _ |- _ => revert Case end; extremes; lra)).

Lemma clamp_within x low high : low <= high -> low <= clamp x low high <= high.
Proof. extremes; lra. Qed.

Lemma le_div x y z : 0 < z -> x <= y / z <-> x * z <= y.
Proof. intros Z. assert (y / z * z = y) by (field; lra). split; nra. Qed.

Lemma div_le x y z : 0 < z -> y / z <= x <-> y <= x * z.
Proof. intros Z. assert (y / z * z = y) by (field; lra). split; nra. Qed.

Lemma le_root x c y : 0 <= c -> 0 <= y -> x * x <= c * c * y -> x <= c * sqrt y.
Proof.
  intros C Y. rewrite <- (sqrt_sqrt y Y) at 1. pose proof (sqrt_pos y).
  assert (0 <= c * sqrt y) by nra. nra.
Qed.

Lemma ln_le x y : 0 < x <= y -> ln x <= ln y.
Proof. intros [X [L | ->]]; [apply ln_increasing in L|]; lra. Qed.

Lemma exp_opposite x : exp x * exp (- x) = 1.
Proof. now rewrite <- exp_plus, Rplus_opp_r, exp_0. Qed.

Lemma exp_below_pole x : (1 - x) * exp x <= 1.
Proof.
  pose proof (exp_ineq1_le (- x)). pose proof (exp_opposite x). pose proof (exp_pos x). nra.
Qed.

(** Compound interest, which bounds [exp] at a given number as closely as one likes. *)
Lemma exp_above_power n x : 0 <= 1 + x -> (1 + x) ^ n <= exp (INR n * x).
Proof.
  intros X. induction n as [|n IH]; [cbn; rewrite Rmult_0_l, exp_0; lra|].
  rewrite S_INR, Rmult_plus_distr_r, Rmult_1_l, exp_plus, Rmult_comm.
  apply Rmult_le_compat; auto using pow_le, exp_ineq1_le.
Qed.

(** The mean value theorem for a family of functions that is closed under derivatives. *)
Lemma mean_value a b c d e x : let f y := a + b * y + c * (y * y) - (d + e * y) * exp y in
  exists y, (0 <= x -> 0 <= y) /\ (x <= 0 -> y <= 0) /\
    f x = a - d + (b + 2 * c * y - (d + e + e * y) * exp y) * x.
Proof.
  intros f. set (slope y := b + 2 * c * y - (d + e + e * y) * exp y).
  assert (D : forall y, derivable_pt_lim f y (slope y)).
  { intros y. assert (P : derivable_pt f y) by (unfold f; reg).
    apply (derive_pt_eq_1 _ _ _ P). unfold f, slope. reg. }
  assert (F : f 0 = a - d) by (unfold f; rewrite exp_0; ring).
  destruct (Rtotal_order x 0) as [L | [-> | L]]; [|exists 0; lra|];
    destruct (MVT_cor2 f slope _ _ L (fun y _ => D y)) as (y & E & Y); exists y; unfold slope in E;
      lra.
Qed.

Lemma exp_against_pade x :
  (0 <= x -> (2 - x) * exp x <= 2 + x) /\ (x <= 0 -> 2 + x <= (2 - x) * exp x).
Proof.
  destruct (mean_value 2 1 0 2 (-1) x) as (y & _ & _ & E). pose proof (exp_below_pole y).
  split; nra.
Qed.

(** The bound behind Bernstein's inequality. *)
Lemma exp_below_parabola x top : x <= top < 3 -> exp x <= 1 + x + x * x / (2 * (1 - top / 3)).
Proof.
  intros X. assert (B : (1 - x / 3) * (exp x - 1 - x) <= x * x / 2).
  { destruct (mean_value 1 (2 / 3) (1 / 6) 1 (- 1 / 3) x) as (y & Up & Down & E).
    destruct (exp_against_pade y) as [Above Below].
    destruct (Rle_or_lt 0 x) as [L | L%Rlt_le];
      [specialize (Above (Up L)) | specialize (Below (Down L))]; nra. }
  pose proof (exp_ineq1_le x).
  enough (exp x - 1 - x <= x * x / (2 * (1 - top / 3))) by lra. apply le_div; nra.
Qed.
