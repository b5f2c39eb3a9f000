#include "proof/prove.hpp"

#include <algorithm>
#include <limits>

#include "basics/words.hpp"
#include "laws/table.hpp"
#include "proof/claims.hpp"
#include "proof/exploring.hpp"
#include "proof/settings.hpp"
#include "search/asking/shield.hpp"
#include "search/chance/variation.hpp"
#include "search/confirming/confirm.hpp"
#include "td_ucb/exact_engine.hpp"

namespace tducb::checker {
namespace symbolic {
namespace {

/// In a whole proof: some minutes of work.
constexpr std::uint64_t most_paths_in_all = 200'000;
/// Prices near the solver's that are put to the subject, in case doubles round its own away.
constexpr int tries_near_a_breach = 12;

/// Why the search leaves nothing for a proof to do. Empty if it does.
std::string obstacle_in(const Report& report, const Plan& plan) {
  if (report.interrupted) {
    return "the search was interrupted before the proof began";
  }
  if (report.failure && !report.went_on) {
    return "the subject failed in the search";
  }
  if (report.memory) {
    return "the subject keeps state: its answers depend on earlier questions";
  }
  if (report.chance || plan.in_expectation) {
    return "the subject is judged as a lottery, and a proof does not cover those";
  }
  for (const auto& [found, excuse] : report.set_aside) {
    if (excuse.kind == Excuse::Kind::rounding && claim_of(found.law) != nullptr) {
      return "the search set a breach of " + found.law +
             " aside as rounding, and a proof allows only a tolerance that you give";
    }
  }
  return {};
}

Witness witness_at(const Domain& domain, const Breach& breach, const Point& point) {
  if (!breach.liar) {
    return {domain.at(point)};
  }
  Witness witness = lie_of(domain.at(point), {*breach.liar});
  for (const std::size_t offer : offers_of(domain.setting, *breach.liar).places()) {
    witness.lie->bids[offer] = point[domain.setting.bids.size() + offer];
  }
  return witness;
}

class Prover {
 public:
  Prover(Report& report, const Plan& plan, const Subjects& subjects, Clock& clock,
         const ProofWatchers& watchers)
      : report_(report),
        proof_(*report.proof),
        plan_(plan),
        subjects_(subjects),
        watchers_(watchers),
        shielded_(*subjects.checked.front(), subjects.against, *report.market),
        setup_{*report.market, plan, shielded_.subject(), clock, behaviour_, shielded_.against()},
        solver_(clock, watchers.transcript),
        draw_(rc::Random(plan.seed)) {}

  /// Returns once the proof is proved or refuted. Throws Undecided, Stopped or SubjectFailure.
  void run(const Source& auctions) {
    std::map<std::size_t, std::vector<Question>> own;
    for (std::uint64_t index = 0; index < plan_.auction_count(); ++index) {
      setup_.clock.check();
      if (Question one = auctions(index).question; bidder_count(one) <= *plan_.prove) {
        own[bidder_count(one)].push_back(std::move(one));
      }
    }
    // The search may have used up some state, which then no trace would see change.
    for (Subject* subject : {subjects_.checked.front(), subjects_.against}) {
      if (subject != nullptr && subject->can_restart(std::numeric_limits<double>::infinity())) {
        subject->restart();
      }
    }
    bool has_answers = false;
    std::size_t last_size = 0;
    for (size_ = 1; size_ <= *plan_.prove; ++size_) {
      const std::vector<Question> settings = !plan_.auctions.empty() ? std::move(own[size_])
                                             : plan_.bidders->holds(size_)
                                                 ? settings_for(setup_.market, plan_, size_)
                                                 : std::vector<Question>{};
      if (settings.empty()) {
        continue;
      }
      last_size = size_;
      has_answers = prove_size(settings);
      if (proof_.status == Proof::Status::refuted) {
        return;
      }
    }
    if (last_size == 0) {
      throw Undecided("no auction of the search has as few as " + counted(*plan_.prove, "bidder"));
    }
    if (!has_answers) {
      throw Undecided(
          "with " + counted(last_size, "bidder") +
          (subjects_.against != nullptr ? " one program or the other" : " the subject") +
          " fails or skips at all prices");
    }
    proof_.status = Proof::Status::proved;
  }

