#include "ledger/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "status.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {

namespace column = ledger_column;

LedgerReader::LedgerReader(Input& input, LedgerSettings settings)
    : settings_(std::move(settings)),
      rows_(input, settings_),
      has_row_(rows_.next(row_)),
      roster_(settings_.with_history ? Roster() : Roster(most_workers_told_apart)),
      defaults_{CompactNumber(settings_.demand.value_or(1)), CompactNumber(settings_.floor),
                CompactNumber(settings_.ceiling.value_or(1))} {}

/// Any row of a job may state its demand or its ceiling.
void LedgerReader::take_term(const std::optional<CompactNumber>& stated, std::size_t column,
                             CompactNumber& value, std::uint64_t& line) const {
  if (!stated || (line != 0 && *stated == value)) {
    return;
  }
  if (stated->sign() <= 0) {
    csv().refuse_at(row_.line, column, readable(*stated) + " must be above 0");
  }
  if (line != 0) {
    csv().refuse_at(row_.line, column,
                    fmt::format("{} differs from the same job's {} on line {}",
                                exact_text(stated->exact()), exact_text(value.exact()), line));
  }
  value = *stated;
  line = row_.line;
}

void LedgerReader::add_row(LedgerJob& job) {
  require_room(csv(), row_.line, job.workers.size(), column::job);
  require_not_negative(csv(), row_.line, column::capacity, row_.capacity);
  properties::detail::CompactJob& record = job.record;
  take_term(row_.demand, column::demand, record.auction.demand, job.demand_line);
  take_term(row_.ceiling, column::ceiling, record.auction.ceiling, job.ceiling_line);
  if (settings_.with_tasks) {
    unobserved_tasks_ +=
        !row_.task && (row_.allocation.sign() > 0 || !csv().has(column::allocation)) ? 1 : 0;
    if (csv().has(column::failed)) {
      bare_failures_ += row_.task && row_.bare_failure.value_or(false) ? 1 : 0;
      record.bare_failures.push_back(row_.bare_failure);
    }
    record.tasks.push_back(std::move(row_.task));
  }
  job.workers.push_back(row_.worker.empty() ? std::to_string(job.workers.size() + 1)
                                            : std::move(row_.worker));
  job.lines.push_back(row_.line);
  job.timings.push_back(row_.timing);
  record.auction.bids.push_back(std::move(row_.bid));
  record.auction.capacities.push_back(std::move(row_.capacity));
  record.allocation.push_back(std::move(row_.allocation));
  record.payments.push_back(std::move(row_.payment));
}

