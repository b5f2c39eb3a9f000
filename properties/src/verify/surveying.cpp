#include "verify/surveying.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "markets/table.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

/// The cases of a survey, a fraction of a second of a quick Python function. A long search has
/// longer ones.
constexpr std::uint64_t surveyed_cases = 40;
constexpr std::uint64_t most_surveyed_cases = 1000;
constexpr std::uint64_t searched_for_one_surveyed = 25;
constexpr std::uint64_t surveyed_runs = 2;
/// Even a slow subject gets so many, and surveys that the clock stopped before that clear nothing.
constexpr std::uint64_t least_surveyed_cases = 8;
/// A survey takes its auctions from among so many times as many cases, and one in so many may be
/// large.
constexpr std::uint64_t cases_for_an_auction = 25;
constexpr std::size_t large_period = 8;

/// Generated auctions seldom have these ceilings, so each gets a survey, with so many eighths of
/// the usual size. The last two only show what is set aside.
constexpr std::array<std::pair<int, std::uint64_t>, 5> surveyed_decades{
    {{5, 6}, {4, 3}, {-2, 2}, {8, 1}, {12, 1}}};
constexpr int vast_decade = 6;
/// From here on, a bisection to a millionth never ends.
constexpr int endless_decade = 10;

struct Survey {
  Plan plan;  ///< Complete.
  std::vector<Question> auctions;
  /// Above 0 if all its breaches would be excused. It then waits for the others, and not for a
  /// hang.
  std::uint64_t first_case = 0;
};

/// The part of a case that takes its auction from a survey, until that has none left.
class SurveyPart final : public Search::Part {
 public:
  SurveyPart(const Survey& survey, const Subjects& subjects, const std::vector<const Law*>& laws)
      : survey_(survey),
        subject_(*subjects.checked.front()),
        part_(auction_part(*market_of(survey.plan), survey.plan, subjects, laws,
                           [&survey](std::uint64_t index) {
                             return Drawn{survey.auctions[index - survey.first_case]};
                           })) {}

  /// A subject that keeps crashing or hangs here cannot be judged here, and the other surveys go
  /// on.
  void check(Search& search) override {
    if (has_ended_ || search.index() - survey_.first_case >= survey_.auctions.size()) {
      return;
    }
    try {
      const Hurry hurry(subject_, survey_.first_case > 0 ? tuning::shrinking_timeout_part : 1);
      part_->check(search);
    } catch (const Stopped&) {
      if (search.is_settled() || search.clock().is_over()) {
        throw;
      }
      has_ended_ = true;
    } catch (const SubjectFailure&) {
      has_ended_ = true;
    }
  }

 private:
  const Survey& survey_;
  Subject& subject_;
  std::unique_ptr<Search::Part> part_;
  bool has_ended_ = false;
};

/// One for each narrowing, some for other scales, and one for all at once. Each has up to `size`
/// auctions.
std::vector<Survey> surveys_for(const Excuses& excuses, const Planner& planner, std::uint64_t size,
                                bool survives_a_hang) {
  const Market& market = *market_of(excuses.asked);
  const Plan searched = planner.complete(narrowed(excuses.asked, excuses.chosen));
  std::vector<Survey> surveys;
  enum class Taken { left_out, all, vast };
  const auto add = [&](const Plan& wider, std::uint64_t count, Taken taken) {
    try {
      Survey survey{planner.complete(wider)};
      survey.plan.skip_errors = true;
      survey.first_case = taken == Taken::vast ? size : 0;
      const Source source = planner.auctions(survey.plan);
      for (std::uint64_t index = 0;
           index < count * cases_for_an_auction && survey.auctions.size() < count; ++index) {
        Drawn drawn = source(index);
        const Question& auction = drawn.question;
        const bool is_left_out = taken != Taken::left_out ||
                                 !is_within(market, searched, auction) ||
                                 (auction.run && survey.plan.terms != searched.terms);
        if (!drawn.climb && is_left_out &&
            (taken == Taken::vast || !is_vast(excuses.asked, auction)) &&
            (bidder_count(auction) <= tuning::small_auction ||
             bidder_count(auction) <= searched.bidders->least ||
             bidder_count(auction) > searched.bidders->most ||
             survey.auctions.size() % large_period == large_period - 1)) {
          survey.auctions.push_back(std::move(drawn.question));
        }
      }
      surveys.push_back(std::move(survey));
    } catch (const reference::InvalidInput&) {
      return;  // The other options need the one that was dropped.
    }
  };
  // `dropped` is null for all of them.
  const auto without = [&](const Narrowing* dropped) {
    Plan plan = excuses.asked;
    for (const Narrowing& one : excuses.chosen) {
      if ((dropped != nullptr && &one != dropped) || one.option == "tolerance") {
        one.apply(plan);
      } else if (one.loosen) {
        one.loosen(plan);
      }
    }
    return plan;
  };
  std::size_t narrowings = 0;
  bool keeps_to_ordinary = false;
  for (const Narrowing& dropped : excuses.chosen) {
    if (dropped.option != "tolerance" && dropped.option != "skip-errors") {
      const bool is_scales = dropped.symptom == Symptom::vast_numbers;
      add(without(&dropped), is_scales ? (size + 1) / 2 : size, Taken::left_out);
      keeps_to_ordinary = keeps_to_ordinary || is_scales;
      ++narrowings;
    }
  }
  if (narrowings > 1) {
    add(without(nullptr), (size + 1) / 2, Taken::left_out);
  }
  if (excuses.given.contains("scales") || fixes_prices(excuses.asked, market.question()) ||
      !excuses.asked.auctions.empty() || market.about().has_runs) {
    return surveys;
  }
  const bool may_hang = !survives_a_hang || !excuses.rounding.solver_error.is_zero();
  for (const auto& [decade, eighths] : surveyed_decades) {
    Plan priced = narrowed(excuses.asked, excuses.chosen);
    priced.ceiling = power(10, decade);
    if (decade < vast_decade || (keeps_to_ordinary && (decade < endless_decade || !may_hang))) {
      add(priced, (size * eighths + 7) / 8, decade < vast_decade ? Taken::all : Taken::vast);
    }
  }
  return surveys;
}

