#include "proof/claims.hpp"

#include <algorithm>
#include <bit>

#include "markets/table.hpp"

namespace tducb::checker::symbolic {
namespace {

using Amount = std::function<Expression(const Path&)>;

Expression total(const std::vector<Expression>& column, Offers offers) {
  Expression sum;
  for (const Expression& one : offers.in(column)) {
    sum = sum + one;
  }
  return sum;
}

Offers everyone(const Explored& seen) { return {0, seen.terms.bids.size()}; }

/// As a buyer counts it. A seller counts it the other way round.
Expression by_side(const Explored& seen, std::size_t offer, const Expression& amount) {
  return seen.market.side(seen.terms, offer) == Side::buy ? amount : -amount;
}

/// At the true prices. The offers are one bidder's only one, or their values add up.
Expression worth(const Explored& seen, const std::vector<Expression>& shares, Offers offers) {
  Expression sum;
  for (const std::size_t offer : offers.places()) {
    sum = sum + by_side(seen, offer, shares[offer] * Expression::unknown(offer));
  }
  return sum;
}

Expression utility(const Explored& seen, const Path& path, Offers own) {
  return worth(seen, path.allocation, own) - by_side(seen, own.first, total(path.payments, own));
}

Formula outside(const Expression& amount, const Expression& least, const Expression& most) {
  return Formula::any({above(least, amount), above(amount, most)});
}

/// For a law of one outcome.
std::vector<Breach> on_some_path(const Explored& seen,
                                 const std::function<Formula(const Path&)>& is_broken) {
  std::vector<Formula> cases;
  for (const Path& path : seen.paths) {
    cases.push_back(Formula::all({path.condition, is_broken(path)}));
  }
  return {{Formula::any(cases)}};
}

/// Where an amount after one of `high` is more than `allowed` above that after one of `low`.
///
/// Paths with the same amount are taken together. A side with several amounts bounds an unknown of
/// its own, so the formula grows with the paths and not with their pairs, and the solver pairs
/// those that can meet.
Formula exceeds(const Explored& seen, std::span<const Path> high, std::span<const Path> low,
                const Amount& amount, const Rational& allowed) {
  const auto bounded = [&](std::span<const Path> paths, bool is_high) {
    std::map<Expression, std::vector<Formula>, Expression::ByForm> alike;
    for (const Path& path : paths) {
      alike[amount(path)].push_back(path.condition);
    }
    const Expression bound =
        alike.size() == 1 ? alike.begin()->first
                          : Expression::unknown(2 * seen.terms.bids.size() + (is_high ? 0 : 1));
    std::vector<Formula> cases;
    cases.reserve(alike.size());
    for (const auto& [value, conditions] : alike) {
      cases.push_back(Formula::all(
          {Formula::any(conditions), is_high ? at_most(bound, value) : at_most(value, bound)}));
    }
    return std::pair(bound, Formula::any(cases));
  };
  const auto [upper, is_reached] = bounded(high, true);
  const auto [lower, is_kept] = bounded(low, false);
  return Formula::all({above(upper - lower, allowed), is_reached, is_kept});
}

std::vector<Breach> gains(const Explored& seen) {
  std::vector<Breach> breaches;
  for (std::size_t liar = 0; liar < bidder_count(seen.terms); ++liar) {
    std::vector<Path> lies;
    for (const Path& path : seen.paths) {
      lies.push_back(as_lie(path, seen.terms, liar));
    }
    breaches.push_back(gain_of(seen, liar, lies));
  }
  return breaches;
}

std::vector<Breach> losses(const Explored& seen) {
  return on_some_path(seen, [&](const Path& path) {
    std::vector<Formula> cases;
    for (std::size_t bidder = 0; bidder < bidder_count(seen.terms); ++bidder) {
      const Offers own = offers_of(seen.terms, bidder);
      cases.push_back(above(-utility(seen, path, own),
                            seen.allowance.loss + seen.allowance.payment * own.count));
    }
    return Formula::any(cases);
  });
}

Formula beyond_capacities(const Explored& seen, const Path& path) {
  std::vector<Formula> cases;
  for (const std::size_t offer : everyone(seen).places()) {
    cases.push_back(outside(path.allocation[offer], -seen.allowance.overflow,
                            seen.capacities[offer] + seen.allowance.overflow));
  }
  return Formula::any(cases);
}

/// Some ads get more clicks than as many slots have.
Formula beyond_slots(const Explored& seen, const Path& path) {
  const Question& terms = seen.terms;
  std::vector<Expression> rates;
  for (const std::size_t ad : everyone(seen).places()) {
    if (!path.allocation[ad].top().empty()) {
      rates.push_back(
          (path.allocation[ad] - seen.allowance.share).over_positive(terms.weights[ad]));
    }
  }
  std::vector<Formula> cases;
  std::vector<Expression> given{{}};  // For each set of ads, by its bits.
  for (const Expression& rate : rates) {
    for (std::size_t set = 0, sets = given.size(); set < sets; ++set) {
      const auto ads = static_cast<std::size_t>(std::popcount(given.size()));
      given.push_back(given[set] + rate);
      cases.push_back(above(given.back(),
                            sum(std::span(terms.slots).first(std::min(ads, terms.slots.size())))));
    }
  }
  return Formula::any(cases);
}

Formula beyond_items(const Explored& seen, const Path& path) {
  std::map<std::size_t, Expression> times_given;
  for (const std::size_t offer : everyone(seen).places()) {
    for (const std::size_t item : seen.terms.bundles[offer]) {
      times_given[item] = times_given[item] + path.allocation[offer];
    }
  }
  std::vector<Formula> cases;
  cases.reserve(times_given.size());
  for (const auto& [item, times] : times_given) {
    cases.push_back(above(times, 1 + seen.allowance.share));
  }
  return Formula::any(cases);
}

Formula beyond_market(const Explored& seen, const Path& path) {
  const About& about = seen.market.about();
  const Rational& allowed = seen.allowance.share;
  if (about.takes("demand") || about.takes("supply")) {
    return above(total(path.allocation, everyone(seen)), *target_of(seen.terms) + allowed);
  }
  if (about.takes("sides")) {
    Expression unmatched;
    for (const std::size_t offer : everyone(seen).places()) {
      unmatched = unmatched + by_side(seen, offer, path.allocation[offer]);
    }
    return outside(unmatched, -allowed, allowed);
  }
  if (about.takes("budget")) {
    return Formula(false);
  }
  if (!about.takes("slots") && !about.takes("bundles")) {
    throw Undecided("the solver has not been told the limit of this market");
  }
  return about.takes("slots") ? beyond_slots(seen, path) : beyond_items(seen, path);
}

std::vector<Breach> excesses(const Explored& seen) {
  return on_some_path(seen, [&](const Path& path) {
    return Formula::any({beyond_capacities(seen, path), beyond_market(seen, path)});
  });
}

/// What is due is the demand, or all the capacity if that is less.
std::vector<Breach> shortfalls(const Explored& seen) {
  const Expression capacity = total(seen.capacities, everyone(seen));
  const Rational& allowed = seen.allowance.share;
  return on_some_path(seen, [&](const Path& path) {
    if (path.declines) {
      return Formula(!td_ucb_market().may_decline(seen.terms, seen.allowance));
    }
    const Expression given = total(path.allocation, everyone(seen));
    return Formula::any(
        {beyond_capacities(seen, path), above(given - allowed, seen.demand),
         above(given - allowed, capacity),
         Formula::all({above(seen.demand, given + allowed), above(capacity, given + allowed)})});
  });
}

std::vector<Breach> deficits(const Explored& seen) {
  return on_some_path(seen, [&](const Path& path) {
    Expression left = seen.terms.budget.value_or(0);
    for (const std::size_t offer : everyone(seen).places()) {
      left = left + by_side(seen, offer, path.payments[offer]);
    }
    return above(-left, seen.allowance.money + seen.allowance.payment * seen.terms.bids.size());
  });
}

/// Gathers the ways in which the subject can differ from the other program.
class Differences {
 public:
  explicit Differences(const Explored& seen) : seen_(seen) {
    // Against the reference, a job that is declined is a matter for feasibility.
    std::ranges::copy_if(seen.paths, std::back_inserter(own_),
                         [&](const Path& path) { return seen.has_against || !path.declines; });
  }

