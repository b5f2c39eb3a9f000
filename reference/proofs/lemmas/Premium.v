(** The error of the premium curve, at a given quantity. *)
From Tducb Require Export Rounding.
Local Open Scope R_scope.

(** Prices rise from [last] to at most [top], and no capacity is negative. *)
Fixpoint rising (last top : R) (offers : list (R * R)) : Prop :=
  match offers with
  | [] => last <= top
  | (price, capacity) :: rest => last <= price /\ 0 <= capacity /\ rising price top rest
  end.

Lemma rising_top top offers : forall last, rising last top offers -> last <= top.
Proof.
  induction offers as [|[p q] rest IH]; [easy|]. intros last (? & _ & ?%IH). lra.
Qed.

(** The premium is zero up to zero, and then rises no faster than the dearest price allows. *)
Lemma premium_grows top offers : forall last x y, rising last top offers -> x <= y ->
  0 <= premium last offers y - premium last offers x <= (top - last) * (Rmax 0 y - Rmax 0 x).
Proof.
  induction offers as [|[p q] rest IH]; intros last x y R L; cbn [premium rising] in *;
    assert (0 <= Rmax 0 y - Rmax 0 x) by linear; [nra|].
  destruct R as (P & Q & R). pose proof (rising_top _ _ _ R).
  assert (Rmax 0 (y - q) - Rmax 0 (x - q) <= Rmax 0 y - Rmax 0 x) by linear.
  apply (IH _ (x - q) (y - q)) in R; [nra | lra].
Qed.

Lemma no_premium offers : Forall (fun offer => 0 <= snd offer) offers ->
  forall last x, x <= 0 -> premium last offers x = 0.
Proof.
  induction 1 as [|[p q] rest Q _ IH]; intros last x X; [easy|]. cbn [premium snd] in *.
  rewrite IH, Rmax_left by lra. ring.
Qed.

Lemma rising_capacities top offers : forall last, rising last top offers ->
  Forall (fun offer => 0 <= snd offer) offers.
Proof. induction offers as [|[p q] rest IH]; [easy|]. intros last (_ & ? & ?). eauto. Qed.

Lemma premium_bounds last top offers x : rising last top offers ->
  0 <= premium last offers x <= (top - last) * Rmax 0 x.
Proof.
  intros R. pose proof (no_premium _ (rising_capacities _ _ _ R) last) as Zero.
  destruct (Rle_dec x 0); [rewrite Zero, Rmax_left; lra|].
  pose proof (premium_grows _ _ _ 0 x R) as G. rewrite (Zero 0), (Rmax_left 0 0) in G; lra.
Qed.

(** [l] stands for the exact line [m * x - d]. *)
Definition stands_for (l : line) (m d : R) : Prop :=
  0 <= m /\ 0 <= d /\ close u (rise l) m /\ close (9 / 2 * u) (discount l) d.

Lemma on_line_error l m d x : stands_for l m d -> 0 <= x ->
  on_line l x <= Rmax 0 (m * x - d) + 8 * u * (m * x) /\
  ((1 - 5 / 4 * u) * d <= m * x -> m * x - d - 8 * u * (m * x) <= on_line l x).
Proof.
  intros (M & D & Rise & Discount) X. unfold on_line. assert (W : 0 <= m * x) by nra.
  assert (close u (rise l * x) (m * x)) by (unfold close in *; nra).
  assert (close (201 / 100 * u) (rnd (rise l * x)) (m * x)) by (apply (close_rounded u); linear).
  pose proof (rnd_error (rnd (rise l * x) - discount l)). split; linear.
Qed.

Lemma on_line_before l m d x : stands_for l m d -> x <= 0 -> on_line l x <= 0.
Proof.
  intros (M & D & Rise & Discount) X. unfold on_line. assert (0 <= rise l) by linear.
  assert (rise l * x <= 0) by nra. pose proof (rnd_error (rise l * x)).
  pose proof (rnd_error (rnd (rise l * x) - discount l)). linear.
Qed.

