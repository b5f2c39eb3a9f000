#include "search/shrinking/shrink.hpp"

#include "basics/numbers.hpp"
#include "search/judging/judge.hpp"

namespace tducb::checker {
namespace {

/// With its fixed terms in the subject's kind of number.
Plan as_seen(const Market& market, Plan plan, Numbers numbers) {
  for (std::optional<Rational>* term : {&plan.floor, &plan.ceiling}) {
    *term = *term ? std::optional(fitted(**term, numbers)) : std::nullopt;
  }
  std::vector ranges{&plan.capacities};
  for (const Field& field : market.about().fields) {
    if (field.range != nullptr) {
      ranges.push_back(&(plan.*field.range));
    }
  }
  for (std::optional<Range<Rational>>* range : ranges) {
    if (*range) {
      *range = {fitted((*range)->least, numbers), fitted((*range)->most, numbers)};
    }
  }
  return plan;
}

/// A subject may rely on the terms of the user's own auctions, so they stay. Fields that we do not
/// know may have an entry for each offer, so beside them only prices change.
bool keeps_own_terms(const Question& start, const Question& candidate) {
  if (start.others.empty()) {
    return without_offers(start) == without_offers(candidate);
  }
  Question repriced = start;
  repriced.bids = candidate.bids;
  return repriced == candidate;
}

using WitnessTest = std::function<bool(const Witness&)>;

Witness shrink_among(const WitnessTest& is_valid, const Setup& setup, const Witness& start,
                     const WitnessTest& fails, double seconds) {
  const Numbers numbers = setup.numbers();
  // The subject saw the plan's fixed terms as its own kind of number.
  const Plan seen = as_seen(setup.market, setup.plan, numbers);
  const auto allowed = [&](const Witness& candidate) {
    return is_within(setup.market, seen, candidate.truth) &&
           (!candidate.lie || has_planned_numbers(setup.market, seen, *candidate.lie)) &&
           (seen.auctions.empty() || keeps_own_terms(start.truth, candidate.truth)) &&
           is_valid(candidate);
  };
  const auto in_its_numbers = [&](Witness candidate) {
    // Only what follows from other fields is rounded. Anything else must fit as it is.
    const Question truth = prepared(setup.market, candidate.truth, numbers);
    if (setup.market.about().capacities == Capacities::derived) {
      candidate.truth.capacities = truth.capacities;
    }
    const bool fits = truth == candidate.truth;
    candidate.truth = truth;
    if (candidate.lie) {
      candidate.lie = prepared(setup.market, *std::move(candidate.lie), numbers);
    }
    return fits || numbers == Numbers::doubles ? std::optional(std::move(candidate)) : std::nullopt;
  };
  const double end = setup.clock.now() + seconds;
  const bool is_dear = start.truth.run && !setup.subject.traits().deterministic;
  const std::uint64_t fewest = is_dear ? tuning::fewest_run_attempts : tuning::fewest_attempts;
  const auto has_time = [&] { return setup.clock.now() <= end && !setup.clock.must_stop(); };
  Witness best = start;
  std::uint64_t attempts = 0;
  std::uint64_t spent = 0;
  try {
    rc::Seq<rc::Shrinkable<Witness>> simpler =
        shrinkable(setup.market, start, allowed, has_time).shrinks();
    while (const rc::Maybe<rc::Shrinkable<Witness>> next = simpler.next()) {
      const std::optional<Witness> candidate = in_its_numbers(next->value());
      if (!candidate || !allowed(*candidate)) {
        continue;
      }
      spent += candidate->truth.bids.size() * jobs_in(candidate->truth) + tuning::cost_of_asking;
      if ((++attempts > fewest && spent > tuning::shrinking_budget) || setup.clock.now() > end) {
        break;
      }
      if (fails(*candidate)) {
        best = *candidate;
        simpler = next->shrinks();
      }
    }
  } catch (const Stopped&) {
    return best;
  } catch (const SubjectFailure&) {
    return best;  // If it fails on auctions of the plan, the search will meet that again.
  }
  return best;
}

}  // namespace

Witness shrink(const Setup& setup, const Law& law, const Witness& start, const WitnessTest& fails,
               double seconds) {
  const auto is_valid = [&](const Witness& w) { return fault_in(setup.market, law, w).empty(); };
  return shrink_among(is_valid, setup, start, fails, seconds);
}

Question shrink(const Setup& setup, const Question& start,
                const std::function<bool(const Question&)>& fails, double seconds) {
  const auto is_valid = [&](const Witness& w) { return fault_in(setup.market, w.truth).empty(); };
  return shrink_among(
             is_valid, setup, {start}, [&](const Witness& w) { return fails(w.truth); }, seconds)
      .truth;
}

}  // namespace tducb::checker
