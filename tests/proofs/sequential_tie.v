(** How Coq works out the indices of Sequential.v on given tasks, by interval arithmetic.
    sequential_test.cpp appends its goals to this file. No theorem rests on it. *)
From Interval Require Import Tactic.
From Tducb Require Import Sequential Exponential.
Local Open Scope R_scope.

(** The tally [r], after [count] more tasks that are all alike. *)
Definition after (count : Z) (fraction : R) (seen : task) (r : tally) : tally :=
  Nat.iter (Z.abs_nat count) (fun r => with_task r fraction seen) r.

Lemma grows_steadily (f : tally -> R) step count fraction seen r :
  (forall r, f (with_task r fraction seen) = f r + step) ->
  f (after count fraction seen r) = f r + IZR (Z.abs count) * step.
Proof.
  intros Step. unfold after. rewrite <- Zabs2Nat.id_abs, <- INR_IZR_INZ.
  induction (Z.abs_nat count) as [|n IH]; [cbn; lra|]. rewrite S_INR.
  change (Nat.iter (S n) ?g r) with (g (Nat.iter n g r)). cbv beta. rewrite Step. lra.
Qed.

Section After.
  Variables (count : Z) (fraction : R) (seen : task) (r : tally).
  Notation later := (after count fraction seen r).
  Notation k := (IZR (Z.abs count)).

  Lemma count_after : INR (length (samples later)) = INR (length (samples r)) + k * 1.
  Proof. apply (grows_steadily (fun r => INR (length (samples r)))). intros. apply S_INR. Qed.

  Lemma sum_after f :
    sum_of f (samples later) = sum_of f (samples r) + k * f (duration seen / fraction).
  Proof. apply (grows_steadily (fun r => sum_of f (samples r))). intros. apply Rplus_comm. Qed.

  Lemma errors_after :
    INR (error_count later) = INR (error_count r) + k * if failed_at seen then 1 else 0.
  Proof.
    apply (grows_steadily (fun r => INR (error_count r))). intros. cbn [with_task error_count].
    destruct (failed_at seen); [apply S_INR | lra].
  Qed.

  Lemma exposure_after : exposure later = exposure r + k * time_worked seen.
  Proof. now apply (grows_steadily exposure). Qed.
End After.

Lemma if_empty (items : list R) (x y : R) :
  match items with nil => x | _ => y end = if INR (length items) <=? 0 then x else y.
Proof.
  destruct items as [|item rest];
    [cbn | cbn [length]; rewrite S_INR; pose proof (pos_INR (length rest))];
    real_case; lra.
Qed.

Lemma decided x y : (x <= y -> (x <=? y) = true) /\ (y < x -> (x <=? y) = false).
Proof. real_case; split; easy || lra. Qed.

Ltac bound := interval with (i_prec 90) || lra.

Ltac has_no_choice term :=
  lazymatch term with
  | context [Rmin] => fail | context [Rmax] => fail | context [at_most] => fail | _ => idtac
  end.

(** Decides one comparison that has no other within it. *)
Ltac choose :=
  match goal with
  | |- context [?x <=? ?y] => has_no_choice (x, y);
      (rewrite (proj2 (decided x y)) by bound) || (rewrite (proj1 (decided x y)) by bound)
  | |- context [Rmin ?x ?y] => has_no_choice (x, y);
      (rewrite (Rmin_left x y) by bound) || (rewrite (Rmin_right x y) by bound)
  | |- context [Rmax ?x ?y] => has_no_choice (x, y);
      (rewrite (Rmax_right x y) by bound) || (rewrite (Rmax_left x y) by bound)
  end.

(** The C++ rounds to the safe side, and by little. *)
Definition barely_below (x y : R) : Prop := 0 <= y - x <= 1e-12.

Ltac work_out :=
  cbv [barely_below pessimistic_capacity capacity_for capacity_bound sequential_indices
       of_mjct of_mttf lower upper sequential_mjct_lower sequential_mjct_upper];
  rewrite ?if_empty, ?count_after, ?sum_after, ?errors_after, ?exposure_after;
  cbv [sequential_mttf_lower sequential_mttf_upper mttf_level mjct_level relative_width
       relative_variance clip clamp time_worked budget_of
       sample_doublings budget_workers clip_factor stirling_factor];
  rewrite ?(INR_IZR_INZ (Z.to_nat _)), ?Z2Nat.id by easy;
  cbn [no_tasks samples error_count exposure length sum_of INR Z.abs duration failed_at
       deadline epsilon mjct_min mjct_max mttf_min mttf_max sigma];
  repeat choose; bound.
