#pragma once

#include <vector>

#include "tducb/properties/specimens.hpp"

namespace tducb::properties {

std::vector<Specimen> clearing_specimens();
std::vector<Specimen> learning_specimens();

}  // namespace tducb::properties
