// What a report comes to, and how that is said in every format.
#pragma once

#include "results/doubts.hpp"
#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// Why a law with no counterexample cannot be said to pass. There is no doubt if it can, nor if the
/// subject failed or the search was interrupted, which the report says by itself.
Doubt doubt_of(const LawResult& result, const Report& report);

/// Whether most auctions, or most requests, got no answer.
bool is_mostly_left_out(const Report& report);

Verdict verdict(const LawResult& result, const Report& report);
Verdict verdict(const Report& report);

/// A violation outweighs a doubt, and a doubt a pass.
Verdict worse(Verdict a, Verdict b);

/// The breach that is the largest fraction of its scale. The law must have a counterexample.
Size largest_of(const LawResult& result);

/// What all the violations in a report come to.
enum class ViolationKind {
  plain,
  rounding,        ///< Every breach is so small that a tolerance was seen to allow it.
  only_differs,    ///< The subject is not TD-UCB, which is no sign of a profitable lie.
  in_expectation,  ///< Every one was confirmed on means.
};

/// The report must have a violation.
ViolationKind violation_kind(const Report& report);

/// If every violation stands on few repeats, the sentences that say so, after a space. Else empty.
std::string caveat(const Report& report);

/// The verdict in a line, with whatever a reader would otherwise take it to mean and it does not.
std::string headline(const Report& report);

/// Its two parts. The second starts with a space, and is empty without --fit.
std::string bare_headline(const Report& report);
std::string describe_fit(const Report& report);

/// What a result leads with: "a violation of dsic.", and what to do about it, if there is anything.
std::string describe_findings(const Report& report);
std::string next_step(const Report& report);

/// "1,200 distinct questions, 30 finished sweeps, ...".
std::string describe_evidence(const Report& report);

/// One sentence: "no violation in 30 sweeps", the explanation, or the cause of doubt.
std::string summary(const LawResult& result, const Report& report);

/// For a violated law: the largest breach that was found.
std::string describe_size(const LawResult& result, const Report& report);

/// What limits the verdict, a sentence or two each.
std::vector<Warning> warnings(const Report& report);

/// What a test in expectation assumed and could see, the ranges that were searched, and the laws
/// that were not checked.
std::vector<std::string> describe_scope(const Report& report);

/// The two questions, and the two answers.
std::string describe(const Memory& memory);

/// All of the above, and each counterexample's auction: for a test's failure message.
std::string summary(const Report& report);

}  // namespace tducb::checker
