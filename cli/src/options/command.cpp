#include "options/command.hpp"

namespace tducb::cli {

const Option* Command::option(std::string_view option_name) const {
  for (const OptionGroup& group : groups) {
    for (const Option& candidate : group.options) {
      if (candidate.name == option_name) {
        return &candidate;
      }
    }
  }
  return nullptr;
}

}  // namespace tducb::cli
