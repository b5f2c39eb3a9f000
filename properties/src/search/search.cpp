#include "search/search.hpp"

#include <algorithm>

#include "search/case.hpp"
#include "search/confirm.hpp"
#include "search/numbers.hpp"

namespace tducb::checker {
namespace {

/// An outside subject gets a crowd at set places too, so that a short run is sure to meet one.
constexpr std::uint64_t crowd_period = 37;
constexpr std::uint64_t first_crowd = 12;

void pursue(Search& search, const Setup& setup, const Law& law, const Witness& witness) {
  LawResult& result = search.result(law.name);
  if (result.counterexample && !result.counterexample->scenario) {
    return;
  }
  Ruling confirmed = confirm(setup, law, witness);
  if (!confirmed.counterexample) {
    result.doubt = std::max(result.doubt, std::string(differing_answers));
    return;
  }
  // Kept at once, so that it survives a subject that fails while it is being shrunk.
  search.keep(*confirmed.counterexample);
  search.keep(simplest(setup, law, *std::move(confirmed.counterexample), search.stop()));
  draw_utility(setup, *result.counterexample, search.stop());
}

void record(Search& search, const Setup& setup, std::span<const Law* const> laws,
            const Findings& found) {
  search.report().queries += found.queries;
  search.report().declined += found.declined ? 1 : 0;
  for (const Law* law : laws) {
    if (const auto checks = found.checks.find(law->name); checks != found.checks.end()) {
      search.count(law->name, checks->second, law->is_gain ? found.largest_gain : 0);
    }
    if (found.wrongly_declined && !law->judges_refusal) {
      std::string& doubt = search.result(law->name).doubt;
      doubt = std::max(doubt, explain_refusal({}) + ", so it went unchecked there");
    }
  }
  for (const auto& [law, witness] : found.suspects) {
    pursue(search, setup, *law, witness);
  }
}

}  // namespace

Search::Search(const Plan& plan, const Control& control)
    : plan_(plan),
      stop_(control.stop ? control.stop : [] { return false; }),
      next_ticket_(control.next_ticket
                       ? control.next_ticket
                       : [ticket = std::uint64_t{0}]() mutable { return ticket++; }) {
  for (const std::string& law : plan.laws) {
    report_.laws.push_back({.law = law});
  }
}

Report Search::run(std::span<const Part> parts) {
  try {
    while (!stop_() && !is_settled()) {
      index_ = plan_.shard.number - 1 + next_ticket_() * plan_.shard.count;
      if (plan_.cases && index_ >= *plan_.cases) {
        break;
      }
      counted_.clear();
      for (const Part& part : parts) {
        part(*this);
      }
      ++report_.cases;
    }
  } catch (const SubjectFailure& failure) {
    report_.failure = {failure.what(), failure.request(), failure.error_output()};
  }
  return std::move(report_);
}

Draw Search::stream(Stream part) const {
  return Draw(rc::Random({plan_.seed, index_, static_cast<std::uint64_t>(part), 0}));
}

LawResult& Search::result(std::string_view law) {
  return *std::ranges::find(report_.laws, law, &LawResult::law);
}

void Search::count(std::string_view law, std::uint64_t checks, const Rational& gain) {
  LawResult& tally = result(law);
  tally.checks += checks;
  if (std::ranges::count(counted_, law) == 0) {
    counted_.push_back(law);
    ++tally.cases;
  }
  tally.largest_gain = std::max(tally.largest_gain, gain);
}

void Search::keep(Counterexample found) {
  found.case_index = index_;
  result(found.law).counterexample = std::move(found);
}

bool Search::is_settled() const {
  const auto violated = static_cast<std::size_t>(std::ranges::count_if(
      report_.laws, [](const LawResult& result) { return result.counterexample.has_value(); }));
  return (plan_.fail_fast && violated > 0) || (!plan_.cases && violated == report_.laws.size());
}

Search::Part auction_part(const Market& market, const Plan& plan, std::vector<Subject*> subjects,
                          std::vector<const Law*> laws) {
  return [&market, &plan, subjects = std::move(subjects), laws = std::move(laws)](Search& search) {
    Shape shape{plan.bidders.value(),
                std::ranges::all_of(subjects, [](Subject* s) { return s->traits().any_scale; })};
    if (!shape.any_scale && search.index() % crowd_period == first_crowd) {
      shape.bidders.least = std::max(shape.bidders.least, shape.bidders.most * 2 / 3);
    }
    Draw draw = search.stream(Stream::auction);
    const Question auction = market.generate(draw, plan, shape);
    for (const Kind& kind : market.kinds(fitted(auction, subjects.front()->traits().numbers))) {
      search.report().kinds[std::string(kind.name)] += kind.present ? 1 : 0;
    }
    for (Subject* subject : subjects) {
      const Setup setup{market, plan, *subject};
      const Question truth = fitted(auction, subject->traits().numbers);
      Draw probes = search.stream(Stream::probes);
      record(search, setup, laws, Case(setup, truth, laws, 4, search.stop()).run(probes));
    }
  };
}

}  // namespace tducb::checker
