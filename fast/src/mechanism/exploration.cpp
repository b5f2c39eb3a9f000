// The schedule of td-ucb-separated, in whole numbers so that no rounding can move a job.
#include <algorithm>
#include <cmath>

#include "refusal.hpp"
#include "tducb/fast/mechanism.hpp"

namespace tducb::fast {
namespace {

__extension__ using Wide = unsigned __int128;

/// Whether count >= 2 * jobs^(2/3). Below job_limit both sides fit.
bool suffices(std::uint64_t count, std::uint64_t jobs) {
  return Wide{count} * count * count >= Wide{jobs} * jobs * 8;
}

}  // namespace

std::uint64_t explorations_among(std::uint64_t jobs) {
  if (jobs == 0) {
    return 0;
  }
  require_job_number(jobs);
  const double root = std::cbrt(static_cast<double>(jobs));
  auto count = static_cast<std::uint64_t>(2 * root * root) - 1;  // Never too many.
  while (!suffices(count, jobs)) {
    ++count;
  }
  return std::min(jobs, count);
}

bool is_exploration(std::uint64_t job) {
  require_job_number(job);
  const std::uint64_t before = explorations_among(job - 1);
  return !suffices(before, job);
}

bool learns_from(Rule rule, std::uint64_t job) {
  return rule != Rule::td_ucb_separated || is_exploration(job);
}

}  // namespace tducb::fast