/// Failing and declining are to be expected among the auctions that were left out.
bool is_about_a_suspect(const Doubt& doubt) {
  return doubt && doubt.kind != Doubt::Kind::declined_unchecked &&
         doubt.kind != Doubt::Kind::not_asked_again;
}

/// Surveyed cases are numbered from `first_case`, after those of the search.
std::vector<const Counterexample*> add_findings(Report& report, Report seen, std::uint64_t due,
                                                std::uint64_t first_case, bool is_stopped) {
  const bool is_cut_short = seen.cut_off && !seen.failed_fast &&
                            (seen.cases < std::min(due, least_surveyed_cases) || is_stopped);
  for (SetAside& entry : seen.set_aside) {
    entry.found.case_index += first_case;
    set_aside(report, std::move(entry));
  }
  std::vector<const Counterexample*> found;
  for (const LawResult& more : seen.laws) {
    LawResult& own = *std::ranges::find(report.laws, more.law, &LawResult::law);
    if (more.counterexample) {
      own.take_violation(more);
      own.counterexample->case_index += first_case;
      own.counterexample->notes.emplace_back(
          "It was found beside the search, among auctions that narrower options would leave out");
      found.push_back(&*own.counterexample);
    } else if (is_about_a_suspect(more.doubt)) {
      own.doubt = std::max(own.doubt, more.doubt);
    } else if (is_cut_short && verdict(own, report) == Verdict::pass) {
      own.doubt = {Doubt::Kind::not_surveyed};
    }
  }
  report.memory = std::move(seen.memory);
  report.failed_fast = report.failed_fast || seen.failed_fast;
  return found;
}

}  // namespace

std::vector<const Counterexample*> Surveyor::add_to(Report& report, const Excuses& excuses,
                                                    std::optional<double> seconds,
                                                    std::uint64_t searches_before) const {
  Plan plan = planner.complete(narrowed(excuses.asked, excuses.chosen));
  std::vector<const Law*> laws;
  plan.laws.clear();
  for (const LawResult& result : report.laws) {
    if (!result.counterexample) {
      laws.push_back(law_named(plan.laws.emplace_back(result.law)));
    }
  }
  if (report.interrupted || report.memory || (report.failure && !report.went_on) || laws.empty() ||
      (plan.fail_fast && laws.size() < report.laws.size())) {
    return {};
  }
  const std::uint64_t first_case = plan.cases.value_or(report.cases);
  const std::uint64_t size =
      report.market->about().has_runs
          ? surveyed_runs
          : std::clamp(first_case / searched_for_one_surveyed,
                       std::max(surveyed_cases / trials.slowness(), least_surveyed_cases),
                       most_surveyed_cases);
  std::vector<Survey> surveys = surveys_for(
      excuses, planner, size,
      aiming.subjects.checked.front()->can_restart(std::numeric_limits<double>::infinity()));
  // A suspect may come from any plan that was tried.
  Survey& suspects =
      *surveys.insert(surveys.begin(), {planner.complete(excuses.asked), trials.suspects()});
  suspects.plan.skip_errors = true;
  suspects.plan.tolerance = plan.tolerance;
  std::vector<std::unique_ptr<Search::Part>> parts;
  plan.cases = 0;
  for (const Survey& survey : surveys) {
    parts.push_back(std::make_unique<SurveyPart>(survey, aiming.subjects, laws));
    plan.cases = std::max<std::uint64_t>(*plan.cases, survey.first_case + survey.auctions.size());
  }
  plan.shard = {};
  plan.skip_errors = true;
  plan.seconds = seconds;
  Report seen = Search(*report.market, plan, {aiming.stop}, aiming.time,
                       {.is_survey = true, .excuser = excuses, .searches_before = searches_before})
                    .run(parts);
  return add_findings(report, std::move(seen), *plan.cases, first_case,
                      aiming.stop && aiming.stop());
}

}  // namespace tducb::checker
