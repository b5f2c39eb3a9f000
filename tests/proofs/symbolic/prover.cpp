#include "proofs/symbolic/prover.hpp"

#include <algorithm>
#include <utility>

#include "proofs/symbolic/claims.hpp"
#include "supply_curve.hpp"
#include "tducb/reference/comparison_rules.hpp"

namespace tducb::symbolic {
namespace {

using properties::Law;
using properties::Verdict;
using reference::Rational;

Rational value_in(const z3::model& model, const Real& unknown) {
  std::string text;
  if (!model.eval(unknown.term(), true).is_numeral(text)) {
    throw Undecided("Z3's counterexample is irrational, so it cannot be confirmed");
  }
  return reference::parse_number(text);
}

reference::Auction value_in(const z3::model& model, const Auction& unknown) {
  reference::Auction auction{value_in(model, unknown.demand), value_in(model, unknown.floor),
                             value_in(model, unknown.ceiling)};
  for (std::size_t worker = 0; worker < unknown.bids.size(); ++worker) {
    auction.bids.push_back(value_in(model, unknown.bids[worker]));
    auction.capacities.push_back(value_in(model, unknown.capacities[worker]));
  }
  return auction;
}

/// Asks Z3 about one auction of unknowns, and counts the paths.
class Search {
 public:
  Search(const Clearing& clearing, std::size_t workers, unsigned effort, std::uint64_t& paths)
      : clearing_(clearing),
        truth_(unknown_auction(context_, workers)),
        lie_(context_.real_const("lie")),
        effort_(effort),
        paths_(paths) {}

  /// `holds` states a law of one outcome.
  std::optional<Counterexample> breach(
      const std::function<z3::expr(const Auction&, const Outcome&)>& holds) {
    const auto model = refute([&] { return holds(truth_, clearing_.on_symbols(truth_)); });
    return model ? std::optional(Counterexample{value_in(*model, truth_)}) : std::nullopt;
  }

  std::optional<Counterexample> disagreement() {
    const Clearing specification = shipped(clearing_.rule);
    return breach([&](const Auction& auction, const Outcome& outcome) {
      const Outcome expected = specification.on_symbols(auction);
      return matches(auction, outcome, [&](std::size_t worker) { return award(expected, worker); });
    });
  }

  /// A path runs through two clearings, the truthful one and the liar's. Forks in the payments of
  /// its rivals would multiply the paths for nothing. So where Z3 first shows that the clearing
  /// always gives each worker what td_ucb_for() gives, that function stands in for it.
  std::optional<Counterexample> profitable_lie() {
    const bool is_td_ucb = !refute([&] {
      return matches(truth_, clearing_.on_symbols(truth_),
                     [&](std::size_t worker) { return td_ucb_for(truth_, worker); });
    });
    for (std::size_t liar = 0; liar < truth_.bids.size(); ++liar) {
      Auction reported = truth_;
      reported.bids[liar] = lie_;
      const auto utility_in = [&](const Auction& auction) {
        return utility(truth_.bids[liar], is_td_ucb ? td_ucb_for(auction, liar)
                                                    : award(clearing_.on_symbols(auction), liar));
      };
      const auto model = refute([&] {
        const z3::expr truthful = utility_in(truth_);
        return utility_in(reported) <= truthful;
      });
      if (model) {
        return Counterexample{value_in(*model, truth_), Lie{liar, value_in(*model, lie_)}};
      }
    }
    return std::nullopt;
  }

 private:
  /// An input for which the claim that `code` returns is false, if there is one on any path.
  std::optional<z3::model> refute(const std::function<z3::expr()>& code) {
    std::optional<z3::model> model;
    Paths tree(is_valid(truth_) && is_in_range(truth_, lie_), effort_);
    tree.for_each([&] {
      ++paths_;
      model = tree.refute(code());
      return !model;
    });
    return model;
  }

