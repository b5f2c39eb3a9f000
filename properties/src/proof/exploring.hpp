// Finds every path of a subject, and holds each to the subject's plain answers.
#pragma once

#include "proof/solver.hpp"
#include "search/interfaces/market.hpp"
#include "symbols/path.hpp"

namespace tducb::checker::symbolic {

/// The prices that a proof is about.
struct Domain {
  const Question& setting;
  bool is_whole = false;

  /// Starts a question about so many prices, and then some other unknowns.
  void begin(Solver& solver, std::string_view title, std::size_t prices,
             std::size_t others = 0) const;

  /// The setting, with the first values of the point as its bids.
  [[nodiscard]] Question at(const Point& point) const;

  /// A solver's points lie on edges, where prices tie and doubles round. This moves the first
  /// `prices` values to short decimals elsewhere, as far as `keeps` allows.
  [[nodiscard]] Point wander(Point point, std::size_t prices,
                             const std::function<bool(const Point&)>& keeps, Draw& draw) const;
};

struct Exploration {
  std::vector<Path> answered;
  std::uint64_t paths = 0;       ///< With those on which it fails or skips.
  std::optional<Lapse> outside;  ///< A real lapse on one of those: a failure, if there is any.
};

/// Sorting seven bids takes 5,040.
inline constexpr std::size_t most_paths_of_a_setting = 6000;

/// `on_path` is called before each run. Throws Undecided, Stopped or SubjectFailure.
Exploration explore(Subject& subject, const Domain& domain, Solver& solver, Draw& draw,
                    const std::function<void()>& on_path,
                    std::size_t most_paths = most_paths_of_a_setting);

}  // namespace tducb::checker::symbolic
