// The curves that a report draws beside a counterexample.
#include <algorithm>

#include "search/asking/sweep.hpp"
#include "search/confirming/confirm.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

/// The running total of a worker, under all its names.
std::vector<UtilityPoint> running_total(const Trace& trace, std::span<const std::size_t> offers) {
  std::vector<UtilityPoint> total = trace.utilities.at(offers.front());
  for (const std::size_t offer : offers.subspan(1)) {
    for (std::size_t point = 0; point < total.size(); ++point) {
      total[point].y += trace.utilities[offer][point].y;
    }
  }
  return total;
}

/// The offer whose price alone the witness is about, if there is one.
std::optional<std::size_t> offer_in_question(const Witness& witness, std::size_t bidder) {
  const std::size_t first = offers_of(witness.truth, bidder).first;
  if (!witness.lie) {
    return first;
  }
  const auto changed = std::ranges::mismatch(witness.truth.bids, witness.lie->bids);
  if (changed.in1 == witness.truth.bids.end() || changed.in2 == witness.lie->bids.end()) {
    return std::nullopt;
  }
  const auto offer = static_cast<std::size_t>(changed.in1 - witness.truth.bids.begin());
  Question repriced = witness.truth;
  repriced.bids[offer] = *changed.in2;
  return repriced == *witness.lie ? std::optional(offer) : std::nullopt;
}

void draw_against_bid(const Setup& setup, Counterexample& found, std::size_t offer) {
  const Witness& witness = found.witness;
  const Allowance allowance = setup.allowance(witness.truth);
  Draw draw{rc::Random()};
  Sweeper sweeper(setup, witness.truth, allowance, offer,
                  found.draws > 0 ? tuning::chart_draws : 1);
  sweeper.know(witness.truth.bids[offer], *found.answer);
  if (witness.lie) {
    sweeper.know(witness.lie->bids[offer], *found.other_answer);
  }
  sweeper.coarse(draw);
  sweeper.fine(draw,
               setup.is_slow() || found.draws > 0 ? tuning::chart_probes : sweeper.usual_budget());
  const Sweep sweep = sweeper.result();
  for (const Probe& probe : sweep.probes) {
    found.utility.push_back(
        {reference::to_double(sweep.price(probe)), reference::to_double(sweep.utility(probe))});
  }
  std::ranges::sort(found.utility, {}, &UtilityPoint::x);
}

}  // namespace

void draw_utility(const Setup& setup, Counterexample& found) {
  const Witness& witness = found.witness;
  const std::optional<std::size_t> bidder = witness.focus.value_or(Focus{}).bidder;
  if (!bidder) {
    return;
  }
  if (witness.truth.run) {
    if (found.answer->trace) {
      found.utility = running_total(*found.answer->trace, std::array{*bidder});
    }
    if (witness.lie && found.other_answer->trace) {
      found.deviating_utility =
          running_total(*found.other_answer->trace, offers_in_lie(witness, *bidder));
    }
    return;
  }
  const std::optional<std::size_t> offer = offer_in_question(witness, *bidder);
  try {
    if (offer && owner_of(witness.truth, *offer) == *bidder) {
      draw_against_bid(setup, found, *offer);
    }
  } catch (const Stopped&) {
    found.utility.clear();
  }
}

}  // namespace tducb::checker
