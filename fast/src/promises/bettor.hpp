// The one test behind every promise: that some X >= 0 has a mean of at most 1, given the past.
//
// A bettor who stakes a part s of its wealth on X multiplies that wealth by 1 + s (X - 1). If the
// promise holds, no such bet gains on average. So by Ville's inequality, a wealth of 1 ever grows
// to W with a chance of at most 1/W.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "saving/archive.hpp"
#include "tducb/fast/promises.hpp"

namespace tducb::fast {

/// The parts of its wealth that a bettor stakes, each on an equal share of it.
using Stakes = std::array<double, 8>;

/// For an X that is 0 or 1/`scale`, these are the best stakes against odds that are too high by
/// 1/64, 1/16, and so on up to 256 times. A duration has a scale of 1.
Stakes stakes_for(double scale);

/// One promise, as it is bet on.
struct Wager {
  Promise promise;
  double bound;
  Stakes stakes;
};

/// What the tasks of one job show, of a crew or of one worker.
struct Round {
  std::uint64_t job = 0;
  std::uint64_t known = 0;  ///< Tasks with an outcome.
  double sum = 0;           ///< Of their failures, their durations, or the late ones.
  double x = 0;
};

class Bettor {
 public:
  /// Raises the alarm once the wealth reaches `goal`.
  void play(const Round& round, const Stakes& stakes, double goal);

  [[nodiscard]] std::optional<Alarm> alarm(const Wager& wager) const;

  void keep(Archive& archive);

 private:
  /// A job, and the totals up to it.
  struct Mark {
    std::uint64_t job = 0;
    std::uint64_t tasks = 0;
    double sum = 0;
  };

  struct Bet {
    double wealth = 0;
    double streak = 0;  // The most that a wealth of 1 has grown to since any one job,
    Mark start;         // and that job.
  };

  void follow_trouble(const Round& round, const Stakes& stakes, const Mark& before);
  void note_streak(const Bet& bet);

  std::array<Bet, Stakes().size()> bets_;
  std::uint64_t rounds_ = 0;
  Mark now_;
  // Once the alarm is raised, streaks are logarithms, since they grow without bound. The best of
  // them so far marks the likeliest start and end of the trouble.
  bool is_raised_ = false;
  double best_streak_ = 0;
  Mark start_;
  Mark end_;
};

}  // namespace tducb::fast
