// The part of the subject protocol that a proof needs. docs/proving.md describes it.
#pragma once

#include "symbols/path.hpp"

namespace tducb::checker {

/// The request for a trace at the question's bids, which may be any fractions.
Question trace_request(const Question& question);

/// `reply` is what parse_reply() made of the line, or null for a lapse. Throws symbolic::Undecided
/// if there is no trace, or it was lost, or it does not fit these bids.
symbolic::Path read_trace(std::string_view line, const Reply* reply, const Question& question);

}  // namespace tducb::checker
