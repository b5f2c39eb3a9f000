#include "remedies/mender.hpp"

#include <algorithm>

#include "formats/request.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "remedies/rounding.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

/// The cases of a survey for --fit, about a second of a quick Python function; and of one that
/// stands in for a search which was cut short.
constexpr std::uint64_t fitting_cases = 50;
constexpr std::uint64_t sizing_cases = 300;
/// The small auctions that are surveyed among those which one option leaves out.
constexpr std::uint64_t left_out_cases = 40;
constexpr std::uint64_t surveyed_runs = 2;

/// Shapes that are put to the subject in one choice. What is already known rules out most others.
constexpr std::uint64_t most_trials = 60;

/// The same standard, but for a subject that answers anything at all.
Standard lenient(Standard standard) {
  standard.most_left_out = 0.99;
  return standard;
}

bool any_violation(const Report& report, const std::function<bool(const Counterexample&)>& test) {
  return std::ranges::any_of(report.laws, [&](const LawResult& result) {
    return result.counterexample && test(*result.counterexample);
  });
}

bool all_violations(const Report& report, const std::function<bool(const Counterexample&)>& test) {
  return verdict(report) == Verdict::violation && !any_violation(report, std::not_fn(test));
}

/// The search narrows the radius, so that there is something to learn. A subject may not follow.
bool has_narrowed_radius(const Counterexample& found) {
  const std::optional<Run>& run = found.witness.truth.run;
  return found.law == "learner-agreement" && run &&
         run->terms.at("radius_factor") != reference::JobSettings().radius_factor;
}

/// Shrinking seeks ordinary numbers, so a witness that still has others needs them. One that is
/// tiny may be an absolute error, which looks large at small scales.
bool may_hang_on_scale(const Report& report, const Plan& plan) {
  return all_violations(report, [&](const Counterexample& found) {
    return !found.history &&
           (!is_ordinary(plan, found.witness.truth) || is_tiny({found.amount, found.scale}));
  });
}

std::optional<Question> question_in(const Failure& failure, const Market& market) {
  try {
    Question question = read_request(JsonFile("a request", failure.request).root(), market);
    return fault_in(market, question).empty() ? std::optional(std::move(question)) : std::nullopt;
  } catch (const reference::InvalidInput&) {
    return std::nullopt;  // It is one job of a run.
  }
}

}  // namespace

bool is_misshapen(const Report& report) {
  return (report.failure && report.errors.example) || is_mostly_left_out(report) ||
         any_violation(report, &Counterexample::is_impossible);
}

bool may_be_mended(const Report& report, const Plan& plan) {
  return is_misshapen(report) || any_violation(report, has_narrowed_radius) ||
         may_hang_on_scale(report, plan) || all_violations(report, is_small);
}

Narrowings Mender::chosen() const {
  Narrowings all = shape_;
  all.insert(all.end(), required_.begin(), required_.end());
  if (allowance_) {
    all.push_back(*allowance_);
  }
  return all;
}

bool Mender::require(Narrowing narrowing) {
  if (given_.contains(narrowing.option) ||
      std::ranges::count(chosen(), narrowing.option, &Narrowing::option) > 0 ||
      (narrowing.option == "scales" && !plan_.auctions.empty())) {
    return false;
  }
  required_.push_back(std::move(narrowing));
  return true;
}

/// With as many of the tamest options as go with the user's.
std::vector<Plan> Mender::tamest_plans() const {
  std::vector<Plan> plans;
  for (const Narrowings& shape : tamest_shapes(plan_, given_, most_bidders_)) {
    Plan tame = narrowed(plan_, required_);
    for (const Narrowing& narrowing : shape) {
      try {
        trials_.require_auctions(bench_.complete(narrowed(tame, {narrowing})));
        narrowing.apply(tame);
      } catch (const reference::InvalidInput&) {
        continue;
      }
    }
    plans.push_back(bench_.complete(tame));
  }
  return plans;
}

