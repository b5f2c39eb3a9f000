(** TD-UCB's payment is the marginal bid and a premium, so the model's error bound applies to it. *)
From Tducb Require Export Incentives PriceBounds RealLaws Settlement.
From Coq Require Import Lra.
Local Open Scope R_scope.

Lemma Q2R_zero : Q2R 0 = 0.
Proof. apply RMicromega.Q2R_0. Qed.

Lemma real_not_negative q : (0 <= q)%Q -> 0 <= Q2R q.
Proof. rewrite <- Q2R_zero. apply Qle_Rle. Qed.

Lemma real_min x y : Q2R (Auction.min x y) = Rmin (Q2R x) (Q2R y).
Proof.
  unfold Auction.min. destruct (less_spec y x) as [L%Qlt_Rlt | L%Qle_Rle];
    [rewrite Rmin_right | rewrite Rmin_left]; lra.
Qed.

Lemma spare_is_dearer price limit x order m w : (forall v, 0 <= limit v)%Q ->
  ascending price order -> In m order -> In w order -> (0 < x m)%Q -> (x w < limit w)%Q ->
  forall r, (0 <= r)%Q -> fills limit x order r -> (price m <= price w)%Q.
Proof.
  intros L. induction 1 as [|v rest _ IH First]; [easy|]. rewrite Forall_forall in First.
  intros [-> | M] W Wins Spare r R F; [destruct W as [-> | W]; [apply Qle_refl | auto]|].
  destruct (full_before_a_winner _ _ L _ _ _ _ R F M Wins) as [Full Left].
  destruct W as [-> | W]; [Lqa.lra | exact (IH M W Wins Spare _ Left (proj2 F))].
Qed.

