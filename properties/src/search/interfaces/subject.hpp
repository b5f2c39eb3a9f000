// A subject is anything that answers questions. The search knows nothing else of it.
#pragma once

#include <memory>

#include "questions/question.hpp"
#include "search/interfaces/clock.hpp"
#include "tducb/properties/subject.hpp"

namespace tducb::checker {

namespace symbolic {
struct Path;
}  // namespace symbolic

using properties::Matching;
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

/// A question, with another seed if one is given.
struct Ask {
  const Question* question;
  std::optional<std::uint32_t> seed;
};

/// A failure on one request, after which others may still be answered.
class Lapsed : public SubjectFailure {
 public:
  explicit Lapsed(Lapse given)
      : SubjectFailure(given.what.cause, given.what.request, given.what.error_output),
        lapse(std::make_shared<const Lapse>(std::move(given))) {}

  std::shared_ptr<const Lapse> lapse;
};

/// Any call may throw SubjectFailure, or Stopped.
class Subject {
 public:
  explicit Subject(Traits traits) : traits_(std::move(traits)) {}
  virtual ~Subject() = default;

  [[nodiscard]] const Traits& traits() const { return traits_; }

  virtual Answer answer(const Question& question) = 0;

  /// In this order. Override it only to be quicker than asking one by one.
  virtual std::vector<Answer> answer_all(std::span<const Ask> asks);

  /// The answers as one offer's price takes each of `bids`, cut down to the offers of its bidder.
  /// Override it only to be quicker than asking one by one.
  virtual std::vector<Answer> probe(const Question& question, std::size_t offer,
                                    std::span<const Rational> bids);

  /// What it does on the path that these bids take. They may be any fractions. Throws
  /// symbolic::Undecided if it cannot be followed, as it does unless overridden.
  virtual symbolic::Path trace(const Question& question);

  /// What the answer should be, by an oracle that comes with the subject.
  [[nodiscard]] virtual std::optional<Answer> expected(const Question& /*question*/) const {
    return std::nullopt;
  }

  /// Whether it can be started afresh, in no longer than `seconds`. That it cannot may only show
  /// once it has been tried.
  [[nodiscard]] virtual bool can_restart(double /*seconds*/) const { return false; }
  /// What follows goes to a subject that has seen nothing yet.
  virtual void restart() {}
  /// Ends such a trial. A subject that has to be copied for it goes back to its original.
  virtual void resume() {}

  /// Whether it claims to learn from the tasks of this job of a run.
  [[nodiscard]] virtual bool learns_from(std::uint64_t /*job*/) const { return true; }

  /// The clock that can cut its answers short, or null.
  void watch(const Clock* clock) { clock_ = clock; }

  /// From now on a Lapsed is not thrown, but comes as an answer. A list of answers may then end
  /// early, with a lapse that is dear.
  void return_lapses() { returns_lapses_ = true; }

  /// Gives it only this part of its usual time for each answer, if it can be cut short at all.
  virtual void hurry(double /*part*/) {}

 protected:
  /// Throws it, unless lapses are returned.
  [[nodiscard]] Answer lapsed(const Lapsed& failure, std::size_t offers) const {
    if (!returns_lapses_) {
      throw Lapsed(*failure.lapse);
    }
    return unanswered(offers, failure.lapse);
  }
  void check_time() const {
    if (clock_ != nullptr) {
      clock_->check();
    }
  }

 private:
  Traits traits_;
  const Clock* clock_ = nullptr;
  bool returns_lapses_ = false;
};

/// Hurries a subject for as long as it exists.
class Hurry {
 public:
  Hurry(Subject& subject, double part) : subject_(subject) { subject.hurry(part); }
  Hurry(const Hurry&) = delete;
  Hurry& operator=(const Hurry&) = delete;
  ~Hurry() { subject_.hurry(1); }

 private:
  Subject& subject_;
};

/// The part of an answer that concerns these offers.
Answer part_of(Answer answer, Offers offers);

/// The start of what a subject wrote, in quotes, with only printable ASCII.
std::string excerpt(std::string_view text);

}  // namespace tducb::checker
