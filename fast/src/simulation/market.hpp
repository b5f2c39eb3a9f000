// Allocation and prices for a crew whose merit order is known. Quantities are whole tasks, at most
// 2^48 each, so their sums are exact and no comparison needs a filter.
#pragma once

#include <vector>

#include "simulation/job_passes.hpp"

namespace tducb::fast {

struct Award {
  std::size_t end = 0;  ///< No rank from here on has a share.
  double shortfall = 0;
  double price = 0;  ///< With `spare` and `premium`, a Tariff.
  double spare = 0;
  PremiumCurve premium;
  /// What the last winner gets beyond the tariff, as its own spare capacity cannot stand in for it.
  double supplement = 0;

  [[nodiscard]] Tariff tariff() const { return {price, spare, premium}; }
};

class Market {
 public:
  /// Keeps references to the crew and the learner.
  Market(const Crew& crew, const LaneLearner& learner, const Terms& terms, double tasks);

  /// Call for each job, once the learner has started it. Capacities are worked out only as far as
  /// the job reaches, unless all_capacities() asks for them.
  void open() { known_ = 0; }
  const double* all_capacities();

  /// Either turns the capacities into shares.
  Award compete();
  Award explore(std::uint64_t exploration);

  [[nodiscard]] const double* shares() const { return quantities_.data(); }

 private:
  void know_capacities(std::size_t end);
  double capacity(std::size_t rank);
  void price_externalities(Award& award, double share, double largest);

  const Crew& crew_;
  const LaneLearner& learner_;
  Rule rule_;
  double ceiling_;
  double tasks_;
  std::vector<std::size_t> ranks_by_id_;
  std::vector<PremiumLine> lines_;
  Column quantities_;
  std::size_t known_ = 0;
  std::size_t last_margin_ = 0;
};

}  // namespace tducb::fast
