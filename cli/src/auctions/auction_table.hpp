// From the rows of a table to its auctions, one at a time. Memory follows the largest.
#pragma once

#include "auctions/offer_rows.hpp"
#include "outcomes/recorded_auction.hpp"

namespace tducb::cli {

/// The auction with this number, from 0. Each bidder's offers come together, best price first.
/// Options supply the terms that its rows leave out. Throws an Error with the place and the cause.
checker::RecordedAuction read_auction(const OfferRows& table, std::uint64_t number);

/// Why the law `optimality` cannot be judged in this auction; empty if it can.
std::string why_no_optimum(const checker::Market& market, const checker::Question& question);

/// Throws an Error with the auction's place and name.
[[noreturn]] void refuse_auction(const OfferRows& table, const checker::RecordedAuction& auction,
                                 std::string_view cause);

}  // namespace tducb::cli
