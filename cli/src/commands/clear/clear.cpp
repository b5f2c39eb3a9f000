#include "commands/clear/clear.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <type_traits>
#include <utility>

#include "commands/clear/history.hpp"
#include "commands/clear/result.hpp"
#include "commands/unused_options.hpp"
#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "ledger/reader.hpp"
#include "tables/bid_rules.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

reference::Terms read_terms(const Arguments& arguments) {
  const reference::Auction auction = read_auction(arguments);
  for (const char* name : {"demand", "floor", "ceiling"}) {
    if (const auto cause =
            properties::detail::out_of_fast_range(CompactNumber(exact_number(arguments, name)));
        cause && read_engine(arguments) == Engine::fast) {
      arguments.refuse(name, *cause);
    }
  }
  for (const auto& [name, needed] : {std::pair{"append", "history"},
                                     {"explore-first", "history"},
                                     {"job", "history"},
                                     {"job-numbers", "history"},
                                     {"history-sheet", "history"},
                                     {"time-unit", "history"},
                                     {"date-order", "history"},
                                     {"explain", "report"}}) {
    if (arguments.on_command_line(name) && !arguments.given(needed)) {
      arguments.refuse(name, fmt::format("needs --{}", needed));
    }
  }
  if (arguments.flag("append") && arguments.optional_text("history").value_or("-") == "-") {
    arguments.refuse("append", "needs --history with the name of a file");
  }
  reference::Terms terms;  // Field by field: see the traps in docs/contributing.md.
  terms.rule = read_rule(arguments);
  terms.demand = auction.demand;
  terms.floor = auction.floor;
  terms.ceiling = auction.ceiling;
  terms.settings = read_job_settings(arguments);
  terms.tasks = read_tasks(arguments);
  terms.explore_first = read_explore_first(arguments, terms.rule);
  return terms;
}

/// An exploration's figures. Its price is the ceiling, so that no bid moves even a last bit.
Figures<double> rounded(const Figures<CompactNumber>& exact, const CompactNumber& ceiling) {
  Figures<double> figures{
      .shortfall = reference::to_double(exact.shortfall.exact(), reference::Rounding::up),
      .total_cost = exact.total_cost.nearest(),
      .total_payment = exact.total_payment.nearest()};
  std::ranges::transform(exact.allocation, std::back_inserter(figures.allocation),
                         &CompactNumber::nearest);
  std::ranges::transform(exact.payments, figures.allocation, std::back_inserter(figures.payments),
                         [&](const CompactNumber& payment, double share) {
                           return properties::detail::at_least_the_price(payment.nearest(), ceiling,
                                                                         share);
                         });
  return figures;
}

Figures<CompactNumber> clear_exactly(const ClearResult& result) {
  if (auto figures = clear_in_integers(result.auction, result.rule)) {
    return std::move(*figures);
  }
  reference::Auction auction = exact(result.auction);
  if (const std::optional<std::string> cause = too_long_for_exact(auction)) {
    throw Error(result.inputs.front().name + ": " + *cause + "; use --engine fast or --tasks");
  }
  reference::Outcome outcome = clear_quickly(auction, result.rule);
  return properties::detail::figures_of(std::move(auction), std::move(outcome));
}

/// `known` are the exact figures, if those have been worked out already.
void settle(ClearResult& result, Engine engine, std::optional<Figures<CompactNumber>> known) {
  if (engine == Engine::exact) {
    result.figures = known ? std::move(*known) : clear_exactly(result);
  } else if (result.job && result.job->exploration) {
    result.figures = rounded(*known, result.auction.ceiling);
  } else {
    properties::detail::FastOutcome fast = clear_in_doubles(result.auction, result.rule);
    if (!fast.winners_are_certain) {
      result.warnings.push_back({"rounded-input",
                                 "rounding the input to doubles may have changed the winners; "
                                 "--engine exact settles it"});
    }
    result.figures = std::move(fast.figures);
  }
}

