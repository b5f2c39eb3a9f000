// --auctions: the user's own auctions, from JSON lines of requests, or from a table of bids.
#pragma once

#include "io/input.hpp"
#include "options/command.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::cli {

/// What a result says of the file.
struct OwnAuctions {
  std::vector<std::string> warnings;
  std::vector<std::string> notes;
  Fingerprint file;
};

/// --auctions, and the options for reading tables.
OptionGroup own_auction_options();

/// Gives the plan the first auctions, a way to read the rest, and a case for each. The plan
/// supplies what the file leaves out. Every fault throws with the place and the cause: here, or
/// under a time limit that is too short to check the whole file, when the search comes to it.
OwnAuctions add_own_auctions(const Arguments& arguments, bool is_for_built_in, checker::Plan& plan);

}  // namespace tducb::cli
