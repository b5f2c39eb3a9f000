// The search: generate cases, check the laws on them, and shrink what fails.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tducb/properties/counterexample.hpp"
#include "tducb/properties/domain.hpp"

namespace tducb::checker {
struct Report;
}

namespace tducb::properties {

/// Shard K of N takes the cases whose index, counted from 0, leaves K - 1 when divided by N.
struct Shard {
  std::uint64_t number = 1;
  std::uint64_t count = 1;
};

/// A population for `horizon-dsic` takes as long as dozens of auctions. So beside other laws, only
/// this many first cases have one, and then about one in 500. On its own, every case has.
inline constexpr std::uint64_t usual_populations = 10;

/// A case depends on the plan and its own index alone, and a violation does not stop the others. So
/// verdicts, counts and counterexamples are the same however the cases are split.
struct Plan {
  std::vector<Law> laws;  ///< Empty: all that apply to the subjects.
  std::uint64_t seed = 1;
  std::optional<std::uint64_t> cases = 1000;  ///< Over all shards. None: until stopped.
  Domain domain;
  Shard shard;
  std::optional<reference::LearnerKind> learner;  ///< None: both, and the paper's for a horizon.
  std::optional<std::uint64_t> horizon;           ///< The number of jobs for `horizon-dsic`.
  bool fail_fast = false;                         ///< Stop at the first violation after all.
};

/// Each is optional.
struct Control {
  /// Asked often. Once it says true, the search returns what it has.
  std::function<bool()> stop;
  /// Hands out 0, 1, 2, ...: the shard's cases. Processes that share one counter share the work.
  std::function<std::uint64_t()> next_ticket;
  /// Told at once of a law that is violated, with a sentence. For the subject's first failure, the
  /// law is empty.
  std::function<void(std::string_view law, const std::string& sentence)> found = nullptr;
};

struct LawResult {
  Law law = Law::dsic;
  std::uint64_t cases = 0;
  std::uint64_t checks = 0;         ///< For `dsic`, pairs of a true cost and a misreport.
  std::uint64_t history_steps = 0;  ///< Jobs inside histories that the checks include.
  /// For the two laws of truthfulness: the most that a lie earned, tolerated or not, as a fraction
  /// of ceiling times demand (times the number of jobs).
  Rational largest_gain;
  std::optional<Counterexample> counterexample;
  std::string doubt;  ///< If not empty, why the law cannot be said to pass.
};

struct Failure {
  std::string cause;
  std::string request;
  std::string error_output;
};

struct Report {
  std::vector<LawResult> laws;
  std::map<std::string, std::uint64_t> kinds;  ///< How many cases were of each kind.
  std::uint64_t cases = 0;
  std::uint64_t queries = 0;   ///< Auctions put to the subjects, shrinking and histories apart.
  std::uint64_t declined = 0;  ///< Cases that could not be covered, and were declined.
  std::optional<Failure> failure;
  bool interrupted = false;  ///< For the caller to set: a stop that the plan did not call for.
  /// What was learnt, so that merge() can weigh it as a whole. Only verify() sets it.
  std::shared_ptr<const checker::Report> evidence;
};

/// The laws that verify() would check. Throws reference::InvalidInput if the plan is not valid, or
/// asks for a law that does not apply to the subjects.
std::vector<Law> planned_laws(std::span<Subject* const> subjects, const Plan& plan);

/// Puts every case to each subject. Use one thread in a process: RapidCheck is not thread-safe.
Report verify(std::span<Subject* const> subjects, const Plan& plan, const Control& control = {});
Report verify(Subject& subject, const Plan& plan = {}, const Control& control = {});

/// Joins the reports on two disjoint parts of one plan.
Report merge(Report report, const Report& other);

/// A pass needs at least one check, no doubt, and a search that neither failed nor was interrupted.
/// Too little evidence is a doubt.
Verdict verdict(const LawResult& result, const Report& report);
Verdict verdict(const Report& report);

/// One sentence: "no violation in 310 checks", the explanation, or the cause of doubt.
std::string summary(const LawResult& result, const Report& report);

/// A line for each law, and the auction of each counterexample: for a test's failure message.
std::string summary(const Report& report);

}  // namespace tducb::properties
