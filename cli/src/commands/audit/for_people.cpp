#include <fmt/core.h>

#include "commands/audit/promises.hpp"
#include "commands/audit/wording.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

void add_paragraphs(Document& out, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) {
    out.gap();
    out.paragraph(text);
  }
}

/// The table gives only the size of what a whole auction breaks a law by.
void add_excesses(Document& out, const AuditResult& result, std::size_t most_rows) {
  constexpr int most_excesses = 5;
  int sentences = 0;
  for (const LedgerFinding& found :
       std::span(result.first).first(std::min(most_rows, result.first.size()))) {
    if (found.field == "excess" && sentences < most_excesses) {
      if (sentences++ == 0) {
        out.gap();
      }
      out.paragraph("On " + in_words(found) + '.');
    }
  }
}

void add_tables(Document& out, const AuditResult& result, std::size_t most_rows) {
  out.gap();
  out.table(law_table(result));
  if (out.is_page() && result.market) {
    add_example_auction(out, *result.market);
  } else if (out.is_page()) {
    add_example_job(out, result);
  }
  if (const Table findings = finding_table(result, most_rows); findings.rows() > 0) {
    out.section("Findings");
    out.table(findings);
    if (findings.rows() < result.findings) {
      out.line(fmt::format("and {} more; --format json lists them all",
                           grouped(result.findings - findings.rows())));
    }
    add_excesses(out, result, most_rows);
  }
  if (!result.accounts.empty()) {
    out.section("Over- and underpayment");
    out.table(account_table(result, most_rows));
  }
  if (!result.residuals.empty()) {
    out.section("Residuals");
    out.paragraph(what_residuals_are(result));
    out.table(residual_table(result, most_rows));
  }
}

}  // namespace

Page audit_page(const AuditResult& result) {
  std::string verdict(name(result.verdict()));
  verdict[0] = static_cast<char>(verdict[0] - 'a' + 'A');
  return {"tducb audit " + result.input.name, tone_of(result), verdict, audit_summary(result)};
}

void lay_out(Document& out, const AuditResult& result, std::size_t most_rows) {
  if (!out.is_page()) {
    out.line("", name(result.verdict()), tone_of(result), ": " + audit_summary(result));
  }
  if (const std::optional<LikelyCause> cause = likely_cause(result)) {
    add_paragraphs(out, {cause->message});
  } else if (const std::optional<std::string> sum = one_way_sum(result)) {
    add_paragraphs(out, {*sum});
  }
  const bool has_tasks = result.promises && result.promises->crew.tasks > 0;
  if (has_tasks && out.is_page()) {
    constexpr std::size_t most_workers = 20;  // The warnings are yet to come.
    add_promises(out, result, std::min(most_rows, most_workers));
  }
  add_warnings(out, result.warnings);
  if (has_tasks && !out.is_page()) {
    add_promises(out, result, most_rows);
  }
  if (result.summary.jobs == 0) {
    return;
  }
  // The reader of a page sees its top first, and the reader of a terminal its end.
  if (out.is_page()) {
    add_paragraphs(out, observations(result));
    add_tables(out, result, most_rows);
  } else {
    add_tables(out, result, most_rows);
    add_paragraphs(out, observations(result));
  }
  add_notes(out, result.notes);
  out.section("What this shows");
  out.paragraph(tolerances(result));
  out.paragraph(what_records_show(result));
}

}  // namespace tducb::cli
