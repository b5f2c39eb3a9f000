// Checking a plan, and filling in its defaults.
#include <algorithm>

#include "basics/numbers.hpp"
#include "basics/words.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "questions/terms.hpp"
#include "td_ucb/job_subject.hpp"
#include "verify/verify.hpp"

namespace tducb::checker {
namespace {

constexpr std::uint64_t usual_horizon = 500;
constexpr std::size_t most_offers = 100;
constexpr std::size_t longest_field = 1000;

void require(bool holds, const std::string& cause) {
  if (!holds) {
    throw reference::InvalidInput(cause);
  }
}

void check_counts(const Plan& plan, const About& about) {
  const auto check = [](const std::string& name, const std::optional<Range<std::size_t>>& range,
                        std::size_t most) {
    require(!range || (range->least >= 1 && range->least <= range->most && range->most <= most),
            "the range of " + name + " must rise, and lie within 1.." + std::to_string(most));
  };
  check("workers", plan.bidders, properties::max_generated_workers);
  for (const RangeOption<std::size_t>& option : count_options()) {
    const std::string name(option.name);
    const std::optional<Range<std::size_t>>& range = plan.*option.range;
    const bool is_offers = option.range == &Plan::offers;
    require(!range || about.takes(name) || (is_offers && range->most == 1),
            "--" + name + " means nothing " + about.where());
    check(name, range, is_offers ? most_offers : longest_field);
  }
}

void check_range(const RangeOption<Rational>& option, const Plan& plan, const About& about) {
  const std::string name(option.name);
  const Range<Rational>& range = *(plan.*option.range);
  const bool is_capacities = option.range == &Plan::capacities;
  const bool says_nothing_new = is_capacities && range == Range<Rational>{1, 1} &&
                                (about.capacities == Capacities::one || about.has_runs);
  require(about.takes(name) || says_nothing_new, "--" + name + " means nothing " + about.where());
  require(
      range.least <= range.most && range.most > 0 && range.least.sign() >= (is_capacities ? 0 : 1),
      "the " + name + " must be positive");
  const bool has_whole_ends = is_whole(range.least) && is_whole(range.most);
  require(has_whole_ends || option.unit != Unit::money || plan.prices == Prices::any,
          "whole prices need a whole " + name);
  require(has_whole_ends || option.unit != Unit::quantity || plan.quantities == Quantities::any,
          "whole quantities need a whole " + (is_capacities ? "range of capacities" : name));
}

void check_amounts(const Plan& plan, const About& about) {
  for (const RangeOption<Rational>& option : amount_options()) {
    if (plan.*option.range) {
      check_range(option, plan, about);
    }
  }
  require(plan.quantities != Quantities::unit || !plan.capacities ||
              *plan.capacities == Range<Rational>{1, 1},
          "unit quantities make every capacity 1");
  const Rational floor = plan.floor.value_or(0);
  const Rational ceiling = plan.ceiling.value_or(abs(floor) + 1);
  require(floor >= 0 || about.negative_prices, "the floor must not be negative " + about.where());
  require(floor <= ceiling, "the floor must be at most the ceiling");
  require(floor < 0 || ceiling > 0, "the ceiling must be positive");
  require(plan.prices == Prices::any || (is_whole(floor) && is_whole(ceiling)),
          "whole prices need a whole floor and ceiling");
  require(plan.payment_tolerance >= 0, "the payment tolerance must not be negative");
  require(plan.tolerance.value_or(0) >= 0 && plan.tolerance.value_or(0) < 1,
          "the tolerance must be at least 0 and below 1");
}

void check_jobs(const Plan& plan, const About& about) {
  const bool is_rounds = about.has_runs;
  require(!plan.horizon || (*plan.horizon >= 1 && *plan.horizon <= properties::max_horizon),
          "the horizon must be from 1 to " + std::to_string(properties::max_horizon) + " jobs");
  require(!plan.horizon || is_rounds || about.horizons != nullptr,
          "--horizon means nothing " + about.where());
  require(plan.terms.empty() || is_rounds, "the job options need --market rounds");
  require(plan.auctions.empty() || !is_rounds,
          "--auctions holds single auctions, so it means nothing " + about.where());
  for (const auto& [name, value] : plan.terms) {
    require(std::ranges::count(term_names(), name) > 0,
            name + " is not one of the terms " + listed(term_names(), ", "));
  }
  // One end of a range is enough, since the other is chosen to suit it.
  NamedTerms terms = plan.terms;
  for (const std::string mean : {"mjct", "mttf"}) {
    for (const auto& [end, other] : {std::pair{"_min", "_max"}, {"_max", "_min"}}) {
      if (terms.contains(mean + end)) {
        terms.try_emplace(mean + other, terms.at(mean + end));
      }
    }
  }
  validate(settings_of(terms));
}

void check_own_auctions(const Plan& plan, const Market& market) {
  require(plan.more_auctions.count == 0 || (!plan.auctions.empty() && plan.more_auctions.read),
          "more_auctions needs a first auction in auctions, and a way to read the rest");
  require(plan.auctions.empty() || (plan.scales == Scales::any && !plan.contested),
          "--scales and --contested choose among generated auctions, so they mean nothing with "
          "--auctions");
  for (const OwnAuction& own : plan.auctions) {
    const Question question = question_of(market, own.request);
    const std::string fault = fault_in(market, question);
    require(fault.empty(), "in auction " + own.name + ", " + fault);
    require(own.bidders.empty() || own.bidders.size() == bidder_count(own.request),
            "auction " + own.name + " must name all its bidders, or none");
    require(has_planned_numbers(market, plan, question),
            "auction " + own.name + " has numbers that --quantities or --prices rules out");
  }
}

bool all_learn(const Subjects& subjects) {
  return std::ranges::all_of(subjects.checked,
                             [](Subject* s) { return as_learner(*s) != nullptr; });
}

void check_law(const Law& law, const Plan& plan, const Market& market, const Subjects& subjects) {
  const About& about = market.about();
  const std::string name(law.name);
  const std::string unfit = law.unfit != nullptr ? law.unfit(market, plan) : "";
  if (needs_own_learner(market, law)) {
    const bool is_horizon = law.is_gain;
    require(!is_horizon || plan.horizon, "horizon-dsic needs a horizon");
    require(
        all_learn(subjects) && (!is_horizon || as_learner(*subjects.checked.front())->is_engine()),
        name + ' ' + unfit);
    return;
  }
  require(unfit.empty(), name + ' ' + unfit);
  require(!law.asks_against || about.has_reference || subjects.against != nullptr,
          name + " needs --against " + about.where());
  require(!law.reads_jobs || !about.has_runs || plan.horizon.value_or(0) <= max_traced_jobs,
          name + " reads every job, so it takes a horizon of at most " + grouped(max_traced_jobs) +
              "; leave it out with --properties");
}

std::vector<std::string> laws_of(const Plan& plan, const Market& market, const Subjects& subjects) {
  std::vector<std::string> wanted = plan.laws.empty() ? market.about().laws : plan.laws;
  const bool spans_jobs = market.about().horizons != nullptr;
  if (plan.laws.empty() && spans_jobs && plan.auctions.empty() && all_learn(subjects)) {
    wanted.insert(wanted.end(), {"learner-agreement", "pessimism"});
  }
  if (plan.horizon && spans_jobs) {
    wanted.emplace_back("horizon-dsic");
  }
  for (const std::string& name : wanted) {
    require(law_named(name) != nullptr, name + " is not a law");
  }
  std::vector<std::string> laws;
  for (const Law& law : all_laws()) {
    if (std::ranges::count(wanted, law.name) > 0 ||
        (law.name == "agreement" && subjects.against != nullptr)) {
      check_law(law, plan, market, subjects);
      laws.emplace_back(law.name);
    }
  }
  return laws;
}

std::uint64_t usual_cases(const Plan& plan, const About& about) {
  if (plan.auctions.empty()) {
    return about.horizons != nullptr && plan.laws.front() == "horizon-dsic"
               ? properties::usual_populations
               : about.cases;
  }
  std::size_t offers = 0;
  for (const OwnAuction& own : plan.auctions) {
    offers += own.request.bids.size();
  }
  return plan.auction_count() +
         std::clamp<std::uint64_t>(20'000 * plan.auctions.size() / offers, 20, 200);
}

}  // namespace

bool needs_own_learner(const Market& market, const Law& law) {
  return law.spans_jobs && market.about().horizons != nullptr;
}

void require_fit(Subject& subject, const Market& market, bool has_several_offers,
                 bool has_negative_prices) {
  if (const auto* built_in = dynamic_cast<const JobSubject*>(&subject)) {
    const About& about = market.about();
    require(about.takes("demand") && (!about.has_runs || built_in->learns()),
            "this built-in mechanism has no place in the market " + std::string(about.name) +
                "; give your own with --subject");
    require(!has_several_offers && !has_negative_prices,
            "a built-in mechanism takes one offer from each worker, and no negative price");
  }
}

Plan completed(Plan plan, const Subjects& subjects) {
  const Market* market = market_of(plan);
  require(market != nullptr,
          plan.additive ? "--additive needs --market bundles" : plan.market + " is not a market");
  const About& about = market->about();
  require(!subjects.checked.empty(), "there is no subject to verify");
  require(plan.shard.number >= 1 && plan.shard.number <= plan.shard.count,
          "shard K of N needs 1 <= K <= N");
  require(!plan.seconds || *plan.seconds > 0, "the time limit must be positive");
  require(!plan.fit || !subjects.checked.front()->traits().deterministic,
          "--fit suits the search to your own program, so it needs --subject");
  check_counts(plan, about);
  check_amounts(plan, about);
  check_jobs(plan, about);
  check_own_auctions(plan, *market);
  const auto any_own = [&](const auto& test) {
    return std::ranges::any_of(plan.auctions, test, &OwnAuction::request);
  };
  for (Subject* subject : subjects.checked) {
    require_fit(
        *subject, *market, (plan.offers && plan.offers->most > 1) || any_own([](const Request& r) {
                             return bidder_count(r) < r.bids.size();
                           }),
        plan.floor.value_or(0) < 0 || any_own([](const Request& r) { return r.floor < 0; }));
  }
  plan.bidders_are_open = !plan.bidders && !about.ladders.empty();
  plan.bidders = plan.bidders.value_or(about.bidders);
  if (about.has_runs) {
    plan.horizon = plan.horizon.value_or(usual_horizon);
  }
  plan.laws = laws_of(plan, *market, subjects);
  if (!plan.cases && !plan.seconds) {
    plan.cases = usual_cases(plan, about);
  }
  require(!plan.cases || *plan.cases >= plan.auction_count(),
          "there must be a case for each of the given auctions");
  return plan;
}

std::vector<std::string> unchecked_laws(const Plan& plan) {
  const Market& market = *market_of(plan);
  std::vector<std::string> names;
  for (const Law& law : all_laws()) {
    const bool fits =
        law.unfit == nullptr || law.unfit(market, Plan{}).empty() || needs_own_learner(market, law);
    if (fits && std::ranges::count(plan.laws, law.name) == 0) {
      names.emplace_back(law.name);
    }
  }
  return names;
}

}  // namespace tducb::checker
