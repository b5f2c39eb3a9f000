// JUnit XML, as CI systems read it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "io/sink.hpp"

namespace tducb::cli {

/// An inconclusive check is an `error`, so that no CI system shows it as a pass.
enum class JunitResult : std::uint8_t { passed, failure, error, skipped };

struct JunitCase {
  std::string name;
  JunitResult result = JunitResult::passed;
  std::string message;  ///< One line.
  std::string details;
  double seconds = 0;
};

void write_junit(Sink& sink, std::string_view suite, std::span<const JunitCase> cases);

}  // namespace tducb::cli
