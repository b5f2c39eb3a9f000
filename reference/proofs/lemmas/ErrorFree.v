(** The error-free sums and product are those that Flocq proves exact, but for signs. *)
From Flocq Require Import Core Pff2Flocq.
From Tducb Require Export Rounding.
Local Open Scope R_scope.

Lemma ties_are_symmetric n : negb (Z.even n) = negb (negb (Z.even (- (n + 1)))).
Proof. rewrite Z.even_opp, Z.even_add. now destruct (Z.even n). Qed.

Lemma ieee_swapped x y : ieee (x - y) = - ieee (y - x).
Proof. unfold ieee. rewrite <- round_NE_opp. f_equal. ring. Qed.

Lemma two_sum_exact a b : is_double a -> is_double b -> total (two_sum a b) = a + b.
Proof. now apply (TwoSum_correct (-1074) 53 _ eq_refl), ties_are_symmetric. Qed.

Lemma ordered_two_sum_exact a b : is_double a -> is_double b -> a = 0 \/ Rabs b <= Rabs a ->
  total (ordered_two_sum a b) = a + b.
Proof.
  intros A B [-> | Larger]; unfold total; cbn [ordered_two_sum fst snd].
  - assert (E : ieee b = b) by (apply round_generic; auto with typeclass_instances).
    rewrite Rplus_0_l, E, Rminus_0_r, E, Rminus_eq_0. unfold ieee.
    rewrite round_0 by auto with typeclass_instances. ring.
  - rewrite (ieee_swapped _ a). unfold Rminus at 1. rewrite Ropp_involutive.
    now apply (Fast2Sum_correct (-1074) 53 _ eq_refl); [|apply ties_are_symmetric|..].
Qed.

Lemma upper_half_is_veltkamps v : let p := ieee (v * (bpow radix2 27 + 1)) in
  upper_half v = ieee (ieee (v - p) + p).
Proof.
  unfold upper_half. replace (Q2R splitter * v) with (v * (bpow radix2 27 + 1))
    by (unfold Q2R; cbn; lra).
  cbv zeta. rewrite (ieee_swapped _ v). f_equal. ring.
Qed.

Lemma two_product_exact a b : is_input a -> is_input b -> total (two_product a b) = a * b.
Proof.
  intros [A SizeA] [B SizeB]. unfold total. cbn [two_product fst snd].
  replace (ieee (upper_half a * upper_half b) - ieee (a * b))
    with (- ieee (a * b) + ieee (upper_half a * upper_half b)) by ring.
  rewrite !upper_half_is_veltkamps. symmetry.
  apply (Dekker radix2 (-1074) 53); try easy; [now left|].
  destruct SizeA as [-> | LA]; [left; ring|]. destruct SizeB as [-> | LB]; [left; ring|]. right.
  assert (Least : bpow radix2 (-484) <= Q2R min_magnitude) by (unfold Q2R; cbn; lra).
  apply Rle_trans with (bpow radix2 (-484 + -484)); [now apply bpow_le|].
  rewrite bpow_plus, Rabs_mult. apply Rmult_le_compat; try apply bpow_ge_0; lra.
Qed.