Section Curve.
  Variables b top x : R.

  (** The curve's sums [length'] and [saved'] stand for [length] and [saved]. The error [e] grows by
      4u^2 with each of the [left] offers to come, and stays below u/8. *)
  Definition tracks (e last length' length saved' saved : R) (left : nat) : Prop :=
    0 <= e /\ e + INR left * (4 * u * u) <= u / 8 /\ b <= last /\ 0 <= length /\
    0 <= saved <= (last - b) * length /\
    close e length' length /\ close (e + 13 / 4 * u) saved' saved.

  Lemma tracks_on e last length' length saved' saved left price capacity :
    tracks e last length' length saved' saved (S left) -> last <= price -> 0 <= capacity ->
    let grown := wide_add saved' (rnd (rnd length' * rnd (price - last))) in
    let more := saved + length * (price - last) in
    close (6 / 5 * u) (rnd length') length /\
    stands_for {| start := rnd length'; rise := rnd (price - b); discount := rnd grown |}
               (price - b) more /\
    tracks (e + 4 * u * u) price (wide_add length' capacity) (length + capacity) grown more left /\
    tracks (e + 4 * u * u) last (wide_add length' capacity) (length + capacity) saved' saved left.
  Proof.
    intros (E & Left & B & L & D & Length & Saved) P Q grown more. rewrite S_INR in Left.
    pose proof (pos_INR left). assert (Small : e + 4 * u * u <= u / 8) by linear.
    assert (T : 0 <= length * (price - last)) by nra.
    assert (Start : close (6 / 5 * u) (rnd length') length)
      by (apply (close_rounded e); [easy | linear..]).
    assert (Grown : close (e + 13 / 4 * u + 4 * u * u) grown more).
    { apply wide_add_close; try easy; [|linear]. eapply close_rounded; [|easy|..].
      - apply (close_product (6 / 5 * u) u); [easy | apply rnd_close | ..]; linear.
      - linear.
      - linear. }
    assert (Longer : close (e + 4 * u * u) (wide_add length' capacity) (length + capacity)).
    { apply wide_add_close; try easy; [unfold close; nra | linear]. }
    assert (0 <= (price - b) * capacity /\ 0 <= (last - b) * capacity) by nra.
    split; [easy|]. split; [|split].
    - split; [lra|]. split; [unfold more; lra|]. split; [apply rnd_close; lra|].
      eapply close_rounded; [exact Grown | unfold more | ..]; linear.
    - unfold tracks, more in *. repeat (split; [easy || linear|]). linear.
    - unfold tracks. repeat (split; [easy || linear|]). linear.
  Qed.

  (** The exact curve, from the line in force onwards. *)
  Definition onwards (last length saved : R) (offers : list (R * R)) : R :=
    (last - b) * x - saved + premium last offers (x - length).

  Lemma onwards_step last length saved price capacity rest :
    onwards last length saved ((price, capacity) :: rest)
    = onwards price (length + capacity) (saved + length * (price - last)) rest
      + (price - last) * Rmax 0 (length - x).
  Proof.
    unfold onwards. cbn [premium].
    replace (x - (length + capacity)) with (x - length - capacity) by ring.
    replace (Rmax 0 (x - length)) with (x - length + Rmax 0 (length - x)) by linear. ring.
  Qed.

  (** Every line stands for one that is nowhere above the exact curve. *)
  Lemma lines_below offers : forall e last length' length saved' saved l,
    tracks e last length' length saved' saved (List.length offers) -> rising last top offers ->
    In l (lines b last length' saved' offers) ->
    exists m d, stands_for l m d /\ m <= top - b /\ m * x - d <= onwards last length saved offers.
  Proof.
    induction offers as [|[p q] rest IH]; [easy|].
    intros e last length' length saved' saved l T (P & Q & R) I.
    destruct (tracks_on _ _ _ _ _ _ _ p q T P Q) as (_ & Line & Next & Same).
    assert (0 <= (p - last) * Rmax 0 (length - x)) by (apply Rmult_le_pos; linear).
    rewrite onwards_step. cbn [lines] in I. destruct (Rlt_dec last p); [destruct I as [<- | I]|].
    - eexists _, _. split; [exact Line|]. pose proof (rising_top _ _ _ R).
      pose proof (premium_bounds _ _ _ (x - (length + q)) R). unfold onwards. lra.
    - destruct (IH _ _ _ _ _ _ _ Next R I) as (m & d & ? & ?). exists m, d. split; [easy | lra].
    - replace p with last in * by lra. destruct (IH _ _ _ _ _ _ _ Same R I) as (m & d & ? & ?).
      exists m, d. replace (saved + length * (last - last)) with saved by ring. split; [easy | lra].
  Qed.

  (** The line that is chosen may be a neighbour of the right one, but only next to a corner. *)
  Lemma own_line_reaches offers : 0 <= x -> forall e last length' length saved' saved so_far,
    tracks e last length' length saved' saved (List.length offers) -> rising last top offers ->
    (last - b) * x - saved - 8 * u * ((top - b) * x) <= so_far ->
    onwards last length saved offers - 8 * u * ((top - b) * x) - (top - last) * (5 / 4 * u * x)
    <= on_own_line (lines b last length' saved' offers) x so_far.
  Proof.
    intros X. assert (U : 0 <= 5 / 4 * u * x) by linear.
    induction offers as [|[p q] rest IH]; intros e last length' length saved' saved so_far T R Now.
    { unfold onwards. cbn in *. nra. }
    pose proof (premium_bounds _ _ _ (x - length) R) as Ahead. destruct R as (P & Q & R).
    destruct (tracks_on _ _ _ _ _ _ _ p q T P Q) as (Start & Line & Next & Same).
    destruct T as (_ & _ & B & L & D & _). pose proof (rising_top _ _ _ R).
    cbn [lines]. destruct (Rlt_dec last p); [cbn [on_own_line start]; destruct (Rlt_dec _ x)|].
    - rewrite onwards_step. eapply Rle_trans; [|apply (IH _ _ _ _ _ _ _ Next R)].
      + assert (Corner : Rmax 0 (length - x) <= 5 / 4 * u * x) by linear.
        apply (Rmult_le_compat_l (p - last)) in Corner; lra.
      + assert (Used : (1 - 5 / 4 * u) * length <= x) by linear.
        apply (Rmult_le_compat_l (p - b)) in Used; [|lra].
        assert ((p - b) * x <= (top - b) * x) by (apply Rmult_le_compat_r; lra).
        pose proof (proj2 (on_line_error _ _ _ x Line X)). clear Ahead IH. linear.
    - assert (Corner : Rmax 0 (x - length) <= 5 / 4 * u * x) by linear.
      apply (Rmult_le_compat_l (top - last)) in Corner; unfold onwards; lra.
    - rewrite onwards_step. replace p with last in * by lra.
      replace (saved + length * (last - last)) with saved by ring.
      pose proof (IH _ _ _ _ _ _ _ Same R Now). lra.
  Qed.

  Lemma premium_error offers value : rising b top offers -> INR (length offers) <= 2 ^ 48 ->
    evaluates (lines b b 0 0 offers) x value ->
    Rabs (value - premium b offers x) <= 37 / 4 * u * ((top - b) * Rmax 0 x).
  Proof.
    intros R Few [Low High]. pose proof (premium_bounds _ _ _ x R) as Exact.
    assert (T : tracks 0 b 0 0 0 0 (length offers)) by (unfold tracks; linear).
    assert (E : onwards b 0 0 offers = premium b offers x)
      by (unfold onwards; rewrite (Rminus_0_r x); ring).
    pose proof (fun l => lines_below offers _ _ _ _ _ _ l T R) as Below. rewrite E in Below.
    destruct (Rle_dec x 0) as [X | X%Rnot_le_lt%Rlt_le].
    - rewrite (Rmax_left 0 x) in * by easy. enough (value <= 0) by linear.
      destruct High as [-> | (l & (m & d & S & _)%Below & ->)];
        [lra | now apply (on_line_before l m d)].
    - rewrite (Rmax_right 0 x) in * by easy.
      pose proof (own_line_reaches offers X _ _ _ _ _ _ 0 T R) as Own. rewrite E in Own.
      enough (value <= premium b offers x + 8 * u * ((top - b) * x)) by linear.
      destruct High as [-> | (l & (m & d & S & M & Under)%Below & ->)]; [linear|].
      pose proof (proj1 (on_line_error l m d x S X)). pose proof (Rmult_le_compat_r _ _ _ X M).
      linear.
  Qed.
End Curve.

Lemma search_evaluates curve x : evaluates curve x (Rmax 0 (on_own_line curve x 0)).
Proof.
  split; [lra|]. apply Rmax_case; [now left|]. generalize 0.
  induction curve as [|l rest IH]; intros so_far; cbn [on_own_line]; [now left|].
  destruct (Rlt_dec (start l) x); [right | now left].
  destruct (IH (on_line l x)) as [-> | (k & ? & ->)]; eauto with datatypes.
Qed.
