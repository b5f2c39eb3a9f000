#include "search/auction_part.hpp"

#include <algorithm>

#include "search/climber.hpp"
#include "search/confirmer.hpp"
#include "search/recall.hpp"
#include "search/shield.hpp"
#include "search/variation.hpp"

namespace tducb::checker {
namespace {

void note_ranges(Report& counts, const Question& question) {
  const auto note = [&](std::string_view name, const Rational& value) {
    counts.ranges[std::string(name)] = {value, value};
  };
  note("bidders", bidder_count(question));
  note("floor", question.floor);
  if (!question.ceiling.is_zero()) {
    note("ceiling", question.ceiling);
  }
  for (const Field& field : *question.fields) {
    if (!field.is_per_offer() && field.size_in(question) > 0) {
      note(field.name,
           field.holds<OneNumber>() ? *field.as<OneNumber>(question) : field.size_in(question));
    }
  }
  if (!question.owners.empty()) {
    note("offers", question.owners.size());
  }
  if (question.run) {
    note("jobs", question.run->jobs);
  } else {
    const auto [least, most] = std::ranges::minmax_element(question.capacities);
    counts.ranges["capacities"] = {*least, *most};
  }
}

/// A subject and the other program, each behind a shield unless it is known never to fail.
class Shielded {
 public:
  Shielded(Subject& checked, Subject* other, const Market& market)
      : subject(behind_shield(&checked, market)), against(behind_shield(other, market)) {}

  void begin_case() const {
    for (const std::unique_ptr<Shield>& shield : shields_) {
      shield->begin_case();
      shield->resume();
    }
  }

  /// The last lapse, if they have failed so often that going on is a waste of time.
  [[nodiscard]] std::shared_ptr<const Lapse> reason_to_give_up(const Plan& plan) const {
    for (const std::unique_ptr<Shield>& shield : shields_) {
      if (std::shared_ptr<const Lapse> last = shield->reason_to_give_up(plan.skip_errors)) {
        return last;
      }
    }
    return nullptr;
  }

  [[nodiscard]] std::uint64_t crashes() const {
    std::uint64_t all = 0;
    for (const std::unique_ptr<Shield>& shield : shields_) {
      all += shield->crashes();
    }
    return all;
  }

 private:
  Subject* behind_shield(Subject* bare, const Market& market) {
    return bare == nullptr || bare->traits().deterministic
               ? bare
               : shields_.emplace_back(std::make_unique<Shield>(*bare, market)).get();
  }

  std::vector<std::unique_ptr<Shield>> shields_;

 public:
  Subject* const subject;
  Subject* const against;
};

/// What is known of one subject, from case to case.
struct Acquaintance {
  Subject& bare;
  Shielded usual;
  Shielded larger;  ///< What goes wrong beyond the usual sizes has no bearing on other cases.
  Climber climber;
  Behaviour behaviour;
  Recall recall;
};

class AuctionPart final : public Search::Part {
 public:
  AuctionPart(const Market& market, const Plan& plan, Subjects subjects,
              std::vector<const Law*> laws, Source source)
      : market_(market),
        plan_(plan),
        subjects_(std::move(subjects)),
        laws_(std::move(laws)),
        source_(std::move(source)) {
    for (Subject* subject : subjects_.checked) {
      known_.push_back({*subject, Shielded(*subject, subjects_.against, market),
                        Shielded(*subject, subjects_.against, market)});
    }
  }

  void check(Search& search) override {
    const Drawn drawn = source_(search.index());
    for (std::size_t place = 0; place < known_.size(); ++place) {
      Acquaintance& known = known_[place];
      const Shielded& shielded = drawn.climb ? known.larger : known.usual;
      const Setup setup = setup_of(search, known, *shielded.subject, shielded.against);
      const Watch watch(search.clock(), {&known.bare, subjects_.against, subjects_.stand_in});
      const Question truth = prepared(market_, drawn.question, setup.numbers());
      require_worth_going_on(search, known);
      shielded.begin_case();
      if (drawn.climb && (shielded.reason_to_give_up(plan_) ||
                          !known.climber.reaches(bare_setup(search, known), *drawn.climb))) {
        ++search.counts().too_large;
        continue;
      }
      try {
        examine(search, setup, truth, drawn, place);
      } catch (...) {
        note_chance(search, setup, truth);
        throw;
      }
      note_chance(search, setup, truth);
      if (const std::shared_ptr<const Lapse> last = known.usual.reason_to_give_up(plan_)) {
        const Failure shown = search.findings().errors.example.value_or(last->what);
        throw SubjectFailure(shown.cause, shown.request, shown.error_output);
      }
    }
  }

