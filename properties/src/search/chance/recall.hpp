// Looking for a memory that no repeated question shows, such as a cache. A process that has seen
// the search is compared with a fresh one, which is asked the same questions in another order.
#pragma once

#include "search/judging/judge.hpp"

namespace tducb::checker {

class Recall {
 public:
  enum class State {
    pending,     ///< No comparison has been finished.
    cleared,     ///< One has, and found nothing.
    impossible,  ///< The subject cannot be started afresh.
  };

  /// Takes the auction of a finished case, and compares if that is due. Throws Remembers.
  void after_case(const Setup& setup, const Question& truth, const Answer& answer, Draw& draw);

  /// Compares once more, when the subject has seen all that it will. Throws Remembers.
  void after_search(const Setup& setup, Draw& draw);

  [[nodiscard]] State state() const { return state_; }
  [[nodiscard]] bool has_auctions() const { return !kept_.empty(); }

 private:
  struct Kept {
    Question truth;
    Answer answer;
    std::optional<std::size_t> winner;
  };

  void keep(const Setup& setup, const Question& truth, const Answer& answer);
  void compare(const Setup& setup, Draw& draw);

  std::vector<Kept> kept_;
  std::uint64_t cases_ = 0;
  std::uint64_t cases_when_compared_ = 0;
  State state_ = State::pending;
};

}  // namespace tducb::checker
