#include "outcomes/outcome_laws.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

/// Records are a subject that has answered one question.
class Records final : public Subject {
 public:
  explicit Records(const Answer& outcome) : Subject({"records"}), outcome_(outcome) {}

  Answer answer(const Question& /*question*/) override { return outcome_; }

 private:
  const Answer& outcome_;
};

class OutcomeJudge {
 public:
  OutcomeJudge(const Market& market, const RecordedAuction& auction, const Leeway& leeway)
      : market_(market),
        question_(auction.question),
        outcome_(auction.outcome),
        leeway_(leeway),
        records_(outcome_),
        witness_{question_},
        allowance_(Tolerance{}, 0, question_) {
    const RecordTolerance& tolerance = leeway.tolerance();
    // An ad's share is judged alone. With two sides, a share that was rounded to nothing counts
    // too.
    const std::size_t summed =
        market.about().capacities == Capacities::derived
            ? 1
            : count_not_zero(outcome_.allocation) + (question_.sides.empty() ? 0 : 1);
    allowance_.overflow = leeway.shares(1) + tolerance.capacity;
    allowance_.share = leeway.shares(summed);
  }

  void judge(const Law& law) {
    if (law.name == "ir") {
      judge_each_bidder(law);
    } else if (law.name == "limits") {
      judge_limits(law);
    } else {
      allowance_.money = law.name == "budget"
                             ? leeway_.payments(rows_in_play(outcome_, {0, question_.bids.size()}),
                                                leeway_.traded(), sum_of_sizes(outcome_.payments))
                             : leeway_of_welfare();
      note_excess(law, measure(law));
    }
  }

  std::vector<OutcomeFinding> findings() && { return std::move(findings_); }

 private:
  Measure measure(const Law& law) {
    static const Plan plan;
    const Setup setup{market_, plan, records_, clock_, behaviour_};
    return law.measure({setup, witness_, allowance_, outcome_});
  }

  /// What rounding can do to the worth of these offers' shares, at their bids.
  [[nodiscard]] Rational leeway_of_worth(Offers offers, const Rational& for_each_share) const {
    Rational total;
    for (std::size_t offer = offers.first; offer < offers.end(); ++offer) {
      if (!outcome_.allocation[offer].is_zero() || !outcome_.payments[offer].is_zero()) {
        total +=
            for_each_share * abs(question_.bids[offer]) + leeway_.bids(outcome_.allocation[offer]);
      }
    }
    return total;
  }

  /// Rounding moves both the recorded welfare and the best.
  [[nodiscard]] Rational leeway_of_welfare() const {
    const RecordTolerance& tolerance = leeway_.tolerance();
    Rational noise = leeway_.payments(0, 0, sum_of_sizes(outcome_.payments));
    for (std::size_t offer = 0; offer < question_.bids.size(); ++offer) {
      // A share of nothing, or of the whole capacity, has no noise, however large its bid is.
      if (const Rational& share = outcome_.allocation[offer];
          !share.is_zero() && share != question_.capacities[offer]) {
        noise += leeway_.shares(0) * abs(question_.bids[offer]);
      }
    }
    return noise + 2 * leeway_of_worth({0, question_.bids.size()},
                                       tolerance.share.value_or(0) + tolerance.capacity);
  }

  void judge_each_bidder(const Law& law) {
    for (std::size_t bidder = 0; bidder < bidder_count(question_); ++bidder) {
      const Offers own = offers_of(question_, bidder);
      const std::size_t rows = rows_in_play(outcome_, own);
      if (rows == 0) {
        continue;
      }
      witness_.focus = Focus{bidder};
      allowance_.loss = leeway_.payments(rows, sum(own.in(outcome_.allocation)),
                                         sum_of_sizes(own.in(outcome_.payments))) +
                        leeway_of_worth(own, leeway_.tolerance().share.value_or(0));
      if (!measure(law).breaks()) {
        continue;
      }
      const Position position = position_in(market_, question_, bidder, outcome_);
      const auto [paid, worth] = apart(position.payment, position.worth);
      std::string message = bidder_name(market_, question_, bidder);
      const bool buys = market_.side(question_, own.first) == Side::buy;
      message.append(buys ? " paid " : " was paid ").append(paid);
      message.append(buys ? " for what is worth " : " for what costs ").append(worth);
      findings_.push_back({law.name, "payment", row_of_payment(outcome_, own), position.payment,
                           position.worth, message + " at its bid"});
    }
    witness_.focus.reset();
  }

  /// The law names one share at fault. A report needs them all, and the market's own limit too.
  void judge_limits(const Law& law) {
    if (!measure(law).breaks()) {
      return;
    }
    for (std::size_t offer = 0; offer < question_.bids.size(); ++offer) {
      const Rational& share = outcome_.allocation[offer];
      const Rational nearest = std::clamp(share, Rational(0), question_.capacities[offer]);
      if (abs(share - nearest) > allowance_.overflow) {
        const auto [given, most] = apart(share, nearest);
        findings_.push_back({law.name, "allocation", offer, share, nearest,
                             bidder_name(market_, question_, owner_of(question_, offer)) +
                                 " was given " + given +
                                 (share < 0 ? ", below zero" : ", above its capacity of " + most)});
      }
    }
    note_excess(law, market_.beyond_limit(question_, outcome_, allowance_));
  }

  void note_excess(const Law& law, const Measure& measured) {
    if (measured.breaks()) {
      findings_.push_back(
          {law.name, "excess", std::nullopt, measured.amount, 0, measured.explain()});
    }
  }

  const Market& market_;
  const Question& question_;
  const Answer& outcome_;
  const Leeway& leeway_;
  Records records_;
  Clock clock_;
  Behaviour behaviour_;
  Witness witness_;
  Allowance allowance_;
  std::vector<OutcomeFinding> findings_;
};

}  // namespace

std::string why_records_cannot_show(const Law& law, const Market& market) {
  if (law.is_lie != nullptr || law.spans_jobs || law.asks_against) {
    return "is not about one outcome, so records cannot show it; tducb verify checks it on a "
           "program";
  }
  return law.unfit != nullptr ? law.unfit(market, Plan{}) : "";
}

std::vector<const Law*> usual_outcome_laws(const Market& market) {
  std::vector<const Law*> laws;
  for (const Law& law : all_laws()) {
    if (std::ranges::count(market.about().laws, law.name) > 0 &&
        why_records_cannot_show(law, market).empty()) {
      laws.push_back(&law);
    }
  }
  return laws;
}

std::vector<OutcomeFinding> judge_outcome(const Market& market, std::span<const Law* const> laws,
                                          const RecordedAuction& auction, const Leeway& leeway) {
  OutcomeJudge judge(market, auction, leeway);
  for (const Law* law : laws) {
    judge.judge(*law);
  }
  return std::move(judge).findings();
}

}  // namespace tducb::checker
