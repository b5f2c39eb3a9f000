#include "search/auction_part.hpp"

#include <algorithm>

#include "search/asking/shield.hpp"
#include "search/climber.hpp"
#include "search/confirming/confirmer.hpp"
#include "search/tallying/tally.hpp"

namespace tducb::checker {
namespace {

/// What is known of one subject, from case to case.
struct Acquaintance {
  Subject& bare;
  Shielded usual;
  Shielded larger;  ///< What goes wrong beyond the usual sizes has no bearing on other cases.
  Climber climber;
  Behaviour behaviour;
  Recall recall;
};

void keep_questions(Search& search, const Case& unfinished) {
  for (const std::uint64_t question : unfinished.so_far().questions) {
    search.findings().questions.add(question);
  }
}

class AuctionPart final : public Search::Part {
 public:
  AuctionPart(const Market& market, const Plan& plan, Subjects subjects,
              std::vector<const Law*> laws, Source source)
      : market_(market),
        plan_(plan),
        subjects_(std::move(subjects)),
        laws_(std::move(laws)),
        tally_(market, laws_),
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
      const Setup setup = setup_of(search, known, shielded.subject(), shielded.against());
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
        tally_.note_chance(search, setup, truth);
        throw;
      }
      tally_.note_chance(search, setup, truth);
      if (const std::shared_ptr<const Lapse> last = known.usual.reason_to_give_up(plan_)) {
        const Failure shown = search.findings().errors.example.value_or(last->what);
        throw SubjectFailure(shown.cause, shown.request, shown.error_output);
      }
    }
  }

  void finish(Search& search) override {
    for (Acquaintance& known : known_) {
      const Setup setup = setup_of(search, known, known.usual.subject(), known.usual.against());
      const Watch watch(search.clock(), {&known.bare});
      Draw draw = search.stream(Stream::recall);
      try {
        if (!search.is_settled()) {
          setup.subject.resume();
          known.recall.after_search(setup, draw);
        }
      } catch (const Stopped&) {
        tally_.note_memory(search, known.behaviour, known.recall);
        continue;
      }
      tally_.note_memory(search, known.behaviour, known.recall);
    }
  }

 private:
  Setup setup_of(Search& search, Acquaintance& known, Subject& subject, Subject* against) const {
    const Excuser& excuser = search.manner().excuser;
    return {market_,
            plan_,
            subject,
            search.clock(),
            known.behaviour,
            against,
            subjects_.stand_in,
            excuser ? &excuser : nullptr};
  }

  /// Throws Stopped if it is not.
  void require_worth_going_on(Search& search, const Acquaintance& known) const {
    const std::uint64_t crashes = known.usual.crashes();
    search.findings().crashed_often = crashes >= tuning::most_skipped_crashes;
    if (search.findings().crashed_often ||
        (!search.manner().confirms && (plan_.in_expectation || known.behaviour.gambles)) ||
        (search.manner().is_survey &&
         (crashes >= tuning::most_crashes_in_a_survey || known.usual.has_hung()))) {
      throw Stopped();
    }
  }

  Setup bare_setup(Search& search, Acquaintance& known) const {
    return setup_of(search, known, known.bare, subjects_.against);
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
    } catch (const Stopped&) {
      keep_questions(search, examined);
      if (examined.so_far().bidders_swept && !search.is_settled()) {
        tally_.record_unfinished(search, setup, *drawn.own, examined);
      }
      throw;
    } catch (...) {
      keep_questions(search, examined);
      throw;
    }

    if (drawn.climb) {
      found.failed = found.skipped = 0;
      found.on_thresholds.clear();
    }
    tally_.record(search, setup, found);
    if (const std::shared_ptr<const Lapse>& lapse = examined.answer().lapse) {
      Report& counts = search.counts();
      ++(drawn.climb ? counts.too_large : (lapse->is_skip() ? counts.skips : counts.errors).cases);
      std::erase(recent, truth);
      return;
    }
    if (is_first) {
      tally_.describe(search.counts(), truth);
      tally_.record_auction(search, setup, truth, found);
    }
    if (drawn.own != nullptr && is_first) {
      tally_.record_gains(search, *drawn.own, examined, std::move(found.gains));
    }
    // No generator knows the subject's reserves, and its branches may disagree just there.
    if (!found.on_thresholds.empty() && !found.coarse && bidder_count(truth) > 1) {
      const Question edge = prepared(market_, draw.among(found.on_thresholds), setup.numbers());
      tally_.record(search, setup, Case(finder, edge, laws_, {}, confirmer, draw).run());
    }
    if (may_vary && !drawn.climb && !search.manner().is_survey) {
      Draw own = search.stream(Stream::recall);
      setup.subject.resume();
      known_[place].recall.after_case(setup, truth, examined.answer(), own);
    }
  }

  const Market& market_;
  const Plan& plan_;
  Subjects subjects_;
  std::vector<const Law*> laws_;
  Tally tally_;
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
