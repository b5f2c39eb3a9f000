#include "commands/audit/result.hpp"

#include <algorithm>
#include <utility>

namespace tducb::cli {
namespace {

using Field = properties::Finding::Field;

/// Fractions with ever new denominators would make each addition slower than the last.
void add_to(Rational& sum, const Rational& amount, bool& rounded) {
  constexpr std::size_t most_bits = 1024;
  sum += amount;
  if (mpz_sizeinbase(mpq_denref(sum.backend().data()), 2) > most_bits) {
    static const Rational step = reference::parse_number("1e-30");
    sum = reference::round_to_multiple(sum, step, reference::Rounding::nearest);
    rounded = true;
  }
}

/// Within a cent, or a thousandth of what was expected.
bool is_small(const properties::Finding& finding) {
  const Rational gap = abs(finding.recorded - finding.expected);
  return gap * 1000 <= abs(finding.expected) || (finding.field == Field::payment && gap * 200 <= 1);
}

}  // namespace

LedgerFinding named(const LedgerJob& job, const properties::Finding& finding) {
  return {job.name, finding.bid ? std::optional(job.workers[*finding.bid]) : std::nullopt,
          job.lines[finding.bid.value_or(0)], finding};
}

AuditResult::AuditResult(properties::AuditTerms audit_terms, Keeping keep)
    : terms(std::move(audit_terms)),
      keeping(keep),
      laws{{Law::feasibility},
           {Law::ir},
           {Law::optimality},
           {Law::agreement},
           {Law::pessimism, terms.settings.has_value()}} {}

void AuditResult::add(const LedgerJob& job, const std::vector<properties::Finding>& found) {
  if (keeping.witness && (!witness || (witness->findings.empty() && !found.empty()))) {
    witness = {job, found};
  }
  rows += job.lines.size();
  for (const properties::Finding& finding : found) {
    LawRecord& law = *std::ranges::find(laws, finding.law, &LawRecord::law);
    if (law.findings < keeping.shown || findings < keeping.spooled) {
      const LedgerFinding entry = named(job, finding);
      if (findings < keeping.shown) {
        first.push_back(entry);
      }
      if (law.findings < keeping.shown) {
        law.first.push_back(entry);
      }
      if (findings < keeping.spooled) {
        spool.add(finding_json(entry));
      }
    }
    ++law.findings;
    ++findings;
    small_gaps += is_small(finding) ? 1 : 0;
    if (finding.law == Law::agreement && finding.field == Field::payment) {
      const Rational excess = finding.recorded - finding.expected;
      for (Account* account : {&accounts[job.workers[*finding.bid]], &total}) {
        add_to(excess.sign() > 0 ? account->overpaid : account->underpaid, abs(excess),
               sums_are_rounded);
        ++account->payments;
      }
    }
  }
}

std::vector<const std::pair<const std::string, Account>*> AuditResult::ranked_accounts() const {
  using Entry = std::pair<const std::string, Account>;
  std::vector<std::pair<double, const Entry*>> keyed;
  keyed.reserve(accounts.size());
  for (const Entry& entry : accounts) {
    keyed.emplace_back(reference::to_double(entry.second.overpaid + entry.second.underpaid),
                       &entry);
  }
  std::ranges::sort(keyed, [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first > b.first : a.second->first < b.second->first;
  });
  std::vector<const Entry*> ranked(keyed.size());
  std::ranges::transform(keyed, ranked.begin(), [](const auto& key) { return key.second; });
  return ranked;
}

}  // namespace tducb::cli
