#include <algorithm>
#include <array>

#include "tducb/properties/detail/audit_patterns.hpp"

namespace tducb::properties::detail {

TieTally::TieTally(const AuditTerms& terms)
    : slack_(nearest_double(terms.tolerance.share.value_or(0) + terms.tolerance.capacity)),
      task_(terms.tasks ? 1 / static_cast<double>(*terms.tasks) : 0) {}

// The records rank the tied workers in three classes: full, partly used and unused. If ties are
// broken at random, every order within a class is as likely as any other. So the number of rivals
// in later classes, less those in earlier ones, is zero on average, whatever the capacities.
void TieTally::add(const CompactJob& job) {
  const CompactAuction& auction = job.auction;
  const double demand = auction.demand.roughly();
  const double slack = slack_ + 1e-12 * demand;
  const double task = task_ * demand;
  const CompactNumber* margin = nullptr;
  for (std::size_t bid = 0; bid < auction.bids.size(); ++bid) {
    if (job.allocation[bid].roughly() > slack &&
        (margin == nullptr || auction.bids[bid] > *margin)) {
      margin = &auction.bids[bid];
    }
  }
  tied_.clear();
  std::array<double, 3> classes{};
  double work = 0;
  for (std::size_t bid = 0; margin != nullptr && bid < auction.bids.size(); ++bid) {
    const double capacity = auction.capacities[bid].roughly();
    if (auction.bids[bid] == *margin && capacity > slack && capacity >= task - slack) {
      const double share = job.allocation[bid].roughly();
      const bool is_full = capacity - share <= slack || capacity - share < task - slack;
      tied_.emplace_back(bid, share <= slack ? 2 : (is_full ? 0 : 1));
      ++classes[tied_.back().second];
      work += share;
    }
  }
  const auto count = static_cast<double>(tied_.size());
  if (std::ranges::max(classes) == count) {
    return;  // Nobody was put before anybody.
  }
  ++ties_;
  workers_.resize(std::max(workers_.size(), std::ranges::max(job.workers) + 1));
  for (std::size_t place = 0; place < tied_.size(); ++place) {
    const auto [bid, rank] = tied_[place];
    const double before = (rank > 0 ? classes[0] : 0) + (rank > 1 ? classes[1] : 0);
    const double after = count - before - classes[rank];
    Record& record = workers_[job.workers[bid]];
    ++record.ties;
    record.won += before == 0 ? 1 : 0;
    record.work += job.allocation[bid].roughly() / work;
    record.votes.sum += (after - before) / (count - 1);
    record.votes.squares += 1;
    if (place + 1 < tied_.size()) {
      const auto [next, next_rank] = tied_[place + 1];
      record.next_row = job.workers[next];
      follows_rows_ = follows_rows_ && rank <= next_rank &&
                      workers_[job.workers[next]].next_row != job.workers[bid];
    }
  }
}

std::vector<TieTally::Favourite> TieTally::favourites() const {
  std::vector<Favourite> found;
  for (reference::WorkerId worker = 0; worker < workers_.size(); ++worker) {
    const Record& record = workers_[worker];
    if (record.votes.sum > 0 && record.votes.is_beyond_chance(workers_.size(), odds_to_warn) &&
        (!follows_rows_ || record.work > 0.75 * static_cast<double>(ties_))) {
      found.push_back({worker, record.ties, record.won});
    }
  }
  return found;
}

}  // namespace tducb::properties::detail
