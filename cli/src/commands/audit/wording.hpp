// The sentences and tables that the text, JUnit and the page of an audit share.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "commands/audit/result.hpp"

namespace tducb::cli {

std::string_view what_records_show(const AuditResult& result);
std::string_view what_residuals_are(const AuditResult& result);

bool has_two_sides(const AuditResult& result);
bool has_only_buyers(const AuditResult& result);

/// "worker", or in a market "bidder".
std::string_view noun_of(const AuditResult& result);

Tone tone_of(const AuditResult& result);
std::string_view field_name(properties::Finding::Field field);

/// What the records were checked against.
std::string standard_of(const AuditResult& result);

/// The headline: the verdict, the warnings and the promises.
std::string audit_summary(const AuditResult& result);

/// "line 3, job 1: b was paid 14, where 20 was due".
std::string in_words(const LedgerFinding& found);

struct LikelyCause {
  std::string_view kind;
  std::string message;
  std::string options;  ///< With which to audit again, if there are any.
};

/// The report's cause, in words.
std::optional<LikelyCause> likely_cause(const AuditResult& result);

/// The sum of the wrong payments, if they all run one way and no innocent cause fits.
std::optional<std::string> one_way_sum(const AuditResult& result);

/// What else the records say: a rule that fits them better, shortfalls, low capacities.
std::vector<std::string> observations(const AuditResult& result);

/// "+3" or "-3".
std::string with_sign(const Rational& amount);

/// The tolerances that were applied.
std::string tolerances(const AuditResult& result);

Table law_table(const AuditResult& result);
Table finding_table(const AuditResult& result, std::size_t most_rows);

/// Ends with the totals.
Table account_table(const AuditResult& result, std::size_t most_rows);

/// Likewise.
Table residual_table(const AuditResult& result, std::size_t most_rows);

}  // namespace tducb::cli
