#include "search/examination.hpp"

#include <algorithm>
#include <numeric>

#include "search/judgement.hpp"
#include "search/sweep.hpp"

namespace tducb::properties {
namespace {

class Examiner {
 public:
  Examiner(Subject& subject, const Auction& auction, const Scrutiny& scrutiny)
      : subject_(subject),
        auction_(auction),
        scrutiny_(scrutiny),
        tolerance_(scaled(subject.traits().tolerance, auction)) {}

  Examination run(Draw& draw) {
    const Answer answer = subject_.answer(auction_);
    ++result_.queries;
    if (!answer.outcome) {
      result_.declined = may_decline(auction_, tolerance_);
      note_refusal(auction_);
      return std::move(result_);
    }
    for (const Law law : {Law::ir, Law::feasibility, Law::optimality, Law::agreement}) {
      if (wanted(law)) {
        result_.checks[law] += law == Law::optimality ? 1 : auction_.bids.size();
        if (!breaches_of(law, subject_, auction_, *answer.outcome).empty()) {
          result_.suspects.try_emplace(law, Witness{auction_});
        }
      }
    }
    if (wanted(Law::dsic) || wanted(Law::monotonicity) || wanted(Law::ir)) {
      for (const std::size_t worker : workers_to_sweep(*answer.outcome, draw)) {
        check_sweep(worker,
                    sweep(subject_, auction_, worker, scrutiny_.prices, draw, scrutiny_.stop));
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool wanted(Law law) const {
    return std::ranges::find(scrutiny_.laws, law) != scrutiny_.laws.end();
  }

  [[nodiscard]] Auction with_bid(std::size_t worker, const Rational& bid) const {
    Auction varied = auction_;
    varied.bids[worker] = bid;
    return varied;
  }

  void note_refusal(const Auction& refused) {
    if (may_decline(refused, tolerance_)) {
      return;
    }
    result_.wrongly_declined = true;
    if (wanted(Law::feasibility)) {
      ++result_.checks[Law::feasibility];
      result_.suspects.try_emplace(Law::feasibility, Witness{refused});
    }
  }

  /// All of a few workers. Of more: one whose utility is not what TD-UCB would give, since a flaw
  /// in a near copy shows there; then the dearest winner or any worker, as chance has it.
  std::vector<std::size_t> workers_to_sweep(const Outcome& outcome, Draw& draw) const {
    const std::size_t workers = auction_.bids.size();
    std::vector<std::size_t> chosen;
    if (workers <= scrutiny_.most_workers) {
      chosen.resize(workers);
      std::iota(chosen.begin(), chosen.end(), std::size_t{0});
      return chosen;
    }
    if (!subject_.traits().rule) {
      std::vector<Breach> odd = check_agreement(
          auction_, outcome, reference::clear_quickly(auction_), Matching::utilities, tolerance_);
      std::erase_if(odd, [](const Breach& breach) { return !breach.worker; });
      if (!odd.empty()) {
        chosen.push_back(odd[draw.below(odd.size())].worker.value());
      }
    }
    std::size_t marginal = 0;
    for (std::size_t worker = 0; worker < workers; ++worker) {
      if (outcome.allocation[worker] > 0 &&
          (outcome.allocation[marginal] <= 0 || auction_.bids[worker] >= auction_.bids[marginal])) {
        marginal = worker;
      }
    }
    constexpr std::size_t crowd = 25;
    const std::size_t count =
        std::min<std::size_t>(scrutiny_.most_workers, workers < crowd ? 2 : 1);
    while (chosen.size() < count) {
      const std::size_t worker = draw.percent(33) ? marginal : draw.below(workers);
      if (std::ranges::find(chosen, worker) == chosen.end()) {
        chosen.push_back(worker);
      }
    }
    return chosen;
  }

  void check_sweep(std::size_t worker, const Sweep& found) {
    const std::vector<Probe>& probes = found.probes;
    result_.queries += probes.size() + found.declined.size();
    if (!found.declined.empty()) {
      note_refusal(with_bid(worker, found.declined.front()));
    }
    if (probes.empty()) {
      return;
    }
    const auto check_pair = [&](Law law, const std::optional<ProbePair>& pair,
                                const Rational& allowed) {
      if (pair && pair->excess > allowed) {
        result_.suspects.try_emplace(
            law, Witness{with_bid(worker, probes[pair->from].bid), worker, probes[pair->to].bid});
      }
    };
    const std::uint64_t pairs = probes.size() * (probes.size() - 1);
    if (wanted(Law::dsic)) {
      result_.checks[Law::dsic] += pairs;
      const std::optional<ProbePair> lie = best_misreport(probes);
      check_pair(Law::dsic, lie, tolerance_.gain);
      if (lie) {
        result_.largest_gain =
            std::max(result_.largest_gain, lie->excess / (auction_.ceiling * auction_.demand));
      }
    }
    if (wanted(Law::monotonicity)) {
      result_.checks[Law::monotonicity] += pairs / 2;
      check_pair(Law::monotonicity, largest_rise(probes), tolerance_.share);
    }
    if (wanted(Law::ir)) {
      check_probes_ir(worker, probes);
    }
  }

  /// Each probe's bid serves as a true cost, so the probes can be laid out as the rows of one job.
  void check_probes_ir(std::size_t worker, const std::vector<Probe>& probes) {
    Auction costs{.capacities = std::vector<Rational>(probes.size())};
    Outcome results;
    for (const Probe& probe : probes) {
      costs.bids.push_back(probe.bid);
      results.allocation.push_back(probe.share);
      results.payments.push_back(probe.payment);
    }
    result_.checks[Law::ir] += probes.size();
    if (const std::vector<Breach> losses = check_ir(costs, results, tolerance_); !losses.empty()) {
      result_.suspects.try_emplace(
          Law::ir, Witness{with_bid(worker, probes[losses.front().worker.value()].bid)});
    }
  }

  Subject& subject_;
  const Auction& auction_;
  const Scrutiny& scrutiny_;
  Tolerance tolerance_;
  Examination result_;
};

}  // namespace

Examination examine(Subject& subject, const Auction& auction, const Scrutiny& scrutiny,
                    Draw& draw) {
  return Examiner(subject, auction, scrutiny).run(draw);
}

}  // namespace tducb::properties
