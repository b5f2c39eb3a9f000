// Runs one test body on every instruction set that this machine has.
#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>

namespace tducb::fast {

/// The scalar fallback comes first. A failure names the instruction set.
template <class Body>
void on_every_instruction_set(const Body& body) {
  auto targets = hwy::SupportedAndGeneratedTargets();
  std::ranges::reverse(targets);
  for (const auto target : targets) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    body();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace tducb::fast
