// Records of the online mechanism, with learning and exploration.
#include <gtest/gtest.h>

#include "audit/records.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties {
namespace {

using reference::fraction;
using reference::Rule;

/// Learning shows within a few jobs.
reference::JobSettings quick_settings() {
  return {.mjct_min = 60,
          .mjct_max = 200,
          .mttf_min = 10'000,
          .mttf_max = 20'000,
          .radius_factor = fraction(1, 10)};
}

std::vector<RecordedJob> history(Rule rule) {
  std::mt19937 random(5);
  reference::Mechanism mechanism({.rule = rule, .ceiling = 100, .settings = quick_settings()});
  std::vector<RecordedJob> jobs;
  while (jobs.size() < 60) {
    std::vector<reference::Bid> bids;
    RecordedJob job;
    for (reference::WorkerId worker = 0; worker < 6; ++worker) {
      if (worker == 0 || random() % 6 != 0) {
        bids.push_back({worker, 10 + random() % 50});
        job.workers.push_back(worker);
      }
    }
    const reference::ClearedJob cleared = mechanism.clear(bids);
    job.number = cleared.number;
    job.auction = cleared.auction;
    job.outcome = cleared.outcome;
    job.tasks.resize(bids.size());
    for (std::size_t bid = 0; bid < bids.size(); ++bid) {
      if (job.outcome.allocation[bid] > 0) {
        job.tasks[bid] = {job.outcome.allocation[bid] * (80 + random() % 20)};
        mechanism.observe({{{job.workers[bid], job.tasks[bid]->duration}}});
      }
    }
    jobs.push_back(job);
  }
  return jobs;
}

AuditSummary summary_of(const std::vector<RecordedJob>& jobs, const AuditTerms& terms) {
  Auditor auditor(terms);
  for (const RecordedJob& job : jobs) {
    auditor.check(job);
  }
  return auditor.summary();
}

TEST(Histories, PassUnderTheirOwnRuleAndLearner) {
  for (const Rule rule : reference::all_rules) {
    const std::vector<RecordedJob> jobs = history(rule);
    ASSERT_GT(jobs.back().auction.capacities[0], jobs.front().auction.capacities[0]);
    const AuditSummary summary = summary_of(jobs, {.rule = rule, .settings = quick_settings()});
    EXPECT_EQ(summary.verdict(), Verdict::pass) << name(rule);
    EXPECT_EQ(summary.capacities_below_allowed, 0) << name(rule);
  }
}

TEST(Histories, ShowCapacitiesThatTheLearnerDoesNotAllow) {
  std::vector<RecordedJob> jobs = history(Rule::td_ucb);
  reference::JobSettings settings = quick_settings();
  settings.radius_factor = 4;
  Auditor auditor({.settings = settings});
  EXPECT_TRUE(auditor.check(jobs[0]).empty());
  const std::vector<Finding> findings = auditor.check(jobs[1]);
  ASSERT_FALSE(findings.empty());
  EXPECT_EQ(findings[0].law, Law::pessimism);
  EXPECT_EQ(findings[0].expected, fraction(1, 4));
}

TEST(Histories, CountCapacitiesThatAreOnlyTooLow) {
  reference::JobSettings settings = quick_settings();
  settings.constraints.deadline = 51;
  const AuditSummary summary = summary_of(history(Rule::td_ucb), {.settings = settings});
  EXPECT_EQ(summary.verdict(), Verdict::pass);
  EXPECT_GT(summary.capacities_below_allowed, 200);
}

TEST(Histories, TellTheTwoTruthfulRulesApart) {
  const AuditSummary summary = summary_of(history(Rule::td_ucb_separated), {});
  EXPECT_EQ(summary.verdict(), Verdict::violation);
  EXPECT_EQ(summary.other_rules[0].rule, Rule::td_ucb_separated);
  EXPECT_TRUE(summary.other_rules[0].every_job);
  EXPECT_EQ(summary_of(history(Rule::td_ucb), {Rule::td_ucb_separated}).verdict(),
            Verdict::violation);
}

TEST(Exploration, MustIgnoreTheBids) {
  RecordedJob job = records::job("1", "50 10", "0.6 0.6", "0.6 0.4", "60 40");
  job.workers = {0, 1};
  EXPECT_EQ(records::audited(job, {Rule::td_ucb_separated}), "");
  job.outcome = {records::numbers("0.4 0.6"), records::numbers("40 60")};
  EXPECT_EQ(records::audited(job, {Rule::td_ucb_separated}),
            "agreement allocation 0: 0.4, not 0.6\nagreement payment 0: 40, not 60\n"
            "agreement allocation 1: 0.6, not 0.4\nagreement payment 1: 60, not 40\n");
}

TEST(Exploration, PassesWithEverythingRounded) {
  std::mt19937 random(11);
  const AuditTerms terms{Rule::td_ucb_separated, {fraction(1, 8), fraction(1, 8), fraction(1, 8)}};
  for (int count = 0; count < 1000; ++count) {
    RecordedJob job{.number = 1 + random() % 8, .auction = records::random_auction(random)};
    while (job.workers.size() < job.auction.bids.size()) {
      job.workers.push_back(job.workers.size());
    }
    job.outcome = reference::explore(job.auction, job.workers, job.number);
    for (auto* values : {&job.auction.capacities, &job.outcome.allocation, &job.outcome.payments}) {
      for (Rational& value : *values) {
        value = round_to_multiple(value, fraction(1, 4), reference::Rounding::nearest);
      }
    }
    ASSERT_EQ(records::audited(job, terms), "") << records::described(job);
  }
}

}  // namespace
}  // namespace tducb::properties
