// Choosing options for a subject, one trouble at a time. Both a remedy and a fit are made here.
#pragma once

#include "remedies/trials.hpp"

namespace tducb::checker {

/// How plans are put to the subject. Each plan that these take may be incomplete.
struct Bench {
  /// Which of a plan's auctions to take. Null takes the first.
  using Choice = std::function<bool(const Question&)>;
  /// Throws reference::InvalidInput if the plan is not valid.
  std::function<Plan(const Plan&)> complete;
  /// A short search, which neither confirms nor shrinks what it finds.
  std::function<Report(const Plan&, std::uint64_t cases, const Choice& choice)> survey;
};

/// Whether the report shows a trouble that some option might mend. It asks nothing.
bool may_be_mended(const Report& report, const Plan& plan);

/// Whether the subject failed, skipped most requests, or gave an outcome that could not happen.
bool is_misshapen(const Report& report);

class Mender {
 public:
  /// The last two must outlive it.
  Mender(Plan plan, Given given, Trials& trials, const Bench& bench)
      : plan_(std::move(plan)), given_(std::move(given)), trials_(trials), bench_(bench) {}

  [[nodiscard]] Narrowings chosen() const;
  [[nodiscard]] Plan plan() const { return narrowed(plan_, chosen()); }

  /// Chooses what --fit starts from. That depends on no shard.
  void fit();

  /// Changes the options to suit a report on the present ones. False if nothing is left to try.
  bool mend(const Report& report);

  /// Whether the report has a lie that could really be told, and that rounding does not explain.
  [[nodiscard]] bool shows_a_lie(const Report& report);

 private:
  bool require(Narrowing narrowing);
  [[nodiscard]] std::vector<Plan> tamest_plans() const;
  void limit_bidders();
  bool reshape(const Standard& standard);
  bool widen_for_a_lie(const Narrowings& widest);
  bool mend_shape(const Report& report);
  Narrowings allowances(const Report& report);
  bool allow_rounding(Narrowings options);
  void allow_cents_beside(const Report& survey);

  Plan plan_;
  Given given_;
  Trials& trials_;
  const Bench& bench_;
  Standard standard_;
  std::optional<std::size_t> most_bidders_;
  bool has_timed_ = false;
  Narrowings shape_;  // The fewest that suit the subject, beside those that are required.
  Narrowings required_;
  std::optional<Narrowing> allowance_;
  std::set<std::vector<std::string>> tried_;
};

}  // namespace tducb::checker
