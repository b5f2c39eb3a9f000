#include "outcomes/differences.hpp"

#include <algorithm>

#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using properties::detail::nearest_double;

class Comparer {
 public:
  Comparer(const Market& market, const RecordedAuction& auction, const Answer& due,
           const Leeway& leeway)
      : market_(market),
        question_(auction.question),
        recorded_(auction.outcome),
        due_(due),
        leeway_(leeway) {
    found_.residuals.resize(question_.bids.size());
  }

  Differences compare() && {
    for (std::size_t bidder = 0; bidder < bidder_count(question_); ++bidder) {
      const Offers own = offers_of(question_, bidder);
      if (!std::ranges::equal(own.in(recorded_.allocation), own.in(due_.allocation)) ||
          !std::ranges::equal(own.in(recorded_.payments), own.in(due_.payments))) {
        const std::size_t before = found_.findings.size();
        compare_shares(own);
        compare_payments(own, found_.findings.size() == before);
      }
    }
    return std::move(found_);
  }

 private:
  /// How the sum of some payments compares.
  struct Gap {
    Rational recorded;
    Rational due;
    Rational price;      // Of one unit.
    Rational by_shares;  // What the rounding of the shares explains.
    bool is_allowed = false;
  };

  void note(std::string_view field, std::size_t offer, const Rational& recorded,
            const Rational& due) {
    const auto [here, there] = apart(recorded, due);
    const char* deed = field != "payment"                            ? " was given "
                       : market_.side(question_, offer) == Side::buy ? " paid "
                                                                     : " was paid ";
    found_.findings.push_back({"agreement", field, offer, recorded, due,
                               bidder_name(market_, question_, owner_of(question_, offer)) + deed +
                                   here + ", where the program " +
                                   (due_.refusal ? "declines the auction" : "gives " + there)});
  }

  /// One bidder's steps at one price are as good as one offer.
  void compare_shares(Offers own) {
    const bool has_steps = market_.about().capacities == Capacities::chosen;
    for (Offers run{own.first, 0}; run.end() < own.end();) {
      run = {run.end(), 1};
      while (has_steps && run.end() < own.end() &&
             question_.bids[run.end()] == question_.bids[run.first]) {
        ++run.count;
      }
      const Rational recorded = sum(run.in(recorded_.allocation));
      const Rational due = sum(run.in(due_.allocation));
      if (abs(recorded - due) > leeway_.shares(run.count)) {
        note("allocation", run.first, recorded, due);
      }
    }
  }

  [[nodiscard]] Gap gap_in(Offers offers, bool has_right_shares) const {
    Gap gap{sum(offers.in(recorded_.payments)), sum(offers.in(due_.payments))};
    const Rational held = sum(offers.in(due_.allocation));
    gap.price = held > leeway_.shares(0) ? abs(gap.due / held) : 0;
    // The payment may come from the true share, or from the rounded one.
    if (has_right_shares) {
      gap.by_shares = gap.price * abs(sum(offers.in(recorded_.allocation)) - held);
    }
    const std::size_t rows = std::max<std::size_t>(rows_in_play(recorded_, offers), 1);
    gap.is_allowed = abs(gap.recorded - gap.due) <=
                     leeway_.payments(rows, held, gap.due) + leeway_.bids(held) + gap.by_shares;
    return gap;
  }

  void keep_residual(std::size_t offer, const Gap& gap) {
    // Noise in one payment can come from the sum of them all.
    if (!noise_) {
      noise_ = properties::floating_point_noise() *
               (sum_of_sizes(due_.payments) + worth_of(question_, due_));
    }
    if (abs(gap.recorded - gap.due) > std::min(*noise_, leeway_.noise_in(gap.due))) {
      found_.residuals[offer] = {nearest_double(gap.recorded - gap.due), nearest_double(gap.price),
                                 nearest_double(gap.by_shares)};
    }
  }

  void compare_payments(Offers own, bool has_right_shares) {
    const Gap whole = gap_in(own, has_right_shares);
    if (!whole.is_allowed) {
      note("payment", row_at_fault(own), whole.recorded, whole.due);
      return;
    }
    // Each row was rounded by itself, so where the rows match, each has its own residual.
    std::vector<Gap> rows;
    for (std::size_t offer = own.first; offer < own.end() && own.count > 1; ++offer) {
      rows.push_back(gap_in({offer, 1}, has_right_shares));
    }
    if (rows.empty() || !std::ranges::all_of(rows, &Gap::is_allowed)) {
      keep_residual(row_of_payment(recorded_, own), whole);
      return;
    }
    for (std::size_t step = 0; step < own.count; ++step) {
      keep_residual(own.first + step, rows[step]);
    }
  }

  /// The one row that differs, if there is just one.
  [[nodiscard]] std::size_t row_at_fault(Offers own) const {
    std::vector<std::size_t> rows = own.places();
    std::erase_if(rows, [&](std::size_t offer) { return gap_in({offer, 1}, true).is_allowed; });
    return rows.size() == 1 ? rows.front() : row_of_payment(recorded_, own);
  }

  const Market& market_;
  const Question& question_;
  const Answer& recorded_;
  const Answer& due_;
  const Leeway& leeway_;
  std::optional<Rational> noise_;
  Differences found_;
};

}  // namespace

Differences differences(const Market& market, const RecordedAuction& auction, const Answer& due,
                        const Leeway& leeway) {
  return Comparer(market, auction, due, leeway).compare();
}

}  // namespace tducb::checker
