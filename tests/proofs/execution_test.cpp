// The tie by execution: the program extracted from the proofs, against the C++ reference.
#include <gmock/gmock.h>

#include <iostream>
#include <map>
#include <numeric>
#include <sstream>

#include "cli/support/sandbox.hpp"
#include "cli/support/transcript.hpp"
#include "proofs/mutants.hpp"
#include "support/exact.hpp"
#include "tducb/properties/detail/json.hpp"
#include "tducb/properties/generators.hpp"
#include "tducb/properties/process_subject.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties {
namespace {

using detail::Json;
using reference::Rule;
using reference::WorkerId;
using ::testing::HasSubstr;

std::string command(Rule rule) {
  return "'" TDUCB_PROVED "' --mechanism " + std::string(name(rule));
}

std::unique_ptr<Subject> proved(Rule rule) {
  return process_subject(command(rule), {.tolerance = 0, .timeout = std::chrono::minutes(10)});
}

Auction generated(std::uint64_t seed, const Domain& domain = {}) {
  return auctions(domain)(rc::Random(seed)).value();
}

template <class Values>
std::string json_list(const Values& values) {
  std::string text;
  for (const auto& value : values) {
    text += (text.empty() ? "\"" : ", \"") + reference::to_string(value) + '"';
  }
  return '[' + text + ']';
}

/// A request line, with `more` fields.
std::string request(const Auction& auction, const std::string& more = "") {
  return R"({"id": 1, "demand": ")" + reference::to_string(auction.demand) + R"(", "floor": ")" +
         reference::to_string(auction.floor) + R"(", "ceiling": ")" +
         reference::to_string(auction.ceiling) + R"(", "bids": )" + json_list(auction.bids) +
         R"(, "capacities": )" + json_list(auction.capacities) + more + "}\n";
}

std::vector<Json> replies(Rule rule, const std::string& requests) {
  const testing::Finished run = testing::Sandbox().shell(command(rule), requests);
  EXPECT_EQ(run.status, 0) << run.err;
  std::vector<Json> parsed;
  std::istringstream lines(run.out);
  for (std::string line; std::getline(lines, line);) {
    parsed.push_back(detail::parse_json(line));
  }
  return parsed;
}

/// One job of a run, as the C++ cleared it.
struct Job {
  std::uint64_t number;
  std::vector<WorkerId> workers;
  Auction auction;
  Outcome outcome;
  bool learns;
  std::uint64_t explore_first;
};

void expect_same_jobs(Rule rule, const std::vector<Job>& jobs) {
  std::string requests;
  for (const Job& job : jobs) {
    requests +=
        request(job.auction, R"(, "job": )" + std::to_string(job.number) + R"(, "workers": )" +
                                 json_list(job.workers) + R"(, "explore_first": )" +
                                 std::to_string(job.explore_first));
  }
  const std::vector<Json> answers = replies(rule, requests);
  ASSERT_EQ(answers.size(), jobs.size());
  for (std::size_t place = 0; place < jobs.size(); ++place) {
    const Job& job = jobs[place];
    const Json& answer = answers[place];
    ASSERT_EQ(answer.find("error"), nullptr) << answer.find("error")->text;
    const auto numbers = [&](std::string_view field) {
      std::vector<Rational> values;
      for (const Json& item : answer.find(field)->items) {
        values.push_back(testing::number(item.text));
      }
      return values;
    };
    SCOPED_TRACE("job " + std::to_string(job.number));
    ASSERT_EQ(numbers("allocation"), job.outcome.allocation) << request(job.auction);
    ASSERT_EQ(numbers("payments"), job.outcome.payments) << request(job.auction);
    ASSERT_EQ(answer.find("learns")->text == "true", job.learns);
  }
}

/// Distinct ids, with gaps, in no order.
std::vector<WorkerId> shuffled_ids(std::size_t count, std::uint64_t seed) {
  rc::Random random(seed);
  std::vector<WorkerId> ids(2 * count);
  std::iota(ids.begin(), ids.end(), WorkerId{0});
  for (std::size_t place = 0; place < count; ++place) {
    std::swap(ids[place], ids[place + random.next() % (ids.size() - place)]);
  }
  ids.resize(count);
  return ids;
}

/// Trusts a worker more with each task, and counts the tasks that it is shown.
class CountingLearner final : public reference::Learner {
 public:
  explicit CountingLearner(std::uint64_t& shown) : shown_(shown) {}

