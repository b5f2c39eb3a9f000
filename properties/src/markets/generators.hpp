// The RapidCheck generators that markets build their own from. They ignore RapidCheck's size, since
// the plan says how large things are.
//
// C++ leaves the order of a call's arguments open. So that a seed travels between compilers, never
// pick twice in one expression, except inside braces or across `?:`, `&&` and `||`.
#pragma once

#include <rapidcheck.h>

#include "search/interfaces/market.hpp"

namespace tducb::checker::gen {

/// Both ends are included.
rc::Gen<int> between(int least, int most);
rc::Gen<std::size_t> below(std::size_t count);
rc::Gen<bool> percent(int chance);

/// A multiple of 1/steps, from 0 to 1.
rc::Gen<Rational> part(int steps);

/// Mostly a few, and now and then a crowd.
rc::Gen<std::size_t> count(Range<std::size_t> range);

/// A short number within the range, and often an end of it.
rc::Gen<Rational> within(const Range<Rational>& range, bool whole = false);

/// All in one style, such as cents or neighbouring doubles, with some ties and ends of the range.
rc::Gen<std::vector<Rational>> bids(const Range<Rational>& range, std::size_t count, Prices prices);

/// Positive, and all in one style.
rc::Gen<std::vector<Rational>> weights(std::size_t count, Quantities quantities);

/// A range of prices, and bidders with their bids. Each capacity is 1.
rc::Gen<Question> offers(const Market& market, const Plan& plan, const Shape& shape);

/// The same with capacities, which may be zero or huge.
rc::Gen<Question> offers_of_quantities(const Market& market, const Plan& plan, const Shape& shape);

/// The same with a demand or a supply, which is often covered exactly, or just not.
rc::Gen<Question> one_sided(const Market& market, const Plan& plan, const Shape& shape, Side side);

/// One of the user's own auctions, with other bids.
rc::Gen<Question> repriced(const Market& market, const Question& own, Prices prices);

/// What a bidder might say instead of the truth: an end of the range, at or beside a rival's
/// bid, or anything.
rc::Gen<Rational> misreport(const Range<Rational>& range, const std::vector<Rational>& bids,
                            Prices prices);

/// Puts each bidder's prices in order, best first. The rest of each offer stays where it is.
void order_prices(Question& question, Side usual);

}  // namespace tducb::checker::gen
