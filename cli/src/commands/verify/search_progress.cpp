#include "commands/verify/search_progress.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "text.hpp"

namespace tducb::cli {
namespace {

/// In seconds. With more than this left, the user may want a time limit.
constexpr double long_wait = 60;

std::string time_text(double seconds) {
  if (seconds < 90) {
    return fmt::format("{:.0f} s", std::ceil(seconds));
  }
  return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60)
                        : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

SearchProgress::SearchProgress(const Arguments& arguments)
    : progress_(arguments.flag("progress") ? Progress::Elsewhere::as_lines
                                           : Progress::Elsewhere::not_at_all) {}

void SearchProgress::begin(const checker::Plan& plan, std::span<const std::string> remedy) {
  plan_ = &plan;
  remedy_ = joined({remedy.begin(), remedy.end()}, " ");
  clock_ = checker::Clock();
}

void SearchProgress::show(std::uint64_t cases_begun) {
  if (!progress_.due()) {
    return;
  }
  const std::uint64_t cases = std::max<std::uint64_t>(cases_begun, 1) - 1;
  const double elapsed = clock_.now();
  const double by_cases = plan_->cases ? static_cast<double>(cases * plan_->shard.count) /
                                             static_cast<double>(*plan_->cases + 1)
                                       : 0;
  const double done =
      std::min(1.0, std::max(by_cases, plan_->seconds ? elapsed / *plan_->seconds : 0));
  const double left = done > 0 ? elapsed * (1 - done) / done : 0;
  progress_.show((remedy_.empty() ? "" : "trying " + remedy_ + ": ") + counted(cases, "case") +
                     (done > 0 ? ", about " + time_text(left) + " left" : " so far") +
                     (left > long_wait && !plan_->seconds ? "; --seconds sets a limit" : ""),
                 done);
}

void SearchProgress::found(const std::string& sentence) const {
  if (remedy_.empty()) {
    progress_.note("found", sentence);
  }
}

void SearchProgress::show_trials() {
  progress_.show(proof_.empty() ? "choosing and checking options that suit the subject" : proof_);
}

void SearchProgress::show_proof(std::size_t bidders, std::uint64_t paths) {
  proof_ = "proving " + counted(bidders, "bidder") + ", " + counted(paths, "path") + " so far";
  progress_.show(proof_);
}

}  // namespace tducb::cli
