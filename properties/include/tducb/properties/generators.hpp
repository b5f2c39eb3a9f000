// RapidCheck generators, for properties of your own.
#pragma once

#include <rapidcheck.h>

#include <iosfwd>
#include <string_view>
#include <vector>

#include "tducb/properties/domain.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// Valid auctions, rich in the awkward kinds. They shrink to few workers and round numbers.
/// RapidCheck's size is ignored: the domain says how large they are.
rc::Gen<Auction> auctions(const Domain& domain = {});

/// One worker, and what it bids instead of its cost.
struct Misreport {
  std::size_t worker = 0;
  Rational bid;
};

/// Any worker of the auction, with an end of the range, a bid at or beside a rival's, or any bid.
rc::Gen<Misreport> misreports(const Auction& auction);

/// The auction in the subject's own kind of number, so that it rounds nothing itself.
Auction as_given_to(const Subject& subject, const Auction& auction);

struct Kind {
  std::string_view name;
  bool present = false;
};

/// Every kind that a search counts, and whether this auction is of it.
std::vector<Kind> kinds_of(const Auction& auction);

/// How RapidCheck prints one.
void showValue(const Misreport& misreport, std::ostream& stream);

}  // namespace tducb::properties

namespace tducb::reference {

void showValue(const Auction& auction, std::ostream& stream);

}  // namespace tducb::reference
