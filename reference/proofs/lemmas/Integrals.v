(** The little calculus that is needed, and that a density gives a law. *)
From Coquelicot Require Export Coquelicot.
From Tducb Require Export Densities Means.
Local Open Scope R_scope.

Notation infinity := (Rbar_locally p_infty).

(** Proves a function continuous by taking its derivative. *)
Ltac smooth := apply (@ex_derive_continuous R_AbsRing R_NormedModule); auto_derive.

Lemma rises f slope x y : x <= y ->
  (forall t, x <= t <= y -> is_derive f t (slope t) /\ 0 <= slope t) -> f x <= f y.
Proof.
  intros [Less | ->] Slope; [|lra]. destruct (MVT_cor2 f slope x y Less) as (t & E & T).
  - intros t T. now apply is_derive_Reals, Slope.
  - destruct (Slope t); [lra | nra].
Qed.

Section Between.
  Context {from to : (R -> Prop) -> Prop} {From : Filter from} {To : Filter to}.

  Lemma integral_by_antiderivative (F f : R -> R) a b :
    (forall x, is_derive F x (f x)) -> (forall x, continuous f x) ->
    filterlim F from (locally a) -> filterlim F to (locally b) -> is_RInt_gen f from to (b - a).
  Proof.
    intros Slope Smooth A B.
    assert (E : forall x, Derive F x = f x) by (intros; now apply is_derive_unique).
    apply (is_RInt_gen_ext (Derive F)); [now apply filter_forall|].
    apply is_RInt_gen_Derive; try easy; apply filter_forall; intros ? x _.
    - now exists (f x).
    - now apply (continuous_ext f).
  Qed.

  Lemma integral_of_equal (f g : R -> R) (a b : R) :
    is_RInt_gen f from to a -> (forall x, f x = g x) -> a = b -> is_RInt_gen g from to b.
  Proof. intros I Same <-. apply (is_RInt_gen_ext f); [now apply filter_forall | easy]. Qed.

  Lemma integral_of_line (f g : R -> R) (a b j k : R) :
    is_RInt_gen f from to a -> is_RInt_gen g from to b ->
    is_RInt_gen (fun x => j * f x + k * g x) from to (j * a + k * b).
  Proof.
    intros F G.
    exact (is_RInt_gen_plus _ _ _ _ (is_RInt_gen_scal _ j _ F) (is_RInt_gen_scal _ k _ G)).
  Qed.
End Between.

Lemma density_is_law start {Start : ProperFilter start} density :
  start (fun x => x <= 0) -> (forall x, 0 <= density x) -> is_RInt_gen density start infinity 1 ->
  is_law (with_density start density).
Proof.
  intros Low Density Whole. constructor.
  - intros c b. split.
    + intros (g & mean & Above & Bound & I).
      enough (Rabs (0 * 1 + 0 * 1) <= 1 * mean + - c * 1)
        by (pose proof (Rabs_pos (0 * 1 + 0 * 1)); lra).
      refine (RInt_gen_norm _ _ _ _ _ _ (integral_of_line _ _ _ _ 0 0 Whole Whole)
                            (integral_of_line _ _ _ _ 1 (- c) I Whole)).
      * apply (Filter_prod _ _ _ _ (fun y => 0 < y) Low); [now exists 0 | cbn; intros; lra].
      * apply filter_forall. intros ? x _. specialize (Above x). specialize (Density x).
        change (norm ?y) with (Rabs y). extremes; nra.
    + intros Below. exists (fun _ => c), c. do 2 (split; [intros; lra|]).
      apply (integral_of_equal _ _ _ _ (integral_of_line _ _ _ _ c 0 Whole Whole)); intros; lra.
  - intros f g a b (h & mean & Above & Bound & I) Below B. exists h, mean.
    split; [intros x; eapply Rle_trans; eauto | split; [lra | easy]].
  - intros f g a b (h & m & Above & Bound & I) (h' & m' & Above' & Bound' & I').
    exists (fun x => h x + h' x), (m + m'). split; [auto using Rplus_le_compat | split; [lra|]].
    apply (integral_of_equal _ _ _ _ (integral_of_line _ _ _ _ 1 1 I I')); intros; lra.
  - intros k f a K (h & m & Above & Bound & I).
    exists (fun x => k * h x), (k * m). split; [auto using Rmult_le_compat_l | split; [nra|]].
    apply (integral_of_equal _ _ _ _ (integral_of_line _ _ _ _ k 0 I I)); intros; lra.
Qed.
