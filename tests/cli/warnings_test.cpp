// What an audit says beyond its findings: warnings, residuals and likely causes.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <functional>
#include <nlohmann/json.hpp>
#include <random>

#include "cli/support/expectations.hpp"
#include "tables/writer.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::testing {
namespace {

using nlohmann::json;
using reference::fraction;
using reference::Rational;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string six_columns = "job,worker,bid,capacity,allocation,payment";

struct Entry {
  int job;
  std::string worker;
  Rational bid;
  Rational capacity;
  Rational share;
  Rational payment;
};

using Entries = std::vector<Entry>;

Rational to_step(const Rational& value, int steps_in_one,
                 reference::Rounding way = reference::Rounding::nearest) {
  return round_to_multiple(value, fraction(1, steps_in_one), way);
}

struct Market {
  int jobs = 200;
  Rational demand = 1;
  Rational ceiling = 100;
  int least_capacity = 300;  ///< In thousandths.
  int prices = 900'000;      ///< Few of them make ties.
  /// Puts the offers in the order in which ties are broken. The rows stay in the order of the
  /// names.
  std::function<void(Entries&, std::mt19937&)> rank = [](Entries&, std::mt19937&) {};

  [[nodiscard]] Entries honest() const {
    std::mt19937 random(1);
    Entries all;
    for (int job = 1; job <= jobs; ++job) {
      Entries offers;
      for (const char* worker : {"ann", "bob", "cyd", "dee"}) {
        offers.push_back({job, worker, 5 + fraction(static_cast<int>(random() % prices), 10'000),
                          fraction(least_capacity + static_cast<int>(random() % 500), 1000)});
      }
      rank(offers, random);
      reference::Auction auction{demand, 0, ceiling};
      for (const Entry& offer : offers) {
        auction.bids.push_back(offer.bid);
        auction.capacities.push_back(offer.capacity);
      }
      const reference::Outcome outcome = clear(auction);
      for (std::size_t place = 0; place < offers.size(); ++place) {
        offers[place].share = outcome.allocation[place];
        offers[place].payment = outcome.payments[place];
      }
      std::ranges::sort(offers, {}, &Entry::worker);
      all.insert(all.end(), offers.begin(), offers.end());
    }
    return all;
  }
};

Entries changed(Entries entries, const std::function<void(Entry&)>& change) {
  std::ranges::for_each(entries, change);
  return entries;
}

class Warnings : public ::testing::Test {
 protected:
  Finished run(const std::string& ledger, const std::string& options = "") {
    return sandbox.shell("tducb audit - --ceiling 100 " + options, ledger);
  }

  json audit(const std::string& ledger, const std::string& options = "") {
    return json::parse(run(ledger, "--format json " + options).out);
  }

  json audit(const Entries& entries, const std::string& options = "") {
    using cli::exact_text;
    std::string ledger = six_columns + '\n';
    for (const Entry& row : entries) {
      ledger +=
          fmt::format("{},{},{},{},{},{}\n", row.job, row.worker, exact_text(row.bid),
                      exact_text(row.capacity), exact_text(row.share), exact_text(row.payment));
    }
    return audit(ledger, options);
  }

  /// "kind" or "kind worker" for each warning of a ledger that passes.
  static std::vector<std::string> kinds(const json& result) {
    EXPECT_EQ(result["verdict"], "pass");
    std::vector<std::string> found;
    for (const json& warning : result["warnings"]) {
      found.push_back(
          warning["kind"].get<std::string>() +
          (warning["worker"].is_null() ? "" : ' ' + warning["worker"].get<std::string>()));
    }
    return found;
  }

