#include "search/tallying/search.hpp"

#include <algorithm>

#include "search/chance/variation.hpp"

namespace tducb::checker {

Search::Search(const Market& market, const Plan& plan, const Control& control, TimeSource time,
               Manner manner)
    : market_(market),
      plan_(plan),
      manner_(std::move(manner)),
      clock_(control.stop, plan.seconds, std::move(time)),
      next_ticket_(control.next_ticket
                       ? control.next_ticket
                       : [ticket = std::uint64_t{0}]() mutable { return ticket++; }),
      found_(control.found),
      report_(blank()) {}

Report Search::blank() const {
  Report report;
  report.market = &market_;
  for (const std::string& law : plan_.laws) {
    report.laws.emplace_back().law = law;
  }
  return report;
}

Report Search::run(std::span<const std::unique_ptr<Part>> parts) {
  try {
    check_cases(parts);
    for (const std::unique_ptr<Part>& part : parts) {
      part->finish(*this);
    }
  } catch (const Remembers& remembers) {
    report_.memory = *remembers.memory;
  } catch (const SubjectFailure& failure) {
    report_.failure = {failure.what(), failure.request(), failure.error_output()};
    report_.went_on = false;
  }
  note_errors();
  rank_gains(report_);
  return std::move(report_);
}

void Search::note_errors() {
  if (!report_.failure && report_.errors.example && !plan_.skip_errors) {
    report_.failure = report_.errors.example;
    report_.went_on = true;
  }
}

bool Search::should_leave_time() {
  note_errors();
  return manner_.wants_time && clock_.has_limit() && clock_.now() > clock_.limit() / 2 &&
         manner_.wants_time(report_);
}

void Search::check_cases(std::span<const std::unique_ptr<Part>> parts) {
  try {
    while (true) {
      index_ = plan_.shard.number - 1 + next_ticket_() * plan_.shard.count;
      if (plan_.cases && index_ >= *plan_.cases) {
        break;
      }
      if (is_settled() || clock_.is_over() || should_leave_time()) {
        throw Stopped();
      }
      case_ = blank();
      case_.cases = 1;
      errors_ = ErrorBudget(index_, manner_.searches_before);
      for (const std::unique_ptr<Part>& part : parts) {
        part->check(*this);
      }
      merge_into(report_, case_);
    }
  } catch (const Stopped&) {
    report_.failed_fast = plan_.fail_fast && is_settled();
    report_.cut_off = true;
    report_.skipped_own = index_ < plan_.auction_count();
  }
}

Draw stream_of(const Plan& plan, std::uint64_t index, Stream part) {
  return Draw(rc::Random({plan.seed, index, static_cast<std::uint64_t>(part), 0}));
}

LawResult& Search::counts(std::string_view law) {
  LawResult& result = *std::ranges::find(case_.laws, law, &LawResult::law);
  result.cases = 1;
  return result;
}

LawResult& Search::findings(std::string_view law) {
  return *std::ranges::find(report_.laws, law, &LawResult::law);
}

void Search::keep(Counterexample found) {
  found.case_index = index_;
  announce(found.law, found.law + " is violated: " + found.explanation);
  findings(found.law).counterexample = std::move(found);
}

void Search::set_aside(SetAside entry) {
  entry.found.case_index = index_;
  checker::set_aside(report_, std::move(entry));
}

bool Search::has_set_aside(std::string_view law, Excuse::Kind kind) const {
  return std::ranges::any_of(report_.set_aside, [&](const SetAside& entry) {
    return entry.found.law == law && entry.excuse.kind == kind;
  });
}

void Search::announce(std::string_view law, const std::string& sentence) const {
  if (found_) {
    found_(law, sentence);
  }
}

bool Search::is_settled() const {
  const auto violated = static_cast<std::size_t>(std::ranges::count_if(
      report_.laws, [](const LawResult& result) { return result.counterexample.has_value(); }));
  // The user's own auctions are all ranked, although the first may settle the verdict.
  return (plan_.fail_fast && violated > 0) ||
         (!plan_.cases && violated == report_.laws.size() && index_ >= plan_.auction_count());
}

Watch::Watch(const Clock& clock, std::vector<Subject*> subjects) : subjects_(std::move(subjects)) {
  std::erase(subjects_, nullptr);
  for (Subject* subject : subjects_) {
    subject->watch(&clock);
  }
}

Watch::~Watch() {
  for (Subject* subject : subjects_) {
    subject->watch(nullptr);
  }
}

}  // namespace tducb::checker
