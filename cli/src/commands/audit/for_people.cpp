#include <fmt/core.h>

#include "commands/audit/wording.hpp"
#include "text.hpp"

namespace tducb::cli {

void write_text(Sink& sink, const AuditResult& result, std::size_t most_rows) {
  const auto heading = coloured(name(result.summary.verdict()), tone_of(result));
  sink.write(heading + ": " + audit_summary(result) + '\n');
  if (result.summary.jobs == 0) {
    sink.write(warning_text(result.warnings));
    return;
  }
  if (const std::optional<LikelyCause> cause = likely_cause(result)) {
    sink.write('\n' + wrapped(cause->message));
  }
  sink.write(warning_text(result.warnings) + '\n');
  law_table(result).write(sink);
  if (const Table findings = finding_table(result, most_rows); findings.rows() > 0) {
    sink.write("\n");
    findings.write(sink);
    if (findings.rows() < result.findings) {
      sink.write(fmt::format("and {} more; --format json lists them all\n",
                             grouped(result.findings - findings.rows())));
    }
  }
  if (!result.accounts.empty()) {
    sink.write("\n");
    account_table(result, most_rows).write(sink);
  }
  if (!result.residuals.empty()) {
    sink.write('\n' + wrapped(what_residuals_are));
    residual_table(result, most_rows).write(sink);
  }
  for (const std::string& observation : observations(result)) {
    sink.write('\n' + wrapped(observation));
  }
  for (const std::string& note : result.notes) {
    sink.write('\n' + wrapped("Note: " + harmless(note) + '.'));
  }
  sink.write('\n' + wrapped(tolerances(result)) + wrapped(what_records_show));
}

}  // namespace tducb::cli
