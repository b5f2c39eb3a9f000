// Prints the instruction set, then hashes of what must have the same bits on every machine.
// The inputs take at most one rounding each, so no compiler flag changes them.
#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <exception>
#include <initializer_list>
#include <iostream>
#include <random>
#include <vector>

#include "tducb/fast/simulation.hpp"

namespace tducb::fast {
namespace {

struct Hash {
  std::uint64_t value = 0;

  void add(std::initializer_list<double> numbers) {
    for (const double number : numbers) {
      value = std::rotl(value ^ std::bit_cast<std::uint64_t>(number), 29) * 0x9E37'79B9'7F4A'7C15;
    }
  }
};

enum class Capacities : std::uint8_t {
  tenths,       ///< Their sums meet a whole demand but for rounding.
  far_apart,    ///< Their sums need more than two doubles.
  a_few_large,  ///< Payments reach so many losers that Highway's sort is used.
};

double draw_capacity(Capacities kind, std::size_t worker, std::mt19937_64& random) {
  if (kind == Capacities::tenths) {
    return 0.1;
  }
  const auto digits = static_cast<double>(random() >> 11U);
  if (kind == Capacities::far_apart) {
    return std::ldexp(digits, -52 - static_cast<int>(random() % 4) * 30);
  }
  return std::ldexp(digits, worker % 500 == 0 ? -49 : -56);
}

std::uint64_t hash_clearing(std::size_t workers, Capacities kind) {
  std::mt19937_64 random(workers);
  std::vector<double> bids(workers);
  std::vector<double> capacities(workers);
  std::vector<double> shares(workers);
  std::vector<double> payments(workers);
  Workspace workspace;
  Hash hash;
  for (std::size_t job = 0; job < std::max<std::size_t>(20'000 / workers, 2); ++job) {
    const std::uint64_t prices = job % 2 == 0 ? 1'000'000 : 50;
    for (std::size_t worker = 0; worker < workers; ++worker) {
      bids[worker] = 0.01 * static_cast<double>(random() % prices);
      capacities[worker] = draw_capacity(kind, worker, random);
    }
    const std::uint64_t demand = 1 + random() % (1 + workers / 16);
    const Totals totals = clear({static_cast<double>(demand), 0, 10'000, bids, capacities}, shares,
                                payments, workspace);
    hash.add({totals.shortfall, static_cast<double>(totals.winners)});
    for (std::size_t worker = 0; worker < workers; ++worker) {
      hash.add({shares[worker], payments[worker]});
    }
  }
  return hash.value;
}

std::uint64_t hash_simulation(Rule rule, LearnerKind learner) {
  Simulation simulation({.rule = rule, .floor = 10, .ceiling = 100}, learner, paper_population(1),
                        {});
  std::vector<JobRow> rows;
  Hash hash;
  for (int job = 0; job < 300; ++job) {
    const Totals totals = simulation.run_job(&rows).totals;
    hash.add({totals.total_cost, totals.total_payment});
    for (const JobRow& row : rows) {
      hash.add(
          {row.capacity, row.allocation, row.payment, row.duration, row.failed_at.value_or(0)});
    }
  }
  return hash.value;
}

void print_fingerprint() {
  std::cout << hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()) << '\n';
  for (const std::size_t workers : {13, 400, 5'000, 70'001}) {
    for (const Capacities kind :
         {Capacities::tenths, Capacities::far_apart, Capacities::a_few_large}) {
      std::cout << workers << " workers, capacities " << static_cast<int>(kind) << ": "
                << hash_clearing(workers, kind) << '\n';
    }
  }
  for (const Rule rule : {Rule::td_ucb, Rule::td_ucb_separated}) {
    for (const LearnerKind learner : {LearnerKind::robust_ucb, LearnerKind::sequential}) {
      std::cout << "rule " << static_cast<int>(rule) << ", learner " << static_cast<int>(learner)
                << ": " << hash_simulation(rule, learner) << '\n';
    }
  }
}

}  // namespace
}  // namespace tducb::fast

int main() try { tducb::fast::print_fingerprint(); } catch (const std::exception& error) {
  std::cerr << "fast_fingerprint: " << error.what() << '\n';
  return 1;
}
