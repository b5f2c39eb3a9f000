// The options of `tducb audit` that choose a market and a program, in place of a built-in rule.
#pragma once

#include "commands/shared_options.hpp"
#include "outcomes/market_audit.hpp"

namespace tducb::cli {

OptionGroup market_audit_options();

/// Whether the records are to be judged by a market's laws, or against a program.
bool is_market_audit(const Arguments& arguments);

/// Refuses an option on the command line that only the other kind of audit has.
void refuse_options_of_other_audit(const Arguments& arguments);

/// The market, and the terms of the auctions that state none.
checker::Plan read_market_plan(const Arguments& arguments);

/// Without `agreement`, which --subject adds.
std::vector<const checker::Law*> read_outcome_laws(const Arguments& arguments,
                                                   const checker::Market& market);

}  // namespace tducb::cli
