// What the implementations of Subject share.
#pragma once

#include <functional>
#include <memory>

#include "tducb/properties/subject.hpp"

namespace tducb::properties {

/// A subject whose answers come from `mechanism`. Its exceptions, and outcomes of the wrong length,
/// become a SubjectFailure.
std::unique_ptr<Subject> callable_subject(Traits traits,
                                          std::function<Answer(const Auction&)> mechanism);

/// One worker's part of an answer.
inline std::optional<Probe> probe_in(const Answer& answer, std::size_t worker,
                                     const Rational& bid) {
  if (!answer.outcome) {
    return std::nullopt;
  }
  return Probe{bid, answer.outcome->allocation.at(worker), answer.outcome->payments.at(worker)};
}

}  // namespace tducb::properties
