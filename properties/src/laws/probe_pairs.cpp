// The core of `dsic` and `monotonicity`: the worst pair among all the probes of a sweep.
#include <algorithm>
#include <numeric>

#include "basics/numbers.hpp"
#include "search/asking/sweep.hpp"
#include "tducb/properties/laws.hpp"

namespace tducb::properties {
namespace {

using checker::is_same;

void require_rising_bids(std::span<const Probe> probes) {
  const auto out_of_order = [](const Probe& a, const Probe& b) { return a.bid >= b.bid; };
  if (std::adjacent_find(probes.begin(), probes.end(), out_of_order) != probes.end()) {
    throw reference::InvalidInput("the bids of probes must rise strictly");
  }
}

/// As a function of the true cost c, a probe's utility is the line payment - c * share. Returns the
/// probes whose lines are on top for some c, from low c to high.
std::vector<std::size_t> upper_envelope(std::span<const Probe> probes) {
  std::vector<std::size_t> order(probes.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    if (!is_same(probes[a].share, probes[b].share)) {
      return probes[a].share > probes[b].share;
    }
    return !is_same(probes[a].payment, probes[b].payment) && probes[a].payment > probes[b].payment;
  });
  // The middle line is hidden if the last overtakes it no later than it overtakes the first.
  const auto hidden = [](const Probe& first, const Probe& middle, const Probe& last) {
    return (middle.payment - last.payment) * (first.share - middle.share) <=
           (first.payment - middle.payment) * (middle.share - last.share);
  };
  std::vector<std::size_t> top;
  for (const std::size_t next : order) {
    if (!top.empty() && is_same(probes[top.back()].share, probes[next].share)) {
      continue;
    }
    while (top.size() >= 2 &&
           hidden(probes[top[top.size() - 2]], probes[top.back()], probes[next])) {
      top.pop_back();
    }
    top.push_back(next);
  }
  return top;
}

void keep_larger(std::optional<ProbePair>& best, ProbePair candidate) {
  if (candidate.excess.sign() > 0 && (!best || candidate.excess > best->excess)) {
    best = std::move(candidate);
  }
}

}  // namespace

std::optional<ProbePair> best_misreport(std::span<const Probe> probes) {
  require_rising_bids(probes);
  const std::vector<std::size_t> top = upper_envelope(probes);
  std::optional<ProbePair> best;
  std::size_t place = 0;
  std::optional<Rational> next_from;  // The cost above which the next line is higher.
  for (std::size_t truth = 0; truth < probes.size(); ++truth) {
    const Probe& honest = probes[truth];
    // As the cost rises, the best lie moves along the envelope and never back.
    for (; place + 1 < top.size(); ++place, next_from.reset()) {
      if (!next_from) {
        const Probe& here = probes[top[place]];
        const Probe& next = probes[top[place + 1]];
        next_from = (here.payment - next.payment) / (here.share - next.share);
      }
      if (honest.bid <= *next_from) {
        break;
      }
    }
    const Probe& lie = probes[top[place]];
    if (!checker::have_one_outcome(lie, honest)) {
      keep_larger(best, {truth, top[place],
                         lie.payment - honest.payment - honest.bid * (lie.share - honest.share)});
    }
  }
  return best;
}

std::optional<ProbePair> largest_rise(std::span<const Probe> probes) {
  require_rising_bids(probes);
  std::optional<ProbePair> best;
  std::size_t smallest = 0;
  for (std::size_t next = 1; next < probes.size(); ++next) {
    if (probes[next].share <= probes[smallest].share) {
      smallest = next;
    } else {
      keep_larger(best, {smallest, next, probes[next].share - probes[smallest].share});
    }
  }
  return best;
}

}  // namespace tducb::properties
