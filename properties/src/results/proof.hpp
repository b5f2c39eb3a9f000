// A proof in words.
#pragma once

#include "search/interfaces/proof.hpp"

namespace tducb::checker {

/// What was shown, in a sentence that can be quoted, and then what was not.
std::string describe(const Proof& proof);

}  // namespace tducb::checker
