(** Means along the paths of a tree, and Ville's inequality. *)
From Tducb Require Export Means.
Local Open Scope R_scope.

Section Paths.
  Context {A : Type} (next : tree A) (Laws : forall past, is_law (next past)).

  Lemma paths_is_law depth : forall past, is_law (paths next depth past).
  Proof.
    induction depth; intros past; [|now apply and_then_is_law].
    constructor; cbn; [easy | | intros; nra..]. intros f g a b ? Below ?. specialize (Below past).
    lra.
  Qed.

  (** A mean reads only the paths that can come. *)
  Lemma paths_monotone depth : forall past f g b, paths next depth past g b ->
    (forall later, length later = depth -> f (later ++ past) <= g (later ++ past)) ->
    paths next depth past f b.
  Proof.
    induction depth as [|depth IH]; intros past f g b G Below.
    - specialize (Below [] eq_refl). cbn in *. lra.
    - destruct G as (h & H & Each). exists h. split; [easy|]. intros v. apply (IH _ _ _ _ (Each v)).
      intros later Length. change (v :: past) with ([v] ++ past). rewrite app_assoc. apply Below.
      rewrite app_length. cbn. lia.
  Qed.

  Lemma paths_monotone_at depth f g b : paths next depth [] g b ->
    (forall past, length past = depth -> f past <= g past) -> paths next depth [] f b.
  Proof. intros G Below. apply (paths_monotone _ _ _ _ _ G). intros. rewrite app_nil_r. auto. Qed.

  Lemma paths_in_two_parts first more f g : forall past b, paths next first past g b ->
    (forall middle, length middle = (first + length past)%nat ->
      paths next more middle f (g middle)) ->
    paths next (first + more) past f b.
  Proof.
    induction first as [|first IH]; intros past b G Rest.
    - apply (mean_monotone _ (paths_is_law _ _) _ _ _ _ (Rest past eq_refl)); [intros; lra | easy].
    - destruct G as (h & H & Each). exists h. split; [easy|]. intros v. apply (IH _ _ (Each v)).
      intros middle Length. apply Rest. cbn in *. lia.
  Qed.

  Lemma paths_below depth past f b :
    (forall later, length later = depth -> f (later ++ past) <= b) -> paths next depth past f b.
  Proof. apply (paths_monotone _ _ _ (fun _ => b)), paths_is_law. lra. Qed.

  (** What does not grow on average in one step does not in many. *)
  Lemma mean_along_paths wealth depth :
    (forall past, next past (fun v => wealth (v :: past)) (wealth past)) ->
    forall past, paths next depth past wealth (wealth past).
  Proof.
    intros Fair. induction depth; intros past; [cbn; lra|].
    now exists (fun v => wealth (v :: past)).
  Qed.

  (** The wealth of one who stops at the goal. *)
  Let Fixpoint stopped (wealth : list A -> R) goal past :=
    match past with
    | [] => wealth past
    | _ :: before => if goal <=? stopped wealth goal before then stopped wealth goal before
                     else wealth past
    end.

  Lemma stopped_at_the_goal wealth (event : list A -> Prop) goal depth :
    supermartingale next wealth -> 0 < goal ->
    (forall past, (length past <= depth)%nat -> event past -> goal <= wealth past) ->
    chance_at_most (paths next depth []) (ever event) (wealth [] / goal).
  Proof.
    intros Fair G Rich. set (kept := stopped wealth goal).
    assert (Kept : forall past, kept past = wealth past \/ goal <= kept past).
    { intros [|v past]; cbn; [|real_case]; auto. }
    assert (Mean : paths next depth [] kept (wealth [])).
    { apply (mean_along_paths kept). intros past. cbn. fold kept. real_case; [apply Laws; lra|].
      destruct (Kept past) as [-> | ?]; [apply Fair | lra]. }
    assert (Reached : forall past, (length past <= depth)%nat -> ever event past ->
             goal <= kept past).
    { induction past as [|v past IH]; intros Short [Now%Rich | Before]; try easy; cbn; fold kept;
        real_case; try easy. apply IH in Before; [lra | cbn in Short; lia]. }
    exists (fun past => if (length past =? depth)%nat then / goal * kept past else 1).
    pose proof (Rinv_0_lt_compat _ G). split.
    - apply (paths_monotone_at _ _ (fun past => / goal * kept past)).
      + apply (mean_below_line (paths_is_law _ _) _ _ 0 (/ goal) _ _ Mean); intros; lra.
      + intros past ->. rewrite Nat.eqb_refl. lra.
    - intros past. destruct (Nat.eqb_spec (length past) depth); [|lra]. split.
      + destruct (Kept past), (Fair past) as (_ & ? & _); nra.
      + intros Ever%Reached; [|lia]. rewrite Rmult_comm. apply le_div; lra.
  Qed.
End Paths.

Lemma supermartingale_plus {A} (next : tree A) one other :
  supermartingale next one -> supermartingale next other ->
  supermartingale next (fun past => one past + other past).
Proof.
  intros One Other past. destruct (One past) as (L & ? & ?), (Other past) as (_ & ? & ?).
  split; [easy | split; [lra | now apply (mean_of_sum _ L)]].
Qed.

(** Ville's inequality for any event at which the wealth has reached the goal. *)
Lemma ville_for_event {A} (next : tree A) wealth (event : list A -> Prop) goal depth b :
  supermartingale next wealth -> 0 < goal ->
  (forall past, (length past <= depth)%nat -> event past -> goal <= wealth past) ->
  wealth [] / goal <= b -> chance_at_most (paths next depth []) (ever event) b.
Proof.
  intros Fair G Rich. assert (Laws : forall past, is_law (next past)) by apply Fair.
  now apply (chance_monotone (paths_is_law _ Laws _ _) _ _ _ _
              (stopped_at_the_goal _ Laws _ _ _ _ Fair G Rich)).
Qed.
