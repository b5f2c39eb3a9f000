// From a suspect to a counterexample: confirm it, shrink it, and confirm it again.
#pragma once

#include "search/chance/chance.hpp"

namespace tducb::checker {

/// For a witness that has just been seen to break the law. A pass means that chance explains that.
/// The last argument is called before a mean is tested, which takes thousands of answers.
Ruling confirm(const Setup& setup, const Law& law, const Witness& suspect, ErrorBudget& errors,
               Draw& draw, std::function<void()> before_long_test);

/// For a saved witness, which stays as it is. `draws` is how many confirmed it, if any did.
Ruling confirm_saved(const Setup& setup, const Law& law, const Witness& witness,
                     std::uint64_t draws);

/// The caveat of a counterexample that has `few_repeats`.
std::string describe_few_repeats(const Counterexample& found);

/// Adds the curves of the bidder's utility, as far as there is time.
void draw_utility(const Setup& setup, Counterexample& found);

}  // namespace tducb::checker
