(** What validity gives, and which changes keep it. *)
From Tducb Require Export Basics.

Lemma less_true x y : (x <? y) = true <-> x < y.
Proof. compare_cases; split; (easy || lra). Qed.

Lemma not_less_true x y : negb (x <? y) = true <-> y <= x.
Proof. compare_cases; split; (easy || lra). Qed.

Lemma validate_iff a : validate a = true <-> valid a.
Proof.
  unfold validate.
  rewrite !andb_true_iff, !less_true, !not_less_true, Nat.eqb_eq, !forallb_forall.
  setoid_rewrite andb_true_iff. setoid_rewrite not_less_true. split.
  - intros H. constructor; rewrite ?Forall_forall; unfold in_range; tauto.
  - intros []. rewrite Forall_forall in *. tauto.
Qed.

Lemma in_workers a i : In i (workers a) <-> is_worker a i.
Proof. unfold workers, is_worker. rewrite in_seq. lia. Qed.

Lemma capacity_not_negative a : valid a -> forall i, 0 <= capacity a i.
Proof.
  intros V i. unfold capacity, get. destruct (nth_in_or_default i (capacities a) 0) as [I | ->].
  - exact (proj1 (Forall_forall _ _) (capacities_not_negative a V) _ I).
  - lra.
Qed.

Lemma bid_in_range a i : valid a -> is_worker a i -> in_range a (bid a i).
Proof. intros V. apply Forall_nth, V. Qed.

Lemma bid_at_most_ceiling a : valid a -> forall i, bid a i <= ceiling a.
Proof.
  intros V i. destruct (le_lt_dec (size a) i).
  - unfold bid, get. rewrite nth_overflow by easy. apply Qlt_le_weak, V.
  - now apply bid_in_range.
Qed.

Lemma size_with_bid a i price : size (with_bid a i price) = size a.
Proof. apply set_length. Qed.

Lemma is_worker_with_bid a i price j : is_worker a j -> is_worker (with_bid a i price) j.
Proof. unfold is_worker. now rewrite size_with_bid. Qed.

Lemma own_bid a i price : is_worker a i -> bid (with_bid a i price) i = price.
Proof. apply get_set_same. Qed.

Lemma rival_bid a i price j : j <> i -> bid (with_bid a i price) j = bid a j.
Proof. apply get_set_other. Qed.

Lemma with_bid_twice a i first second :
  with_bid (with_bid a i first) i second = with_bid a i second.
Proof. unfold with_bid. cbn. now rewrite set_set. Qed.

Lemma valid_with_bid a i price : valid a -> in_range a price -> valid (with_bid a i price).
Proof.
  intros [] ?. constructor; auto. - now rewrite size_with_bid. - now apply Forall_set.
Qed.

Lemma valid_without a i : valid a -> valid (without a i).
Proof.
  intros []. constructor; auto; cbn. - now rewrite set_length. - apply Forall_set; [easy | lra].
Qed.

Lemma with_same_bid a i : with_bid a i (bid a i) = a.
Proof.
  destruct a as [d f c prices amounts]. unfold with_bid, bid. cbn. f_equal.
  revert i. induction prices; intros [|i]; cbn; f_equal. apply IHprices.
Qed.
