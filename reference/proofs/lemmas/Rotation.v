(** The schedule of td-ucb-separated: how many jobs explore, and whose turn it is to go first. *)
From Tducb Require Export Horizon.
Local Open Scope Z_scope.

Lemma root_below_spec n bits : forall root, 0 <= root -> root = 0 \/ root ^ 3 < n ->
  n <= (root + 2 ^ Z.of_nat bits) ^ 3 ->
  let found := root_below bits n root in
  0 <= found /\ (found = 0 \/ found ^ 3 < n) /\ n <= (found + 1) ^ 3.
Proof.
  induction bits as [|bits IH]; intros root Root Below Above; [easy|]. cbn [root_below].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r in Above by lia.
  assert (0 < 2 ^ Z.of_nat bits) by lia. set (step := 2 ^ Z.of_nat bits) in *. clearbody step.
  destruct (Z.ltb_spec ((root + step) ^ 3) n); apply IH; auto; lia.
Qed.

Lemma cube_root_up_spec n : 0 <= n ->
  let root := cube_root_up n in 1 <= root /\ (root = 1 \/ (root - 1) ^ 3 < n) /\ n <= root ^ 3.
Proof.
  intros N. unfold cube_root_up. cbv zeta. rewrite Z.add_simpl_r.
  destruct (root_below_spec n (Z.to_nat (Z.log2 n / 3 + 1)) 0) as (? & ? & ?);
    [easy | now left | | lia].
  pose proof (Z.log2_nonneg n). pose proof (Z.div_mod (Z.log2 n) 3).
  pose proof (Z.mod_pos_bound (Z.log2 n) 3).
  rewrite Z.add_0_l, Z2Nat.id, <- Z.pow_mul_r by lia. destruct (Z.eq_dec n 0) as [-> | ?]; [easy|].
  apply Z.lt_le_incl, Z.log2_lt_pow2; lia.
Qed.

Lemma cube_root_up_is_least n c : 0 <= n -> 1 <= c -> n <= c ^ 3 -> cube_root_up n <= c.
Proof.
  intros N C Above. destruct (cube_root_up_spec n N) as (? & [? | Below] & _); [lia|].
  apply Z.lt_pred_le, (Z.pow_lt_mono_l_iff _ _ 3); unfold Z.pred, Z.sub in *; cbn [Z.opp] in *; lia.
Qed.

