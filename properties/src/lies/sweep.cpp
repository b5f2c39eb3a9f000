#include "lies/sweep.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <set>

#include "search/numbers.hpp"

namespace tducb::checker {
namespace {

/// Probes times workers, for a subject that is not one of the engines.
constexpr std::size_t work_budget = 4000;
constexpr std::size_t fewest_probes = 20;
constexpr std::size_t most_probes = 200;

class Sweeper {
 public:
  Sweeper(Subject& subject, const Question& auction, std::size_t worker, Prices prices,
          const std::function<bool()>& stop)
      : subject_(subject),
        auction_(auction),
        worker_(worker),
        prices_(prices),
        stop_(stop),
        tolerance_(Allowance(subject.traits(), auction)),
        hair_(prices == Prices::whole ? 1 : power(10, decade(auction.ceiling) - 11)) {}

  Sweep run(Draw& draw) {
    const std::size_t workers = auction_.bids.size();
    if (subject_.traits().steps_at_rivals) {
      want_around_rivals(draw, workers);
      want_random(draw, 3);
      ask();
    } else {
      const std::size_t budget = std::clamp(work_budget / workers, fewest_probes, most_probes);
      want_around_rivals(draw, budget / 10);
      want_random(draw, std::clamp<std::size_t>(64 / workers, 4, 32));
      for (ask(); answers_.size() < budget && want_steps(budget - answers_.size());) {
        ask();
      }
    }
    Sweep result{auction_, worker_};
    for (auto& [bid, probe] : answers_) {
      probe ? result.probes.push_back(*std::move(probe)) : result.declined.push_back(bid);
    }
    return result;
  }

 private:
  void want(const Rational& near) {
    const Rational bid =
        fitted(prices_ == Prices::whole ? whole_part(near) : near, subject_.traits().numbers);
    if (bid >= auction_.floor && bid <= auction_.ceiling && !answers_.contains(bid)) {
      wanted_.insert(bid);
    }
  }

  void want_beside(const Rational& bid) {
    // A rule by rank is tested hardest one ulp away. Others may not tell such bids apart.
    const bool by_ulp =
        subject_.traits().steps_at_rivals && prices_ == Prices::any && !bid.is_zero();
    want(by_ulp ? next_double(bid, false) : bid - hair_);
    want(by_ulp ? next_double(bid, true) : bid + hair_);
  }

  void want_around_rivals(Draw& draw, std::size_t most) {
    std::vector<Rational> rivals = auction_.bids;
    rivals.erase(rivals.begin() + static_cast<std::ptrdiff_t>(worker_));
    std::set<Rational> anchors{auction_.floor, auction_.ceiling};
    for (std::size_t count = 0; count < std::min(most, rivals.size()); ++count) {
      const Rational& rival = rivals[rivals.size() <= most ? count : draw.below(rivals.size())];
      anchors.insert(rival);
      want_beside(rival);
    }
    want(auction_.bids[worker_]);
    for (auto anchor = anchors.begin(); anchor != anchors.end(); ++anchor) {
      want(*anchor);
      if (anchor != anchors.begin()) {
        want((*std::prev(anchor) + *anchor) / 2);
      }
    }
  }

  /// One in each of `count` equal parts of the range, so that no wide band goes unvisited.
  void want_random(Draw& draw, std::size_t count) {
    const Rational width = (auction_.ceiling - auction_.floor) / Rational(count);
    for (std::size_t part = 0; part < count; ++part) {
      const Rational bid = auction_.floor + width * (Rational(part) + draw.part(1'000'000));
      want(rounded(bid, draw.one_of({2, 3, 7, 7, 7, 7})));
    }
  }

