#include "commands/verify/plan_options.hpp"

#include <algorithm>
#include <charconv>

#include "formats/documents.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "proof/prove.hpp"
#include "questions/terms.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

/// Reads "A<separator>B", with 1 <= A <= B <= most. For a range, a lone number will do.
checker::Range<std::size_t> read_pair(const Arguments& arguments, std::string_view name,
                                      std::string_view separator, std::uint64_t most) {
  const std::string_view text = trimmed(arguments.text(name));
  const auto whole = [](std::string_view digits) {
    std::uint64_t value = 0;
    const char* stop = std::from_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    return stop == std::to_address(digits.end()) ? value : 0;
  };
  const bool is_range = separator == "..";
  const std::size_t middle = text.find(separator);
  const std::uint64_t first = whole(text.substr(0, middle));
  const std::uint64_t second = middle != std::string_view::npos
                                   ? whole(text.substr(middle + separator.size()))
                                   : (is_range ? first : 0);
  if (first < 1 || first > second || second > most) {
    arguments.refuse(name, in_quotes(text) +
                               (is_range ? " is not MIN..MAX with 1 <= MIN <= MAX <= "
                                         : " is not K/N with 1 <= K <= N <= ") +
                               std::to_string(most));
  }
  return {first, second};
}

std::vector<std::string> law_names() {
  std::vector<std::string> names;
  for (const checker::Law& law : checker::all_laws()) {
    names.emplace_back(law.name);
  }
  return names;
}

std::vector<std::string> read_laws(const Arguments& arguments) {
  std::vector<std::string> laws = arguments.list("properties");
  for (const std::string& law : laws) {
    if (checker::law_named(law) == nullptr) {
      arguments.refuse("properties", in_quotes(law) + " is not one of " + joined(law_names()));
    }
  }
  if (laws.empty() && arguments.given("properties")) {
    arguments.refuse("properties", "names no law");
  }
  if (std::ranges::count(laws, "horizon-dsic") > 0 && !arguments.given("horizon") &&
      !arguments.given("market")) {
    arguments.refuse("properties", "horizon-dsic needs --horizon");
  }
  return laws;
}

std::string option_of_term(const std::string& term) { return replaced(term, "_", "-"); }

checker::Range<Rational> read_amounts(const Arguments& arguments,
                                      const checker::RangeOption<Rational>& option) {
  checker::Range<Rational> range;
  try {
    range = checker::parse_range(trimmed(arguments.text(option.name)));
  } catch (const reference::InvalidInput& error) {
    arguments.refuse(option.name, error.what());
  }
  if (range.most <= 0 ||
      range.least.sign() < (option.range == &checker::Plan::capacities ? 0 : 1)) {
    arguments.refuse(option.name, in_quotes(arguments.text(option.name)) + " must be positive");
  }
  return range;
}

void read_auctions(const Arguments& arguments, checker::Plan& plan) {
  const checker::About& about = checker::market_of(plan)->about();
  // A config file may serve several commands and markets, so what does not apply there is passed
  // by.
  const auto applies = [&](std::string_view option) {
    return arguments.on_command_line(option) || (arguments.given(option) && about.takes(option));
  };
  if (arguments.on_command_line("workers") && arguments.on_command_line("bidders")) {
    arguments.refuse("bidders", "is another name for --workers; give one of them");
  }
  if (arguments.given("workers") || arguments.given("bidders")) {
    const bool by_bidders = arguments.given("bidders") && !arguments.on_command_line("workers");
    plan.bidders = read_pair(arguments, by_bidders ? "bidders" : "workers", "..",
                             properties::max_generated_workers);
  }
  for (const auto& option : checker::count_options()) {
    if (applies(option.name)) {
      plan.*option.range =
          read_pair(arguments, option.name, "..", properties::max_generated_workers);
    }
  }
  for (const auto& option : checker::amount_options()) {
    if (applies(option.name)) {
      plan.*option.range = read_amounts(arguments, option);
    }
  }
  const auto chosen = [&](std::string_view option, const auto& names) {
    return std::ranges::find(names, arguments.text(option)) - names.begin();
  };
  plan.quantities =
      static_cast<checker::Quantities>(chosen("quantities", checker::quantities_names));
  plan.prices = static_cast<checker::Prices>(chosen("prices", checker::prices_names));
  plan.scales = static_cast<checker::Scales>(chosen("scales", checker::scales_names));
  plan.contested = arguments.flag("contested");
  if (arguments.given("floor")) {
    plan.floor = (about.negative_prices ? exact_number : non_negative_number)(arguments, "floor");
  }
  if (arguments.given("ceiling")) {
    plan.ceiling =
        (plan.floor.value_or(0) < 0 ? exact_number : positive_number)(arguments, "ceiling");
  }
  for (const std::string& term : checker::term_names()) {
    const std::string option = option_of_term(term);
    if (about.has_runs ? arguments.given(option) : arguments.on_command_line(option)) {
      plan.terms[term] = non_negative_number(arguments, option);
    }
  }
}

