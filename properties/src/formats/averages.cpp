#include "formats/averages.hpp"

#include <algorithm>
#include <limits>

#include "json/build.hpp"

namespace tducb::checker {
namespace {

Json plain_figure(const Rational& value) {
  static const Rational largest = reference::from_double(std::numeric_limits<double>::max());
  return json::real(reference::to_double(std::clamp(value, -largest, largest)));
}

}  // namespace

void add_averages(Json& result, const Averages& averages) {
  if (averages.auctions.is_zero()) {
    return;
  }
  Json means = json::object();
  json::add(means, "auctions", json::raw(reference::to_string(averages.auctions)));
  if (averages.ranked > 0) {
    json::add(means, "bidders", json::raw(reference::to_string(averages.bidders)));
    json::add(means, "regret", plain_figure(averages.regret()));
    if (const std::optional<Range<Rational>> interval = averages.regret_interval()) {
      json::add(means, "regret_low", plain_figure(interval->least));
      json::add(means, "regret_high", plain_figure(interval->most));
    }
    json::add(means, "greatest_regret", plain_figure(averages.greatest_gain));
  }
  json::add(means, "payments", plain_figure(averages.payments / averages.auctions));
  json::add(means, "welfare", plain_figure(averages.welfare / averages.auctions));
  json::add(result, "averages", std::move(means));

  Json& sums = json::add(result, "sums", json::object());
  for (const auto& [key, total] : average_sums) {
    json::add(sums, key, json::exact(averages.*total));
  }
  json::add(sums, "greatest_gain", json::exact(averages.greatest_gain));
}

Averages read_averages(const Node& result) {
  Averages averages;
  const std::optional<Node> sums = result.find("sums");
  if (!sums) {
    return averages;
  }
  for (const auto& [key, total] : average_sums) {
    averages.*total = (*sums)[key].result();
  }
  averages.greatest_gain = (*sums)["greatest_gain"].result();
  const auto is_count = [](const Rational& count) {
    return is_whole(count) && count >= 0 && count <= UINT32_MAX * Rational(UINT16_MAX);
  };
  if (!std::ranges::all_of(
          std::array{averages.auctions, averages.ranked, averages.bidders, averages.gainers},
          is_count) ||
      averages.bidders < averages.ranked) {
    sums->refuse("is damaged");
  }
  return averages;
}

}  // namespace tducb::checker
