#include "td_ucb/specimens/specimens.hpp"

namespace tducb::checker {

const std::vector<Specimen>& specimens() {
  static const std::vector<Specimen> all = [] {
    std::vector<Specimen> list = clearing_specimens();
    for (Specimen& specimen : learning_specimens()) {
      list.push_back(std::move(specimen));
    }
    return list;
  }();
  return all;
}

}  // namespace tducb::checker
