#include "jobs.hpp"

#include <algorithm>

namespace tducb::bench {

void Job::redraw(Shape shape, std::mt19937_64& random) {
  const double typical = (shape == Shape::one_large ? 1 : 2) / static_cast<double>(bids.size());
  std::uniform_real_distribution<double> bid(10, ceiling);
  std::uniform_real_distribution<double> capacity(typical / 2, 3 * typical / 2);
  std::ranges::generate(bids, [&] { return bid(random); });
  std::ranges::generate(capacities, [&] { return capacity(random); });
  switch (shape) {
    case Shape::random:
      break;
    case Shape::sorted:
      std::ranges::sort(bids);
      break;
    case Shape::reversed:
      std::ranges::sort(bids, std::greater());
      break;
    case Shape::all_equal:
      std::ranges::fill(bids, bid(random));
      break;
    case Shape::knife_edge:
      std::ranges::fill(capacities, typical);
      break;
    case Shape::slivers:
      std::ranges::for_each(capacities, [](double& sliver) { sliver *= 0x1p-53; });
      capacities[std::ranges::min_element(bids) - bids.begin()] = 1 - 0x1p-53;
      break;
    case Shape::one_large:
    case Shape::one_huge:
      capacities[std::ranges::min_element(bids) - bids.begin()] =
          shape == Shape::one_huge ? 1e6 : 0.5;
      break;
  }
}

}  // namespace tducb::bench
