(** The merit order is a stable sort, and one worker's bid does not reorder the others. *)
From Coq Require Export Sorted.
From Tducb Require Export Validity.

Lemma insert_permutation before v l : Permutation (insert before v l) (v :: l).
Proof.
  induction l as [|w l IH]; cbn; [easy|]. destruct (before w v); [|easy].
  rewrite IH. apply perm_swap.
Qed.

Lemma sort_permutation before l : Permutation (stable_sort before l) l.
Proof. induction l; cbn; [easy|]. rewrite insert_permutation. now constructor. Qed.

Lemma sort_ext before before' l :
  NoDup l -> (forall v w, In v l -> In w l -> v <> w -> before v w = before' v w) ->
  stable_sort before l = stable_sort before' l.
Proof.
  induction 1 as [|v l Fresh _ IH]; intros E; [easy|].
  change (insert before v (stable_sort before l) = insert before' v (stable_sort before' l)).
  rewrite <- IH by auto with datatypes.
  assert (Same : forall w, In w (stable_sort before l) -> before w v = before' w v).
  { intros w I. rewrite sort_permutation in I. apply E; auto with datatypes. congruence. }
  clear - Same. induction (stable_sort before l) as [|w s IH]; cbn; [easy|].
  rewrite Same, IH; auto with datatypes.
Qed.

Definition cheaper (price : nat -> Q) v w := price v <? price w.
Definition ascending (price : nat -> Q) := StronglySorted (fun v w => price v <= price w).

Lemma insert_sorted (R : nat -> nat -> Prop) price v l :
  (forall v w, price v < price w -> R v w) -> (forall v w, R v w -> price v <= price w) ->
  (forall w, In w l -> price v <= price w -> R v w) ->
  StronglySorted R l -> StronglySorted R (insert (cheaper price) v l).
Proof.
  intros Strict Weak Tie S. induction S as [|w l S IH First]; cbn; [repeat constructor|].
  unfold cheaper at 1. compare_cases; constructor.
  - auto with datatypes.
  - rewrite insert_permutation. auto.
  - now constructor.
  - rewrite Forall_forall in *. intros u I. apply Tie; [easy|]. destruct I as [<- | I]; [easy|].
    apply First, Weak in I. lra.
Qed.

Lemma sort_ascending price l : ascending price (stable_sort (cheaper price) l).
Proof. induction l; [constructor|]. apply insert_sorted; auto using Qlt_le_weak. Qed.

Lemma sort_stable price n start :
  StronglySorted (fun v w => price v < price w \/ price v == price w /\ (v < w)%nat)
                 (stable_sort (cheaper price) (seq start n)).
Proof.
  revert start. induction n; intros start; [constructor|]. apply insert_sorted.
  - auto.
  - intros v w [? | [? _]]; lra.
  - intros w I L. apply (Permutation_in _ (sort_permutation _ _)), in_seq in I.
    apply Qle_lteq in L. intuition lia.
  - apply IHn.
Qed.

Lemma filter_insert keep price v l : ascending price l ->
  filter keep (insert (cheaper price) v l)
  = if keep v then insert (cheaper price) v (filter keep l) else filter keep l.
Proof.
  induction 1 as [|w l _ IH First]; [easy|]. cbn [insert]. destruct (cheaper price w v) eqn:C.
  - cbn. rewrite IH. destruct (keep w), (keep v); cbn; now rewrite ?C.
  - cbn. destruct (keep v), (keep w); cbn; rewrite ?C; try easy.
    apply (incl_Forall (incl_filter keep l)) in First. destruct First as [|u ? ? _]; [easy|].
    cbn. revert C. unfold cheaper. do 2 compare_cases; (easy || lra).
Qed.

Lemma filter_sort keep price l :
  filter keep (stable_sort (cheaper price) l) = stable_sort (cheaper price) (filter keep l).
Proof.
  induction l as [|v l IH]; [easy|].
  change (stable_sort ?before (v :: l)) with (insert before v (stable_sort before l)).
  rewrite filter_insert by apply sort_ascending.
  rewrite IH. cbn [filter]. now destruct (keep v).
Qed.

Definition others (i : nat) : list nat -> list nat := filter (fun v => negb (v =? i)%nat).

Lemma in_others i l v : In v (others i l) <-> In v l /\ v <> i.
Proof. unfold others. now rewrite filter_In, negb_true_iff, Nat.eqb_neq. Qed.

Lemma others_cons i v l : others i (v :: l) = if (v =? i)%nat then others i l else v :: others i l.
Proof. cbn. now destruct (v =? i)%nat. Qed.

Lemma others_absent i l : ~ In i l -> others i l = l.
Proof.
  induction l as [|v l IH]; intros H; [easy|]. rewrite others_cons, IH by auto with datatypes.
  destruct (Nat.eqb_spec v i); [cbn in H; tauto | easy].
Qed.

(** An order that has each worker once. *)
Definition lineup (a : auction) (order : list nat) : Prop := Permutation order (workers a).

Lemma lineup_no_duplicates a order : lineup a order -> NoDup order.
Proof. unfold lineup. intros ->. apply seq_NoDup. Qed.

Lemma in_lineup a order i : lineup a order -> In i order <-> is_worker a i.
Proof. unfold lineup. intros ->. apply in_workers. Qed.

Lemma merit_lineup a : lineup a (merit_order (bids a)).
Proof. apply sort_permutation. Qed.

Lemma rivals_keep_their_order a i price :
  others i (merit_order (bids (with_bid a i price))) = others i (merit_order (bids a)).
Proof.
  etransitivity; [apply (filter_sort _ (bid (with_bid a i price)))|].
  etransitivity; [|symmetry; apply (filter_sort _ (bid a))].
  cbn [bids with_bid]. rewrite set_length. apply sort_ext; [apply NoDup_filter, seq_NoDup|].
  intros v w Iv Iw _. apply in_others in Iv, Iw. unfold cheaper. now rewrite !rival_bid.
Qed.
