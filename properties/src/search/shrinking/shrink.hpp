// Simpler witnesses. One shrinker serves every market and every law.
#pragma once

#include "search/interfaces/law.hpp"

namespace tducb::checker {

/// The witness, and below it ever simpler ones that are `allowed`: fewer offers first, then fewer
/// digits. Every step is strictly simpler, so the tree is finite. The market must outlive it.
/// Many edits may be tried for each that is allowed, so `has_time` is asked before every one.
rc::Shrinkable<Witness> shrinkable(const Market& market, Witness witness,
                                   std::function<bool(const Witness&)> allowed,
                                   std::function<bool()> has_time = {});

/// The simplest witness of the law, within the plan, that a bounded search finds to `fail`. It ends
/// early, with what it has, after `seconds`, when the search is over, or if the subject breaks
/// down.
Witness shrink(const Setup& setup, const Law& law, const Witness& start,
               const std::function<bool(const Witness&)>& fails, double seconds);

/// The same for a question that comes with no lie, whatever it is that `fails`.
Question shrink(const Setup& setup, const Question& start,
                const std::function<bool(const Question&)>& fails, double seconds);

}  // namespace tducb::checker
