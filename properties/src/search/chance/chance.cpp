#include "search/chance/chance.hpp"

#include <algorithm>
#include <cmath>

#include "basics/numbers.hpp"
#include "basics/words.hpp"
#include "search/chance/variation.hpp"

namespace tducb::checker {
namespace {

using reference::to_double;

/// How many draws are asked for at once. A run is many requests already.
std::uint64_t batch_of(const Witness& witness) {
  return witness.truth.run
             ? 1
             : std::clamp<std::uint64_t>(tuning::batch_offers / witness.truth.bids.size(), 1,
                                         tuning::batch_draws);
}

struct Moments {
  void add(double value) {
    ++count;
    total += value;
    squares += value * value;
  }
  [[nodiscard]] double mean() const { return total / count; }
  /// How many standard errors the mean is above zero.
  [[nodiscard]] double score() const {
    const double variance = std::max(0.0, squares / count - mean() * mean());
    return mean() / std::sqrt((variance + 1e-300) / count);
  }

  double count = 0;
  double total = 0;
  double squares = 0;
};

/// The mean of many answers, for the counterexample to show.
class MeanAnswer {
 public:
  void add(const Answer& answer) {
    totals_.resize(2 * answer.allocation.size());
    for (std::size_t offer = 0; offer < answer.allocation.size(); ++offer) {
      totals_[2 * offer] += mpq_get_d(answer.allocation[offer].backend().data());
      totals_[2 * offer + 1] += mpq_get_d(answer.payments[offer].backend().data());
    }
    ++count_;
  }

  [[nodiscard]] Answer mean() const {
    Answer answer;
    for (std::size_t place = 0; place < totals_.size(); ++place) {
      (place % 2 == 0 ? answer.allocation : answer.payments)
          .push_back(approximately(totals_[place] / count_, tuning::mean_answer_digits));
    }
    return answer;
  }

 private:
  std::vector<double> totals_;
  double count_ = 0;
};

/// A bet that the mean is positive. If it is not, and no value is below -bound, the wealth is a
/// non-negative supermartingale. By Ville's inequality it then ever reaches 1/a with a chance of at
/// most a, whenever one looks.
class Bet {
 public:
  Bet(double error, double bound, double draws_to_wait)
      : goal_(std::log(2 / error)), bound_(bound), wait_(goal_ * draws_to_wait) {}

  /// `fraction` must be chosen before the value is seen.
  void place(double fraction, double value) {
    ++draws_;
    log_wealth_ += std::log1p(std::clamp(fraction, 0.0, tuning::largest_stake / bound_) * value);
    has_won_ = has_won_ || log_wealth_ >= goal_;
  }

  [[nodiscard]] double bound() const { return bound_; }
  [[nodiscard]] bool has_won() const { return has_won_; }

  /// Half of the error goes to the bet. The other half is the chance that a value which would have
  /// raised the bound, and comes once in `draws_to_wait`, has not shown by now.
  [[nodiscard]] bool stands() const { return has_won_ && draws_ >= wait_; }

 private:
  double goal_;
  double bound_;
  double wait_;
  double draws_ = 0;
  double log_wealth_ = 0;
  bool has_won_ = false;
};

class MeanTest {
 public:
  MeanTest(const Setup& setup, const Law& law, const Witness& witness, const Estimate& before,
           ErrorBudget& errors)
      : setup_(setup),
        law_(law),
        witness_(witness),
        before_(before),
        errors_(errors),
        allowance_(setup.allowance(witness.truth)),
        unit_(to_double(before.unit)) {}

