#include "tducb/properties/generators.hpp"

#include "markets/random_auction.hpp"
#include "released/bridge.hpp"
#include "search/shrink.hpp"

namespace tducb::properties {

rc::Gen<Auction> auctions(const Domain& domain) {
  validate(domain);
  return [domain](const rc::Random& random, int /*size*/) {
    checker::Draw draw(random);
    const auto auction_in = [](const checker::Witness& witness) { return lowered(witness.truth); };
    return rc::shrinkable::map(
        checker::shrinkable(
            {checker::lifted(random_auction(draw, domain, false))},
            [=](const checker::Witness& witness) { return contains(domain, auction_in(witness)); }),
        auction_in);
  };
}

}  // namespace tducb::properties
