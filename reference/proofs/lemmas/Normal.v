(** A log-normal time has the mean and the variance that the sequential learner counts on. *)
From Tducb Require Export Integrals RealChanceLaws.
Local Open Scope R_scope.

Notation minus_infinity := (Rbar_locally m_infty).

Definition area_to (z : R) : R := RInt bell 0 z.

Lemma bell_is_smooth z : continuous bell z.
Proof. unfold bell. now smooth. Qed.

Lemma slope_of_area z : is_derive area_to z (bell z).
Proof.
  apply (is_derive_RInt bell area_to 0); [apply filter_forall; intros | apply bell_is_smooth].
  apply (@RInt_correct R_CompleteNormedModule), ex_RInt_continuous. intros. apply bell_is_smooth.
Qed.

Lemma area_is_smooth z : ex_derive area_to z.
Proof. eexists. apply slope_of_area. Qed.

Lemma derive_area z : Derive (fun z => area_to z) z = bell z.
Proof. apply is_derive_unique, slope_of_area. Qed.

Lemma area_rises x y : x <= y -> area_to x <= area_to y.
Proof.
  intros Less. apply (rises _ bell _ _ Less). intros.
  split; [apply slope_of_area | apply Rlt_le, exp_pos].
Qed.

(** The bell lies below 2 / (1 + z^2), whose integral is an arc tangent. *)
Lemma area_is_bounded z : Rabs (area_to z) <= PI.
Proof.
  assert (Gap : forall x y, x <= y -> 2 * atan x - area_to x <= 2 * atan y - area_to y).
  { intros x y Less.
    apply (rises (fun t => 2 * atan t - area_to t) (fun t => 2 / (1 + t * t) - bell t) _ _ Less).
    intros t _. split.
    - auto_derive; [apply area_is_smooth|]. rewrite derive_area. field. nra.
    - enough (bell t <= 2 / (1 + t * t)) by lra. apply le_div; [nra|].
      pose proof (exp_below_pole (- (t * t) / 2)). pose proof (exp_pos (- (t * t) / 2)).
      unfold bell. lra. }
  assert (Zero : area_to 0 = 0) by apply (@RInt_point R_CompleteNormedModule).
  pose proof (atan_bound z). pose proof atan_0.
  destruct (Rle_or_lt 0 z) as [Z | Z%Rlt_le]; pose proof (Gap _ _ Z); apply area_rises in Z;
    extremes; lra.
Qed.

Lemma rising_has_a_limit (f : R -> R) top : (forall x y, x <= y -> f x <= f y) ->
  (forall x, f x <= top) ->
  exists limit, (forall x, f x <= limit) /\ filterlim f infinity (locally limit).
Proof.
  intros Rises Top. destruct (completeness (fun y => exists x, y = f x)) as (limit & Above & Least).
  { exists top. now intros y [x ->]. }
  { now exists (f 0), 0. }
  assert (Below : forall x, f x <= limit) by (intros x; apply Above; now exists x).
  exists limit. split; [easy|]. apply filterlim_locally. intros [margin Margin].
  destruct (Classical_Prop.classic (exists x, limit - margin < f x)) as [[x Near] | Never].
  - exists x. intros y Far%Rlt_le%Rises. specialize (Below y). change (Rabs (f y - limit) < margin).
    extremes; lra.
  - enough (limit <= limit - margin) by lra. apply Least. intros y [x ->]. apply Rnot_lt_le. eauto.
Qed.

Lemma shifted_bells : exists area, 0 < area /\
  forall shift, is_RInt_gen (fun z => bell (z - shift)) minus_infinity infinity area.
Proof.
  destruct (rising_has_a_limit area_to PI area_rises) as (high & High & Up).
  { intros z. pose proof (area_is_bounded z) as B. revert B. extremes; lra. }
  destruct (rising_has_a_limit (fun z => - area_to (- z)) PI) as (low & Low & Down).
  { intros x y Less. pose proof (area_rises (- y) (- x)). lra. }
  { intros z. pose proof (area_is_bounded (- z)) as B. revert B. extremes; lra. }
  exists (high - - low). split.
  - destruct (MVT_cor2 area_to bell (- 0) 1) as (z & Rise & _);
      [lra | intros; apply is_derive_Reals, slope_of_area |].
    assert (0 < bell z) by apply exp_pos. specialize (High 1). specialize (Low 0). lra.
  - intros shift. apply (integral_by_antiderivative (fun z => area_to (z - shift))).
    + intros z. auto_derive; [apply area_is_smooth|]. now rewrite derive_area, Rmult_1_l.
    + intros z. unfold bell. now smooth.
    + apply (filterlim_ext (fun z => - - area_to (- (shift - z)))).
      { intros z. rewrite Ropp_involutive. f_equal. lra. }
      apply (is_lim_opp _ m_infty low), (filterlim_comp _ _ _ (fun z => shift - z) _ _ infinity)
        with (2 := Down).
      intros P [far Far]. exists (shift - far). intros. apply Far. lra.
    + apply (filterlim_comp _ _ _ (fun z => z - shift) _ _ infinity) with (2 := Up).
      intros P [far Far]. exists (far + shift). intros. apply Far. lra.
