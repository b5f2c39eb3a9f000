(** The supply curve gives the cost of buying from unused capacity, and so every payment. *)
From Tducb Require Export Pivot SupplyCurve.

Section Steps.
  Variables (a : auction) (x : nat -> Q) (reach : Q).
  Notation curve := (supply_curve a x reach).

  Lemma steps_start_later order : forall quantity cost,
    Forall (fun s => quantity <= from s) (curve order quantity cost).
  Proof.
    induction order as [|w rest IH]; intros quantity cost; cbn [supply_curve].
    - constructor; [cbn; lra | easy].
    - compare_cases; [easy|]. compare_cases; [|easy]. constructor; [cbn; lra|].
      eapply Forall_impl; [|apply IH]. cbn beta. intros. lra.
  Qed.

  Lemma steps_in_order order : forall quantity cost,
    StronglySorted (fun s t => from s < from t) (curve order quantity cost).
  Proof.
    induction order as [|w rest IH]; intros quantity cost; cbn [supply_curve];
      [repeat constructor|].
    compare_cases; [constructor|]. compare_cases; [|easy]. constructor; [easy|].
    eapply Forall_impl; [|apply steps_start_later]. cbn [from step_at]. intros. lra.
  Qed.

  Lemma cost_before order quantity cost q so_far : q < quantity ->
    cost_of (curve order quantity cost) q so_far = so_far.
  Proof.
    intros Before. destruct (steps_start_later order quantity cost); [easy|].
    cbn [cost_of]. compare_cases; [easy | lra].
  Qed.

  Lemma cost_buys q order : q <= reach -> (forall w, In w order -> x w <= capacity a w) ->
    forall quantity cost so_far, quantity <= q ->
    cost_of (curve order quantity cost) q so_far
    == cost + buy (ceiling a) (bid a) (fun w => capacity a w - x w) order (q - quantity).
  Proof.
    intros R. induction order as [|w rest IH]; intros Within quantity cost so_far L.
    - cbn [supply_curve cost_of step_at from intercept slope buy]. compare_cases; lra.
    - specialize (IH (fun v I => Within v (or_intror I))). pose proof (Within w (in_eq _ _)).
      cbn [supply_curve]. compare_cases; [lra|]. compare_cases.
      + cbn [cost_of step_at from intercept slope]. compare_cases; [lra|].
        destruct (Qlt_le_dec q (quantity + (capacity a w - x w))).
        * rewrite cost_before, (buy_step _ _ _ _ _ _ (q - quantity)) by (min_cases; lra).
          setoid_replace (q - quantity - (q - quantity)) with 0 by ring.
          rewrite buy_nothing; [ring|]. intros v I. pose proof (Within v (or_intror I)). lra.
        * rewrite IH, (buy_step _ _ _ _ _ _ (capacity a w - x w)) by (min_cases; lra).
          setoid_replace (q - quantity - (capacity a w - x w))
            with (q - (quantity + (capacity a w - x w))) by ring. ring.
      + rewrite buy_skip; [auto | min_cases; lra].
  Qed.
End Steps.

Lemma marginal_spec x order :
  match marginal_worker x order with
  | None => forall i, In i order -> x i <= 0
  | Some m => In m order /\ 0 < x m
  end.
Proof.
  induction order as [|w rest IH]; [easy|]. cbn [marginal_worker].
  destruct (marginal_worker x rest); [cbn; tauto|].
  compare_cases; [cbn; tauto | intros i [<- | I]; auto].
Qed.

