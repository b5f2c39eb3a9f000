#include "search/interfaces/subject.hpp"

#include "symbols/path.hpp"

namespace tducb::checker {

std::vector<Answer> Subject::answer_all(std::span<const Ask> asks) {
  std::vector<Answer> answers;
  for (const Ask& ask : asks) {
    if (ask.seed) {
      Question reseeded = *ask.question;
      reseeded.seed = ask.seed;
      answers.push_back(answer(reseeded));
    } else {
      answers.push_back(answer(*ask.question));
    }
  }
  return answers;
}

std::vector<Answer> Subject::probe(const Question& question, std::size_t offer,
                                   std::span<const Rational> bids) {
  const Offers own = offers_of(question, owner_of(question, offer));
  Question varied = question;
  std::vector<Answer> answers;
  for (const Rational& bid : bids) {
    varied.bids.at(offer) = bid;
    answers.push_back(part_of(answer(varied), own));
  }
  return answers;
}

symbolic::Path Subject::trace(const Question& /*question*/) {
  throw symbolic::Undecided(
      "this subject cannot be run on symbols. The exact engine can, and so can a Python function, "
      "or a C++ template that is given to provable()");
}

Answer part_of(Answer answer, Offers offers) {
  for (std::vector<Rational>* column : {&answer.allocation, &answer.payments}) {
    const auto first = std::make_move_iterator(column->begin() + std::ptrdiff_t(offers.first));
    *column = std::vector(first, first + std::ptrdiff_t(offers.count));
  }
  return answer;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t shown = 200;
  std::string quoted = "'";
  for (const char letter : text.substr(0, shown)) {
    quoted += letter >= ' ' && letter <= '~' ? letter : '?';
  }
  return quoted + (text.size() > shown ? "...'" : "'");
}

}  // namespace tducb::checker

namespace tducb::properties {

SubjectFailure::SubjectFailure(const std::string& cause, std::string request,
                               std::string error_output)
    : std::runtime_error(cause),
      request_(std::move(request)),
      error_output_(std::move(error_output)) {}

Tolerance uniform_tolerance(const Rational& bound) { return {bound, bound, bound, bound, bound}; }

Rational default_tolerance() { return reference::fraction(1, 1'000'000'000); }

}  // namespace tducb::properties
