#include "commands/clear/history.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "commands/clear/room_to_append.hpp"
#include "commands/shared_options.hpp"
#include "io/limits.hpp"
#include "ledger/promise_watch.hpp"
#include "ledger/range_warnings.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::detail::Arithmetic;
using properties::detail::CompactJob;
using properties::detail::TaskHistory;

void require_possible_tasks(const LedgerJob& job, const CsvReader& csv) {
  const CompactJob& record = job.record;
  const CompactNumber& demand = record.auction.demand;
  for (std::size_t place = 0; place < job.lines.size(); ++place) {
    const CompactNumber& share = record.allocation[place];
    require_not_negative(csv, job.lines[place], ledger_column::allocation, share);
    if (share > demand &&
        share.exact() > demand.exact() * (1 + properties::floating_point_noise())) {
      csv.refuse_at(
          job.lines[place], ledger_column::allocation,
          fmt::format("{} is more than the job's demand of {}", readable(share), readable(demand)));
    }
    if (const auto& task = record.tasks[place];
        task && share.is_zero() && !task->duration.is_zero()) {
      csv.refuse_at(job.lines[place], ledger_column::duration,
                    in_quotes(job.workers[place]) + " has a duration, but no share of this job");
    }
  }
}

/// The bidders whose ids are `known` or more are new to the ledger.
void tell_of_newcomers(const Roster& roster, std::size_t known, NextJob& next) {
  std::size_t explained = 0;
  for (const auto& [earlier, later] : roster.doubts()) {
    if (later >= known && earlier < known) {
      ++explained;
      next.warnings.push_back(
          {.kind = "no-history",
           .message = fmt::format("{1} has no history, but {0} has: {0} and {1} are learnt about "
                                  "as two workers; if they are one, write the name one way",
                                  in_quotes(roster.name(earlier)), in_quotes(roster.name(later))),
           .worker = roster.name(later)});
    }
  }
  const std::size_t newcomers = roster.size() - known;
  if (known == 0 || newcomers == explained) {
    return;
  }
  if (newcomers == next.cleared.indices.size()) {
    next.warnings.push_back(
        {.kind = "no-history",
         .message = fmt::format(
             "no bidder has a history: the bids have names such as {}, and the ledger such as {}",
             in_quotes(roster.name(known)), in_quotes(roster.name(0))),
         .worker = roster.name(known)});
  } else {
    next.notes.push_back(fmt::format("no history for {}, such as {}", counted(newcomers, "bidder"),
                                     in_quotes(roster.name(known))));
  }
}

std::optional<std::string> given_job_name(const Arguments& arguments) {
  if (!arguments.given("job")) {
    return std::nullopt;
  }
  std::string name = name_in_cell(trimmed(arguments.text("job")));
  if (name.empty() || name.size() > max_name_bytes || harmless(name) != name) {
    arguments.refuse("job", in_quotes(name) + " cannot be the name of a job");
  }
  return name;
}

/// A ledger whose jobs are all numbered is read in their order, so a new one must be the highest.
std::optional<std::string> next_name(const Arguments& arguments,
                                     const std::optional<std::string>& last_number) {
  std::optional<std::string> given = given_job_name(arguments);
  if (!last_number) {
    return given;
  }
  const Rational last = reference::parse_number(*last_number);
  if (!given) {
    return reference::to_string(last + 1);
  }
  if (const auto digits = whole_number_in(*given);
      digits && last > 0 && reference::parse_number(*digits) <= last) {
    arguments.refuse("job", "the ledger has already reached job " + *last_number);
  }
  return given;
}

void require_mapped_headers(const Arguments& arguments, const CsvSettings& settings,
                            const CsvReader& bids, const CsvReader* ledger) {
  const auto require = [&](std::string_view option, const std::string& heading) {
    if (!bids.header().has(heading) && (ledger == nullptr || !ledger->header().has(heading))) {
      arguments.refuse(option, "no file has a column named " + in_quotes(heading));
    }
  };
  for (const auto& [name, heading] : settings.headers) {
    require("column", heading);
  }
  for (const RowFilter& filter : settings.filters) {
    if (!settings.headers.contains(lower_case(filter.heading))) {
      require("where", filter.heading);
    }
  }
  const bool is_workbook = ledger != nullptr && ledger->packing() == Packing::workbook;
  if (settings.sheet && bids.packing() != Packing::workbook &&
      (!is_workbook || arguments.given("history-sheet"))) {
    arguments.refuse("sheet", "the bids are no workbook");
  }
  if (arguments.given("history-sheet") && !is_workbook) {
    arguments.refuse("history-sheet", "the history is no workbook");
  }
}

