(** Scaling an auction to whole numbers, and cutting its capacities, only scales the outcome. *)
From Tducb Require Export Curve WholeUnits.

Lemma min_scaled q x y : 0 < q -> q * min x y == min (q * x) (q * y).
Proof. intros. min_cases; nra. Qed.

Section Restated.
  Variables (p q : Q) (a whole : auction).
  Hypotheses (P : 0 < p) (Qp : 0 < q) (V : valid a) (W : valid whole) (R : restates p q a whole).
  Notation x := (share (td_ucb a)).
  Notation y := (share (td_ucb whole)).
  Notation order := (merit_order (bids a)).

  Lemma same_order : merit_order (bids whole) = order.
  Proof.
    unfold merit_order. change (length (bids whole)) with (size whole).
    rewrite (same_size _ _ _ _ R). apply sort_ext; [apply seq_NoDup|]. intros v w _ _ _.
    change ((bid whole v <? bid whole w) = (bid a v <? bid a w)).
    apply eq_true_iff_eq. rewrite !less_true, !(scaled_bids _ _ _ _ R). now apply Qmult_lt_l.
  Qed.

  Lemma same_workers i : is_worker a i -> is_worker whole i.
  Proof. unfold is_worker. now rewrite (same_size _ _ _ _ R). Qed.

  (** A worker uses at most one demand itself, and one in another's place. *)
  Lemma cut_is_harmless w : capacity whole w == q * capacity a w \/
                            2 * demand whole <= capacity whole w <= q * capacity a w.
  Proof.
    pose proof (scaled_capacities _ _ _ _ R w) as E. pose proof (demand_positive _ W).
    unfold max_demands, inject_Z in E. min_cases; lra.
  Qed.

  Lemma scaled_fills workers : forall r s, s == q * r -> 0 <= s <= demand whole ->
    fills (capacity a) x workers r -> fills (capacity whole) y workers s ->
    forall i, In i workers -> y i == q * x i.
  Proof.
    induction workers as [|w rest IH]; [easy|]. intros r s E S [Hx Tx] [Hy Ty].
    assert (Head : y w == q * x w).
    { rewrite Hx, Hy, min_scaled by easy. destruct (cut_is_harmless w); min_cases; lra. }
    intros i [<- | I]; [easy|]. pose proof (capacity_not_negative _ W w).
    apply (IH (r - x w) (s - y w)); try easy; min_cases; lra.
  Qed.

  Lemma scaled_shares i : In i order -> y i == q * x i.
  Proof.
    pose proof (demand_positive _ W).
    apply (scaled_fills order (demand a) (demand whole)); [apply R | lra | now apply td_ucb_fills|].
    rewrite <- same_order. now apply td_ucb_fills.
  Qed.

  Lemma scaled_buy workers : incl workers order -> forall r s, s == q * r ->
    0 <= s <= demand whole ->
    buy (ceiling whole) (bid whole) (fun w => capacity whole w - y w) workers s
    == p * q * buy (ceiling a) (bid a) (fun w => capacity a w - x w) workers r.
  Proof.
    induction workers as [|w rest IH]; intros Inside r s E S; cbn [buy].
    - rewrite E, (scaled_ceiling _ _ _ _ R). ring.
    - apply incl_cons_inv in Inside as [I Inside]. pose proof (scaled_shares w I).
      apply in_order, same_workers, (share_bounds _ W) in I.
      assert (T : min (capacity whole w - y w) s == q * min (capacity a w - x w) r).
      { rewrite min_scaled by easy. destruct (cut_is_harmless w); min_cases; lra. }
      rewrite (IH Inside (r - min (capacity a w - x w) r)); [|lra | clear T; min_cases; lra].
      rewrite T, (scaled_bids _ _ _ _ R). ring.
  Qed.

  Lemma same_marginal workers : incl workers order ->
    marginal_worker y workers = marginal_worker x workers.
  Proof.
    induction workers as [|w rest IH]; [easy|]. intros [I%scaled_shares Inside]%incl_cons_inv.
    cbn [marginal_worker]. rewrite IH by easy. do 2 compare_cases; (easy || nra).
  Qed.

  Lemma whole_units_agree r i : is_worker a i ->
    share (clear_on_curve r whole) i == q * share (clear r a) i /\
    payment (clear_on_curve r whole) i == p * q * payment (clear r a) i.
  Proof.
    intros I. pose proof (same_workers i I) as J. pose proof (share_bounds _ W i J).
    pose proof (scaled_shares i (proj2 (in_order a i) I)) as E.
    split; [now rewrite same_shares|]. rewrite curve_pays_due, payment_is_due by easy.
    destruct r; cbn [due]; rewrite ?same_order.
    - apply scaled_buy; [apply incl_filter | easy | lra].
    - rewrite E, (scaled_bids _ _ _ _ R). ring.
    - apply scaled_buy; [apply incl_refl | easy | lra].
    - rewrite same_marginal by apply incl_refl.
      destruct (marginal_worker x order); rewrite ?E, ?(scaled_bids _ _ _ _ R); ring.
  Qed.
End Restated.
