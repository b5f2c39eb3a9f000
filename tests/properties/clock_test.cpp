// A subject's speed and the machine's load change no verdict. Time here is a fake, which moves only
// when the subject answers.
#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "formats/documents.hpp"
#include "results/verdict.hpp"
#include "tducb/checker/verify.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

struct Machine {
  double answer_seconds = 1e-5;
  double start_seconds = 0;  ///< Before the first answer, and the first after each restart.
  int stalls_in_1000 = 0;    ///< Answers that take half a second more.
};

const Machine idle_machine;
const Machine busy_machine{.answer_seconds = 3e-5, .start_seconds = 0.6, .stalls_in_1000 = 20};
const Machine slow_machine{.answer_seconds = 1e-3, .start_seconds = 5, .stalls_in_1000 = 20};

/// What a fixture keeps from one answer to the next.
struct FixtureState {
  std::mt19937_64 random{1};
  double highest = 0;
};

using Fixture = DoubleReply (*)(const DoubleRequest&, FixtureState&);

/// The cheapest seller is hired, for what `price` makes of its bid and the next.
template <class Price>
DoubleReply hire_cheapest(const DoubleRequest& request, const Price& price) {
  std::vector<double> sorted = request.bids;
  sorted.push_back(request.ceiling);
  std::ranges::sort(sorted);
  const auto winner = std::ranges::min_element(request.bids) - request.bids.begin();
  DoubleReply reply{std::vector<double>(request.bids.size()),
                    std::vector<double>(request.bids.size())};
  reply.allocation[winner] = 1;
  reply.payments[winner] = price(sorted[0], sorted[1]);
  return reply;
}

DoubleReply second_lowest(const DoubleRequest& request, FixtureState& /*state*/) {
  return hire_cheapest(request, [](double, double next) { return next; });
}

DoubleReply pays_the_bid(const DoubleRequest& request, FixtureState& /*state*/) {
  return hire_cheapest(request, [](double bid, double) { return bid; });
}

/// The second price on average, though nearly every answer pays the bid.
DoubleReply rare_jackpot(const DoubleRequest& request, FixtureState& state) {
  return hire_cheapest(request, [&](double bid, double next) {
    return bid + (state.random() % 500 == 0 ? 500 * (next - bid) : 0);
  });
}

/// Pays at least the highest second price that it has ever seen.
DoubleReply remembers_most(const DoubleRequest& request, FixtureState& state) {
  return hire_cheapest(
      request, [&](double, double next) { return state.highest = std::max(state.highest, next); });
}

class TimedSubject final : public Subject {
 public:
  TimedSubject(Fixture fixture, const Machine& machine)
      : Subject({"timed", Numbers::doubles,
                 properties::uniform_tolerance(properties::default_tolerance())}),
        machine_(machine),
        subject_(Program([this, fixture](const DoubleRequest& request) {
                   return fixture(request, state_);
                 }).subject({})) {}

  Answer answer(const Question& question) override {
    check_time();
    const bool stalls = static_cast<int>(load_() % 1000) < machine_.stalls_in_1000;
    now += machine_.answer_seconds + (std::exchange(is_new_, false) ? machine_.start_seconds : 0) +
           (stalls ? 0.5 : 0);
    return subject_->answer(question);
  }

  [[nodiscard]] bool can_restart(double seconds) const override {
    return machine_.start_seconds <= seconds;
  }

  void restart() override {
    state_.highest = 0;
    is_new_ = true;
  }

  double now = 0;

 private:
  Machine machine_;
  FixtureState state_;
  std::mt19937_64 load_{2};
  bool is_new_ = true;
  std::unique_ptr<Subject> subject_;
};

Report search_on(const Machine& machine, Fixture fixture, std::uint64_t seed,
                 std::optional<double> seconds = {}) {
  TimedSubject subject(fixture, machine);
  const Subjects subjects{{&subject}};
  const Plan plan{.market = "procurement",
                  .laws = {"dsic", "ir"},
                  .seed = seed,
                  .cases = 24,
                  .seconds = seconds,
                  .bidders = Range<std::size_t>{2, 3},
                  .quantities = Quantities::unit,
                  .ceiling = 100,
                  .demand = Range<Rational>{1, 1}};
  return run_plan(subjects, completed(plan, subjects), {}, [&] { return subject.now; });
}

/// All of a result but the number of repeats, and the caveat that goes with it.
std::string without_repeats(Report report) {
  for (LawResult& result : report.laws) {
    if (result.counterexample && result.counterexample->few_repeats) {
      result.counterexample->few_repeats.reset();
      result.counterexample->notes.pop_back();
    }
  }
  return json::pretty(report_json(report));
}

struct Known {
  const char* name;
  Fixture fixture;
  Verdict verdict;
};

class FakeClock : public ::testing::TestWithParam<Known> {};

TEST_P(FakeClock, WithoutALimitSpeedChangesOnlyTheRepeats) {
  const Report idle = search_on(idle_machine, GetParam().fixture, 1);
  EXPECT_EQ(verdict(idle), GetParam().verdict) << summary(idle);
  EXPECT_EQ(caveat(idle), "");
  EXPECT_EQ(json::pretty(report_json(search_on(busy_machine, GetParam().fixture, 1))),
            json::pretty(report_json(idle)));
  EXPECT_EQ(without_repeats(search_on(slow_machine, GetParam().fixture, 1)), without_repeats(idle));
}

TEST_P(FakeClock, ALimitOnlyMakesAVerdictInconclusiveOrGivesItACaveat) {
  std::uint64_t seed = 0;
  for (const double seconds : {0.01, 5.1, 6.0, 10.0, 30.0, 100.0}) {
    const Report cut = search_on(slow_machine, GetParam().fixture, ++seed, seconds);
    EXPECT_TRUE(verdict(cut) == GetParam().verdict || verdict(cut) == Verdict::inconclusive ||
                (verdict(cut) == Verdict::violation && !caveat(cut).empty()))
        << seconds << " s\n"
        << summary(cut);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, FakeClock,
                         ::testing::Values(Known{"honest", second_lowest, Verdict::pass},
                                           Known{"flawed", pays_the_bid, Verdict::violation},
                                           Known{"lottery", rare_jackpot, Verdict::pass},
                                           Known{"memory", remembers_most, Verdict::inconclusive}),
                         [](const auto& row) { return std::string(row.param.name); });

TEST(FewRepeats, AreCountedInTheHeadlineAndSurviveStorage) {
  const Report report = search_on({.answer_seconds = 0.05}, pays_the_bid, 1, 5);
  const std::uint64_t repeats = report.laws.front().counterexample.value().few_repeats.value();
  EXPECT_THAT(headline(report),
              AllOf(HasSubstr("only " + std::to_string(repeats) + " equal answers"),
                    HasSubstr("would look the same"), HasSubstr("--in-expectation")));
  EXPECT_EQ(headline(read_report(JsonFile("stored", json::pretty(report_json(report))).root())),
            headline(report));
}

TEST(FewRepeats, AProbeForMemoryThatWasStoppedClearsNothing) {
  const Fixture turns_once = [](const DoubleRequest& request, FixtureState& state) {
    DoubleReply reply = second_lowest(request, state);
    reply.payments.front() += std::exchange(state.highest, 1);
    return reply;
  };
  // Ten seconds are too few answers to see that the new answer sticks.
  const Report report = search_on({.answer_seconds = 1e-3}, turns_once, 1, 10);
  EXPECT_THAT(headline(report),
              AllOf(HasSubstr("inconclusive"), HasSubstr("chance from a memory")));
}

}  // namespace
}  // namespace tducb::checker