LedgerSettings history_settings(const Arguments& arguments, const reference::Terms& terms,
                                CsvSettings csv, const CsvReader& bids) {
  if (arguments.given("history-sheet") || bids.packing() == Packing::workbook) {
    csv.sheet = arguments.optional_text("history-sheet");
  }
  // --where job=7 picks the job to clear from the bids. All jobs before it are still its history.
  std::erase_if(csv.filters, [&](const RowFilter& filter) {
    const auto mapped = csv.headers.find("job");
    const bool is_job =
        same_but_for_case(filter.heading, "job") ||
        (mapped != csv.headers.end() && same_but_for_case(filter.heading, mapped->second));
    return is_job && bids.header().has(filter.heading);
  });
  return {.csv = std::move(csv),
          .demand = terms.demand,
          .check_bids = false,
          .task_fraction = 1 / Rational(terms.tasks.value_or(1)),
          .with_history = true,
          .with_tasks = true,
          .promised = properties::detail::promises_of(terms.settings),
          .numbers = read_job_numbers(arguments, terms.rule),
          .time_unit = read_time_unit(arguments),
          .date_order = read_date_order(arguments)};
}

/// Where a ledger ends.
struct Past {
  std::uint64_t next_number = 1;
  std::optional<std::string> last_name = "0";  ///< Nothing unless all jobs are named by numbers.
};

Past learn_from(LedgerReader& ledger, const Arguments& arguments, const reference::Terms& terms,
                TaskHistory& history, PromiseWatch& promises) {
  const std::optional<std::string> given = given_job_name(arguments);
  const bool appends = arguments.flag("append");
  Past past;
  RoomToAppend room;
  for (LedgerJob job; ledger.next(job); past.next_number = job.record.number + 1) {
    if (job.name == given) {
      arguments.refuse("job", fmt::format("{} is already in the ledger, on line {}",
                                          in_quotes(job.name), job.lines.front()));
    }
    require_possible_tasks(job, ledger.csv());
    history.learn(job.record, job.record.allocation);
    promises.add(job);
    past.last_name = past.last_name ? whole_number_in(job.name) : std::nullopt;
    if (appends) {
      room.add(job);
    }
  }
  if (appends) {
    room.require(arguments, terms, ledger.csv());
  }
  return past;
}

void clear_after(const Past& past, const Arguments& arguments, const Bids& bids, Roster& roster,
                 TaskHistory& history, NextJob& next) {
  next.name = next_name(arguments, past.last_name);
  if (arguments.optional_text("job-numbers") == "name" &&
      next.name != std::to_string(past.next_number)) {
    arguments.refuse("job",
                     fmt::format("with --job-numbers name, the next job is {}", past.next_number));
  }
  const std::size_t known = roster.size();
  std::vector<reference::Bid> offers;
  for (const reference::WorkerId worker : roster.enrol(bids.workers)) {
    offers.push_back({worker, bids.auction.bids[offers.size()].exact()});
  }
  next.cleared = history.clear(past.next_number, offers);
  tell_of_newcomers(roster, known, next);
}

}  // namespace

NextJob clear_first_job(const Arguments& arguments, const reference::Terms& terms, const Bids& bids,
                        const CsvReader& bids_csv, const CsvSettings& settings) {
  require_mapped_headers(arguments, settings, bids_csv, nullptr);
  TaskHistory history(terms, read_learner(arguments), Arithmetic::exact);
  Roster roster;
  NextJob next;
  clear_after({}, arguments, bids, roster, history, next);
  return next;
}

NextJob clear_next_job(const Arguments& arguments, const reference::Terms& terms, const Bids& bids,
                       const CsvReader& bids_csv, const CsvSettings& settings) {
  NextJob next;
  Input input(arguments.text("history"));
  read_ledger(input, history_settings(arguments, terms, settings, bids_csv),
              [&](LedgerReader& ledger, Arithmetic arithmetic) {
                require_mapped_headers(arguments, settings, bids_csv, &ledger.csv());
                TaskHistory history(terms, read_learner(arguments), arithmetic);
                PromiseWatch promises(ledger);
                const Past past = learn_from(ledger, arguments, terms, history, promises);
                next.ledger = {ledger.layout(), input.fingerprint()};
                next.notes = ledger.notes();
                next.warnings = ledger.warnings();
                append(next.warnings, promises.warnings());
                append(next.warnings,
                       range_warnings(history, terms.settings, ledger, SlowWorkers::start_afresh));
                if (arguments.flag("append") && !ledger.csv().has(ledger_column::ceiling)) {
                  next.notes.push_back(
                      fmt::format("{}: it has no ceiling column, so its audit needs --ceiling {}",
                                  input.name(), exact_text(terms.ceiling)));
                }
                clear_after(past, arguments, bids, ledger.roster(), history, next);
              });
  return next;
}

}  // namespace tducb::cli
