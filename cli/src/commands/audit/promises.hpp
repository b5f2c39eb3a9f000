// What an audit says of the deadline and the failure bound, in every format.
#pragma once

#include "commands/audit/result.hpp"
#include "render/junit.hpp"

namespace tducb::cli {

/// Sentences for the headline, each after a space. None in a market, which promises nothing.
std::string promises_in_brief(const AuditResult& result);

// These need a result that has promises.

/// The rates in words, over time on a page, and by worker in a table.
void add_promises(Document& out, const AuditResult& result, std::size_t most_rows);
void write_promises(JsonWriter& json, const AuditResult& result);
JunitCase promises_case(const AuditResult& result);

}  // namespace tducb::cli
