#include "commands/audit/audit.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "commands/audit/advice.hpp"
#include "commands/audit/in_market.hpp"
#include "commands/audit/market_options.hpp"
#include "commands/audit/wording.hpp"
#include "commands/shared_options.hpp"
#include "commands/unused_options.hpp"
#include "commands/verify/campaign_view.hpp"
#include "commands/verify/witness_view.hpp"
#include "io/output_file.hpp"
#include "tables/bid_rules.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::detail::Arithmetic;
using properties::detail::count_per_unit;

constexpr std::uint64_t rows_on_terminal = 20;
constexpr std::uint64_t rows_in_documents = 200;
constexpr std::uint64_t most_rows_shown = 10'000;

std::optional<Rational> tolerance(const Arguments& arguments, std::string_view name) {
  return arguments.given(name) ? std::optional(non_negative_number(arguments, name)) : std::nullopt;
}

bool is_per_unit(const Arguments& arguments) { return arguments.text("payments") == "per-unit"; }

/// The first option that asks for capacities to be checked, by `source` or a stronger one.
std::optional<std::string> capacity_request(const Arguments& arguments, Source source) {
  const auto asks = [&](std::string_view name) {
    return source == Source::config ? arguments.given(name) : arguments.on_command_line(name);
  };
  if (arguments.given("check-capacities")) {
    return arguments.flag("check-capacities") ? std::optional("check-capacities") : std::nullopt;
  }
  for (const Option& option : job_options().options) {
    if (asks(option.name)) {
      return option.name;
    }
  }
  return std::nullopt;
}

properties::AuditTerms read_tolerances(const Arguments& arguments) {
  properties::AuditTerms terms;  // Field by field: see the traps in docs/contributing.md.
  terms.tolerance = {tolerance(arguments, "payment-tolerance"),
                     tolerance(arguments, "share-tolerance"),
                     tolerance(arguments, "capacity-tolerance").value_or(0),
                     tolerance(arguments, "bid-tolerance").value_or(0)};
  if (is_per_unit(arguments)) {
    count_per_unit(terms.tolerance);
  }
  return terms;
}

properties::AuditTerms read_audit_terms(const Arguments& arguments) {
  properties::AuditTerms terms = read_tolerances(arguments);
  terms.rule = read_rule(arguments);
  terms.explore_first = read_explore_first(arguments, terms.rule);
  terms.tasks = read_tasks(arguments);
  terms.learner = read_learner(arguments);
  if (capacity_request(arguments, Source::config)) {
    terms.settings = read_job_settings(arguments);
    terms.outcome_delay = arguments.whole("outcome-delay", 0, properties::max_outcome_delay);
  }
  return terms;
}

/// Where capacities are checked, the promises that they rest on. Else only those that were given.
fast::Promised read_promises(const Arguments& arguments, const properties::AuditTerms& terms) {
  if (terms.settings) {
    return properties::detail::promises_of(*terms.settings);
  }
  const bool has_deadline = arguments.given("deadline") || arguments.given("late-probability");
  if (!has_deadline && !arguments.given("epsilon")) {
    return {};
  }
  fast::Promised promised = properties::detail::promises_of(read_job_settings(arguments));
  promised.deadline = has_deadline ? promised.deadline : std::nullopt;
  promised.epsilon = arguments.given("epsilon") ? promised.epsilon : std::nullopt;
  return promised;
}

LedgerSettings read_ledger_settings(const Arguments& arguments,
                                    const properties::AuditTerms& terms) {
  if (exact_number(arguments, "floor") < 0) {
    arguments.refuse("floor", "must not be negative without --market");
  }
  LedgerSettings settings{
      .csv = read_csv_settings(arguments, ledger_columns),
      .floor = non_negative_number(arguments, "floor"),
      .with_history = terms.settings || terms.rule == reference::Rule::td_ucb_separated,
      .with_tasks = true,
      .learns = terms.settings.has_value(),
      .promised = read_promises(arguments, terms),
      .numbers = read_job_numbers(arguments, terms.rule),
      .time_unit = read_time_unit(arguments),
      .date_order = read_date_order(arguments),
      .payments_are_per_unit = is_per_unit(arguments),
      .advice =
          ". If this is not TD-UCB's kind of auction, give --market, as in --market procurement or "
          "--market sale"};
  if (arguments.given("demand")) {
    settings.demand = positive_number(arguments, "demand");
  }
  if (arguments.given("ceiling")) {
    settings.ceiling = read_auction(arguments).ceiling;
  }
  return settings;
}

