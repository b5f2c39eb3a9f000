// The model in Sequential.v, against the sequential learner that ships. The model is over the real
// numbers and cannot run. So the C++ gives its indices, and Coq proves the model's next to them.
#include <gtest/gtest.h>

#include <ranges>
#include <string>
#include <vector>

#include "cli/support/sandbox.hpp"
#include "tducb/reference/learner.hpp"

namespace tducb::reference {
namespace {

struct AlikeTasks {
  int count = 0;
  Task task;
};

/// What one worker has done.
struct Career {
  JobSettings settings;
  WorkerId worker = 0;
  std::vector<AlikeTasks> tasks;
};

Indices shipped_indices(const Career& career) {
  const auto learner = make_learner(LearnerKind::sequential, career.settings);
  for (const AlikeTasks& alike : career.tasks) {
    for (int done = 0; done < alike.count; ++done) {
      learner->observe(career.worker, alike.task);
    }
  }
  return learner->indices(career.worker, 1);
}

/// The numbers as arguments in Coq, each after a space.
std::string in_coq(std::initializer_list<Rational> numbers) {
  std::string text;
  for (const Rational& number : numbers) {
    text += " (" + numerator(number).str() + " / " + denominator(number).str() + ")";
  }
  return text;
}

std::string model_tally(const std::vector<AlikeTasks>& tasks) {
  std::string tally;
  for (const auto& [count, task] : std::views::reverse(tasks)) {
    tally += "(after " + std::to_string(count) + in_coq({task.fraction}) + " (Build_task" +
             in_coq({task.duration}) +
             (task.failed_at ? " (Some" + in_coq({*task.failed_at}) + ")) " : " None) ");
  }
  return tally + "no_tasks" + std::string(tasks.size(), ')');
}

/// Goals that hold if `shipped`, and its capacity, are the model's for `career`, rounded outwards.
std::string goals(const Career& career, const Indices& shipped,
                  const std::string& proof = "work_out. Qed.") {
  const JobSettings& known = career.settings;
  const std::string settings =
      "(Build_settings" +
      in_coq({known.constraints.deadline, known.constraints.epsilon, known.mjct_min, known.mjct_max,
              known.mttf_min, known.mttf_max, known.sigma, known.delta}) +
      ")";
  const std::string model = " (sequential_indices " + settings + " (budget_of" +
                            in_coq({known.error_probability}) + " (Z.to_nat " +
                            std::to_string(career.worker) + ")) " + model_tally(career.tasks) + ")";
  const auto below = [&](const std::string& smaller, const std::string& larger) {
    return "Goal barely_below" + smaller + larger + ". Proof. " + proof + "\n";
  };
  return below(in_coq({shipped.mjct_lower}), " (lower (of_mjct" + model + "))") +
         below(" (upper (of_mjct" + model + "))", in_coq({shipped.mjct_upper})) +
         below(in_coq({shipped.mttf_lower}), " (lower (of_mttf" + model + "))") +
         below(" (upper (of_mttf" + model + "))", in_coq({shipped.mttf_upper})) +
         below(in_coq({pessimistic_capacity(known, shipped)}),
               " (pessimistic_capacity " + settings + model + ")");
}

testing::Finished check_in_coq(const std::string& goals) {
  const testing::Sandbox sandbox;
  sandbox.write("Tie.v",
                testing::read_file(TDUCB_SOURCE_DIR "/tests/proofs/sequential_tie.v") + goals);
  return sandbox.shell("coqc -q -w none -R '" TDUCB_PROOFS "' Tducb Tie.v");
}

/// Tasks with and without an error, and a few so slow that they are clipped.
Career long_career() {
  return {{},
          0,
          {{9000, {fraction(1, 2), 35, std::nullopt}},
           {9000, {fraction(1, 4), 20, 10}},
           {4500, {fraction(1, 3), 24, 1}},
           {7, {fraction(1, 10), 90, std::nullopt}}}};
}

JobSettings wide_settings() {
  JobSettings settings;
  settings.constraints = {30, fraction(9, 10)};
  settings.mjct_min = 2;
  settings.mjct_max = 80;
  settings.mttf_min = fraction(1, 2);
  settings.mttf_max = 900;
  settings.sigma = fraction(1, 2);
  settings.error_probability = fraction(1, 5);
  return settings;
}

TEST(Sequential, TheModelHasTheShippedIndicesWithinTheRanges) {
  Career late_enrolled = long_career();
  late_enrolled.settings = wide_settings();
  late_enrolled.worker = 1234;
  std::string all;
  for (const Career& career : {long_career(), late_enrolled}) {
    const Indices shipped = shipped_indices(career);
    // At the end of a range, the clamp would hide a wrong formula.
    ASSERT_GT(shipped.mjct_lower, career.settings.mjct_min);
    ASSERT_LT(shipped.mjct_upper, career.settings.mjct_max);
    ASSERT_GT(shipped.mttf_lower, career.settings.mttf_min);
    ASSERT_LT(shipped.mttf_upper, career.settings.mttf_max);
    all += goals(career, shipped);
  }
  const testing::Finished run = check_in_coq(all);
  EXPECT_EQ(run.status, 0) << run;
}

TEST(Sequential, TheModelHasTheShippedIndicesAtTheEdges) {
  const std::vector<Career> careers{
      {{}, 0, {}},                                         // Never seen.
      {wide_settings(), 1, {{3, {1, 40, std::nullopt}}}},  // No error yet, and few samples.
      {wide_settings(), 2, {{60, {1, 40, 0}}}},            // Errors, but no exposure.
      {{}, 3, {{5000, {1, 500, 400}}}},                    // Above both ranges.
      {{}, 4, {{5000, {1, 5, 4}}}}};                       // Below them.
  std::string all;
  for (const Career& career : careers) {
    all += goals(career, shipped_indices(career));
  }
  const testing::Finished run = check_in_coq(all);
  EXPECT_EQ(run.status, 0) << run;
}

TEST(Sequential, EachGoalFailsUnderTheBudgetOfAnotherWorker) {
  Career neighbour = long_career();
  neighbour.worker = 1;
  const testing::Finished run =
      check_in_coq(goals(long_career(), shipped_indices(neighbour), "Fail work_out. Abort."));
  EXPECT_EQ(run.status, 0) << run;
}

}  // namespace
}  // namespace tducb::reference
