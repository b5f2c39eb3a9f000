#pragma once

#include <gtest/gtest.h>

#include <string_view>

#include "cli/support/sandbox.hpp"

namespace tducb::testing {

/// Exit status 2, no result, and `message` on standard error.
inline ::testing::AssertionResult refused(const Finished& run, std::string_view message) {
  if (run.status == 2 && run.out.empty() && run.err.find(message) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "expected a refusal with: " << message << "\ngot " << run;
}

/// That status, and `text` on standard output.
inline ::testing::AssertionResult ended(const Finished& run, int status, std::string_view text) {
  if (run.status == status && run.out.find(text) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure()
         << "expected status " << status << " with: " << text << "\ngot " << run;
}

}  // namespace tducb::testing
