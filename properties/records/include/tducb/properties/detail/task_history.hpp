// What a learner makes of the tasks in a ledger. Not a public interface.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tducb/properties/detail/compact_job.hpp"

namespace tducb::properties::detail {

/// Both give the same results. `quick` decides in machine numbers wherever their error bound
/// allows.
enum class Arithmetic { exact, quick };

/// The quick learner cannot tell what the exact one would say. Since it keeps no tasks, the caller
/// must start again with exact arithmetic.
class Undecided : public std::exception {};

/// Tasks that the stated settings make less likely than one in a billion.
struct Contradiction {
  enum class Kind { too_slow, too_quick, too_varied, fails_often, fails_seldom };

  Kind kind;
  std::optional<reference::WorkerId> worker;  ///< None for all workers together.
  std::uint64_t tasks = 0;
  std::uint64_t failures = 0;
  /// The plain mean of the completion time, its shape, or the time worked for each failure (all of
  /// that time, if there was no failure).
  double observed = 0;
};

struct Interval {
  double low = 0;
  double high = 0;
};

class QuickLearner;
class RangeCheck;

/// Any member may throw Undecided under quick arithmetic.
class TaskHistory {
 public:
  /// The terms say which jobs teach the learner, and give its settings. Throws
  /// reference::InvalidInput if those are not valid.
  TaskHistory(const reference::Terms& terms, reference::LearnerKind kind, Arithmetic arithmetic);
  TaskHistory(const TaskHistory&) = delete;
  TaskHistory& operator=(const TaskHistory&) = delete;
  ~TaskHistory();

  /// Shows the learner the job's valid tasks, if the rule learns from it. `shares` are the true
  /// ones.
  void learn(const CompactJob& job, std::span<const CompactNumber> shares);

  /// The reference learner's.
  reference::Indices indices(reference::WorkerId worker, std::uint64_t job);

  /// Holds the pessimistic capacity for a demand of 1. Nothing under exact arithmetic.
  std::optional<Interval> capacity(reference::WorkerId worker, std::uint64_t job);

  /// reference::clear_job(), except that a worker who is too slow for the range starts afresh: the
  /// truncated mean would drop its times as outliers, and take it for the fastest.
  reference::ClearedJob clear(std::uint64_t job, std::span<const reference::Bid> bids);

  [[nodiscard]] bool is_too_slow(reference::WorkerId worker) const;

  /// By worker.
  [[nodiscard]] std::vector<Contradiction> contradictions() const;

 private:
  reference::Terms terms_;
  std::unique_ptr<reference::Learner> exact_;
  std::unique_ptr<QuickLearner> quick_;
  std::unique_ptr<RangeCheck> ranges_;
};

}  // namespace tducb::properties::detail
