#pragma once

#include "search/draw.hpp"
#include "tducb/properties/domain.hpp"

namespace tducb::properties {

/// An auction in the domain. With `any_scale`, a few have prices or quantities near 2^100 or
/// 2^-100: fair to this project's engines, which promise such a range, and to nobody else.
Auction random_auction(checker::Draw& draw, const Domain& domain, bool any_scale);

}  // namespace tducb::properties
