(** A worker's bid matters to it only through its place in the merit order. *)
From Tducb Require Export Pivot.

Lemma put_back i order : NoDup order -> In i order ->
  order = firstn (place_of i order) (others i order)
          ++ i :: skipn (place_of i order) (others i order).
Proof.
  induction 1 as [|w rest Fresh _ IH]; [easy|]. intros I. rewrite others_cons. cbn [place_of].
  destruct (Nat.eqb_spec w i) as [-> | Other].
  - now rewrite others_absent.
  - cbn [firstn skipn app]. f_equal. apply IH. now destruct I.
Qed.

Lemma same_rank_same_order a i price : is_worker a i -> rank (with_bid a i price) i = rank a i ->
  merit_order (bids (with_bid a i price)) = merit_order (bids a).
Proof.
  assert (Back : forall b, is_worker b i -> let rivals := others i (merit_order (bids b)) in
            merit_order (bids b) = firstn (rank b i) rivals ++ i :: skipn (rank b i) rivals).
  { intros b I. pose proof (merit_lineup b).
    apply put_back; [now apply (lineup_no_duplicates b) | now apply (in_lineup b)]. }
  intros I Same. rewrite (Back _ (is_worker_with_bid a i price i I)).
  rewrite Same, rivals_keep_their_order. symmetry. now apply Back.
Qed.

Lemma payment_loop_ignores_own_bid a i price spares : forall paid r,
  payment_loop (with_bid a i price) spares i paid r = payment_loop a spares i paid r.
Proof.
  induction spares as [|[w spare] rest IH]; intros paid r; [easy|]. cbn [payment_loop].
  rewrite !IH. destruct (Nat.eqb_spec w i); [easy|]. now rewrite rival_bid.
Qed.

Lemma same_rank_same_outcome a i price : is_worker a i -> rank (with_bid a i price) i = rank a i ->
  share (td_ucb (with_bid a i price)) i = share (td_ucb a) i /\
  payment (td_ucb (with_bid a i price)) i = payment (td_ucb a) i.
Proof.
  intros I Same. apply same_rank_same_order in Same; [|easy].
  assert (Shares : allocation (td_ucb (with_bid a i price)) = allocation (td_ucb a)).
  { cbn [td_ucb allocation]. rewrite Same. now apply allocate_ignores_bids. }
  rewrite !payment_formula by auto using is_worker_with_bid. unfold share. rewrite Shares, Same.
  split; [easy | apply payment_loop_ignores_own_bid].
Qed.

Lemma same_comparisons_same_rank a i price : is_worker a i ->
  (forall j, is_worker a j -> j <> i -> (price ?= bid a j) = (bid a i ?= bid a j)) ->
  rank (with_bid a i price) i = rank a i.
Proof.
  intros I Same. unfold rank. f_equal.
  change (stable_sort (cheaper (bid (with_bid a i price))) (workers (with_bid a i price))
          = stable_sort (cheaper (bid a)) (workers a)).
  unfold workers. rewrite size_with_bid. apply sort_ext; [apply seq_NoDup|].
  intros v w Iv Iw Differ. apply in_workers in Iv, Iw. unfold cheaper.
  destruct (Nat.eq_dec v i) as [-> | Ov], (Nat.eq_dec w i) as [-> | Ow]; [easy | | |];
    rewrite ?own_bid, !rival_bid by easy; [| |easy]; apply eq_true_iff_eq; rewrite !less_true.
  - now rewrite !Qlt_alt, Same.
  - now rewrite !Qgt_alt, Same.
Qed.
