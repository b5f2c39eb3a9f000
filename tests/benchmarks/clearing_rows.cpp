#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <stdexcept>

#include "baselines.hpp"
#include "comparison.hpp"

namespace tducb::bench {
namespace {

constexpr std::size_t few = 400;
constexpr std::size_t many = 1'000'000;

/// Enough jobs to outweigh the clock. No bids are cleared twice, so no branch can be learnt.
class Batch {
 public:
  explicit Batch(std::size_t workers) : jobs_(workers == few ? 50 : 1, Job(workers)) {
    time_clearing(Shape::one_huge);  // Grows the workspace.
  }

  /// Seconds per job.
  double time(const std::function<void(Job&)>& work) {
    return seconds_for([&] { std::ranges::for_each(jobs_, work); }) /
           static_cast<double>(jobs_.size());
  }

  double time_clearing(Shape shape) {
    for (Job& job : jobs_) {
      job.redraw(shape, random_);
    }
    return time([&](Job& job) { totals_ = job.clear(workspace_); });
  }

  /// Building the pairs is not timed.
  double time_ordering(void (*order)(BidPairs&)) {
    pairs_.resize(jobs_.size());
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      pairs_[i].clear();
      for (const double bid : jobs_[i].bids) {
        pairs_[i].push_back({.value = pairs_[i].size(), .key = std::bit_cast<std::uint64_t>(bid)});
      }
    }
    return time([&](Job& job) { order(pairs_[&job - jobs_.data()]); });
  }

  /// On the last job, whose payments the two must agree on.
  double time_glpk() {
    double paid = 0;
    const double seconds = seconds_for([&] { paid = pay_with_glpk(jobs_.back()); });
    if (std::abs(paid - totals_.total_payment) > 1e-3) {
      throw std::runtime_error(
          fmt::format("GLPK pays {}, and the engine {}", paid, totals_.total_payment));
    }
    return seconds;
  }

 private:
  std::vector<Job> jobs_;
  std::vector<BidPairs> pairs_;
  std::mt19937_64 random_{1};
  fast::Workspace workspace_;
  fast::Totals totals_;
};

void add_clearing_row(std::size_t workers, std::string_view input, Shape shape,
                      std::string_view against, Target target,
                      const std::function<double(Batch&)>& time_other) {
  add_row(fmt::format("clear {} {} / {}", workers == few ? "400" : "10^6", input, against),
          workers == few ? 301 : 15, [=](benchmark::State& state) {
            Batch batch(workers);
            compare(state, target, [&] {
              return Times{batch.time_clearing(shape), time_other(batch)};
            });
          });
}

}  // namespace

void add_clearing_rows() {
  using enum Target::Kind;
  for (const std::size_t workers : {few, many}) {
    const auto add_peer = [&](std::string_view peer, double bound, void (*order)(BidPairs&)) {
      add_clearing_row(workers, "random", Shape::random, peer, {times_as_fast, bound},
                       [=](Batch& batch) { return batch.time_ordering(order); });
    };
    add_peer("std::sort", 5, sort_with_std);
    add_peer("Highway's sort", 0, sort_with_highway);
    add_peer("std::nth_element", 0, split_at_median);
  }
  add_clearing_row(few, "random", Shape::random, "GLPK without each winner", {times_as_fast, 1000},
                   &Batch::time_glpk);
  add_clearing_row(many, "random", Shape::random, "one pass over the arrays", {times_as_slow, 3},
                   [](Batch& batch) { return batch.time(touch_once); });
  for (const std::size_t workers : {few, many}) {
    for (const auto& [input, shape] : {std::pair{"sorted", Shape::sorted},
                                       {"reversed", Shape::reversed},
                                       {"all-equal", Shape::all_equal},
                                       {"knife-edge", Shape::knife_edge},
                                       {"knife-edge of slivers", Shape::slivers},
                                       {"one large capacity", Shape::one_large},
                                       {"one huge capacity", Shape::one_huge}}) {
      add_clearing_row(workers, input, shape, "random", {times_as_slow, 5},
                       [](Batch& batch) { return batch.time_clearing(Shape::random); });
    }
  }
}

}  // namespace tducb::bench
