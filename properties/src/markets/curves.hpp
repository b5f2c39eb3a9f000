// Supply and demand curves, and the other pieces that several markets share.
#pragma once

#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// The offers on one side, best price first. `usual` is the side of a question without `sides`.
std::vector<std::size_t> best_first(const Request& request, Side side, Side usual);

/// The most that `quantity` can be worth to buyers, or the least that it can cost from sellers.
/// Buyers need not take what they value below zero.
Rational best_total(const Request& request, Side side, const Rational& quantity);

/// Price against cumulative quantity, as far as `reach`: a huge capacity would flatten all the
/// rest.
Picture::Curve curve_of(const Request& request, Side side, Side usual, const Rational& reach,
                        std::string name = {});

/// Ties, bids at the ends of the range, and so on: the kinds that every market counts.
std::vector<Kind> usual_kinds(const Request& request, std::vector<Kind> own);

/// The measure of shares that sum to more than the demand or the supply.
Measure beyond_target(const Rational& total, const Question& question, const Allowance& allowance);

/// The measure of an allocation whose welfare is below `best`.
Measure welfare_lost(const Market& market, const Question& question, const Answer& answer,
                     const Rational& best, const Allowance& allowance);

/// For Market::fault(): `name` must be there, and positive.
std::string fault_in_term(const std::optional<Rational>& value, std::string_view name);
enum class Zero { allowed, refused };
std::string fault_in_weights(const Request& request, Zero zero);
std::string fault_unless_units(const Request& request);

/// A number for each offer, whose meaning is the market's.
Field weights_field();

}  // namespace tducb::checker
