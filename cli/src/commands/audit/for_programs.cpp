// JSON and JUnit.
#include "commands/audit/promises.hpp"
#include "commands/audit/wording.hpp"
#include "io/interrupt.hpp"
#include "render/figures.hpp"
#include "render/json_result.hpp"
#include "render/junit.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::Verdict;
using reference::to_string;

void write_account(JsonWriter& json, const Account& account) {
  json.key("wrong_payments").integer(account.payments);
  json.key("overpaid").string(to_string(account.overpaid.value));
  json.key("underpaid").string(to_string(account.underpaid.value));
}

/// No name holds this character, so it can part the fields of a finding in the temporary file.
constexpr char field_end = '\0';

void write_finding(JsonWriter& json, std::string_view stored) {
  const std::vector<std::string_view> fields = split(stored, field_end);
  json.object().key("job").string(fields[0]);
  json.key("worker").string_or_null(fields[1].empty() ? std::nullopt : std::optional(fields[1]));
  json.key("line").integer(std::stoull(std::string(fields[2])));
  json.key("law").string(fields[3]).key("field").string(fields[4]);
  json.key("recorded").string(fields[5]).key("expected").string(fields[6]);
  if (!fields[7].empty()) {
    json.key("message").string(fields[7]);
  }
  json.end();
}

void write_market(JsonWriter& json, const MarketResult& result) {
  const checker::About& about = result.market->about();
  if (!about.option.empty()) {
    json.key("market").string(about.option);
  }
  if (about.is_additive) {
    json.key("additive").boolean(true);
  }
  json.key("bids_outside_range").integer(result.outside);
  if (const std::optional<checker::ProgramReport>& program = result.program) {
    json.key("subject").string(result.subject);
    json.key("compared_jobs").integer(program->compared);
    json.key("reranked_jobs").integer(program->reranked);
    json.key("draws_lots").boolean(program->lots.has_value());
    if (const std::optional<properties::Failure>& failure = program->failure) {
      json.key("failure").object().key("cause").string(failure->cause);
      json.key("request")
          .string(failure->request)
          .key("stderr")
          .string(failure->error_output)
          .end();
    }
  }
}

}  // namespace

std::string stored_finding(const LedgerFinding& found) {
  return joined({found.job, found.worker.value_or(""), std::to_string(found.line),
                 std::string(found.law), std::string(found.field), to_string(found.recorded),
                 to_string(found.expected), found.message},
                {&field_end, 1});
}

void write_json(Sink& sink, const AuditResult& result) {
  const properties::AuditSummary& summary = result.summary;
  JsonWriter json = begin_result(sink);
  json.key("verdict").string(name(result.verdict()));
  if (result.market) {
    write_market(json, *result.market);
  } else {
    write_mechanism(json, result.terms.rule, result.terms.explore_first);
  }
  json.key("sha256").string(result.input.sha256);
  json.key("jobs").integer(summary.jobs).key("rows").integer(result.rows);
  json.key("faulty_jobs").integer(summary.faulty_jobs);
  if (!result.market) {
    json.key("shortfall_jobs").integer(summary.shortfall_jobs);
  }
  if (result.promises) {
    write_promises(json.key("promises"), result);
  } else if (!result.market) {
    json.key("promises").null();
  }
  json.key("properties").array();
  for (const LawRecord& law : result.laws) {
    if (law.checked) {
      json.object().key("name").string(law.name);
      json.key("verdict").string(name(result.verdict(law)));
      json.key("findings").integer(law.findings).end();
    }
  }
  json.end().key("matching_rules").array();
  for (const properties::RuleFit& fit : summary.other_rules) {
    if (fit.every_job && summary.jobs > 0 && !is_truthful(fit.rule)) {
      json.string(name(fit.rule));
    }
  }
  json.end();
  write_account(json, result.total);
  json.key("sums_are_rounded").boolean(result.sums_are_rounded).key("workers").array();
  for (const Account& account : result.accounts) {
    write_account(json.object().key("worker").string(account.worker), account);
    json.end();
  }
  json.end();
  json.key("residual").string(to_string(result.total_residual.amount)).key("residuals").array();
  for (const WorkerResidual& entry : result.residuals) {
    json.object().key("worker").string(result.roster.name(entry.worker));
    json.key("payments").integer(entry.payments);
    json.key("residual").string(to_string(entry.amount)).end();
  }
  json.end().key("likely_cause");
  if (const std::optional<LikelyCause> cause = likely_cause(result)) {
    json.object().key("kind").string(cause->kind).key("options").string(cause->options);
    json.key("message").string(cause->message).end();
  } else {
    json.null();
  }
  std::vector<std::string> notes = observations(result);
  if (const std::optional<std::string> sum = one_way_sum(result)) {
    notes.insert(notes.begin(), *sum);
  }
  notes.insert(notes.end(), result.notes.begin(), result.notes.end());
  notes.insert(notes.end(), {tolerances(result), std::string(what_records_show(result))});
  write_remarks(json, result.warnings, notes);
  json.key("findings").array();
  RecordFile::Cursor cursor = result.store.all();
  while (const std::optional<std::string_view> finding = cursor.next()) {
    stop_if_interrupted();
    write_finding(json, *finding);
  }
  json.end().end();
}

void write_junit(Sink& sink, const AuditResult& result) {
  std::vector<JunitCase> cases;
  for (const LawRecord& law : result.laws) {
    JunitCase test{.name = std::string(law.name), .message = std::string(law.meaning)};
    if (!law.checked) {
      test.result = JunitResult::skipped;
    } else if (result.verdict(law) == Verdict::inconclusive) {
      test.result = JunitResult::error;
      test.message = audit_summary(result);
    } else if (law.findings > 0) {
      test.result = JunitResult::failure;
      test.message = counted(law.findings, "finding") + " against " +
                     (result.market ? standard_of(result) : std::string(name(result.terms.rule)));
      if (const std::optional<LikelyCause> cause = likely_cause(result)) {
        test.details = cause->message + '\n';
      } else if (const std::optional<std::string> sum = one_way_sum(result)) {
        test.details = *sum + '\n';
      }
      for (const LedgerFinding& found : law.first) {
        test.details += harmless(in_words(found)) + '\n';
      }
      test.details += joined(observations(result), "\n");
    }
    cases.push_back(std::move(test));
  }
  if (result.promises) {
    cases.push_back(promises_case(result));
  }
  if (!result.warnings.empty()) {
    cases.push_back({"warnings", result.is_strict ? JunitResult::failure : JunitResult::passed,
                     counted(result.warnings.size(), "warning"),
                     joined(listed(result.warnings, result.warnings.size()), "\n")});
  }
  if (!result.notes.empty()) {
    cases.push_back({"notes", JunitResult::passed, counted(result.notes.size(), "note"),
                     joined(result.notes, "\n")});
  }
  write_junit(sink, "tducb audit " + result.input.name, cases);
}

}  // namespace tducb::cli
