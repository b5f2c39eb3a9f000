// Quick arithmetic says what exact arithmetic says, above all on a knife's edge.
#include <gtest/gtest.h>

#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "audit/records.hpp"
#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::detail {
namespace {

using reference::LearnerKind;
using reference::parse_number;
using reference::Rule;

Rational as_printed(double value) {
  std::array<char, 32> text{};
  return parse_number(
      {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr});
}

double uniform(std::mt19937& random) { return (static_cast<double>(random()) + 0.5) / 0x1p32; }

/// Two auditors that are shown the same jobs.
struct Pair {
  explicit Pair(const AuditTerms& terms)
      : quick(terms, Arithmetic::quick), slow(terms, Arithmetic::exact) {}

  void check(const RecordedJob& job) {
    SCOPED_TRACE(records::described(job));
    CompactJob record = compact(job);
    for (CompactNumbers* values :
         {&record.auction.bids, &record.auction.capacities, &record.allocation, &record.payments}) {
      for (CompactNumber& value : *values) {  // As they are read from a file.
        value = CompactNumber::parse(
            reference::to_plain_decimal(value.exact()).value_or(value.fraction_text()));
      }
    }
    ASSERT_EQ(records::described(quick.check(record)), records::described(slow.check(record)));
    ASSERT_EQ(quick.summary().shortfall_jobs, slow.summary().shortfall_jobs);
    ASSERT_EQ(quick.summary().capacities_below_allowed, slow.summary().capacities_below_allowed);
    for (std::size_t rule = 0; rule < slow.summary().other_rules.size(); ++rule) {
      ASSERT_EQ(quick.summary().other_rules[rule].every_job,
                slow.summary().other_rules[rule].every_job);
      ASSERT_EQ(quick.summary().other_rules[rule].faulty_jobs,
                slow.summary().other_rules[rule].faulty_jobs);
    }
    for (std::size_t bid = 0; bid < job.auction.bids.size(); ++bid) {
      ASSERT_NEAR(quick.residuals()[bid].amount, slow.residuals()[bid].amount,
                  1e-12 * record.auction.demand.roughly());
    }
  }

