#include "tducb/properties/generators.hpp"

#include "search/random_auction.hpp"
#include "search/shrinking.hpp"

namespace tducb::properties {

rc::Gen<Auction> auctions(const Domain& domain) {
  validate(domain);
  return [domain](const rc::Random& random, int /*size*/) {
    Draw draw(random);
    return rc::shrinkable::map(
        shrinkable({random_auction(draw, domain, false)}, domain, Numbers::rationals),
        [](const Witness& witness) { return witness.auction; });
  };
}

}  // namespace tducb::properties