OptionGroup search_options() {
  Option market{
      .name = "market", .value = "NAME", .help = "The kind of auction; TD-UCB's own, unless given"};
  for (const checker::Market* known : checker::all_markets()) {
    market.choices.emplace_back(known->about().name);
    market.help += "\n  " + market.choices.back() + ": " + std::string(known->about().summary);
  }
  return {"Search",
          {market,
           additive_option(),
           {.name = "fit",
            .help = "Narrow the options that you leave out to what the subject takes, and say how"},
           {.name = "prove",
            .value = "N",
            .help = "After the search, decide the laws for all prices, with up to N bidders"},
           {.name = "properties",
            .value = "A,B",
            .help = "The laws to check, of: " + joined(law_names()) +
                    ". With --market, the default is dsic, ir and limits; without, all of TD-UCB's",
            .repeatable = true},
           {.name = "cases",
            .value = "N",
            .help = "How many cases, over all shards (1000; 9 in rounds). With --auctions, how "
                    "many more, with other prices"},
           {.name = "seconds",
            .value = "S",
            .help = "Stop after this long. Without --cases, search until then"},
           {.name = "seed", .value = "S", .help = "Decides the cases", .fallback = "1"},
           {.name = "horizon",
            .value = "T",
            .help = "The number of jobs in rounds (500). Without --market, add horizon-dsic: look "
                    "for lies that pay over T jobs"},
           {.name = "learner",
            .value = "NAME",
            .help = "Check only this learner. Otherwise both, and robust-ucb over a horizon",
            .choices = learner_names()},
           {.name = "fail-fast", .help = "Stop at the first violation"},
           {.name = "skip-errors",
            .help = "Leave out the requests on which the subject fails, and judge it on the rest"},
           {.name = "progress",
            .help = "Show progress and findings on standard error, even if that is no terminal"},
           {.name = "processes", .value = "N", .help = "Search on N processes", .fallback = "1"},
           {.name = "shard",
            .value = "K/N",
            .help = "Take the K-th of N parts of the cases; see tducb merge",
            .fallback = "1/1"}}};
}

OptionGroup domain_options() {
  OptionGroup group{
      "Auctions to generate (a range can be one value)",
      {{.name = "workers",
        .value = "MIN..MAX",
        .help = "How many bidders (1..400, and fewer in most markets)"},
       {.name = "bidders", .value = "MIN..MAX", .help = "The same"},
       {.name = "quantities",
        .value = "KIND",
        .help = "Demands and capacities; unit makes every capacity 1",
        .fallback = "any",
        .choices = {checker::quantities_names.begin(), checker::quantities_names.end()}},
       {.name = "prices",
        .value = "KIND",
        .help = "Bids, floors and ceilings",
        .fallback = "any",
        .choices = {checker::prices_names.begin(), checker::prices_names.end()}},
       {.name = "scales",
        .value = "KIND",
        .help = "ordinary keeps ceilings from 1 to 2000, and capacities up to 100",
        .fallback = "any",
        .choices = {checker::scales_names.begin(), checker::scales_names.end()}},
       {.name = "contested",
        .help = "Only auctions with rivals to spare: no lone bidder, shortfall, empty side or "
                "empty slot"},
       {.name = "ceiling", .value = "PRICE", .help = "Fix it, and the floor (at 0 unless given)"},
       {.name = "floor",
        .value = "PRICE",
        .help = "Fix it. In procurement, sale and double it may be negative"}}};
  const auto add = [&](const auto& option) {
    group.options.push_back(
        {.name = std::string(option.name), .value = "MIN..MAX", .help = std::string(option.help)});
  };
  std::ranges::for_each(checker::amount_options(), add);
  std::ranges::for_each(checker::count_options(), add);
  return group;
}

OptionGroup term_options() {
  OptionGroup group{"Terms in rounds (those not given are chosen so that learning matters)",
                    job_options().options};
  std::erase_if(group.options, [](const Option& option) {
    return std::ranges::count(checker::term_names(), option.name, option_of_term) == 0;
  });
  for (Option& option : group.options) {
    option.fallback.reset();
  }
  return group;
}

}  // namespace

std::vector<OptionGroup> plan_options() {
  return {search_options(), domain_options(), term_options()};
}

checker::Plan read_plan(const Arguments& arguments) {
  checker::Plan plan;
  plan.market = arguments.optional_text("market").value_or("");
  plan.additive = read_additive(arguments);
  plan.laws = read_laws(arguments);
  plan.seed = arguments.whole("seed");
  plan.fail_fast = arguments.flag("fail-fast");
  plan.fit = arguments.flag("fit");
  plan.skip_errors = arguments.flag("skip-errors");
  plan.in_expectation = arguments.flag("in-expectation");
  const auto [number, count] = read_pair(arguments, "shard", "/", checker::max_shards);
  plan.shard = {number, count};
  read_auctions(arguments, plan);
  if (arguments.given("learner")) {
    plan.learner = read_learner(arguments);
  }
  if (arguments.given("horizon")) {
    plan.horizon = arguments.whole("horizon", 1, properties::max_horizon);
  }
  if (arguments.given("prove")) {
    plan.prove = arguments.whole("prove", 1, checker::most_proved_bidders);
  }
  if (arguments.given("seconds")) {
    plan.seconds = arguments.positive_double("seconds");
  }
  if (arguments.given("cases")) {
    plan.cases = arguments.whole("cases", 0, checker::max_cases);
  }
  return plan;
}

checker::Given given_options(const Arguments& arguments, const checker::Plan& plan) {
  checker::Given given = checker::given_in(plan);
  // These have a default that the user may have spelt out.
  for (const char* option : {"quantities", "prices", "scales", "tolerance", "payment-tolerance"}) {
    if (arguments.given(option)) {
      given.emplace(option);
    }
  }
  return given;
}

}  // namespace tducb::cli