Section Winners.
  Variables (limit x : nat -> Q).
  Hypothesis limit_not_negative : forall w, 0 <= limit w.

  Lemma full_before_a_winner w rest r i : 0 <= r -> fills limit x (w :: rest) r ->
    In i rest -> 0 < x i -> x w == limit w /\ 0 <= r - x w.
  Proof.
    intros R [Head Tail] I Wins. assert (Left : 0 <= r - x w) by (min_cases; lra).
    pose proof (fills_bounds _ limit_not_negative _ _ _ _ Left Tail I). min_cases; lra.
  Qed.

  Lemma other_winners_are_full order m i : marginal_worker x order = Some m ->
    In i order -> i <> m -> 0 < x i -> forall r, 0 <= r -> fills limit x order r -> x i == limit i.
  Proof.
    induction order as [|w rest IH]; [easy|]. cbn [marginal_worker]. intros M I Other Wins r R F.
    pose proof (marginal_spec x rest) as S. destruct (marginal_worker x rest) as [n|].
    - destruct (full_before_a_winner w rest r n R F) as [Full Left]; try easy.
      destruct I as [<- | I]; [easy | exact (IH M I Other Wins _ Left (proj2 F))].
    - destruct I as [<- | I]; [destruct (0 <? x w); congruence | apply S in I; lra].
  Qed.

  (** Unused capacity starts with a winner's own, if it has any. *)
  Lemma own_spare_first outside price order i extra : NoDup order -> In i order -> 0 < x i ->
    0 <= extra -> forall r, 0 <= r -> fills limit x order r ->
    let spare w := limit w - x w in
    buy outside price spare order (spare i + extra)
    == price i * spare i + buy outside price spare (others i order) extra.
  Proof.
    induction 1 as [|w rest Fresh _ IH]; [easy|]. intros I Wins E r R F. cbv zeta in *.
    pose proof (fills_bounds _ limit_not_negative _ _ _ _ R F I).
    rewrite others_cons. destruct (Nat.eqb_spec w i) as [-> | Other].
    - rewrite others_absent, (buy_step _ _ _ _ _ _ (limit i - x i)) by (easy || min_cases; lra).
      now setoid_replace (limit i - x i + extra - (limit i - x i)) with extra by ring.
    - destruct I as [? | I]; [easy|].
      destruct (full_before_a_winner w rest r i R F I Wins) as [? L].
      rewrite !buy_skip by (min_cases; lra). exact (IH I Wins E _ L (proj2 F)).
  Qed.
End Winners.

Lemma reach_bounds a x m :
  capacity a m <= reach_of a x m /\ (forall i, In i (workers a) -> x i <= reach_of a x m) /\
  forall most, capacity a m <= most -> (forall i, In i (workers a) -> x i <= most) ->
    reach_of a x m <= most.
Proof.
  unfold reach_of. induction (workers a) as [|w rest (Own & Each & Least)]; cbn [fold_right].
  - repeat split; (easy || lra).
  - compare_cases; (repeat split; [lra | | auto with datatypes]);
      intros i [<- | I%Each]; lra.
Qed.

(** What each rule pays, in terms of [buy]. *)
Definition due (r : rule) (a : auction) (i : nat) : Q :=
  let x := share (td_ucb a) in
  let order := merit_order (bids a) in
  let cost := buy (ceiling a) (bid a) (fun w => capacity a w - x w) in
  match r with
  | TdUcb => cost (others i order) (x i)
  | AsPrinted => cost order (x i)
  | SwGreedy => bid a i * x i
  | UniformPrice => match marginal_worker x order with Some m => bid a m * x i | None => 0 end
  end.

Lemma same_shares r a : share (clear r a) = share (td_ucb a).
Proof. now destruct r. Qed.

Lemma last_accepted price x order : forall least,
  fold_left (fun p w => if 0 <? x w then price w else p) order least
  = match marginal_worker x order with Some m => price m | None => least end :> Q.
Proof.
  induction order as [|w rest IH]; intros least; [easy|]. cbn [fold_left marginal_worker].
  rewrite IH. now destruct (marginal_worker x rest), (0 <? x w).
Qed.

Section Auction.
  Variable a : auction.
  Hypothesis V : valid a.
  Notation x := (share (td_ucb a)).
  Notation order := (merit_order (bids a)).
  Notation cost := (buy (ceiling a) (bid a) (fun w => capacity a w - x w)).

  Lemma in_order i : In i order <-> is_worker a i.
  Proof. apply in_lineup, merit_lineup. Qed.

  Lemma share_bounds i : is_worker a i -> 0 <= x i <= capacity a i /\ x i <= demand a.
  Proof.
    intros I%in_order. apply (fills_bounds _ (capacity_not_negative a V) _ order);
      [apply Qlt_le_weak, V | now apply td_ucb_fills | easy].
  Qed.

  Lemma spare_not_negative w : In w order -> 0 <= capacity a w - x w.
  Proof. intros I%in_order%share_bounds. lra. Qed.

  Lemma payment_is_due r i : is_worker a i -> payment (clear r a) i == due r a i.
  Proof.
    intros I. pose proof (share_bounds i I).
    assert (Length : length order = size a).
    { rewrite (Permutation_length (merit_lineup a)). apply seq_length. }
    destruct r; cbn [clear due].
    - now apply payment_buys.
    - unfold payment, sw_greedy, workers. cbn [payments]. now rewrite get_tabulated.
    - unfold payment, td_ucb_as_printed, get at 1. cbn [payments].
      erewrite nth_indep, (map_nth _ _ 0).
      2:{ unfold allocate. now rewrite map_length, allocate_loop_length, repeat_length, Length. }
      unfold externality_payment. rewrite payment_loop_buys, others_absent.
      + apply Qplus_0_l.
      + rewrite in_order, Length. apply Nat.lt_irrefl.
      + now apply ordered_share_bounds.
      + apply H.
    - unfold payment, uniform_price. cbn [payments]. rewrite get_scaled, last_accepted.
      change (get (allocate a order)) with x. pose proof (marginal_spec x order) as S.
      destruct (marginal_worker x order); [easy|]. apply in_order, S in I.
      setoid_replace (x i) with 0 by lra. ring.
  Qed.

  Lemma nothing_due r i : x i == 0 -> due r a i == 0.
  Proof.
    intros E. destruct r; cbn [due]; [| | |destruct (marginal_worker x order); [|easy]];
      rewrite E; try ring; apply buy_nothing; [intros w [W _]%in_others|];
      auto using spare_not_negative.
  Qed.

  Lemma curve_buys m q : 0 <= q <= reach_of a x m -> cost_of (curve_of a x m) q 0 == cost order q.
  Proof.
    intros Q. unfold curve_of. rewrite cost_buys; try easy; [|now apply ordered_share_bounds].
    setoid_replace (q - 0) with q by ring. ring.
  Qed.

  Lemma curve_pays_due r i : is_worker a i -> payment (clear_on_curve r a) i == due r a i.
  Proof.
    intros I. pose proof (share_bounds i I) as B. pose proof (proj2 (in_order i) I) as O.
    unfold payment, clear_on_curve. cbn [payments]. change (get (allocate a order)) with x.
    pose proof (marginal_spec x order) as S. destruct (marginal_worker x order) as [m|] eqn:M.
    2:{ rewrite get_zeros, nothing_due; [easy|]. apply S in O. lra. }
    unfold workers. rewrite get_tabulated by easy. unfold payment_on_curve.
    compare_cases; [|rewrite nothing_due; lra].
    destruct (reach_bounds a x m) as (Own & Each & _). specialize (Each i).
    rewrite in_workers in Each. specialize (Each I).
    pose proof (capacity_not_negative a V) as C. pose proof (td_ucb_fills a V) as F.
    pose proof (Qlt_le_weak _ _ (demand_positive a V)) as D.
    destruct r; cbn [due]; rewrite ?M; [|ring | apply curve_buys; lra | ring].
    destruct (Nat.eqb_spec i m) as [<- | Other]; rewrite !curve_buys by lra.
    - pose proof (fun extra E => own_spare_first _ x C (ceiling a) (bid a) order i extra
                    (lineup_no_duplicates a _ (merit_lineup a)) O H E _ D F) as First.
      pose proof (First (x i) (proj1 (proj1 B))) as Whole. specialize (First 0 (Qle_refl 0)).
      cbv zeta beta in *. rewrite Qplus_0_r, buy_nothing in First
        by (intros w [W _]%in_others; now apply spare_not_negative).
      setoid_replace (capacity a i - x i + x i) with (capacity a i) in Whole by ring. lra.
    - apply buy_from_others; [|lra].
      pose proof (other_winners_are_full _ x C _ _ _ M O Other H _ D F). lra.
  Qed.

  Lemma curve_agrees r : same_outcome a (clear_on_curve r a) (clear r a).
  Proof.
    intros i I. split; [now rewrite same_shares | now rewrite curve_pays_due, payment_is_due].
  Qed.
End Auction.
