// The public interface of tducb/checker/verify.hpp.
#include <algorithm>

#include "formats/documents.hpp"
#include "results/set_aside.hpp"
#include "results/verdict.hpp"
#include "tducb/checker/verify.hpp"
#include "verify/proving.hpp"

namespace tducb::checker {
namespace {

std::string as_document(int version, Json members) {
  Json document = json::document(version);
  json::insert(document, {}, std::move(members));
  return json::pretty(document);
}

Result search_with(const Program& program, const Program* against, const Plan& plan,
                   const Control& control) {
  const std::unique_ptr<Subject> first = program.subject(plan);
  const std::unique_ptr<Subject> second = against != nullptr ? against->subject(plan) : nullptr;
  const Subjects subjects{{first.get()}, second.get()};
  const auto search = [&](const Plan& complete, const Manner& manner,
                          std::span<const std::string> remedy) {
    return run_plan(subjects, complete, remedy.empty() ? control : Control{control.stop},
                    steady_seconds, manner);
  };
  // Those who share a counter share one search, which cannot be run again under other options.
  if (control.next_ticket && plan.prove) {
    throw reference::InvalidInput("a proof follows a whole search, so it cannot share next_ticket");
  }
  if (control.next_ticket && !plan.fit) {
    return Result(run_plan(subjects, completed(plan, subjects), control));
  }
  if (control.next_ticket) {
    throw reference::InvalidInput(
        "a fit may search more than once, so it cannot share next_ticket; use shards");
  }
  Report report = search_and_prove(plan, {subjects, search, given_in(plan), control.stop}).report;
  if (plan.shard.count > 1) {
    report.shards = {{plan.seed, plan.shard.number, plan.shard.count}};
  }
  return Result(std::move(report));
}

}  // namespace

Result::Result(Report report) : report_(std::make_shared<const Report>(std::move(report))) {}

Result Result::from_json(std::string_view text) {
  return Result(read_report(JsonFile("the result", std::string(text)).document()));
}

Verdict Result::verdict() const { return checker::verdict(*report_); }

Verdict Result::verdict(std::string_view law) const {
  const auto found = std::ranges::find(report_->laws, law, &LawResult::law);
  return found == report_->laws.end() ? Verdict::inconclusive : checker::verdict(*found, *report_);
}

std::optional<Violation> Result::violation(std::string_view law) const {
  const auto result = std::ranges::find(report_->laws, law, &LawResult::law);
  if (result == report_->laws.end() || !result->counterexample) {
    return std::nullopt;
  }
  const Counterexample& found = *result->counterexample;
  return Violation{found.explanation,   found.amount,
                   found.witness.truth, found.witness.lie,
                   found.witness.liars, as_document(version_of(found), counterexample_json(found))};
}

bool Result::is_proved() const {
  return report_->proof && report_->proof->status == Proof::Status::proved;
}

std::string Result::summary() const { return checker::summary(*report_); }

std::string Result::json() const { return as_document(1, report_json(*report_)); }

std::vector<std::string> Result::remedy() const { return report_->remedy.value_or(Remedy{}).words; }

std::vector<std::string> Result::fitted() const { return fitted_options(*report_); }

Result Result::merged(const Result& other) const {
  // A result of an earlier release does not say which shard it is.
  if (report_->shards.empty() && report_->cases > 0 && json() == other.json()) {
    throw reference::InvalidInput("a result is repeated; it cannot be merged with itself");
  }
  Report whole = *report_;
  merge_into(whole, *other.report_);
  rank_gains(whole);
  return Result(std::move(whole));
}

Result verify(const Program& program, const Plan& plan, const Control& control) {
  return search_with(program, nullptr, plan, control);
}

Result compare(const Program& program, const Program& against, const Plan& plan,
               const Control& control) {
  return search_with(program, &against, plan, control);
}

Verdict replay(std::string_view json, const Program& program, const Plan& plan,
               const Program* against) {
  const Counterexample saved =
      read_counterexample(JsonFile("the counterexample", std::string(json)).document());
  const std::unique_ptr<Subject> second = against != nullptr ? against->subject(plan) : nullptr;
  try {
    return replay(saved, {{program.subject(plan).get()}, second.get()}, plan, {}).verdict;
  } catch (const SubjectFailure&) {
    return Verdict::inconclusive;
  }
}

}  // namespace tducb::checker