  void finish(Search& search) override {
    for (std::size_t place = 0; place < known_.size(); ++place) {
      Acquaintance& known = known_[place];
      const Setup setup = setup_of(search, known, *known.usual.subject, known.usual.against);
      const Watch watch(search.clock(), {&known.bare});
      Draw draw = search.stream(Stream::recall);
      try {
        if (!search.is_settled()) {
          setup.subject.resume();
          known.recall.after_search(setup, draw);
        }
      } catch (const Stopped&) {
        note_memory(search, place);
        continue;
      }
      note_memory(search, place);
    }
  }

 private:
  Setup setup_of(Search& search, Acquaintance& known, Subject& subject, Subject* against) const {
    return {market_, plan_, subject, search.clock(), known.behaviour, against, subjects_.stand_in};
  }

  /// Throws Stopped if it is not.
  void require_worth_going_on(Search& search, const Acquaintance& known) const {
    const std::uint64_t crashes = known.usual.crashes();
    search.findings().crashed_often = crashes >= tuning::most_skipped_crashes;
    if (search.findings().crashed_often ||
        (search.manner().is_survey && (plan_.in_expectation || known.behaviour.gambles ||
                                       crashes >= tuning::most_crashes_in_a_survey))) {
      throw Stopped();
    }
  }

  Setup bare_setup(Search& search, Acquaintance& known) const {
    return setup_of(search, known, known.bare, subjects_.against);
  }

  void describe(Report& counts, const Question& truth) const {
    // Beside auctions, the runs of `horizon-dsic` would only blur what was searched.
    if (!counts.kinds.empty()) {
      return;
    }
    for (const Kind& kind : market_.kinds(truth)) {
      counts.kinds[std::string(kind.name)] += kind.present ? 1 : 0;
    }
    note_ranges(counts, truth);
  }

  void examine(Search& search, const Setup& setup, const Question& truth, const Drawn& drawn,
               std::size_t place) {
    const bool is_first = place == 0;
    const bool may_vary = !setup.subject.traits().deterministic;
    std::vector<Question>& recent = setup.behaviour.recent;
    if (may_vary) {
      recent.insert(recent.begin(), truth);
      recent.resize(std::min(recent.size(), tuning::recent_auctions));
    }
    const Setup bare = bare_setup(search, known_[place]);
    Confirmer confirmer(search, setup, drawn.climb ? nullptr : &bare);
    const Setup finder = setup.for_finding();
    Draw draw = search.stream(Stream::probes);
    Case examined(finder, truth, laws_,
                  {.is_light = drawn.is_plain,
                   .ranks = drawn.own != nullptr && is_first,
                   .is_brief = drawn.climb && drawn.climb->ladder->is_dear},
                  confirmer, draw);
    Findings found;
    try {
      found = examined.run();
    } catch (...) {
      for (const std::uint64_t question : examined.asked()) {
        search.findings().questions.add(question);
      }
      throw;
    }

    if (drawn.climb) {
      found.failed = found.skipped = 0;
      found.on_thresholds.clear();
    }
    record(search, setup, found);
    if (const std::shared_ptr<const Lapse>& lapse = examined.answer().lapse) {
      Report& counts = search.counts();
      ++(drawn.climb ? counts.too_large : (lapse->is_skip() ? counts.skips : counts.errors).cases);
      std::erase(recent, truth);
      return;
    }
    if (is_first) {
      describe(search.counts(), truth);
      record_auction(search, setup, truth, found);
    }
    if (drawn.own != nullptr && is_first) {
      record_gains(search, *drawn.own, examined, std::move(found.gains));
    }
    // No generator knows the subject's reserves, and its branches may disagree just there.
    if (!found.on_thresholds.empty() && !found.coarse && bidder_count(truth) > 1) {
      const Question edge = prepared(market_, draw.among(found.on_thresholds), setup.numbers());
      record(search, setup, Case(finder, edge, laws_, {}, confirmer, draw).run());
    }
    if (may_vary && !drawn.climb && !search.manner().is_survey) {
      Draw own = search.stream(Stream::recall);
      setup.subject.resume();
      known_[place].recall.after_case(setup, truth, examined.answer(), own);
    }
  }

  /// Adds what was asked and checked.
  void record(Search& search, const Setup& setup, const Findings& found) const {
    Report& counts = search.counts();
    counts.queries += found.queries;
    counts.skips.requests += found.skipped;
    counts.errors.requests += found.failed;
    counts.declined += found.declined ? 1 : 0;
    counts.sweeps += found.all.sweeps;
    counts.moved += found.all.moved;
    counts.coarse = counts.coarse || found.coarse;
    for (const std::uint64_t question : found.questions) {
      counts.questions.add(question);
    }
    if (setup.averages()) {
      (counts.chance ? *counts.chance : counts.chance.emplace()).add(found.chance);
    }
    for (const Law* law : laws_) {
      if (found.wrongly_declined && !law->judges_refusal) {
        std::string& doubt = search.findings(law->name).doubt;
        doubt = std::max(doubt, explain_refusal({}) + ", so it went unchecked there");
      }
      const auto own = found.laws.find(law->name);
      if (own == found.laws.end() || own->second.checks == 0) {
        continue;
      }
      LawResult& result = search.counts(law->name);
      result.checks += own->second.checks;
      Evidence& evidence = result.evidence;
      evidence.sweeps += own->second.sweeps;
      evidence.moved += own->second.moved;
    }
  }

