#include "proofs/symbolic/prover.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "markets/table.hpp"
#include "proof/claims.hpp"
#include "questions/one_job.hpp"
#include "supply_curve.hpp"
#include "td_ucb/exact_engine.hpp"
#include "tducb/reference/detail/award.hpp"

namespace tducb::symbolic {
namespace {

using namespace checker::symbolic;  // NOLINT(google-build-using-namespace)
using properties::Law;
using properties::Verdict;
using reference::Rational;
using Auction = reference::BasicAuction<Symbol>;
using Outcome = reference::BasicOutcome<Symbol>;
using Code = std::function<Outcome(const Auction&)>;

/// The unknowns of an Explored come first. Then come the capacities, the demand and the range.
std::size_t unknowns_for(std::size_t workers) { return 3 * workers + 5; }

template <class Number>
struct Job {
  explicit Job(const std::vector<Number>& unknowns) {
    const auto workers = static_cast<std::ptrdiff_t>(unknowns.size() - unknowns_for(0)) / 3;
    const auto last = unknowns.end() - 3;
    bids.assign(unknowns.begin(), unknowns.begin() + workers);
    lies.assign(unknowns.begin() + workers, unknowns.begin() + 2 * workers);
    capacities.assign(last - workers, last);
    std::tie(demand, floor, ceiling) = std::tie(last[0], last[1], last[2]);
  }

  [[nodiscard]] auto auction() const {
    return reference::BasicAuction<Number>{demand, floor, ceiling, bids, capacities};
  }

  std::vector<Number> bids, lies, capacities;
  Number demand, floor, ceiling;
};

Job<Expression> unknown_job(std::size_t workers) {
  std::vector<Expression> unknowns;
  while (unknowns.size() < unknowns_for(workers)) {
    unknowns.push_back(Expression::unknown(unknowns.size()));
  }
  return Job(unknowns);
}

/// What reference::validate() accepts.
Formula is_valid(const Job<Expression>& job) {
  std::vector facts{above(job.demand, {}), above(job.ceiling, {}), at_most({}, job.floor)};
  for (std::size_t worker = 0; worker < job.bids.size(); ++worker) {
    for (const Expression& price : {job.bids[worker], job.lies[worker]}) {
      facts.insert(facts.end(), {at_most(job.floor, price), at_most(price, job.ceiling)});
    }
    facts.push_back(at_most({}, job.capacities[worker]));
  }
  return Formula::all(facts);
}

/// What the checker's exact engine works out for each of some workers. The others get nothing.
Code awards_to(checker::Offers workers) {
  return [workers](const Auction& auction) {
    const std::vector<Symbol> zeros(auction.bids.size());
    Outcome outcome{zeros, zeros};
    for (const std::size_t worker : workers.places()) {
      std::vector<std::size_t> order = reference::merit_order(auction.bids);
      const auto [share, payment] = reference::detail::award_to(auction, worker, order);
      outcome.allocation[worker] = share;
      outcome.payments[worker] = payment;
    }
    return outcome;
  };
}

struct Finding {
  std::optional<Counterexample> found;
  std::uint64_t paths = 0;
};

/// Asks Z3 about all auctions of so many workers.
class Search {
 public:
  Search(const Clearing& clearing, std::size_t workers, std::uint64_t steps)
      : clearing_(clearing),
        job_(unknown_job(workers)),
        terms_(checker::as_question(
            {1, 0, 1, std::vector<Rational>(workers), std::vector<Rational>(workers)})),
        regions_(clock_, {}, steps),
        breaches_(clock_, {}, steps) {
    for (Solver* solver : {&regions_, &breaches_}) {
      solver->begin("Any valid job", unknowns_for(workers), 0);
      solver->require(is_valid(job_));
    }
  }

  /// The laws of one outcome share one pass over the paths.
  std::map<Law, Finding> refute(std::span<const Law> laws) {
    std::map<Law, Finding> own;
    for (const Law law : laws) {
      own[law];
    }
    std::map<Law, Finding> compared;
    if (auto agreement = own.extract(Law::agreement)) {
      compared.insert(std::move(agreement));
      refute_beside(shipped(clearing_.rule).on_symbols, compared);
    }
    const checker::Offers everyone{0, job_.bids.size()};
    refute_beside(awards_to(everyone), own);
    if (own.contains(Law::dsic)) {
      // Forks in the payments of the liar's rivals would multiply the pairs of paths for nothing.
      // So where the clearing always gives each worker what award_to() does, that stands in for it.
      Finding& lie = own[Law::dsic];
      const bool is_td_ucb = !std::exchange(lie.found, {});
      for (std::size_t liar = 0; liar < everyone.count && !lie.found; ++liar) {
        seek_lie(is_td_ucb ? awards_to({liar, 1}) : clearing_.on_symbols, liar, lie);
      }
    }
    own.merge(compared);
    return own;
  }

 private:
  [[nodiscard]] Path path_at(const Point& point, const Code& code) const {
    const auto run = [&](const std::vector<Symbol>& unknowns) {
      auto [shares, payments] = code(Job(unknowns).auction());
      return checker::SymbolReply{std::move(shares), std::move(payments)};
    };
    Path path = trace(run, point, job_.bids.size());
    if (path.lapses) {
      throw Undecided("the clearing failed on symbols");
    }
    return path;
  }

