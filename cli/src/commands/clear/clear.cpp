#include "commands/clear/clear.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <type_traits>
#include <utility>

#include "commands/clear/fast_clearing.hpp"
#include "commands/clear/history.hpp"
#include "commands/clear/result.hpp"
#include "commands/clear/totals.hpp"
#include "io/interrupt.hpp"
#include "io/output_file.hpp"
#include "ledger/reader.hpp"
#include "nearest_double.hpp"
#include "tables/bid_rules.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

reference::Terms read_terms(const Arguments& arguments) {
  const reference::Auction auction = read_auction(arguments);
  for (const char* name : {"demand", "floor", "ceiling"}) {
    if (const auto cause = out_of_fast_range(exact_number(arguments, name));
        cause && read_engine(arguments) == Engine::fast) {
      arguments.refuse(name, *cause);
    }
  }
  for (const auto& [name, needed] : {std::pair{"append", "history"},
                                     {"job", "history"},
                                     {"job-numbers", "history"},
                                     {"explain", "report"}}) {
    if (arguments.on_command_line(name) && !arguments.given(needed)) {
      arguments.refuse(name, fmt::format("needs --{}", needed));
    }
  }
  if (arguments.flag("append") && arguments.optional_text("history").value_or("-") == "-") {
    arguments.refuse("append", "needs --history with the name of a file");
  }
  return {read_rule(arguments),         auction.demand,       auction.floor, auction.ceiling,
          read_job_settings(arguments), read_tasks(arguments)};
}

Figures<Rational> exact_figures(const reference::Auction& auction, reference::Outcome outcome) {
  Figures<Rational> figures{.shortfall = reference::shortfall(auction),
                            .total_cost = sum_of_products(auction.bids, outcome.allocation),
                            .total_payment = sum_of(outcome.payments)};
  figures.allocation = std::move(outcome.allocation);
  figures.payments = std::move(outcome.payments);
  return figures;
}

Figures<double> rounded(const Figures<Rational>& exact) {
  Figures<double> figures{
      .shortfall = reference::to_double(exact.shortfall, reference::Rounding::up),
      .total_cost = nearest_double(exact.total_cost),
      .total_payment = nearest_double(exact.total_payment)};
  std::ranges::transform(exact.allocation, std::back_inserter(figures.allocation), nearest_double);
  std::ranges::transform(exact.payments, std::back_inserter(figures.payments), nearest_double);
  return figures;
}

/// `known` is the exact outcome, if that has been worked out already.
void settle(ClearResult& result, Engine engine, std::optional<reference::Outcome> known) {
  if (engine == Engine::exact) {
    if (const auto cause = known ? std::nullopt : too_long_for_exact(result.auction)) {
      throw Error(result.inputs.front().name + ": " + *cause + "; use --engine fast or --tasks");
    }
    result.figures = exact_figures(
        result.auction, known ? std::move(*known) : clear_quickly(result.auction, result.rule));
  } else if (result.job && result.job->exploration) {
    result.figures = rounded(exact_figures(result.auction, std::move(*known)));
  } else {
    FastOutcome fast = clear_in_doubles(result.auction, result.rule);
    if (!fast.winners_are_certain) {
      result.notes.emplace_back(
          "rounding the input to doubles may have changed the winners; --engine exact settles it");
    }
    result.figures =
        Figures<double>{std::move(fast.allocation), std::move(fast.payments), fast.totals.shortfall,
                        fast.totals.total_cost, fast.totals.total_payment};
  }
}

void write_rows(LedgerWriter& ledger, const ClearResult& result) {
  const auto exact = []<class Number>(const Number& value) -> Rational {
    if constexpr (std::is_same_v<Number, double>) {
      return reference::parse_number(fmt::to_string(value));
    } else {
      return value;
    }
  };
  const reference::Auction& auction = result.auction;
  for (std::size_t worker = 0; worker < result.workers.size(); ++worker) {
    std::visit(
        [&](const auto& figures) {
          ledger.write<Rational>({*result.job->name, result.workers[worker], auction.bids[worker],
                                  auction.capacities[worker], exact(figures.allocation[worker]),
                                  exact(figures.payments[worker]), auction.demand,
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
  Page page = clear_page(result, explained);
  page.reproduce(arguments, result.inputs);
  write_file(arguments.text("report"), page.html());
}

Exit print_result(const Arguments& arguments, const ClearResult& result) {
  tell_notes(result.notes);
  const Format format = read_format(arguments);
  if (format == Format::text) {
    write_text(standard_output(), result);
  } else {
    (format == Format::json ? write_json : write_csv)(standard_output(), result);
    if (result.falls_short()) {
      tell("note", clear_summary(result));
    }
  }
  return result.falls_short() ? Exit::violation : Exit::holds;
}

Exit run(const Arguments& arguments) {
  const reference::Terms terms = read_terms(arguments);
  const bool with_history = arguments.given("history");
  std::vector<Column> columns(bid_columns().begin(), bid_columns().end());
  columns.insert(columns.end(), ledger_columns.begin(),
                 with_history ? ledger_columns.end() : ledger_columns.begin());
  CsvSettings settings = read_csv_settings(arguments, columns);
  settings.headers_are_shared = with_history;

  Input input(arguments.text("bids"));
  CsvReader csv(input, bid_columns(), settings);
  Bids bids = read_bids(csv, terms, with_history);
  ClearResult result{.rule = terms.rule, .notes = bids.notes, .inputs = {input.fingerprint()}};

  std::optional<LedgerAppender> appender;
  std::optional<ExistingLedger> ledger;
  std::optional<reference::Outcome> known;
  if (arguments.flag("append")) {
    appender.emplace(arguments.text("history"));
  }
  if (with_history) {
    NextJob next =
        clear_next_job(arguments, terms, bids, csv, settings, appender && appender->is_new());
    if (appender && !next.name) {
      arguments.refuse("append", "the ledger's jobs are not numbered; name this one with --job");
    }
    reference::ClearedJob& cleared = next.cleared;
    result.job = {cleared.number, next.name, cleared.exploration, std::move(cleared.indices)};
    result.notes.insert(result.notes.end(), next.notes.begin(), next.notes.end());
    bids.auction = std::move(cleared.auction);
    known = std::move(cleared.outcome);
    ledger = std::move(next.ledger);
    if (ledger) {
      result.inputs.push_back(ledger->fingerprint);
    }
  } else if (terms.tasks) {
    bids.auction = in_whole_tasks(std::move(bids.auction), *terms.tasks);
  }
  if (read_engine(arguments) == Engine::fast) {
    require_fast_range(csv, bids);
  }
  result.workers = std::move(bids.workers);
  result.auction = std::move(bids.auction);
  settle(result, read_engine(arguments), std::move(known));
  stop_if_interrupted();

  if (arguments.given("report")) {
    write_report(arguments, result);
  }
  if (appender) {
    appender->append(ledger, [&](LedgerWriter& writer) { write_rows(writer, result); });
    appender.reset();
    tell("note", "appended job " + *result.job->name + " to " + arguments.text("history"));
  }
  return print_result(arguments, result);
}

Options own_options() {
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
          job_numbers_option()};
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
          .groups = {{"Options", own_options()},
                     auction_options(),
                     {"History", history_options()},
                     job_options(),
                     csv_options()},
          .run = run};
}

}  // namespace tducb::cli
