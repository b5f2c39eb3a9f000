// RapidCheck generators, for properties of your own.
#pragma once

#include <rapidcheck.h>

#include <string_view>
#include <vector>

#include "tducb/properties/domain.hpp"

namespace tducb::properties {

/// Valid auctions, rich in the awkward kinds. They shrink to few workers and round numbers.
/// RapidCheck's size is ignored: the domain says how large they are.
rc::Gen<Auction> auctions(const Domain& domain = {});

struct Kind {
  std::string_view name;
  bool present = false;
};

/// Every kind that a search counts, and whether this auction is of it.
std::vector<Kind> kinds_of(const Auction& auction);

}  // namespace tducb::properties
