(** Relative errors: of one rounding, of a product, and of a sum in 106 bits. *)
From Coq Require Export Lra Lia.
From Flocq Require Import Core Relative.
From Tducb Require Export Doubles.
Local Open Scope R_scope.

(** [approximate] is within [e] times [exact] of it. *)
Definition close (e approximate exact : R) : Prop :=
  (1 - e) * exact <= approximate <= (1 + e) * exact.

(** Splits on each absolute value and maximum, and finishes by linear arithmetic. *)
Ltac linear :=
  unfold close, u, Rabs, Rmax in *;
  repeat match goal with
         | |- context [Rcase_abs ?x] => destruct (Rcase_abs x)
         | _ : context [Rcase_abs ?x] |- _ => destruct (Rcase_abs x)
         | |- context [Rle_dec ?x ?y] => destruct (Rle_dec x y)
         | _ : context [Rle_dec ?x ?y] |- _ => destruct (Rle_dec x y)
         end; lra.

#[export] Instance precision : Prec_gt_0 53 := eq_refl.

Lemma two_u : bpow radix2 (- (53) + 1) = 2 * u.
Proof. unfold u. cbn. lra. Qed.

Lemma rnd_error x : Rabs (rnd x - x) <= u * Rabs x.
Proof.
  pose proof (relative_error_N_FLX radix2 53 eq_refl (fun n => negb (Z.even n)) x) as E.
  rewrite two_u in E. unfold rnd. lra.
Qed.

Lemma rnd_close x : 0 <= x -> close u (rnd x) x.
Proof. pose proof (rnd_error x). linear. Qed.

Lemma rnd_close_back x : 0 <= x -> close u x (rnd x).
Proof.
  intros X. pose proof (rnd_close x X).
  pose proof (relative_error_N_FLX_round radix2 53 eq_refl (fun n => negb (Z.even n)) x) as E.
  rewrite two_u in E. fold rnd in E. linear.
Qed.

Lemma rnd_up_bounds x : 0 <= x -> x <= rnd_up x <= (1 + 2 * u) * x.
Proof.
  intros X. split; [apply round_UP_pt; auto with typeclass_instances|].
  destruct (Req_dec x 0) as [-> | N].
  - unfold rnd_up. rewrite round_0 by auto with typeclass_instances. lra.
  - pose proof (relative_error_FLX radix2 53 eq_refl Zceil x N) as E.
    rewrite two_u in E. fold rnd_up in E. linear.
Qed.

Lemma rnd_monotone x y : x <= y -> rnd x <= rnd y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma rnd_exact x : has_53_bits x -> rnd x = x.
Proof. apply round_generic; auto with typeclass_instances. Qed.

Lemma rnd_has_53_bits x : has_53_bits (rnd x).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma rnd_abs x : Rabs (rnd x) = rnd (Rabs x).
Proof. symmetry. apply round_NE_abs; auto with typeclass_instances. Qed.

Lemma rnd_is_ieee x : x = 0 \/ / 2 ^ 1022 <= Rabs x -> ieee x = rnd x.
Proof.
  intros [-> | Normal]; unfold ieee, rnd; [now rewrite !round_0 by auto with typeclass_instances|].
  apply round_FLT_FLX. now rewrite pow_IZR in Normal.
Qed.

Lemma close_weaken e f y x : close e y x -> 0 <= x -> e <= f -> close f y x.
Proof. unfold close. nra. Qed.

Lemma close_rounded e f y x : close e y x -> 0 <= x -> 0 <= e <= 1 -> e + u + e * u <= f ->
  close f (rnd y) x.
Proof.
  intros Y X E F. apply (close_weaken (e + u + e * u)); [|easy..].
  assert (P : 0 <= y) by (unfold close in Y; nra). apply rnd_close in P.
  assert (0 <= e * x) by nra. linear.
Qed.

Lemma close_product e f a' a b' b : close e a' a -> close f b' b -> 0 <= a -> 0 <= b ->
  0 <= e <= 1 -> 0 <= f <= 1 -> close (e + f + e * f) (a' * b') (a * b).
Proof.
  unfold close. intros A B ? ? ? ?. assert (0 <= (1 - e) * a /\ 0 <= (1 - f) * b) as [] by nra.
  assert ((1 - e) * a * ((1 - f) * b) <= a' * b' <= (1 + e) * a * ((1 + f) * b))
    by (split; apply Rmult_le_compat; lra).
  assert (0 <= e * f * (a * b)) by (apply Rmult_le_pos; nra). lra.
Qed.

Lemma wide_add_error wide term : 0 <= wide -> 0 <= term ->
  close (3 * u * u) (wide_add wide term) (wide + term).
Proof.
  intros W T. unfold wide_add. pose proof (rnd_close wide W).
  assert (S : 0 <= rnd wide + term) by linear. apply rnd_close in S.
  pose proof (rnd_error (rnd wide + term - rnd (rnd wide + term) + (wide - rnd wide))). linear.
Qed.

Lemma wide_add_close e wide x term y : close e wide x -> close e term y -> 0 <= x -> 0 <= y ->
  0 <= e <= / 4 -> close (e + 4 * u * u) (wide_add wide term) (x + y).
Proof.
  intros W T X Y E. assert (0 <= e * x <= x / 4 /\ 0 <= e * y <= y / 4) by nra.
  assert (close (3 * u * u) (wide_add wide term) (wide + term)) by (apply wide_add_error; linear).
  linear.
Qed.
