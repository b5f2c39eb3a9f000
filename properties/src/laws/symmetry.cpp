#include <algorithm>

#include "laws/incentives.hpp"
#include "search/asking/case.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

void reorder(Case& examined, const Law& law) {
  const Question& truth = examined.truth;
  std::vector<Witness> orders;
  for (int round = 0; round < 4 && truth.others.empty(); ++round) {
    Witness& witness = orders.emplace_back(lie_of(truth, {}));
    std::vector<std::size_t>& names = witness.names;
    if (round == 0) {
      std::ranges::reverse(names);
    }
    for (std::size_t place = 1; place < names.size() && round > 0; ++place) {
      std::swap(names[place], names[examined.draw.below(place + 1)]);
    }
    witness.lie = with_bidders(truth, names);
  }
  examined.try_lies(law, std::move(orders));
}

/// The aspects are the share and then the payment, each too high and too low.
Measure measure_symmetry(const Answered& seen) {
  const Market& market = seen.setup.market;
  const Witness& witness = seen.witness;
  const Allowance& allowance = seen.allowance;
  return focused(seen, 4, [&](std::size_t bidder, int aspect) {
    const Position before = position_in(market, witness.truth, bidder, seen.answer);
    const Position after = position_in(market, witness, bidder, *seen.other);
    const bool is_share = aspect < 2;
    const Rational change = is_share ? after.share - before.share : after.payment - before.payment;
    const Rational stretch = allowance.stretch(before.share);
    return Measure{
        aspect % 2 == 0 ? change : -change,
        is_share ? 2 * allowance.share * stretch
                 : 2 * (allowance.money * stretch + allowance.payment * before.offers.size()),
        (is_share ? allowance.quantity : allowance.stake) * stretch,
        {},
        [=, &market, &witness] {
          const auto [was, is] =
              is_share ? apart(before.share, after.share) : apart(before.payment, after.payment);
          const std::vector<Rational>& bids = witness.truth.bids;
          return bidder_name(market, witness.truth, bidder) +
                 (is_share ? "'s share is " : "'s payment is ") + was + ", but " + is +
                 " when the bidders come in another order" +
                 (std::ranges::count(bids, bids[before.offers.front()]) > 1
                      ? ". Its bid ties with another, so the order may only be breaking ties"
                      : "");
        }};
  });
}

}  // namespace

Law symmetry() {
  return {.name = "symmetry",
          .statement = "Putting the bidders in another order changes no bidder's share or payment.",
          .judged = Judged::on_means,
          .unfit = needs_one_auction,
          .on_case = reorder,
          .measure = measure_symmetry,
          .is_lie = [](const Market&, const Witness& witness) { return witness.liars.empty(); },
          .amount_of = [](int aspect) { return aspect < 2 ? Amount::shares : Amount::own_money; }};
}

}  // namespace tducb::checker
