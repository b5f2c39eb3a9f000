#include "remedies/trials.hpp"

#include <algorithm>

#include "formats/request.hpp"
#include "remedies/timing.hpp"
#include "results/verdict.hpp"
#include "search/judging/possible.hpp"

namespace tducb::checker {
namespace {

/// Enough auctions to meet each awkward kind several times; and runs, which cost hundreds each.
constexpr std::uint64_t trial_auctions = 150;
constexpr std::uint64_t trial_runs = 3;
/// After so many, a plan under which nearly all fails is not worth trying further.
constexpr std::uint64_t first_auctions = 16;
constexpr double hopeless_part = 0.85;
constexpr std::uint64_t crashes_in_a_trial = 20;
/// Plans that are put to the subject in one choice. Two crashes take as long as one plan.
constexpr std::uint64_t most_plans = 60;
/// So few that any method is quick, and enough for rivals on both sides.
constexpr std::size_t few_bidders = 7;
constexpr std::size_t most_suspects = 12;
constexpr std::uint64_t first_keen_auctions = 4;
constexpr std::uint64_t most_keen_auctions = 48;

/// The auction with different bids from the ceiling down, as far as the range has room.
Question keenest(Question question, Prices prices) {
  const Rational part = (question.ceiling - question.floor) / 100;
  const Rational gap = prices == Prices::whole ? whole_part(part) + 1 : part;
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    question.bids[offer] = std::max(question.ceiling - gap * offer, question.floor);
    question.capacities[offer] = std::max(question.capacities[offer], Rational(1));
  }
  return question;
}

/// The auction with one bidder's prices all at this one.
Question repriced(Question question, std::size_t bidder, const Rational& price) {
  for (const std::size_t offer : offers_of(question, bidder).places()) {
    question.bids[offer] = price;
  }
  return question;
}

/// The words of those that could explain an outcome.
std::vector<std::string> symptom_words(Narrowings set) {
  std::erase_if(set, [](const Narrowing& one) {
    return one.symptom == Symptom::none || one.symptom == Symptom::vast_numbers;
  });
  return words_of(set);
}

}  // namespace

Trials::Trials(const Setup& bare, const Plan& asked, const Given& given, const Planner& planner)
    : bare_(bare),
      asked_(asked),
      taken_(given),
      planner_(planner),
      subject_(bare.subject, bare.market),
      setup_{bare.market, bare.plan, subject_, bare.clock, bare.behaviour} {}

void Trials::require(Narrowing narrowing) {
  if (taken_.insert(narrowing.option).second) {
    required_.push_back(std::move(narrowing));
  }
}

std::vector<Narrowings> Trials::choices() const { return choices_for(asked_, taken_, signs_); }

/// Each has the last choice for every option that goes with the user's. One also has a single lot,
/// slot or item, so it is the most likely to be served. The other is the most likely to be slow.
std::array<Plan, 2> Trials::simplest_plans() const {
  std::array<Plan, 2> plans{narrowed(asked_, required_), narrowed(asked_, required_)};
  for (const Narrowings& open :
       choices_for(asked_, taken_,
                   {.most_bidders = std::min(signs_.most_bidders.value_or(few_bidders),
                                             std::min(few_bidders, bare_.plan.bidders->most))})) {
    const bool is_field =
        std::ranges::count(bare_.market.about().fields, open.front().option, &Field::name) > 0;
    for (Plan& plan : std::span(plans).first(is_field ? 1 : 2)) {
      try {
        Plan simpler = narrowed(plan, {is_field ? open.front() : open.back()});
        planner_.auctions(planner_.complete(simpler))(0);
        plan = std::move(simpler);
      } catch (const reference::InvalidInput&) {
        continue;
      }
    }
  }
  return {planner_.complete(plans[0]), planner_.complete(plans[1])};
}

void Trials::time() {
  if (std::exchange(is_timed_, true) || bare_.market.about().has_runs) {
    return;
  }
  const std::array<Plan, 2> plans = simplest_plans();
  const Question small =
      prepared(bare_.market, planner_.auctions(plans[0])(0).question, bare_.numbers());
  slowness_ = slowness_of(bare_, small);
  for (Plan plan :
       taken_.contains("bidders") || !asked_.auctions.empty() ? std::span<const Plan>() : plans) {
    plan.bidders = bare_.plan.bidders;
    time_crowds(bare_, planner_, plan, slowness_, signs_);
  }
}

