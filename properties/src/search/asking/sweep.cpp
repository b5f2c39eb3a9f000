#include "search/asking/sweep.hpp"

#include <algorithm>
#include <cmath>

#include "basics/numbers.hpp"
#include "tducb/reference/detail/quick_order.hpp"

namespace tducb::checker {
namespace {

using reference::round_to_multiple;
using reference::Rounding;

}  // namespace

Rational Sweep::utility(const Probe& probe) const {
  const Rational& price = truth.bids[offer];
  return probe.payment - (side == Side::sell ? price : -price) * probe.share;
}

Question Sweep::at(const Rational& price) const {
  Question varied = truth;
  varied.bids[offer] = price;
  return varied;
}

Witness Sweep::witness(const Probe& from, const Probe& to) const {
  Witness found = lie_of(at(price(from)), {owner_of(truth, offer)});
  found.lie->bids[offer] = price(to);
  return found;
}

Rational price_step_of(const Question& question, Prices prices) {
  if (prices == Prices::whole) {
    return 1;
  }
  const int size = decade(price_scale(question));
  const bool is_small = size < 0 && size >= tuning::smallest_everyday_decade;
  return power(10, is_small ? tuning::everyday_step_decade : size - tuning::price_step_decades);
}

Sweeper::Sweeper(const Setup& setup, const Question& truth, const Allowance& allowance,
                 std::size_t offer, std::uint64_t draws)
    : setup_(setup),
      truth_(truth),
      allowance_(allowance),
      offer_(offer),
      own_(offers_of(truth, owner_of(truth, offer))),
      side_(setup.market.side(truth, offer)),
      range_{truth.floor, truth.ceiling},
      price_step_(price_step_of(truth, setup.plan.prices)),
      draws_(draws) {
  if (setup.market.about().is_additive) {
    return;
  }
  if (offer > own_.first) {
    (side_ == Side::sell ? range_.least : range_.most) = truth.bids[offer - 1];
  }
  if (offer + 1 < own_.end()) {
    (side_ == Side::sell ? range_.most : range_.least) = truth.bids[offer + 1];
  }
}

void Sweeper::know(const Rational& price, const Answer& answer) {
  const auto part = [&](const std::vector<Rational>& column) {
    return std::vector(own_.in(column).begin(), own_.in(column).end());
  };
  answers_.emplace(
      price, probe_of(price, {part(answer.allocation), part(answer.payments), answer.refusal}));
}

void Sweeper::coarse(Draw& draw) {
  const Rational& own = truth_.bids[offer_];
  const auto above = std::ranges::upper_bound(rivals(), own);
  const auto below = std::ranges::lower_bound(rivals(), own);
  const Rational higher = above == rivals_.end() ? range_.most : *above;
  const Rational lower = below == rivals_.begin() ? range_.least : *std::prev(below);
  for (const Rational& price : {own, range_.least, range_.most}) {
    want(price);
  }
  for (const Rational& rival : {lower, higher}) {
    if (abs(rival - own) > 2 * price_step_) {
      want(round_to_multiple((own + rival) / 2, price_step_, Rounding::nearest));
    }
  }
  // Where it is paid its bid, this is the best that it can do.
  want(side_ == Side::sell ? higher - price_step_ : lower + price_step_);
  ask(draw);
}

void Sweeper::fine(Draw& draw, std::size_t budget) {
  const std::size_t offers = truth_.bids.size();
  if (setup_.subject.traits().steps_at_rivals) {
    const std::size_t rivals = budget / tuning::probes_for_each_rival;
    want_around_rivals(draw, rivals);
    want_random(draw, std::min(rivals, tuning::random_probes_by_rank));
    ask(draw);
    return;
  }
  want_around_rivals(draw, budget / tuning::probes_per_chosen_rival);
  want_random(draw, std::min(budget / tuning::probes_per_random_price,
                             std::clamp(tuning::random_work / offers, tuning::fewest_random_probes,
                                        tuning::most_random_probes)));
  if (draws_ == 1) {
    want_round(draw);
  }
  // The most that a lie could hide between two probes.
  const auto doubt = [](const Probe& low, const Probe& high) {
    return low.share == high.share ? 0 : abs(low.share - high.share) * (high.bid - low.bid);
  };
  for (ask(draw); answers_.size() < budget && draws_ == 1; ask(draw)) {
    for (const Gap& gap : gaps(doubt)) {
      if (answers_.size() + wanted_.size() < budget) {
        want_step(gap);
      }
    }
    if (wanted_.empty()) {
      break;
    }
  }
}

void Sweeper::best_lie(Draw& draw, std::size_t budget) {
  coarse(draw);
  const Rational& own = truth_.bids[offer_];
  const int sign = side_ == Side::sell ? 1 : -1;
  while (answers_.size() < budget) {
    Rational best;
    for (const auto& [price, probe] : answers_) {
      best = probe ? std::max(best, sign * (probe->payment - own * probe->share)) : best;
    }
    // Between two probes, it can hope for the larger share at the best of their prices.
    const std::vector<Gap> open = gaps([&](const Probe& low, const Probe& high) {
      Rational margin = sign * ((side_ == Side::sell ? high.bid : low.bid) - own);
      for (const Probe* probe : {&low, &high}) {
        margin = probe->share > 0 ? std::max(margin, sign * (probe->payment / probe->share - own))
                                  : margin;
      }
      return std::max(low.share, high.share) * margin - best;
    });
    for (const Gap& gap : std::span(open).first(std::min(open.size(), tuning::ranking_gaps))) {
      const auto first = std::ranges::upper_bound(rivals_, gap.low->bid + price_step_);
      const auto last = std::ranges::lower_bound(rivals_, gap.high->bid - price_step_);
      if (first < last) {
        want(first[(last - first) / 2] - sign * price_step_);
        continue;
      }
      // An outcome most often changes just where a rival is passed, which is at an end.
      for (const Rational& end : {gap.low->bid, gap.high->bid}) {
        want(end + (end == gap.low->bid ? price_step_ : -price_step_));
        want(end + (end == gap.low->bid ? 2 * price_step_ : -2 * price_step_));
      }
      want_step(gap);
    }
    if (wanted_.empty()) {
      break;
    }
    ask(draw);
  }
}

std::size_t Sweeper::usual_budget() const {
  const std::size_t offers = truth_.bids.size();
  return setup_.subject.traits().steps_at_rivals
             ? tuning::probes_for_each_rival *
                   (offers < tuning::offers_for_sampling ? offers : tuning::sampled_rivals)
             : std::clamp(tuning::sweep_work / offers, tuning::fewest_probes, tuning::most_probes);
}

Sweep Sweeper::result() const {
  Sweep sweep{truth_, offer_, side_};
  sweep.probes.reserve(answers_.size());
  for (const auto& [price, probe] : answers_) {
    if (!probe && !lapses_.contains(price)) {
      sweep.declined.push_back(price);
    } else if (probe) {
      sweep.probes.push_back(
          side_ == Side::sell ? *probe : Probe{-probe->bid, probe->share, -probe->payment});
    }
  }
  if (side_ == Side::buy) {
    std::ranges::reverse(sweep.probes);
  }
  return sweep;
}

bool Sweeper::has_moved() const {
  const Rational noise =
      allowance_.share +
      approximately(tuning::moved_score * share_noise_ / std::sqrt(static_cast<double>(draws_)), 3);
  const Probe* first = nullptr;
  return std::ranges::any_of(answers_, [&](const auto& entry) {
    first = first == nullptr && entry.second ? &*entry.second : first;
    return entry.second && !is_same(entry.second->share, first->share) &&
           abs(entry.second->share - first->share) > noise;
  });
}

std::vector<Rational> Sweeper::thresholds() const {
  std::vector<Rational> found;
  if (draws_ > 1 || setup_.subject.traits().steps_at_rivals) {
    return found;
  }
  const std::pair<const Rational, std::optional<Probe>>* low = nullptr;
  for (const auto& high : answers_) {
    if (low != nullptr && low->second && high.second &&
        high.first - low->first <= 2 * price_step_ &&
        (abs(high.second->share - low->second->share) > allowance_.share ||
         abs(high.second->payment - low->second->payment) >
             tuning::tolerances_in_a_step * allowance_.gain)) {
      for (const Rational* price : {&low->first, &high.first}) {
        if (*price > range_.least && *price < range_.most &&
            *price == rounded(*price, tuning::chosen_price_digits) &&
            std::ranges::count(truth_.bids, *price) == 0) {
          found.push_back(*price);
        }
      }
    }
    low = &high;
  }
  return found;
}

void Sweeper::want(const Rational& near) {
  const bool whole = setup_.plan.prices == Prices::whole;
  Rational price = fitted(whole ? whole_part(near) : near, setup_.numbers());
  if (range_.holds(price) && !answers_.contains(price)) {
    wanted_.insert(std::move(price));
  }
}

void Sweeper::want_beside(const Rational& price) {
  // A rule by rank is tested hardest one ulp away. Others may not tell such bids apart.
  const bool by_ulp = setup_.subject.traits().steps_at_rivals &&
                      setup_.plan.prices == Prices::any && !price.is_zero();
  want(by_ulp ? double_below(price) : price - price_step_);
  want(by_ulp ? double_above(price) : price + price_step_);
}

const std::vector<Rational>& Sweeper::rivals() {
  if (rivals_.empty()) {
    for (const std::size_t other : reference::quick_merit_order(truth_.bids)) {
      if ((other < own_.first || other >= own_.end()) && range_.holds(truth_.bids[other])) {
        rivals_.push_back(truth_.bids[other]);
      }
    }
  }
  return rivals_;
}

void Sweeper::want_around_rivals(Draw& draw, std::size_t most) {
  std::set<Rational> anchors{range_.least, range_.most};
  const std::vector<Rational>& all = rivals();
  for (std::size_t count = 0; count < std::min(most, all.size()); ++count) {
    const Rational& rival = all.size() <= most ? all[count] : draw.among(all);
    anchors.insert(rival);
    want_beside(rival);
  }
  // Halfway between two neighbouring doubles, an outside program would read a tie.
  const Rational narrowest = setup_.subject.traits().steps_at_rivals ? 0 : price_step_;
  for (auto anchor = anchors.begin(); anchor != anchors.end(); ++anchor) {
    want(*anchor);
    if (anchor != anchors.begin() && *anchor - *std::prev(anchor) > narrowest) {
      want((*std::prev(anchor) + *anchor) / 2);
    }
  }
}

/// One in each of `count` equal parts of the range, so that no wide band goes unvisited.
void Sweeper::want_random(Draw& draw, std::size_t count) {
  const Rational width = (range_.most - range_.least) / Rational(std::max<std::size_t>(count, 1));
  for (std::size_t part = 0; part < count; ++part) {
    const Rational price = range_.least + width * (Rational(part) + draw.part(1'000'000));
    want(rounded(price, draw.among(tuning::random_price_digits)));
  }
}

/// Reserves and the bands of a fee table end at round prices, and a fault there can be a cent wide.
void Sweeper::want_round(Draw& draw) {
  const Rational price = range_.least + (range_.most - range_.least) * draw.part(1000);
  const Rational round = rounded(price, draw.between(1, 2));
  want(round);
  want_beside(round);
}

/// The gaps between neighbouring probes that promise more than the tolerance, the most first.
std::vector<Sweeper::Gap> Sweeper::gaps(
    const std::function<Rational(const Probe&, const Probe&)>& promise) const {
  std::vector<Gap> open;
  const Rational narrowest = setup_.plan.prices == Prices::whole ? price_step_ : 2 * price_step_;
  const Probe* low = nullptr;
  for (const auto& [price, high] : answers_) {
    if (high && low != nullptr && !have_one_outcome(*low, *high)) {
      if (Rational most = promise(*low, *high);
          most > allowance_.gain && price - low->bid > narrowest) {
        open.push_back({std::move(most), low, &*high});
      }
    }
    low = high ? &*high : lapses_.contains(price) ? low : nullptr;
  }
  std::ranges::stable_sort(open, std::greater<>(), &Gap::promise);
  return open;
}

/// By Myerson's condition, where a truthful rule's share changes by x at bid b, its payment changes
/// by b*x. So between two probes, the ratio of the two changes says where a lone step must be, and
/// a probe on each side of that either confirms it or finds something new. The midpoint keeps the
/// search going where the ratio misleads.
void Sweeper::want_step(const Gap& gap) {
  if (gap.low->share != gap.high->share) {
    const Rational step =
        (gap.low->payment - gap.high->payment) / (gap.low->share - gap.high->share);
    if (step >= gap.low->bid - price_step_ && step <= gap.high->bid + price_step_) {
      const Rational place = round_to_multiple(step, price_step_, Rounding::nearest);
      want(place);
      want_beside(place);
    }
  }
  want(round_to_multiple((gap.low->bid + gap.high->bid) / 2, price_step_, Rounding::down));
}

void Sweeper::ask(Draw& draw) {
  std::vector<Rational> prices;
  while (!wanted_.empty()) {
    prices.push_back(std::move(wanted_.extract(wanted_.begin()).value()));
  }
  queries_ += prices.size() * draws_;
  if (draws_ > 1) {
    ask_means(prices, draw);
  } else if (!prices.empty()) {
    std::vector<Answer> answers = setup_.subject.probe(truth_, offer_, prices);
    for (std::size_t place = 0; place < prices.size(); ++place) {
      std::optional<Probe> probe = probe_of(prices[place], std::move(answers.at(place)));
      answers_.emplace_hint(answers_.end(), std::move(prices[place]), std::move(probe));
    }
  }
}

void Sweeper::ask_means(std::span<const Rational> prices, Draw& draw) {
  while (seeds_.size() < draws_) {
    seeds_.push_back(draw.seed());
  }
  Question varied = truth_;
  std::vector<Ask> asks;
  asks.reserve(seeds_.size());
  for (const std::uint32_t seed : seeds_) {
    asks.push_back({&varied, truth_.seed ? std::optional(seed) : std::nullopt});
  }
  const auto count = static_cast<double>(draws_);
  for (const Rational& price : prices) {
    varied.bids[offer_] = price;
    std::optional<Probe> mean = Probe{price};
    std::array<double, 4> sums{};  // Of the utility and the share, and of their squares.
    for (Answer& answer : setup_.subject.answer_all(asks)) {
      const std::optional<Probe> probe = probe_of(price, part_of(std::move(answer), own_));
      if (!probe) {
        mean.reset();
        break;
      }
      mean->share += probe->share;
      mean->payment += probe->payment;
      const double share = reference::to_double(probe->share);
      const double utility =
          reference::to_double((probe->payment - truth_.bids[offer_] * probe->share) /
                               (allowance_.stake * allowance_.stretch(probe->share)));
      sums = {sums[0] + utility, sums[1] + share, sums[2] + utility * utility,
              sums[3] + share * share};
    }
    if (mean) {
      mean->share /= draws_;
      mean->payment /= draws_;
      const auto spread = [&](std::size_t at) {
        return std::max(0.0, (sums[at + 2] - sums[at] * sums[at] / count) / (count - 1));
      };
      variance_ += spread(0);
      share_noise_ = std::max(share_noise_, std::sqrt(2 * spread(1)));
    }
    answers_.emplace(price, std::move(mean));
  }
}

std::optional<Probe> Sweeper::probe_of(const Rational& price, Answer own) {
  if (own.lapse) {
    lapses_.emplace(price, std::move(own.lapse));
    return std::nullopt;
  }
  if (own.refusal && !setup_.market.may_decline(truth_, allowance_)) {
    return std::nullopt;
  }
  if (own_.count == 1) {
    return Probe{price, std::move(own.allocation[0]), std::move(own.payments[0])};
  }
  const std::vector<Rational> valued = setup_.market.valued(
      {truth_, owner_of(truth_, offer_), truth_, own_.places(), own.allocation});
  Probe probe{price, valued[offer_ - own_.first], sum(own.payments)};
  for (std::size_t step = 0; step < own_.count; ++step) {
    probe.payment -=
        own_.first + step == offer_ ? 0 : valued[step] * truth_.bids[own_.first + step];
  }
  return probe;
}

}  // namespace tducb::checker
