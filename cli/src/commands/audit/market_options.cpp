#include "commands/audit/market_options.hpp"

#include <algorithm>

#include "auctions/offer_rows.hpp"
#include "formats/documents.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

/// A config file may serve `verify` too, and give a range for its search. That is passed by.
bool gives_one_value(const Arguments& arguments, std::string_view name) {
  return arguments.on_command_line(name) ||
         (arguments.given(name) && arguments.text(name).find("..") == std::string::npos);
}

/// Those of the markets' own fields. That of the demand is among auction_options().
Options market_term_options() {
  Options options;
  for (const checker::Field& field : checker::all_fields()) {
    if (field.range != nullptr && field.name != "demand") {
      options.push_back(
          {.name = std::string(field.name), .value = "AMOUNT", .help = std::string(field.help)});
    }
  }
  return options;
}

}  // namespace

OptionGroup market_audit_options() {
  Option market{
      .name = "market",
      .value = "NAME",
      .help = "Judge the records by this market's laws of one outcome, and not by a rule"};
  for (const checker::Market* known : checker::all_markets()) {
    market.choices.emplace_back(known->about().name);
  }
  OptionGroup group{
      "Other auctions, and the program that ran",
      {market,
       additive_option(),
       {.name = "properties",
        .value = "A,B",
        .help =
            "The laws to check, of: ir, limits, budget, optimality, feasibility. The default is "
            "ir and limits, and budget in that market",
        .repeatable = true},
       {.name = "subject",
        .value = "COMMAND",
        .help = "Put each recorded auction to this program, and compare the shares and payments"},
       {.name = "label",
        .value = "TEXT",
        .help = "What results call the program, in place of its command"},
       {.name = "timeout",
        .value = "SECONDS",
        .help = "How long the program may take over each answer",
        .fallback = "10"},
       sides_option(),
       extra_columns_option(),
       {.name = "quantities",
        .value = "KIND",
        .help = "unit says that each offer is for one unit, so no capacity column is missed",
        .fallback = "any",
        .choices = {checker::quantities_names.begin(), checker::quantities_names.end()}},
       {.name = "items",
        .value = "N",
        .help = "bundles: how many (default: up to the last that a job names)"}}};
  std::ranges::move(market_term_options(), std::back_inserter(group.options));
  return group;
}

bool is_market_audit(const Arguments& arguments) {
  if (arguments.on_command_line("market") || arguments.on_command_line("subject")) {
    return true;
  }
  // The command line wins over a config file, which may be there for `verify`.
  return !arguments.on_command_line("mechanism") && arguments.given("market") &&
         !checker::market_named(arguments.text("market"))->about().has_runs;
}

void refuse_options_of_other_audit(const Arguments& arguments) {
  const auto refuse = [&](const Options& options, std::string_view cause) {
    for (const Option& option : options) {
      if (arguments.on_command_line(option.name)) {
        arguments.refuse(option.name, cause);
      }
    }
  };
  if (!is_market_audit(arguments)) {
    Options options = market_audit_options().options;
    // These two are harmless, and only draw a warning.
    std::erase_if(options, [](const Option& option) {
      return option.name == "label" || option.name == "timeout";
    });
    refuse(options, "needs --market");
    return;
  }
  const std::string_view cause =
      "is about a built-in rule, so it cannot be used with --market or --subject";
  refuse({{"mechanism"},
          {"explore-first"},
          {"tasks"},
          {"check-capacities"},
          {"outcome-delay"},
          {"job-numbers"},
          {"time-unit"},
          {"date-order"}},
         cause);
  refuse(job_options().options, cause);
  if (arguments.given("subject")) {
    refuse({{"capacity-tolerance"}},
           "cannot be used with --subject, since the program needs the capacities that it had; ask "
           "for them unrounded");
  }
}

checker::Plan read_market_plan(const Arguments& arguments) {
  checker::Plan plan;
  plan.market = arguments.optional_text("market").value_or("");
  plan.additive = read_additive(arguments);
  const checker::About& about = checker::market_of(plan)->about();
  if (about.has_runs) {
    arguments.refuse("market",
                     "rounds has no single auctions to audit; give --market procurement to audit "
                     "each job by itself");
  }
  for (const checker::Field& field : checker::all_fields()) {
    if (field.range == nullptr || !gives_one_value(arguments, field.name)) {
      continue;
    }
    if (about.takes(field.name)) {
      const Rational amount = positive_number(arguments, field.name);
      plan.*field.range = {amount, amount};
    } else if (arguments.on_command_line(field.name)) {
      arguments.refuse(field.name, "means nothing " + about.where());
    }
  }
  if (about.takes("items") && gives_one_value(arguments, "items")) {
    const std::size_t items = arguments.whole("items", 1, max_auction_offers);
    plan.items = {items, items};
  } else if (arguments.on_command_line("items")) {
    arguments.refuse("items", "means nothing " + about.where());
  }
  plan.quantities = static_cast<checker::Quantities>(
      std::ranges::find(checker::quantities_names, arguments.text("quantities")) -
      checker::quantities_names.begin());
  if (arguments.given("floor")) {
    plan.floor = (about.negative_prices ? exact_number : non_negative_number)(arguments, "floor");
  }
  if (arguments.given("ceiling")) {
    plan.ceiling =
        (plan.floor.value_or(0) < 0 ? exact_number : positive_number)(arguments, "ceiling");
    if (plan.floor > plan.ceiling) {
      arguments.refuse(
          "floor", arguments.text("floor") + " is above --ceiling " + arguments.text("ceiling"));
    }
  }
  return plan;
}

std::vector<const checker::Law*> read_outcome_laws(const Arguments& arguments,
                                                   const checker::Market& market) {
  std::vector<const checker::Law*> laws;
  const bool is_typed = arguments.on_command_line("properties");
  for (const std::string& name : arguments.list("properties")) {
    const checker::Law* law = checker::law_named(name);
    if (law == nullptr) {
      arguments.refuse("properties", in_quotes(name) + " is not a law");
    }
    std::string why = why_records_cannot_show(*law, market);
    if (law->asks_against) {
      why = arguments.given("subject") ? "" : "needs --subject";
    }
    if (!why.empty() && is_typed) {
      arguments.refuse("properties", std::string(name).append(" ").append(why));
    }
    if (why.empty() && !law->asks_against && std::ranges::count(laws, law) == 0) {
      laws.push_back(law);
    }
  }
  if (is_typed && arguments.list("properties").empty()) {
    arguments.refuse("properties", "names no law");
  }
  std::ranges::sort(laws);
  return is_typed || !laws.empty() ? laws : usual_outcome_laws(market);
}

}  // namespace tducb::cli