/// A digital good goes to a good part of any keen crowd, and to as many whatever the supply is. A
/// flaw that sells one too many, serves a whole tie, or overflows in a crowd, does not.
bool Trials::serves_crowds_whatever_the_supply() {
  const Range<std::size_t> sizes{bare_.plan.bidders->least, signs_.last_quick
                                                                ? *signs_.most_bidders
                                                                : bare_.plan.bidders->most};
  Plan plan = simplest_plans()[0];
  plan.contested = false;
  for (const std::size_t wanted : {12, 8, 4}) {
    const std::size_t crowd = std::clamp(wanted, sizes.least, sizes.most);
    plan.bidders = {crowd, crowd};
    const Source source = planner_.auctions(plan);
    // The most that it serves in so many auctions. Each draw of a lottery may serve another number.
    const auto most_served = [&](const std::optional<Rational>& supply, std::uint64_t auctions,
                                 std::size_t enough) {
      std::size_t most = 0;
      for (std::uint64_t index = 0; index < auctions && most < enough; ++index) {
        Question question = keenest(source(index % first_keen_auctions).question, plan.prices);
        if (question.floor == question.ceiling) {
          continue;  // All would tie.
        }
        question.supply = supply.value_or(sum(question.capacities));
        question.seed = index;
        const Answer answer = subject_.answer(prepared(bare_.market, question, bare_.numbers()));
        most = std::max<std::size_t>(
            most, std::ranges::count_if(answer.allocation,
                                        [](const Rational& share) { return share > 0; }));
      }
      return most;
    };
    const std::size_t good_part = std::max<std::size_t>(crowd / 3 + 1, 2);
    const std::size_t served = std::max(most_served({}, first_keen_auctions, crowd),
                                        most_served({}, most_keen_auctions / slowness_, good_part));
    const auto serves_as_many = [&](std::size_t supply) {
      return most_served(supply, most_keen_auctions / slowness_, served - served / 5) >=
             served - served / 5;
    };
    if (served < good_part || !serves_as_many(1) || !serves_as_many((crowd + 1) / 2)) {
      return false;
    }
  }
  return true;
}

/// Whether it answers each of some runs just as it does at the paper's radius.
bool Trials::overlooks_the_radius() {
  const Source source = planner_.auctions(bare_.plan);
  for (std::uint64_t index = 0; index < 2 * trial_runs; ++index) {
    const Question run = prepared(bare_.market, source(index).question, bare_.numbers());
    Question at_the_papers = run;
    at_the_papers.run->terms["radius_factor"] = reference::JobSettings().radius_factor;
    const std::array<Answer, 2> both{subject_.answer(run), subject_.answer(at_the_papers)};
    if (!both[0].trace || !both[1].trace ||
        !std::ranges::equal(both[0].trace->jobs, both[1].trace->jobs,
                            [](const PlayedJob& a, const PlayedJob& b) {
                              return a.reply.capacities == b.reply.capacities &&
                                     a.reply.allocation == b.reply.allocation;
                            })) {
      return false;
    }
  }
  return true;
}

bool Trials::other_reads_quantities() {
  if (bare_.against == nullptr || explanations_.empty()) {
    return false;
  }
  Shield other(*bare_.against, bare_.market);
  const Plan plan = planner_.complete(narrowed(asked_, required_));
  const Source source = planner_.auctions(plan);
  for (std::uint64_t index = 0; index < trial_auctions / slowness_; ++index) {
    const Question question = prepared(bare_.market, source(index).question, bare_.numbers());
    if (question.bids.size() <= few_bidders &&
        is_impossible(bare_.market, question, other.answer(question), bare_.allowance(question))) {
      return false;
    }
  }
  return true;
}

/// True if some narrowings explain it. Any other is a suspect, which no choice may avoid.
bool Trials::note_impossible(const Question& question, const Answer& answer) {
  if (!std::exchange(has_seen_limits_, true) && question.supply && !taken_.contains("supply") &&
      asked_.auctions.empty()) {
    signs_.has_no_limit = serves_crowds_whatever_the_supply();
  }
  std::vector<Narrowings> with_symptoms = choices();
  std::erase_if(with_symptoms, [](const Narrowings& open) { return symptom_words(open).empty(); });
  std::set<Words> explaining;
  for (const Narrowings& set : sets_of(with_symptoms)) {
    if (is_misread(setup_, set, question, answer, Compared::shares)) {
      explaining.insert(words_of(set));
    }
  }
  if (explaining.empty()) {
    if (suspects_.size() < most_suspects) {
      suspects_.push_back(question);
    }
    return false;
  }
  explanations_.push_back(std::move(explaining));
  return true;
}

