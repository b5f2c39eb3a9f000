// audit.sh must be seen to fail, so it is given small developments with one defect each.
#include <gmock/gmock.h>

#include "cli/support/sandbox.hpp"

namespace tducb::testing {
namespace {

using ::testing::HasSubstr;

const char* const sound = "Theorem claim : True. Proof. exact I. Qed.\n";

/// Compiles `theorems` as Theorems.v, runs the shell commands `then`, and audits the folder.
Finished audit(const std::string& theorems, const std::string& then = "") {
  const Sandbox sandbox;
  sandbox.write("Theorems.v", theorems);
  return sandbox.shell("set -e; coqc -q -R . Tducb Theorems.v\n" + then +
                       "\n'" TDUCB_SOURCE_DIR
                       "/tests/proofs/audit.sh' . . $(ls *.v | sed s/.v$//)");
}

/// The same, with `theorems` in a second file.
Finished audit_beside(const std::string& file, const std::string& theorems) {
  return audit(sound, "echo '" + theorems + "' >" + file + "; coqc -q -R . Tducb " + file);
}

Finished audit_reals(const std::string& theorems) {
  return audit_beside("RealTheorems.v", theorems);
}

void expect_failure(const Finished& run, const std::string& cause) {
  EXPECT_EQ(run.status, 1) << run;
  EXPECT_THAT(run.out, HasSubstr(cause));
}

TEST(Audit, PassesASoundProof) {
  const Finished run = audit(sound);
  EXPECT_EQ(run.status, 0) << run;
}

TEST(Audit, FailsAnAdmittedTheorem) {
  expect_failure(audit(std::string(sound) + "Theorem wish : False. Admitted.\n" +
                       "Theorem last : True. Proof. exact I. Qed.\n"),
                 "wish rests on assumptions");
}

TEST(Audit, FailsAnAxiomOfCoqsLibrary) {
  expect_failure(audit("Require Import FunctionalExtensionality.\n"
                       "Theorem claim (f g : nat -> nat) : (forall n, f n = g n) -> f = g.\n"
                       "Proof. apply functional_extensionality. Qed.\n"),
                 "claim rests on assumptions");
}

TEST(Audit, AllowsTheAxiomsOfTheRealsOnlyOverTheReals) {
  const std::string claim =
      "Require Import Classical_Prop. \n"
      "Theorem claim (P : Prop) : P \\/ ~ P. Proof. apply classic. Qed.\n";
  const Finished run = audit_reals(claim);
  EXPECT_EQ(run.status, 0) << run;
  EXPECT_THAT(run.out, HasSubstr("RealTheorems: Classical_Prop.classic\n"));
  expect_failure(audit(claim), "claim rests on assumptions");
}

TEST(Audit, ReadsEveryFileOfTheorems) {
  expect_failure(audit_beside("RegretTheorems.v", "Theorem wish : False. Admitted."),
                 "wish rests on assumptions");
}

TEST(Audit, FailsAnyOtherAssumptionOverTheReals) {
  expect_failure(audit_reals("Theorem claim : False. Admitted."), "claim rests on assumptions");
  expect_failure(audit_reals("Require Import Classical_Prop ProofIrrelevance.\n"
                             "Theorem claim (P : Prop) : (P \\/ ~ P) * forall p q : P, p = q.\n"
                             "Proof. exact (classic P, proof_irrelevance P). Qed."),
                 "claim rests on assumptions");
}

TEST(Audit, FailsAnAxiomThatNoTheoremUses) {
  expect_failure(audit(std::string(sound) + "Axiom wish : False.\n"), "Tducb.Theorems.wish");
}

TEST(Audit, FailsARecursionThatWasNotChecked) {
  expect_failure(audit(std::string(sound) +
                       "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n.\n"),
                 "Tducb.Theorems.loop");
}

TEST(Audit, FailsAFileLeftOutOfTheBuild) {
  expect_failure(audit(sound, "mkdir lemmas; touch lemmas/Stray.v"), "lemmas/Stray.v is left out");
}

TEST(Audit, FailsAFileChangedSinceItWasCompiled) {
  expect_failure(audit(sound, "touch -d yesterday Theorems.vo"), "has not been compiled");
}

TEST(Audit, FailsWhenNothingIsStated) { expect_failure(audit("\n"), "states nothing"); }

}  // namespace
}  // namespace tducb::testing