  Ruling run(Draw& draw) {
    const double started = setup_.clock.now();
    const auto most = static_cast<double>(most_draws(witness_.truth));
    // Unless time is short, it looks for rarer payments than it promises to.
    const auto has_looked_long = [&] {
      return law_.judged == Judged::by_frequency || witness_.truth.run ||
             moments_.count >= tuning::long_look_draws ||
             setup_.clock.now() > std::min(started + tuning::other_step_part * setup_.clock.limit(),
                                           setup_.clock.limit() - tuning::reporting_seconds);
    };
    for (double review = 2 * static_cast<double>(before_.draws); moments_.count < most;) {
      for (Answers& answers :
           ask_repeatedly(setup_, law_, witness_, batch_of(witness_), draw, Seeds::fresh)) {
        // The draws that are left out could be the very ones that make up for the rest.
        if (answers.lapse() != nullptr) {
          return judge(setup_, law_, witness_, std::move(answers));
        }
        take(std::move(answers));
      }
      if (bet_->stands() && has_looked_long()) {
        return {Verdict::violation, counterexample()};
      }
      if (moments_.count >= review) {
        review *= 2;
        if (!bet_->has_won() && moments_.score() < tuning::hopeless_score) {
          return {Verdict::pass};
        }
      }
    }
    if (moments_.score() < tuning::undecided_score) {
      return {Verdict::pass};
    }
    return {.doubt = {Doubt::Kind::mean_unconfirmed,
                      reference::to_readable(mean_amount()) + " was seen, but " +
                          counted(static_cast<std::uint64_t>(moments_.count), "draw")}};
  }

 private:
  void take(Answers answers) {
    const Measure measured = measure(setup_, law_, witness_, allowance_, answers);
    const double value = to_double(measured.amount - measured.allowed) / unit_;
    allowed_ = measured.allowed;
    if (law_.judged == Judged::by_frequency) {
      if (!bet_) {
        bet_.emplace(errors_.next(), to_double(measured.allowed), 0);
      }
    } else if (!bet_ || 2 * std::abs(value) > bet_->bound()) {
      // This value chose the new bound, so the new bet starts after it.
      const double size = std::max(usual_jackpot(setup_.behaviour), std::abs(value));
      bet_.emplace(errors_.next(), 2 * std::exp2(std::ceil(std::log2(size))),
                   rarest_payment / static_cast<double>(jobs_in(witness_.truth)));
      moments_.add(value);
      return;
    }
    // Kelly's fraction, to second order, from all that was seen before this draw.
    const auto weight = static_cast<double>(before_.draws);
    bet_->place(
        (moments_.total + weight * before_.mean) / (moments_.squares + weight * before_.square),
        value);
    moments_.add(value);
    answer_.add(answers.answer);
    if (answers.other) {
      other_.add(*answers.other);
    }
    breaches_ += measured.breaks() ? 1 : 0;
    if (measured.breaks() && !example_) {
      example_ = std::move(answers);
    }
  }

  [[nodiscard]] Rational mean_amount() const {
    return approximately(moments_.mean() * unit_ + to_double(allowed_), tuning::mean_gain_digits);
  }

  Counterexample counterexample() {
    const auto draws = static_cast<std::uint64_t>(moments_.count);
    const bool counts_runs = law_.judged == Judged::by_frequency;
    // A mean is rounded, and may hide or feign a breach of the limits. So one real draw decides.
    const bool is_impossible = counterexample_of(setup_, law_, witness_, *example_).is_impossible;
    Answers shown = *std::move(example_);
    if (!counts_runs) {
      shown = {answer_.mean(), shown.other ? std::optional(other_.mean()) : std::nullopt};
    }
    Counterexample found = counterexample_of(setup_, law_, witness_, std::move(shown));
    found.draws = draws;
    found.is_impossible = is_impossible;
    // The sentence speaks of the mean answers. Where utility is linear in them, so does the amount.
    if (counts_runs || abs(found.amount - mean_amount()) > mean_amount() / tuning::linear_within) {
      found.amount = mean_amount();
    }
    found.explanation =
        counts_runs
            ? found.explanation + ". The like happened in " + grouped(breaches_) + " of " +
                  counted(draws, "fresh run") + ", where a rate of " +
                  reference::to_readable(allowed_) + " is allowed"
            : "in expectation, over " + counted(draws, "fresh draw") + ", " + found.explanation;
    return found;
  }