  Sandbox sandbox;
  Entries honest = Market().honest();
};

TEST_F(Warnings, ShowAConflictAndItsMoneyInEveryFormat) {
  const std::string ledger = six_columns + ",ceiling\n1,ann,10,1,1,1000000,1000000\n";
  const std::string words = "1000000 against 100; the records are used, and they paid 999900 more";
  const json warning = audit(ledger)["warnings"][0];
  EXPECT_EQ(warning["job"], "1");
  EXPECT_EQ(warning["amount"], "999900");
  EXPECT_THAT(warning["message"].get<std::string>(), HasSubstr(words));
  EXPECT_TRUE(
      ended(run(ledger, "--report page.html"), 0, "Warning: job \"1\", line 2: its ceiling"));
  EXPECT_THAT(sandbox.read("page.html"), HasSubstr(words));
  EXPECT_TRUE(ended(run(ledger, "--format junit"), 0, words));
  EXPECT_TRUE(ended(run(ledger, "--format junit --strict"), 1, R"(failures="1")"));
  EXPECT_TRUE(ended(run(ledger, "--strict"), 1, "There are 2 warnings"));
  const std::string two =
      six_columns + ",demand\n1,a,10,5,2,40,2\n1,b,20,5,0,0,\n2,a,10,5,3,90,3\n2,b,30,5,0,0,\n";
  EXPECT_EQ(audit(two, "--demand 1")["warnings"][0]["amount"], "80");
  EXPECT_EQ(run(two, "--strict").status, 0);
}

TEST_F(Warnings, ShowASkimThatAVastCeilingWouldHide) {
  for (const std::string options : {"", "--share-tolerance 0.001"}) {
    const Finished skimmed =
        sandbox.shell("tducb audit - --format json " + options,
                      six_columns + ",ceiling\n1,a,10,1,1,11,1e15\n1,b,20,1,0,0,\n");
    EXPECT_THAT(kinds(json::parse(skimmed.out)), ElementsAre("vast-ceiling a"));
  }
}

TEST_F(Warnings, SumResidualsAndPointOutThoseThatRunOneWay) {
  const std::string cents = "--payment-tolerance 0.005";
  const auto skim = [&](const std::string& whom, const Rational& amount) {
    return changed(honest, [&](Entry& row) {
      row.payment += row.share > 0 && (whom.empty() || row.worker == whom) ? amount : 0;
    });
  };
  const json all = audit(skim("", fraction(-49, 10'000)), cents);
  EXPECT_THAT(kinds(all),
              ElementsAre("one-way-residuals", "one-way-residuals ann", "one-way-residuals bob",
                          "one-way-residuals cyd", "one-way-residuals dee"));
  for (const json& entry : all["residuals"]) {
    const auto wins = std::ranges::count_if(honest, [&](const Entry& row) {
      return row.worker == entry["worker"].get<std::string>() && row.share > 0;
    });
    EXPECT_EQ(entry["residual"], reference::to_string(fraction(-49 * wins, 10'000)));
  }
  EXPECT_THAT(kinds(audit(skim("cyd", fraction(1, 1000)), cents)),
              ElementsAre("one-way-residuals cyd"));
  const Entries cut = changed(honest, [](Entry& row) {
    row.payment = to_step(row.payment, 100, reference::Rounding::down);
  });
  EXPECT_THAT(kinds(audit(cut, "--payment-tolerance 0.01")),
              ::testing::Contains("one-way-residuals"));
  EXPECT_THAT(kinds(audit(skim("", fraction(-1, 1000)), "--bid-tolerance 0.005 " + cents)),
              ::testing::Contains("one-way-residuals"));
}

TEST_F(Warnings, LeaveHonestRoundingAlone) {
  const json rounded =
      audit(changed(honest, [](Entry& row) { row.payment = to_step(row.payment, 100); }),
            "--payment-tolerance 0.005");
  EXPECT_THAT(kinds(rounded), IsEmpty());
  EXPECT_EQ(rounded["residuals"].size(), 4);
  // Standing offers are rounded the same way in every job.
  Entries standing;
  for (int job = 1; job <= 200; ++job) {
    standing.push_back({job, "ann", 10, fraction(1, 3), fraction(1, 3), fraction(1333, 100)});
    standing.push_back({job, "bob", 20, fraction(2, 3), fraction(2, 3), fraction(2667, 100)});
    standing.push_back({job, "cyd", 40, 1, 0, 0});
  }
  EXPECT_THAT(kinds(audit(standing, "--payment-tolerance 0.005")), IsEmpty());
  standing =
      changed(standing, [](Entry& row) { row.payment = row.share * fraction(40'004, 1000); });
  EXPECT_THAT(kinds(audit(standing, "--bid-tolerance 0.005")), IsEmpty());
}

/// Two winners of 4 each, whose price is the loser's bid. `moved` goes from the first to the
/// second.
Entries robbed(const Rational& moved, const std::function<int(int)>& price, int jobs = 60) {
  Entries entries;
  for (int job = 1; job <= jobs; ++job) {
    entries.push_back({job, "ann", 10, 4, 4, 4 * price(job) - moved});
    entries.push_back({job, "bob", 12, 4, 4, 4 * price(job) + moved});
    entries.push_back({job, "cyd", price(job), 9, 0, 0});
  }
  return entries;
}

TEST_F(Warnings, ShowASteadySkimUnderEveryTolerance) {
  using ::testing::IsSupersetOf;
  const auto both = IsSupersetOf({"one-way-residuals ann", "one-way-residuals bob"});
  const std::function<int(int)> standing = [](int) { return 30; };
  const std::function<int(int)> moving = [](int job) { return 30 + job % 3; };
  for (const auto& price : {standing, moving}) {
    const Entries whole = robbed(1, price);
    EXPECT_EQ(audit(whole, "--demand 8")["likely_cause"], nullptr);
    for (const std::string options :
         {"--bid-tolerance 0.5", "--payment-tolerance 1", "--payment-tolerance 5",
          "--payment-tolerance 1 --share-tolerance 0.5",
          "--payment-tolerance 1 --capacity-tolerance 0.5 --share-tolerance 0.5"}) {
      EXPECT_THAT(kinds(audit(whole, "--demand 8 " + options)), both) << options;
    }
    for (const std::string options :
         {"--bid-tolerance 0.005", "--payment-tolerance 0.005 --share-tolerance 0.0005",
          "--payment-tolerance 0.005 --capacity-tolerance 0.0005"}) {
      EXPECT_THAT(kinds(audit(robbed(fraction(4, 1000), price), "--demand 8 " + options)), both)
          << options;
    }
    // Both short by as much: one rounded bid would do that too, but not for so much money.
    const Entries short_paid =
        changed(robbed(0, price), [](Entry& row) { row.payment -= row.share > 0 ? 1 : 0; });
    EXPECT_EQ(audit(short_paid, "--demand 8")["likely_cause"], nullptr);
    EXPECT_THAT(kinds(audit(short_paid, "--demand 8 --bid-tolerance 0.5")), both);
    const Entries uniform =
        changed(short_paid, [](Entry& row) { row.payment = row.share > 0 ? 4 * 12 - 1 : 0; });
    EXPECT_THAT(kinds(audit(uniform, "--demand 8 --bid-tolerance 0.5 --mechanism uniform-price")),
                both);
  }
  EXPECT_EQ(audit(robbed(1, moving, 25), "--demand 8")["likely_cause"], nullptr);
}

TEST_F(Warnings, NameAWorkerToWhomTiesKeepGoing) {
  const auto shuffle = [](Entries& offers, std::mt19937& random) {
    for (std::size_t place = 1; place < offers.size(); ++place) {
      std::swap(offers[place], offers[random() % (place + 1)]);
    }
  };
  const auto favour = [&](Entries& offers, std::mt19937& random) {
    shuffle(offers, random);
    std::ranges::stable_partition(offers, [](const Entry& offer) { return offer.worker == "cyd"; });
  };
  EXPECT_THAT(kinds(audit(Market{.jobs = 400, .prices = 2, .rank = favour}.honest())),
              ElementsAre("ties cyd"));
  EXPECT_THAT(kinds(audit(Market{.jobs = 400, .prices = 2, .rank = shuffle}.honest())), IsEmpty());
  EXPECT_THAT(kinds(audit(Market{.jobs = 400, .prices = 2}.honest())), IsEmpty());
  Entries first_row;
  for (int job = 1; job <= 100; ++job) {
    first_row.push_back({job, "ann", 10, 1, 1, 10});
    first_row.push_back({job, "bob", 10, 1, 0, 0});
  }
  EXPECT_THAT(kinds(audit(first_row)), ElementsAre("ties ann"));
}

TEST_F(Warnings, PointOutMissingAndRepeatedJobsAndNoLosers) {
  EXPECT_THAT(kinds(audit(honest)), IsEmpty());
  Entries holed = honest;
  std::erase_if(holed, [](const Entry& row) { return row.job > 20 && row.job <= 70; });
  EXPECT_THAT(audit(holed)["warnings"][0]["message"].get<std::string>(),
              HasSubstr("from 1 to 200, the ledger lacks 50; the first gap is before job \"71\""));
  Entries doubled = honest;
  for (std::size_t row = 30; row >= 27; --row) {
    doubled.push_back(honest[row + 1]);
    doubled.back().job = 201;
  }
  EXPECT_THAT(audit(doubled)["warnings"][0]["message"].get<std::string>(),
              HasSubstr("job \"201\", on line 802, repeats job \"8\""));
  EXPECT_THAT(kinds(audit(six_columns + "\n1,ann,10,1,1,100\n")), ElementsAre("no-losers"));
  const auto job = [](const std::string& name, int bid) {
    return fmt::format("{0},a,{1},1,1,50\n{0},b,50,1,0,0\n", name, bid);
  };
  EXPECT_THAT(kinds(audit(six_columns + '\n' + job("J-1", 1) + job("J-4", 2))),
              ElementsAre("missing-jobs"));
  const auto warnings_of = [&](const char* first, const char* second) {
    return audit(six_columns + '\n' + job(first, 1) + job(second, 2))["warnings"];
  };
  for (const auto& [first, second] : {std::pair("20240131", "20240201"),
                                      {"202312", "202401"},
                                      {"2312", "2401"},
                                      {"240131", "240205"},
                                      {"2023365", "2024001"},
                                      {"2024-01-05", "2024-01-08"},
                                      {"2023-0098", "2024-0001"},
                                      {"01/02/2022", "01/02/2024"},
                                      {"DE-1", "FR-3"}}) {
    EXPECT_EQ(warnings_of(first, second), json::array()) << first;
  }
  for (const auto& [first, second] : {std::pair("2024-0005", "2024-0009"),
                                      {"20240005", "20240009"},
                                      {"PO/2024/005", "PO/2024/009"},
                                      {"202401", "202405"}}) {
    EXPECT_THAT(warnings_of(first, second).at(0)["message"].get<std::string>(),
                HasSubstr(fmt::format("from {} to {}, the ledger lacks 3", first, second)));
  }
}

TEST_F(Warnings, LeadWithTheInnocentCauseThatFits) {
  const auto expect_cause = [&](const Entries& entries, const std::string& kind,
                                const std::string& options) {
    const json result = audit(entries);
    EXPECT_EQ(result["verdict"], "violation");
    ASSERT_FALSE(result["likely_cause"].is_null()) << kind;
    EXPECT_EQ(result["likely_cause"]["kind"], kind);
    EXPECT_EQ(result["likely_cause"]["options"], options);
    if (!options.empty() && kind != "other-ceiling") {
      EXPECT_THAT(kinds(audit(entries, options)), IsEmpty()) << kind;
    }
  };
  const auto per_unit = [](Entry& row) { row.payment /= row.share > 0 ? row.share : 1; };
  const auto cents = [](Entry& row) { row.payment = to_step(row.payment, 100); };
  const Entries rounded_bids = changed(honest, [](Entry& row) { row.bid = to_step(row.bid, 100); });
  expect_cause(rounded_bids, "rounding", "--bid-tolerance 0.005");
  expect_cause(changed(rounded_bids, cents), "rounding",
               "--payment-tolerance 0.005 --bid-tolerance 0.005");
  for (const auto& [steps_in_one, half] : {std::pair(20, "0.025"), {4, "0.125"}, {2, "0.25"}}) {
    const Entries coins = changed(
        honest, [steps = steps_in_one](Entry& row) { row.payment = to_step(row.payment, steps); });
    expect_cause(coins, "rounding", std::string("--payment-tolerance ") + half);
    EXPECT_THAT(audit(coins)["likely_cause"]["message"].get<std::string>(),
                HasSubstr("the payments were rounded to multiples of 0."));
  }
  expect_cause(changed(honest, per_unit), "per-unit-payments", "--payments per-unit");
  expect_cause(changed(changed(honest, per_unit), cents), "per-unit-payments",
               "--payments per-unit --payment-tolerance 0.005");
  const auto pays_losers = [](Entry& row) { row.payment += row.share == 0 ? 5 : 0; };
  EXPECT_TRUE(audit(changed(changed(honest, per_unit), pays_losers))["likely_cause"].is_null());
  expect_cause(changed(honest, [](Entry& row) { row.payment *= 100; }), "payment-units", "");
  expect_cause(changed(honest, [](Entry& row) { row.share *= 100; }), "share-units", "");
  expect_cause(Market{.demand = fraction(3, 4)}.honest(), "other-demand", "--demand 0.75");
  expect_cause(Market{.ceiling = 250, .least_capacity = 100}.honest(), "other-ceiling",
               "--ceiling 250");
  Entries winners = honest;
  std::erase_if(winners, [](const Entry& row) { return row.share == 0; });
  expect_cause(winners, "winners-only", "");
  expect_cause({{1, "a", 10, 1, 1, 30}, {2, "a", 11, 1, 1, 30}, {3, "a", 12, 1, 1, 30}},
               "winners-only", "");
}

TEST_F(Warnings, OfferNoInnocentCauseForAFraud) {
  for (const auto& fraud : std::vector<std::function<void(Entry&)>>{
           [](Entry& row) { row.payment *= fraction(99, 100); },
           [](Entry& row) { row.payment = row.bid * row.share; },
           [](Entry& row) { row.payment = to_step(row.payment, 100, reference::Rounding::down); },
           [](Entry& row) { row.payment = to_step(row.payment, 100) + (row.job == 77 ? 1 : 0); }}) {
    const json result = audit(changed(honest, fraud), "--payment-tolerance 0.005");
    EXPECT_EQ(result["verdict"], "violation");
    EXPECT_EQ(result["likely_cause"], nullptr);
  }
}

TEST_F(Warnings, TryTheAdviceOnTheJobsThatTheSampleLeftOut) {
  // Of so many jobs at fault, the sample keeps none with an even number.
  Entries entries;
  for (int job = 1; job <= 600; ++job) {
    const Rational price =
        20 + fraction(job * 37 % 100 * 100 + (job / 2 % 7 < 3 ? 30 : 70), 10'000);
    entries.push_back({job, job % 2 == 0 ? "ann" : "bob", 10, 1, 1, to_step(price, 100)});
    entries.push_back({job, "cyd", price, 1, 0, 0});
  }
  EXPECT_EQ(audit(entries)["likely_cause"]["options"], "--payment-tolerance 0.005");
  const auto with_fraud = [](Entry& row) { row.payment -= row.job == 78 ? row.share : 0; };
  EXPECT_THAT(audit(changed(entries, with_fraud))["likely_cause"]["message"].get<std::string>(),
              HasSubstr("the whole ledger then has 1 finding."));
  // Whole bids, of which every other job's is paid short.
  entries.clear();
  for (int job = 1; job <= 600; ++job) {
    const int price = 20 + job % 7;
    const int error = job % 4 == 1 ? 1 : -1;
    entries.push_back({job, job % 2 == 0 ? "ann" : "bob", 10, 4, 4, 4 * price + error});
    entries.push_back({job, "cyd", price, 4, 0, 0});
  }
  EXPECT_EQ(audit(entries, "--demand 4")["likely_cause"], nullptr);
}

TEST_F(Warnings, DoNotBlameRoundedBidsForASmallFraudOnRoundBids) {
  const Entries few_prices = Market{.prices = 3}.honest();
  for (const int only_job : {0, 77}) {
    const json result = audit(changed(few_prices, [&](Entry& row) {
      row.payment -=
          row.share > 0 && (only_job == 0 || row.job == only_job) ? row.share / 100'000 : 0;
    }));
    EXPECT_EQ(result["verdict"], "violation");
    EXPECT_EQ(result["likely_cause"], nullptr);
  }
}

TEST_F(Warnings, StaySilentOnTheSimulatorsOwnLedgers) {
  for (const std::string options :
       {"", "--learner sequential --sigma 0", "--mechanism td-ucb-separated"}) {
    EXPECT_TRUE(
        ended(sandbox.shell(fmt::format("tducb simulate --jobs 60 --ledger own.csv {0} >/dev/null; "
                                        "tducb audit own.csv --check-capacities --strict {0}",
                                        options)),
              0, "pass"));
  }
}

}  // namespace
}  // namespace tducb::testing
