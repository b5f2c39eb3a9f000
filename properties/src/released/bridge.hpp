// Between the types of release 1.0, which know one kind of auction, and the general ones.
// lifted() goes to the general type, and lowered() back.
#pragma once

#include "search/report.hpp"
#include "search/subject.hpp"

namespace tducb::checker {

Question lifted(const reference::Auction& auction);
reference::Auction lowered(const Question& question);

Answer lifted(reference::Outcome outcome);
reference::Outcome lowered(const Answer& answer);

Plan lifted(const properties::Domain& domain);
properties::Domain lowered(const Plan& plan);

Counterexample lifted(const properties::Counterexample& found);
properties::Counterexample lowered(const Counterexample& found);

/// `subject` must outlive the result.
std::unique_ptr<Subject> lifted(properties::Subject& subject);

}  // namespace tducb::checker