Section Schedule.
  Variable first : Z.

  Definition explored (jobs : nat) : Z := explorations_among (Z.of_nat jobs) first.

  Lemma explored_within jobs : 0 <= explored jobs <= Z.of_nat jobs.
  Proof.
    destruct (cube_root_up_spec (8 * Z.of_nat jobs * Z.of_nat jobs)) as [? _]; [nia|].
    unfold explored, explorations_among. lia.
  Qed.

  (** The explorations are numbered without a gap. *)
  Lemma explored_step jobs : explored jobs <= explored (S jobs) <= explored jobs + 1.
  Proof.
    unfold explored, explorations_among. rewrite Nat2Z.inj_succ, <- Z.add_1_r.
    pose proof (Nat2Z.is_nonneg jobs) as T. set (t := Z.of_nat jobs) in *. clearbody t.
    destruct (cube_root_up_spec (8 * t * t)) as (C & _ & Cube); [nia|].
    destruct (cube_root_up_spec (8 * (t + 1) * (t + 1))) as (C' & _ & Cube'); [nia|].
    assert (Grows : cube_root_up (8 * t * t) <= cube_root_up (8 * (t + 1) * (t + 1)))
      by (apply cube_root_up_is_least; nia).
    set (c := cube_root_up (8 * t * t)) in *.
    assert (Slowly : c <= t -> cube_root_up (8 * (t + 1) * (t + 1)) <= c + 1).
    { intros Small. clear C' Cube' Grows. clearbody c. assert (8 * t <= c * c) by nia.
      apply cube_root_up_is_least; nia. }
    clear Cube Cube'. lia.
  Qed.

  Lemma schedule_of_job jobs ids amounts : explore_first first (Z.of_nat (S jobs)) ids amounts
    = if explored jobs <? explored (S jobs) then Some (explored jobs + 1) else None.
  Proof.
    unfold explore_first, is_exploration.
    replace (Z.of_nat (S jobs) - 1) with (Z.of_nat jobs) by lia.
    fold (explored jobs) (explored (S jobs)). pose proof (explored_step jobs).
    destruct (Z.ltb_spec (explored jobs) (explored (S jobs))); [f_equal; lia | easy].
  Qed.

  Lemma enough_explored jobs : (Z.of_nat jobs + 1) ^ 2 <= (explored jobs + 1) ^ 3.
  Proof.
    pose proof (Nat2Z.is_nonneg jobs) as T. unfold explored, explorations_among.
    set (t := Z.of_nat jobs) in *. clearbody t.
    destruct (cube_root_up_spec (8 * t * t)) as (C & _ & Cube); [nia|].
    set (c := cube_root_up _) in *. clearbody c.
    apply Z.le_trans with ((Z.min t c + 1) ^ 3); [|apply Z.pow_le_mono_l; lia].
    destruct (Z.min_spec t c) as [[_ ->] | [_ ->]]; nia.
  Qed.

  Lemma few_explored jobs : exists root,
    explored jobs <= Z.abs first + 1 + root /\ root ^ 3 <= 8 * Z.of_nat jobs ^ 2.
  Proof.
    unfold explored, explorations_among. set (t := Z.of_nat jobs).
    destruct (cube_root_up_spec (8 * t * t)) as (C & Below & _); [nia|].
    exists (cube_root_up (8 * t * t) - 1). split; [lia|]. destruct Below as [-> | ?]; nia.
  Qed.

  (** How often worker [i] of [n] has gone first. *)
  Definition turns_of (n i jobs : nat) : nat :=
    Z.to_nat ((explored jobs + Z.of_nat n - 1 - Z.of_nat i) / Z.of_nat n).

  Variables n i : nat.
  Hypothesis I : (i < n)%nat.

  Lemma turns_spec jobs : let turns := Z.of_nat (turns_of n i jobs) in
    Z.of_nat n * (turns - 1) + Z.of_nat i < explored jobs <= Z.of_nat n * turns + Z.of_nat i.
  Proof.
    pose proof (explored_within jobs). unfold turns_of. rewrite Z2Nat.id by (apply Z.div_pos; lia).
    set (top := _ - Z.of_nat i). pose proof (Z.div_mod top (Z.of_nat n)).
    pose proof (Z.mod_pos_bound top (Z.of_nat n)). cbv zeta. lia.
  Qed.

  Lemma no_turn_at_first : turns_of n i 0 = O.
  Proof. pose proof (turns_spec 0). pose proof (explored_within 0). cbv zeta in *. nia. Qed.

  Lemma turns_step jobs : turns_of n i (S jobs) = turns_of n i jobs \/
    turns_of n i (S jobs) = S (turns_of n i jobs) /\ explored jobs < explored (S jobs) /\
    Z.of_nat i = explored jobs mod Z.of_nat n.
  Proof.
    pose proof (turns_spec jobs) as Now. pose proof (turns_spec (S jobs)) as Next.
    pose proof (explored_step jobs). cbv zeta in *.
    set (now := turns_of n i jobs) in *. set (next := turns_of n i (S jobs)) in *.
    clearbody now next.
    assert (Z.of_nat now < Z.of_nat next + 1) by nia.
    assert (Z.of_nat next < Z.of_nat now + 2) by nia.
    destruct (Nat.eq_dec next now); [now left | right]. assert (next = S now) as -> by lia.
    split; [easy | split; [lia|]]. apply (Z.mod_unique _ _ (Z.of_nat now)); lia.
  Qed.
End Schedule.

Lemma ids_in_order n : forall start count, (start + count <= n)%nat ->
  stable_sort (fun v w => nth v (seq 0 n) O <? nth w (seq 0 n) O)%nat (seq start count)
  = seq start count.
Proof.
  intros start count. revert start. induction count as [|count IH]; intros start Inside; [easy|].
  unfold stable_sort in *. cbn [seq fold_right]. rewrite IH by lia. destruct count; [easy|].
  cbn [seq insert]. rewrite !seq_nth by lia.
  destruct (Nat.ltb_spec (0 + S start) (0 + start)); [lia | easy].
Qed.

(** Whoever goes first takes its whole capacity, or the whole job. *)
Lemma share_of_the_first a i earlier : valid a -> is_worker a i ->
  Z.of_nat i = earlier mod Z.of_nat (size a) ->
  (share (explore a (workers a) (earlier + 1)) i == min (capacity a i) (demand a))%Q.
Proof.
  intros V I Turn.
  pose proof (allocate_fills a _ V
               (exploration_lineup a (workers a) (earlier + 1) (seq_length _ _))) as Fills.
  unfold share, explore. cbn [allocation]. set (shares := allocate _ _) in *. clearbody shares.
  unfold exploration_order, workers, is_worker in *.
  rewrite seq_length, ids_in_order, Z.add_simpl_r, <- Turn, Nat2Z.id in Fills by lia.
  replace (size a) with (i + S (size a - S i))%nat in Fills at 1 by lia.
  rewrite seq_app, skipn_app, skipn_all2, seq_length, Nat.sub_diag in Fills
    by now rewrite seq_length.
  apply Fills.
Qed.
