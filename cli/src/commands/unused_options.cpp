#include "commands/unused_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "commands/shared_options.hpp"

namespace tducb::cli {
namespace {

std::vector<std::string> own_settings(reference::LearnerKind learner) {
  switch (learner) {
    case reference::LearnerKind::robust_ucb:
      return {"delta", "radius-factor"};
    case reference::LearnerKind::sequential:
      return {"error-probability"};
  }
  throw reference::InvalidInput("no such learner");
}

}  // namespace

void UnusedOptions::add(const std::vector<std::string>& names, std::string_view reason) {
  for (const std::string& name : names) {
    if (arguments_.on_command_line(name) && std::ranges::count(named_, name) == 0) {
      named_.push_back(name);
      warnings_.push_back({"unused-option", fmt::format("--{} has no effect {}", name, reason)});
    }
  }
}

void UnusedOptions::add_group(const OptionGroup& group, std::string_view reason) {
  for (const Option& option : group.options) {
    add({option.name}, reason);
  }
}

void UnusedOptions::add_other_learners() {
  for (const reference::LearnerKind other : reference::all_learners) {
    if (other != read_learner(arguments_)) {
      add(own_settings(other), fmt::format("without --learner {}", name(other)));
    }
  }
}

}  // namespace tducb::cli
