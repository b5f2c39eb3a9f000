// GMP's memory, and running out of memory where no exception can pass.
#pragma once

#include <unistd.h>

#include <cstdio>

#include "status.hpp"

namespace tducb::cli {

/// Called once, before any command. GMP, which would abort, then ends the process with an error and
/// the status "inconclusive". So does an allocation that fails in a destructor or another thread.
void catch_exhausted_memory();

[[noreturn]] void end_for_lack_of_memory() noexcept;

/// The same with no tidying up, for a process that has not begun its work.
[[noreturn]] inline void exit_out_of_memory() noexcept {
  std::fputs("tducb: error: out of memory; allow the process more, or give it a smaller job\n",
             stderr);
  ::_exit(static_cast<int>(Exit::inconclusive));
}

}  // namespace tducb::cli
