// Lies in a run of jobs. A bid decides who is sampled, so it can move later capacities.
#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {
namespace {

/// One in each gap between the costs. A rule that weighs bids by what it has learnt does not step
/// at the costs, so it gets some bids near the worker's own as well.
std::vector<Rational> false_bids(const Case& examined, std::size_t worker) {
  const Question& truth = examined.truth;
  const Rational& own = truth.bids[worker];
  const bool by_rank = examined.setup.subject.traits().steps_at_rivals;
  std::set<Rational> costs(truth.bids.begin(), truth.bids.end());
  costs.insert({truth.floor, truth.ceiling});
  std::set<Rational> bids;
  for (auto low = costs.begin(), high = std::next(low); high != costs.end(); ++low, ++high) {
    // The gap just under the worker's own cost changes no rank, unless a rival has that cost too.
    if (*high != own || std::ranges::count(truth.bids, own) > 1) {
      bids.insert(as_price(examined, rounded((*low + *high) / 2, tuning::chosen_price_digits)));
    }
  }
  if (!by_rank) {
    bids.insert(as_price(
        examined,
        rounded(own * examined.draw.between(tuning::underbid[0], tuning::underbid[1]) / 100, 3)));
    bids.insert(as_price(
        examined,
        rounded(own * examined.draw.between(tuning::overbid[0], tuning::overbid[1]) / 100, 3)));
  }
  bids.erase(own);
  return {bids.begin(), bids.end()};
}

/// How many jobs the first of so many equal parts has, rounded up.
std::uint64_t first_part(std::uint64_t jobs, std::uint64_t parts) {
  return (jobs + parts - 1) / parts;
}

Witness lie_in(const Question& truth, std::size_t worker, const Rational& bid, Jobs jobs) {
  Witness witness = lie_of(truth, {worker});
  witness.lie->scripts[worker].false_bid = bid;
  witness.lie->scripts[worker].lying = jobs;
  return witness;
}

}  // namespace

std::vector<Witness> lies_over_jobs(const Case& examined, std::size_t worker) {
  const Question& truth = examined.truth;
  const std::vector<Rational> bids = false_bids(examined, worker);
  const std::uint64_t jobs = truth.run->jobs;
  const std::uint64_t middle = first_part(jobs, 2);
  const std::uint64_t one =
      1 +
      examined.draw.below(examined.draw.coin() ? jobs : first_part(jobs, tuning::earliest_part));
  std::vector<Witness> lies;
  lies.reserve(4 * bids.size());
  for (const Rational& bid : bids) {
    lies.push_back(lie_in(truth, worker, bid, {1, jobs}));
  }
  // A run of an outside subject is dear, so each shorter stretch gets one bid.
  const Jobs stretch =
      examined.draw.one_of<Jobs>({{1, first_part(jobs, tuning::early_part)}, {middle, jobs}});
  for (const Jobs& span : {Jobs{1, middle}, stretch, Jobs{one, one}}) {
    const std::size_t pick = bids.empty() ? 0 : examined.draw.below(bids.size());
    for (std::size_t place = 0; place < bids.size(); ++place) {
      if (place == pick || examined.setup.subject.traits().deterministic) {
        lies.push_back(lie_in(truth, worker, bids[place], span));
      }
    }
  }
  return lies;
}

std::vector<Witness> lies_in_one_job(const Case& examined, std::size_t worker) {
  const std::uint64_t jobs = examined.truth.run->jobs;
  std::vector<Witness> lies;
  for (const std::uint64_t last :
       {jobs, 1 + examined.draw.below(first_part(jobs, tuning::early_part))}) {
    Question truth = examined.truth;
    truth.run->jobs = last;
    for (const Rational& bid : false_bids(examined, worker)) {
      lies.push_back(lie_in(truth, worker, bid, {last, last}));
    }
  }
  return lies;
}

bool is_lie_over_jobs(const Market& /*market*/, const Witness& witness) {
  if (!witness.truth.run || witness.liars.size() != 1 ||
      witness.names.size() != witness.truth.bids.size()) {
    return false;
  }
  const Script& script = witness.lie->scripts[witness.liars.front()];
  return script.false_bid &&
         *witness.lie ==
             *lie_in(witness.truth, witness.liars.front(), *script.false_bid, script.lying).lie;
}

}  // namespace tducb::checker
