// The options that can be added to a search, to keep it to what a subject was written for.
#pragma once

#include <set>

#include "search/auction_part.hpp"

namespace tducb::checker {

/// The breaches that a narrowing may excuse, in the auctions that it leaves out. excuses.cpp tests
/// for each. Any narrowing may also be chosen to avoid requests on which the subject fails.
enum class Symptom {
  none,
  whole_units,   ///< The subject answers as if each quantity had been rounded to a whole number.
  single_units,  ///< It answers as if each bidder wanted one unit.
  one_lot,       ///< It answers as if the demand or supply were 1.
  no_limit,      ///< It serves a crowd whatever the supply, as the seller of a digital good does.
  vast_numbers,  ///< Prices are above 100,000, or a capacity is above a million.
  fixed_radius,  ///< It learns at the paper's radius, whatever the terms say.
};

/// One option, with its value.
struct Narrowing {
  std::string option;
  std::string value;  ///< Empty for a flag.
  Symptom symptom = Symptom::none;
  std::string diagnosis;  ///< What it says of a subject that needs it: "It needs a rival."
  std::function<void(Plan&)> apply;
  /// What a survey of the auctions that it leaves out has in its place, if not all are safe to ask.
  std::function<void(Plan&)> loosen;
};

using Narrowings = std::vector<Narrowing>;

/// The options that the user gave, by name. None of them is ever changed.
using Given = std::set<std::string, std::less<>>;

/// For a caller of the library, who gave whatever differs from the default.
Given given_in(const Plan& plan);

Plan narrowed(Plan plan, const Narrowings& narrowings);
std::vector<std::string> words_of(const Narrowings& narrowings);

/// Both throw reference::InvalidInput if the options do not go together.
struct Planner {
  std::function<Plan(const Plan&)> complete;
  std::function<Source(const Plan& complete)> auctions;  ///< The plan must outlive the result.
};

/// What trials have shown of a subject. Some narrowings are open only to one that shows it.
struct Signs {
  std::optional<std::size_t> most_bidders;  ///< With more it is slow, or it fails.
  std::optional<std::size_t> last_quick;  ///< If it is slow: the most that it still served in time.
  bool has_no_limit = false;
};

/// The choices for each option that shapes the auctions and was not given, the mildest first.
std::vector<Narrowings> choices_for(const Plan& plan, const Given& given, const Signs& signs);

/// Every set with at most one of the choices for each option, the fewest and mildest first.
std::vector<Narrowings> sets_of(const std::vector<Narrowings>& choices);

Narrowing whole_prices();
Narrowing ordinary_scales();
Narrowing skipping_errors();
Narrowing papers_radius();

/// A lower tolerance, if the plan's own ranges make the usual one a visible amount.
std::optional<Narrowing> finer_tolerance(const Plan& plan, const Rational& usual);

}  // namespace tducb::checker