  const Clearing& clearing_;
  z3::context context_;
  Auction truth_;
  Real lie_;
  unsigned effort_;
  std::uint64_t& paths_;
};

/// What goes wrong on rationals, with no help from Z3. Throws Undecided if nothing does.
std::string confirm(const Clearing& clearing, Law law, const Counterexample& example) {
  const reference::Auction& truth = example.auction;
  validate(truth);
  const reference::Outcome outcome = clearing.on_rationals(truth);
  if (example.lie) {
    const auto& [worker, bid] = *example.lie;
    reference::Auction reported = truth;
    reported.bids[worker] = bid;
    validate(reported);
    const reference::Outcome other = clearing.on_rationals(reported);
    const Rational gain =
        other.payments[worker] - outcome.payments[worker] -
        truth.bids[worker] * (other.allocation[worker] - outcome.allocation[worker]);
    if (gain > 0) {
      return "worker " + std::to_string(worker) + " gains " + reference::to_string(gain) +
             " by bidding " + reference::to_string(bid);
    }
  } else if (law == Law::agreement) {
    if (outcome != clear(truth, clearing.rule)) {
      return "the outcome is not that of the specification";
    }
  } else {
    const auto check = law == Law::ir ? properties::check_ir : properties::check_feasibility;
    if (const auto breaches = check(truth, outcome, {}); !breaches.empty()) {
      const properties::Breach& breach = breaches.front();
      const std::string what = breach.worker ? "worker " + std::to_string(*breach.worker) +
                                                   (law == Law::ir ? "'s utility" : "'s share")
                                             : "the sum of shares";
      return what + " is " + reference::to_string(breach.actual) + ", against " +
             reference::to_string(breach.expected);
    }
  }
  throw Undecided("exact arithmetic does not confirm Z3's counterexample");
}

}  // namespace

Clearing shipped(reference::Rule rule) {
  const auto exact = [rule](const reference::Auction& auction) { return clear(auction, rule); };
  switch (rule) {
    case reference::Rule::td_ucb:
    case reference::Rule::td_ucb_separated:
      return {reference::td_ucb<Real>, exact, rule};
    case reference::Rule::sw_greedy:
      return {reference::sw_greedy<Real>, exact, rule};
    case reference::Rule::td_ucb_as_printed:
      return {reference::td_ucb_as_printed<Real>, exact, rule};
    case reference::Rule::uniform_price:
      return {reference::uniform_price<Real>, exact, rule};
  }
  throw reference::InvalidInput("no such rule");
}

Clearing shipped_on_curve(reference::Rule rule) {
  return {[rule](const Auction& auction) {
            return clear_on_curve(auction, reference::merit_order(auction.bids), rule);
          },
          [rule](const reference::Auction& auction) { return clear_quickly(auction, rule); }, rule};
}

Result prove(const Clearing& clearing, Law law, std::size_t workers, unsigned effort) {
  if (workers == 0 || (law != Law::agreement && std::ranges::count(provable_laws, law) == 0)) {
    throw reference::InvalidInput(
        "Z3 is asked about dsic, ir, feasibility or agreement, of 1 worker or more");
  }
  Result result;
  try {
    Search search(clearing, workers, effort, result.paths);
    std::optional<Counterexample> found =
        law == Law::dsic        ? search.profitable_lie()
        : law == Law::agreement ? search.disagreement()
                                : search.breach(law == Law::ir ? is_rational : is_feasible);
    result.explanation = found ? confirm(clearing, law, *found)
                               : "holds on all " + std::to_string(result.paths) + " paths";
    result.verdict = found ? Verdict::violation : Verdict::pass;
    result.counterexample = std::move(found);
  } catch (const Undecided& doubt) {
    result.explanation = doubt.what();
  } catch (const z3::exception& error) {
    result.explanation = std::string("Z3 gave up: ") + error.msg();
  }
  return result;
}

}  // namespace tducb::symbolic
