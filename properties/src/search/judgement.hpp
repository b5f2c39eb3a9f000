// One witness against one per-job law. Shrinking, confirming and replaying all come through here.
#pragma once

#include <vector>

#include "tducb/properties/counterexample.hpp"

namespace tducb::properties {

/// `dsic` and `monotonicity` compare two bids of one worker; the other laws read one outcome.
bool needs_misreport(Law law);

/// A subject may decline a job that cannot be covered, or one whose supply is so near its demand
/// that a sum in doubles could think so.
bool may_decline(const Auction& auction, const Tolerance& tolerance);

/// For a law that reads one outcome.
std::vector<Breach> breaches_of(Law law, const Subject& subject, const Auction& auction,
                                const Outcome& outcome);

/// Asks the subject once. Inconclusive if it declined what the law needed to see.
Replay judge(Law law, Subject& subject, const Witness& witness);

/// Asks `times` times, unless the subject is an engine. Inconclusive if the answers differ in what
/// they say of the law.
Replay judge_repeatedly(Law law, Subject& subject, const Witness& witness, int times);

}  // namespace tducb::properties
