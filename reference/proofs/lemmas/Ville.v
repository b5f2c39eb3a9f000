(** Means over finitely many outcomes, and Ville's inequality by induction on a tree's depth. *)
From Tducb Require Export RealChanceLaws Exponential.
Local Open Scope R_scope.

Section Means.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (outcomes : list (R * A)).

  Lemma expected_plus f g outcomes :
    expected (fun v => f v + g v) outcomes = expected f outcomes + expected g outcomes.
  Proof. unfold expected. induction outcomes; cbn; lra. Qed.

  Lemma expected_scaled k f outcomes :
    expected (fun v => k * f v) outcomes = k * expected f outcomes.
  Proof. unfold expected. induction outcomes as [|o rest IH]; cbn; [|rewrite IH]; ring. Qed.

  Lemma expected_le (P : A -> Prop) f g outcomes : is_distribution outcomes -> surely P outcomes ->
    (forall v, P v -> f v <= g v) -> expected f outcomes <= expected g outcomes.
  Proof.
    intros [Chances _] Sure Below. unfold expected. induction Chances; cbn; [lra|].
    inversion_clear Sure. apply Rplus_le_compat; auto using Rmult_le_compat_l.
  Qed.

  Lemma surely_true outcomes : surely (fun _ => True) outcomes.
  Proof. now apply Forall_forall. Qed.

  Lemma expected_constant k outcomes :
    is_distribution outcomes -> expected (fun _ => k) outcomes = k.
  Proof.
    intros [_ One]. pose proof (expected_scaled k (fun _ => 1) outcomes) as E.
    now rewrite One, Rmult_1_r in E.
  Qed.

  (** The usual step: bound [f] by a line in [g], and take means. *)
  Lemma expected_below_line (P : A -> Prop) f g a b outcomes :
    is_distribution outcomes -> surely P outcomes -> (forall v, P v -> f v <= a + b * g v) ->
    expected f outcomes <= a + b * expected g outcomes.
  Proof.
    intros D Sure Below. rewrite <- expected_scaled, <- (expected_constant a _ D), <- expected_plus.
    now apply (expected_le P).
  Qed.
End Means.

Lemma ville_for_event {A} (next : tree A) wealth event goal depth :
  supermartingale next wealth -> 0 < goal ->
  (forall past, (length past <= depth)%nat -> event past = true -> goal <= wealth past) ->
  chance_ever next event depth [] <= wealth [] / goal.
Proof.
  intros Fair G Rich.
  enough (All : forall left past, (length past + left <= depth)%nat ->
                  chance_ever next event left past <= wealth past / goal) by now apply All.
  induction left as [|left IH]; intros past Short; destruct (Fair past) as (D & W & Mean);
    cbn [chance_ever]; destruct (event past) eqn:E.
  1, 3: apply le_div; [easy|]; rewrite Rmult_1_l; apply Rich; [lia | easy].
  - apply le_div; lra.
  - eapply Rle_trans.
    + apply (expected_below_line _ _ (fun v => wealth (v :: past)) 0 (/ goal) _ D (surely_true _)).
      intros v _. eapply Rle_trans; [apply IH; cbn; lia | lra].
    + apply Rinv_0_lt_compat in G. nra.
Qed.

Lemma ville_for_wealth {A} (next : tree A) wealth goal depth :
  supermartingale next wealth -> 0 < goal ->
  chance_ever next (fun past => goal <=? wealth past) depth [] <= wealth [] / goal.
Proof. intros Fair G. apply ville_for_event; try easy. intros past _. now real_case. Qed.

Lemma supermartingale_plus {A} (next : tree A) one other :
  supermartingale next one -> supermartingale next other ->
  supermartingale next (fun past => one past + other past).
Proof.
  intros One Other past. destruct (One past) as (D & ?), (Other past) as (_ & ?).
  rewrite expected_plus. split; [easy | lra].
Qed.
