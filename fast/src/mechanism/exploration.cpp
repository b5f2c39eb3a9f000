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

std::uint64_t Schedule::explorations_among(std::uint64_t jobs) const {
  if (rule != Rule::td_ucb_separated || jobs == 0) {
    return 0;
  }
  require_job_number(jobs);
  const double root = std::cbrt(static_cast<double>(jobs));
  auto count = static_cast<std::uint64_t>(2 * root * root) - 1;  // Never too many.
  while (!suffices(count, jobs)) {
    ++count;
  }
  return std::min(jobs, std::max(explore_first, count));
}

bool Schedule::explores(std::uint64_t job) const {
  if (rule != Rule::td_ucb_separated) {
    return false;
  }
  require_job_number(job);
  if (job <= explore_first) {
    return true;
  }
  // The usual schedule takes over once it has caught up with the first jobs.
  const std::uint64_t usual = Schedule{rule}.explorations_among(job - 1);
  return usual >= explore_first && !suffices(usual, job);
}

bool Schedule::learns_from(std::uint64_t job) const {
  return rule != Rule::td_ucb_separated || explores(job);
}

std::uint64_t explorations_among(std::uint64_t jobs) {
  return Schedule{Rule::td_ucb_separated}.explorations_among(jobs);
}

bool is_exploration(std::uint64_t job) { return Schedule{Rule::td_ucb_separated}.explores(job); }

bool learns_from(Rule rule, std::uint64_t job) { return Schedule{rule}.learns_from(job); }

}  // namespace tducb::fast
