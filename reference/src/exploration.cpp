#include "tducb/reference/exploration.hpp"

#include <algorithm>
#include <numeric>

#include "require.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::reference {
namespace {

constexpr Schedule usual_schedule{Rule::td_ucb_separated};

}  // namespace

std::uint64_t Schedule::explorations_among(std::uint64_t jobs) const {
  if (rule != Rule::td_ucb_separated) {
    return 0;
  }
  using Integer = boost::multiprecision::mpz_int;
  const Integer cube = 8 * Integer(jobs) * jobs;
  Integer root;
  if (mpz_root(root.backend().data(), cube.backend().data(), 3) == 0) {
    ++root;
  }
  return std::min(jobs, std::max(explore_first, root.convert_to<std::uint64_t>()));
}

bool Schedule::explores(std::uint64_t job) const {
  if (rule != Rule::td_ucb_separated) {
    return false;
  }
  require_job_number(job);
  return explorations_among(job) > explorations_among(job - 1);
}

bool Schedule::learns_from(std::uint64_t job) const {
  return rule != Rule::td_ucb_separated || explores(job);
}

Outcome Schedule::explore(const Auction& auction, std::span<const WorkerId> workers,
                          std::uint64_t job) const {
  validate(auction);
  require_job_number(job);
  if (rule != Rule::td_ucb_separated) {
    throw InvalidInput("only td-ucb-separated explores");
  }
  require(workers.size() == auction.bids.size(), "the number of worker ids", workers.size(),
          "equal the number of bids");
  std::vector<std::size_t> order(workers.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return workers[a] < workers[b]; });
  if (!order.empty()) {
    const std::size_t start = (explorations_among(job) - 1) % order.size();
    std::rotate(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(start), order.end());
  }
  Outcome outcome{allocate(auction, order), {}};
  for (const Rational& share : outcome.allocation) {
    outcome.payments.push_back(auction.ceiling * share);
  }
  return outcome;
}

std::uint64_t explorations_among(std::uint64_t jobs) {
  return usual_schedule.explorations_among(jobs);
}

bool is_exploration(std::uint64_t job) { return usual_schedule.explores(job); }

Outcome explore(const Auction& auction, std::span<const WorkerId> workers, std::uint64_t job) {
  return usual_schedule.explore(auction, workers, job);
}

}  // namespace tducb::reference
