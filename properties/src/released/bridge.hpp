// Between the types of release 1.0, which know one kind of auction, and the general ones.
// lifted() goes to the general type, and lowered() back.
#pragma once

#include "questions/one_job.hpp"
#include "search/interfaces/report.hpp"
#include "search/interfaces/subject.hpp"

namespace tducb::checker {

Plan lifted(const properties::Domain& domain);
Witness lifted(const properties::Witness& witness);

Counterexample lifted(const properties::Counterexample& found);
properties::Counterexample lowered(const Counterexample& found);

properties::Replay lowered(const Ruling& ruling);

/// `subject` must outlive the result.
std::shared_ptr<Subject> lifted(properties::Subject& subject);

}  // namespace tducb::checker