 private:
  /// False if nothing was proved: the laws were refuted, or the subject never answered.
  bool prove_size(const std::vector<Question>& settings) {
    std::vector<Question> answered;
    const std::uint64_t before = paths_;
    for (const Question& given : settings) {
      Question setting = prepared(setup_.market, given, setup_.numbers());
      if (!setting.seed && setup_.market.about().sends_seed) {
        setting.seed = draw_.seed();
      }
      if (decide(setting)) {
        answered.push_back(std::move(setting));
      }
      if (proof_.status == Proof::Status::refuted) {
        return false;
      }
    }
    for (const Question& setting : answered) {
      proof_.terms.push_back(setting_text(setting));
      ranges_.emplace(setting.floor, setting.ceiling);
    }
    if (!answered.empty()) {
      proof_.sizes.push_back(size_);
      proof_.paths += paths_ - before;
      proof_.scope = scope();
    }
    return !answered.empty();
  }

  /// False if the subject answers at no prices.
  bool decide(const Question& setting) {
    const Market& market = setup_.market;
    if (!market.about().is_additive &&
        (size_ < setting.bids.size() || (plan_.offers && plan_.offers->most > 1))) {
      throw Undecided("a bidder may make several offers, and a proof does not cover price steps");
    }
    const Allowance allowance = setup_.allowance(setting);
    if (allowance.gain + 2 * allowance.payment >= allowance.stake) {
      throw Undecided("the tolerance is as large as all the money at stake");
    }
    if (watchers_.transcript) {
      watchers_.transcript("; Terms: " + setting_text(setting) + '\n');
    }
    const Domain domain{setting, plan_.prices == Prices::whole};
    const std::vector<Path> paths = paths_of(*subjects_.checked.front(), domain);
    const bool compares = std::ranges::any_of(
        proof_.laws, [](const std::string& law) { return law_named(law)->asks_against; });
    std::vector<Path> others;
    if (compares) {
      others = paths_of_other(domain);
    }
    const Explored seen{market, setting, allowance, paths, others, subjects_.against != nullptr};
    for (const std::string& law : proof_.laws) {
      for (const Breach& breach : claim_of(law)->breaches(seen)) {
        if (!breach.formula.is(false) && refutes(*law_named(law), domain, breach)) {
          return true;
        }
      }
    }
    if (std::ranges::any_of(paths, &Path::declines) && !market.may_decline(setting, allowance)) {
      throw Undecided("the subject declines a job that can be covered");
    }
    return !paths.empty() && (!compares || meet(paths, others, domain));
  }

  /// Whether there are prices at which both programs answer.
  bool meet(const std::vector<Path>& own, const std::vector<Path>& others, const Domain& domain) {
    domain.begin(solver_, "Prices at which both answer", domain.setting.bids.size());
    for (const std::vector<Path>* paths : {&own, &others}) {
      std::vector<Formula> conditions;
      std::ranges::transform(*paths, std::back_inserter(conditions), &Path::condition);
      solver_.require(Formula::any(conditions));
    }
    const bool has_prices = solver_.solve().has_value();
    solver_.end();
    return has_prices;
  }

  std::vector<Path> paths_of_other(const Domain& domain) {
    const std::string whose = "with the other program as the subject, ";
    const bool had_lapse = proof_.outside.has_value();
    try {
      std::vector<Path> paths = paths_of(
          subjects_.against != nullptr ? *subjects_.against : *exact_engine({}, 0), domain);
      if (proof_.outside && !had_lapse) {
        proof_.outside->cause.insert(0, whose);
      }
      return paths;
    } catch (const Undecided& doubt) {
      throw Undecided(whose + doubt.what());
    }
  }

