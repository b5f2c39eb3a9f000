(** The error of one payment, given the exact share and the exact spare capacity. *)
From Tducb Require Export Premium.
Local Open Scope R_scope.

Lemma overflow_error share spare : 0 <= share -> 0 <= spare ->
  Rabs (Rmax 0 (rnd (rnd share - rnd spare)) - Rmax 0 (share - spare)) <= 201 / 100 * u * share.
Proof.
  intros S P. pose proof (rnd_error (rnd share - rnd spare)).
  destruct (Rle_dec share spare) as [L | ?].
  - pose proof (rnd_monotone _ _ L). linear.
  - pose proof (rnd_close _ S). pose proof (rnd_close _ P). linear.
Qed.

Lemma premium_moves b top offers x y bound : rising b top offers ->
  Rabs (Rmax 0 y - Rmax 0 x) <= bound ->
  Rabs (premium b offers y - premium b offers x) <= (top - b) * bound.
Proof.
  intros R [Low High]%Raux.Rabs_le_inv. pose proof (rising_top _ _ _ R). apply Rabs_le.
  destruct (Rle_dec x y) as [L | L%Rnot_le_lt%Rlt_le]; pose proof (premium_grows _ _ _ _ _ R L);
    nra.
Qed.

Lemma settlement_error bid b top spare dearer share paid :
  0 <= bid <= b -> 0 <= spare -> 0 <= share -> rising b top dearer ->
  INR (length dearer) <= 2 ^ 48 -> settles bid b spare dearer share paid ->
  Rabs (paid - (b * share + premium b dearer (share - spare))) <= 13 * u * (top * share).
Proof.
  intros B P S R Few (extra & Extra & ->). pose proof (rising_top _ _ _ R) as Top.
  pose proof (overflow_error _ _ S P) as Overflow. set (x := rnd (rnd share - rnd spare)) in *.
  pose proof (premium_error _ _ _ _ _ R Few Extra) as Curve.
  pose proof (premium_moves _ _ _ _ _ _ R Overflow) as Moved.
  pose proof (premium_bounds _ _ _ (share - spare) R) as Exact.
  assert (Rmax 0 x <= (1 + 3 * u) * share /\ Rmax 0 (share - spare) <= share /\ 0 <= extra)
    as (X & Y & E) by (destruct Extra as [? _]; clear Curve Moved Exact; linear).
  apply (Rmult_le_compat_l (top - b)) in X, Y; [|lra..].
  pose proof (rnd_close _ S) as Share. assert (0 <= rnd share) by (clear - Share S; linear).
  assert (0 <= bid * rnd share <= b * rnd share /\ 0 <= b * share <= top * share) as [] by nra.
  assert (close u (b * rnd share) (b * share)) by (clear - Share B; unfold close in *; nra).
  pose proof (rnd_close (b * rnd share)). pose proof (rnd_close (rnd (b * rnd share) + extra)).
  pose proof (rnd_up_bounds (bid * rnd share)). clear Overflow.
  set (m := Rmax 0 x) in *. set (n := Rmax 0 (share - spare)) in *. clearbody m n. linear.
Qed.
