// The lines of the subject protocol that formats/request.hpp does not write.
#pragma once

#include "search/interfaces/subject.hpp"

namespace tducb::checker {

/// One job of a run, with no line end.
std::string job_text(const Job& job, std::uint64_t id);

/// Reads the reply to request `id`, which has that many `offers`, and keeps the `wanted` ones.
/// `capacities` is read only in a run. Throws SubjectFailure, with the likely cause, on nonsense.
Reply parse_reply(std::string_view line, std::uint64_t id, std::size_t offers, Offers wanted,
                  bool is_run = false);

/// With no request yet.
Lapse skipped(std::string_view why);

Answer as_answer(Reply reply, std::size_t offers);

}  // namespace tducb::checker
