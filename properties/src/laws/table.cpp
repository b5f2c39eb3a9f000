#include "laws/table.hpp"

#include <algorithm>

namespace tducb::checker {

Law dsic();
Law ir();
Law feasibility();
Law limits();
Law budget();
Law monotonicity();
Law optimality();
Law agreement();
Law same_outcome();
Law symmetry();
Law withholding();
Law false_names();
Law group_dsic();
Law collusion();
Law learner_agreement();
Law pessimism();
Law horizon_dsic();

const std::vector<Law>& all_laws() {
  static const std::vector<Law> laws{
      dsic(),       ir(),        feasibility(),       limits(),    budget(),      monotonicity(),
      optimality(), agreement(), same_outcome(),      symmetry(),  withholding(), false_names(),
      group_dsic(), collusion(), learner_agreement(), pessimism(), horizon_dsic()};
  return laws;
}

const Law* law_named(std::string_view name) {
  const auto found = std::ranges::find(all_laws(), name, &Law::name);
  return found == all_laws().end() ? nullptr : &*found;
}

}  // namespace tducb::checker
