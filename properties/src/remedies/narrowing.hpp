// The options that can be added to a search, to keep it to what a subject was written for.
#pragma once

#include <set>

#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// One option, with its value.
struct Narrowing {
  std::string option;
  std::string value;  ///< Empty for a flag.
  std::function<void(Plan&)> apply;
  std::string diagnosis;  ///< What it says of a subject that needs it: "It needs a rival."
};

using Narrowings = std::vector<Narrowing>;

/// The options that the user gave, by name. None of them is ever changed.
using Given = std::set<std::string, std::less<>>;

/// For a caller of the library, who gave whatever differs from the default.
Given given_in(const Plan& plan);

Plan narrowed(Plan plan, const Narrowings& narrowings);
std::vector<std::string> words_of(const Narrowings& narrowings);

/// Every set of options that shape the auctions, the fewest and mildest first. None of them is
/// given. If `most_bidders` is set, each has that limit.
std::vector<Narrowings> shapes_for(const Plan& plan, const Given& given,
                                   std::optional<std::size_t> most_bidders);

/// The options that make the tamest auctions: with a demand or supply of 1, and with an ample one.
std::vector<Narrowings> tamest_shapes(const Plan& plan, const Given& given,
                                      std::optional<std::size_t> most_bidders);

Narrowing whole_prices();
Narrowing ordinary_scales();
Narrowing skipping_errors();
Narrowing papers_radius();
Narrowing relative_tolerance(const Rational& part);
Narrowing payment_tolerance(const Rational& amount);

}  // namespace tducb::checker