/// Crowds are timed on the tamest auctions, so that little else fails.
void Mender::limit_bidders() {
  const About& about = market_of(plan_)->about();
  if (std::exchange(has_timed_, true) || given_.contains("bidders") || !plan_.auctions.empty() ||
      about.has_runs) {
    return;
  }
  // One with a single winner is the most likely to be served, and one with many to be slow.
  std::array<Plan, 2> plans{tamest_plans().front()};
  plans[1] = plans[0];
  for (const Field& field : about.fields) {
    if (field.range != nullptr) {
      plans[1].*field.range = plan_.*field.range;
    } else if (field.sizes != nullptr) {
      plans[1].*field.sizes = plan_.*field.sizes;
    }
  }
  for (Plan& tame : plans) {
    tame.bidders = {about.bidders.least, most_bidders_.value_or(about.bidders.most)};
    if (const std::optional<std::size_t> most = trials_.most_bidders(tame)) {
      most_bidders_ = most;
    }
  }
}

/// Takes the first shape that suits the subject, and was not searched with before.
bool Mender::reshape(const Standard& standard) {
  Given taken = given_;
  for (const Narrowing& narrowing : required_) {
    taken.insert(narrowing.option);
  }
  const Narrowings before = shape_;
  std::vector<Narrowings> shapes = shapes_for(plan_, taken, most_bidders_);
  const std::size_t fewest = shapes.front().size();
  const std::uint64_t last_trial = trials_.cost() + most_trials;
  std::optional<bool> has_hope;
  for (Narrowings& shape : shapes) {
    // Beyond one option there are hundreds. What the tamest auctions do not avoid, none will.
    if (shape.size() > fewest + 1 && !has_hope) {
      has_hope = std::ranges::any_of(
          tamest_plans(), [&](const Plan& tame) { return trials_.suits(tame, lenient(standard)); });
    }
    if (!has_hope.value_or(true) || trials_.cost() > last_trial) {
      break;
    }
    shape_ = std::move(shape);
    try {
      if (!tried_.contains(words_of(chosen())) &&
          trials_.suits(bench_.complete(plan()), standard)) {
        return true;
      }
    } catch (const reference::InvalidInput&) {
      continue;  // These options do not go together, or not with the user's.
    }
  }
  shape_ = before;
  return false;
}

bool Mender::mend_shape(const Report& report) {
  const Market& market = *report.market;
  const bool failed = report.failure && report.errors.example;
  standard_.minds_errors = !plan().skip_errors;
  standard_.minds_limits = any_violation(report, &Counterexample::is_impossible) ||
                           std::ranges::count(report.laws, "limits", &LawResult::law) > 0;
  if (is_mostly_left_out(report) && !tried_.empty() && !shape_.empty()) {
    standard_.most_left_out /= 2;
  }
  if (std::optional<Question> question =
          failed ? question_in(*report.failure, market) : std::nullopt) {
    trials_.remember({*std::move(question), Trials::Trouble::Kind::error});
  }
  for (const LawResult& result : report.laws) {
    if (const std::optional<Counterexample>& found = result.counterexample;
        found && found->is_impossible && !found->witness.lie) {
      trials_.remember({found->witness.truth, Trials::Trouble::Kind::impossible_outcome});
    }
  }
  if (failed) {
    limit_bidders();
  }
  // A fit that cannot avoid most failures must still not accuse the subject for want of an option.
  if (reshape(standard_) || (plan_.fit && any_violation(report, &Counterexample::is_impossible) &&
                             reshape(lenient(standard_)))) {
    return true;
  }
  standard_.minds_errors = false;
  return failed && require(skipping_errors()) && reshape(standard_);
}

Narrowings Mender::allowances(const Report& report) {
  const Plan present = bench_.complete(plan());
  return allowances_for(report, present, [&] { return trials_.grain(present); });
}

bool Mender::allow_rounding(Narrowings options) {
  const std::optional<Narrowing> before = allowance_;
  for (Narrowing& option : options) {
    const bool is_taken = given_.contains(option.option) ||
                          std::ranges::count(shape_, option.option, &Narrowing::option) > 0;
    allowance_ = std::move(option);
    if (!is_taken && !tried_.contains(words_of(chosen()))) {
      return true;
    }
  }
  allowance_ = before;
  return false;
}

