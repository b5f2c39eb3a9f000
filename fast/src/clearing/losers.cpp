#include "clearing/losers.hpp"

#include <algorithm>
#include <bit>

#include "clearing/merit_order.hpp"

namespace tducb::fast {
namespace {

/// `losers` are all the offers above the marginal bid and below `last_price`.
void trace_in_order(const Offers& losers, double last_price, double quantity,
                    const ClearingBuffers& buffers, PremiumCurve& curve) {
  sort_by_key(losers, buffers.sorter(), buffers.sorted());
  for (const hwy::uint128_t& loser : std::span(buffers.sorted(), losers.size)) {
    curve.append(std::bit_cast<double>(loser.hi), std::bit_cast<double>(loser.lo));
    if (curve.length() >= quantity) {
      return;
    }
  }
  curve.append(last_price, 0);
}

}  // namespace

void trace_losers(const Offers& offers, const Selection& selection, const Reach& reach,
                  double ceiling, const ClearingBuffers& buffers, PremiumCurve& curve) {
  const auto [nearer, farther] = std::minmax(reach.outliers[0], reach.outliers[1]);
  const double farthest = std::max(reach.common, farther);
  if (farthest <= 0) {
    return;
  }
  const double last_price = std::min(selection.key_reaching(farthest), ceiling);
  Offers losers = buffers.ties();
  keep_between(offers, selection.key(), last_price, losers);
  if (losers.size <= few_offers) {
    trace_in_order(losers, last_price, farthest, buffers, curve);
    return;
  }

  // One large winner must not make us sort the losers: a search finds the one line that it needs.
  Offers scratch = buffers.scratch();
  if (reach.common > 0) {
    const double common_price = std::min(selection.key_reaching(reach.common), ceiling);
    keep_between(losers, selection.key(), common_price, scratch);
    trace_in_order(scratch, common_price, reach.common, buffers, curve);
  }
  double traced = std::max(curve.length(), reach.common);
  for (const double quantity : {nearer, farther}) {
    if (quantity > traced) {
      ExactSum need(quantity);
      const double price = std::min(Selection(losers, need, quantity, scratch).key(), last_price);
      curve.skip_to(quantity, price, discount_at(losers, price));
      traced = quantity;
    }
  }
}

}  // namespace tducb::fast
