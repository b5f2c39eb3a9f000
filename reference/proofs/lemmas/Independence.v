(** Independent draws make a law, in which each keeps its own. *)
From Tducb Require Export RealPromiseLaws Ville.
Local Open Scope R_scope.

Lemma drawn_in_the_middle {A} (default : A) later v past :
  drawn default (length past) (later ++ v :: past) = v.
Proof.
  unfold drawn. rewrite rev_app_distr. cbn [rev]. rewrite <- app_assoc, <- (rev_length past).
  apply nth_middle.
Qed.

Section Draws.
  Context {A : Type} (each : nat -> law A) (Laws : forall i, is_law (each i)).
  Let next : tree A := fun past => each (length past).
  Let Next past : is_law (next past) := Laws (length past).

  Lemma independent_is_law n : is_law (independent each n).
  Proof. apply (paths_is_law next Next). Qed.

  Lemma mean_of_one_draw default i n f b :
    (i < n)%nat -> each i f b -> independent each n (fun all => f (drawn default i all)) b.
  Proof.
    intros I Mean. replace n with (i + S (n - S i))%nat by lia.
    apply (paths_in_two_parts next Next _ _ _ (fun _ => b)); [apply (paths_is_law next Next); lra|].
    intros past Length. rewrite Nat.add_0_r in Length. subst i. exists f. split; [easy|]. intros v.
    apply (paths_below next Next). intros later _. rewrite drawn_in_the_middle. lra.
  Qed.
End Draws.
