// How much the jobs of a file traded, where it does not say how much they were for. Not a public
// interface.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "tducb/properties/detail/ledger_job.hpp"

namespace tducb::properties::detail {

/// A demand for each job would explain any job that traded too much or too little. So it is tried
/// only if most jobs are at fault.
inline bool may_have_own_sizes(std::uint64_t faulty_jobs, std::uint64_t jobs) {
  return 2 * faulty_jobs > jobs;
}

class JobSizes {
 public:
  /// `capacity` is the most that the job's offers could have taken.
  void add(std::span<const CompactNumber> shares, const Rational& capacity) {
    Rational traded;
    int inexact = 0;
    for (const CompactNumber& share : shares) {
      const Rational amount = share.exact();
      traded += amount;
      inexact += denominator(amount) == 1 ? 0 : 1;
    }
    if (traded <= 0) {
      return;
    }
    // Parts of a job may have been rounded, to cents or finer, or have been doubles.
    const std::optional<int> place = inexact > 1 ? last_place(shares, -2) : std::nullopt;
    const Rational slack =
        traded / 1'000'000'000 + (place ? inexact * CompactNumber(5, *place - 1).exact() : 0);
    most_ = std::max(most_, traded);
    at_least_ = std::max<Rational>(at_least_, traded - slack);
    if (const Rational reach = traded + slack;
        reach < capacity && (!at_most_ || reach < *at_most_)) {
      at_most_ = reach;
    }
  }

  [[nodiscard]] const Rational& most() const { return most_; }

  /// Whether some job traded less than another, though it had not run out of capacity.
  [[nodiscard]] bool vary() const { return at_most_ && *at_most_ < at_least_; }

 private:
  Rational most_;
  // What one demand for all the jobs would have to be.
  Rational at_least_;
  std::optional<Rational> at_most_;
};

}  // namespace tducb::properties::detail