  /// Counts the case's auction itself. That is done once, however many subjects it is put to.
  void record_auction(Search& search, const Setup& setup, const Question& truth,
                      const Findings& found) const {
    const Allowance allowance = setup.allowance(truth);
    // With enough for all, a rule may still turn bidders away, as one that sells a digital good
    // does.
    const bool is_contested = found.all.moved > 0 || found.rationed || market_.is_contested(truth);
    search.counts().runs += truth.run ? 1 : 0;
    const bool is_resolved = allowance.gain + 2 * allowance.payment < allowance.stake;
    for (const Law* law : laws_) {
      if (const auto own = found.laws.find(law->name);
          own == found.laws.end() || own->second.checks == 0) {
        continue;
      }
      Evidence& evidence = search.counts(law->name).evidence;
      evidence.auctions = 1;
      evidence.traded = found.traded ? 1 : 0;
      evidence.contested = is_contested ? 1 : 0;
      evidence.resolved = !law->counts_money || is_resolved ? 1 : 0;
      evidence.runs = truth.run ? 1 : 0;
      evidence.watched = found.shows_capacities ? 1 : 0;
      evidence.learnt = found.learnt ? 1 : 0;
    }
  }

  /// Every winner is listed, and every loser who could have gained.
  void record_gains(Search& search, const OwnAuction& own, const Case& examined,
                    std::vector<Gain> gains) const {
    if (std::ranges::none_of(
            laws_, [](const Law* law) { return law->is_gain && law->on_sweep != nullptr; })) {
      gains.clear();
    }
    std::vector<Rational> amounts;
    std::ranges::transform(gains, std::back_inserter(amounts), &Gain::gain);
    search.counts().averages = Averages::of(market_, examined.truth, examined.answer(), amounts);
    for (Gain& gain : gains) {
      if (gain.gain > 0 || examined.wins(gain.place)) {
        gain.case_index = search.index();
        gain.auction = own.name;
        gain.bidder =
            own.bidders.empty() ? std::to_string(gain.place + 1) : own.bidders[gain.place];
        search.counts().gains.push_back(std::move(gain));
      }
    }
  }

  /// A look for a memory that the clock stopped clears nothing.
  void note_memory(Search& search, std::size_t place) const {
    const Behaviour& behaviour = known_[place].behaviour;
    const Recall& recall = known_[place].recall;
    Report& report = search.findings();
    report.memory_unchecked =
        report.memory_unchecked || recall.state() == Recall::State::impossible;
    report.memory_pending = report.memory_pending ||
                            (recall.state() == Recall::State::pending && recall.has_auctions());
    for (const Law* law : behaviour.memory_undecided ? laws_ : std::vector<const Law*>{}) {
      std::string& doubt = search.findings(law->name).doubt;
      doubt = std::max<std::string>(
          doubt,
          "two answers to one question differed, and the search stopped before it could tell "
          "chance from a memory of other questions; give it more time");
    }
  }

  /// Single draws of a random subject say nothing of the size of a gain.
  void note_chance(Search& search, const Setup& setup, const Question& truth) const {
    if (!setup.averages() && setup.behaviour.variations == 0) {
      return;
    }
    std::optional<Chance>& chance = search.findings().chance;
    (chance ? *chance : chance.emplace()).varied = setup.behaviour.variations > 0;
    if (setup.averages()) {
      chance->least_provable =
          std::max(chance->least_provable, least_provable(setup.behaviour, truth));
    }
    for (const Law* law : laws_) {
      if (law->judged == Judged::on_means && setup.averages()) {
        LawResult& result = search.findings(law->name);
        const std::optional<Counterexample>& found = result.counterexample;
        result.largest_gain = found && law->is_gain ? std::max(found->amount / found->scale,
                                                               result.largest_mean.fraction())
                                                    : 0;
        result.largest = result.dearest =
            result.largest_mean.amount > 0 ? std::optional(result.largest_mean) : std::nullopt;
      }
    }
  }

  const Market& market_;
  const Plan& plan_;
  Subjects subjects_;
  std::vector<const Law*> laws_;
  Source source_;
  std::vector<Acquaintance> known_;
};

}  // namespace

std::unique_ptr<Search::Part> auction_part(const Market& market, const Plan& plan,
                                           Subjects subjects, std::vector<const Law*> laws,
                                           Source source) {
  return std::make_unique<AuctionPart>(market, plan, std::move(subjects), std::move(laws),
                                       std::move(source));
}

}  // namespace tducb::checker
