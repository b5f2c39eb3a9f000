(** A winner's price per unit lies between two bids that the true capacities fix. *)
From Tducb Require Export Curve.

Definition up_to (price : nat -> Q) (p : Q) (amount : nat -> Q) (w : nat) : Q :=
  if p <? price w then 0 else amount w.

Lemma sum_le {A} (f g : A -> Q) l : (forall v, In v l -> f v <= g v) -> sum f l <= sum g l.
Proof.
  induction l as [|v l IH]; intros H; [cbn; lra|]. rewrite !sum_cons.
  apply Qplus_le_compat; auto with datatypes.
Qed.

Lemma sum_linear {A} k (f g : A -> Q) l : sum (fun v => k * f v - g v) l == k * sum f l - sum g l.
Proof. induction l; [cbn [sum fold_right] | rewrite !sum_cons]; lra. Qed.

Lemma sum_others f i l : NoDup l -> In i l -> sum f l == f i + sum f (others i l).
Proof.
  induction 1 as [|w l Fresh _ IH]; [easy|]. intros I. rewrite others_cons.
  destruct (Nat.eqb_spec w i) as [-> | Other]; [now rewrite others_absent|].
  rewrite !sum_cons, IH; [ring | now destruct I].
Qed.

Lemma ascending_others price i l : ascending price l -> ascending price (others i l).
Proof.
  induction 1 as [|w l _ IH First]; [constructor|]. rewrite others_cons.
  destruct (w =? i)%nat; [easy|]. constructor; [easy | exact (incl_Forall (incl_filter _ l) First)].
Qed.

Lemma supply_not_negative price p limit l : (forall w, In w l -> 0 <= limit w) ->
  0 <= sum (up_to price p limit) l.
Proof. intros L. apply sum_not_negative. intros w I%L. unfold up_to. compare_cases; lra. Qed.

(** A worker is left with spare capacity only if the supply at its price meets the demand. *)
Lemma spare_means_covered price limit x order i : (forall w, 0 <= limit w) ->
  ascending price order -> In i order -> x i < limit i ->
  forall r, fills limit x order r -> r <= sum (up_to price (price i) limit) order.
Proof.
  intros L. induction 1 as [|w rest _ IH First]; [easy|]. intros I Spare r [Head Tail].
  rewrite sum_cons. unfold up_to at 1. destruct I as [-> | I].
  - pose proof (supply_not_negative price (price i) limit rest (fun w _ => L w)).
    compare_cases; min_cases; lra.
  - rewrite Forall_forall in First. apply IH in Tail; try easy. apply First in I.
    compare_cases; min_cases; lra.
Qed.

Lemma buy_at_least outside price limit p order : p <= outside ->
  (forall w, In w order -> 0 <= limit w /\ (0 < limit w -> p <= price w)) ->
  forall r, 0 <= r -> p * r <= buy outside price limit order r.
Proof.
  intros O. induction order as [|w rest IH]; intros Dear r R; cbn [buy]; [nra|].
  destruct (Dear w (in_eq _ _)) as [L Price].
  assert (0 <= min (limit w) r <= limit w /\ 0 <= r - min (limit w) r) as [Head Tail]
    by (min_cases; lra).
  apply IH in Tail; [|auto with datatypes].
  destruct (Qlt_le_dec 0 (limit w)) as [Some%Price | None]; [nra|].
  assert (E : min (limit w) r == 0) by lra. rewrite E in *. lra.
Qed.

Lemma buy_within_supply outside price limit p order : ascending price order ->
  (forall w, In w order -> 0 <= limit w) ->
  forall r, 0 <= r <= sum (up_to price p limit) order -> buy outside price limit order r <= p * r.
Proof.
  induction 1 as [|w rest _ IH First]; intros L r R.
  - cbn [sum fold_right buy] in *. setoid_replace r with 0 by lra. lra.
  - specialize (IH (fun v I => L v (or_intror I))). pose proof (L w (in_eq _ _)).
    pose proof (supply_not_negative price p limit rest (fun v I => L v (or_intror I))).
    rewrite sum_cons in R. unfold up_to at 1 in R. destruct (less_spec p (price w)) as [Dear|].
    + assert (sum (up_to price p limit) rest == 0).
      { clear - First Dear. induction First; [easy|]. rewrite sum_cons. unfold up_to at 1.
        compare_cases; lra. }
      setoid_replace r with 0 by lra. rewrite buy_nothing by easy. lra.
    + cbn [buy]. assert (0 <= min (limit w) r) by (min_cases; lra).
      lapply (IH (r - min (limit w) r)); [nra | min_cases; lra].
Qed.

Lemma least_bid_spec a quantity : let least := least_bid_covering a quantity in
  least <= ceiling a /\
  (forall i, In i (workers a) -> demand a <= quantity (bid a i) -> least <= bid a i) /\
  (least = ceiling a \/ demand a <= quantity least).
Proof.
  unfold least_bid_covering. induction (workers a) as [|w l (Most & Least & Is)]; cbn [fold_right].
  - repeat split; [lra | easy | now left].
  - compare_cases; [|unfold min at 1 3 5 7; compare_cases]; (repeat split; [lra | | tauto]);
      (intros i [<- | I] Covers; [lra | specialize (Least i I Covers); lra]).
Qed.

Section Learnt.
  Variables (a : auction) (estimates : list Q) (i : nat).
  Notation learnt := (with_capacities a estimates).
  Hypotheses (V : valid learnt) (I : is_worker a i).
  Notation x := (share (td_ucb learnt)).
  Notation order := (merit_order (bids a)).

  Lemma supply_in_order p : supply a p == sum (up_to (bid a) p (capacity a)) order.
  Proof. symmetry. apply sum_permutation, merit_lineup. Qed.

  Lemma price_at_least : (forall j, is_worker a j -> capacity learnt j <= capacity a j) ->
    least_bid_covering a (supply a) * x i <= payment (td_ucb learnt) i.
  Proof.
    intros Smaller. destruct (least_bid_spec a (supply a)) as (Most & Least & _).
    rewrite payment_buys by easy. apply buy_at_least; [easy | | now apply (share_bounds _ V)].
    intros w [W _]%in_others. split; [now apply spare_not_negative|]. intros Spare.
    apply Least; [now apply in_workers, in_order|]. rewrite supply_in_order. eapply Qle_trans.
    - apply (spare_means_covered (bid a) (capacity learnt) x order w (capacity_not_negative _ V));
        [apply (sort_ascending (bid a)) | easy | lra | exact (td_ucb_fills _ V)].
    - apply sum_le. intros v J%in_order%Smaller. unfold up_to. compare_cases; lra.
  Qed.

  Lemma price_at_most eta k : valid a -> eta <= 1 -> capacity a i <= k ->
    (forall j, is_worker a j -> (1 - eta) * capacity a j <= capacity learnt j) ->
    payment (td_ucb learnt) i <= least_bid_covering a (fun p => (1 - eta) * (supply a p - k)) * x i.
  Proof.
    intros Va Eta K Near.
    destruct (least_bid_spec a (fun p => (1 - eta) * (supply a p - k))) as (_ & _ & [-> | Covers]);
      [exact (payment_bounded learnt i V I)|].
    set (p := least_bid_covering _ _) in *. rewrite payment_buys by easy. apply buy_within_supply.
    - apply ascending_others, (sort_ascending (bid a)).
    - intros w [W _]%in_others. now apply spare_not_negative.
    - split; [now apply (share_bounds _ V)|].
      pose proof (fun f => sum_others f i order (lineup_no_duplicates a _ (merit_lineup a))
                             (proj2 (in_order a i) I)) as Split.
      pose proof (feasible_within_demand _ _ (td_ucb_feasible _ V)) as Total.
      rewrite <- (sum_permutation _ _ _ (merit_lineup learnt)) in Total.
      cbn [bids demand with_capacities] in *. rewrite Split in Total.
      rewrite supply_in_order, Split in Covers.
      assert (up_to (bid a) p (capacity a) i <= k).
      { pose proof (capacity_not_negative a Va i). unfold up_to. compare_cases; lra. }
      apply Qle_trans with
        (sum (fun w => (1 - eta) * up_to (bid a) p (capacity a) w - x w) (others i order)).
      + rewrite sum_linear. nra.
      + apply sum_le. intros w [W%in_order _]%in_others. pose proof (Near w W).
        pose proof (share_bounds _ V w W). unfold up_to. change (bid learnt) with (bid a).
        compare_cases; lra.
  Qed.
End Learnt.
