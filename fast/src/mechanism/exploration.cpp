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

std::uint64_t explorations_among(std::uint64_t jobs, std::uint64_t first) {
  if (jobs == 0) {
    return 0;
  }
  require_job_number(jobs);
  const double root = std::cbrt(static_cast<double>(jobs));
  auto count = static_cast<std::uint64_t>(2 * root * root) - 1;  // Never too many.
  while (!suffices(count, jobs)) {
    ++count;
  }
  return std::min(jobs, std::max(first, count));
}

bool is_exploration(std::uint64_t job, std::uint64_t first) {
  require_job_number(job);
  if (job <= first) {
    return true;
  }
  // The usual schedule takes over once it has caught up with the first jobs.
  const std::uint64_t usual = explorations_among(job - 1);
  return usual >= first && !suffices(usual, job);
}

bool explores(const Terms& terms, std::uint64_t job) {
  return terms.rule == Rule::td_ucb_separated && is_exploration(job, terms.explore_first);
}

bool learns_from(const Terms& terms, std::uint64_t job) {
  return terms.rule != Rule::td_ucb_separated || explores(terms, job);
}

bool learns_from(Rule rule, std::uint64_t job) { return learns_from(Terms{.rule = rule}, job); }

}  // namespace tducb::fast
