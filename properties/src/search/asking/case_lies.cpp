// The lies of a case other than one price: each is asked, and the best is reported.
#include <algorithm>
#include <cmath>
#include <set>

#include "search/asking/case.hpp"
#include "search/chance/variation.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

/// What one lie came to, over one draw or several.
class LieMean {
 public:
  LieMean(const Setup& setup, const Law& law, const Witness& witness, const Answers& first)
      : setup_(setup),
        law_(law),
        witness_(witness),
        allowance_(setup.allowance(witness.truth)),
        total_(measure(setup, law, witness, allowance_, first)) {
    note(total_);
  }

  void add(std::span<const Answers> more) {
    if (more.empty()) {
      return;
    }
    Witness focused = witness_;
    focused.focus = total_.focus;
    for (const Answers& answers : more) {
      const Measure measured = measure(setup_, law_, focused, allowance_, answers);
      total_.amount += measured.amount;
      note(measured);
    }
  }

  [[nodiscard]] std::uint64_t draws() const { return draws_; }
  [[nodiscard]] const Allowance& allowance() const { return allowance_; }

  [[nodiscard]] Measure mean() const {
    Measure measured = total_;
    measured.amount /= draws_;
    return measured;
  }

  /// Of one draw, in stakes squared.
  [[nodiscard]] double variance() const {
    const auto count = static_cast<double>(draws_);
    return std::max(0.0, (squares_ - sum_ * sum_ / count) / std::max(count - 1, 1.0));
  }

  /// In stakes: the largest gain that the noise could still hide. A lie that loses hides less.
  [[nodiscard]] double hidden() const {
    const auto count = static_cast<double>(draws_);
    return std::max(
        0.0, tuning::visible_score * std::sqrt(variance() / count) + std::min(sum_ / count, 0.0));
  }

 private:
  void note(const Measure& measured) {
    const double part = reference::to_double(measured.amount / measured.scale);
    ++draws_;
    sum_ += part;
    squares_ += part * part;
  }

  const Setup& setup_;
  const Law& law_;
  const Witness& witness_;
  Allowance allowance_;
  Measure total_;
  std::uint64_t draws_ = 0;
  double sum_ = 0;
  double squares_ = 0;
};

/// Adds a mean to what the search can claim to have seen. A run is first drawn often enough.
void note_power(const Setup& setup, const Law& law, const Witness& witness, LieMean& lie,
                Chance& chance, Draw& draw) {
  if (witness.truth.run) {
    while (lie.hidden() > tuning::gain_aimed_at && lie.draws() < tuning::most_runs_for_a_lie) {
      lie.add(ask_repeatedly(setup, law, witness, lie.draws(), draw, Seeds::fresh));
    }
    chance.add({.hidden_in_runs = lie.hidden()});
  } else if (!has_tiny_stake(setup, lie.allowance())) {
    // A gain is a difference of two utilities, and a Chance has the variance of one.
    chance.add({.draws = lie.draws(),
                .variance = lie.variance() / 2 * static_cast<double>(lie.draws()),
                .deepest = lie.draws()});
  }
}

bool moves_a_share(const Market& market, const Witness& witness, const Answers& answers,
                   const Allowance& allowance) {
  return std::ranges::any_of(witness.liars, [&](std::size_t liar) {
    return abs(position_in(market, witness.truth, liar, answers.answer).share -
               position_in(market, witness, liar, *answers.other).share) > allowance.share;
  });
}

}  // namespace

void Case::prepare_lies(const Law& law, std::vector<Witness>& lies, std::uint64_t draws) {
  std::set<std::uint64_t> seen;
  for (Witness& witness : lies) {
    witness.lie = prepared(setup.market, *std::move(witness.lie), setup.numbers());
  }
  std::erase_if(lies, [&](const Witness& witness) {
    return *witness.lie == witness.truth ||
           !has_planned_numbers(setup.market, setup.plan, *witness.lie) ||
           !fault_in(setup.market, law, witness).empty() ||
           !seen.insert(Fingerprint(*witness.lie).value()).second;
  });
  const std::size_t most = std::max<std::size_t>(
      lies.size() * tuning::draws_for_all_lies / std::max<std::uint64_t>(draws, 1),
      tuning::fewest_lies);
  while (lies.size() > most && !truth.run) {
    lies.erase(lies.begin() + static_cast<std::ptrdiff_t>(draw.below(lies.size())));
  }
}

std::optional<std::pair<Witness, Rational>> Case::try_lies(const Law& law,
                                                           std::vector<Witness> lies) {
  const std::uint64_t draws = law.judged != Judged::on_means ? 0
                              : effort_.ranks
                                  ? std::min(setup.behaviour.depth, tuning::draws_for_all_lies)
                                  : setup.behaviour.depth;
  prepare_lies(law, lies, draws);
  std::vector<Ask> asks;
  for (const Witness& witness : lies) {
    if (draws == 0 && witness.truth == truth) {
      asks.push_back({&*witness.lie});
    }
  }
  std::vector<Answer> given = setup.subject.answer_all(asks);
  auto next = given.begin();
  std::optional<std::pair<const Witness*, Measure>> best;
  bool moved = false;
  for (const Witness& witness : lies) {
    const std::vector<Answers> all =
        draws == 0 && witness.truth == truth
            ? std::vector<Answers>{{answer_, std::move(*next++)}}
            : ask_repeatedly(setup, law, witness, std::max<std::uint64_t>(draws, 1), draw,
                             draws > 0 ? Seeds::fresh : Seeds::same);
    note_asked(*witness.lie, *all.front().other);
    if (all.front().lapse() != nullptr ||
        (all.front().other->refusal && !setup.market.may_decline(*witness.lie, allowance))) {
      continue;
    }
    LieMean lie(setup, law, witness, all.front());
    lie.add(std::span(all).subspan(1));
    if (draws > 0) {
      note_power(setup, law, witness, lie, found_.chance, draw);
    }
    moved = moved || moves_a_share(setup.market, witness, all.front(), lie.allowance());
    count(law, 1);
    if (Measure mean = lie.mean();
        !best || mean.amount - mean.allowed > best->second.amount - best->second.allowed) {
      best = {&witness, std::move(mean)};
    }
  }
  if (!best) {
    return std::nullopt;
  }
  if (!best->first->liars.empty()) {
    count_sweep(std::array{&law}, moved);
  }
  report(law, best->second, [&] { return *best->first; });
  return best->second.breaks() ? std::optional(std::pair(*best->first, best->second.amount))
                               : std::nullopt;
}

}  // namespace tducb::checker
