// The lie of one price: one offer's price moves over its range, and all else stays.
#pragma once

#include <map>
#include <set>

#include "basics/numbers.hpp"
#include "search/interfaces/law.hpp"

namespace tducb::checker {

using properties::Probe;

inline bool have_one_outcome(const Probe& a, const Probe& b) {
  return is_same(a.share, b.share) && is_same(a.payment, b.payment);
}

/// Each probe is put as a seller's, so that the laws need know only one side: a buyer's prices and
/// payments are negated. Where the bidder has other offers, the share is the part that is valued at
/// this offer's price, and the payment is net of the rest. So at a true cost c, the utility of any
/// probe is its payment - c * its share.
struct Sweep {
  const Question& truth;
  std::size_t offer;
  Side side;
  std::vector<Probe> probes;       ///< By rising bid.
  std::vector<Rational> declined;  ///< Prices at which the subject declined, as it may not.
  bool is_evidence = false;        ///< Whether its checks count. It may be seen again, finer.

  /// As it was sent.
  [[nodiscard]] Rational price(const Probe& probe) const {
    return side == Side::sell ? probe.bid : -probe.bid;
  }
  /// At the true price.
  [[nodiscard]] Rational utility(const Probe& probe) const;

  /// The truth, with the offer at this price.
  [[nodiscard]] Question at(const Rational& price) const;
  /// The witness that takes one probe's price for the truth, and another's for the lie.
  [[nodiscard]] Witness witness(const Probe& from, const Probe& to) const;
};

/// The least change of a price that the search makes, to get just beside another.
Rational price_step_of(const Question& question, Prices prices);

class Sweeper {
 public:
  /// With several `draws`, each probe is a mean, and all probes share their seeds.
  Sweeper(const Setup& setup, const Question& truth, const Allowance& allowance, std::size_t offer,
          std::uint64_t draws);

  /// Takes an answer that is there already.
  void know(const Rational& price, const Answer& answer);

  /// The ends of the range, and a little way to each side of the true price.
  void coarse(Draw& draw);

  /// Each rival's bid, just above and below it, the midpoints, and random prices. That is every
  /// outcome of a rule that goes by rank alone. Of any other subject nothing is assumed: wherever
  /// two neighbouring probes differ, the step between them is searched for.
  void fine(Draw& draw, std::size_t budget);

  /// Narrows down the price that earns most at the true one.
  void best_lie(Draw& draw, std::size_t budget);

  /// How many probes fine() may take: the more offers there are, the fewer.
  [[nodiscard]] std::size_t usual_budget() const;

  [[nodiscard]] Sweep result() const;
  /// Whether the share changed, by more than chance explains.
  [[nodiscard]] bool has_moved() const;
  /// The prices where the outcome steps, that are short decimals and nobody's bid.
  [[nodiscard]] std::vector<Rational> thresholds() const;
  /// The prices that got no answer.
  [[nodiscard]] const std::map<Rational, std::shared_ptr<const Lapse>>& lapses() const {
    return lapses_;
  }
  [[nodiscard]] std::uint64_t queries() const { return queries_; }
  [[nodiscard]] std::uint64_t draws() const { return draws_; }
  /// Of one draw's utility, in stakes squared.
  [[nodiscard]] double variance() const { return variance_ / static_cast<double>(answers_.size()); }

 private:
  struct Gap {
    Rational promise;
    const Probe* low;
    const Probe* high;
  };

  void want(const Rational& near);
  void want_beside(const Rational& price);
  void want_around_rivals(Draw& draw, std::size_t most);
  void want_random(Draw& draw, std::size_t count);
  void want_round(Draw& draw);
  void want_step(const Gap& gap);
  [[nodiscard]] std::vector<Gap> gaps(
      const std::function<Rational(const Probe&, const Probe&)>& promise) const;
  [[nodiscard]] const std::vector<Rational>& rivals();
  void ask(Draw& draw);
  void ask_means(std::span<const Rational> prices, Draw& draw);
  [[nodiscard]] std::optional<Probe> probe_of(const Rational& price, Answer own);

  const Setup& setup_;
  const Question& truth_;
  const Allowance& allowance_;
  std::size_t offer_;
  Offers own_;
  Side side_;
  Range<Rational> range_;  // Its bidder's other offers bound it, since they stay in order.
  Rational price_step_;
  std::uint64_t draws_;
  std::vector<std::uint32_t> seeds_;
  std::vector<Rational> rivals_;
  std::set<Rational> wanted_;
  std::map<Rational, std::optional<Probe>> answers_;  // In the prices as they were sent.
  std::map<Rational, std::shared_ptr<const Lapse>> lapses_;
  std::uint64_t queries_ = 0;
  double variance_ = 0;
  double share_noise_ = 0;
};

}  // namespace tducb::checker
