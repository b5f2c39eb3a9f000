#include "scalar_simulation.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <span>

namespace tducb::bench {

Xoshiro::Xoshiro(std::uint64_t seed) { std::ranges::generate(state_, std::mt19937_64(seed)); }

ScalarSimulation::ScalarSimulation(const fast::Terms& terms,
                                   std::span<const fast::SimulatedWorker> workers)
    : settings_(terms.settings),
      ceiling_(terms.ceiling),
      hazard_(-std::log1p(-settings_.constraints.epsilon)),
      slowest_(1 / settings_.mjct_max),
      fastest_(1 / settings_.mjct_min),
      mjct_moment_(std::pow(settings_.mjct_max, 2) * std::exp(std::pow(settings_.sigma, 2))),
      mttf_moment_(2 * std::pow(settings_.mttf_max, 2)),
      factors_(workers.size()),
      log_factor_(-std::pow(settings_.sigma, 2) / 2, settings_.sigma) {
  for (const fast::SimulatedWorker& truth : workers) {
    workers_.push_back({truth, fast::capacity(settings_.constraints, truth.mjct, truth.mttf),
                        truth.mttf * lifetime_(random_)});
  }
  std::ranges::sort(workers_, {}, [](const Worker& worker) { return worker.truth.cost; });
}

double ScalarSimulation::capacity(const Worker& worker) const {
  const double time = worker.mjct.sum + mjct_radius_ * std::sqrt(worker.mjct.samples);
  const double speed =
      std::min(std::max(worker.mjct.samples / (time + 1e-200), slowest_), fastest_);
  const double mttf =
      std::clamp(worker.mttf.sum * worker.inverse_lifetimes - mttf_radius_ * worker.inverse_root,
                 settings_.mttf_min, settings_.mttf_max);
  return std::min(settings_.constraints.deadline, mttf * hazard_) * speed;
}

double ScalarSimulation::payment(double share, std::size_t first_spare) const {
  double paid = 0;
  for (std::size_t i = first_spare; i < spares_.size() && share > 0; ++i) {
    const double taken = std::min(share, spares_[i].capacity);
    paid += taken * spares_[i].price;
    share -= taken;
  }
  return paid + share * ceiling_;
}

void ScalarSimulation::learn(Mean& mean, double sample, double moment) {
  const double allowance = moment * ++mean.samples;
  if (sample * sample * level_ <= allowance) {
    mean.sum += sample;
    if (sample * sample * 175 > allowance) {
      expiring_.push({allowance / (sample * sample), sample, &mean});
    }
  }
}

void ScalarSimulation::perform(Worker& worker, double factor, fast::JobSummary& summary) {
  const double sample = worker.truth.mjct * factor;
  const double duration = worker.share * sample;
  const double failed_at = worker.life;
  worker.life -= duration;
  if (failed_at < duration) {
    ++summary.failures;
    worker.life = worker.truth.mttf * lifetime_(random_);
  }
  summary.late_tasks += duration > settings_.constraints.deadline ? 1 : 0;
  summary.violations += worker.share > worker.true_capacity * (1 + 1e-15) ? 1 : 0;
  learn(worker.mjct, sample, mjct_moment_);
  if (duration >= settings_.delta && failed_at <= settings_.delta) {
    learn(worker.mttf, settings_.delta * worker.successes, mttf_moment_);
    worker.inverse_lifetimes = 1 / worker.mttf.samples;
    worker.inverse_root = std::sqrt(worker.inverse_lifetimes);
    worker.successes = 0;
  } else if (duration >= settings_.delta) {
    ++worker.successes;
  }
}

fast::JobSummary ScalarSimulation::run_job() {
  level_ = 4 * std::log(std::max(++job_, 2.0));
  mjct_radius_ = settings_.radius_factor * std::sqrt(mjct_moment_ * level_);
  mttf_radius_ = settings_.radius_factor * std::sqrt(mttf_moment_ * level_);
  for (; !expiring_.empty() && expiring_.top().last_level < level_; expiring_.pop()) {
    expiring_.top().mean->sum -= expiring_.top().sample;
  }

  std::size_t winners = 0;
  double unmet = 1;
  double largest = 0;
  double slack = 0;
  while (unmet > 0 && winners < workers_.size()) {
    Worker& worker = workers_[winners++];
    const double bound = capacity(worker);
    worker.share = std::min(bound, unmet);
    slack = bound - worker.share;
    unmet -= worker.share;
    largest = std::max(largest, worker.share);
  }
  spares_.assign(1, {workers_[winners - 1].truth.cost, slack});
  for (std::size_t loser = winners; largest > 0 && loser < workers_.size(); ++loser) {
    spares_.push_back({workers_[loser].truth.cost, capacity(workers_[loser])});
    largest -= spares_.back().capacity;
  }

  // Short loops let the processor overlap more of their turns, as in the simulator.
  const std::span factors = std::span(factors_).first(winners);
  std::ranges::generate(factors, [&] { return log_factor_(random_); });
  std::ranges::transform(factors, factors.begin(), [](double x) { return std::exp(x); });

  fast::JobSummary summary{{.shortfall = unmet, .winners = winners}};
  for (std::size_t i = 0; i < winners; ++i) {
    summary.totals.total_cost += workers_[i].truth.cost * workers_[i].share;
    summary.totals.total_payment += payment(workers_[i].share, i + 1 == winners ? 1 : 0);
    perform(workers_[i], factors[i], summary);
  }
  return summary;
}

}  // namespace tducb::bench
