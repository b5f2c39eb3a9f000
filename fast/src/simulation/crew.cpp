#include "simulation/crew.hpp"

#include <numeric>
#include <random>
#include <string>

#include "refusal.hpp"

namespace tducb::fast {

std::vector<SimulatedWorker> paper_population(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto between = [&](std::uint64_t low, std::uint64_t high) {
    constexpr std::uint64_t steps = 10'000;
    return static_cast<double>(low * steps + random() % ((high - low) * steps + 1)) / steps;
  };
  std::vector<SimulatedWorker> workers(400, {.cost = 100, .mjct = 100, .mttf = 25});
  for (SimulatedWorker& worker : std::span(workers).first(250)) {
    worker = {.cost = between(10, 50), .mjct = between(50, 75), .mttf = between(30, 35)};
  }
  return workers;
}

Crew::Crew(std::span<const SimulatedWorker> workers, double sigma, Seed seed)
    : size(workers.size()), ids(size), draws(seed, sigma) {
  validate(JobSettings{.sigma = sigma});
  for (WorkerId id = 0; id < size; ++id) {
    const std::string whose = " of worker " + std::to_string(id);
    require_in_range("the cost" + whose, workers[id].cost);
    require_positive("the MJCT" + whose, workers[id].mjct);
    require_positive("the MTTF" + whose, workers[id].mttf);
  }
  std::iota(ids.begin(), ids.end(), 0);
  std::ranges::sort(ids, {}, [&](WorkerId id) { return std::pair(workers[id].cost, id); });
  for (std::size_t rank = 0; rank < size; ++rank) {
    cost[rank] = workers[ids[rank]].cost;
    mjct[rank] = workers[ids[rank]].mjct;
    mttf[rank] = workers[ids[rank]].mttf;
    life[rank] = mttf[rank] * draws.lifetime();
  }
}

}  // namespace tducb::fast