  void add(const Amount& amount, const Rational& allowed) {
    breaches.push_back({exceeds(seen_, own_, seen_.others, amount, allowed)});
    breaches.push_back({exceeds(seen_, seen_.others, own_, amount, allowed)});
  }

  void add_money(const Amount& amount, Offers own) {
    add(amount,
        seen_.allowance.money + seen_.allowance.payment * own.count * (seen_.has_against ? 2 : 1));
  }

  std::vector<Breach> breaches;

 private:
  const Explored& seen_;
  std::vector<Path> own_;
};

std::vector<Breach> other_utilities(const Explored& seen) {
  Differences differences(seen);
  for (std::size_t bidder = 0; bidder < bidder_count(seen.terms); ++bidder) {
    const Offers own = offers_of(seen.terms, bidder);
    differences.add_money([&](const Path& path) { return utility(seen, path, own); }, own);
  }
  const auto welfare = [&](const Path& path) {
    Expression sum = worth(seen, path.allocation, everyone(seen));
    for (std::size_t offer = 0; offer < seen.terms.weights.size() && seen.terms.budget; ++offer) {
      sum = sum + path.allocation[offer] * seen.terms.weights[offer];
    }
    return sum;
  };
  differences.add(welfare, seen.allowance.money);
  return differences.breaches;
}

std::vector<Breach> other_outcomes(const Explored& seen) {
  Differences differences(seen);
  for (std::size_t bidder = 0; bidder < bidder_count(seen.terms); ++bidder) {
    const Offers own = offers_of(seen.terms, bidder);
    differences.add_money([&](const Path& path) { return total(path.payments, own); }, own);
    differences.add([&](const Path& path) { return total(path.allocation, own); },
                    seen.allowance.share);
    for (std::size_t offer = own.first; offer < own.end() && own.count > 1; ++offer) {
      differences.add([&](const Path& path) { return path.allocation[offer]; },
                      seen.allowance.share);
    }
  }
  return differences.breaches;
}

constexpr std::array<Claim, 7> claims{{{"dsic", gains},
                                       {"ir", losses},
                                       {"limits", excesses},
                                       {"budget", deficits},
                                       {"feasibility", shortfalls},
                                       {"agreement", other_utilities},
                                       {"same-outcome", other_outcomes}}};

}  // namespace

Path as_lie(const Path& path, const Question& terms, std::size_t liar) {
  const std::vector<std::size_t> own = offers_of(terms, liar).places();
  std::vector<std::size_t> names = Offers{0, most_unknowns}.places();
  for (const std::size_t offer : own) {
    names[offer] += terms.bids.size();
  }
  const std::vector<Expression> zeros(terms.bids.size());
  Path lie{path.condition.renamed(names), zeros, zeros};
  for (const std::size_t offer : own) {
    lie.allocation[offer] = path.allocation[offer].renamed(names);
    lie.payments[offer] = path.payments[offer].renamed(names);
  }
  return lie;
}

Breach gain_of(const Explored& seen, std::size_t liar, std::span<const Path> lies) {
  const Offers own = offers_of(seen.terms, liar);
  return {exceeds(
              seen, lies, seen.paths, [&](const Path& path) { return utility(seen, path, own); },
              seen.allowance.gain + seen.allowance.payment * (2 * own.count)),
          liar};
}

const Claim* claim_of(std::string_view law) {
  const auto* const found = std::ranges::find(claims, law, &Claim::law);
  return found == claims.end() ? nullptr : found;
}

std::vector<std::string> provable_laws() {
  std::vector<std::string> names;
  names.reserve(claims.size());
  for (const Claim& claim : claims) {
    names.emplace_back(claim.law);
  }
  return names;
}

}  // namespace tducb::checker::symbolic
