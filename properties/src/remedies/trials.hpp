// Choosing narrowings by quick looks at a subject: a few hundred answers, where a search takes
// 200,000.
#pragma once

#include "remedies/excuses.hpp"
#include "search/asking/shield.hpp"

namespace tducb::checker {

/// It only ever learns more: each trouble that it meets rules out some narrowings for good.
/// Any call may throw Stopped, or SubjectFailure.
class Trials {
 public:
  /// `bare` has the user's plan, complete, and `asked` is that as it was given. All must outlive
  /// it.
  Trials(const Setup& bare, const Plan& asked, const Given& given, const Planner& planner);

  /// Every later choice has this one, unless its option was given.
  void require(Narrowing narrowing);

  /// Times the subject. Until then, no choice sets a limit on the bidders.
  void time();

  /// Takes note of what went wrong in a search. False if no other choice could mend that.
  bool learn(const Report& report);

  /// The fewest narrowings that explain each outcome beyond the limits, and under which most
  /// requests are answered. If there are none, those that come nearest.
  Narrowings choose();

  /// The fewest that nothing has ruled out so far, with a narrowing for `assumed` if there can be.
  /// It asks nothing.
  [[nodiscard]] Narrowings likeliest(Symptom assumed = Symptom::none) const;

  [[nodiscard]] std::uint64_t slowness() const { return slowness_; }
  /// Auctions on which a law seemed to break, and that no narrowing explains.
  [[nodiscard]] const std::vector<Question>& suspects() const { return suspects_; }
  /// Whether the program of --against keeps within the limits of auctions of any shape.
  bool other_reads_quantities();

 private:
  using Words = std::vector<std::string>;

  [[nodiscard]] std::vector<Narrowings> choices() const;
  [[nodiscard]] Narrowings with_required(Narrowings set) const;
  [[nodiscard]] std::array<Plan, 2> simplest_plans() const;
  [[nodiscard]] bool is_ruled_out(const Narrowings& set, const Plan& plan) const;
  std::optional<Narrowings> best_set();
  std::optional<double> part_unanswered(const Plan& plan, bool minds_limits);
  bool note_impossible(const Question& question, const Answer& answer);
  bool serves_crowds_whatever_the_supply();
  bool overlooks_the_radius();

  const Setup& bare_;
  const Plan& asked_;
  Given taken_;  // The options that were given, or are required.
  const Planner& planner_;
  Shield subject_;
  Setup setup_;
  Narrowings required_;
  Signs signs_;
  bool is_timed_ = false;
  bool has_seen_limits_ = false;
  std::uint64_t slowness_ = 1;
  double most_unanswered_ = 0.4;
  std::uint64_t plans_tried_ = 0;
  std::vector<Question> failures_;
  std::vector<std::set<Words>>
      explanations_;  // For each outcome beyond the limits, the sets that explain it.
  std::vector<Question> suspects_;
};

}  // namespace tducb::checker