  void observe(WorkerId worker, const reference::Task& /*task*/) override {
    ++shown_;
    ++tasks_[worker];
  }

  [[nodiscard]] reference::Indices indices(WorkerId worker, std::uint64_t /*job*/) const override {
    const auto seen = tasks_.find(worker);
    return {50, 50 + reference::fraction(50, seen == tasks_.end() ? 1 : seen->second), 25, 35};
  }

 private:
  std::uint64_t& shown_;
  std::map<WorkerId, std::int64_t> tasks_;
};

TEST(Execution, TheReferenceAgreesOnAHundredThousandAuctions) {
  const std::unique_ptr<Subject> subject = proved(Rule::td_ucb);
  std::map<std::string_view, int> kinds;
  std::size_t workers = 0;
  for (std::uint64_t seed = 0; seed < 100'000; ++seed) {
    const Auction auction = generated(seed);
    const std::optional<Outcome> outcome = subject->answer(auction).outcome;
    ASSERT_TRUE(outcome == reference::clear(auction)) << request(auction);
    ASSERT_TRUE(outcome == reference::clear_quickly(auction)) << request(auction);
    workers += auction.bids.size();
    if (seed < 5000) {
      for (const Kind& kind : kinds_of(auction)) {
        kinds[kind.name] += kind.present ? 1 : 0;
      }
    }
  }
  std::cout << workers << " shares and as many payments agree\n";
  for (const auto& [kind, count] : kinds) {
    EXPECT_GT(count, 0) << kind;
  }
}

TEST(Execution, TheRefutedRulesAgreeToo) {
  for (const Rule rule : {Rule::td_ucb_as_printed, Rule::sw_greedy, Rule::uniform_price}) {
    const std::unique_ptr<Subject> subject = proved(rule);
    for (std::uint64_t seed = 0; seed < 1000; ++seed) {
      const Auction auction = generated(seed);
      ASSERT_TRUE(subject->answer(auction).outcome == reference::clear(auction, rule))
          << name(rule) << ' ' << request(auction);
    }
  }
}

TEST(Execution, EachFlawInTheHeaderIsCaught) {
  const std::unique_ptr<Subject> subject = proved(Rule::td_ucb);
  const auto agrees = [&](const symbolic::Clearing& clearing) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
      const Auction auction = generated(seed);
      if (subject->answer(auction).outcome.value() != clearing.on_rationals(auction)) {
        return false;
      }
    }
    return true;
  };
  for (const testing::Mutant& mutant : testing::mutants()) {
    EXPECT_TRUE(agrees(testing::unchanged(mutant.broken_law))) << mutant.name;
    EXPECT_FALSE(agrees(mutant.clearing)) << mutant.name;
  }
}

TEST(Execution, TheMechanismExploresAndLearnsInTheSameJobs) {
  for (const auto& [rule, first] : std::vector<std::pair<Rule, std::uint64_t>>{
           {Rule::td_ucb, 0}, {Rule::td_ucb_separated, 0}, {Rule::td_ucb_separated, 100}}) {
    const reference::Terms terms{.rule = rule,
                                 .ceiling = 100,
                                 .settings = {.constraints = {20, testing::number("0.9")}},
                                 .explore_first = first};
    std::uint64_t shown = 0;
    reference::Mechanism mechanism(terms, std::make_unique<CountingLearner>(shown));
    std::vector<Job> jobs;
    for (std::uint64_t number = 1; number <= 1000; ++number) {
      const std::vector<Rational> prices =
          generated(number, {.max_workers = 12, .floor = 0, .ceiling = 100}).bids;
      const std::vector<WorkerId> ids = shuffled_ids(prices.size(), number);
      std::vector<reference::Bid> bids;
      bids.reserve(ids.size());
      for (std::size_t place = 0; place < ids.size(); ++place) {
        bids.push_back({ids[place], prices[place]});
      }
      const reference::ClearedJob cleared = mechanism.clear(bids);
      std::vector<reference::Observation> observations;
      for (std::size_t place = 0; place < ids.size(); ++place) {
        if (cleared.outcome.allocation[place] > 0) {
          observations.push_back({ids[place], 1});
        }
      }
      shown = 0;
      mechanism.observe(observations);
      jobs.push_back({number, ids, cleared.auction, cleared.outcome, shown > 0, first});
    }
    expect_same_jobs(rule, jobs);
  }
}