Section Auction.
  Variable a : auction.
  Hypothesis V : valid a.
  Notation order := (merit_order (bids a)).
  Notation cost l r := (Q2R (buy (ceiling a) (bid a) (unused a) l r)).

  Lemma unused_not_negative w : In w order -> 0 <= Q2R (unused a w).
  Proof. intros I. now apply real_not_negative, spare_not_negative. Qed.

  Lemma past_an_offer l last r q s : incl l order -> 0 <= s ->
    premium last (offers_of a l) (r - Rmin q r - s) = premium last (offers_of a l) (r - q - s).
  Proof.
    intros Inside S. unfold Rmin. destruct (Rle_dec q r); [easy|].
    assert (Forall (fun offer => 0 <= snd offer) (offers_of a l)).
    { apply Forall_app. split; [|constructor; [cbn; lra | easy]].
      apply Forall_map, Forall_forall. intros w I. now apply unused_not_negative, Inside. }
    rewrite !no_premium; (easy || lra).
  Qed.

  Lemma cost_is_premium l : incl l order -> forall last r, 0 <= Q2R r ->
    cost l r = last * Q2R r + premium last (offers_of a l) (Q2R r).
  Proof.
    induction l as [|w l IH]; intros Inside last r R; cbn [buy offers_of map app premium];
      rewrite Rmax_right by easy; [rewrite Q2R_mult; ring|].
    apply incl_cons_inv in Inside as [_ Inside]. fold (offers_of a l).
    pose proof (Rmin_r (Q2R (unused a w)) (Q2R r)).
    rewrite Q2R_plus, Q2R_mult, (IH Inside (Q2R (bid a w))); rewrite ?Q2R_minus, ?real_min;
      [|lra].
    pose proof (past_an_offer l (Q2R (bid a w)) (Q2R r) (Q2R (unused a w)) 0 Inside) as Past.
    rewrite !Rminus_0_r in Past. rewrite Past; lra.
  Qed.

  Variable b : Q.
  Notation is_dearer := (fun w => (b <? bid a w)%Q).
  Notation spare l := (Q2R (sum (fun w => if is_dearer w then 0%Q else unused a w) l)).

  Lemma spare_at_margin l : incl l order -> 0 <= spare l.
  Proof.
    intros Inside. apply real_not_negative, (supply_not_negative (bid a) b (unused a)).
    intros w I. now apply spare_not_negative, Inside.
  Qed.

  Lemma all_dearer l : Forall (fun w => b < bid a w)%Q l -> filter is_dearer l = l /\ spare l = 0.
  Proof.
    induction 1 as [|w l W%less_true _ [Same Zero]]; [split; [easy | apply Q2R_zero]|].
    rewrite sum_cons, Q2R_plus, Zero. cbn [filter]. rewrite W, Same, Q2R_zero. split; [easy | ring].
  Qed.

  Lemma cost_beyond_margin l : ascending (bid a) l -> incl l order ->
    (forall w, In w l -> 0 < unused a w -> b <= bid a w)%Q -> forall r, 0 <= Q2R r ->
    cost l r = Q2R b * Q2R r + premium (Q2R b) (offers_of a (filter is_dearer l)) (Q2R r - spare l).
  Proof.
    assert (Dear : forall l r, Forall (fun w => b < bid a w)%Q l -> incl l order -> 0 <= Q2R r ->
      cost l r
      = Q2R b * Q2R r + premium (Q2R b) (offers_of a (filter is_dearer l)) (Q2R r - spare l)).
    { intros k r [-> ->]%all_dearer ? ?. rewrite Rminus_0_r. now apply cost_is_premium. }
    induction 1 as [|w l _ IH First]; intros Inside Cheap r R; [now apply Dear|].
    destruct (Qlt_le_dec b (bid a w)) as [Above | Below].
    { apply Dear; try easy. constructor; [easy|]. revert First. apply Forall_impl. intros. Lqa.lra.
      }
    apply incl_cons_inv in Inside as [W%unused_not_negative Inside].
    rewrite sum_cons. cbn [buy filter]. destruct (less_spec b (bid a w)); [Lqa.lra|].
    pose proof (Rmin_r (Q2R (unused a w)) (Q2R r)).
    rewrite !Q2R_plus, Q2R_mult, IH; auto with datatypes; rewrite ?Q2R_minus, ?real_min; [|lra].
    rewrite past_an_offer by eauto using incl_tran, incl_filter, spare_at_margin.
    replace (Q2R r - (Q2R (unused a w) + spare l))
      with (Q2R r - Q2R (unused a w) - spare l) by ring.
    destruct (Qlt_le_dec 0 (unused a w)) as [Some%(Cheap w (in_eq _ _)) | None%Qle_Rle].
    - rewrite (Qeq_eqR (bid a w) b) by Lqa.lra. ring.
    - rewrite Q2R_zero in None. replace (Q2R (unused a w)) with 0 by lra.
      rewrite Rmin_left by easy. ring.
  Qed.

  Lemma offers_rise l : ascending (bid a) l -> incl l order -> forall last, (last <= ceiling a)%Q ->
    (forall w, In w l -> b < bid a w -> last <= bid a w)%Q ->
    rising (Q2R last) (Q2R (ceiling a)) (offers_of a (filter is_dearer l)).
  Proof.
    induction 1 as [|w l _ IH First]; intros Inside last Last Least.
    - cbn. apply Qle_Rle in Last. lra.
    - apply incl_cons_inv in Inside as [W%unused_not_negative Inside].
      rewrite Forall_forall in First.
      cbn [filter]. destruct (less_spec b (bid a w)); [|auto with datatypes].
      repeat split; [apply Qle_Rle; auto with datatypes | easy |].
      apply IH; auto using bid_at_most_ceiling.
  Qed.
End Auction.

Lemma real_bid_bounds a i : valid a -> is_worker a i -> 0 <= Q2R (bid a i) <= Q2R (ceiling a).
Proof.
  intros V [Low High]%(bid_in_range a i V). pose proof (floor_in_range a V).
  split; [apply real_not_negative; Lqa.lra | now apply Qle_Rle].
Qed.

Lemma real_share_bounds a i : valid a -> is_worker a i ->
  0 <= Q2R (share (td_ucb a) i) <= Q2R (demand a).
Proof.
  intros V B%(share_bounds a V). split; [apply real_not_negative | apply Qle_Rle]; apply B.
Qed.

Lemma paid_within a i paid : valid a -> has_few_workers a -> is_worker a i -> pays a i paid ->
  Rabs (paid - Q2R (payment (td_ucb a) i)) <= 13 * u * (Q2R (ceiling a) * Q2R (share (td_ucb a) i)).
