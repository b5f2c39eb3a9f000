#include "proof/settings.hpp"

#include <algorithm>

#include "questions/text.hpp"

namespace tducb::checker::symbolic {
namespace {

/// A term with no more values than this takes each of them.
constexpr std::size_t few_values = 12;
/// The settings that are drawn for each range of prices, unless there are more cases than that.
constexpr std::size_t drawn_settings = 4;
constexpr int most_draws_for_one = 50;

/// Where the plan leaves the ceiling open: an everyday range, and a wide one above a floor.
std::vector<Plan> with_each_range(Plan plan) {
  if (plan.ceiling) {
    return {plan};
  }
  const Rational base = std::max(plan.floor.value_or(0), Rational(0));
  Plan wide = plan;
  plan.ceiling = base + 100;
  wide.floor = wide.floor.value_or(1);
  wide.ceiling = base + tuning::most_ordinary_price;
  return {plan, wide};
}

/// One plan for each whole value of the market's own term, if it has one with few values.
std::vector<Plan> with_each_value(const Field& field, const Plan& plan, std::size_t bidders) {
  std::vector<Plan> plans;
  if (field.sizes != nullptr) {
    const Range<std::size_t> range = (plan.*field.sizes).value_or(Range<std::size_t>{1, bidders});
    for (std::size_t size = range.least; size <= range.most; ++size) {
      plans.emplace_back(plan).*field.sizes = {size, size};
    }
  } else if (field.unit == Unit::quantity && plan.quantities == Quantities::unit) {
    // Beyond the number of bidders, one value stands for a supply that cannot run out.
    const Range<Rational> range = (plan.*field.range).value_or(Range<Rational>{1, bidders + 1});
    const Rational last =
        range.most - range.least < few_values ? range.most : range.least + bidders;
    for (Rational value = range.least; value <= std::min(last, range.most); ++value) {
      plans.emplace_back(plan).*field.range = {value, value};
    }
    if (last < range.most) {
      plans.emplace_back(plan).*field.range = {range.most, range.most};
    }
  }
  const bool has_many = field.sizes != nullptr && plan.*field.sizes && plans.size() > few_values;
  return plans.empty() || has_many ? std::vector{plan} : plans;
}

class SettingList {
 public:
  SettingList(const Market& market, const Plan& plan, std::size_t bidders)
      : market_(market), plan_(plan), bidders_(bidders), draw_(rc::Random(plan.seed + bidders)) {}

  void add_all(const Plan& priced) {
    const Field& field = market_.about().fields.front();
    const std::vector<Plan> plans = with_each_value(field, priced, bidders_);
    const std::size_t splits = field.holds<SideList>() ? std::size_t{1} << bidders_ : 1;
    for (std::size_t turn = 0; turn < std::max(drawn_settings, plans.size() * splits); ++turn) {
      add_one(plans[turn % plans.size()], turn % splits);
    }
  }

  std::vector<Question> settings;

 private:
  /// With two sides, the bits of `sellers` say who sells.
  void add_one(const Plan& narrow, std::size_t sellers) {
    for (int attempt = 0; attempt < most_draws_for_one; ++attempt) {
      Question setting =
          draw_.from(market_.questions(narrow, {.bidders = {bidders_, bidders_}, .plain = true}));
      std::ranges::fill(setting.bids, setting.floor);
      for (std::size_t offer = 0; offer < setting.sides.size(); ++offer) {
        setting.sides[offer] =
            ((sellers >> owner_of(setting, offer)) & 1U) != 0 ? Side::sell : Side::buy;
      }
      if (is_within(market_, plan_, setting) && fault_in(market_, setting).empty()) {
        if (std::ranges::count(settings, setting) == 0) {
          settings.push_back(std::move(setting));
        }
        return;
      }
    }
  }

  const Market& market_;
  const Plan& plan_;
  std::size_t bidders_;
  Draw draw_;
};

}  // namespace

std::vector<Question> settings_for(const Market& market, const Plan& plan, std::size_t bidders) {
  SettingList list(market, plan, bidders);
  for (const Plan& priced : with_each_range(plan)) {
    list.add_all(priced);
  }
  return std::move(list.settings);
}

std::string setting_text(const Question& setting) {
  Json object = properties::detail::parse_json(request_text(setting));
  std::erase_if(object.items,
                [](const Json& one) { return one.key == "bids" || one.key == "seed"; });
  return json::line(object);
}

}  // namespace tducb::checker::symbolic
