(** How chance is modelled, for any number of outcomes and without measure theory. *)
From Tducb Require Export Indices.
Local Open Scope R_scope.

(** A random outcome is known by its means. [l f b] says that under the law [l], the mean of [f] is
    at most [b]. A bound is all that the theorems need, so [f] need not have an integral itself. *)
Definition law (A : Type) := (A -> R) -> R -> Prop.

(** The rules that every mean obeys. The first keeps a law from granting every bound. *)
Record is_law {A} (l : law A) : Prop := {
  mean_of_constant : forall c b, l (fun _ => c) b <-> c <= b;
  mean_monotone : forall f g a b, l g a -> (forall v, f v <= g v) -> a <= b -> l f b;
  mean_of_sum : forall f g a b, l f a -> l g b -> l (fun v => f v + g v) (a + b);
  mean_of_multiple : forall k f a, 0 <= k -> l f a -> l (fun v => k * f v) (k * a)
}.

Definition mean_is {A} (l : law A) (f : A -> R) (mean : R) : Prop :=
  l f mean /\ l (fun v => - f v) (- mean).

(** Outcomes without [P] count for nothing in any mean. *)
Definition almost_surely {A} (l : law A) (P : A -> Prop) : Prop :=
  forall f g b, l g b -> (forall v, P v -> f v <= g v) -> l f b.

(** The chance of an event is the mean of a number that is 1 on the event, and 0 elsewhere. *)
Definition chance_at_most {A} (l : law A) (event : A -> Prop) (b : R) : Prop :=
  exists f, l f b /\ forall v, 0 <= f v /\ (event v -> 1 <= f v).

(** * Finitely many outcomes, as pairs of a chance and a value *)

Definition is_distribution {A} (outcomes : list (R * A)) : Prop :=
  Forall (fun outcome => 0 <= fst outcome) outcomes /\ expected (fun _ => 1) outcomes = 1.

Definition surely {A} (P : A -> Prop) (outcomes : list (R * A)) : Prop :=
  Forall (fun outcome => P (snd outcome)) outcomes.

Definition finite {A} (outcomes : list (R * A)) : law A := fun f b => expected f outcomes <= b.

(** * One outcome after another *)

(** Draws [x] from [first] and [y] from [second x], and gives [join x y]. *)
Definition and_then {A B C} (first : law A) (second : A -> law B) (join : A -> B -> C) : law C :=
  fun f b => exists g, first g b /\ forall x, second x (fun y => f (join x y)) (g x).

(** A tree gives the law of the next outcome from the outcomes so far, latest first. It may depend
    on them in any way. *)
Definition tree (A : Type) := list A -> law A.

(** The law of all the outcomes, once [depth] more have come after [past]. *)
Fixpoint paths {A} (next : tree A) (depth : nat) (past : list A) : law (list A) :=
  match depth with
  | O => fun f b => f past <= b
  | S depth => and_then (next past) (fun v => paths next depth (v :: past)) (fun _ all => all)
  end.

(** [event] holds now, or held at some earlier time. *)
Fixpoint ever {A} (event : list A -> Prop) (past : list A) : Prop :=
  event past \/ match past with [] => False | _ :: before => ever event before end.

(** A wealth that is never negative, and on average never grows. *)
Definition supermartingale {A} (next : tree A) (wealth : list A -> R) : Prop :=
  forall past, is_law (next past) /\ 0 <= wealth past /\
    next past (fun v => wealth (v :: past)) (wealth past).
