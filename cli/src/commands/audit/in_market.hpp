// The audit under --market or --subject.
#pragma once

#include "commands/audit/result.hpp"

namespace tducb::cli {

/// Of `terms`, only the tolerance is read.
AuditResult audit_in_market(const Arguments& arguments, const properties::AuditTerms& terms,
                            FindingLimits limits);

}  // namespace tducb::cli