  JobAuditor quick;
  JobAuditor slow;
};

/// Moves a number to the edge of its slack, or the least that a short decimal can to either side.
void push_to_edge(Rational& value, const Rational& slack, std::mt19937& random) {
  const Rational nudge = parse_number("1e-" + std::to_string(12 + random() % 5)) *
                         (static_cast<int>(random() % 3) - 1);
  value += (random() % 2 == 0 ? 1 : -1) * (slack + nudge);
}

TEST(QuickAudit, AgreesAtTheEdgeOfEveryTolerance) {
  std::mt19937 random(3);
  const std::array<std::optional<Rational>, 3> tolerances{std::nullopt, parse_number("0.005"),
                                                          Rational(0)};
  std::uint64_t quick_passes = 0;
  std::uint64_t faulty = 0;
  for (int trial = 0; trial < 6000; ++trial) {
    AuditTerms terms{reference::all_rules[random() % 5],
                     {tolerances[random() % 5 / 2], tolerances[random() % 3]}};
    const Rule rule = random() % 8 == 0 ? reference::all_rules[random() % 5] : terms.rule;
    terms.tasks = random() % 4 == 0 ? std::optional(2 + random() % 9) : std::nullopt;
    const Auction auction = records::random_decimal_auction(random);
    RecordedJob job = records::cleared(
        terms.tasks ? in_whole_tasks(auction, *terms.tasks) : auction, rule, random);
    job.auction.capacities = auction.capacities;
    job.number = 11 + random() % 3;
    job.workers.resize(job.auction.bids.size());
    std::iota(job.workers.begin(), job.workers.end(), 0);
    const Rational noise = floating_point_noise() * job.auction.demand;
    for (std::size_t changes = random() % 3; changes > 0; --changes) {
      const std::size_t bid = random() % job.workers.size();
      if (terms.tasks && job.auction.capacities[bid] > 0) {
        push_to_edge(job.auction.capacities[bid], noise, random);
      } else if (random() % 2 == 0) {
        push_to_edge(job.outcome.payments[bid],
                     terms.tolerance.payment.value_or(0) + noise * job.auction.ceiling, random);
      } else {
        push_to_edge(job.outcome.allocation[bid], terms.tolerance.share.value_or(0) + noise,
                     random);
      }
    }
    Pair pair(terms);
    // The first showing rules out other rules, which takes rationals.
    ASSERT_NO_FATAL_FAILURE(pair.check(job));
    const std::uint64_t before = pair.quick.exact_jobs();
    ASSERT_NO_FATAL_FAILURE(pair.check(job));
    quick_passes += pair.quick.exact_jobs() == before ? 1 : 0;
    faulty += pair.slow.summary().faulty_jobs / 2;
  }
  EXPECT_GT(quick_passes, 800);
  EXPECT_GT(faulty, 800);
}

TEST(QuickAudit, TellsExactPaymentsFromThoseOffInTheLastPlace) {
  Pair pair({.tolerance = {Rational(0), Rational(0)}});
  for (const char* payment : {"24", "24", "24.1", "24.000000000001", "24.0000000000000001", "24"}) {
    ASSERT_NO_FATAL_FAILURE(pair.check(
        records::job("1", "10 20 50", "0.6 0.6 0.6", "0.6 0.4 0", payment + std::string(" 20 0"))));
  }
  EXPECT_EQ(pair.quick.summary().faulty_jobs, 3);
  EXPECT_EQ(pair.quick.exact_jobs(), 4);
}

TEST(QuickAudit, PassesLargeJobsOfPrintedDoublesWithoutRationals) {
  std::mt19937 random(4);
  Pair pair({});
  for (int trial = 0; trial < 10; ++trial) {
    Auction auction{1, 0, 100};
    for (int worker = 0; worker < 1500; ++worker) {
      auction.bids.push_back(as_printed(100 * uniform(random)));
      auction.capacities.push_back(as_printed(uniform(random) / 500));
    }
    auction.bids[0] = 0;
    auction.capacities[0] = parse_number("0.5");  // Its payment reaches hundreds of losers.
    RecordedJob job{1, auction, clear_quickly(auction)};
    for (auto* values : {&job.outcome.allocation, &job.outcome.payments}) {
      for (Rational& value : *values) {
        value = as_printed(reference::to_double(value));
      }
    }
    ASSERT_NO_FATAL_FAILURE(pair.check(job));
  }
  EXPECT_EQ(pair.quick.summary().faulty_jobs, 0);
  EXPECT_EQ(pair.quick.exact_jobs(), 1);
}

reference::JobSettings learnable_settings() {
  return {.constraints = {50, parse_number("0.5")},
          .mjct_min = 10,
          .mttf_min = 5,
          .mttf_max = 80,
          .delta = 5,
          .radius_factor = parse_number("0.05")};
}

class QuickLearning : public ::testing::TestWithParam<LearnerKind> {};

TEST_P(QuickLearning, GivesTheReferencesIndicesAndFindings) {
  std::mt19937 random(5);
  reference::JobSettings settings = learnable_settings();
  if (GetParam() == LearnerKind::sequential) {
    settings.late_probability = parse_number("0.001");
  }
  const auto learner = make_learner(GetParam(), settings);
  TaskHistory history({.settings = settings}, GetParam(), Arithmetic::quick);
  Pair pair({.settings = settings, .learner = GetParam()});
  int inside_range = 0;
  for (std::uint64_t number = 1; number <= 250; ++number) {
    RecordedJob job{number, {2, 0, 100, {10, 20, 30}}, {}, {0, 1, 2}};
    for (const reference::WorkerId worker : job.workers) {
      const reference::Indices indices = learner->indices(worker, number);
      ASSERT_EQ(history.indices(worker, number), indices) << number;
      inside_range +=
          indices.mjct_upper < settings.mjct_max && indices.mttf_lower > settings.mttf_min ? 1 : 0;
      const Rational unit = pessimistic_capacity(settings, indices);
      const Interval near = history.capacity(worker, number).value();
      ASSERT_TRUE(reference::from_double(near.low) <= unit &&
                  unit <= reference::from_double(near.high));
      ASSERT_LT(near.high - near.low, 1e-10 * near.high);
      // On the bounds of the allowance for noise, or a few doubles to either side.
      const double edge = 1 + (static_cast<double>(random() % 3) - 1) * 1e-9 +
                          (static_cast<double>(random() % 5) - 2) * 2e-16;
      job.auction.capacities.push_back(as_printed(reference::to_double(2 * unit) * edge));
    }
    job.outcome = clear_quickly(job.auction);
    for (const reference::WorkerId worker : job.workers) {
      std::optional<RecordedJob::Task>& task = job.tasks.emplace_back();
      if (const Rational fraction = job.outcome.allocation[worker] / 2; fraction > 0) {
        // Now and then a time that the truncated mean drops at once, or later.
        const double duration =
            reference::to_double(fraction) * (random() % 10 == 0 ? 500 : 60) * uniform(random);
        const double failure = -30 * std::log(uniform(random));
        task = {as_printed(duration),
                failure < duration ? std::optional(as_printed(failure)) : std::nullopt};
        learner->observe(worker, {fraction, task->duration, task->failed_at});
      }
    }
    history.learn(compact(job), compact(job.outcome.allocation));
    ASSERT_NO_FATAL_FAILURE(pair.check(job));
  }
  EXPECT_GT(inside_range, 100);
  EXPECT_GT(pair.slow.summary().faulty_jobs, 30);
  EXPECT_GT(pair.slow.summary().capacities_below_allowed, 30);
}

INSTANTIATE_TEST_SUITE_P(Learners, QuickLearning, ::testing::ValuesIn(reference::all_learners));

CompactJob one_task(std::uint64_t number, double duration,
                    std::optional<double> failed_at = std::nullopt) {
  return {number,
          {},
          {{1, 0}},
          {},
          {0},
          {CompactJob::Task{
              CompactNumber(as_printed(duration)),
              failed_at ? std::optional(CompactNumber(as_printed(*failed_at))) : std::nullopt}}};
}

TEST(QuickLearner, GivesUpWhereItCannotTell) {
  const auto learn = [](reference::JobSettings settings, double duration) {
    settings.sigma = 0;
    TaskHistory history({.settings = settings}, LearnerKind::robust_ucb, Arithmetic::quick);
    const CompactJob job = one_task(1, duration);
    history.learn(job, job.allocation);
    return history.indices(0, 2);
  };
  // The first sample counts up to here. The reference tells the doubles on either side apart.
  const double threshold = 100 / std::sqrt(4 * std::log(2.0));
  const reference::JobSettings sharp{.sigma = 0, .radius_factor = parse_number("0.01")};
  std::vector<reference::Indices> seen;
  for (const double duration : {threshold * (1 - 1e-15), threshold * (1 + 1e-15)}) {
    const auto learner = make_learner(LearnerKind::robust_ucb, sharp);
    learner->observe(0, {1, as_printed(duration)});
    EXPECT_EQ(seen.emplace_back(learn(sharp, duration)), learner->indices(0, 2));
  }
  EXPECT_NE(seen[0], seen[1]);
  EXPECT_THROW(learn({.radius_factor = 0}, 55), Undecided);  // The index is exactly a double.
  EXPECT_THROW(learn({}, 1e-200), Undecided);
}

/// The kinds of contradiction among tasks with these means, under the default settings.
std::vector<Contradiction::Kind> contradictions_of(int tasks, double mjct, double shape,
                                                   double mttf, std::mt19937& random) {
  TaskHistory history({}, LearnerKind::sequential, Arithmetic::quick);
  for (int number = 1; number <= tasks; ++number) {
    const double normal =
        std::sqrt(-2 * std::log(uniform(random))) * std::cos(2 * M_PI * uniform(random));
    const double duration = mjct * std::exp(shape * normal - shape * shape / 2);
    const double failure = -mttf * std::log(uniform(random));
    const CompactJob job =
        one_task(number, duration, failure < duration ? std::optional(failure) : std::nullopt);
    history.learn(job, job.allocation);
  }
  std::vector<Contradiction::Kind> kinds;
  for (const Contradiction& found : history.contradictions()) {
    kinds.push_back(found.kind);
  }
  return kinds;
}

TEST(Ranges, AreContradictedByWhatLiesOutsideThemAndByNothingElse) {
  using Kind = Contradiction::Kind;
  using Kinds = std::vector<Kind>;
  std::mt19937 random(6);
  for (int trial = 0; trial < 120; ++trial) {  // Every corner of the ranges.
    ASSERT_EQ(contradictions_of(1 + trial * 5, trial % 2 == 0 ? 50 : 100, trial % 3 == 0 ? 0 : 0.25,
                                trial % 4 < 2 ? 25 : 35, random),
              Kinds{});
  }
  EXPECT_EQ(contradictions_of(1, 5400, 0.25, 30, random), Kinds{Kind::too_slow});
  EXPECT_EQ(contradictions_of(500, 120, 0.25, 30, random), Kinds{Kind::too_slow});
  EXPECT_EQ(contradictions_of(5, 13, 0.25, 30, random), Kinds{Kind::too_quick});
  EXPECT_EQ(contradictions_of(500, 70, 1, 30, random), Kinds{Kind::too_varied});
  EXPECT_EQ(contradictions_of(500, 70, 0.25, 10, random), Kinds{Kind::fails_often});
  EXPECT_EQ(contradictions_of(500, 70, 0.25, 1e9, random), Kinds{Kind::fails_seldom});
}

}  // namespace
}  // namespace tducb::properties::detail
