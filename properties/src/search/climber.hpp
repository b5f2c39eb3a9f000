// Going beyond the usual sizes only as far as the subject keeps up.
#pragma once

#include <map>

#include "search/auction_part.hpp"

namespace tducb::checker {

/// The least time that the subject takes over this question in a few tries: infinite if it hangs,
/// and nothing if it fails or skips. It stops trying once an answer took no longer than `enough`.
std::optional<double> best_time(Subject& subject, const Question& question, const Clock& clock,
                                double enough);

class Climber {
 public:
  /// Whether the subjects answer at that step in good time. Each lower step is tried first, since a
  /// callable cannot be cut short, and a program may run out of memory before it runs out of time.
  bool reaches(const Setup& bare, const Climb& climb);

 private:
  struct Height {
    std::size_t steps = 0;  ///< So many were served in time.
    bool is_top = false;
  };

  std::map<const Ladder*, Height> heights_;
};

}  // namespace tducb::checker
