#include "tducb/properties/generators.hpp"

#include <ostream>

#include "basics/numbers.hpp"
#include "markets/generators.hpp"
#include "markets/table.hpp"
#include "questions/text.hpp"
#include "released/bridge.hpp"
#include "search/shrinking/shrink.hpp"

namespace tducb::properties {

rc::Gen<Auction> auctions(const Domain& domain) {
  validate(domain);
  const auto plan = std::make_shared<const checker::Plan>(checker::lifted(domain));
  const rc::Gen<checker::Question> questions =
      checker::td_ucb_market().questions(*plan, {*plan->bidders});
  // Shrinking the generator's choices one by one would not keep a tie or an exact cover, so the
  // search's own shrinker takes over.
  return [domain, plan, questions](const rc::Random& random, int /*size*/) {
    const auto auction_in = [](const checker::Witness& witness) {
      return as_auction(witness.truth);
    };
    return rc::shrinkable::map(shrinkable(checker::td_ucb_market(), {questions(random).value()},
                                          [=](const checker::Witness& witness) {
                                            return contains(domain, auction_in(witness));
                                          }),
                               auction_in);
  };
}

rc::Gen<Misreport> misreports(const Auction& auction) {
  return rc::gen::apply(
      [](std::size_t worker, Rational bid) {
        return Misreport{worker, std::move(bid)};
      },
      checker::gen::below(auction.bids.size()),
      checker::gen::misreport({auction.floor, auction.ceiling}, auction.bids, Prices::any));
}

Auction as_given_to(const Subject& subject, const Auction& auction) {
  return as_auction(fitted(checker::as_question(auction), subject.traits().numbers));
}

void showValue(const Misreport& misreport, std::ostream& stream) {
  stream << "worker " << misreport.worker << " (from 0) bids "
         << reference::to_readable(misreport.bid, 17);
}

}  // namespace tducb::properties

namespace tducb::reference {

void showValue(const Auction& auction, std::ostream& stream) {
  stream << checker::request_text(checker::as_question(auction));
}

}  // namespace tducb::reference
