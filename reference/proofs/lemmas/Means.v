(** What follows from the rules of a law, and that finite lists and [and_then] obey them. *)
From Tducb Require Export Chance Exponential.
Local Open Scope R_scope.

Section Rules.
  Context {A : Type} {l : law A} (L : is_law l).

  Lemma mean_below f b : (forall v, f v <= b) -> l f b.
  Proof. intros F. apply (mean_monotone l L f (fun _ => b) b); [apply L | easy |]; lra. Qed.

  (** The usual step: bound [f] by a line in [g], and take means. *)
  Lemma mean_below_line g m a k f b : l g m -> 0 <= k ->
    (forall v, f v <= a + k * g v) -> a + k * m <= b -> l f b.
  Proof.
    intros G K. apply (mean_monotone l L), (mean_of_sum l L); [apply mean_below; intros; lra|].
    now apply (mean_of_multiple l L).
  Qed.

  Lemma mean_of_any_multiple f m k : mean_is l f m -> l (fun v => k * f v) (k * m).
  Proof.
    intros [Above Below]. destruct (Rle_or_lt 0 k); [now apply (mean_of_multiple l L)|].
    apply (mean_below_line _ _ 0 (- k) _ _ Below); intros; lra.
  Qed.

  Lemma chance_monotone (P Q : A -> Prop) a b :
    chance_at_most l Q a -> (forall v, P v -> Q v) -> a <= b -> chance_at_most l P b.
  Proof.
    intros (f & Mean & F) Implies B. exists f.
    split; [|intros v; destruct (F v); auto].
    apply (mean_monotone l L _ _ _ _ Mean); intros; lra.
  Qed.

  Lemma chance_of_either (P Q : A -> Prop) a b : chance_at_most l P a -> chance_at_most l Q b ->
    chance_at_most l (fun v => P v \/ Q v) (a + b).
  Proof.
    intros (f & Mf & F) (g & Mg & G). exists (fun v => f v + g v).
    split; [now apply (mean_of_sum l L)|]. intros v. destruct (F v) as [? F1], (G v) as [? G1].
    split; [|intros [?%F1 | ?%G1]]; lra.
  Qed.
End Rules.

Section Finite.
  Context {A : Type}.
  Implicit Types (f g : A -> R) (outcomes : list (R * A)).

  Lemma expected_plus f g outcomes :
    expected (fun v => f v + g v) outcomes = expected f outcomes + expected g outcomes.
  Proof. unfold expected. induction outcomes; cbn; lra. Qed.

  Lemma expected_scaled k f outcomes :
    expected (fun v => k * f v) outcomes = k * expected f outcomes.
  Proof. unfold expected. induction outcomes as [|o rest IH]; cbn; [|rewrite IH]; ring. Qed.

  Lemma expected_le (P : A -> Prop) f g outcomes : is_distribution outcomes -> surely P outcomes ->
    (forall v, P v -> f v <= g v) -> expected f outcomes <= expected g outcomes.
  Proof.
    intros [Chances _] Sure Below. unfold expected. induction Chances; cbn; [lra|].
    inversion_clear Sure. apply Rplus_le_compat; auto using Rmult_le_compat_l.
  Qed.

  Lemma surely_true outcomes : surely (fun _ => True) outcomes.
  Proof. now apply Forall_forall. Qed.

  Lemma expected_constant k outcomes :
    is_distribution outcomes -> expected (fun _ => k) outcomes = k.
  Proof.
    intros [_ One]. pose proof (expected_scaled k (fun _ => 1) outcomes) as E.
    now rewrite One, Rmult_1_r in E.
  Qed.

  Lemma expected_below_line (P : A -> Prop) f g a b outcomes :
    is_distribution outcomes -> surely P outcomes -> (forall v, P v -> f v <= a + b * g v) ->
    expected f outcomes <= a + b * expected g outcomes.
  Proof.
    intros D Sure Below. rewrite <- expected_scaled, <- (expected_constant a _ D), <- expected_plus.
    now apply (expected_le P).
  Qed.

  Lemma finite_is_law outcomes : is_distribution outcomes -> is_law (finite outcomes).
  Proof.
    intros D. unfold finite. constructor.
    - intros. now rewrite expected_constant.
    - intros f g a b G Below B.
      pose proof (expected_le _ f g _ D (surely_true _) (fun v _ => Below v)).
      lra.
    - intros. rewrite expected_plus. lra.
    - intros. rewrite expected_scaled. nra.
  Qed.

  Lemma finite_surely P outcomes :
    is_distribution outcomes -> surely P outcomes -> almost_surely (finite outcomes) P.
  Proof.
    intros D Sure f g b G Below. now apply (Rle_trans _ _ _ (expected_le P f g _ D Sure Below)).
  Qed.
End Finite.

Lemma and_then_is_law {A B C} first second (join : A -> B -> C) :
  is_law first -> (forall x, is_law (second x)) -> is_law (and_then first second join).
Proof.
  intros F S. constructor.
  - intros c b. split.
    + intros (g & G & Each). apply (mean_of_constant _ F), (mean_monotone _ F _ _ _ _ G); [|lra].
      intros x. apply (mean_of_constant _ (S x)), Each.
    + intros Below. exists (fun _ => c). split; [now apply F | intros x; apply S; lra].
  - intros f g a b (h & H & Each) Below Bound. exists h.
    split; [apply (mean_monotone _ F _ _ _ _ H)
           | intros x; apply (mean_monotone _ (S x) _ _ _ _ (Each x))]; auto using Rle_refl.
  - intros f g a b (h & H & Each) (h' & H' & Each'). exists (fun x => h x + h' x).
    split; [now apply (mean_of_sum _ F) | intros x; now apply (mean_of_sum _ (S x))].
  - intros k f a K (h & H & Each). exists (fun x => k * h x).
    split; [now apply (mean_of_multiple _ F) | intros x; now apply (mean_of_multiple _ (S x))].
Qed.
