(** Behind the guard of the 64-bit path, no number leaves 64 bits. *)
From Tducb Require Export PriceBounds WholeUnits.

Lemma units_in_is_cut numerator factor limit : (0 < factor)%Z ->
  units_in numerator factor limit = Z.min (numerator * factor) limit.
Proof.
  intros F. unfold units_in. pose proof (Z.div_mod limit factor).
  pose proof (Z.mod_pos_bound limit factor F).
  destruct (Z.ltb_spec (limit / factor) numerator); nia.
Qed.

Lemma guard_bounds_product c d : (0 < d)%Z -> guard c d = true -> (c * d <= max_product)%Z.
Proof. intros D G%Z.leb_le. pose proof (Z.mul_div_le max_product d D). nia. Qed.

Lemma guard_bounds_each c d : (0 < c -> 0 < d -> guard c d = true ->
  c <= max_product /\ d <= max_product)%Z.
Proof. intros C D G%guard_bounds_product; nia. Qed.

Section Bounded.
  Variable a : auction.
  Notation C := (ceiling a).
  Notation most := (inject_Z max_demands * demand a).
  Hypotheses (V : valid a) (Unit : 1 <= C) (Cut : forall i, capacity a i <= most).
  Notation x := (share (td_ucb a)).
  Notation order := (merit_order (bids a)).

  Definition small (n : Q) : Prop := - (2 * (C * most)) <= n <= 2 * (C * most).

  Lemma demand_within_most : 0 < demand a <= most.
  Proof. pose proof (demand_positive a V). unfold max_demands, inject_Z. lra. Qed.

  Lemma amount_small n : 0 <= n <= 2 * most -> small n.
  Proof. unfold small. generalize most. intros. nra. Qed.

  Lemma money_small n amount : 0 <= n <= C * amount -> amount <= 2 * most -> small n.
  Proof. unfold small. generalize most. intros. nra. Qed.

  Lemma product_small price amount : 0 <= price <= C -> 0 <= amount <= 2 * most ->
    small (price * amount).
  Proof. intros. apply (money_small _ amount); nra. Qed.

  Lemma offered_price w : In w order -> 0 <= bid a w <= C.
  Proof.
    intros I%in_order%(bid_in_range _ _ V). pose proof (floor_in_range a V).
    unfold in_range in I. lra.
  Qed.

  Lemma allocation_small workers : forall r, 0 <= r <= most ->
    Forall small (allocation_numbers a workers r).
  Proof.
    induction workers as [|w rest IH]; intros r R; [constructor|].
    pose proof (capacity_not_negative a V w).
    constructor; [apply amount_small | apply IH]; min_cases; lra.
  Qed.

  Lemma intercept_small price quantity cost : 0 <= price <= C -> 0 <= quantity <= 2 * most ->
    0 <= cost <= C * quantity -> small (cost - price * quantity).
  Proof.
    intros P Q K. pose proof (product_small _ _ P Q). pose proof (money_small _ _ K (proj2 Q)).
    assert (0 <= price * quantity) by nra. unfold small in *. lra.
  Qed.

  Lemma curve_small reach workers : reach <= most -> incl workers order ->
    forall quantity cost, 0 <= quantity <= 2 * most -> 0 <= cost <= C * quantity ->
    Forall small (curve_numbers a x reach workers quantity cost) /\
    Forall (fun s => 0 <= slope s <= C) (supply_curve a x reach workers quantity cost).
  Proof.
    intros R. induction workers as [|w rest IH]; intros Inside quantity cost Q K;
      cbn [curve_numbers supply_curve].
    - assert (0 <= C <= C) by lra. auto 6 using product_small, intercept_small.
    - apply incl_cons_inv in Inside as [I Inside]. compare_cases; [easy|]. compare_cases; [|auto].
      pose proof (offered_price w I) as P. apply in_order, (share_bounds a V) in I.
      pose proof (Cut w). set (spare := capacity a w - x w).
      assert (S : 0 <= spare <= 2 * most) by (unfold spare; lra).
      assert (Q' : 0 <= quantity + spare <= 2 * most) by (unfold spare; lra).
      assert (K' : 0 <= cost + bid a w * spare <= C * (quantity + spare))
        by (clear - K P S; nra).
      destruct (IH Inside _ _ Q' K'). split; [|now constructor]. cbn [app].
      pose proof (money_small _ _ K' (proj2 Q')).
      repeat (apply Forall_cons; [auto using amount_small, product_small, intercept_small|]). easy.
  Qed.

  Lemma buy_small workers r : incl workers order -> 0 <= r <= most ->
    small (buy C (bid a) (fun w => capacity a w - x w) workers r).
  Proof.
    intros Inside R. apply (money_small _ r); [split | lra].
    - rewrite <- (Qmult_0_l r). apply buy_at_least; [lra | | easy].
      intros w I%Inside. split; [now apply spare_not_negative | intros; now apply offered_price].
    - apply buy_at_most; [now apply bid_at_most_ceiling | | easy].
      intros w I%Inside. now apply spare_not_negative.
  Qed.

  Lemma payment_small r i : is_worker a i -> small (payment (clear_on_curve r a) i).
  Proof.
    intros I. unfold small. rewrite curve_pays_due by easy. fold (small (due r a i)).
    pose proof (share_bounds a V i I). pose proof demand_within_most. apply in_order in I.
    pose proof (marginal_spec x order) as M. destruct r; cbn [due].
    - apply buy_small; [apply incl_filter | lra].
    - apply product_small; [now apply offered_price | lra].
    - apply buy_small; [apply incl_refl | lra].
    - destruct (marginal_worker x order); [apply product_small | apply amount_small];
        (now apply offered_price) || lra.
  Qed.

  Lemma numbers_small r : Forall small (numbers_on_curve r a).
  Proof.
    pose proof demand_within_most as D. unfold numbers_on_curve.
    change (get (allocate a order)) with x. rewrite !Forall_app. split; [|split].
    - apply allocation_small. lra.
    - apply Forall_map, Forall_forall. intros i I%in_workers. now apply payment_small.
    - pose proof (marginal_spec x order) as M. destruct (marginal_worker x order) as [m|]; [|easy].
      destruct M as [M%in_order%(share_bounds a V) _]. pose proof (Cut m).
      destruct (reach_bounds a x m) as (Own & Each & Least).
      assert (R : reach_of a x m <= most).
      { apply Least; [easy|]. intros i I%in_workers%(share_bounds a V). lra. }
      destruct (curve_small _ order R (incl_refl _) 0 0) as [Numbers Slopes]; [lra | lra |].
      constructor; [apply amount_small; lra|]. apply Forall_app. split; [easy|].
      apply Forall_flat_map, (Forall_impl (P := fun q => 0 <= q <= reach_of a x m)).
      + intros q Q. constructor.
        * unfold small. rewrite curve_buys by easy. apply buy_small; [apply incl_refl | lra].
        * apply Forall_map. revert Slopes. apply Forall_impl. intros s S.
          apply product_small; lra.
      + do 2 (constructor; [lra|]). apply Forall_map, Forall_forall. intros i I.
        split; [now apply (share_bounds a V), in_workers | auto].
  Qed.
End Bounded.

Lemma guarded_numbers_fit r a c d : valid a -> ceiling a == inject_Z c -> demand a == inject_Z d ->
  (forall i, capacity a i <= inject_Z max_demands * demand a) -> guard c d = true ->
  Forall fits_64_bits (numbers_on_curve r a).
Proof.
  intros V Ec Ed Cut G.
  assert (Pd : (0 < d)%Z) by (rewrite Zlt_Qlt, <- Ed; apply V).
  assert (Pc : (0 < c)%Z) by (rewrite Zlt_Qlt, <- Ec; apply V).
  apply guard_bounds_product in G; [|easy]. rewrite Zle_Qle, inject_Z_mult, <- Ec, <- Ed in G.
  eapply Forall_impl; [|apply numbers_small; [easy | | easy]].
  - intros n. unfold small, fits_64_bits, max_product, max_demands, inject_Z in *.
    change (2 ^ 63)%Z with 9223372036854775808%Z. lra.
  - rewrite Ec. change 1 with (inject_Z 1). rewrite <- Zle_Qle. lia.
Qed.
