#include "search/judging/judge.hpp"

#include <algorithm>
#include <deque>

#include "search/judging/possible.hpp"

namespace tducb::checker {
namespace {

/// A law names only the first bidder at fault. If rounding explains that one, another's breach may
/// still be real, so each is then judged in turn.
Ruling unless_excused(const Setup& setup, const Law& law, const Witness& witness,
                      Counterexample found) {
  std::optional<Excuse> excuse = (*setup.excuser)(setup, found);
  if (!excuse) {
    return {Verdict::violation, std::move(found)};
  }
  if (excuse->kind == Excuse::Kind::rounding && law.counts_money && witness.liars.empty() &&
      found.witness.focus->bidder && !witness.focus) {
    const Allowance allowance = setup.allowance(witness.truth);
    const Answers answers{*found.answer, found.other_answer};
    Witness one = witness;
    for (std::size_t bidder = 0; bidder < bidder_count(witness.truth); ++bidder) {
      for (int aspect = 0; aspect < (law.amount_of != nullptr ? most_aspects : 1); ++aspect) {
        one.focus = {bidder, aspect};
        if (!measure(setup, law, one, allowance, answers).breaks()) {
          continue;
        }
        Counterexample other = counterexample_of(setup, law, one, answers);
        std::optional<Excuse> own = (*setup.excuser)(setup, other);
        if (!own) {
          return {Verdict::violation, std::move(other)};
        }
        if (own->option == excuse->option && own->allowed > excuse->allowed) {
          found = std::move(other);
          excuse = std::move(own);
        }
      }
    }
  }
  return {.verdict = Verdict::pass, .set_aside = SetAside{std::move(found), *std::move(excuse)}};
}

}  // namespace

std::vector<Answers> ask_repeatedly(const Setup& setup, const Law& law, const Witness& witness,
                                    std::size_t count, Draw& draw, Seeds seeds) {
  std::deque<Question> redrawn;
  const auto ask_of = [&](const Question& question, std::span<const std::size_t> names,
                          std::uint32_t seed) {
    if (seeds == Seeds::same || !question.seed) {
      return Ask{&question};
    }
    if (!question.run) {
      return Ask{&question, seed};
    }
    setup.market.redraw(redrawn.emplace_back(question), names, seed);
    return Ask{&redrawn.back(), seed};
  };
  const std::vector<std::size_t> own_names = Offers{0, bidder_count(witness.truth)}.places();
  std::vector<Ask> asks;
  std::vector<bool> lie_first;
  for (std::size_t time = 0; time < count; ++time) {
    const std::uint32_t seed = draw.seed();
    asks.push_back(ask_of(witness.truth, own_names, seed));
    if (witness.lie) {
      asks.push_back(ask_of(*witness.lie, witness.names, seed));
      lie_first.push_back(draw.coin());
      if (lie_first.back()) {
        std::swap(asks.back(), asks[asks.size() - 2]);
      }
    }
  }
  std::vector<Answer> given = setup.subject.answer_all(asks);
  std::vector<Answer> others;
  if (law.asks_against && setup.against != nullptr) {
    others = setup.against->answer_all(asks);
  }
  std::vector<Answers> all;
  for (std::size_t time = 0; time < count; ++time) {
    if (witness.lie) {
      const std::size_t late = lie_first[time] ? 1 : 0;
      all.push_back({std::move(given[2 * time + late]), std::move(given[2 * time + 1 - late])});
    } else {
      all.push_back({std::move(given[time]),
                     others.empty() ? std::nullopt : std::optional(std::move(others[time]))});
    }
  }
  return all;
}

Measure measure(const Setup& setup, const Law& law, const Witness& witness,
                const Allowance& allowance, const Answers& answers) {
  if (answers.lapse() != nullptr) {
    return {};
  }
  return law.measure(
      {setup, witness, allowance, answers.answer, answers.other ? &*answers.other : nullptr});
}

void note_if_losing(const Setup& setup, const Law& law, const Witness& witness,
                    const Answer& answer) {
  std::optional<Counterexample>& kept = setup.behaviour.losing_answer;
  if (!kept && law.judged == Judged::on_means && law.is_lie == nullptr && !law.asks_against &&
      !witness.truth.run && !setup.subject.traits().deterministic) {
    kept = judge(setup, law, witness, {answer}).counterexample;
  }
}

Counterexample counterexample_of(const Setup& setup, const Law& law, const Witness& witness,
                                 Answers answers) {
  const Allowance allowance = setup.allowance(witness.truth);
  const Measure measured = measure(setup, law, witness, allowance, answers);
  Counterexample found{.law = std::string(law.name), .market = &setup.market};
  found.witness = witness;
  found.witness.focus = measured.focus;
  found.compares_programs = law.asks_against && setup.against != nullptr;
  found.is_impossible =
      is_impossible(setup.market, witness.truth, answers.answer, allowance) ||
      (witness.lie && is_impossible(setup.market, *witness.lie, *answers.other, allowance));
  found.subject = setup.subject.traits().name;
  found.amount = measured.amount;
  found.scale = measured.scale;
  found.explanation = measured.explain ? measured.explain() : std::string(law.statement);
  found.answer = std::move(answers.answer);
  found.other_answer = std::move(answers.other);
  return found;
}

Ruling judge(const Setup& setup, const Law& law, const Witness& witness, Answers answers) {
  const Allowance allowance = setup.allowance(witness.truth);
  if (const Lapse* lapse = answers.lapse()) {
    return {.doubt = {Doubt::Kind::not_asked_again, lapse->what.cause}};
  }
  const auto is_forbidden = [&](const Question& question, const Answer& answer) {
    return answer.refusal && !law.judges_refusal && !setup.market.may_decline(question, allowance);
  };
  if (is_forbidden(witness.truth, answers.answer)) {
    return {.doubt = {Doubt::Kind::declined, explain_refusal(*answers.answer.refusal)}};
  }
  if (witness.lie && is_forbidden(*witness.lie, *answers.other)) {
    return {.doubt = {Doubt::Kind::declined, explain_refusal(*answers.other->refusal)}};
  }
  if (!measure(setup, law, witness, allowance, answers).breaks()) {
    return {Verdict::pass};
  }
  Counterexample found = counterexample_of(setup, law, witness, std::move(answers));
  return setup.excuser != nullptr ? unless_excused(setup, law, witness, std::move(found))
                                  : Ruling{Verdict::violation, std::move(found)};
}

Ruling judge(const Setup& setup, const Law& law, const Witness& witness) {
  Draw draw{rc::Random()};
  return judge(setup, law, witness,
               std::move(ask_repeatedly(setup, law, witness, 1, draw, Seeds::same).front()));
}

std::string fault_in(const Market& market, const Law& law, const Witness& witness) {
  if (const std::string fault = fault_in(market, witness.truth); !fault.empty()) {
    return "in the truth, " + fault;
  }
  if (witness.lie.has_value() != (law.is_lie != nullptr)) {
    return std::string(law.name) + (witness.lie ? " has no lie" : " needs a lie");
  }
  if (!witness.lie) {
    return {};
  }
  if (const std::string fault = fault_in(market, *witness.lie); !fault.empty()) {
    return "in the lie, " + fault;
  }
  const std::size_t bidders = bidder_count(witness.truth);
  std::vector<std::size_t> appearances(bidders + 1);
  for (const std::size_t bidder : witness.names) {
    ++appearances[std::min(bidder, bidders)];
  }
  bool matches =
      witness.names.size() == bidder_count(*witness.lie) && appearances.back() == 0 &&
      std::ranges::adjacent_find(witness.liars, std::greater_equal<>()) == witness.liars.end() &&
      (witness.liars.empty() || witness.liars.back() < bidders);
  for (std::size_t bidder = 0; bidder < bidders; ++bidder) {
    matches =
        matches && (appearances[bidder] == 1 || (appearances[bidder] > 1 && witness.lies(bidder)));
  }
  if (!matches || *witness.lie != consistent_lie(witness)) {
    return "the lie must differ from the truth only in the liars' offers";
  }
  return law.is_lie(market, witness)
             ? ""
             : "this is not the kind of lie that " + std::string(law.name) + " is about";
}

bool differ(const Answer& a, const Answer& b, const Allowance& allowance) {
  if (a.lapse || b.lapse || (a.allocation == b.allocation && a.payments == b.payments)) {
    return false;
  }
  for (std::size_t offer = 0; offer < a.allocation.size(); ++offer) {
    const Rational stretch = allowance.stretch(a.allocation[offer]);
    if (abs(a.allocation[offer] - b.allocation[offer]) > allowance.share * stretch ||
        abs(a.payments[offer] - b.payments[offer]) > allowance.money * stretch) {
      return true;
    }
  }
  return false;
}

void require_fields(const Plan& plan, const Lapse& lapse) {
  if (!lapse.missing_field.empty() && plan.auctions.empty()) {
    throw SubjectFailure("the subject needs the field " + excerpt(lapse.missing_field) +
                             ", which no request of this market has; give auctions of your own "
                             "that have it, with --auctions",
                         lapse.what.request, lapse.what.error_output);
  }
}

std::string explain_refusal(std::string_view refusal) {
  return "the subject declined a job that can be covered" +
         (refusal.empty() ? "" : ", saying " + excerpt(refusal));
}

Measure focused(const Answered& seen, int aspects,
                const std::function<Measure(std::size_t bidder, int aspect)>& at) {
  const auto measure_at = [&](std::size_t bidder, int aspect) {
    Measure measured = at(bidder, aspect);
    measured.focus = {bidder, aspect};
    return measured;
  };
  if (const std::optional<Focus>& focus = seen.witness.focus) {
    return measure_at(focus->bidder.value_or(0), focus->aspect % aspects);
  }
  for (std::size_t bidder = 0; bidder < bidder_count(seen.witness.truth); ++bidder) {
    for (int aspect = 0; aspect < aspects; ++aspect) {
      if (Measure measured = measure_at(bidder, aspect); measured.breaks()) {
        return measured;
      }
    }
  }
  return {};
}

Measure first_in_run(JobByJob found) {
  if (found.breach.breaks()) {
    found.breach.explain = [text = "in job " + std::to_string(found.breach_job) + ", " +
                                   found.breach.explain()] { return text; };
  }
  return std::move(found.breach);
}

}  // namespace tducb::checker
