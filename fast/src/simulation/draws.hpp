// The random numbers of a simulation.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "numeric/lanes.hpp"
#include "tducb/fast/simulation.hpp"

namespace tducb::fast {

/// The states of max_lanes xoshiro256++ generators, word by word. Narrower vectors take turns, so
/// the numbers do not depend on the instruction set.
using GeneratorStates = std::array<std::uint64_t, 4 * max_lanes>;

/// Two independent streams. Neither depends on how many numbers are taken at a time.
class Draws {
 public:
  Draws(Seed seed, double sigma);

  /// The next `count` log-normal numbers of mean 1, followed by at least a vector of finite ones.
  /// They stay valid until the next call.
  const double* completion_factors(std::size_t count) {
    if (next_factor_ + count + max_lanes > factors_end_) {
      draw_factors(count + max_lanes);
    }
    next_factor_ += count;
    return &factors_[next_factor_ - count];
  }

  /// The next exponential number of mean 1.
  double lifetime() {
    if (next_lifetime_ == lifetimes_.size()) {
      draw_lifetimes();
    }
    return lifetimes_[next_lifetime_++];
  }

  static constexpr std::size_t batch = 256;

 private:
  void draw_factors(std::size_t wanted);
  void draw_lifetimes();

  double sigma_;
  GeneratorStates factor_states_;
  GeneratorStates lifetime_states_;
  std::vector<double> factors_;
  std::size_t next_factor_ = 0;
  std::size_t factors_end_ = 0;
  std::array<double, batch> lifetimes_{};
  std::size_t next_lifetime_ = batch;
};

/// ln x for a positive, normal x: the same bits on every machine, and within 2^-49 of the result.
double portable_log(double x);

/// Replaces each number by its portable_log(). Their count must be a multiple of max_lanes.
void portable_logs(std::span<double> numbers);

}  // namespace tducb::fast