Qed.

(** Tilting the normal density only shifts it. *)
Lemma tilted_normal : 0 < bell_area /\ forall k,
  is_RInt_gen (fun z => exp (k * z - k * k / 2) * (bell z / bell_area)) minus_infinity infinity 1.
Proof.
  destruct shifted_bells as (area & Area & Shifted).
  replace bell_area with area.
  - split; [easy|]. intros k.
    apply (integral_of_equal _ _ _ _ (integral_of_line _ _ _ _ (/ area) 0 (Shifted k) (Shifted k)));
      [intros z | field; lra].
    unfold bell.
    replace (- ((z - k) * (z - k)) / 2) with (k * z - k * k / 2 + - (z * z) / 2) by lra.
    rewrite exp_plus. lra.
  - apply eq_sym, (@is_RInt_gen_unique R_CompleteNormedModule); try exact _.
    apply (integral_of_equal _ _ _ _ (Shifted 0)); [intros z; f_equal; lra | easy].
Qed.

Lemma normal_density_is_whole : is_RInt_gen (fun z => bell z / bell_area) minus_infinity infinity 1.
Proof.
  apply (integral_of_equal _ _ _ _ (proj2 tilted_normal 0)); [intros z | easy].
  replace (0 * z - _) with 0 by lra. rewrite exp_0. lra.
Qed.

Lemma normal_is_law : is_law standard_normal.
Proof.
  apply density_is_law; [exact _ | exists 0; intros; lra | | apply normal_density_is_whole].
  intros. apply Rdiv_le_0_compat; [apply Rlt_le, exp_pos | apply tilted_normal].
Qed.

Lemma log_normal_is_law mean shape : is_law (log_normal mean shape).
Proof.
  pose proof normal_is_law as L. unfold log_normal. constructor.
  - apply L.
  - intros f g a b G Below. now apply (mean_monotone _ L _ _ _ _ G).
  - intros f g a b. apply (mean_of_sum _ L).
  - intros k f a. apply (mean_of_multiple _ L).
Qed.

Lemma log_normal_moments mean shape a k c f b : (forall x, f x = a + k * x + c * x ^ 2) ->
  a + k * mean + c * mean ^ 2 * exp (shape * shape) <= b -> log_normal mean shape f b.
Proof.
  intros Parabola Bound. destruct tilted_normal as [_ Tilted].
  eexists _, _. split; [intros z; apply Rle_refl | split; [exact Bound|]].
  apply (integral_of_equal _ _ _ _
           (integral_of_line _ _ _ _ 1 (c * mean ^ 2 * exp (shape * shape))
              (integral_of_line _ _ _ _ a (k * mean) normal_density_is_whole (Tilted shape))
              (Tilted (2 * shape)))); [intros z | lra].
  rewrite Parabola. set (x := shape * z - _).
  replace (2 * shape * z - _) with (x + x + - (shape * shape)) by (unfold x; lra).
  rewrite !exp_plus, exp_Ropp. set (density := bell z / _). field. apply Rgt_not_eq, exp_pos.
Qed.

Lemma log_normal_fits s mean shape : 0 <= mean -> 0 <= shape <= sigma s ->
  is_law (log_normal mean shape) /\
  fits_the_model s mean (fun time => time) (log_normal mean shape).
Proof.
  intros Mean Shape. split; [apply log_normal_is_law | split; [|split; [split|]]].
  - intros f g b G Below. apply (mean_monotone _ normal_is_law _ _ _ _ G); [|lra].
    intros z. apply Below, Rmult_le_pos, Rlt_le, exp_pos. easy.
  - apply (log_normal_moments _ _ 0 1 0); intros; lra.
  - apply (log_normal_moments _ _ 0 (- 1) 0); intros; lra.
  - apply (log_normal_moments _ _ (mean ^ 2) (- 2 * mean) 1); [intros; lra|].
    assert (exp (shape * shape) <= exp (sigma s * sigma s)) by (apply Raux.exp_le; nra).
    unfold relative_variance. pose proof (pow2_ge_0 mean). nra.
Qed.
