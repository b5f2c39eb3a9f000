// A ledger is refused with an Error, or gives each job once, in a form that the audit accepts.
#include <set>

#include "commands/audit/result.hpp"
#include "fuzzing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace tducb;
  properties::AuditTerms terms{.rule = reference::all_rules[size % reference::all_rules.size()]};
  if (size % 2 == 0) {
    const reference::Rational bound = reference::fraction(1, 20);
    terms.tolerance = {bound, bound, bound};
  }
  if (size % 3 == 0) {
    terms.settings.emplace();
  }
  properties::Auditor auditor(terms);
  cli::AuditResult result(terms, {.shown = 10, .spooled = 10, .witness = true});
  std::set<std::string> names;
  try {
    cli::Input input = fuzzing::input_of(fuzzing::text_of(bytes, size));
    cli::LedgerReader ledger(input, {.ceiling = 100, .with_history = true, .with_tasks = true});
    for (cli::LedgerJob job; ledger.next(job);) {
      fuzzing::require(names.insert(job.name).second, "a job's rows come together");
      result.add(job, auditor.check(job.record));
    }
  } catch (const cli::Error&) {
    return 0;
  }
  result.summary = auditor.summary();
  cli::Sink sink;
  write_json(sink, result);
  write_junit(sink, result);
  fuzzing::require(audit_page(result).html().find("<script") == std::string::npos,
                   "names stay text");
  return 0;
}
