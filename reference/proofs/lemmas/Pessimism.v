(** Clearing on capacities below the true ones. *)
From Tducb Require Export Filling.

Lemma td_ucb_pessimism a estimates :
  let cautious := with_capacities a estimates in
  valid a -> valid cautious ->
  (forall j, is_worker a j -> capacity cautious j <= capacity a j) ->
  forall i, is_worker a i ->
    share (td_ucb cautious) i <= capacity a i /\
    (0 < capacity cautious i -> 0 < share (td_ucb a) i -> 0 < share (td_ucb cautious) i).
Proof.
  intros cautious V V' Smaller i I. split.
  - eapply Qle_trans; [now apply (td_ucb_feasible _ V') | auto].
  - intros Positive.
    apply (fills_keep_winners (capacity a) (capacity cautious) _ _ (merit_order (bids a)) i)
      with (r := demand a) (s := demand a).
    + intros j. destruct (le_lt_dec (size a) j); [|auto]. unfold capacity at 1, get.
      rewrite nth_overflow by now rewrite (one_capacity_each _ V'). now apply capacity_not_negative.
    + easy.
    + lra.
    + now apply td_ucb_fills.
    + exact (td_ucb_fills _ V').
    + now apply (in_lineup _ _ _ (merit_lineup a)).
Qed.