std::uint64_t rows_shown(const Arguments& arguments, std::uint64_t fallback) {
  return arguments.given("max-findings")
             ? std::min(arguments.whole("max-findings"), most_rows_shown)
             : fallback;
}

FindingLimits read_limits(const Arguments& arguments) {
  FindingLimits limits{.shown = rows_shown(arguments, rows_in_documents),
                       .wants_example = arguments.given("report")};
  if (read_format(arguments) == Format::json || arguments.on_command_line("json")) {
    limits.stored = arguments.given("max-findings") ? arguments.whole("max-findings")
                                                    : std::numeric_limits<std::uint64_t>::max();
  }
  return limits;
}

Warnings unused_options(const Arguments& arguments, const LedgerReader& ledger) {
  UnusedOptions unused(arguments);
  if (!ledger.settings().learns) {
    OptionGroup learning = job_options();
    std::erase_if(learning.options, [&](const Option& option) {
      return has_outcomes(ledger.csv()) && (option.name == "deadline" || option.name == "epsilon" ||
                                            option.name == "late-probability");
    });
    unused.add({"outcome-delay"}, "without --check-capacities");
    unused.add_group(learning, "while check-capacities is false");
    if (!has_times(ledger.csv())) {
      unused.add({"time-unit", "date-order"}, "on a ledger with no times");
    }
  }
  if (!ledger.settings().with_history) {
    unused.add({"job-numbers"}, "without --check-capacities or --mechanism td-ucb-separated");
  }
  unused.add_other_learners();
  unused.add({"label", "timeout"}, "without --subject");
  if (ledger.csv().packing() == Packing::workbook) {
    unused.add({"encoding"}, "on a workbook");
  }
  return unused.warnings();
}

/// Outcomes that nobody asked to have checked may be unreadable, and the rest is audited still.
void read_with_any_outcomes(Input& input, LedgerSettings settings, std::vector<std::string>& notes,
                            const std::function<void(LedgerReader&, Arithmetic)>& use) {
  try {
    read_ledger(input, settings, use);
  } catch (const Error& error) {
    if (error.status() != Exit::bad_input || settings.learns || settings.promised.deadline ||
        settings.promised.epsilon) {
      throw;
    }
    settings.with_tasks = false;
    read_ledger(input, settings, use);  // Throws again if the fault lies elsewhere.
    notes.push_back(std::string("the tasks' outcomes were not read: ") + error.what());
  }
}

AuditResult audit_by_rule(const Arguments& arguments) {
  properties::AuditTerms terms = read_audit_terms(arguments);
  const LedgerSettings settings = read_ledger_settings(arguments, terms);
  const FindingLimits limits = read_limits(arguments);
  Input input(arguments.text("ledger"));
  std::optional<AuditResult> result;
  std::vector<std::string> notes;
  read_with_any_outcomes(input, settings, notes, [&](LedgerReader& ledger, Arithmetic arithmetic) {
    // Capacities that grew on observations which are not in the file would look like violations.
    if (terms.settings && !has_times(ledger.csv())) {
      if (const std::optional<std::string> asked =
              capacity_request(arguments, Source::command_line);
          asked && (*asked != "epsilon" || !has_outcomes(ledger.csv()))) {
        ledger.csv().refuse_header("there is no duration column, which --" + *asked +
                                   " needs in order to check capacities");
      }
      terms.settings.reset();
    }
    result.emplace(audit_ledger(ledger, terms, limits, arithmetic));
    append(result->warnings, unused_options(arguments, ledger));
  });
  result->notes.insert(result->notes.end(), notes.begin(), notes.end());
  result->input = input.fingerprint();
  settle_cause(input, settings, *result);
  return std::move(*result);
}