void write_rows(LedgerWriter& ledger, const ClearResult& result) {
  const auto written = []<class Number>(const Number& value) -> Rational {
    if constexpr (std::is_same_v<Number, double>) {
      return properties::detail::as_written(value).exact();
    } else {
      return value.exact();
    }
  };
  const reference::Auction auction = exact(result.auction);
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    std::visit(
        [&](const auto& figures) {
          ledger.write<Rational>({*result.job->name, result.workers[worker], auction.bids[worker],
                                  auction.capacities[worker], written(figures.allocation[worker]),
                                  written(figures.payments[worker]), auction.demand,
                                  auction.ceiling});
        },
        result.figures);
  }
}

void write_report(const Arguments& arguments, const ClearResult& result) {
  std::optional<std::size_t> explained;
  if (const std::optional<std::string> name = arguments.optional_text("explain")) {
    explained = std::ranges::find(result.workers, name_in_cell(*name)) - result.workers.begin();
    if (explained == result.workers.size()) {
      arguments.refuse("explain", "no worker is named " + in_quotes(*name));
    }
  }
  Page page = clear_page(result);
  lay_out(page, result, explained);
  page.reproduce(arguments, result.inputs);
  write_file(arguments.text("report"), page.html());
}

void print_result(const Arguments& arguments, const ClearResult& result) {
  tell_notes(result.notes);
  const Format format = read_format(arguments);
  if (format != Format::text || !streams_are_joined()) {
    tell_warnings(result.warnings);
  }
  if (format == Format::text) {
    TerminalText text(standard_output());
    lay_out(text, result);
  } else if (format == Format::json) {
    write_json(standard_output(), result);
  } else {
    write_csv(standard_output(), result, read_fractions(arguments));
  }
  if (format != Format::text && result.falls_short()) {
    tell("note", clear_summary(result));
  }
}

/// The ledger changes last of all, so that a run that fails has appended nothing, and can be
/// retried.
void print_and_append(const Arguments& arguments, const ClearResult& result,
                      LedgerAppender& appender, const std::optional<ExistingLedger>& ledger) {
  appender.prepare(ledger, read_fractions(arguments),
                   [&](LedgerWriter& writer) { write_rows(writer, result); });
  std::signal(SIGPIPE, SIG_IGN);
  try {
    print_result(arguments, result);
    standard_output().flush();
  } catch (const Error& error) {
    throw Error(std::string(error.what()) + "; nothing was appended", error.status());
  }
  appender.commit();
  tell("note", "appended job " + *result.job->name + " to " + arguments.text("history"));
}

Warnings unused_options(const Arguments& arguments, const Bids& bids, const CsvReader& csv) {
  UnusedOptions unused(arguments);
  if (bids.has_means) {
    unused.add({"mjct-min", "mjct-max", "mttf-min", "mttf-max", "learner", "delta", "radius-factor",
                "error-probability"},
               "here, since the file gives the means, and nothing is learnt");
    if (!arguments.given("late-probability")) {
      unused.add({"sigma"}, "on given means without --late-probability");
    }
  } else if (!arguments.given("history")) {
    unused.add_group(job_options(), "here, since the file gives the capacities");
  }
  unused.add_other_learners();
  if (read_format(arguments) != Format::csv && !arguments.flag("append")) {
    unused.add({"fractions"}, "without --format csv or --append");
  }
  if (csv.packing() == Packing::workbook && !arguments.given("history")) {
    unused.add({"encoding"}, "on a workbook");
  }
  return unused.warnings();
}

