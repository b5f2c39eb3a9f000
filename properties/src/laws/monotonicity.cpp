#include "laws/incentives.hpp"
#include "lies/lies.hpp"
#include "search/asking/sweep.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

void sweep_monotonicity(Case& examined, const Law& law, const Sweep& sweep) {
  const std::size_t bidder = owner_of(sweep.truth, sweep.offer);
  const std::vector<Probe>& probes = sweep.probes;
  if (offers_of(sweep.truth, bidder).count > 1 || probes.empty()) {
    return;
  }
  examined.count(law, sweep.is_evidence ? probes.size() * (probes.size() - 1) / 2 : 0);
  if (const std::optional<properties::ProbePair> rise = properties::largest_rise(probes)) {
    const Rational stretch = examined.allowance.stretch(probes[rise->to].share);
    examined.report(law,
                    {rise->excess,
                     examined.allowance.share * stretch,
                     examined.allowance.quantity * stretch,
                     {bidder}},
                    [&] { return sweep.witness(probes[rise->from], probes[rise->to]); });
  }
}

Measure measure_monotonicity(const Answered& seen) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  const std::size_t bidder = seen.witness.liars.front();
  const std::size_t offer = offers_of(truth, bidder).first;
  const bool sells = market.side(truth, offer) == Side::sell;
  Probe better{truth.bids[offer], seen.answer.allocation[offer]};
  Probe worse{seen.witness.lie->bids[offer], seen.other->allocation[offer]};
  if (sells == (worse.bid < better.bid)) {
    std::swap(better, worse);
  }
  const Rational stretch = seen.allowance.stretch(worse.share);
  return {better.bid == worse.bid ? 0 : worse.share - better.share,
          seen.allowance.share * stretch,
          seen.allowance.quantity * stretch,
          {bidder},
          [=, &market, &truth] {
            const auto [good_bid, bad_bid] = apart(better.bid, worse.bid);
            const auto [small, large] = apart(better.share, worse.share);
            return bidder_name(market, truth, bidder) + " wins a share of " + small +
                   " by bidding " + good_bid + ", but " + large +
                   (sells ? " by bidding more, " : " by bidding less, ") + bad_bid;
          }};
}

}  // namespace

Law monotonicity() {
  return {.name = "monotonicity",
          .statement = "For a bidder with one offer, a worse price never wins a larger share.",
          .judged = Judged::on_means,
          .counts_money = false,
          .unfit = needs_one_auction,
          .on_sweep = sweep_monotonicity,
          .measure = measure_monotonicity,
          .is_lie = [](const Market& market, const Witness& witness) {
            return witness.liars.size() == 1 &&
                   offers_of(witness.truth, witness.liars[0]).count == 1 &&
                   changes_only_prices(market, witness);
          }};
}

}  // namespace tducb::checker
