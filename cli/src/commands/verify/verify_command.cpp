#include <charconv>

#include "commands/verify/campaign_view.hpp"
#include "commands/verify/commands.hpp"
#include "commands/verify/runner.hpp"
#include "text.hpp"
#include "version.hpp"

namespace tducb::cli {
namespace {

using properties::Law;

constexpr std::uint64_t max_processes = 512;

/// Reads "A<separator>B", with 1 <= A <= B <= most.
std::pair<std::uint64_t, std::uint64_t> read_pair(const Arguments& arguments, std::string_view name,
                                                  std::string_view separator, std::uint64_t most,
                                                  const std::string& shape) {
  const std::string_view text = trimmed(arguments.text(name));
  const auto whole = [](std::string_view digits) {
    std::uint64_t value = 0;
    const char* stop = std::from_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    return stop == std::to_address(digits.end()) ? value : 0;
  };
  const std::size_t middle = text.find(separator);
  const std::uint64_t first = whole(text.substr(0, middle));
  // A lone number of workers is a range too.
  const std::uint64_t second = middle != std::string_view::npos
                                   ? whole(text.substr(middle + separator.size()))
                                   : (name == "workers" ? first : 0);
  if (first < 1 || first > second || second > most) {
    arguments.refuse(name, in_quotes(text) + " is not " + shape + " <= " + std::to_string(most));
  }
  return {first, second};
}

std::vector<Law> read_laws(const Arguments& arguments) {
  std::vector<Law> laws;
  for (const std::string& text : arguments.list("properties")) {
    const std::optional<Law> law = properties::law_named(text);
    if (!law) {
      std::vector<std::string> names;
      const auto add = [&](Law known) { names.emplace_back(name(known)); };
      std::ranges::for_each(properties::job_laws, add);
      std::ranges::for_each(properties::learning_laws, add);
      arguments.refuse("properties", in_quotes(text) + " is not one of " + joined(names));
    }
    laws.push_back(*law);
  }
  if (laws.empty() && arguments.given("properties")) {
    arguments.refuse("properties", "names no law");
  }
  if (std::ranges::count(laws, Law::horizon_dsic) > 0 && !arguments.given("horizon")) {
    arguments.refuse("properties", "horizon-dsic needs --horizon");
  }
  return laws;
}

properties::Domain read_domain(const Arguments& arguments) {
  const auto [fewest, most] =
      read_pair(arguments, "workers", "..", properties::max_generated_workers,
                "MIN..MAX with 1 <= MIN <= MAX");
  const auto chosen = [&](std::string_view option, const auto& names) {
    return std::ranges::find(names, arguments.text(option)) - names.begin();
  };
  properties::Domain domain{
      fewest, most, static_cast<properties::Quantities>(chosen("quantities", quantities_names)),
      static_cast<properties::Prices>(chosen("prices", prices_names))};
  if (arguments.given("demand")) {
    domain.demand = positive_number(arguments, "demand");
  }
  if (arguments.given("floor")) {
    domain.floor = non_negative_number(arguments, "floor");
  }
  if (arguments.given("ceiling")) {
    domain.ceiling = positive_number(arguments, "ceiling");
  }
  return domain;
}

Campaign read_plan(const Arguments& arguments) {
  Campaign campaign{std::string(version()), read_target(arguments)};
  properties::Plan& plan = campaign.plan;
  plan.laws = read_laws(arguments);
  plan.seed = arguments.whole("seed");
  plan.domain = read_domain(arguments);
  plan.fail_fast = arguments.flag("fail-fast");
  const auto [number, count] =
      read_pair(arguments, "shard", "/", max_shards, "K/N with 1 <= K <= N");
  plan.shard = {number, count};
  if (arguments.given("learner")) {
    plan.learner = read_learner(arguments);
  }
  if (arguments.given("horizon")) {
    plan.horizon = arguments.whole("horizon", 1, properties::max_horizon);
  }
  plan.laws = planned_laws(Subjects(campaign.target, arguments).all(), plan);
  if (arguments.given("seconds")) {
    campaign.seconds = arguments.positive_double("seconds");
    plan.cases.reset();
  } else if (plan.laws == std::vector{Law::horizon_dsic}) {
    plan.cases = properties::usual_populations;
  }
  if (arguments.given("cases")) {
    plan.cases = arguments.whole("cases", 0, max_cases);
  }
  return campaign;
}

Exit run_verify(const Arguments& arguments) {
  Campaign campaign = read_plan(arguments);
  const std::uint64_t processes = arguments.whole("processes", 1, max_processes);
  prepare_out_folder(arguments);
  campaign.report = run_search(campaign, arguments, processes);
  return deliver(std::move(campaign), arguments);
}

OptionGroup search_options() {
  return {
      "Search",
      {{.name = "properties",
        .value = "A,B",
        .help =
            "The laws to check, of: dsic, ir, feasibility, monotonicity, optimality, agreement, "
            "learner-agreement, pessimism, horizon-dsic. All that apply, unless given",
        .repeatable = true},
       {.name = "cases", .value = "N", .help = "How many cases, over all shards (1000)"},
       {.name = "seconds",
        .value = "S",
        .help = "Stop after this long. Without --cases, search until then"},
       {.name = "seed", .value = "S", .help = "Decides the cases", .fallback = "1"},
       {.name = "horizon",
        .value = "T",
        .help = "Add horizon-dsic: look for lies that pay over T jobs, learning included"},
       {.name = "learner",
        .value = "NAME",
        .help = "Check only this learner. Otherwise both, and robust-ucb over a horizon",
        .choices = {"robust-ucb", "sequential"}},
       {.name = "fail-fast", .help = "Stop at the first violation"},
       {.name = "processes", .value = "N", .help = "Search on N processes", .fallback = "1"},
       {.name = "shard",
        .value = "K/N",
        .help = "Take the K-th of N parts of the cases; see tducb merge",
        .fallback = "1/1"}}};
}

OptionGroup domain_options() {
  return {
      "Auctions to generate",
      {{.name = "workers", .value = "MIN..MAX", .help = "How many", .fallback = "1..400"},
       {.name = "quantities",
        .value = "KIND",
        .help = "Demands and capacities; unit makes every capacity 1",
        .fallback = "any",
        .choices = {quantities_names.begin(), quantities_names.end()}},
       {.name = "prices",
        .value = "KIND",
        .help = "Bids, floors and ceilings",
        .fallback = "any",
        .choices = {prices_names.begin(), prices_names.end()}},
       {.name = "ceiling", .value = "PRICE", .help = "Fix it, and the floor (at 0 unless given)"},
       {.name = "floor", .value = "PRICE", .help = "Fix it"},
       {.name = "demand", .value = "UNITS", .help = "Fix it"}}};
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Generate auctions and misreports, and check the laws on a mechanism",
          {{"Check TD-UCB on both engines", "tducb verify"},
           {"See the paper's printed formula fail, and save the counterexample",
            "tducb verify --mechanism td-ucb-as-printed --out found"},
           {"Check your own program for a minute",
            "tducb verify --subject \"python3 auction.py\" --seconds 60 --report verdict.html"},
           {"Look for lies that pay across jobs", "tducb verify --horizon 20000"}},
          {target_options(), search_options(), domain_options(), result_options()},
          run_verify};
}

}  // namespace tducb::cli
