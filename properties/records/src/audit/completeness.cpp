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

constexpr std::string_view all_digits = "0123456789";
constexpr std::size_t most_counters = 1000;
constexpr std::size_t longest_counter = 7;  // Longer numbers are times, or drawn at random.

std::uint64_t number_in(std::string_view digits) {
  std::uint64_t number = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

bool is_year(std::string_view digits) {
  return digits.size() == 4 && (digits.starts_with("19") || digits.starts_with("20"));
}

bool is_month(std::string_view digits) { return number_in(digits) >= 1 && number_in(digits) <= 12; }

/// 20240131, 240131, "2024-01-31", "31/01/2024" or "09:30". The name is `prefix`, then `digits`.
bool may_be_date(std::string_view prefix, std::string_view digits) {
  if (prefix.find_first_of(all_digits) != std::string_view::npos && digits.size() <= 4) {
    const bool follows_number = prefix.find_last_of(all_digits) + 2 == prefix.size();
    return is_year(digits) || (follows_number && digits.size() <= 2 && number_in(digits) < 60);
  }
  const bool has_year = digits.size() == 8 ? is_year(digits.substr(0, 4)) : digits.starts_with('2');
  if (!has_year || (digits.size() != 6 && digits.size() != 8)) {
    return false;
  }
  const std::uint64_t day = number_in(digits) % 100;
  return is_month(digits.substr(digits.size() - 4, 2)) && day >= 1 && day <= 31;
}

/// How many digits are the year, in 202311, 20240005 or 2311; 0 if none are.
std::size_t year_in(std::string_view digits) {
  if (digits.size() == 4) {
    return digits.starts_with('2') && is_month(digits.substr(2)) ? 2 : 0;
  }
  // With ten digits or more, the rest is a date and a time.
  return digits.size() >= 6 && digits.size() < 10 && is_year(digits.substr(0, 4)) ? 4 : 0;
}

}  // namespace

void MissingJobs::Counter::add(std::uint64_t number, const LedgerJob& job) {
  const bool is_first = jobs++ == 0;
  if (number < greatest) {
    named.next_job.reset();
  } else if (!is_first && number > greatest + 1 && greatest - least + 2 == jobs) {
    named.next_job = job.name;
    named.next_line = job.lines.front();
  }
  if (is_first || number < least) {
    least = number;
    named.least = job.name;
  }
  if (number >= greatest) {
    greatest = number;
    named.greatest = job.name;
  }
}

void MissingJobs::Reading::add(std::string_view prefix, std::string_view digits,
                               const LedgerJob& job) {
  const std::size_t zeros = std::min(digits.find_first_not_of('0'), digits.size());
  holds = holds && !digits.empty() && digits.size() - zeros <= longest_counter &&
          counters.size() <= most_counters;
  if (holds) {
    const auto known = counters.find(prefix);
    (known == counters.end() ? counters[std::string(prefix)] : known->second)
        .add(number_in(digits), job);
  }
}

void MissingJobs::add(const LedgerJob& job) {
  if (!plain_.holds && !after_year_.holds) {
    return;
  }
  std::string_view name = job.name;
  name.remove_suffix(name.ends_with(".0") ? 2 : 0);
  const std::string_view prefix = name.substr(0, name.find_last_not_of(all_digits) + 1);
  const std::string_view digits = name.substr(prefix.size());
  std::string letters(prefix);
  std::erase_if(letters, [](char letter) { return letter >= '0' && letter <= '9'; });
  if (letters_ && *letters_ != letters) {
    plain_.holds = after_year_.holds = false;
  }
  letters_ = std::move(letters);
  all_are_dates_ = all_are_dates_ && may_be_date(prefix, digits);
  plain_.add(prefix, digits, job);
  const std::size_t year = year_in(digits);
  after_year_.holds = after_year_.holds && year > 0;
  after_year_.add(name.substr(0, prefix.size() + year), digits.substr(year), job);
}

std::vector<MissingJobs::Gaps> MissingJobs::gaps() const {
  const Reading& reading = after_year_.holds ? after_year_ : plain_;
  std::vector<Gaps> found;
  if (!reading.holds || all_are_dates_) {
    return found;
  }
  for (const auto& [prefix, counter] : reading.counters) {
    if (counter.greatest - counter.least < counter.jobs) {
      continue;
    }
    Gaps& gaps = found.emplace_back(counter.named);
    gaps.lacking = counter.greatest - counter.least + 1 - counter.jobs;
    if (prefix.find_first_of(all_digits) == std::string::npos) {
      gaps.least = std::to_string(counter.least);
      gaps.greatest = std::to_string(counter.greatest);
    }
  }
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
