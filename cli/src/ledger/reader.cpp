#include "ledger/reader.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "tables/bid_rules.hpp"
#include "text.hpp"

namespace tducb::cli {

using reference::Rational;
using reference::to_readable;
namespace column = ledger_column;

Option job_numbers_option() {
  return {.name = "job-numbers",
          .value = "SOURCE",
          .help = "For a ledger whose jobs are not named 1, 2, 3, ...: what counts as their number",
          .choices = {"position", "name"}};
}

JobNumbers read_job_numbers(const Arguments& arguments, reference::Rule rule) {
  if (arguments.given("job-numbers")) {
    return arguments.text("job-numbers") == "name" ? JobNumbers::name : JobNumbers::position;
  }
  return rule == reference::Rule::td_ucb_separated ? JobNumbers::position_or_refuse
                                                   : JobNumbers::position_or_note;
}

LedgerReader::LedgerReader(Input& input, LedgerSettings settings)
    : input_(input),
      settings_(std::move(settings)),
      rows_(input, settings_.csv, settings_.with_tasks),
      has_row_(rows_.next(row_)) {}

Rational LedgerReader::number(std::size_t column) const {
  return csv().value_of(row_.cells[column], row_.line, column);
}

void LedgerReader::read_term(Term& term, std::size_t column) {
  const std::string& text = row_.cells[column];
  if (text.empty()) {
    return;
  }
  if (text != term.text) {
    Rational value = number(column);
    if (value.sign() <= 0) {
      csv().refuse_at(row_.line, column, to_readable(value) + " must be above 0");
    }
    if (term.line != 0 && value != term.value) {
      csv().refuse_at(
          row_.line, column,
          fmt::format("{} differs from the same job's {} on line {}", text, term.text, term.line));
    }
    term.value = std::move(value);
    term.text = text;
  }
  term.line = term.line == 0 ? row_.line : term.line;
}

std::optional<properties::RecordedJob::Task> LedgerReader::read_task() const {
  const bool failed = !row_.cells[column::failed_at].empty();
  if (row_.cells[column::duration].empty()) {
    if (failed) {
      csv().refuse_at(row_.line, column::failed_at, "a task that failed needs a duration too");
    }
    return std::nullopt;
  }
  properties::RecordedJob::Task task{number(column::duration)};
  require_not_negative(csv(), row_.line, column::duration, task.duration);
  if (failed) {
    task.failed_at = number(column::failed_at);
    require_not_negative(csv(), row_.line, column::failed_at, *task.failed_at);
    if (*task.failed_at > task.duration) {
      csv().refuse_at(row_.line, column::failed_at,
                      fmt::format("{} is after the task's end at {}", to_readable(*task.failed_at),
                                  to_readable(task.duration)));
    }
  }
  return task;
}

void LedgerReader::add_row(LedgerJob& job) {
  require_room(csv(), row_.line, job.workers.size());
  properties::RecordedJob& record = job.record;
  job.workers.push_back(row_.cells[column::worker]);
  job.lines.push_back(row_.line);
  record.auction.bids.push_back(number(column::bid));
  record.auction.capacities.push_back(number(column::capacity));
  require_not_negative(csv(), row_.line, column::capacity, record.auction.capacities.back());
  record.outcome.allocation.push_back(number(column::allocation));
  record.outcome.payments.push_back(number(column::payment));
  read_term(demand_, column::demand);
  read_term(ceiling_, column::ceiling);
  if (settings_.with_tasks) {
    record.tasks.push_back(read_task());
    unobserved_tasks_ +=
        !record.tasks.back() && record.outcome.allocation.back().sign() > 0 ? 1 : 0;
  }
}

void LedgerReader::settle_terms(LedgerJob& job) {
  const auto settle = [](Term& term, const std::optional<Rational>& option, Rational& value) {
    if (term.line != 0) {
      term.overrode_option = term.overrode_option || (option && *option != term.value);
      value = term.value;
    } else {
      value = option.value_or(1);
    }
  };
  reference::Auction& auction = job.record.auction;
  settle(demand_, settings_.demand, auction.demand);
  settle(ceiling_, settings_.ceiling, auction.ceiling);
  auction.floor = settings_.floor;
  if (!settings_.check_bids) {
    return;
  }
  if (ceiling_.line == 0 && !settings_.ceiling) {
    csv().refuse_at(job.lines.front(), column::ceiling,
                    "job " + in_quotes(job.name) + " has no ceiling; give --ceiling");
  }
  for (std::size_t place = 0; place < job.lines.size(); ++place) {
    require_bid_in_range(csv(), job.lines[place], column::bid, auction.bids[place], auction);
  }
}

void LedgerReader::number_job(LedgerJob& job) {
  job.record.number = ++jobs_;
  if (!settings_.with_history || settings_.numbers == JobNumbers::position) {
    return;
  }
  const std::optional<std::string_view> digits = whole_number_in(job.name);
  std::uint64_t named = 0;
  if (digits) {
    std::from_chars(digits->data(), digits->data() + digits->size(), named);
  }
  if (settings_.numbers == JobNumbers::name) {
    if (named == 0 || named >= reference::job_limit - 1) {
      csv().refuse_at(job.lines.front(), column::job,
                      in_quotes(job.name) + " is not a job number, which --job-numbers name needs");
    }
    job.record.number = named;
  } else if (digits && named != jobs_ && !renumbering_) {
    renumbering_ = fmt::format(
        "job {} is number {} by its position; --job-numbers position or --job-numbers name says "
        "which counts",
        in_quotes(job.name), jobs_);
    if (settings_.numbers == JobNumbers::position_or_refuse) {
      csv().refuse_at(job.lines.front(), column::job, *renumbering_);
    }
  }
}

bool LedgerReader::next(LedgerJob& job) {
  if (!has_row_) {
    return false;
  }
  job.name = row_.cells[column::job];
  properties::RecordedJob& record = job.record;
  const auto clear = [](auto&... vectors) { (vectors.clear(), ...); };
  clear(job.workers, job.lines, record.auction.bids, record.auction.capacities,
        record.outcome.allocation, record.outcome.payments, record.tasks);
  demand_.line = ceiling_.line = 0;
  do {
    add_row(job);
    has_row_ = rows_.next(row_);
  } while (has_row_ && row_.cells[column::job] == job.name);
  if (const auto digits = whole_number_in(job.name);
      has_row_ && digits && digits == whole_number_in(row_.cells[column::job])) {
    csv().refuse_at(
        row_.line, column::job,
        fmt::format("{} is written {} on line {}; write a job's name one way",
                    in_quotes(row_.cells[column::job]), in_quotes(job.name), job.lines.front()));
  }
  require_distinct(csv(), column::worker, job.workers, job.lines);
  settle_terms(job);
  number_job(job);
  if (settings_.with_history) {
    record.workers = roster_.enrol(job.workers);
  }
  if (jobs_ % 16 == 0 && progress_.due()) {
    progress_.show(counted(jobs_, "job"), rows_.fraction_read());
  }
  return true;
}

std::vector<std::string> LedgerReader::notes() const {
  std::vector<std::string> notes = csv().notes();
  const auto note = [&](bool applies, const std::string& text) {
    if (applies) {
      notes.push_back(input_.name() + ": " + text);
    }
  };
  note(settings_.check_bids && demand_.overrode_option,
       "its demand column differs from --demand, and the column is used");
  note(settings_.check_bids && ceiling_.overrode_option,
       "its ceiling column differs from --ceiling, and the column is used");
  note(settings_.with_history && rows_.doubt_about_order(), rows_.doubt_about_order().value_or(""));
  note(roster_.doubt().has_value(), roster_.doubt().value_or(""));
  note(renumbering_.has_value(), renumbering_.value_or(""));
  if (settings_.with_tasks) {
    const bool timed = csv().has(column::duration);
    note(!timed, "it has no duration column, so nothing can be learnt from it");
    note(timed && !csv().has(column::failed_at),
         "it has no failed_at column, so no task is taken to have failed");
    note(timed && unobserved_tasks_ > 0,
         "nothing is learnt from " + counted(unobserved_tasks_, "task") + " with no duration");
  }
  return notes;
}

LedgerLayout LedgerReader::layout() const {
  LedgerLayout layout{csv().dialect()};
  layout.fields.resize(csv().fields_per_row());
  for (std::size_t column = 0; column < ledger_columns.size(); ++column) {
    if (const std::optional<std::size_t> field = csv().header().fields[column]) {
      layout.fields[*field] = column;
    }
  }
  return layout;
}

}  // namespace tducb::cli