bool Trials::learn(const Report& report) {
  bool is_news = false;
  if (report.failure && report.errors.example && !taken_.contains("skip-errors")) {
    is_news = true;
    time();
    try {
      failures_.push_back(
          read_request(JsonFile("a request", report.failure->request).root(), bare_.market));
    } catch (const reference::InvalidInput&) {
      is_news = failures_.empty();  // It is one job of a run, which a trial has to meet for itself.
    }
  }
  if (is_mostly_left_out(report)) {
    most_unanswered_ /= plans_tried_ > 0 ? 2 : 1;
    is_news = true;
  }
  for (const LawResult& result : report.laws) {
    const std::optional<Counterexample>& found = result.counterexample;
    if (found && found->is_impossible && !found->witness.lie && found->draws == 0 &&
        !found->witness.truth.run) {
      is_news = note_impossible(found->witness.truth, *found->answer) || is_news;
    } else if (found && found->law == "learner-agreement" && !taken_.contains("radius-factor") &&
               overlooks_the_radius()) {
      require(papers_radius());
      is_news = true;
    } else if (found && suspects_.size() < 2 * most_suspects) {
      suspects_.push_back(found->witness.truth);
    }
  }
  return is_news;
}

bool Trials::is_ruled_out(const Narrowings& set, const Plan& plan) const {
  const Words words = symptom_words(set);
  const auto is_explained = [&](const std::set<Words>& sets) { return sets.contains(words); };
  const auto is_allowed = [&](const Question& question) {
    return fault_in(bare_.market, question).empty() && is_within(bare_.market, plan, question);
  };
  return !std::ranges::all_of(explanations_, is_explained) ||
         (!plan.skip_errors && std::ranges::any_of(failures_, is_allowed));
}

/// The part of the plan's first auctions that a search could not use. Nothing if one of them rules
/// the plan out, which is then remembered.
std::optional<double> Trials::part_unanswered(const Plan& plan, bool minds_limits) {
  ++plans_tried_;
  bool is_wrong = false;
  const auto ask = [&](const Question& asked) {
    const Question question = prepared(bare_.market, asked, bare_.numbers());
    Answer answer = subject_.answer(question);
    if (answer.lapse) {
      require_fields(plan, *answer.lapse);
      if (!plan.skip_errors && !answer.lapse->is_skip()) {
        failures_.push_back(question);
        is_wrong = true;
      }
    } else if (minds_limits && !is_wrong && suspects_.size() < most_suspects &&
               is_impossible(bare_.market, question, answer, bare_.allowance(question))) {
      is_wrong = note_impossible(question, answer);
    }
    return answer;
  };
  const std::uint64_t crashes_before = subject_.crashes();
  const Source source = planner_.auctions(plan);
  const std::uint64_t count =
      bare_.market.about().has_runs ? trial_runs : trial_auctions / slowness_;
  Draw draw{rc::Random(plan.seed)};
  double unanswered = 0;
  double tried = 0;
  for (std::uint64_t index = 0; index < count && !is_wrong; ++index) {
    const Drawn drawn = source(index);
    if (drawn.climb) {
      continue;
    }
    subject_.begin_case();
    const Question& truth = drawn.question;
    const std::size_t bidder = draw.below(bidder_count(truth));
    const Rational near = truth.floor + (truth.ceiling - truth.floor) *
                                            reference::fraction(draw.between(1, 1008), 1009);
    const Rational between = plan.prices == Prices::whole
                                 ? whole_part(near + reference::fraction(1, 2))
                                 : std::clamp(rounded(near, 9), truth.floor, truth.ceiling);
    // A search needs both: an answer to the auction, and answers to most prices in between.
    const Answer answer = ask(truth);
    unanswered += answer.lapse || ask(repriced(truth, bidder, between)).lapse ? 1 : 0;
    if (!answer.lapse && !truth.run) {
      // Then an end of the range, or a winner who wants nothing, which few auctions have.
      Question odd = repriced(truth, bidder, draw.coin() ? truth.floor : truth.ceiling);
      Question sated = truth;
      sated.capacities[std::ranges::max_element(answer.allocation) - answer.allocation.begin()] = 0;
      ask(index % 4 == 0 && plan.auctions.empty() && bare_.market.about().takes("capacities") &&
                  is_within(bare_.market, plan, sated)
              ? sated
              : odd);
    }
    // Each crash costs a restart. After many, a plan is judged on what has been seen of it.
    ++tried;
    if (tried >= first_auctions && (unanswered > hopeless_part * tried ||
                                    subject_.crashes() >= crashes_before + crashes_in_a_trial)) {
      break;
    }
    if (const std::shared_ptr<const Lapse> last =
            subject_.reason_to_give_up(Shield::Crashes::borne);
        last && last->kind == Lapse::Kind::hang) {
      throw SubjectFailure(last->what.cause, last->what.request, last->what.error_output);
    }
  }
  return is_wrong ? std::nullopt : std::optional(unanswered / tried);
}

