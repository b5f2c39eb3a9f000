#include "basics/numbers.hpp"
#include "search/asking/case.hpp"
#include "search/asking/sweep.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

Measure loss_of(const Allowance& allowance, Rational loss, const Rational& held,
                std::size_t offers) {
  const Rational stretch = allowance.stretch(held);
  return {std::move(loss), allowance.loss * stretch + allowance.payment * offers,
          allowance.stake * stretch};
}

/// Every price that was asked serves as a true one.
void sweep_ir(Case& examined, const Law& law, const Sweep& sweep) {
  examined.count(law, sweep.is_evidence ? sweep.probes.size() : 0);
  const Probe* worst = nullptr;
  Rational largest;
  for (std::size_t place = 0; place < sweep.probes.size(); ++place) {
    const Probe& probe = sweep.probes[place];
    // Prices rise, so of neighbours with one outcome and some work, the last loses most.
    const Probe* next = place + 1 < sweep.probes.size() ? &sweep.probes[place + 1] : nullptr;
    if ((probe.share.is_zero() && probe.payment.is_zero()) ||
        (probe.share.sign() > 0 && next != nullptr && have_one_outcome(*next, probe))) {
      continue;
    }
    if (Rational loss = probe.bid * probe.share - probe.payment; loss > largest) {
      largest = std::move(loss);
      worst = &probe;
    }
  }
  if (worst != nullptr) {
    const std::size_t bidder = owner_of(sweep.truth, sweep.offer);
    Measure loss =
        loss_of(examined.allowance, largest, worst->share, offers_of(sweep.truth, bidder).count);
    loss.focus = {bidder};
    examined.report(law, loss, [&] { return Witness{sweep.at(sweep.price(*worst))}; });
  }
}

Measure measure_ir(const Answered& seen) {
  const Market& market = seen.setup.market;
  const Question& truth = seen.witness.truth;
  return focused(seen, 1, [&](std::size_t bidder, int /*aspect*/) {
    // In a crowd, most get nothing and pay nothing.
    const Offers offers = offers_of(truth, bidder);
    if (offers.count == 1 && seen.answer.allocation[offers.first].is_zero() &&
        seen.answer.payments[offers.first].is_zero() && !truth.run && !seen.witness.focus) {
      return Measure{};
    }
    const Position own = position_in(market, truth, bidder, seen.answer);
    if (own.utility.sign() >= 0 && !seen.witness.focus) {
      return Measure{};
    }
    Measure loss = loss_of(seen.allowance, -own.utility, own.share, own.offers.size());
    loss.explain = [&market, &truth, bidder, own] {
      const auto [paid, worth] = apart(own.payment, own.worth);
      const std::string loses = " and loses " + reference::to_readable(-own.utility) +
                                (truth.run ? " over " + counted(truth.run->jobs, "job") : "");
      return bidder_name(market, truth, bidder) +
             (market.side(truth, own.offers.front()) == Side::sell
                  ? " bids its cost" + loses + ": it is paid " + paid + " for work that costs it " +
                        worth
                  : " bids its value" + loses + ": it pays " + paid + " for what is worth " +
                        worth + " to it");
    };
    return loss;
  });
}

}  // namespace

Law ir() {
  return {.name = "ir",
          .statement = "A truthful bidder's utility is never negative.",
          .judged = Judged::on_means,
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, bidder_count(c.truth)); },
          .on_sweep = sweep_ir,
          .measure = measure_ir};
}

}  // namespace tducb::checker