  /// By Myerson's condition, where a truthful rule's share drops by x at bid b, its payment drops
  /// by b*x. So between two probes, the ratio of the two drops says where a lone step must be, and
  /// a probe on each side of that either confirms it or finds something new. The midpoint keeps
  /// the search going where the ratio misleads. Returns whether there is anything to ask.
  bool want_steps(std::size_t most) {
    struct Gap {
      Rational doubt;  // The most that a lie could hide in it.
      const Probe* low;
      const Probe* high;
    };
    std::vector<Gap> gaps;
    const Probe* low = nullptr;
    for (const auto& [bid, high] : answers_) {
      if (high && low != nullptr && (low->share != high->share || low->payment != high->payment)) {
        const Rational width = bid - low->bid;
        const Rational doubt = abs(low->share - high->share) * width;
        if (width > 2 * hair_ && doubt > tolerance_.gain) {
          gaps.push_back({doubt, low, &*high});
        }
      }
      low = high ? &*high : nullptr;
    }
    std::ranges::stable_sort(gaps, std::greater<>(), &Gap::doubt);
    for (auto gap = gaps.begin(); gap != gaps.end() && wanted_.size() < most; ++gap) {
      const Rational step =
          (gap->low->payment - gap->high->payment) / (gap->low->share - gap->high->share);
      if (step >= gap->low->bid - hair_ && step <= gap->high->bid + hair_) {
        const Rational place =
            reference::round_to_multiple(step, hair_, reference::Rounding::nearest);
        want(place);
        want_beside(place);
      }
      want(reference::round_to_multiple((gap->low->bid + gap->high->bid) / 2, hair_,
                                        reference::Rounding::down));
    }
    return !wanted_.empty() && !stop_();
  }

  /// Asks in batches, which grow while the subject is quick, so that `stop` is heard in time.
  void ask() {
    const std::vector<Rational> bids(wanted_.begin(), wanted_.end());
    wanted_.clear();
    for (std::span<const Rational> rest = bids; !rest.empty() && !stop_();) {
      const std::span<const Rational> batch = rest.first(std::min(batch_size_, rest.size()));
      const auto started = std::chrono::steady_clock::now();
      std::vector<Answer> answers = subject_.probe(auction_, worker_, batch);
      for (std::size_t place = 0; place < batch.size(); ++place) {
        Answer& own = answers.at(place);
        answers_.emplace_hint(answers_.end(), batch[place],
                              own.refusal
                                  ? std::nullopt
                                  : std::optional(Probe{batch[place], std::move(own.allocation[0]),
                                                        std::move(own.payments[0])}));
      }
      rest = rest.subspan(batch.size());
      if (std::chrono::steady_clock::now() - started < std::chrono::milliseconds(20)) {
        batch_size_ = std::min<std::size_t>(8 * batch_size_, 512);
      }
    }
  }

  Subject& subject_;
  const Question& auction_;
  std::size_t worker_;
  Prices prices_;
  const std::function<bool()>& stop_;
  Tolerance tolerance_;
  Rational hair_;  // "Just beside": far below the default tolerance, far above a double's ulp.
  std::size_t batch_size_ = 8;
  std::set<Rational> wanted_;
  std::map<Rational, std::optional<Probe>> answers_;
};

}  // namespace

Question Sweep::at(const Rational& bid) const {
  Question varied = truth;
  varied.bids[offer] = bid;
  return varied;
}

Witness Sweep::witness(const properties::ProbePair& pair) const {
  Witness found = lie_of(at(probes[pair.from].bid), {owner_of(truth, offer)});
  found.lie->bids[offer] = probes[pair.to].bid;
  return found;
}

Sweep sweep(const Setup& setup, const Question& truth, std::size_t offer, Draw& draw,
            const std::function<bool()>& stop) {
  return Sweeper(setup.subject, truth, offer, setup.plan.prices, stop).run(draw);
}

std::pair<Probe, Probe> probes_in(const Answered& seen) {
  const std::size_t liar = seen.witness.liars.front();
  return {{seen.witness.truth.bids[liar], seen.answer.allocation[liar], seen.answer.payments[liar]},
          {seen.witness.lie->bids[liar], seen.other->allocation[liar], seen.other->payments[liar]}};
}

bool is_one_price_lie(const Market& /*market*/, const Witness& witness) {
  return witness.liars.size() == 1 && witness.lie->capacities == witness.truth.capacities;
}

}  // namespace tducb::checker