  /// Solver::cover(), for one merit order at a time, which keeps Z3's questions small. To stop,
  /// `visit` covers everything.
  void cover(const std::function<Formula(const Point&)>& visit) {
    regions_.narrow(Formula());
    regions_.cover([&](const Point& point) {
      const Formula order = path_at(point, [](const Auction& auction) {
                              static_cast<void>(reference::merit_order(auction.bids));
                              return Outcome{auction.bids, auction.bids};
                            }).condition;
      cover_within(order, visit);
      return order;
    });
    regions_.end();
  }

  void cover_within(const Formula& region, const std::function<Formula(const Point&)>& visit) {
    regions_.narrow(region);
    regions_.cover(visit);
    regions_.end();
  }

  /// For `agreement`, and for now for `dsic`, it looks for an outcome that is not that of `other`.
  void refute_beside(const Code& other, std::map<Law, Finding>& findings) {
    const auto is_done = [&] {
      return std::ranges::all_of(findings,
                                 [](const auto& law) { return law.second.found.has_value(); });
    };
    cover([&](const Point& point) {
      if (is_done()) {
        return Formula();
      }
      const Path own = confirmed_path_at(point);
      const Path its = path_at(point, other);
      for (auto& [law, finding] : findings) {
        const bool compares = law == Law::agreement || law == Law::dsic;
        for (const Breach& breach :
             claim_of(compares ? "same-outcome" : name(law))->breaches(explored(own, {&its, 1}))) {
          finding.found = finding.found ? finding.found : solution(breach);
        }
        ++finding.paths;
      }
      return Formula::all({own.condition, its.condition});
    });
  }

  [[nodiscard]] Path confirmed_path_at(const Point& point) const {
    Path path = path_at(point, clearing_.on_symbols);
    const auto at_point = [&](const Expression& traced) { return traced.at(point); };
    const reference::Outcome plain = clearing_.on_rationals(Job(point).auction());
    if (!std::ranges::equal(path.allocation, plain.allocation, {}, at_point) ||
        !std::ranges::equal(path.payments, plain.payments, {}, at_point)) {
      throw Undecided("exact arithmetic does not confirm what the clearing does on symbols");
    }
    return path;
  }

  [[nodiscard]] Explored explored(const Path& own, std::span<const Path> others = {}) const {
    return {checker::td_ucb_market(), terms_,     none_, {&own, 1}, others, true,
            job_.capacities,          job_.demand};
  }

  std::optional<Counterexample> solution(const Breach& breach) {
    if (breach.formula.is(false)) {
      return std::nullopt;
    }
    breaches_.narrow(breach.formula);
    const std::optional<Point> point = breaches_.solve();
    breaches_.end();
    if (!point) {
      return std::nullopt;
    }
    const Job job(*point);
    return Counterexample{
        job.auction(),
        breach.liar ? std::optional(Lie{*breach.liar, job.lies[*breach.liar]}) : std::nullopt};
  }

  /// Each truthful path is paired only with those that a lie can lead to from it.
  void seek_lie(const Code& code, std::size_t liar, Finding& finding) {
    cover([&](const Point& point) {
      if (finding.found) {
        return Formula();
      }
      const Path truth = path_at(point, code);
      std::vector<Path> lies;
      cover_within(truth.condition, [&](Point lying) {
        lying[liar] = lying[job_.bids.size() + liar];
        return lies.emplace_back(as_lie(path_at(lying, code), terms_, liar)).condition;
      });
      finding.paths += lies.size();
      finding.found = solution(gain_of(explored(truth), liar, lies));
      return truth.condition;
    });
  }

  const Clearing& clearing_;
  Job<Expression> job_;
  checker::Question terms_;  // It says how many workers there are, and that they sell.
  checker::Allowance none_{{}, 0, terms_};
  checker::Clock clock_;
  Solver regions_;   // Branches are linear, which suits the incremental solver.
  Solver breaches_;  // Claims multiply prices by shares.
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
  return {[rule](const Auction& auction) { return checker::clear_on_symbols(auction, rule); },
          exact, rule};
}

Clearing shipped_on_curve(reference::Rule rule) {
  return {[rule](const Auction& auction) {
            return clear_on_curve(auction, reference::merit_order(auction.bids), rule);
          },
          [rule](const reference::Auction& auction) { return clear_quickly(auction, rule); }, rule};
}

std::vector<Result> prove(const Clearing& clearing, std::span<const Law> laws, std::size_t workers,
                          std::uint64_t steps) {
  const auto is_provable = [](Law law) {
    return law == Law::agreement || std::ranges::count(provable_laws, law) > 0;
  };
  if (workers == 0 || !std::ranges::all_of(laws, is_provable)) {
    throw reference::InvalidInput(
        "Z3 is asked about dsic, ir, feasibility or agreement, of 1 worker or more");
  }
  std::vector<Result> results;
  try {
    const std::map<Law, Finding> findings = Search(clearing, workers, steps).refute(laws);
    for (const Law law : laws) {
      const auto& [found, paths] = findings.at(law);
      if (paths == 0) {
        throw Undecided("no job is valid");
      }
      results.push_back({found ? Verdict::violation : Verdict::pass, paths, found,
                         found ? confirm(clearing, law, *found)
                               : "holds on all " + std::to_string(paths) + " paths"});
    }
  } catch (const Undecided& doubt) {
    results.resize(laws.size(), {.explanation = doubt.what()});
  }
  return results;
}

}  // namespace tducb::symbolic
