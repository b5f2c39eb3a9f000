#include "promises/bettor.hpp"

#include <cmath>

namespace tducb::fast {
namespace {

/// Each round brings a part of the first wealth into play, so that a long good record cannot hide a
/// bad end. The parts sum to 1, and half of that is spread over the first 1,000 rounds.
double fresh_wealth(std::uint64_t rounds_before) {
  const double rounds = static_cast<double>(rounds_before) + 1000;
  return 1000.0 / static_cast<double>(Stakes().size()) / (rounds * (rounds + 1));
}

double growth(double stake, double x) { return 1 - stake + stake * x; }

}  // namespace

Stakes stakes_for(double scale) {
  Stakes stakes;
  double odds = scale / 64;
  for (double& stake : stakes) {
    stake = odds / (1 + odds);
    odds *= 4;
  }
  return stakes;
}

void Bettor::play(const Round& round, const Stakes& stakes, double goal) {
  const Mark before{round.job, now_.tasks, now_.sum};
  now_ = {round.job, now_.tasks + round.known, now_.sum + round.sum};
  if (is_raised_) {
    follow_trouble(round, stakes, before);
    return;
  }
  const double fresh = fresh_wealth(rounds_++);
  double wealth = 0;
  for (std::size_t place = 0; place < bets_.size(); ++place) {
    Bet& bet = bets_[place];
    if (bet.streak <= 1) {
      bet.streak = 1;
      bet.start = before;
    }
    const double factor = growth(stakes[place], round.x);
    bet.streak *= factor;
    bet.wealth = (bet.wealth + fresh) * factor;
    wealth += bet.wealth;
  }
  if (wealth >= goal) {
    is_raised_ = true;
    for (Bet& bet : bets_) {
      bet.streak = std::log(bet.streak);
      note_streak(bet);
    }
  }
}

void Bettor::follow_trouble(const Round& round, const Stakes& stakes, const Mark& before) {
  for (std::size_t place = 0; place < bets_.size(); ++place) {
    Bet& bet = bets_[place];
    if (bet.streak <= 0) {
      bet.streak = 0;
      bet.start = before;
    }
    bet.streak += std::log(growth(stakes[place], round.x));
    note_streak(bet);
  }
}

void Bettor::note_streak(const Bet& bet) {
  if (bet.streak > best_streak_) {
    best_streak_ = bet.streak;
    start_ = bet.start;
    end_ = now_;
  }
}

std::optional<Alarm> Bettor::alarm(const Wager& wager) const {
  if (!is_raised_) {
    return std::nullopt;
  }
  const std::uint64_t tasks = end_.tasks - start_.tasks;
  return Alarm{.promise = wager.promise,
               .first_job = start_.job,
               .last_job = end_.job,
               .tasks = tasks,
               .observed = (end_.sum - start_.sum) / static_cast<double>(tasks),
               .promised = wager.bound};
}

void Bettor::keep(Archive& archive) {
  const auto keep_mark = [&](Mark& mark) { archive.keep_all(mark.job, mark.tasks, mark.sum); };
  for (Bet& bet : bets_) {
    archive.keep_all(bet.wealth, bet.streak);
    keep_mark(bet.start);
  }
  archive.keep_all(rounds_, is_raised_, best_streak_);
  keep_mark(now_);
  keep_mark(start_);
  keep_mark(end_);
}

}  // namespace tducb::fast
