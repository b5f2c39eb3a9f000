#include "tducb/properties/detail/completeness.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <utility>

namespace tducb::properties::detail {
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
  const std::string_view prefix = name.substr(0, name.find_first_of("0123456789"));
  std::uint64_t number = 0;
  const auto read = std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
  // Larger numbers are dates or times, such as 20240131, and those have gaps.
  constexpr std::uint64_t least_date = 10'000'000;
  is_numbered_ = read.ec == std::errc{} && read.ptr == name.data() + name.size() &&
                 number < least_date && (jobs_ == 0 || prefix == prefix_);
  if (jobs_++ == 0) {
    prefix_ = prefix;
    seen_.least = seen_.greatest = number;
  }
  if (number < seen_.greatest) {
    seen_.next_job.reset();
  } else if (number > seen_.greatest + 1 && seen_.greatest - seen_.least + 2 == jobs_) {
    seen_.next_job = job.name;
    seen_.next_line = job.lines.front();
  }
  seen_.least = std::min(seen_.least, number);
  seen_.greatest = std::max(seen_.greatest, number);
}

std::optional<MissingJobs::Gaps> MissingJobs::gaps() const {
  if (!is_numbered_ || seen_.greatest - seen_.least < jobs_ || jobs_ == 0) {
    return std::nullopt;
  }
  Gaps found = seen_;
  found.lacking = seen_.greatest - seen_.least + 1 - jobs_;
  return found;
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
  const CompactJob& record = job.record;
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

RepeatedJobs::Repeats RepeatedJobs::repeats() const {
  Repeats found{.all = repeats_, .has_more = repeats_ > first_.size()};
  const double pairs =
      static_cast<double>(jobs_) *
      static_cast<double>(std::min<std::uint64_t>(jobs_ - 1, 4 * jobs_remembered)) / 2;
  for (const Repeat& repeat : first_) {
    const bool is_routine =
        std::ranges::count(first_, repeat.original, &Repeat::original) > most_copies;
    if (!is_routine && 2 * repeats_ <= jobs_ &&
        pairs * bids_.chance(repeat.rows) * timings_.chance(repeat.timed_rows) < 0.01) {
      found.suspect.push_back(repeat);
    }
  }
  return found;
}

}  // namespace tducb::properties::detail
