// One witness against one law: ask, and measure.
#pragma once

#include "search/interfaces/law.hpp"
#include "search/interfaces/report.hpp"

namespace tducb::checker {

/// What one asking of a witness brought.
struct Answers {
  Answer answer;
  std::optional<Answer> other;

  /// Null if both were answered.
  [[nodiscard]] const Lapse* lapse() const {
    return answer.lapse || !other ? answer.lapse.get() : other->lapse.get();
  }
};

enum class Seeds {
  same,   ///< The witness is asked as it stands.
  fresh,  ///< Each time has a seed and a world of its own, which the truth and the lie share.
};

/// Asks `count` times. The truth and the lie come in random order, so that no pattern in the
/// subject lines up with them.
std::vector<Answers> ask_repeatedly(const Setup& setup, const Law& law, const Witness& witness,
                                    std::size_t count, Draw& draw, Seeds seeds);

/// Nothing is measured if there was a lapse.
Measure measure(const Setup& setup, const Law& law, const Witness& witness,
                const Allowance& allowance, const Answers& answers);

/// Keeps the answer in the subject's behaviour, if it is the first to break `ir`.
void note_if_losing(const Setup& setup, const Law& law, const Witness& witness,
                    const Answer& answer);

/// Inconclusive if the subject lapsed, or declined as it may not, where the law needed an answer.
/// A breach that the setup excuses is a pass, and comes back as set aside.
Ruling judge(const Setup& setup, const Law& law, const Witness& witness, Answers answers);

/// Asks once.
Ruling judge(const Setup& setup, const Law& law, const Witness& witness);

/// The counterexample that these answers make, whether or not they break the law.
Counterexample counterexample_of(const Setup& setup, const Law& law, const Witness& witness,
                                 Answers answers);

/// Why the witness is not one of this law in this market; empty if it is.
std::string fault_in(const Market& market, const Law& law, const Witness& witness);

/// Whether two answers to one question differ by more than the tolerance. A lapse differs from
/// nothing.
bool differ(const Answer& a, const Answer& b, const Allowance& allowance);

/// Throws SubjectFailure if the subject needs a field that no auction of the plan can have.
void require_fields(const Plan& plan, const Lapse& lapse);

std::string explain_refusal(std::string_view refusal);

/// For writing a law. The first breach of a run, whose explanation then names its job.
Measure first_in_run(JobByJob found);

/// For writing a law. The measure at the witness's focus. Without one, the first that breaks the
/// law, among each bidder's `aspects`.
Measure focused(const Answered& seen, int aspects,
                const std::function<Measure(std::size_t bidder, int aspect)>& at);

}  // namespace tducb::checker
