#include "questions/question.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tducb::checker {
namespace {

/// Calls `visit` with each column that has an entry for each offer, `owners` apart.
template <class Visit>
void for_each_column(const Visit& visit) {
  visit(&Question::bids);
  visit(&Question::capacities);
  visit(&Question::sides);
  visit(&Question::weights);
  visit(&Question::bundles);
  visit(&Question::labels);
  visit(&Question::scripts);
}

}  // namespace

Answer declined(std::size_t offers, std::string why) {
  return {std::vector<Rational>(offers), std::vector<Rational>(offers), std::move(why)};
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
  for_each_column([&](auto column) { (question.*column).clear(); });
  question.owners.clear();
  return question;
}

void add_bidder(Question& to, const Question& from, std::span<const std::size_t> places) {
  if (!from.owners.empty()) {
    to.owners.insert(to.owners.end(), places.size(), bidder_count(to));
  }
  for_each_column([&](auto column) {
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

const Rational* target_of(const Request& request) {
  const std::optional<Rational>& target = request.demand ? request.demand : request.supply;
  return target ? &*target : nullptr;
}

Rational* target_of(Request& request) {
  return const_cast<Rational*>(target_of(std::as_const(request)));
}

Rational quantity_scale(const Request& request) {
  if (const Rational* target = target_of(request)) {
    return *target;
  }
  const auto largest = std::ranges::max_element(request.capacities);
  return largest == request.capacities.end() || largest->is_zero() ? Rational(1) : *largest;
}

Rational price_scale(const Request& request) {
  return std::max(abs(request.floor), abs(request.ceiling));
}

Question fitted(Question question, Numbers numbers) {
  if (numbers == Numbers::rationals) {
    return question;
  }
  for (std::optional<Rational>* term : {&question.demand, &question.supply, &question.budget}) {
    *term = *term ? std::optional(fitted(**term, numbers)) : std::nullopt;
  }
  question.ceiling = fitted(question.ceiling, numbers);
  question.floor = std::min(fitted(question.floor, numbers), question.ceiling);
  for (Rational& bid : question.bids) {
    bid = std::clamp(fitted(bid, numbers), question.floor, question.ceiling);
  }
  for (std::vector<Rational>* column : {&question.capacities, &question.weights, &question.slots}) {
    for (Rational& value : *column) {
      value = fitted(value, numbers);
    }
  }
  for (Script& script : question.scripts) {
    if (script.false_bid) {
      script.false_bid =
          std::clamp(fitted(*script.false_bid, numbers), question.floor, question.ceiling);
    }
  }
  return question;
}

}  // namespace tducb::checker
