// Seeded draws that are the same with any standard library.
#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

namespace tducb {

class Chance {
 public:
  explicit Chance(std::uint64_t seed) : bits_(seed) {}

  /// Above 0 and below 1.
  double uniform() { return (static_cast<double>(bits_() >> 12U) + 0.5) * 0x1p-52; }
  bool happens(double chance) { return uniform() < chance; }
  std::uint64_t below(std::uint64_t limit) { return bits_() % limit; }
  double exponential(double mean) { return -mean * std::log(uniform()); }

  double log_normal(double mean, double shape) {
    const double radius = std::sqrt(exponential(2));
    const double normal = radius * std::cos(2 * std::numbers::pi * uniform());
    return mean * std::exp(shape * normal - shape * shape / 2);
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace tducb
