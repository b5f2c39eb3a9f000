// Reading a question from JSON: from a counterexample, or from a file of the user's own auctions.
#pragma once

#include "json/node.hpp"
#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// Any field that is not the market's goes into `others`. The result is not validated.
/// `defaults` supplies the fields that are missing.
Question read_request(const Node& object, const Market& market, const Plan& defaults = {});

/// Fills in the public fields that a question lacks, from a plan that gives each one value.
void apply_defaults(Question& question, const Market& market, const Plan& defaults);

/// Every job setting, from the members of that name.
std::map<std::string, Rational> read_terms(const Node& object);
reference::LearnerKind read_learner(const Node& name);

}  // namespace tducb::checker