Exit run_clear(const Arguments& arguments) {
  const reference::Terms terms = read_terms(arguments);
  const bool with_history = arguments.given("history");
  std::vector<Column> columns(bid_columns().begin(), bid_columns().end());
  columns.insert(columns.end(), ledger_columns.begin(),
                 with_history ? ledger_columns.end() : ledger_columns.begin());
  CsvSettings settings = read_csv_settings(arguments, columns);
  settings.headers_are_shared = with_history;

  Input input(arguments.text("bids"));
  CsvReader csv(input, bid_columns(), settings);
  Bids bids =
      read_bids(csv, terms, with_history ? CapacitySource::history : CapacitySource::this_file);
  ClearResult result{.rule = terms.rule,
                     .explore_first = terms.explore_first,
                     .notes = bids.notes,
                     .inputs = {input.fingerprint()},
                     .warnings = bids.warnings};

  append(result.warnings, unused_options(arguments, bids, csv));

  std::optional<LedgerAppender> appender;
  std::optional<ExistingLedger> ledger;
  std::optional<Figures<CompactNumber>> known;
  if (arguments.flag("append")) {
    appender.emplace(arguments.text("history"));
  }
  if (with_history) {
    NextJob next = appender && appender->is_new()
                       ? clear_first_job(arguments, terms, bids, csv, settings)
                       : clear_next_job(arguments, terms, bids, csv, settings);
    if (appender && !next.name) {
      arguments.refuse("append", "the ledger's jobs are not numbered; name this one with --job");
    }
    reference::ClearedJob& cleared = next.cleared;
    result.job = {cleared.number, next.name, cleared.exploration, std::move(cleared.indices)};
    result.notes.insert(result.notes.end(), next.notes.begin(), next.notes.end());
    append(result.warnings, next.warnings);
    bids.auction = properties::detail::compact(cleared.auction);
    known = properties::detail::figures_of(std::move(cleared.auction), std::move(cleared.outcome));
    ledger = std::move(next.ledger);
    if (ledger) {
      result.inputs.push_back(ledger->fingerprint);
    }
  } else if (terms.tasks) {
    const Rational task = terms.demand / Rational(*terms.tasks);
    for (CompactNumber& capacity : bids.auction.capacities) {
      capacity = CompactNumber(
          reference::round_to_multiple(capacity.exact(), task, reference::Rounding::down));
    }
  }
  if (read_engine(arguments) == Engine::fast) {
    require_fast_range(csv, bids);
  }
  result.workers = std::move(bids.workers);
  result.auction = std::move(bids.auction);
  bids = {};
  settle(result, read_engine(arguments), std::move(known));
  stop_if_interrupted();

  if (arguments.given("report")) {
    write_report(arguments, result);
  }
  const bool is_too_doubtful = arguments.flag("strict") && !result.warnings.empty();
  if (appender && !is_too_doubtful) {
    print_and_append(arguments, result, *appender, ledger);
  } else {
    print_result(arguments, result);
  }
  if (appender && is_too_doubtful) {
    tell("note", "nothing was appended, because of --strict");
  }
  return result.falls_short() || is_too_doubtful ? Exit::violation : Exit::holds;
}

Options options_of_clear() {
  return {{.name = "bids",
           .value = "BIDS.csv",
           .help = "Columns worker and bid, with capacity, or mjct and mttf; - is standard input",
           .file = FileRole::input,
           .positional = true,
           .required = true},
          mechanism_option(),
          engine_option(Engine::exact),
          tasks_option(),
          format_option({Format::csv}),
          fractions_option(),
          strict_option(),
          report_option(),
          {.name = "explain",
           .value = "WORKER",
           .help = "Whose utility the report draws (default: the dearest winner)"}};
}

Options history_options() {
  return {{.name = "history",
           .value = "LEDGER.csv",
           .help = "Learn the capacities from the tasks of past jobs",
           .file = FileRole::input},
          {.name = "append", .help = "Add this job's rows to the ledger, or start the ledger"},
          {.name = "job", .value = "NAME", .help = "This job's name (default: the next number)"},
          explore_first_option(),
          job_numbers_option(),
          time_unit_option(),
          date_order_option(),
          {.name = "history-sheet",
           .value = "NAME",
           .help = "The ledger's sheet, if the bids are in a workbook too"}};
}

}  // namespace

Command clear_command() {
  return {.name = "clear",
          .summary = "Allocate and pay one job",
          .examples = {{"Buy one unit, at no more than 100", "tducb clear bids.csv --ceiling 100"},
                       {"A spreadsheet with its own headers, and a page for the client",
                        "tducb clear offers.csv --demand 500 --ceiling 2000 --column "
                        "bid=\"Price EUR\" --report job.html"},
                       {"Learn the capacities from past jobs, and record this one",
                        "tducb clear bids.csv --ceiling 100 --history ledger.csv --append"}},
          .groups = {{"Options", options_of_clear()},
                     auction_options(),
                     {"History", history_options()},
                     job_options(),
                     csv_options()},
          .run = run_clear};
}

}  // namespace tducb::cli
