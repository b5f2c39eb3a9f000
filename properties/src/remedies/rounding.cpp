// Rounding is small beside the money of the bidders concerned, and beside the range of bids. No
// ceiling or supply, however large, ever makes a breach look small.
#include "remedies/rounding.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;

/// A few roundings to 32 bits stay within one part in so many.
constexpr int float_part = 1'000'000;
constexpr std::uint64_t sampled_auctions = 60;
/// It takes so many different prices to show a step. A posted price is round without any rounding.
constexpr std::size_t prices_to_show_a_step = 5;
/// An error that is a larger part of the range of bids than one in so many would leave nothing to
/// check: a step, a 32-bit float's last place, and a solver's error where the user chose the range.
constexpr int steps_in_a_range = 5;
constexpr int floats_in_a_range = 50;
constexpr int solver_errors_in_a_range = 500;

bool is_single(const Rational& value) {
  const double near = reference::to_double(value);
  return near == static_cast<float>(near);
}

/// A multiple may have been put into 32 bits afterwards.
bool is_multiple(const Rational& value, const Rational& step) {
  const Rational nearest = reference::round_to_multiple(value, step, reference::Rounding::nearest);
  const Rational gap = abs(value - nearest);
  return gap * 1000 < step ||
         (gap * 10 < step && gap * 10 * float_part < abs(value) && is_single(value));
}

