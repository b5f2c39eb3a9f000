(** Turns the proved definitions into OCaml. Every directive here is trusted.

    Coq's rationals are never reduced, so their denominators would grow with each worker. They are
    replaced by Zarith's. That is sound because the definitions touch a rational only through the
    literal 0 and the four operations below, whose results depend only on values. Any other way in
    or out of the type stops the program. Ids and job numbers keep Coq's own representation. *)
From Coq Require Import ExtrOcamlBasic.
From Tducb Require Import ComparisonRules Mechanism.

Extract Inductive Q => "Q.t"
  ["(function (Z0, _) -> Q.zero | _ -> failwith ""a rational literal other than 0"")"]
  "(fun _ _ -> failwith ""a rational was taken apart"")".
Extract Inlined Constant Qplus => "Q.add".
Extract Inlined Constant Qminus => "Q.sub".
Extract Inlined Constant Qmult => "Q.mul".
Extract Inlined Constant Qle_bool => "Q.leq".

Extraction "proved.ml" validate td_ucb sw_greedy td_ucb_as_printed uniform_price
  clear_job learns_from explore_first.
