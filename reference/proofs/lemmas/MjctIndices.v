(** The sequential learner's indices of MJCT rarely miss. Each is Bernstein's inequality for its own
    terms. *)
From Tducb Require Export Bernstein.
Local Open Scope R_scope.

Lemma variance_not_negative s : 0 <= relative_variance s.
Proof. unfold relative_variance. pose proof (exp_ineq1_le (sigma s * sigma s)). nra. Qed.

Lemma level_spec budget : 0 < budget <= 1 ->
  0 < mjct_level budget /\ IZR sample_doublings / exp (mjct_level budget) = budget / 4.
Proof.
  intros Budget.
  assert (2 <= 4 * IZR sample_doublings / budget) by (apply le_div; unfold sample_doublings; lra).
  unfold mjct_level. split; [rewrite <- ln_1; apply ln_increasing; lra|].
  rewrite exp_ln by lra. unfold sample_doublings. field. lra.
Qed.

Lemma sum_of_line {A} (f : A -> R) a k items :
  sum_of (fun x => a + k * f x) items = a * INR (length items) + k * sum_of f items.
Proof. induction items as [|x rest IH]; cbn [sum_of length]; [cbn | rewrite S_INR, IH]; lra. Qed.

Lemma one_or_more {A} (item : A) rest : 1 <= INR (length (item :: rest)).
Proof. apply (le_INR 1). cbn. lia. Qed.

(** All that is known of a completion time is its mean and its variance. So its other means are
    bounded by putting a parabola above them. *)
Lemma mean_below_parabola {A} s mjct time (jobs : law A) a k c f b :
  is_law jobs -> fits_the_model s mjct time jobs -> 0 <= c ->
  (forall job, 0 <= time job -> f job <= a + k * (time job - mjct) + c * (time job - mjct) ^ 2) ->
  a + c * (relative_variance s * mjct ^ 2) <= b -> jobs f b.
Proof.
  intros L (Sure & Mean & Variance) C Below Bound. refine (Sure _ _ _ _ Below).
  apply (mean_below_line L _ _ (a - k * mjct) 1 _ _
           (mean_of_sum _ L _ _ _ _ (mean_of_any_multiple L _ _ k Mean)
                        (mean_of_multiple _ L c _ _ C Variance))); intros; lra.
Qed.

Section Worker.
  Context {A : Type}.
  Variables (next : tree A) (works : list A -> bool) (time : A -> R) (s : settings) (mjct : R).
  Hypothesis Mjct : 0 < mjct <= mjct_max s.
  Hypothesis Model : forall past, is_law (next past) /\
    (works past = true -> fits_the_model s mjct time (next past)).
  Variable budget : R.
  Hypothesis Budget : 0 < budget <= 1.
  Variable jobs : nat.
  Hypothesis Few : (Z.of_nat jobs < job_limit)%Z.
  Notation v := (relative_variance s).
  Notation samples := (samples_in works time).

  (** A term is by how many times its mean a sample falls short of it. *)
  Lemma upper_index_rarely_misses : chance_at_most (paths next jobs [])
    (ever (fun past => sequential_mjct_upper s budget (samples past) < mjct)) (budget / 4).
  Proof.
    destruct (level_spec budget Budget) as [Level <-].
    apply (bernstein next works time (fun x => 1 + - / mjct * x) v);
      [apply variance_not_negative | easy | apply Model | | easy |]; intros past.
    - destruct (Model past) as [L Fit]. intros Fits%Fit. split; [|split].
      + intros f g b G Below. apply (proj1 Fits _ _ _ G). intros job Time. apply Below.
        pose proof (Rinv_0_lt_compat mjct). nra.
      + apply (mean_below_parabola _ _ _ _ 0 (- / mjct) 0 _ _ L Fits); intros; right; field; lra.
      + apply (mean_below_parabola _ _ _ _ 0 0 ((/ mjct) ^ 2) _ _ L Fits); [apply pow2_ge_0 | ..];
          intros; right; field; lra.
    - rewrite (sum_of_line (fun x => x)). unfold sequential_mjct_upper.
      destruct (samples past) as [|x rest]; [lra|]. pose proof (one_or_more x rest) as N.
      set (n := INR _) in *. set (w := relative_width _ _ _). set (total := sum_of _ _).
      real_case; [lra|]. intros Miss. split; [easy|].
      assert (Low : total / n / (1 - w) <= mjct) by (revert Miss; extremes; lra).
      rewrite !div_le in Low by lra. enough (total / mjct <= n * (1 - w)) by lra. apply div_le; lra.
  Qed.

  (** A term is by how much a clipped sample exceeds the mean, as a fraction of the clip. *)
  Lemma lower_index_rarely_misses : mjct_min s <= mjct -> chance_at_most (paths next jobs [])
    (ever (fun past => mjct < sequential_mjct_lower s budget (samples past))) (budget / 4).
  Proof.
    intros Least. destruct (level_spec budget Budget) as [Level <-].
    pose proof (variance_not_negative s) as V.
    assert (K : mjct_max s <= clip s) by (unfold clip, clip_factor; lra).
    assert (Unit : 0 < / clip s /\ / clip s * clip s = 1)
      by (split; [apply Rinv_0_lt_compat | field]; lra).
    apply (bernstein next works time (fun x => - (mjct * / clip s) + / clip s * Rmin x (clip s))
             ((mjct_max s * / clip s) ^ 2 * v));
      [auto using Rmult_le_pos, pow2_ge_0 | easy | apply Model | | easy |]; intros past.
    - destruct (Model past) as [L Fit]. intros Fits%Fit. split; [|split].
      + intros f g b G Below. apply (proj1 Fits _ _ _ G). intros job _. apply Below. extremes; nra.
      + apply (mean_below_parabola _ _ _ _ 0 (/ clip s) 0 _ _ L Fits); intros; extremes; nra.
      + pose proof (pow2_ge_0 (/ clip s)) as Square.
        apply (mean_below_parabola _ _ _ _ 0 0 ((/ clip s) ^ 2) _ _ L Fits Square).
        * intros job _.
          assert (Nearer : (Rmin (time job) (clip s) - mjct) ^ 2 <= (time job - mjct) ^ 2)
            by (extremes; nra).
          apply (Rmult_le_compat_l _ _ _ Square) in Nearer. lra.
        * assert (Wider : v * mjct ^ 2 <= v * mjct_max s ^ 2) by (apply Rmult_le_compat_l; nra).
          apply (Rmult_le_compat_l _ _ _ Square) in Wider. lra.
    - rewrite (sum_of_line (fun x => Rmin x (clip s))).
      unfold sequential_mjct_lower, relative_width.
      destruct (samples past) as [|x rest]; [lra|]. pose proof (one_or_more x rest) as N.
      set (n := INR _) in *. set (total := sum_of _ _). set (l := mjct_level _) in *.
      replace (_ ^ 2 * v * l / n) with ((mjct_max s * / clip s) ^ 2 * (v * l / n)) by lra.
      rewrite sqrt_mult_alt, sqrt_pow2 by (apply pow2_ge_0 || nra).
      set (radius := _ + clip s * _). intros Miss. split; [easy|].
      assert (High : mjct + radius <= total / n) by (revert Miss; extremes; lra).
      apply le_div in High; [|lra]. apply (Rmult_le_reg_l (clip s)); [lra|].
      replace (clip s * (n * _)) with (radius * n) by (unfold radius; field; lra).
      replace (clip s * _) with (total - mjct * n) by (field; lra). lra.
  Qed.
End Worker.
