#include "tducb/reference/exploration.hpp"

#include <algorithm>
#include <numeric>

#include "require.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::reference {

std::uint64_t explorations_among(std::uint64_t jobs, std::uint64_t first) {
  using Integer = boost::multiprecision::mpz_int;
  const Integer cube = 8 * Integer(jobs) * jobs;
  Integer root;
  if (mpz_root(root.backend().data(), cube.backend().data(), 3) == 0) {
    ++root;
  }
  return std::min(jobs, std::max(first, root.convert_to<std::uint64_t>()));
}

bool is_exploration(std::uint64_t job, std::uint64_t first) {
  require_job_number(job);
  return explorations_among(job, first) > explorations_among(job - 1, first);
}

Outcome explore(const Auction& auction, std::span<const WorkerId> workers, std::uint64_t job,
                std::uint64_t first) {
  validate(auction);
  require_job_number(job);
  require(workers.size() == auction.bids.size(), "the number of worker ids", workers.size(),
          "equal the number of bids");
  std::vector<std::size_t> order(workers.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return workers[a] < workers[b]; });
  if (!order.empty()) {
    const std::size_t start = (explorations_among(job, first) - 1) % order.size();
    std::rotate(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(start), order.end());
  }
  Outcome outcome{allocate(auction, order), {}};
  for (const Rational& share : outcome.allocation) {
    outcome.payments.push_back(auction.ceiling * share);
  }
  return outcome;
}

}  // namespace tducb::reference
