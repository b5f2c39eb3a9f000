// From a suspect witness to a counterexample.
#pragma once

#include "search/judge.hpp"

namespace tducb::checker {

inline constexpr std::string_view differing_answers =
    "the subject's answers differ when the same request is asked again: it is not deterministic, "
    "so what looked like a violation is not confirmed";

/// Asks often enough that a subject which answers at random is not taken for a flawed one.
Ruling confirm(const Setup& setup, const Law& law, const Witness& witness);

/// The simplest confirmed counterexample that a bounded search reaches from a confirmed one.
Counterexample simplest(const Setup& setup, const Law& law, Counterexample confirmed,
                        const std::function<bool()>& stop);

/// Adds the curve of the bidder's utility against its bid, if there is a bidder.
void draw_utility(const Setup& setup, Counterexample& found, const std::function<bool()>& stop);

}  // namespace tducb::checker
