(** One job, as in auction.hpp. Numbers are Coq's rationals, whose equality is written [==].
    A worker is a place in the lists, counted from 0. *)
From Coq Require Export QArith List Bool.
Export ListNotations.

Record auction := {
  demand : Q;
  floor : Q;
  ceiling : Q;
  bids : list Q;
  capacities : list Q
}.

Record outcome := {
  allocation : list Q;
  payments : list Q  (* Totals, not prices per unit. *)
}.

(** The only comparison that clearing makes, and [std::min] in terms of it. *)
Definition less (x y : Q) : bool := negb (Qle_bool y x).
Infix "<?" := less (at level 70) : Q_scope.
Definition min (x y : Q) : Q := if y <? x then y else x.

(** [values[place]], and [values[place] = value]. *)
Definition get (values : list Q) (place : nat) : Q := nth place values 0.

Fixpoint set (values : list Q) (place : nat) (value : Q) : list Q :=
  match values, place with
  | [], _ => []
  | _ :: rest, O => value :: rest
  | first :: rest, S place => first :: set rest place value
  end.

(** The first place of [item], or the length of the list if it has none. *)
Fixpoint place_of (item : nat) (items : list nat) : nat :=
  match items with
  | [] => O
  | first :: rest => if (first =? item)%nat then O else S (place_of item rest)
  end.

Definition size (a : auction) : nat := length (bids a).
Definition workers (a : auction) : list nat := seq 0 (size a).
Definition bid (a : auction) : nat -> Q := get (bids a).
Definition capacity (a : auction) : nat -> Q := get (capacities a).
Definition share (o : outcome) : nat -> Q := get (allocation o).
Definition payment (o : outcome) : nat -> Q := get (payments o).

(** Whether the theorems cover the auction. Where this is false, the C++ function throws. *)
Definition validate (a : auction) : bool :=
  (0 <? demand a) && (0 <? ceiling a) && negb (floor a <? 0) && negb (ceiling a <? floor a)
  && (length (capacities a) =? size a)%nat
  && forallb (fun price => negb (price <? floor a) && negb (ceiling a <? price)) (bids a)
  && forallb (fun amount => negb (amount <? 0)) (capacities a).