  std::vector<Path> paths_of(Subject& subject, const Domain& domain) {
    subject.return_lapses();
    Exploration found = explore(subject, domain, solver_, draw_, [&] {
      if (++paths_ > most_paths_in_all) {
        throw Undecided("there are over " + grouped(most_paths_in_all) + " paths in all");
      }
      show_progress();
    });
    if (found.outside) {
      proof_.outside = proof_.outside.value_or(found.outside->what);
      // As in the search, a failure keeps the verdict from being a pass.
      if (!found.outside->is_skip() && !plan_.skip_errors && !report_.failure) {
        report_.errors.add({.requests = 1, .example = found.outside->what});
        report_.failure = report_.errors.example;
        report_.went_on = true;
      }
    }
    return std::move(found.answered);
  }

  void show_progress() const {
    if (watchers_.progress) {
      watchers_.progress(size_, paths_);
    }
  }

  /// False if the breach has no solution. Throws Undecided if real answers do not bear one out.
  bool refutes(const Law& law, const Domain& domain, const Breach& breach) {
    const std::size_t prices = 2 * domain.setting.bids.size();
    show_progress();
    domain.begin(solver_, "A breach of " + std::string(law.name), prices, 2);
    solver_.require(breach.formula);
    std::optional<Point> point = solver_.solve();
    if (!point) {
      solver_.end();
      return false;
    }
    std::optional<Counterexample> seen = real_breach(law, domain, breach, *point);
    // Its prices may be thirds, which a subject in doubles cannot be sent.
    for (const std::uint64_t parts : {1U, 1000U, 1'000'000'000U}) {
      if (!seen && breach.formula.is_linear()) {
        solver_.end();
        domain.begin(solver_, "A breach at short decimals", prices, 2);
        solver_.require(breach.formula);
        for (std::size_t price = 0; price < prices; ++price) {
          solver_.require_multiple(price, parts);
        }
        point = solver_.solve();
        seen = point ? real_breach(law, domain, breach, *point) : std::nullopt;
      }
    }
    ErrorBudget errors(report_.cases);
    Ruling ruling = seen ? confirm(setup_, law, seen->witness, errors, draw_, {}) : Ruling{};
    setup_.subject.resume();
    if (!ruling.counterexample) {
      setup_.clock.check();
      throw Undecided("in exact arithmetic some prices break " + std::string(law.name) +
                      ", but the subject's real answers do not confirm it");
    }
    keep(*std::move(ruling.counterexample));
    return true;
  }

  /// The largest that real answers show, at the point or near it.
  std::optional<Counterexample> real_breach(const Law& law, const Domain& domain,
                                            const Breach& breach, Point point) {
    std::optional<Counterexample> largest;
    const auto is_larger = [&](const Point& near) {
      Witness witness = witness_at(domain, breach, near);
      witness.truth = fitted(witness.truth, setup_.numbers());
      if (witness.lie) {
        witness.lie = fitted(*witness.lie, setup_.numbers());
      }
      std::optional<Counterexample> found = judge(setup_, law, witness).counterexample;
      if (!found || (largest && found->amount <= largest->amount)) {
        return false;
      }
      largest = std::move(found);
      return true;
    };
    is_larger(point);
    for (int turn = 0; turn < tries_near_a_breach; ++turn) {
      point = domain.wander(point, 2 * domain.setting.bids.size(), is_larger, draw_);
    }
    return largest;
  }

  void keep(Counterexample found) {
    found.case_index = plan_.cases.value_or(report_.cases);
    found.notes.emplace_back(found_by_proof);
    draw_utility(setup_, found);
    proof_.status = Proof::Status::refuted;
    proof_.cause = "the solver found prices that break " + found.law + " with " +
                   counted(size_, "bidder") + ", and real answers confirm it";
    LawResult& result = *std::ranges::find(report_.laws, found.law, &LawResult::law);
    result.note_breach({found.amount, found.scale});
    if (law_named(found.law)->is_gain) {
      result.largest_gain = std::max(result.largest_gain, found.amount / found.scale);
    }
    result.counterexample = std::move(found);
    report_.remedy.reset();  // It was tried by a search, which misses this.
  }

  [[nodiscard]] std::string scope() const {
    using reference::to_readable;
    std::vector<std::string> ranges;
    ranges.reserve(ranges_.size());
    for (const auto& [floor, ceiling] : ranges_) {
      ranges.push_back("from " + to_readable(floor) + " to " + to_readable(ceiling));
    }
    const std::size_t settings = proof_.terms.size();
    // With a stake of 1, this has the tolerance itself.
    const Allowance allowance = setup_.allowance(setup_.market.question({.ceiling = 1}));
    std::string text =
        plan_.prices == Prices::whole ? "for all whole prices " : "for all real prices ";
    text += ranges.size() > 2 ? "in each auction's range" : listed(ranges);
    text += plan_.auctions.empty()
                ? ", in " + counted(settings, "listed setting") + " of the other terms"
                : ", on the terms of " + grouped(settings) + " of the " +
                      counted(plan_.auction_count(), "given auction");
    text += report_.fitted && !report_.fitted->empty()
                ? ", as fitted with " + spaced(*report_.fitted)
                : "";
    text += subjects_.checked.size() > 1 ? ", on the exact engine" : "";
    const bool reaches_lower = std::ranges::any_of(
        ranges_, [](const auto& range) { return abs(range.first) > abs(range.second); });
    text += ", in exact arithmetic with a tolerance of " + to_readable(allowance.gain) +
            (reaches_lower ? " of the price farthest from 0" : " of the ceiling") +
            " times the quantity";
    return text + (allowance.payment > 0
                       ? " and " + to_readable(allowance.payment) + " in each payment"
                       : "");
  }

  Report& report_;
  Proof& proof_;
  const Plan& plan_;
  const Subjects& subjects_;
  const ProofWatchers& watchers_;
  Shielded shielded_;
  Behaviour behaviour_;
  Setup setup_;
  Solver solver_;
  Draw draw_;
  std::size_t size_ = 0;
  std::uint64_t paths_ = 0;
  std::set<std::pair<Rational, Rational>> ranges_;
};

}  // namespace
}  // namespace symbolic

std::vector<std::string> laws_to_prove(const Plan& plan, const Subjects& subjects) {
  // Our own engine would only be compared with itself.
  const auto* built_in = dynamic_cast<const JobSubject*>(subjects.checked.front());
  const bool is_reference =
      built_in != nullptr && built_in->is_engine() && subjects.against == nullptr;
  std::vector<std::string> laws = plan.laws;
  std::erase_if(laws, [&](const std::string& law) {
    return symbolic::claim_of(law) == nullptr || (is_reference && law_named(law)->asks_against);
  });
  return laws;
}

void add_proof(Report& report, const Plan& plan, const Subjects& subjects, const Source& auctions,
               Clock& clock, const ProofWatchers& watchers) {
  Proof& proof = report.proof.emplace();
  proof.laws = laws_to_prove(plan, subjects);
  for (const LawResult& result : report.laws) {
    if (result.counterexample && std::ranges::count(proof.laws, result.law) > 0) {
      proof.status = Proof::Status::refuted;
      proof.cause = "the search had already found a violation of " + result.law;
      return;
    }
  }
  proof.cause = symbolic::obstacle_in(report, plan);
  if (!proof.cause.empty()) {
    return;
  }
  const Watch watch(clock, {subjects.checked.front(), subjects.against});
  try {
    symbolic::Prover(report, plan, subjects, clock, watchers).run(auctions);
  } catch (const symbolic::Undecided& doubt) {
    proof.cause = doubt.what();
  } catch (const Stopped&) {
    proof.cause = clock.now() >= clock.limit() ? "the time ran out; give it more --seconds"
                                               : "the proof was interrupted";
  } catch (const Remembers&) {
    proof.cause = "the subject keeps state: its answers depend on earlier questions";
  } catch (const SubjectFailure& failure) {
    proof.cause = failure.what();
  }
}

}  // namespace tducb::checker
