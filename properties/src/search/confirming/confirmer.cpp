#include "search/confirming/confirmer.hpp"

#include <algorithm>

#include "basics/numbers.hpp"
#include "search/confirming/confirm.hpp"
#include "search/shrinking/shrink.hpp"

namespace tducb::checker {
namespace {

void add_advice(const Law& law, Counterexample& found) {
  if (found.is_impossible && law.counts_money) {
    found.notes.emplace_back(
        "An outcome here is beyond the capacities or the market's limit, so it could not happen");
  }
  const auto declines = [](const std::optional<Answer>& answer) {
    return answer && answer->refusal;
  };
  if (law.is_gain && (declines(found.answer) || declines(found.other_answer))) {
    found.notes.emplace_back(
        "Declining counts as no trade. For a request outside its domain, a subject should skip "
        "instead");
  }
}

/// The fewest of its first bidders on which it still hangs. Counting up, only the last try does.
Question first_few(const Setup& bare, const Question& question,
                   const std::function<bool(const Question&)>& hangs) {
  try {
    for (std::size_t count = 1; count < bidder_count(question) && bare.plan.auctions.empty();
         count += 1 + count / tuning::crowd) {
      const Question few = with_bidders(question, Offers{0, count}.places());
      if (is_within(bare.market, bare.plan, few) && hangs(few)) {
        return few;
      }
    }
  } catch (const Stopped&) {
    return question;
  }
  return question;
}

/// The simplest request that is found to go the same way, with the subject's own words on it.
Failure shrunk_lapse(const Setup& bare, const Lapse& first, const Question& question) {
  const bool is_hang = first.kind == Lapse::Kind::hang;
  Failure simplest = first.what;
  std::uint64_t hangs = 0;
  const auto lapses_in = [&](Subject* subject, const Question& candidate) {
    if (subject == nullptr || hangs >= tuning::hangs_in_shrinking) {
      return false;
    }
    const Hurry hurry(*subject, tuning::shrinking_timeout_part);
    const std::shared_ptr<const Lapse> lapse = subject->answer(candidate).lapse;
    const bool hung = lapse && lapse->kind == Lapse::Kind::hang;
    hangs += hung ? 1 : 0;
    const bool is_alike = lapse && lapse->is_skip() == first.is_skip() && hung == is_hang;
    simplest = is_alike ? lapse->what : simplest;
    return is_alike;
  };
  const auto lapses = [&](const Question& q) {
    return lapses_in(&bare.subject, q) || lapses_in(bare.against, q);
  };
  const double seconds = tuning::other_step_part * bare.clock.limit();
  shrink(bare, is_hang && !bare.clock.has_limit() ? first_few(bare, question, lapses) : question,
         lapses, seconds);
  if (is_hang && simplest.request != first.what.request) {
    simplest.cause = first.what.cause + ". The request was shrunk with a tenth of that time";
  }
  return simplest;
}

}  // namespace

bool Confirmer::would_be_plainer(const Law& law, const Witness& witness,
                                 const Counterexample& known) const {
  if (known.history) {
    return !witness.truth.run;
  }
  // Single draws of a lottery are never faint, whatever their mean.
  const bool can_be_bettered = known.is_impossible || (is_faint(known) && !setup_.averages());
  if (!law.counts_money || !can_be_bettered) {
    return false;
  }
  const Ruling first_look = judge(setup_.for_finding(), law, witness);
  return first_look.counterexample && is_plainer(*first_look.counterexample, known);
}

/// One draw of a lottery says nothing of its mean, so there an excuse waits for the test.
bool Confirmer::sets_aside(const Law& law, const std::function<Witness()>& witness,
                           const Answers* seen) {
  if (law.judged == Judged::by_frequency || (law.judged == Judged::on_means && setup_.averages())) {
    return false;
  }
  Witness whole = witness();
  whole.focus.reset();
  std::optional<SetAside> excused =
      (seen != nullptr ? judge(setup_, law, whole, *seen) : judge(setup_, law, whole)).set_aside;
  if (excused) {
    search_.set_aside(*std::move(excused));
    return true;
  }
  return false;
}

void Confirmer::excuse_mean(Ruling& ruling) {
  if (setup_.excuser == nullptr || !ruling.counterexample || ruling.counterexample->draws == 0) {
    return;
  }
  if (std::optional<Excuse> excuse = (*setup_.excuser)(setup_, *ruling.counterexample)) {
    search_.set_aside({*std::exchange(ruling.counterexample, {}), *std::move(excuse)});
  }
}

void Confirmer::pays_for_an_answer(const Law& law, const Witness& witness) {
  if (bare_ == nullptr || search_.manner().is_survey ||
      search_.has_set_aside(law.name, Excuse::Kind::no_answer)) {
    return;
  }
  const std::shared_ptr<const Lapse> lapse = setup_.subject.answer(witness.truth).lapse;
  const Answers answers{declined(witness.truth.bids.size(), lapse ? lapse->what.cause : ""),
                        setup_.subject.answer(*witness.lie)};
  if (lapse && measure(setup_, law, witness, setup_.allowance(witness.truth), answers).breaks()) {
    search_.set_aside({counterexample_of(setup_, law, witness, answers),
                       {Excuse::Kind::no_answer, "--skip-errors", 0,
                        "the truthful bid got no answer, and so was compared with nothing"}});
  }
}

/// A survey keeps the largest breach that could happen, and has no use for single draws.
bool Confirmer::keep_if_worse(const Law& law, const Witness& witness) {
  std::optional<Counterexample>& known = search_.findings(law.name).counterexample;
  Witness whole = witness;
  whole.focus.reset();
  std::optional<Counterexample> found = judge(setup_, law, whole).counterexample;
  const auto rank = [](const Counterexample& c) {
    return std::pair(!c.is_impossible, c.amount / c.scale);
  };
  if (found && !setup_.averages() && (!known || rank(*found) > rank(*known))) {
    known = std::move(found);
  }
  return !setup_.averages();
}

bool Confirmer::suspect(const Law& law, const Witness& witness) {
  LawResult& result = search_.findings(law.name);
  if (!search_.manner().confirms) {
    return keep_if_worse(law, witness);
  }
  if (!result.counterexample || would_be_plainer(law, witness, *result.counterexample)) {
    Ruling ruling = confirm(setup_, law, witness, search_.errors(), draw_, [&] {
      if (const std::optional<Counterexample>& loss = setup_.behaviour.losing_answer) {
        search_.announce({}, "in one answer, " + loss->explanation + ". The mean is being tested");
      }
    });
    setup_.subject.resume();
    excuse_mean(ruling);
    result.doubt = std::max(result.doubt, ruling.doubt);
    if (ruling.counterexample &&
        (!result.counterexample || is_plainer(*ruling.counterexample, *result.counterexample))) {
      add_advice(law, *ruling.counterexample);
      if (!setup_.plan.auctions.empty()) {
        ruling.counterexample->notes.emplace_back(
            "This is one of the given auctions, varied and simplified; its numbers are not theirs");
      }
      search_.keep(*std::move(ruling.counterexample));
      draw_utility(setup_, *result.counterexample);
    }
  }
  // Unless time is short the case is finished, which shows better how large the flaw is.
  return !search_.is_settled() || setup_.subject.traits().deterministic ||
         (!witness.truth.run && !setup_.is_slow()) || search_.index() < setup_.plan.auction_count();
}

bool Confirmer::rests_on_impossible(const Law& law, const std::function<Witness()>& witness) const {
  if (!law.counts_money || setup_.subject.traits().deterministic) {
    return false;
  }
  const Witness asked = witness();
  const std::optional<Counterexample> found =
      asked.truth.run ? std::nullopt : judge(setup_, law, asked).counterexample;
  return found && found->is_impossible;
}

/// One draw says little of the size of a gain. So one that would be the largest is drawn again.
void Confirmer::measure_mean(const Law& law, const Measure& measure, Witness witness) {
  measured_again_.push_back(&law);
  witness.focus = measure.focus;
  const Estimate mean =
      estimate(setup_, law, witness, tuning::sizing_draws, tuning::sizing_draws, draw_);
  if (mean.is_promising) {
    const Rational amount = approximately(mean.mean * reference::to_double(mean.unit), 2);
    search_.findings(law.name).largest_mean =
        std::max(search_.findings(law.name).largest_mean, {amount, mean.unit},
                 [](const Size& a, const Size& b) { return a.fraction() < b.fraction(); });
  }
}

void Confirmer::measured(const Law& law, const Measure& measure,
                         const std::function<Witness()>& witness) {
  const Size size{measure.amount, measure.scale};
  LawResult& result = search_.findings(law.name);
  if (law.judged == Judged::on_means && setup_.averages()) {
    if (result.counterexample && !result.counterexample->witness.truth.run && measure.breaks() &&
        size.fraction() > result.largest_mean.fraction() * tuning::larger_by_percent / 100 &&
        std::ranges::count(measured_again_, &law) < tuning::sizings_in_a_case) {
      measure_mean(law, measure, witness());
    }
    return;
  }
  if (law.is_gain) {
    result.largest_gain = std::max(result.largest_gain, size.fraction());
  }
  // The size of a gain is worth telling only if its outcomes could happen. That takes a second
  // look, which only a new record gets.
  const bool is_record = !result.largest || size.fraction() >= result.largest->fraction() ||
                         size.amount > result.dearest->amount || size.scale > result.dearest->scale;
  if (measure.breaks() && is_record && !rests_on_impossible(law, witness)) {
    result.note_breach(size);
  }
}

void Confirmer::lapsed(const Lapse& lapse, const std::function<Question()>& question) {
  require_fields(setup_.plan, lapse);
  Lapses& lapses = lapse.is_skip() ? search_.findings().skips : search_.findings().errors;
  if (bare_ == nullptr || lapses.example) {
    return;
  }
  lapses.example_case = search_.index();
  const Question asked = question();
  // A subject that hangs on its very first request may just as well be slow to start.
  const bool may_be_starting = lapse.kind == Lapse::Kind::hang && search_.findings().cases == 0 &&
                               asked.bids.size() <= tuning::small_auction;
  lapses.example = may_be_starting || search_.manner().is_survey
                       ? lapse.what
                       : shrunk_lapse(*bare_, lapse, asked);
  if (!lapse.is_skip() && !setup_.plan.skip_errors) {
    search_.announce({}, lapses.example->cause);
  }
}

}  // namespace tducb::checker
