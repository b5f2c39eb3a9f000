#include "audit/records.hpp"

#include <array>
#include <numeric>
#include <sstream>

namespace tducb::properties::records {

using reference::fraction;

std::vector<Rational> numbers(const std::string& text) {
  std::istringstream words(text);
  std::vector<Rational> values;
  for (std::string word; words >> word;) {
    values.push_back(reference::parse_number(word));
  }
  return values;
}

RecordedJob job(const std::string& demand, const std::string& bids, const std::string& capacities,
                const std::string& allocation, const std::string& payments) {
  return {.auction = {reference::parse_number(demand), 0, 100, numbers(bids), numbers(capacities)},
          .outcome = {numbers(allocation), numbers(payments)}};
}

Auction random_auction(std::mt19937& random) {
  const auto below = [&](unsigned bound) { return static_cast<std::int64_t>(random() % bound); };
  const std::int64_t grain = std::array{1, 3, 7, 10}[below(4)];
  Auction auction{.demand = fraction(1 + below(12), grain), .ceiling = 100};
  const unsigned prices = below(2) == 0 ? 3 : 301;
  for (std::int64_t workers = 1 + below(7); workers > 0; --workers) {
    auction.bids.push_back(fraction(100 * below(prices), prices - 1));
    auction.capacities.push_back(fraction(below(below(8) == 0 ? 1000 : 7), grain));
  }
  return auction;
}

Auction random_decimal_auction(std::mt19937& random) {
  Auction auction = random_auction(random);
  const auto shorten = [](Rational& value) {
    value = round_to_multiple(value, reference::fraction(1, 40), reference::Rounding::up);
  };
  shorten(auction.demand);
  std::ranges::for_each(auction.bids, shorten);
  std::ranges::for_each(auction.capacities, shorten);
  return auction;
}

RecordedJob cleared(const Auction& auction, reference::Rule rule, std::mt19937& random) {
  std::vector<std::size_t> order(auction.bids.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  Auction shuffled = auction;
  for (std::size_t place = 1; place < order.size(); ++place) {
    const std::size_t other = random() % (place + 1);
    std::swap(order[place], order[other]);
    std::swap(shuffled.bids[place], shuffled.bids[other]);
    std::swap(shuffled.capacities[place], shuffled.capacities[other]);
  }
  const Outcome outcome = reference::clear(shuffled, rule);
  RecordedJob record{.auction = auction, .outcome = outcome};
  for (std::size_t place = 0; place < order.size(); ++place) {
    record.outcome.allocation[order[place]] = outcome.allocation[place];
    record.outcome.payments[order[place]] = outcome.payments[place];
  }
  return record;
}

std::string described(const std::vector<Finding>& findings) {
  constexpr std::array fields{"allocation", "total", "payment", "capacity"};
  std::ostringstream text;
  for (const Finding& finding : findings) {
    text << name(finding.law) << ' ' << fields[static_cast<std::size_t>(finding.field)]
         << (finding.bid ? ' ' + std::to_string(*finding.bid) : "") << ": "
         << reference::to_readable(finding.recorded) << ", not "
         << reference::to_readable(finding.expected) << '\n';
  }
  return text.str();
}

std::string described(const RecordedJob& job) {
  std::ostringstream text;
  text << "demand " << job.auction.demand << '\n';
  for (std::size_t bid = 0; bid < job.auction.bids.size(); ++bid) {
    text << "bid " << job.auction.bids[bid] << ", capacity " << job.auction.capacities[bid]
         << ", share " << job.outcome.allocation[bid] << ", paid " << job.outcome.payments[bid]
         << '\n';
  }
  return text.str();
}

std::string audited(const RecordedJob& job, const AuditTerms& terms) {
  return described(Auditor(terms).check(job));
}

}  // namespace tducb::properties::records
