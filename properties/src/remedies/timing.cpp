#include "remedies/timing.hpp"

#include <algorithm>
#include <cmath>

#include "search/climber.hpp"

namespace tducb::checker {
namespace {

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

std::size_t class_of(std::size_t slow_from) {
  return std::ranges::lower_bound(size_classes, slow_from, {},
                                  [](const auto& row) { return row.first; })
      ->second;
}

}  // namespace

std::uint64_t slowness_of(const Setup& bare, const Question& small) {
  constexpr double quick = 0.002;
  constexpr double slow = 0.02;
  // The best of many counts, so that neither its start nor a busy machine makes it look slow.
  double best = std::numeric_limits<double>::infinity();
  for (int timing = 0; timing < (best > slow ? 8 : 40) && best > quick; ++timing) {
    const double started = bare.clock.now();
    if (const std::shared_ptr<const Lapse> lapse = bare.subject.answer(small).lapse;
        lapse && lapse->is_dear()) {
      return 1;
    }
    best = std::min(best, bare.clock.now() - started);
  }
  return best > slow ? 12 : best > quick ? 3 : 1;
}

void time_crowds(const Setup& bare, const Planner& planner, const Plan& plan,
                 std::uint64_t slowness, Signs& signs) {
  std::uint64_t untimed = 0;
  // Nothing if it fails on every auction of that size that is tried, and infinity if it hangs.
  const auto time_with = [&](std::size_t bidders, double enough) {
    Plan sized = plan;
    sized.bidders = {bidders, bidders};
    sized.bidders_are_open = sized.contested = false;
    const Source source = planner.auctions(sized);
    std::optional<double> worst;
    std::uint64_t served = 0;
    for (std::uint64_t index = 0;
         index < auctions_of_a_size && served * slowness < timed_auctions &&
         worst.value_or(0) <= enough && untimed * slowness < most_untimed;
         ++index) {
      if (const Drawn drawn = source(index); !drawn.climb) {
        const std::optional<double> time =
            best_time(bare.subject, prepared(bare.market, drawn.question, bare.numbers()),
                      bare.clock, enough);
        ++(time ? served : untimed);
        worst = std::max(worst, time);
      }
    }
    return worst;
  };
  const std::size_t most = signs.last_quick ? *signs.most_bidders : plan.bidders->most;
  std::optional<double> usual;
  std::size_t served = 0;
  std::size_t failed_since = 0;
  for (std::size_t size : timed_sizes) {
    size = std::min(size, most);
    const bool is_crowd = size > largest_steady_class;
    const bool is_sharded = plan.shard.count > 1;
    const double limit = usual
                             ? std::max(is_crowd && !is_sharded ? slow_crowd_seconds : slow_seconds,
                                        slowdown * *usual)
                             : 0;
    const std::optional<double> time = time_with(size, limit);
    if (time && *time > limit && (usual || std::isinf(*time))) {
      // If it hangs on the fewest, their number is not the cause.
      if (usual && !(is_crowd && is_sharded)) {
        signs.most_bidders = class_of(size);
        signs.last_quick = served;
      }
      return;
    }
    usual = usual ? usual : time;
    served = time ? size : served;
    failed_since = time ? 0 : failed_since + 1;
    // One size at which all fail may be bad luck. Two in a row, and the largest, are a limit.
    if (served > 0 && failed_since == 2 && !time_with(most, limit) &&
        untimed * slowness < most_untimed) {
      signs.most_bidders = signs.most_bidders.value_or(served);
      return;
    }
    if (size == most || untimed * slowness >= most_untimed) {
      return;
    }
  }
}

}  // namespace tducb::checker
