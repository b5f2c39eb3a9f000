#include "ledger/completeness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t jobs_remembered = 25'000;
constexpr std::ptrdiff_t most_copies = 3;  // Beyond that, a job is a standing one.
constexpr std::size_t most_repeats_listed = 100;

std::uint64_t mixed(std::uint64_t hash, std::uint64_t more) {
  hash = (hash + more + 1) * 0x9e3779b97f4a7c15U;
  return hash ^ (hash >> 29U);
}

std::uint64_t bits_of(const CompactNumber& value) {
  return std::bit_cast<std::uint64_t>(value.roughly());
}

}  // namespace

void MissingJobs::add(const LedgerJob& job) {
  if (!is_numbered_) {
    return;
  }
  std::string_view name = job.name;
  name.remove_suffix(name.ends_with(".0") ? 2 : 0);
  const std::string_view prefix(name.begin(), std::ranges::find_if(name, is_digit));
  std::uint64_t number = 0;
  const auto read = std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
  // Larger numbers are dates or times, such as 20240131, and those have gaps.
  constexpr std::uint64_t least_date = 10'000'000;
  is_numbered_ = read.ec == std::errc{} && read.ptr == name.data() + name.size() &&
                 number < least_date && (jobs_ == 0 || prefix == prefix_);
  if (jobs_++ == 0) {
    prefix_ = prefix;
    least_ = greatest_ = number;
  }
  if (number < greatest_) {
    job_after_gap_.reset();
    first_gap_ = "";
  } else if (number > greatest_ + 1 && greatest_ - least_ + 2 == jobs_) {
    job_after_gap_ = job.name;
    first_gap_ = fmt::format("; the first gap is before job {}, on line {}", in_quotes(job.name),
                             job.lines.front());
  }
  least_ = std::min(least_, number);
  greatest_ = std::max(greatest_, number);
}

Warnings MissingJobs::warnings() const {
  if (!is_numbered_ || greatest_ - least_ < jobs_ || jobs_ == 0) {
    return {};
  }
  return {{"missing-jobs",
           fmt::format("of the job numbers from {} to {}, the ledger lacks {}{}", least_, greatest_,
                       grouped(greatest_ - least_ + 1 - jobs_), first_gap_),
           job_after_gap_}};
}

void RepeatedJobs::Sameness::add(reference::WorkerId worker, std::uint64_t hash) {
  if (worker >= last.size()) {
    last.resize(worker + 1);
  }
  compared += last[worker] != 0 ? 1 : 0;
  same += last[worker] == hash ? 1 : 0;
  last[worker] = hash;
}

// The rate is never quite zero, since cells that have not matched so far still might.
double RepeatedJobs::Sameness::chance(std::size_t cells) const {
  return std::pow((static_cast<double>(same) + 0.05) / static_cast<double>(compared + 1),
                  static_cast<double>(cells));
}

void RepeatedJobs::add(const LedgerJob& job) {
  const properties::detail::CompactJob& record = job.record;
  ++jobs_;
  std::uint64_t hash = 0;  // A sum, so that the order of the rows does not matter.
  for (std::size_t bid = 0; bid < job.lines.size(); ++bid) {
    const std::uint64_t offer = mixed(mixed(record.workers[bid], bits_of(record.auction.bids[bid])),
                                      bits_of(record.auction.capacities[bid]));
    hash +=
        mixed(mixed(mixed(offer, bits_of(record.allocation[bid])), bits_of(record.payments[bid])),
              job.timings[bid]);
  }
  for (const auto& names : recent_) {
    if (const auto original = names.find(hash); original != names.end()) {
      if (repeats_++ < most_repeats_listed) {
        first_.push_back({job.name, original->second, job.lines.front(), job.lines.size(),
                          job.lines.size() - std::ranges::count(job.timings, 0U)});
      }
      return;
    }
  }
  if (recent_[0].size() == jobs_remembered) {
    recent_[1] = std::exchange(recent_[0], {});
  }
  recent_[0].emplace(hash, job.name);
  for (std::size_t bid = 0; bid < job.lines.size(); ++bid) {
    bids_.add(record.workers[bid], mixed(0, bits_of(record.auction.bids[bid])));
    if (job.timings[bid] != 0) {
      timings_.add(record.workers[bid], job.timings[bid]);
    }
  }
}

Warnings RepeatedJobs::warnings() const {
  Warnings warnings;
  const double pairs =
      static_cast<double>(jobs_) *
      static_cast<double>(std::min<std::uint64_t>(jobs_ - 1, 4 * jobs_remembered)) / 2;
  for (const Repeat& repeat : first_) {
    const bool is_routine =
        std::ranges::count(first_, repeat.original, &Repeat::original) > most_copies;
    if (!is_routine && 2 * repeats_ <= jobs_ &&
        pairs * bids_.chance(repeat.rows) * timings_.chance(repeat.timed_rows) < 0.01) {
      warnings.push_back(
          {.kind = "repeated-job",
           .message = fmt::format(
               "job {}, on line {}, repeats job {} row for row, and may have been paid twice",
               in_quotes(repeat.job), repeat.line, in_quotes(repeat.original)),
           .job = repeat.job,
           .line = repeat.line});
    }
  }
  if (!warnings.empty() && repeats_ > first_.size()) {
    warnings.push_back(
        {"repeated-job", fmt::format("{} in all repeat an earlier one", counted(repeats_, "job"))});
  }
  return warnings;
}

}  // namespace tducb::cli
