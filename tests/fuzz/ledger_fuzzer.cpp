// A ledger is refused with an Error, or gets the same findings from quick and exact arithmetic.
#include "commands/audit/result.hpp"
#include "fuzzing.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace tducb;
  using properties::detail::Arithmetic;
  properties::AuditTerms terms{.rule = reference::all_rules[size % reference::all_rules.size()]};
  if (size % 2 == 0) {
    const reference::Rational bound = reference::fraction(1, 20);
    const reference::Rational of_inputs = size % 4 == 0 ? bound : 0;
    terms.tolerance = {bound, bound, of_inputs, of_inputs};
  }
  if (size % 3 == 0) {
    terms.settings.emplace();
  }
  const cli::LedgerSettings settings{.ceiling = 100, .with_history = true, .with_tasks = true};
  const cli::FindingLimits limits{.shown = 10, .stored = 10, .wants_example = true};
  cli::Input input = fuzzing::input_of(fuzzing::text_of(bytes, size));
  std::optional<cli::AuditResult> result;
  try {
    cli::read_ledger(input, settings, [&](cli::LedgerReader& ledger, Arithmetic arithmetic) {
      result.emplace(audit_ledger(ledger, terms, limits, arithmetic));
    });
  } catch (const cli::Error&) {
    return 0;
  }
  cli::LedgerReader again(input, settings);
  const cli::AuditResult exact = audit_ledger(again, terms, limits, Arithmetic::exact);
  fuzzing::require(
      result->findings == exact.findings && result->summary.jobs == exact.summary.jobs &&
          result->summary.capacities_below_allowed == exact.summary.capacities_below_allowed,
      "both arithmetics find the same");
  cli::Sink sink;
  write_json(sink, *result);
  write_junit(sink, *result);
  cli::Page page = audit_page(*result);
  lay_out(page, *result, limits.shown);
  fuzzing::require(page.html().find("<script") == std::string::npos, "names stay text");
  return 0;
}
