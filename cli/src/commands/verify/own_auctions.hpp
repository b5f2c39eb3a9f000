// --auctions: the user's own auctions, from JSON lines of requests, or from a table of bids.
#pragma once

#include "io/input.hpp"
#include "options/command.hpp"
#include "search/market.hpp"

namespace tducb::cli {

struct OwnAuctions {
  std::vector<checker::OwnAuction> auctions;
  std::vector<std::string> warnings;
  Fingerprint file;
};

/// --auctions, and the options for reading tables.
OptionGroup own_auction_options();

/// The plan supplies what the file leaves out. Every fault throws with the place and the cause.
OwnAuctions read_own_auctions(const Arguments& arguments, const checker::Plan& plan);

/// The part that reads a table.
OwnAuctions read_auction_table(Input& input, const Arguments& arguments, const checker::Plan& plan);

/// Adds the auction, or says why it is not valid.
std::string add_auction(OwnAuctions& own, std::string name, checker::Question question,
                        const checker::Plan& plan);

inline constexpr std::size_t max_own_offers = 1'000'000;

}  // namespace tducb::cli