bool Mender::mend(const Report& report) {
  tried_.insert(words_of(chosen()));
  // A fit goes on to the rounding even if it cannot get most requests answered, lest it accuse.
  if (is_misshapen(report)) {
    if (const bool is_mended = mend_shape(report); is_mended || !plan_.fit) {
      return is_mended;
    }
  }
  if (any_violation(report, has_narrowed_radius)) {
    return require(papers_radius());
  }
  if (Narrowings options = all_violations(report, is_small) ? allowances(report) : Narrowings{};
      !options.empty()) {
    // A search that stopped at the first breach has not seen how large they get.
    const bool is_partial = report.cut_off && !report.market->about().has_runs;
    const Report sized = is_partial ? bench_.survey(plan(), sizing_cases, {}) : Report{};
    if (allow_rounding(is_partial && verdict(sized) == Verdict::violation ? allowances(sized)
                                                                          : std::move(options))) {
      return true;
    }
  }
  if (!may_hang_on_scale(report, plan()) || !require(ordinary_scales())) {
    return false;
  }
  allowance_.reset();
  return true;
}

bool Mender::shows_a_lie(const Report& report) {
  Report lies{.market = report.market, .laws = report.laws};
  std::erase_if(lies.laws, [](const LawResult& result) {
    return !law_named(result.law)->is_gain || !result.counterexample ||
           result.counterexample->is_impossible;
  });
  return !lies.laws.empty() && allowances(lies).empty();
}

void Mender::fit() {
  const bool has_runs = market_of(plan_)->about().has_runs;
  if (!has_runs) {
    require(ordinary_scales());
  }
  require(skipping_errors());
  limit_bidders();
  const Plan whole = bench_.complete(plan());
  standard_.minds_errors = !whole.skip_errors;
  standard_.minds_limits =
      std::ranges::count(whole.laws, "limits") + std::ranges::count(whole.laws, "feasibility") > 0;
  const Narrowings widest = shapes_for(plan_, given_, most_bidders_).front();
  shape_ = widest;
  if (!reshape(standard_)) {
    reshape(lenient(standard_));
  }
  const Report survey = bench_.survey(plan(), has_runs ? surveyed_runs : fitting_cases, {});
  if (shows_a_lie(survey)) {
    allow_cents_beside(survey);
  } else if (!widen_for_a_lie(widest) && all_violations(survey, is_small)) {
    allow_rounding(allowances(survey));
  }
}

/// A subject that rounds to cents and has a flaw too should be shown its flaw, even by --fail-fast.
void Mender::allow_cents_beside(const Report& survey) {
  const Rational step = trials_.grain(bench_.complete(plan())).of_payments;
  const auto is_far_larger = [&](const Counterexample& found) {
    return law_named(found.law)->is_gain && !found.is_impossible && found.amount > 10 * step;
  };
  if (!step.is_zero() && step < 1 && !given_.contains("payment-tolerance") &&
      any_violation(survey, is_far_larger)) {
    allowance_ = payment_tolerance(step / 2);
  }
}

/// What each option leaves out is surveyed too, and then what they all do. A lie there is not
/// narrowed away: the search gets the wider shape, among whose cases it was found.
bool Mender::widen_for_a_lie(const Narrowings& widest) {
  const Narrowings narrow = shape_;
  const Plan inside = bench_.complete(plan());
  const Market& market = *market_of(inside);
  std::vector<Narrowings> wider;
  for (const Narrowing& dropped : narrow) {
    Narrowings& shape = wider.emplace_back(narrow);
    const auto is_dropped = [&](const Narrowing& other) { return other.option == dropped.option; };
    std::erase_if(shape, is_dropped);
    std::ranges::copy_if(widest, std::back_inserter(shape), is_dropped);
  }
  if (narrow.size() > widest.size() + 1) {
    wider.push_back(widest);
  }
  const auto is_left_out = [&](const Question& question) {
    return question.bids.size() <= tuning::small_auction && !is_within(market, inside, question);
  };
  for (Narrowings& shape : wider) {
    shape_ = std::move(shape);
    try {
      if (shows_a_lie(bench_.survey(
              plan(), market.about().has_runs ? surveyed_runs : left_out_cases, is_left_out))) {
        return true;
      }
    } catch (const reference::InvalidInput&) {
      continue;  // The other options need the one that was dropped.
    }
  }
  shape_ = narrow;
  return false;
}

}  // namespace tducb::checker
