#include "search/judge.hpp"

#include "search/numbers.hpp"

namespace tducb::checker {

Allowance::Allowance(const Traits& traits, const Question& question)
    : quantity(quantity_scale(question)), stake(quantity * price_scale(question)) {
  const Tolerance& relative = traits.tolerance;
  static_cast<Tolerance&>(*this) = {relative.overflow * quantity, relative.share * quantity,
                                    relative.loss * stake, relative.money * stake,
                                    relative.gain * stake};
}

Ruling judge(const Setup& setup, const Law& law, const Witness& witness) {
  const Allowance allowance(setup.subject.traits(), witness.truth);
  const auto doubt_in = [&](const Answer& answer) {
    return Ruling{.doubt = setup.market.may_decline(witness.truth, allowance)
                               ? "the subject declined this job, which cannot be covered"
                               : explain_refusal(*answer.refusal)};
  };
  Answer answer = setup.subject.answer(witness.truth);
  if (answer.refusal && !law.judges_refusal) {
    return doubt_in(answer);
  }
  std::optional<Answer> other;
  if (witness.lie) {
    other = setup.subject.answer(*witness.lie);
    if (other->refusal) {
      return doubt_in(*other);
    }
  }
  const Measure measure =
      law.measure({setup, witness, allowance, answer, other ? &*other : nullptr});
  if (!measure.breaks()) {
    return {Verdict::pass};
  }
  Counterexample found{.law = std::string(law.name), .witness = witness};
  found.witness.focus = measure.focus;
  found.subject = setup.subject.traits().name;
  found.amount = measure.amount;
  found.explanation = measure.explain();
  found.answer = std::move(answer);
  found.other_answer = std::move(other);
  return {Verdict::violation, std::move(found)};
}

bool is_allowed(const Setup& setup, const Law& law, const Witness& witness) {
  const auto fits = [&](const Question& question) {
    return setup.market.allows(setup.plan, question) &&
           fitted(question, setup.subject.traits().numbers) == question;
  };
  return fits(witness.truth) &&
         (!witness.lie || (fits(*witness.lie) && law.is_lie(setup.market, witness)));
}

std::string explain_refusal(std::string_view refusal) {
  return "the subject declined a job that can be covered" +
         (refusal.empty() ? "" : ", saying " + excerpt(refusal));
}

}  // namespace tducb::checker