Exit run_audit(const Arguments& arguments) {
  refuse_options_of_other_audit(arguments);
  AuditResult result =
      is_market_audit(arguments)
          ? audit_in_market(arguments, read_tolerances(arguments), read_limits(arguments))
          : audit_by_rule(arguments);
  result.is_strict = arguments.flag("strict");
  // A config file's name for this is where `verify` saves its result.
  if (arguments.on_command_line("json")) {
    OutputFile file(arguments.text("json"));
    write_json(file.sink(), result);
    file.commit();
  }
  if (const std::optional<std::string> path = arguments.optional_text("report")) {
    Page page = audit_page(result);
    lay_out(page, result, result.limits.shown);
    page.reproduce(arguments, {&result.input, 1});
    write_file(*path, page.html());
  }
  if (result.market && result.market->program && result.market->program->failure) {
    tell("error", describe(*result.market->program->failure));
  }
  const Format format = read_format(arguments);
  if (format != Format::text || !streams_are_joined()) {
    tell_notes(result.notes);
    tell_warnings(result.warnings);
  }
  if (format == Format::text) {
    TerminalText text(standard_output());
    lay_out(text, result, rows_shown(arguments, rows_on_terminal));
  } else if (format == Format::json) {
    write_json(standard_output(), result);
  } else {
    write_junit(standard_output(), result);
  }
  if (result.verdict() == properties::Verdict::inconclusive) {
    return Exit::inconclusive;
  }
  return result.findings > 0 || (result.is_strict && !result.warnings.empty()) ? Exit::violation
                                                                               : Exit::holds;
}

Options options_of_audit() {
  return {{.name = "ledger",
           .value = "LEDGER.csv",
           .help = "Columns job, worker, bid, capacity, allocation, payment; - is standard input",
           .file = FileRole::input,
           .positional = true,
           .required = true},
          mechanism_option(),
          explore_first_option(),
          tasks_option(),
          {.name = "check-capacities",
           .help = "Check capacities against the learner; any option of the learner does so too"},
          {.name = "outcome-delay",
           .value = "JOBS",
           .help = "Capacities may have been set without the outcomes of so many jobs before",
           .fallback = "0"},
          job_numbers_option(),
          time_unit_option(),
          date_order_option(),
          {.name = "payments",
           .value = "KIND",
           .help = "What the payment column holds",
           .fallback = "total",
           .choices = {"total", "per-unit"}},
          strict_option(),
          format_option({Format::junit}),
          report_option(),
          json_file_option(),
          {.name = "max-findings",
           .value = "N",
           .help = "How many to list (default: 20 in text, all in JSON, else 200)"}};
}

Options rounding_options() {
  return {{.name = "payment-tolerance",
           .value = "AMOUNT",
           .help = "0.005 allows for cents; 0 is exact (default: floating-point noise)"},
          {.name = "share-tolerance", .value = "UNITS", .help = "The same for allocations"},
          {.name = "capacity-tolerance",
           .value = "UNITS",
           .help = "For capacities that were rounded after the job was cleared (default 0)"},
          {.name = "bid-tolerance", .value = "PRICE", .help = "The same for bids (default 0)"}};
}

}  // namespace

Command audit_command() {
  return {.name = "audit",
          .summary = "Check the records of past jobs against a rule, a market's laws or a program",
          .examples = {{"Payments that were rounded to cents",
                        "tducb audit ledger.csv --ceiling 100 --payment-tolerance 0.005"},
                       {"Capacities too, and a page for the client",
                        "tducb audit ledger.csv --deadline 40 --report audit.html"},
                       {"A sale, against the program that is said to have run it",
                        "tducb audit sales.csv --market sale --subject \"python3 auction.py\""}},
          .groups = {{"Options", options_of_audit()},
                     market_audit_options(),
                     {"Rounding in the records", rounding_options()},
                     auction_options(),
                     job_options(),
                     csv_options()},
          .run = run_audit};
}

}  // namespace tducb::cli
