// Mechanisms with a known flaw. A checker must be seen to fail, and these are what it fails.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {

struct Specimen {
  std::string_view name;
  std::string_view flaw;
  Law broken_law;  ///< One that it breaks. It may break others too.
  std::function<std::unique_ptr<Subject>()> make;
};

const std::vector<Specimen>& specimens();

}  // namespace tducb::properties
