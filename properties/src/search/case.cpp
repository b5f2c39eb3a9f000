#include "search/case.hpp"

#include <algorithm>

#include "lies/sweep.hpp"

namespace tducb::checker {

Case::Case(const Setup& given_setup, const Question& given_truth, std::span<const Law* const> laws,
           std::size_t most_swept, std::function<bool()> stop)
    : setup(given_setup),
      truth(given_truth),
      allowance(setup.subject.traits(), truth),
      laws_(laws),
      most_swept_(most_swept),
      stop_(std::move(stop)) {}

Findings Case::run(Draw& draw) {
  answer_ = setup.subject.answer(truth);
  ++found_.queries;
  if (answer_.refusal) {
    found_.declined = setup.market.may_decline(truth, allowance);
    note_refusal(truth);
    return std::move(found_);
  }
  for (const Law* law : laws_) {
    if (law->on_case != nullptr) {
      law->on_case(*this, *law);
    }
  }
  if (std::ranges::none_of(laws_, [](const Law* law) { return law->on_sweep != nullptr; })) {
    return std::move(found_);
  }
  for (const std::size_t bidder : bidders_to_sweep(draw)) {
    const Sweep swept = sweep(setup, truth, bidder, draw, stop_);
    found_.queries += swept.probes.size() + swept.declined.size();
    if (!swept.declined.empty()) {
      note_refusal(swept.at(swept.declined.front()));
    }
    for (const Law* law : laws_) {
      if (law->on_sweep != nullptr && !swept.probes.empty()) {
        law->on_sweep(*this, *law, swept);
      }
    }
  }
  return std::move(found_);
}

void Case::suspect(const Law& law, Witness witness) {
  if (std::ranges::count(found_.suspects, &law, &std::pair<const Law*, Witness>::first) == 0) {
    found_.suspects.emplace_back(&law, std::move(witness));
  }
}

void Case::note_gain(const Rational& gain) {
  found_.largest_gain = std::max(found_.largest_gain, gain / allowance.stake);
}

void Case::check_outcome(const Law& law, std::uint64_t checks) {
  count(law, checks);
  const Witness witness{truth};
  if (law.measure({setup, witness, allowance, answer_}).breaks()) {
    suspect(law, witness);
  }
}

void Case::note_refusal(const Question& refused) {
  if (setup.market.may_decline(refused, allowance)) {
    return;
  }
  found_.wrongly_declined = true;
  for (const Law* law : laws_) {
    if (law->judges_refusal) {
      count(*law, 1);
      suspect(*law, {refused});
    }
  }
}

/// All of a few bidders. Of more: an odd one; then the dearest winner or any, as chance has it.
std::vector<std::size_t> Case::bidders_to_sweep(Draw& draw) const {
  const std::size_t bidders = truth.bids.size();
  if (bidders <= most_swept_) {
    return Offers{0, bidders}.places();
  }
  std::vector<std::size_t> chosen;
  if (!setup.subject.traits().steps_at_rivals) {
    if (const auto odd = setup.market.oddities(truth, answer_, allowance); !odd.empty()) {
      chosen.push_back(odd[draw.below(odd.size())]);
    }
  }
  std::size_t marginal = 0;
  for (std::size_t bidder = 0; bidder < bidders; ++bidder) {
    if (answer_.allocation[bidder] > 0 &&
        (answer_.allocation[marginal] <= 0 || truth.bids[bidder] >= truth.bids[marginal])) {
      marginal = bidder;
    }
  }
  constexpr std::size_t crowd = 25;
  const std::size_t count = std::min<std::size_t>(most_swept_, bidders < crowd ? 2 : 1);
  while (chosen.size() < count) {
    const std::size_t bidder = draw.percent(33) ? marginal : draw.below(bidders);
    if (std::ranges::find(chosen, bidder) == chosen.end()) {
      chosen.push_back(bidder);
    }
  }
  return chosen;
}

}  // namespace tducb::checker
