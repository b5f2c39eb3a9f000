#include "remedies/trials.hpp"

#include <algorithm>
#include <cmath>

#include "search/climber.hpp"
#include "search/judging/possible.hpp"

namespace tducb::checker {
namespace {

/// Enough auctions to meet each awkward kind several times; and runs, which cost hundreds each.
constexpr std::uint64_t trial_auctions = 150;
constexpr std::uint64_t trial_runs = 3;
/// After so many, a plan under which nearly all fails is not worth trying further.
constexpr std::uint64_t first_auctions = 16;
constexpr double hopeless_part = 0.75;
constexpr std::uint64_t crashes_in_a_trial = 20;

/// The numbers of bidders that are timed, in small steps where time may double with each.
constexpr std::array<std::size_t, 27> timed_sizes{2,  3,  4,  5,  6,  7,  8,   9,   10,
                                                  11, 12, 13, 14, 15, 16, 18,  20,  22,
                                                  24, 26, 32, 40, 50, 64, 100, 130, 400};
/// An answer is slow if it takes this long, and this many times as long as among two bidders.
constexpr double slow_seconds = 0.1;
constexpr double slowdown = 20;
/// A search meets hundreds of crowds, so there less is slow.
constexpr double slow_crowd_seconds = 0.015;
constexpr std::uint64_t auctions_of_a_size = 10;
/// Of those, the slowest of so many counts, since the slots and the bids have a say too.
constexpr std::uint64_t timed_auctions = 3;
/// Each failure may cost a restart, so timing ends after so many.
constexpr std::uint64_t most_untimed = 60;
/// Slow from the first number on, or fewer, a subject gets the second. The classes are wide, so
/// that machines of different speeds agree: factorial time, exponential time, and high powers.
constexpr std::array<std::pair<std::size_t, std::size_t>, 7> size_classes{
    {{3, 2}, {6, 3}, {10, 6}, {26, 7}, {64, 20}, {130, 50}, {400, 100}}};
/// A machine's speed has more say in the classes above this, so shards do not use them.
constexpr std::size_t largest_steady_class = 26;

constexpr std::uint64_t grain_auctions = 60;
/// It takes this many payments, from finer bids, to show a grain.
constexpr std::size_t least_grain_evidence = 8;

std::size_t class_of(std::size_t slow_from) {
  return std::ranges::lower_bound(size_classes, slow_from, {},
                                  [](const auto& row) { return row.first; })
      ->second;
}

/// The auction with one bidder's prices all at this one.
Question repriced(Question question, std::size_t bidder, const Rational& price) {
  for (const std::size_t offer : offers_of(question, bidder).places()) {
    question.bids[offer] = price;
  }
  return question;
}

bool is_multiple(const Rational& value, const Rational& step) {
  const Rational nearest = reference::round_to_multiple(value, step, reference::Rounding::nearest);
  return abs(value - nearest) * 1'000'000 < step;
}

/// The coarsest usual step that all the amounts are multiples of.
Rational grain_of(std::span<const Rational> amounts) {
  for (const int parts : {1, 10, 20, 100, 1000, 10'000}) {
    const Rational step = reference::fraction(1, parts);
    if (amounts.size() >= least_grain_evidence &&
        std::ranges::all_of(amounts, [&](const Rational& a) { return is_multiple(a, step); })) {
      return step;
    }
  }
  return 0;
}

}  // namespace

Trials::Trials(const Market& market, Subject& subject, const Clock& clock,
               std::function<Source(const Plan&)> source_of)
    : market_(market),
      bare_(subject),
      subject_(subject, market),
      clock_(clock),
      source_of_(std::move(source_of)) {}

bool Trials::ask(const Plan& plan, const Question& question, const Standard& standard,
                 bool& is_wrong) {
  const Answer answer = subject_.answer(question);
  const Allowance allowance(subject_.traits().tolerance, plan.payment_tolerance, question);
  if (answer.lapse ? standard.minds_errors && !answer.lapse->is_skip()
                   : standard.minds_limits && is_impossible(market_, question, answer, allowance)) {
    remember({question, answer.lapse ? Trouble::Kind::error : Trouble::Kind::impossible_outcome});
    is_wrong = true;
  }
  return !answer.lapse;
}

bool Trials::suits(const Plan& plan, const Standard& standard) {
  if (std::ranges::any_of(known_, [&](const Trouble& trouble) {
        return (trouble.kind == Trouble::Kind::error ? standard.minds_errors
                                                     : standard.minds_limits) &&
               is_within(market_, plan, trouble.question);
      })) {
    return false;
  }
  ++count_;
  const std::uint64_t crashes_before = subject_.crashes();
  const Source source = source_of_(plan);
  const std::uint64_t count = market_.about().has_runs ? trial_runs : trial_auctions;
  Draw draw{rc::Random(plan.seed)};
  bool is_wrong = false;
  // A search needs both: an answer to the auction, and answers to most prices in between.
  double left_out = 0;
  double tried = 0;
  for (std::uint64_t index = 0; index < count && !is_wrong; ++index) {
    const Drawn drawn = source(index);
    if (drawn.climb) {
      continue;
    }
    subject_.begin_case();
    const auto is_answered = [&](const Question& question) {
      return is_wrong ||
             ask(plan, prepared(market_, question, subject_.traits().numbers), standard, is_wrong);
    };
    const Question& truth = drawn.question;
    const std::size_t bidder = draw.below(bidder_count(truth));
    const Rational near = truth.floor + (truth.ceiling - truth.floor) *
                                            reference::fraction(draw.between(1, 1008), 1009);
    const Rational between = plan.prices == Prices::whole
                                 ? whole_part(near + reference::fraction(1, 2))
                                 : std::clamp(rounded(near, 9), truth.floor, truth.ceiling);
    const bool is_served = is_answered(truth);
    left_out += is_served && is_answered(repriced(truth, bidder, between)) ? 0 : 1;
    if (is_served && !truth.run) {
      is_answered(repriced(truth, bidder, draw.coin() ? truth.floor : truth.ceiling));
    }
    // Each crash costs a restart. After many, a plan is judged on what has been seen of it.
    if (++tried >= first_auctions && subject_.crashes() >= crashes_before + crashes_in_a_trial) {
      break;
    }
    if (tried >= first_auctions &&
        left_out > std::max(hopeless_part, standard.most_left_out) * tried) {
      return false;
    }
    if (const std::shared_ptr<const Lapse> last =
            subject_.reason_to_give_up(Shield::Crashes::borne);
        last && last->kind == Lapse::Kind::hang) {
      throw SubjectFailure(last->what.cause, last->what.request, last->what.error_output);
    }
  }
  return !is_wrong && left_out <= standard.most_left_out * tried;
}

std::optional<double> Trials::time_with(const Plan& plan, std::size_t bidders, double enough) {
  Plan sized = plan;
  sized.bidders = {bidders, bidders};
  sized.bidders_are_open = sized.contested = false;
  const Source source = source_of_(sized);
  std::optional<double> worst;
  std::uint64_t served = 0;
  for (std::uint64_t index = 0; index < auctions_of_a_size && served < timed_auctions &&
                                worst.value_or(0) <= enough && untimed_ < most_untimed;
       ++index) {
    Drawn drawn = source(index);
    if (drawn.climb) {
      continue;
    }
    const std::optional<double> time =
        best_time(bare_, prepared(market_, std::move(drawn.question), bare_.traits().numbers),
                  clock_, enough);
    ++(time ? served : untimed_);
    worst = std::max(worst, time);
  }
  return worst;
}

std::optional<std::size_t> Trials::most_bidders(const Plan& plan) {
  std::optional<double> usual;
  std::size_t served = 0;
  std::size_t failed_since = 0;
  untimed_ = 0;
  for (std::size_t size : timed_sizes) {
    size = std::min(size, plan.bidders->most);
    const bool is_crowd = size > largest_steady_class;
    const bool is_sharded = plan.shard.count > 1;
    const double limit = usual
                             ? std::max(is_crowd && !is_sharded ? slow_crowd_seconds : slow_seconds,
                                        slowdown * *usual)
                             : 0;
    const std::optional<double> time = time_with(plan, size, limit);
    if (time && *time > limit && (usual || std::isinf(*time))) {
      // If it hangs on the fewest, their number is not the cause.
      return !usual || (is_crowd && is_sharded) ? std::nullopt : std::optional(class_of(size));
    }
    usual = usual ? usual : time;
    served = time ? size : served;
    failed_since = time ? 0 : failed_since + 1;
    // One size at which all fail may be bad luck. Two in a row, and the largest, are a limit.
    if (served > 0 && failed_since == 2 && !time_with(plan, plan.bidders->most, limit) &&
        untimed_ < most_untimed) {
      return served;
    }
    if (size == plan.bidders->most || untimed_ >= most_untimed) {
      break;
    }
  }
  return std::nullopt;
}

Grain Trials::grain(const Plan& plan) {
  std::vector<Rational> payments;
  std::vector<Rational> prices;
  const Source source = source_of_(plan);
  Draw draw{rc::Random(plan.seed)};
  for (std::uint64_t index = 0; index < grain_auctions && !market_.about().has_runs; ++index) {
    const Drawn drawn = source(index);
    Question question = drawn.question;
    if (drawn.climb || !is_ordinary(plan, question)) {
      continue;
    }
    // Only rounding can make round payments of these. Each bid moves alike, so their order stays.
    const Rational part = reference::fraction(draw.between(900'000, 999'000), 1'000'003);
    for (Rational& bid : question.bids) {
      const Rational middle = (question.floor + question.ceiling) / 2;
      bid = plan.prices == Prices::whole ? bid : rounded(middle + (bid - middle) * part, 9);
    }
    subject_.begin_case();
    const Answer answer = subject_.answer(prepared(market_, question, subject_.traits().numbers));
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      if (!answer.payments[offer].is_zero() && answer.allocation[offer] > 0) {
        payments.push_back(answer.payments[offer]);
        prices.push_back(answer.payments[offer] / answer.allocation[offer]);
      }
    }
  }
  // Whole bids give whole payments with no rounding at all.
  const auto shown = [&](const Rational& step) {
    return plan.prices == Prices::whole && step == 1 ? 0 : step;
  };
  return {shown(grain_of(payments)), shown(grain_of(prices))};
}

}  // namespace tducb::checker
