// Going on after a subject has failed. A crash costs a restart and a hang costs the whole timeout,
// so requests that are like those which have always failed are soon no longer sent.
#pragma once

#include <map>

#include "search/interfaces/market.hpp"

namespace tducb::checker {

/// Stands in for a subject, and gives an answer or a lapse for every request.
class Shield final : public Subject {
 public:
  /// Both must outlive it.
  Shield(Subject& subject, const Market& market);

  Answer answer(const Question& question) override;
  std::vector<Answer> answer_all(std::span<const Ask> asks) override;
  std::vector<Answer> probe(const Question& question, std::size_t offer,
                            std::span<const Rational> bids) override;

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return subject_.expected(question);
  }
  [[nodiscard]] bool can_restart(double seconds) const override {
    return subject_.can_restart(seconds);
  }
  void restart() override { subject_.restart(); }
  void resume() override { subject_.resume(); }
  void hurry(double part) override { subject_.hurry(part); }
  [[nodiscard]] bool learns_from(std::uint64_t job) const override {
    return subject_.learns_from(job);
  }

  /// Requests of one case are much alike, so their failures count as one.
  void begin_case() { ++case_; }

  enum class Crashes {
    limited,
    borne,  ///< Without end, from a subject that answers at all.
  };

  /// The last dear lapse, if there have been so many that going on is a waste of time.
  [[nodiscard]] std::shared_ptr<const Lapse> reason_to_give_up(Crashes crashes) const;

  [[nodiscard]] std::uint64_t crashes() const { return crashes_; }
  [[nodiscard]] bool has_hung() const { return hangs_ > 0; }

 private:
  /// A bit for each awkward thing about a request, such as a lone bidder or a price of zero.
  using Marks = std::uint64_t;

  /// The failures of requests that had these marks, none of which was ever answered.
  struct Blame {
    std::shared_ptr<const Lapse> lapse;
    std::uint64_t failures = 0;
    std::uint64_t spared_cases = 0;
    std::uint64_t last_case = 0;
  };

  /// The requests of one call. Each is made only when it is needed.
  struct Requests {
    std::size_t count;
    std::function<Question(std::size_t)> at;
    std::function<std::size_t(std::size_t)> width;  ///< Of its answer.
    /// Sends so many, from the first.
    std::function<std::vector<Answer>(std::size_t first, std::size_t count)> send;
  };

  std::vector<Answer> serve(const Requests& requests);
  [[nodiscard]] Marks marks_of(const Question& question) const;
  std::shared_ptr<const Lapse> foreseen(const Question& question);
  void learn(const Question& question, const Answer& answer);

  Subject& subject_;
  const Market& market_;
  std::uint64_t case_ = 1;
  bool has_answered_ = false;
  std::uint64_t crashes_ = 0;
  std::uint64_t hangs_ = 0;
  std::size_t widest_answer_ = 0;
  std::uint64_t dear_in_a_row_ = 0;
  std::shared_ptr<const Lapse> last_dear_;
  std::shared_ptr<const Lapse> crowd_hang_;
  Marks answered_ = 0;  // Since the first dear lapse.
  std::map<Marks, Blame> blame_;
};

/// A subject and the other program, each behind a shield unless it is known never to fail.
class Shielded {
 public:
  Shielded(Subject& checked, Subject* other, const Market& market)
      : subject_(behind_shield(&checked, market)), against_(behind_shield(other, market)) {}

  [[nodiscard]] Subject& subject() const { return *subject_; }
  [[nodiscard]] Subject* against() const { return against_; }

  /// These are those of a Shield, for both.
  void begin_case() const;
  [[nodiscard]] std::shared_ptr<const Lapse> reason_to_give_up(const Plan& plan) const;
  [[nodiscard]] std::uint64_t crashes() const;
  [[nodiscard]] bool has_hung() const;

 private:
  Subject* behind_shield(Subject* bare, const Market& market);

  std::vector<std::unique_ptr<Shield>> shields_;
  Subject* subject_;
  Subject* against_;
};

}  // namespace tducb::checker
