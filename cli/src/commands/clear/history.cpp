#include "commands/clear/history.hpp"

#include <fmt/core.h>

#include "commands/shared_options.hpp"
#include "ledger/reader.hpp"
#include "tables/bid_rules.hpp"
#include "tables/limits.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

void learn(const LedgerJob& job, const CsvReader& csv, reference::Rule rule,
           reference::Learner& learner) {
  const properties::RecordedJob& record = job.record;
  const bool teaches = reference::learns_from(rule, record.number);
  for (std::size_t place = 0; place < job.lines.size(); ++place) {
    const Rational& share = record.outcome.allocation[place];
    require_not_negative(csv, job.lines[place], ledger_column::allocation, share);
    if (share > record.auction.demand * (1 + properties::floating_point_noise())) {
      csv.refuse_at(
          job.lines[place], ledger_column::allocation,
          fmt::format("{} is more than the job's demand of {}", reference::to_readable(share),
                      reference::to_readable(record.auction.demand)));
    }
    const auto& task = record.tasks[place];
    if (task && share.is_zero() && !task->duration.is_zero()) {
      csv.refuse_at(job.lines[place], ledger_column::duration,
                    in_quotes(job.workers[place]) + " has a duration, but no share of this job");
    }
    if (task && !share.is_zero() && teaches) {
      learner.observe(record.workers[place],
                      {share / record.auction.demand, task->duration, task->failed_at});
    }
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
  for (const auto& [name, heading] : settings.headers) {
    if (!bids.header().has(heading) && (ledger == nullptr || !ledger->header().has(heading))) {
      arguments.refuse("column", "no file has a column named " + in_quotes(heading));
    }
  }
}

}  // namespace

NextJob clear_next_job(const Arguments& arguments, const reference::Terms& terms, const Bids& bids,
                       const CsvReader& bids_csv, const CsvSettings& settings, bool is_new) {
  const auto learner = reference::make_learner(read_learner(arguments), terms.settings);
  NextJob next;
  Roster roster;
  std::uint64_t number = 1;
  std::optional<std::string> last_number = "0";
  if (is_new) {
    require_mapped_headers(arguments, settings, bids_csv, nullptr);
  } else {
    Input input(arguments.text("history"));
    LedgerReader ledger(input, {.csv = settings,
                                .demand = terms.demand,
                                .check_bids = false,
                                .with_history = true,
                                .with_tasks = true,
                                .numbers = read_job_numbers(arguments, terms.rule)});
    require_mapped_headers(arguments, settings, bids_csv, &ledger.csv());
    const std::optional<std::string> given = given_job_name(arguments);
    for (LedgerJob job; ledger.next(job); number = job.record.number + 1) {
      if (job.name == given) {
        arguments.refuse("job", fmt::format("{} is already in the ledger, on line {}",
                                            in_quotes(job.name), job.lines.front()));
      }
      learn(job, ledger.csv(), terms.rule, *learner);
      last_number = last_number ? whole_number_in(job.name) : std::nullopt;
    }
    if (arguments.flag("append") && ledger.csv().has_footer()) {
      arguments.refuse(
          "append",
          "rows cannot be added below the ledger's last line, which is not data; delete it");
    }
    next.ledger = {ledger.layout(), input.fingerprint()};
    next.notes = ledger.notes();
    roster = std::move(ledger.roster());
  }
  next.name = next_name(arguments, last_number);
  if (arguments.optional_text("job-numbers") == "name" && next.name != std::to_string(number)) {
    arguments.refuse("job", fmt::format("with --job-numbers name, the next job is {}", number));
  }
  const bool doubted = roster.doubt().has_value();
  std::vector<reference::Bid> offers;
  for (const reference::WorkerId worker : roster.enrol(bids.workers)) {
    offers.push_back({worker, bids.auction.bids[offers.size()]});
  }
  if (roster.doubt() && !doubted) {
    next.notes.push_back(*roster.doubt());
  }
  next.cleared = reference::clear_job(terms, *learner, number, offers);
  return next;
}

}  // namespace tducb::cli
