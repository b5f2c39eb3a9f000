#include "questions/question.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tducb::checker {
namespace {

/// Calls `visit` with each column that has an entry for each offer, `owners` apart.
template <class Visit>
void for_each_column(const Question& question, const Visit& visit) {
  visit(&Question::bids);
  visit(&Question::capacities);
  visit(&Question::labels);
  visit(&Question::scripts);
  for (const Field& field : *question.fields) {
    std::visit(
        [&](const auto& member) {
          if constexpr (requires { (question.*member.exact).empty(); }) {
            if (field.is_per_offer()) {
              visit(member.exact);
            }
          }
        },
        field.member);
  }
}

}  // namespace

Answer declined(std::size_t offers, std::string why) {
  return {std::vector<Rational>(offers), std::vector<Rational>(offers), std::move(why)};
}

Answer unanswered(std::size_t offers, std::shared_ptr<const Lapse> why) {
  return {std::vector<Rational>(offers), std::vector<Rational>(offers), {}, {}, std::move(why)};
}

std::vector<std::size_t> Offers::places() const {
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), first);
  return all;
}

std::size_t bidder_count(const Request& request) {
  return request.owners.empty() ? request.bids.size() : request.owners.back() + 1;
}

std::size_t owner_of(const Request& request, std::size_t offer) {
  return request.owners.empty() ? offer : request.owners[offer];
}

Offers offers_of(const Request& request, std::size_t bidder) {
  if (request.owners.empty()) {
    return {bidder, 1};
  }
  const auto own = std::ranges::equal_range(request.owners, bidder);
  return {static_cast<std::size_t>(own.begin() - request.owners.begin()), own.size()};
}

Question without_offers(Question question) {
  for_each_column(question, [&](auto column) { (question.*column).clear(); });
  question.owners.clear();
  return question;
}

void add_bidder(Question& to, const Question& from, std::span<const std::size_t> places) {
  if (!from.owners.empty()) {
    to.owners.insert(to.owners.end(), places.size(), bidder_count(to));
  }
  for_each_column(from, [&](auto column) {
    for (std::size_t at = 0; at < places.size() && !(from.*column).empty(); ++at) {
      (to.*column).push_back((from.*column)[places[at]]);
    }
  });
}

Question with_bidders(const Question& question, std::span<const std::size_t> bidders) {
  Question result = without_offers(question);
  for (const std::size_t bidder : bidders) {
    add_bidder(result, question, offers_of(question, bidder).places());
  }
  return result;
}

const Rational* target_of(const Question& question) {
  for (const Field& field : *question.fields) {
    if (field.unit == Unit::quantity && field.size_in(question) > 0) {
      return field.numbers_in(question).data();
    }
  }
  return nullptr;
}

Rational* target_of(Question& question) {
  return const_cast<Rational*>(target_of(std::as_const(question)));
}

Rational quantity_scale(const Question& question) {
  if (const Rational* target = target_of(question)) {
    return *target;
  }
  const auto largest = std::ranges::max_element(question.capacities);
  return largest == question.capacities.end() || largest->is_zero() ? Rational(1) : *largest;
}

Rational price_scale(const Request& request) {
  return std::max(abs(request.floor), abs(request.ceiling));
}

void for_each_price(Question& question, const std::function<void(Rational&)>& visit) {
  visit(question.floor);
  visit(question.ceiling);
  std::ranges::for_each(question.bids, visit);
  for (const Field& field : *question.fields) {
    if (field.unit == Unit::money) {
      std::ranges::for_each(field.numbers_in(question), visit);
    }
  }
  for (Script& script : question.scripts) {
    if (script.false_bid) {
      visit(*script.false_bid);
    }
    for (std::optional<Rational>& cost : script.costs) {
      if (cost) {
        visit(*cost);
      }
    }
  }
}

std::vector<std::optional<Rational>> costs_of(const Question& run, std::size_t worker) {
  const Script& script = run.scripts[worker];
  return script.costs.empty() ? std::vector<std::optional<Rational>>{run.bids[worker]}
                              : script.costs;
}

std::vector<Rational> bids_in(const Question& question) {
  std::vector<Rational> bids = question.bids;
  for (const Script& script : question.scripts) {
    if (script.false_bid) {
      bids.push_back(*script.false_bid);
    }
    for (const std::optional<Rational>& cost : script.costs) {
      if (cost) {
        bids.push_back(*cost);
      }
    }
  }
  return bids;
}

bool offers_same_goods(const Question& a, std::size_t offer, const Question& b, std::size_t other) {
  return a.capacities[offer] == b.capacities[other] &&
         std::ranges::all_of(*a.fields, [&](const Field& field) {
           return !field.is_per_offer() || field.is_same(a, offer, b, other);
         });
}

Question fitted(Question question, Numbers numbers) {
  if (numbers == Numbers::rationals) {
    return question;
  }
  const auto fit = [numbers](Rational& value) { value = fitted(value, numbers); };
  const auto fit_bid = [&](Rational& bid) {
    fit(bid);
    if (bid < question.floor || bid > question.ceiling) {
      bid = std::clamp(bid, question.floor, question.ceiling);
    }
  };
  fit(question.ceiling);
  question.floor = std::min(fitted(question.floor, numbers), question.ceiling);
  std::ranges::for_each(question.bids, fit_bid);
  std::ranges::for_each(question.capacities, fit);
  for (const Field& field : *question.fields) {
    std::ranges::for_each(field.numbers_in(question), fit);
  }
  for (Script& script : question.scripts) {
    if (script.false_bid) {
      fit_bid(*script.false_bid);
    }
  }
  return question;
}

std::optional<std::size_t> liar_in(const Question& run) {
  for (std::size_t worker = 0; worker < run.scripts.size(); ++worker) {
    if (run.scripts[worker].false_bid) {
      return worker;
    }
  }
  return std::nullopt;
}

}  // namespace tducb::checker
