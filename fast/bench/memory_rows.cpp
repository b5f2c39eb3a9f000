#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include "comparison.hpp"
#include "jobs.hpp"

namespace tducb::bench {
namespace {

/// The peak resident memory of a child process that does `work`.
double peak_megabytes(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    work();
    _exit(0);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
    throw std::runtime_error("the process whose memory was to be measured failed");
  }
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

void add_memory_row(const char* name, Shape shape) {
  add_row(name, 1, [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      const double peak = peak_megabytes([=] {
        std::mt19937_64 random(1);
        Job job(1'000'000);
        job.redraw(shape, random);
        fast::Workspace workspace;
        job.clear(workspace);
      });
      state.counters["megabytes"] = peak;
      state.SetLabel(fmt::format("{:>7.0f} MB, of which 32 are the caller's arrays", peak));
    }
  });
}

}  // namespace

// A child starts with its parent's memory, so these rows must come before the parent grows.
void add_memory_rows() {
  add_memory_row("peak memory, clear 10^6 random", Shape::random);
  add_memory_row("peak memory, clear 10^6 one huge capacity", Shape::one_huge);
}

}  // namespace tducb::bench
