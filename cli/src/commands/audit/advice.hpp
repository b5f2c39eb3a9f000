// Trying an audit's advice on the whole ledger, before it is given.
#pragma once

#include "commands/audit/result.hpp"

namespace tducb::cli {

/// Drops the result's cause unless the whole ledger bears it out. If that leaves none, it looks for
/// those that only the whole ledger can show.
void settle_cause(Input& input, const LedgerSettings& settings, AuditResult& result);

}  // namespace tducb::cli
