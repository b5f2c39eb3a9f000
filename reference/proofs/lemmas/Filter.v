(** Where the selection lets doubles decide, they decide as exact arithmetic does. *)
From Flocq Require Import Core.
From Tducb Require Export Rounding.
Local Open Scope R_scope.

(** Each of the n - 1 additions that can round is off by at most u times the final estimate. *)
Lemma summed_error n s s' : summed n s s' ->
  has_53_bits s' /\ 0 <= s' /\ (n = O -> s' = 0) /\ close ((INR n - 1) * u) s s'.
Proof.
  induction 1 as [| |m n s t s' t' _ (Fs & Ps & Zs & Es) _ (Ft & Pt & Zt & Et)].
  - split; [apply generic_format_0 | repeat split; lra].
  - cbn [INR]. repeat split; (easy || lra).
  - split; [apply rnd_has_53_bits|]. destruct m; [|destruct n].
    + rewrite Zs, Rplus_0_l, rnd_exact in * by easy. cbn [Nat.add]. repeat split; (easy || linear).
    + rewrite Zt, Rplus_0_r, rnd_exact, Nat.add_0_r in * by easy. repeat split; (easy || linear).
    + assert (s' <= rnd (s' + t'))
        by (rewrite <- (rnd_exact s') at 1; auto; apply rnd_monotone; lra).
      assert (t' <= rnd (s' + t'))
        by (rewrite <- (rnd_exact t') at 1; auto; apply rnd_monotone; lra).
      split; [lra | split; [easy|]]. rewrite plus_INR, !S_INR in *.
      pose proof (pos_INR m). pose proof (pos_INR n). pose proof (rnd_close_back (s' + t')).
      assert (INR m * s' <= INR m * rnd (s' + t') /\ INR n * t' <= INR n * rnd (s' + t')) by nra.
      linear.
Qed.

Lemma tolerance_suffices offers : (INR offers + 1) * u <= (1 - u) * tolerance offers.
Proof.
  unfold tolerance. pose proof (pos_INR offers).
  pose proof (rnd_close (INR offers + Q2R filter_margin)).
  pose proof (rnd_close (rnd (INR offers + Q2R filter_margin) * Q2R filter_unit)).
  unfold Q2R in *. cbn [Qnum Qden filter_margin filter_unit] in *. linear.
Qed.

Lemma filter_is_right offers n supply estimate need :
  summed n supply estimate -> (n <= offers)%nat -> 0 <= need ->
  doubles_decide offers estimate need ->
  (estimate > rnd need -> supply > need) /\ (estimate <= rnd need -> supply < need).
Proof.
  intros (_ & P & _ & E)%summed_error N%le_INR Need%rnd_close_back Decides.
  assert (Apart : tolerance offers * estimate < Rabs (estimate - rnd need)).
  { apply Rnot_le_lt. intros Near%rnd_monotone. unfold doubles_decide in Decides.
    rewrite rnd_abs in Decides. lra. }
  pose proof (Rmult_le_compat_r _ _ _ P (tolerance_suffices offers)).
  pose proof (Rmult_le_compat_r _ _ _ P N). pose proof (Rmult_le_pos _ _ (pos_INR n) P).
  split; linear.
Qed.
