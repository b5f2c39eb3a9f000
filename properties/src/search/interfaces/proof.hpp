// What came of deciding the laws for all prices. results/proof.cpp has the words for it.
#pragma once

#include <array>

#include "tducb/checker/plan.hpp"

namespace tducb::checker {

struct Proof {
  /// Where results are merged, the status that comes later here stands.
  enum class Status { proved, undecided, refuted };

  Status status = Status::undecided;
  std::vector<std::string> laws;

  // What was proved. A size counts only once all its settings are done.
  std::vector<std::size_t> sizes;  ///< Numbers of bidders, rising.
  std::vector<std::string> terms;  ///< Each setting, as JSON.
  std::uint64_t paths = 0;

  std::string scope;  ///< The prices, the terms and the tolerance, in words.
  std::string cause;  ///< Why it is undecided, or what refutes it.
  std::optional<properties::Failure> outside;  ///< A request on which the subject fails or skips.
};

inline constexpr std::array<std::string_view, 3> proof_status_names{"proved", "undecided",
                                                                    "refuted"};

/// The note on a counterexample that comes from the solver.
inline constexpr std::string_view found_by_proof = "The search missed this, and the proof found it";

}  // namespace tducb::checker
