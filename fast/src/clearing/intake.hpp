// The first stage of clearing: check the input and lay it out for the others.
#pragma once

#include "clearing/offers.hpp"

namespace tducb::fast {

/// Copies the auction into `offers`, in input order. Capacities are cut to twice the demand, which
/// changes no outcome: a worker can use at most one demand itself and one in another's place.
/// Throws InvalidInput at the first bid or capacity that is not valid.
void take_in(const Auction& auction, Offers& offers);

}  // namespace tducb::fast
