#include "laws/table.hpp"

#include <algorithm>

namespace tducb::checker {

Law dsic();
Law ir();
Law feasibility();
Law monotonicity();
Law optimality();
Law agreement();

const std::vector<Law>& all_laws() {
  static const std::vector<Law> laws{dsic(),         ir(),         feasibility(),
                                     monotonicity(), optimality(), agreement()};
  return laws;
}

const Law* law_named(std::string_view name) {
  const auto found = std::ranges::find(all_laws(), name, &Law::name);
  return found == all_laws().end() ? nullptr : &*found;
}

}  // namespace tducb::checker
