#include <string>

#include "refusal.hpp"
#include "simulation/crew.hpp"

namespace tducb::fast {

struct Workforce::State : Crew {
  using Crew::Crew;
};

Workforce::Workforce(std::span<const SimulatedWorker> workers, double sigma, Seed seed)
    : state_(std::make_unique<State>(workers, sigma, seed)) {}

Workforce::Workforce(Workforce&& other) noexcept = default;
Workforce& Workforce::operator=(Workforce&& other) noexcept = default;
Workforce::~Workforce() = default;

std::vector<Observation> Workforce::perform(std::span<const double> fractions) {
  Crew& crew = *state_;
  if (fractions.size() != crew.size) {
    throw InvalidInput("there are " + std::to_string(crew.size) + " workers but " +
                       std::to_string(fractions.size()) + " fractions of the job");
  }
  std::size_t end = 0;  // Of the ranks that have a task.
  for (std::size_t rank = 0; rank < crew.size; ++rank) {
    require_in_range("a fraction of the job", fractions[crew.ids[rank]], min_task_magnitude);
    end = fractions[crew.ids[rank]] > 0 ? rank + 1 : end;
  }

  std::vector<Observation> observations;
  const double* factors = crew.draws.completion_factors(end);
  for (std::size_t rank = 0; rank < end; ++rank) {
    const WorkerId id = crew.ids[rank];
    if (fractions[id] == 0) {
      continue;
    }
    Observation seen{id, fractions[id] * (crew.mjct[rank] * factors[rank])};
    if (crew.life[rank] < seen.duration) {
      seen.failed_at = crew.fail(rank);
    } else {
      crew.life[rank] -= seen.duration;
    }
    observations.push_back(seen);
  }
  return observations;
}

}  // namespace tducb::fast
