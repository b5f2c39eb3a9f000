(** Comparisons, list updates and sums. *)
From Coq Require Export Lqa Lia Permutation Morphisms.
From Tducb Require Export Laws.

Lemma less_spec x y : BoolSpec (x < y) (y <= x) (x <? y).
Proof.
  unfold less. destruct (Qle_bool y x) eqn:E; constructor.
  - now apply Qle_bool_iff.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma min_spec x y : (y < x /\ min x y == y) \/ (x <= y /\ min x y == x).
Proof. unfold min. destruct (less_spec y x); [left | right]; lra. Qed.

(** Splits on a comparison, or on each [min] in sight, so that linear arithmetic can finish. *)
Ltac compare_cases :=
  match goal with |- context [?x <? ?y] => destruct (less_spec x y); cbn [negb] end.
Ltac min_case x y :=
  let m := fresh "m" in
  destruct (min_spec x y) as [[? ?] | [? ?]]; set (m := min x y) in *; clearbody m.
Ltac min_cases :=
  repeat match goal with
         | |- context [min ?x ?y] => min_case x y
         | _ : context [min ?x ?y] |- _ => min_case x y
         end.

#[export] Instance min_proper : Proper (Qeq ==> Qeq ==> Qeq) min.
Proof. intros x x' ? y y' ?. min_cases; lra. Qed.

Lemma set_length values i v : length (set values i v) = length values.
Proof. revert i. induction values; intros [|i]; cbn; auto. Qed.

Lemma get_set_same values i v : (i < length values)%nat -> get (set values i v) i = v.
Proof. revert i. induction values; intros [|i] H; cbn in *; try lia; auto. apply IHvalues. lia. Qed.

Lemma get_set_other values i j v : j <> i -> get (set values i v) j = get values j.
Proof.
  revert i j. induction values; intros [|i] [|j] H; cbn; try easy. apply IHvalues. lia.
Qed.

Lemma set_set values i v w : set (set values i v) i w = set values i w.
Proof. revert i. induction values; intros [|i]; cbn; congruence. Qed.

Lemma set_outside values i v : (length values <= i)%nat -> set values i v = values.
Proof.
  revert i. induction values; intros [|i] H; cbn in *; try easy. f_equal. apply IHvalues. lia.
Qed.

Lemma Forall_set (P : Q -> Prop) values i v : Forall P values -> P v -> Forall P (set values i v).
Proof. intros H Hv. revert i. induction H; intros [|i]; cbn; auto. Qed.

Lemma get_zeros n i : get (repeat 0 n) i = 0.
Proof. apply nth_repeat. Qed.

Lemma get_tabulated f n i : (i < n)%nat -> get (map f (seq 0 n)) i = f i.
Proof.
  intros H. unfold get. rewrite (nth_indep _ 0 (f O)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Lemma get_scaled factor values i :
  get (map (fun v => factor * v) values) i == factor * get values i.
Proof. revert i. induction values; intros [|i]; cbn; try lra. apply IHvalues. Qed.

Lemma sum_cons {A} (f : A -> Q) item items : sum f (item :: items) = f item + sum f items.
Proof. reflexivity. Qed.

Lemma sum_permutation {A} (f : A -> Q) l l' : Permutation l l' -> sum f l == sum f l'.
Proof. induction 1; rewrite ?sum_cons; lra. Qed.

Lemma sum_ext {A} (f g : A -> Q) l : (forall v, In v l -> f v == g v) -> sum f l == sum g l.
Proof.
  induction l; intros H; [reflexivity|]. rewrite !sum_cons, H, IHl; auto with datatypes. lra.
Qed.

Lemma sum_not_negative {A} (f : A -> Q) l : (forall v, In v l -> 0 <= f v) -> 0 <= sum f l.
Proof.
  induction l as [|v l IH]; intros H; [cbn; lra|]. rewrite sum_cons.
  assert (0 <= f v /\ 0 <= sum f l) by auto 6 with datatypes. lra.
Qed.

Lemma sum_except (f g : nat -> Q) l i : NoDup l -> In i l -> (forall j, j <> i -> f j == g j) ->
  sum f l - f i == sum g l - g i.
Proof.
  intros N I E. induction N as [|v l Fresh N IH]; [easy|]. rewrite !sum_cons.
  destruct I as [-> | I].
  - rewrite (sum_ext f g l); [lra|]. intros j ?. apply E. congruence.
  - specialize (IH I). rewrite (E v) by congruence. lra.
Qed.
