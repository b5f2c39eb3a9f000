#pragma once

#include "status.hpp"

namespace tducb::cli {

/// Runs the command that the arguments name. Any failure is reported on standard error.
Exit run_program(int argc, const char* const* argv) noexcept;

}  // namespace tducb::cli