Proof.
  intros V Few I [[Zero ->] | (b & [Cheaper Top] & Used & Settles)].
  { rewrite (Qeq_eqR _ 0), Zero, Q2R_zero; [linear|]. rewrite (payment_is_due a V TdUcb i I).
    apply nothing_due, eqR_Qeq; [easy | now rewrite Q2R_zero]. }
  pose proof (sort_ascending (bid a) (workers a)) as Sorted.
  pose proof (ascending_others _ i _ Sorted : ascending _ (rivals a i)) as Rivals.
  assert (Inside : incl (rivals a i) (merit_order (bids a))) by apply incl_filter.
  pose proof (proj1 (real_share_bounds a i V I)) as S.
  rewrite (Qeq_eqR _ _ (payment_buys a i V I)).
  rewrite (cost_beyond_margin a V b (rivals a i)); try easy.
  - apply (settlement_error (Q2R (bid a i))); try easy.
    + split; [now apply real_bid_bounds | now apply Qle_Rle].
    + now apply spare_at_margin.
    + apply offers_rise; auto using Qlt_le_weak.
    + apply Rlt_le, Rle_lt_trans with (2 := Few), le_INR. unfold offers_of.
      rewrite app_length, map_length, Nat.add_1_r. rewrite <- (seq_length (size a) 0).
      apply (NoDup_incl_length (l := i :: _)).
      * constructor; [now intros [[_ ?]%in_others _]%filter_In|].
        apply NoDup_filter, NoDup_filter, (lineup_no_duplicates a), merit_lineup.
      * intros w [<- | [W%Inside%in_order _]%filter_In]; now apply in_workers.
  - intros w W%Inside%in_order. now apply Used.
Qed.

Lemma paid_its_bid a i paid : valid a -> is_worker a i -> pays a i paid ->
  Q2R (bid a i) * rounded_share a i <= paid.
Proof.
  intros V I P. pose proof (real_bid_bounds a i V I).
  pose proof (real_share_bounds a i V I) as [S _].
  pose proof (rnd_close _ S). unfold rounded_share.
  destruct P as [[Zero ->] | (b & _ & _ & extra & _ & ->)].
  - replace (rnd _) with 0 by linear. lra.
  - eapply Rle_trans; [apply rnd_up_bounds, Rmult_le_pos; linear | apply Rmax_r].
Qed.

Lemma utility_within a i paid cost :
  valid a -> has_few_workers a -> is_worker a i -> pays a i paid ->
  0 <= Q2R cost <= Q2R (ceiling a) ->
  Rabs (paid - Q2R cost * rounded_share a i - Q2R (utility cost (td_ucb a) i))
  <= 14 * u * (Q2R (ceiling a) * Q2R (demand a)).
Proof.
  intros V Few I P%paid_within C; try easy. destruct (real_share_bounds a i V I) as [S D].
  unfold utility, rounded_share. rewrite Q2R_minus, Q2R_mult. pose proof (rnd_close _ S) as Share.
  set (s := Q2R (share (td_ucb a) i)) in *.
  assert (close u (Q2R cost * rnd s) (Q2R cost * s)) by (clear - Share C; unfold close in *; nra).
  assert (Q2R cost * s <= Q2R (ceiling a) * s <= Q2R (ceiling a) * Q2R (demand a))
    by (clear - S D C; nra).
  linear.
Qed.

Lemma gain_within a i lie paid paid_on_lie : valid a -> has_few_workers a -> is_worker a i ->
  in_range a lie -> pays a i paid -> pays (with_bid a i lie) i paid_on_lie ->
  (paid_on_lie - Q2R (bid a i) * rounded_share (with_bid a i lie) i)
  - (paid - Q2R (bid a i) * rounded_share a i) <= 28 * u * (Q2R (ceiling a) * Q2R (demand a)).
Proof.
  intros V Few I R Truth Lie. pose proof (real_bid_bounds a i V I) as C.
  pose proof (Qle_Rle _ _ (td_ucb_truthful a i lie V I R)).
  apply (utility_within _ _ _ (bid a i)) in Truth, Lie;
    auto using valid_with_bid, is_worker_with_bid.
  - cbn [ceiling demand with_bid] in Lie. linear.
  - unfold has_few_workers. now rewrite size_with_bid.
Qed.

Lemma something_is_paid a i : valid a -> is_worker a i -> exists paid, pays a i paid.
Proof.
  intros V I. destruct (Qlt_le_dec 0 (share (td_ucb a) i)) as [Wins | Loses%Qle_Rle].
  - eexists. right. exists (bid a i). split; [auto using Qle_refl, bid_at_most_ceiling|]. split.
    + intros w W%in_order Spare. unfold unused in Spare. apply in_order in I.
      apply (spare_is_dearer _ _ (share (td_ucb a)) _ i w (capacity_not_negative a V)
               (sort_ascending (bid a) (workers a)) I W Wins) with (r := demand a);
        [Lqa.lra | apply Qlt_le_weak, V | now apply td_ucb_fills].
    + eexists. split; [apply search_evaluates | reflexivity].
  - exists 0. left. rewrite Q2R_zero in Loses. pose proof (real_share_bounds a i V I). lra.
Qed.
