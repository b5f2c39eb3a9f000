(** The cost of buying a quantity from workers in turn, and the rest from outside. The cost of the
    allocation and every payment are both of this form. *)
From Tducb Require Export Filling.

Fixpoint buy (outside : Q) (price limit : nat -> Q) (order : list nat) (wanted : Q) : Q :=
  match order with
  | [] => wanted * outside
  | w :: rest =>
      let taken := min (limit w) wanted in
      price w * taken + buy outside price limit rest (wanted - taken)
  end.

#[export] Instance buy_proper outside price limit order :
  Proper (Qeq ==> Qeq) (buy outside price limit order).
Proof.
  induction order as [|w rest IH]; intros r s E; cbn [buy]; [now rewrite E|].
  apply Qplus_comp; [|apply IH]; now rewrite E.
Qed.

Lemma buy_ext outside price price' limit limit' order :
  (forall w, In w order -> price w = price' w /\ limit w = limit' w) ->
  forall r, buy outside price limit order r = buy outside price' limit' order r.
Proof.
  induction order as [|w rest IH]; intros E r; cbn [buy]; [easy|].
  destruct (E w) as [-> ->]; [now left|]. rewrite IH; auto with datatypes.
Qed.

Lemma buy_step outside price limit w rest r taken : taken == min (limit w) r ->
  buy outside price limit (w :: rest) r
  == price w * taken + buy outside price limit rest (r - taken).
Proof. intros E. cbn [buy]. now rewrite E. Qed.

Lemma buy_skip outside price limit w rest r : 0 == min (limit w) r ->
  buy outside price limit (w :: rest) r == buy outside price limit rest r.
Proof.
  intros E. rewrite (buy_step _ _ _ _ _ _ _ E). setoid_replace (r - 0) with r by ring. ring.
Qed.

Section Market.
  Variables (outside : Q) (price limit : nat -> Q).
  Hypothesis limit_not_negative : forall w, 0 <= limit w.
  Hypothesis outside_is_dearest : forall w, price w <= outside.
  Notation cost := (buy outside price limit).

  Lemma buy_filled x order : forall r, fills limit x order r ->
    cost order r == sum (fun w => price w * x w) order + (r - sum x order) * outside.
  Proof.
    induction order as [|w rest IH]; intros r F; [cbn [buy sum fold_right]; ring|].
    destruct F as [Head Tail]. rewrite (buy_step _ _ _ _ _ _ _ Head), (IH _ Tail), !sum_cons. ring.
  Qed.

  (** Each further unit costs at least the cheapest price on offer. *)
  Lemma buy_more least order : least <= outside -> Forall (fun w => least <= price w) order ->
    forall r s, r <= s -> cost order r + least * (s - r) <= cost order s.
  Proof.
    intros O. induction 1 as [|w rest L _ IH]; intros r s More; cbn [buy]; [nra|].
    assert (min (limit w) r <= min (limit w) s /\ r - min (limit w) r <= s - min (limit w) s)
      as [Head Tail] by (min_cases; lra).
    apply IH in Tail. nra.
  Qed.

  Lemma buy_is_cheapest y order : ascending price order ->
    (forall w, In w order -> 0 <= y w <= limit w) -> forall r, sum y order <= r ->
    cost order r <= sum (fun w => price w * y w) order + (r - sum y order) * outside.
  Proof.
    induction 1 as [|w rest _ IH First]; intros Y r R; [cbn [buy sum fold_right]; lra|].
    rewrite !sum_cons in *. cbn [buy].
    assert (0 <= sum y rest) by (apply sum_not_negative; intros; apply Y; now right).
    assert (Less : r - min (limit w) r <= r - y w)
      by (specialize (Y w (in_eq _ _)); min_cases; lra).
    apply (buy_more (price w) rest (outside_is_dearest w) First) in Less.
    assert (Rest : sum y rest <= r - y w) by lra. apply IH in Rest; [lra | auto with datatypes].
  Qed.

  (** Buying [extra] on top of a filled demand draws on what was left unused. *)
  Lemma buy_extra x order : forall r extra, 0 <= extra -> fills limit x order r ->
    cost order (r + extra) == cost order r + buy outside price (fun w => limit w - x w) order extra.
  Proof.
    induction order as [|w rest IH]; intros r extra E F; [cbn [buy]; ring|].
    destruct F as [Head Tail]. rewrite (buy_step _ _ _ _ _ _ _ Head).
    rewrite (buy_step _ _ _ _ _ _ (x w + min (limit w - x w) extra)) by (min_cases; lra).
    cbn [buy]. apply (IH _ (extra - min (limit w - x w) extra)) in Tail; [|min_cases; lra].
    setoid_replace (r + extra - (x w + min (limit w - x w) extra))
      with (r - x w + (extra - min (limit w - x w) extra)) by ring.
    lra.
  Qed.

  (** Without worker [i], the others keep their shares, and make up [i]'s from unused capacity. *)
  Lemma buy_without x order i : NoDup order -> In i order ->
    forall r, 0 <= r -> fills limit x order r ->
    cost (others i order) r ==
    cost order r - price i * x i
    + buy outside price (fun w => limit w - x w) (others i order) (x i).
  Proof.
    induction 1 as [|w rest Fresh _ IH]; [easy|]. intros I r R [Head Tail].
    pose proof (limit_not_negative w). rewrite others_cons, (buy_step _ _ _ _ _ _ _ Head).
    destruct (Nat.eqb_spec w i) as [-> | Other].
    - rewrite others_absent by easy. apply (buy_extra _ _ _ (x i)) in Tail; [|min_cases; lra].
      setoid_replace (r - x i + x i) with r in Tail by ring. lra.
    - destruct I as [? | I]; [easy|]. assert (Left : 0 <= r - x w) by (min_cases; lra).
      pose proof (fills_bounds _ limit_not_negative _ _ _ _ Left Tail I).
      rewrite (buy_step _ _ _ _ _ _ _ Head), (IH I _ Left Tail), buy_skip; [ring | min_cases; lra].
  Qed.

  Lemma buy_from_others i order : limit i == 0 ->
    forall r, 0 <= r -> cost order r == cost (others i order) r.
  Proof.
    intros Empty. induction order as [|w rest IH]; intros r R; [easy|]. rewrite others_cons.
    destruct (Nat.eqb_spec w i) as [-> | _].
    - rewrite buy_skip; [auto | min_cases; lra].
    - cbn [buy]. rewrite IH; [easy | min_cases; lra].
  Qed.
End Market.

Lemma buy_at_most outside price limit order : (forall w, price w <= outside) ->
  (forall w, In w order -> 0 <= limit w) ->
  forall r, 0 <= r -> buy outside price limit order r <= outside * r.
Proof.
  intros Dearest. induction order as [|w rest IH]; intros Limits r R; cbn [buy]; [lra|].
  pose proof (Limits w (in_eq _ _)). pose proof (Dearest w).
  assert (0 <= min (limit w) r /\ 0 <= r - min (limit w) r) as [Head Tail] by (min_cases; lra).
  apply IH in Tail; [nra | auto with datatypes].
Qed.

Lemma buy_nothing outside price limit order : (forall w, In w order -> 0 <= limit w) ->
  buy outside price limit order 0 == 0.
Proof.
  induction order as [|w rest IH]; intros Limits; [cbn [buy]; ring|].
  rewrite buy_skip; [auto with datatypes|]. pose proof (Limits w (in_eq _ _)). min_cases; lra.
Qed.