std::optional<Narrowings> Trials::best_set() {
  const bool minds_limits =
      !explanations_.empty() || std::ranges::count(bare_.plan.laws, "limits") +
                                        std::ranges::count(bare_.plan.laws, "feasibility") >
                                    0;
  const auto cost = [&] { return plans_tried_ + subject_.crashes() / 2; };
  const std::uint64_t last_cost = cost() + most_plans;
  const bool had_no_limit = signs_.has_no_limit;
  std::vector<Narrowings> sets = sets_of(choices());
  const std::size_t fewest = sets.front().size();
  std::optional<std::pair<Narrowings, double>> best;
  std::optional<bool> has_hope;
  for (auto set = sets.begin(); set != sets.end() && cost() <= last_cost; ++set) {
    // Beyond one option there are hundreds. What the simplest auctions do not avoid, none will.
    if (set->size() > fewest + 1 && !has_hope) {
      has_hope = (best && best->second < 1) ||
                 std::ranges::any_of(simplest_plans(), [&](const Plan& plan) {
                   return part_unanswered(plan, false).value_or(1) < 1;
                 });
    }
    if (!has_hope.value_or(true)) {
      break;
    }
    std::optional<double> part;
    try {
      const Plan plan = planner_.complete(narrowed(asked_, with_required(*set)));
      part = is_ruled_out(*set, plan) ? std::nullopt : part_unanswered(plan, minds_limits);
    } catch (const reference::InvalidInput&) {
      continue;  // These options do not go together, or not with the user's.
    }
    if (signs_.has_no_limit != had_no_limit) {
      return best_set();  // That opens one more choice.
    }
    if (part && *part <= most_unanswered_) {
      return *set;
    }
    if (part && (!best || *part < best->second - 0.1)) {
      best = {*set, *part};
      // Of the larger sets, those that build on this one come first.
      const auto lacks_the_best = [&](const Narrowings& other) {
        return std::ranges::any_of(best->first, [&](const Narrowing& one) {
          return std::ranges::none_of(other, [&](const Narrowing& two) {
            return two.option == one.option && two.value == one.value;
          });
        });
      };
      std::stable_sort(set + 1, sets.end(), [&](const Narrowings& a, const Narrowings& b) {
        return std::pair(a.size(), lacks_the_best(a)) < std::pair(b.size(), lacks_the_best(b));
      });
    }
  }
  return best ? std::optional(best->first) : std::nullopt;
}

Narrowings Trials::choose() {
  std::optional<Narrowings> best = best_set();
  if (!best && !failures_.empty() && !taken_.contains("skip-errors")) {
    require(skipping_errors());
    best = best_set();
  }
  return best ? with_required(*std::move(best)) : likeliest();
}

Narrowings Trials::likeliest(Symptom assumed) const {
  std::vector<Narrowings> sets = sets_of(choices());
  const Narrowings fewest = sets.front();
  std::ranges::stable_partition(sets, [&](const Narrowings& set) {
    return assumed == Symptom::none || std::ranges::count(set, assumed, &Narrowing::symptom) > 0;
  });
  for (const Narrowings& set : sets) {
    try {
      const Plan plan = planner_.complete(narrowed(asked_, with_required(set)));
      if (!is_ruled_out(set, plan)) {
        planner_.auctions(plan)(0);
        return with_required(set);
      }
    } catch (const reference::InvalidInput&) {
      continue;
    }
  }
  return with_required(fewest);
}

Narrowings Trials::with_required(Narrowings set) const {
  set.insert(set.end(), required_.begin(), required_.end());
  return set;
}

}  // namespace tducb::checker