  const Setup& setup_;
  const Law& law_;
  const Witness& witness_;
  const Estimate& before_;
  ErrorBudget& errors_;
  Allowance allowance_;
  double unit_;
  Rational allowed_;
  std::optional<Bet> bet_;
  Moments moments_;
  MeanAnswer answer_;
  MeanAnswer other_;
  std::uint64_t breaches_ = 0;
  std::optional<Answers> example_;
};

}  // namespace

Estimate estimate(const Setup& setup, const Law& law, const Witness& witness, std::uint64_t first,
                  std::uint64_t most, Draw& draw) {
  const Allowance allowance = setup.allowance(witness.truth);
  const bool counts_runs = law.judged == Judged::by_frequency;
  Estimate result;
  Moments moments;
  std::vector<double> sizes;
  double hurdle = tuning::first_hurdle;
  for (std::uint64_t goal = first;; goal *= 2) {
    while (result.draws < goal) {
      const std::uint64_t count = std::min(batch_of(witness), goal - result.draws);
      for (const Answers& answers :
           ask_repeatedly(setup, law, witness, count, draw, Seeds::fresh)) {
        const Measure measured = measure(setup, law, witness, allowance, answers);
        if (measured.breaks()) {
          note_if_losing(setup, law, witness, answers.answer);
        }
        result.unit = std::max(result.unit, measured.scale);
        moments.add(to_double(measured.amount - measured.allowed));
        sizes.push_back(std::abs(to_double(measured.amount / measured.scale)));
      }
      result.draws += count;
    }
    const double unit = to_double(result.unit);
    result.mean = moments.mean() / unit;
    result.square = moments.squares / moments.count / unit / unit;
    if (result.mean <= (counts_runs ? 0 : least_provable(setup.behaviour, witness.truth)) ||
        moments.score() < hurdle) {
      break;
    }

    result.is_promising = moments.score() >= tuning::promising_score &&
                          (counts_runs || moments.count >= tuning::jackpots_expected *
                                                               usual_jackpot(setup.behaviour));
    if (result.is_promising || 2 * goal > most) {
      break;
    }
    hurdle += tuning::hurdle_rise;
  }
  const double largest = std::ranges::max(sizes);
  if (largest > tuning::jackpot_stakes && !has_tiny_stake(setup, allowance) &&
      tuning::jackpot_rarity * std::ranges::count_if(sizes, [&](double size) {
        return tuning::jackpot_spread * size > largest;
      }) < std::ssize(sizes)) {
    setup.behaviour.jackpots.push_back(largest);
  }
  return result;
}

Ruling test_mean(const Setup& setup, const Law& law, const Witness& witness, const Estimate& before,
                 ErrorBudget& errors, Draw& draw) {
  return MeanTest(setup, law, witness, before, errors).run(draw);
}

double smallest_visible_gain(const Chance& chance) {
  // A difference of two means, at the greatest depth that a case reached.
  const double noise = tuning::visible_score *
                       std::sqrt(2 * chance.mean_variance() /
                                 static_cast<double>(std::max<std::uint64_t>(chance.deepest, 1)));
  return chance.least_provable == 0
             ? 0
             : std::max(chance.least_provable,
                        chance.hidden_in_runs.value_or(chance.draws == 0 ? 1 : noise));
}

double draws_to_see(const Chance& chance, double gain) {
  return 2 * chance.mean_variance() * std::pow(tuning::visible_score / gain, 2);
}

std::uint64_t most_draws(const Question& question) {
  return std::max<std::uint64_t>(tuning::test_work / jobs_in(question), tuning::least_test_draws);
}

double least_provable(const Behaviour& behaviour, const Question& question) {
  // Each draw adds less than mean / bound to the logarithm of the wealth, and the bound is twice
  // the usual jackpot. The other factor of two leaves room for the bets that are lost.
  return 2 * (2 * usual_jackpot(behaviour)) * tuning::usual_goal /
         static_cast<double>(most_draws(question));
}

}  // namespace tducb::checker