TEST(Execution, ExplorationAgreesUpToTheLastJobNumber) {
  // The schedule rounds a cube root, which is exact where the job's number is a cube.
  std::vector<std::uint64_t> numbers{reference::job_limit - 1};
  for (std::uint64_t root = 2; root * root * root < reference::job_limit; root += 1 + root / 20) {
    const std::uint64_t cube = root * root * root;
    numbers.insert(numbers.end(), {cube - 1, cube, cube + 1, cube + 2});
  }
  std::vector<Job> jobs;
  const auto add = [&](std::uint64_t number, std::uint64_t first) {
    const Auction auction = generated(number, {.max_workers = 40});
    const std::vector<WorkerId> ids = shuffled_ids(auction.bids.size(), number);
    const reference::Schedule schedule{reference::Rule::td_ucb_separated, first};
    const bool explores = schedule.explores(number);
    jobs.push_back({number, ids, auction,
                    explores ? schedule.explore(auction, ids, number) : reference::clear(auction),
                    explores, first});
  };
  for (const std::uint64_t number : numbers) {
    add(number, 0);
  }
  EXPECT_GT(std::ranges::count(jobs, true, &Job::learns), 200);
  for (std::size_t place = 0; place < numbers.size(); place += 17) {
    const std::uint64_t number = numbers[place];
    const std::uint64_t usual = reference::explorations_among(number);
    for (const std::uint64_t first : {usual - 1, usual, number - 1, number}) {
      add(number, first);
    }
  }
  expect_same_jobs(Rule::td_ucb_separated, jobs);
}

TEST(Execution, BothSidesRefuseTheSameAuctions) {
  std::vector<Auction> grid{{1, 0, 1, {1}, {}}, {1, 0, 1, {}, {1}}};
  const std::array values{-1, 0, 1, 2};
  for (std::size_t code = 0; code < 1024; ++code) {
    const auto digit = [&](std::size_t place) { return values[(code >> (2 * place)) % 4]; };
    grid.push_back({digit(0), digit(1), digit(2), {digit(3)}, {digit(4)}});
    if (code < 64) {
      grid.push_back({digit(0), digit(1), digit(2), {}, {}});
    }
  }
  const auto is_refused = [](const Auction& auction) {
    try {
      reference::validate(auction);
      return false;
    } catch (const reference::InvalidInput&) {
      return true;
    }
  };
  std::string requests;
  for (const Auction& auction : grid) {
    requests += request(auction);
  }
  const std::vector<Json> answers = replies(Rule::td_ucb, requests);
  ASSERT_EQ(answers.size(), grid.size());
  for (std::size_t place = 0; place < grid.size(); ++place) {
    EXPECT_EQ(answers[place].find("error") != nullptr, is_refused(grid[place]))
        << request(grid[place]);
  }
}

TEST(Execution, TheProgramDeclinesNonsenseAndGoesOn) {
  const Auction auction = testing::three_workers();
  const std::vector<std::pair<std::string, std::string>> cases{
      {"hello\n", "a JSON object"},
      {"{}\n", "is missing"},
      {R"({"demand": "1/0", "floor": 0, "ceiling": 1, "bids": [], "capacities": []})"
       "\n",
       "a number in demand"},
      {R"({"demand": 1, "floor": 0, "ceiling": 1e999999999, "bids": [], "capacities": []})"
       "\n",
       "a number in ceiling"},
      {request(auction, R"(, "job": 0, "workers": [0, 1, 2])"), "whole number"},
      {request(auction, R"(, "job": 1, "workers": [0, 1])"), "one worker for each bid"}};
  std::string requests;
  for (const auto& [line, cause] : cases) {
    requests += line;
  }
  const std::vector<Json> answers = replies(Rule::td_ucb, requests + request(auction));
  ASSERT_EQ(answers.size(), cases.size() + 1);
  for (std::size_t place = 0; place < cases.size(); ++place) {
    ASSERT_NE(answers[place].find("error"), nullptr) << cases[place].first;
    EXPECT_THAT(answers[place].find("error")->text, HasSubstr(cases[place].second));
  }
  EXPECT_EQ(answers.back().find("error"), nullptr);
}

// Among the page's commands is `tducb verify` on the extracted program, with no tolerance.
TEST(Manual, ThePageOnProofsIsTrue) { testing::expect_page_is_true("docs/proofs.md"); }

}  // namespace
}  // namespace tducb::properties