/// The coarsest usual step that all the amounts are multiples of.
Rational step_of(std::span<const Rational> amounts) {
  for (const int parts : {1, 2, 4, 5, 10, 20, 100, 1000, 10'000}) {
    const Rational step = fraction(1, parts);
    if (std::ranges::all_of(amounts, [&](const Rational& a) { return is_multiple(a, step); })) {
      return step;
    }
  }
  return 0;
}

Rational range_of(const Question& question) {
  return question.floor < question.ceiling ? question.ceiling - question.floor
                                           : price_scale(question);
}

/// Where some bidders of a witness stand, each in the outcome in which it has more.
struct Holdings {
  Rational money;
  Rational held;
  std::size_t payments = 0;
  std::array<std::vector<std::pair<Rational, Rational>>, 2>
      paid;  ///< Each outcome's shares and payments.
  bool keep_their_shares = true;
};

Holdings holdings_of(const Counterexample& found, std::span<const std::size_t> bidders) {
  const Witness& witness = found.witness;
  Holdings all;
  for (const std::size_t bidder : bidders) {
    const Position one = position_in(*found.market, witness.truth, bidder, *found.answer);
    const Position two =
        witness.lie ? position_in(*found.market, witness, bidder, *found.other_answer)
                    : position_in(*found.market, witness.truth, bidder,
                                  found.other_answer ? *found.other_answer : *found.answer);
    all.money += std::max({abs(one.payment), abs(one.worth), abs(two.payment), abs(two.worth)});
    all.held += std::max(one.share, two.share);
    all.payments +=
        one.share > 0 || two.share > 0 ? std::max(one.offers.size(), two.offers.size()) : 0;
    all.paid[0].emplace_back(one.share, one.payment);
    all.paid[1].emplace_back(two.share, two.payment);
    all.keep_their_shares =
        all.keep_their_shares && abs(one.share - two.share) * float_part <= one.share;
  }
  return all;
}

/// A power of ten, with room for a larger search to find twice as much.
Rational with_room(const Rational& size) { return power(10, decade(2 * size) + 1); }

class RoundingTest {
 public:
  RoundingTest(const Setup& setup, const Counterexample& found, const Plan& asked,
               const Given& given)
      : setup_(setup),
        found_(found),
        truth_(found.witness.truth),
        law_(*law_named(found.law)),
        asked_(asked),
        given_(given),
        everyone_(Offers{0, bidder_count(truth_)}.places()) {
    const Focus focus = found.witness.focus.value_or(Focus{});
    amount_of_ = law_.amount_of != nullptr ? law_.amount_of(focus.aspect)
                 : law_.counts_money       ? Amount::own_money
                                           : Amount::shares;
    const std::vector<std::size_t>& liars = found.witness.liars;
    own_ = holdings_of(found, amount_of_ != Amount::own_money ? everyone_
                              : liars.empty() ? std::vector{focus.bidder.value_or(0)}
                                              : liars);
    // A bidder who gets a sliver, or nothing, may still be out by the rounding of one unit's price.
    units_ = std::max(own_.held, std::min(quantity_scale(truth_), Rational(1)));
    has_own_range_ = fixes_prices(asked, truth_) || !asked.auctions.empty();
  }

  std::optional<Excuse> run(const RoundingSigns& signs) {
    const Rational& amount = found_.amount;
    if (amount_of_ == Amount::shares) {
      // Programs take a millionth for zero.
      const bool is_dust = amount * float_part <= 2 && amount * 100 <= found_.scale;
      return is_dust || amount * tuning::rounding_part <= std::min(own_.held, found_.scale)
                 ? relative()
                 : std::nullopt;
    }
    const Rational range = range_of(truth_) * units_;
    const std::vector<Precision>& precisions = signs.precisions(setup_);
    for (std::size_t program = 0; program < precisions.size(); ++program) {
      // Such a program rounds its totals, and a payment may be the difference of two of them.
      if (precisions[program].is_single && amount * floats_in_a_range <= range &&
          amount * float_part <= largest_total()) {
        return relative();
      }
      if (std::optional<Excuse> excuse = to_a_step(precisions[program], program)) {
        return excuse;
      }
    }
    const Rational many = std::max(units_, Rational(1));
    const bool is_solver = amount <= largest_solver_error() * many &&
                           (amount <= 10 * signs.solver_error * many ||
                            amount <= (has_own_range_ ? range / solver_errors_in_a_range
                                                      : range * largest_solver_error()));
    if (is_solver && amount <= largest_solver_error() && amount_of_ != Amount::welfare &&
        !truth_.run && !given_.contains("payment-tolerance")) {
      return Excuse{Excuse::Kind::rounding, "--payment-tolerance", with_room(amount),
                    "a bisection or a solver is out by as much"};
    }
    // So many halvings of the range are out by the same part of any range.
    const bool is_halved = !has_own_range_ && amount <= 2 * signs.solver_part * range;
    return is_solver || is_halved || amount * float_part <= std::min(own_.money, range)
               ? relative()
               : std::nullopt;
  }

 private:
  /// Of all the money in the witness, at the true prices or at those of the lie.
  [[nodiscard]] Rational largest_total() const {
    const std::optional<Question>& lie = found_.witness.lie;
    return std::max(
        holdings_of(found_, everyone_).money,
        lie && !lie->run ? abs(welfare(*found_.market, *lie, *found_.other_answer)) : 0);
  }

  [[nodiscard]] std::optional<Excuse> relative() const {
    const Rational part = with_room(found_.amount / found_.scale);
    if (given_.contains("tolerance") || part >= 1) {
      return std::nullopt;
    }
    return Excuse{Excuse::Kind::rounding, "--tolerance", part,
                  "floating point or a solver is out by as much"};
  }

  /// Whether the breach goes away when all prices move by a hair, up or else down.
  [[nodiscard]] bool is_on_a_knife_edge() const {
    return std::ranges::any_of(std::array{1, -1}, [&](int way) {
      Witness moved = found_.witness;
      for (Question* question : {&moved.truth, moved.lie ? &*moved.lie : nullptr}) {
        if (question != nullptr) {
          for_each_price(*question, [&](Rational& price) { price *= 1 + way * power(10, -11); });
          *question = prepared(setup_.market, *question, setup_.numbers());
        }
      }
      Draw unused{rc::Random()};
      const Answers answers = ask_repeatedly(setup_, law_, moved, 1, unused, Seeds::same).front();
      return answers.lapse() == nullptr &&
             2 * measure(setup_, law_, moved, setup_.allowance(moved.truth), answers).amount <
                 found_.amount;
    });
  }

  /// Rounding explains less than a step. Only a double's last digit can make that a whole one: when
  /// half a cent goes two ways, or 0.07 is rounded up to 0.08. Whole numbers have no such digit.
  [[nodiscard]] bool is_within(const Rational& steps) const {
    if (const Rational part = steps > 0 ? 1000 * found_.amount / steps : 2000;
        part < 999 || part > 1001) {
      return part < 999;
    }
    const auto all_whole = [](const std::vector<Rational>& values) {
      return std::ranges::all_of(values, is_whole);
    };
    return found_.other_answer && own_.keep_their_shares
               ? is_on_a_knife_edge()
               : !all_whole(truth_.bids) || !all_whole(truth_.capacities);
  }

  [[nodiscard]] std::optional<Excuse> to_a_step(const Precision& seen, std::size_t program) const {
    const auto rounds_to = [&](const Rational& step, bool per_unit) {
      const auto is_round = [&](const auto& got) {
        return is_multiple(per_unit && got.first > 0 ? got.second / got.first : got.second, step);
      };
      return step > 0 && (!has_own_range_ || step * steps_in_a_range <= range_of(truth_)) &&
             std::ranges::all_of(own_.paid.at(program), is_round) &&
             (found_.compares_programs || std::ranges::all_of(own_.paid[1], is_round));
    };
    const auto reason = [](std::string_view what, const Rational& step) {
      return "it rounds " + std::string(what) + " to multiples of " + reference::to_readable(step);
    };
    const bool may_allow = amount_of_ != Amount::welfare && !given_.contains("payment-tolerance");
    if (const Rational& step = seen.payment_step;
        may_allow && rounds_to(step, false) && is_within(step * own_.payments)) {
      const bool is_half_enough =
          found_.other_answer || 2000 * found_.amount <= 1001 * step * own_.payments;
      return Excuse{Excuse::Kind::rounding, "--payment-tolerance", is_half_enough ? step / 2 : step,
                    reason("payments", step)};
    }
    if (const Rational& step = seen.price_step;
        rounds_to(step, true) && is_within(step * own_.held)) {
      if (!given_.contains("prices") && asked_.auctions.empty() &&
          is_whole(asked_.ceiling.value_or(0)) && is_whole(asked_.floor.value_or(0))) {
        return Excuse{Excuse::Kind::rounding, "--prices whole", 0, reason("prices", step)};
      }
      if (may_allow) {
        return Excuse{Excuse::Kind::rounding, "--payment-tolerance",
                      rounded(step * own_.held, 1, reference::Rounding::up),
                      reason("prices", step)};
      }
    }
    return std::nullopt;
  }

  const Setup& setup_;
  const Counterexample& found_;
  const Question& truth_;
  const Law& law_;
  const Plan& asked_;
  const Given& given_;
  std::vector<std::size_t> everyone_;
  Amount amount_of_;
  Holdings own_;
  Rational units_;
  bool has_own_range_;
};

Precision precision_of(const Setup& setup, Subject& program, const Plan& plan,
                       const Source& source) {
  std::vector<Rational> payments;
  std::vector<Rational> prices;
  Draw draw{rc::Random(plan.seed)};
  for (std::uint64_t index = 0; index < sampled_auctions && !setup.market.about().has_runs;
       ++index) {
    Drawn drawn = source(index);
    Question& question = drawn.question;
    if (drawn.climb || (plan.auctions.empty() && !is_ordinary(plan, question))) {
      continue;
    }
    // Only rounding can make round payments of these. Each bid moves alike, so their order stays.
    const Rational part = fraction(draw.between(900'000, 999'000), 1'000'003);
    const Rational middle = (question.floor + question.ceiling) / 2;
    const Rational last_place =
        plan.prices == Prices::whole ? 1 : power(10, std::min(decade(range_of(question)), 2) - 8);
    for (Rational& bid : question.bids) {
      bid = reference::round_to_multiple(middle + (bid - middle) * part, last_place,
                                         reference::Rounding::nearest);
    }
    const Answer answer = program.answer(prepared(setup.market, question, setup.numbers()));
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      if (!answer.payments[offer].is_zero() && answer.allocation[offer] > 0) {
        payments.push_back(answer.payments[offer]);
        prices.push_back(answer.payments[offer] / answer.allocation[offer]);
      }
    }
  }
  std::set<Rational> different;
  std::ranges::transform(prices, std::inserter(different, different.end()),
                         [](const Rational& price) { return rounded(price, 12); });
  if (different.size() < prices_to_show_a_step) {
    return {};
  }
  // Whole bids give whole payments, and halves, with no rounding at all.
  const auto shown = [&](const Rational& step) {
    return plan.prices == Prices::whole && step * 10 > 1 ? 0 : step;
  };
  return {shown(step_of(payments)), shown(step_of(prices)),
          10 * step_of(payments) <= 1 && std::ranges::all_of(payments, is_single)};
}

}  // namespace

