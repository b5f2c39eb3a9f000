#include "comparison.hpp"

#include <fmt/core.h>
#include <hwy/targets.h>

#include <algorithm>
#include <ctime>
#include <vector>

namespace tducb::bench {
namespace {

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::string duration(double seconds) {
  if (seconds < 1e-3) {
    return fmt::format("{:.2f} us", seconds * 1e6);
  }
  return seconds < 1 ? fmt::format("{:.2f} ms", seconds * 1e3) : fmt::format("{:.2f} s", seconds);
}

}  // namespace

double seconds_for(const std::function<void()>& work) {
  const double start = thread_seconds();
  work();
  benchmark::ClobberMemory();
  return thread_seconds() - start;
}

void compare(benchmark::State& state, Target target, const std::function<Times()>& round) {
  std::vector<Times> rounds;
  while (state.KeepRunning()) {
    rounds.push_back(round());
  }
  const bool faster = target.kind == Target::Kind::times_as_fast;
  const auto ratio_of = [&](const Times& times) {
    return faster ? times.against / times.work : times.work / times.against;
  };
  std::ranges::sort(rounds, {}, ratio_of);
  const Times median = rounds[rounds.size() / 2];
  const double ratio = ratio_of(median);
  std::string label = fmt::format("{:>10} {:>10} {:>8.2f}x as {}", duration(median.work),
                                  duration(median.against), ratio, faster ? "fast" : "slow");
  if (target.bound > 0) {
    const bool met = faster ? ratio >= target.bound : ratio <= target.bound;
    label +=
        fmt::format("  {} {} {}", met ? "meets" : "MISSES", faster ? ">=" : "<=", target.bound);
  }
  state.SetLabel(label);
  state.counters = {{"work", median.work}, {"against", median.against}, {"ratio", ratio}};
}

void forgo_avx512() {
  hwy::SetSupportedTargetsForTest(hwy::SupportedTargets() & ~(HWY_AVX3 | HWY_AVX3_DL));
}

void add_row(const std::string& name, int rounds,
             const std::function<void(benchmark::State&)>& body) {
  benchmark::RegisterBenchmark(name.c_str(), body)->Iterations(rounds);
}

}  // namespace tducb::bench
