#include <algorithm>

#include "laws/incentives.hpp"
#include "lies/lies.hpp"
#include "search/asking/sweep.hpp"

namespace tducb::checker {
namespace {

Measure gain_between(const Case& examined, const Sweep& sweep, const Probe& truth, const Probe& lie,
                     Rational gain) {
  const Offers own = offers_of(sweep.truth, owner_of(sweep.truth, sweep.offer));
  // With other steps beside this one, the probes show only part of what the bidder holds.
  Rational held = std::max(truth.share, lie.share);
  for (std::size_t step = own.first;
       step < sweep.offer && held > sweep.truth.capacities[sweep.offer]; ++step) {
    held += sweep.truth.capacities[step];
  }
  return {std::move(gain),
          allowed_gain(examined.allowance, held, own.count),
          examined.allowance.stake * examined.allowance.stretch(held),
          {owner_of(sweep.truth, sweep.offer)}};
}

/// Every price that was asked serves as a true one and as a lie.
void sweep_dsic(Case& examined, const Law& law, const Sweep& sweep) {
  const std::vector<Probe>& probes = sweep.probes;
  examined.count(law,
                 sweep.is_evidence && !probes.empty() ? probes.size() * (probes.size() - 1) : 0);
  if (examined.ranks()) {
    const auto own = std::ranges::find(probes, sweep.truth.bids[sweep.offer],
                                       [&](const Probe& probe) { return sweep.price(probe); });
    const auto best = std::ranges::max_element(
        probes, {}, [&](const Probe& probe) { return sweep.utility(probe); });
    if (own != probes.end()) {
      const Measure gain =
          gain_between(examined, sweep, *own, *best, sweep.utility(*best) - sweep.utility(*own));
      if (gain.breaks()) {
        examined.best_prices[sweep.offer] = {gain.amount, sweep.price(*best)};
        examined.rank(law, sweep.witness(*own, *best), gain.amount);
        examined.report(law, gain, [&] { return sweep.witness(*own, *best); });
      }
    }
  }
  if (const std::optional<properties::ProbePair> lie = properties::best_misreport(probes)) {
    examined.report(law,
                    gain_between(examined, sweep, probes[lie->from], probes[lie->to], lie->excess),
                    [&] { return sweep.witness(probes[lie->from], probes[lie->to]); });
  }
}

void move_prices_together(Case& examined, const Law& law) {
  const Question& truth = examined.truth;
  std::vector<std::size_t> bidders = examined.chosen();
  std::erase_if(bidders, [&](std::size_t bidder) {
    return !truth.run && offers_of(truth, bidder).count == 1;
  });
  bidders.resize(std::min<std::size_t>(
      bidders.size(),
      truth.bids.size() > tuning::offers_for_one_liar ? 1 : tuning::most_repricing_liars));
  for (const std::size_t bidder :
       examined.ranks() ? Offers{0, bidder_count(truth)}.places() : bidders) {
    if (truth.run) {
      examined.try_lies(law, lies_in_one_job(examined, bidder));
    } else if (offers_of(truth, bidder).count > 1) {
      if (const auto best = examined.try_lies(law, several_prices(examined, bidder))) {
        examined.rank(law, best->first, best->second);
      }
    }
  }
}

bool is_lie_about_prices(const Market& market, const Witness& witness) {
  if (!witness.truth.run) {
    return witness.liars.size() == 1 && changes_only_prices(market, witness);
  }
  const std::uint64_t last = witness.truth.run->jobs;
  return is_lie_over_jobs(market, witness) &&
         witness.lie->scripts[witness.liars.front()].lying == Jobs{last, last};
}

}  // namespace

Law dsic() {
  return {.name = "dsic",
          .statement = "No bidder gains in one auction by bidding anything but its true prices.",
          .judged = Judged::on_means,
          .is_gain = true,
          .on_case = move_prices_together,
          .on_sweep = sweep_dsic,
          .measure = total_gain,
          .is_lie = is_lie_about_prices};
}

}  // namespace tducb::checker