Rational largest_solver_error() { return fraction(1, 10'000); }

void RoundingSigns::learn(const Report& report) {
  for (const auto& [found, excuse] : report.set_aside) {
    const Rational range = found.witness.truth.ceiling - found.witness.truth.floor;
    if (excuse.kind == Excuse::Kind::rounding && found.amount <= largest_solver_error() &&
        range >= 1) {
      solver_error = std::max(solver_error, found.amount);
      solver_part = std::max(solver_part, std::min(found.amount / range, fraction(2, float_part)));
    }
  }
}

Precisions precisions_under(const Plan& plan, const Planner& planner) {
  return [plan, &planner, known = std::make_shared<std::vector<Precision>>()](
             const Setup& setup) -> const std::vector<Precision>& {
    for (const std::array programs{&setup.subject, setup.against};
         known->size() < (setup.against != nullptr ? 2U : 1U);) {
      known->push_back(
          precision_of(setup, *programs.at(known->size()), plan, planner.auctions(plan)));
    }
    return *known;
  };
}

std::optional<Excuse> as_rounding(const Setup& setup, const Counterexample& found,
                                  const Plan& asked, const Given& given,
                                  const RoundingSigns& signs) {
  if (found.draws > 0 || !found.answer || found.history) {
    return std::nullopt;
  }
  return RoundingTest(setup, found, asked, given).run(signs);
}

}  // namespace tducb::checker
