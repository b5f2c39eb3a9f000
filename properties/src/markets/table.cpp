#include "markets/table.hpp"

#include <algorithm>

namespace tducb::checker {

const Market& procurement_market();
const Market& sale_market();
const Market& double_market();
const Market& budget_market();
const Market& slots_market();
const Market& bundles_market();
const Market& additive_bundles_market();
const Market& rounds_market();

const std::vector<const Market*>& all_markets() {
  static const std::vector<const Market*> markets{
      &procurement_market(), &sale_market(),    &double_market(), &budget_market(),
      &slots_market(),       &bundles_market(), &rounds_market()};
  return markets;
}

const Market* market_named(std::string_view option, bool additive) {
  std::vector<const Market*> markets = all_markets();
  markets.insert(markets.end(), {&td_ucb_market(), &additive_bundles_market()});
  const auto found = std::ranges::find_if(markets, [&](const Market* market) {
    return market->about().option == option && market->about().is_additive == additive;
  });
  return found == markets.end() ? nullptr : *found;
}

const std::vector<Field>& all_fields() {
  static const std::vector<Field> fields = [] {
    std::vector<Field> all;
    for (const Market* market : all_markets()) {
      for (const Field& field : market->about().fields) {
        if (std::ranges::count(all, field.name, &Field::name) == 0) {
          all.push_back(field);
        }
      }
    }
    return all;
  }();
  return fields;
}

const std::vector<RangeOption<Rational>>& amount_options() {
  static const auto options = [] {
    std::vector<RangeOption<Rational>> all;
    for (const Field& field : all_fields()) {
      if (field.range != nullptr) {
        all.push_back({field.name, field.range, field.help, field.unit});
      }
    }
    all.push_back({"capacities", &Plan::capacities, "Each offer's quantity", Unit::quantity});
    return all;
  }();
  return options;
}

const std::vector<RangeOption<std::size_t>>& count_options() {
  static const auto options = [] {
    std::vector<RangeOption<std::size_t>> all{
        {"offers", &Plan::offers,
         "Each bidder's price steps, or in bundles its alternative bids (1)"}};
    for (const Field& field : all_fields()) {
      if (field.sizes != nullptr) {
        all.push_back({field.name, field.sizes, field.help});
      }
    }
    return all;
  }();
  return options;
}

}  // namespace tducb::checker
