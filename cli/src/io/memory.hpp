// GMP's memory, and running out of memory where no exception can pass.
#pragma once

namespace tducb::cli {

/// Called once, before any command. GMP, which would abort, then ends the process with an error and
/// the status "inconclusive". So does an allocation that fails in a destructor or another thread.
void catch_exhausted_memory();

[[noreturn]] void end_for_lack_of_memory() noexcept;

}  // namespace tducb::cli
