// A subject is anything that answers questions. The search knows nothing else of it.
#pragma once

#include <memory>

#include "search/question.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::checker {

using properties::Matching;
using properties::Numbers;
using properties::SubjectFailure;
using properties::Tolerance;

struct Traits {
  std::string name;
  Numbers numbers = Numbers::rationals;
  Tolerance tolerance;  ///< Relative: see Allowance.
  Matching matching = Matching::utilities;
  bool deterministic = false;    ///< It is known never to vary, so nothing is asked twice.
  bool steps_at_rivals = false;  ///< A bidder's outcome changes only where it passes a rival's bid.
  bool any_scale = false;        ///< It promises to handle numbers from 2^-100 to 2^100.
};

/// Any call may throw SubjectFailure.
class Subject {
 public:
  explicit Subject(Traits traits) : traits_(std::move(traits)) {}
  virtual ~Subject() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }

  virtual Answer answer(const Question& question) = 0;

  /// The answers as one offer's price takes each of `bids`, cut down to the offers of its bidder.
  /// Override it only to be quicker than asking one by one.
  virtual std::vector<Answer> probe(const Question& question, std::size_t offer,
                                    std::span<const Rational> bids);

  /// What the answer should be, by an oracle that comes with the subject.
  [[nodiscard]] virtual std::optional<Answer> expected(const Question& /*question*/) const {
    return std::nullopt;
  }

  /// The same subject as the interface of release 1.0 has it, if it came that way.
  virtual properties::Subject* released() { return nullptr; }

 private:
  Traits traits_;
};

/// The part of an answer that concerns these offers.
Answer part_of(Answer answer, Offers offers);

/// The start of what a subject wrote, in quotes, with only printable ASCII.
std::string excerpt(std::string_view text);

}  // namespace tducb::checker