void LedgerReader::settle_terms(LedgerJob& job) {
  CompactAuction& auction = job.record.auction;
  if (job.demand_line == 0) {
    auction.demand = defaults_.demand;
  }
  if (job.ceiling_line == 0) {
    auction.ceiling = defaults_.ceiling;
  }
  auction.floor = defaults_.floor;
  if (!csv().has(column::allocation)) {
    std::ranges::fill(job.record.allocation,
                      CompactNumber(auction.demand.exact() * settings_.task_fraction));
  }
  if (!settings_.check_bids) {
    return;
  }
  if (job.ceiling_line == 0 && !settings_.ceiling) {
    csv().refuse_at(job.lines.front(), column::ceiling,
                    "job " + in_quotes(job.name) + " has no ceiling; give --ceiling" +
                        std::string(settings_.advice));
  }
  for (std::size_t place = 0; place < job.lines.size(); ++place) {
    require_bid_in_range(csv(), job.lines[place], column::bid, auction.bids[place], auction,
                         settings_.advice);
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
  job.name = row_.job;
  properties::detail::CompactJob& record = job.record;
  const auto clear = [](auto&... vectors) { (vectors.clear(), ...); };
  clear(job.workers, job.lines, job.timings, record.auction.bids, record.auction.capacities,
        record.allocation, record.payments, record.tasks, record.bare_failures);
  job.demand_line = job.ceiling_line = 0;
  is_amid_rows_ = true;
  do {
    add_row(job);
    has_row_ = rows_.next(row_);
  } while (has_row_ && row_.job == job.name);
  is_amid_rows_ = false;
  if (const auto digits = whole_number_in(job.name);
      has_row_ && digits && digits == whole_number_in(row_.job)) {
    csv().refuse_at(row_.line, column::job,
                    fmt::format("{} is written {} on line {}; write a job's name one way",
                                in_quotes(row_.job), in_quotes(job.name), job.lines.front()));
  }
  // Most ledgers have the same bidders from job to job.
  if (job.workers != last_workers_) {
    require_distinct(csv(), column::worker, job.workers, job.lines, settings_.advice);
    last_workers_ = job.workers;
    last_ids_ = roster_.enrol(job.workers);
  }
  record.workers = last_ids_;
  settle_terms(job);
  number_job(job);
  if (jobs_ % 16 == 0 && progress_.due()) {
    progress_.show(counted(jobs_, "job"), rows_.fraction_read());
  }
  return true;
}

std::vector<std::string> LedgerReader::notes() const {
  std::vector<std::string> notes = csv().notes();
  const auto note = [&](bool applies, const std::string& text) {
    if (applies) {
      notes.push_back(csv().file_name() + ": " + text);
    }
  };
  note(settings_.with_history && rows_.doubt_about_order(), rows_.doubt_about_order().value_or(""));
  note(!csv().has(column::job),
       settings_.check_bids ? "it has no job column, so all rows are taken as one job"
                            : "it has no job column, so each row is taken as a job of its own");
  note(!csv().has(column::worker),
       "it has no worker column, so the workers are numbered by row within each job; --column "
       "worker=HEADER reads their names");
  note(!csv().has(column::allocation),
       settings_.task_fraction == 1
           ? "it has no allocation column, so each task is taken as a whole job; with --tasks K, "
             "it is one of K"
           : "it has no allocation column, so each task is taken as " +
                 reference::to_string(settings_.task_fraction) + " of a job");
  note(renumbering_.has_value(), renumbering_.value_or(""));
  note(rows_.times().note().has_value(), rows_.times().note().value_or(""));
  if (!relies_on_times()) {
    for (const Warning& doubt : rows_.times().warnings(csv())) {
      notes.push_back(doubt.message);  // Neither a capacity nor a verdict rests on these times.
    }
  } else if (learns() && has_times(csv())) {
    note(!has_failures(csv()),
         "it has no failed_at column, so no task is taken to have failed; a column failed, of yes "
         "or no, serves too");
    note(bare_failures_ > 0,
         "it gives no time for " + counted(bare_failures_, "failure") +
             ", so the learner takes the start of the task; one that knew the times might rightly "
             "allow other capacities");
    note(unobserved_tasks_ > 0,
         "nothing is learnt from " + counted(unobserved_tasks_, "task") + " with no duration");
  }
  return notes;
}

Warnings LedgerReader::warnings() const {
  Warnings warnings = csv().warnings();
  append(warnings, rows_.warnings());
  append(warnings, rows_.deadlines().warnings());
  if (relies_on_times()) {
    append(warnings, rows_.times().warnings(csv()));
  }
  if (settings_.check_bids && !csv().has(column::capacity)) {
    warnings.push_back({"no-capacities",
                        csv().file_name() + ": there is no capacity column, so each offer is taken "
                                            "as one unit; --column capacity=HEADER reads another"});
  }
  if (learns() && !has_times(csv()) && !(settings_.check_bids && has_outcomes(csv()))) {
    warnings.push_back({"unread-times", csv().file_name() +
                                            ": it has no duration column, nor a start and an end, "
                                            "so nothing can be learnt from it"});
  }
  append(warnings, roster_.warnings(csv().file_name(), learns() ? "learnt about" : "audited"));
  return warnings;
}

LedgerLayout LedgerReader::layout() const {
  LedgerLayout layout{csv().dialect()};
  layout.fields.resize(csv().fields_per_row());
  for (std::size_t column = 0; column < column::start; ++column) {
    if (const std::optional<std::size_t> field = csv().header().fields[column]) {
      layout.fields[*field] = column;
    }
  }
  return layout;
}

void read_ledger(Input& input, LedgerSettings settings,
                 const std::function<void(LedgerReader&, properties::detail::Arithmetic)>& use) {
  using properties::detail::Arithmetic;
  settings.presumes_order = true;
  for (Arithmetic arithmetic = Arithmetic::quick;;) {
    LedgerReader ledger(input, settings);
    try {
      return use(ledger, arithmetic);
    } catch (const OutOfOrder&) {
      settings.presumes_order = false;
    } catch (const properties::detail::Undecided&) {
      arithmetic = Arithmetic::exact;
    } catch (const Error& error) {
      // A job can seem at fault only because its other rows are yet to come.
      if (!std::exchange(settings.presumes_order, false) || ledger.is_amid_rows() ||
          error.status() != Exit::bad_input) {
        throw;
      }
    }
  }
}

}  // namespace tducb::cli
